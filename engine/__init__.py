"""Horarium's engine: timetabling without a window. What is named here is its whole public interface.

project = engine.load("school.xlsx")
result = engine.solve(project, time_limit=10)
engine.save(project.with_timetable(result.timetable), "timetable.xlsx")
"""

import importlib
from typing import TYPE_CHECKING

from engine.version import VERSION as __version__

if TYPE_CHECKING:
    from engine.api import bound, check, explain, frames, load, save, solve
    from engine.errors import InputError
    from engine.formats.interface import OpenQuestions
    from engine.project import Project
    from engine.solving.result import Result, Status
    from engine.solving.stop import Stop

__all__ = [
    "InputError",
    "OpenQuestions",
    "Project",
    "Result",
    "Status",
    "Stop",
    "__version__",
    "bound",
    "check",
    "explain",
    "frames",
    "load",
    "save",
    "solve",
]

_HOMES = ("errors", "solving.stop", "solving.result", "project", "formats.interface", "api")


def _find(name: str) -> object:
    """Imports on first use, so that importing one part of the engine does not load the rest."""
    if name in __all__:
        for home in _HOMES:
            module = importlib.import_module(f"engine.{home}")
            if hasattr(module, name):
                return getattr(module, name)
    raise AttributeError(f"module 'engine' has no attribute {name!r}")


if not TYPE_CHECKING:  # Hidden so that a type checker still reports a mistyped name.
    __getattr__ = _find


def __dir__() -> list[str]:
    return __all__
