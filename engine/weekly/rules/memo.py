"""Tables worked out once for a week or a problem, however many targets ask for them."""

from collections.abc import Callable, Hashable
from functools import wraps
from typing import Any, TypeVar, cast

F = TypeVar("F", bound=Callable[..., Any])


def kept(function: F) -> F:
    """Keeps results on the first argument, as a cached property would: hashing a whole school is slow."""
    key = f"_{function.__module__}.{function.__qualname__}"

    @wraps(function)
    def look_up(owner: object, *arguments: Hashable) -> Any:
        results = vars(owner).setdefault(key, {})
        if arguments not in results:
            results[arguments] = function(owner, *arguments)
        return results[arguments]

    return cast(F, look_up)
