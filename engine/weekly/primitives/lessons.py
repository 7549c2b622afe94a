"""Costs that depend only on where one course's lessons start and how long they are."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, auto

from engine.weekly.primitives.base import ANY, Breach, Layout, Limits, OnCourse


@dataclass(frozen=True, slots=True)
class Unplaced(OnCourse):
    """Each period of the course that is not on the grid."""

    def breaches(self, layout: Layout) -> Iterator[Breach]:
        lessons = tuple(x for x in layout.of_course[self.course] if layout.starts[x] is None)
        if lessons:
            periods = sum(layout.lessons[x].length for x in lessons)
            yield Breach(periods, lessons, value=periods)


class Basis(Enum):
    START = auto()
    """A lesson costs what its first period does."""
    START_BY_LENGTH = auto()
    """The same, times its length."""
    PERIODS = auto()
    """A lesson costs the sum of its periods."""


@dataclass(frozen=True, slots=True)
class StartCost(OnCourse):
    """A cost for each time, paid by the course's placed lessons."""

    costs: tuple[int, ...]
    basis: Basis = Basis.START
    length: int | None = None
    """Only lessons of this length pay."""

    def cost(self, start: int, length: int) -> int:
        if self.length not in (None, length):
            return 0
        if self.basis is Basis.PERIODS:
            return sum(self.costs[start : start + length])
        return self.costs[start] * (length if self.basis is Basis.START_BY_LENGTH else 1)

    def breaches(self, layout: Layout) -> Iterator[Breach]:
        for lesson in layout.of_course[self.course]:
            times = layout.times(lesson)
            if times and (cost := self.cost(times[0], len(times))):
                yield Breach(cost, (lesson,), tuple(times), cost)


@dataclass(frozen=True, slots=True)
class BlockCount(OnCourse):
    """The number of lessons outside `count`, plus each lesson whose length is outside `sizes`.

    Unplaced lessons count too.
    """

    count: Limits = ANY
    length: int | None = None
    """Only lessons of this length are counted for `count`."""
    sizes: Limits = ANY

    def counted(self, lengths: Sequence[int]) -> int:
        return sum(self.length in (None, length) for length in lengths)

    def deviation(self, lengths: Sequence[int]) -> int:
        return self.count.outside(self.counted(lengths)) + sum(self.sizes.outside(x) > 0 for x in lengths)

    def breaches(self, layout: Layout) -> Iterator[Breach]:
        lessons = layout.of_course[self.course]
        lengths = [layout.lessons[lesson].length for lesson in lessons]
        if amount := self.deviation(lengths):
            yield Breach(amount, tuple(lessons), value=self.counted(lengths))
