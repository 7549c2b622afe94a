"""Bipartite matching, for the sets that Hall's theorem names when there is none."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Generic, TypeVar

L = TypeVar("L", bound=Hashable)
R = TypeVar("R", bound=Hashable)


class Matching(Generic[L, R]):
    """Gives each asker things of its own, as many times as it asks."""

    def __init__(self, options: Mapping[L, Iterable[R]]) -> None:
        self.options = {asker: list(things) for asker, things in options.items()}
        self.holder: dict[R, L] = {}
        self.crowd: dict[L, None] = {}
        """The askers that together ask for `short` more things than they have options."""
        self.short = 0

    def ask(self, asker: L) -> bool:
        came: dict[L, tuple[R, L] | None] = {asker: None}
        queue = [asker]
        for seeker in queue:
            for thing in self.options[seeker]:
                if thing not in self.holder:
                    step: tuple[R, L] | None = (thing, seeker)
                    while step is not None:
                        self.holder[step[0]] = step[1]
                        step = came[step[1]]
                    return True
                if self.holder[thing] not in came:
                    came[self.holder[thing]] = thing, seeker
                    queue.append(self.holder[thing])
        self.crowd.update(dict.fromkeys(queue))
        self.short += 1
        return False

    @property
    def contested(self) -> list[R]:
        """All the options of the crowd."""
        return list(dict.fromkeys(thing for asker in self.crowd for thing in self.options[asker]))
