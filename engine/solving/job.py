"""The one signature of every method: a `Job` goes in and an `Outcome` comes out."""

import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from fractions import Fraction
from typing import Generic, TypeVar

from engine.solving.score import Cost
from engine.solving.stop import Stop

P = TypeVar("P")
T = TypeVar("T")


class Mode(StrEnum):
    """What a method does with the timetable that it is given. Locked lessons always stay."""

    FRESH = "fresh"
    IMPROVE = "improve"
    FEWEST_CHANGES = "fewest-changes"


@dataclass(frozen=True)
class Progress(Generic[T]):
    """News from a running method. What is absent has not changed."""

    cost: Cost | None = None
    timetable: T | None = None
    bound: Fraction | None = None


def default_workers() -> int:
    """One for each core that this process may use."""
    affinity = getattr(os, "sched_getaffinity", None)
    return len(affinity(0)) if affinity else os.cpu_count() or 1


def _ignore(_progress: object) -> None:
    """Stands in when nobody watches a job."""


@dataclass(frozen=True)
class Job(Generic[P, T]):
    problem: P
    start: T
    """The current timetable, which may have nothing placed."""
    stop: Stop
    mode: Mode = Mode.FRESH
    seed: int = 0
    workers: int = 1
    report: Callable[[Progress[T]], None] = _ignore
    """Called from any thread, a few times a second, and at once for the first valid timetable."""
    options: Mapping[str, str] = field(default_factory=dict)
    """Settings of one method, such as the integer solver to use."""


@dataclass(frozen=True)
class Remedy(Generic[P]):
    message: str
    apply: Callable[[P], P] | None = field(default=None, compare=False, repr=False)
    """Gives the problem with the remedy carried out; none where only the user can decide how."""


@dataclass(frozen=True)
class Cause(Generic[P]):
    """A proven reason why no timetable keeps every hard rule."""

    message: str
    remedies: tuple[Remedy[P], ...] = ()


@dataclass(frozen=True)
class Outcome(Generic[P, T]):
    timetable: T | None = None
    bound: Fraction | None = None
    """Proven: no valid timetable that keeps the locked lessons has a lower soft cost."""
    infeasible: bool = False
    """Proven: every timetable that keeps the locked lessons breaks a hard rule."""
    causes: tuple[Cause[P], ...] = ()
