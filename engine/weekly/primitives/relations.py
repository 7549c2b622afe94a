"""How two lessons should stand to each other.

`amount` is written in arithmetic that works on numbers and on arrays alike. The evaluator gives it two
lessons; the kernel and the integer models give it every pair of starts at once and keep the table.
"""

from dataclasses import dataclass
from functools import lru_cache
from itertools import accumulate
from typing import Any, NamedTuple

from engine.weekly.model import Week

Numbers = Any
"""An integer, a truth value, or an array of either."""


class Span(NamedTuple):
    """Where a lesson is. Each `end` is the time after its last."""

    start: Numbers
    end: Numbers
    day: Numbers
    period: Numbers
    open_start: Numbers
    """As `start`, counting open periods only, so that a closed period does not part two lessons."""
    open_end: Numbers


@lru_cache(maxsize=8)
def _open_before(closed: frozenset[int], size: int) -> tuple[int, ...]:
    return tuple(accumulate((time not in closed for time in range(size)), initial=0))


def span(week: Week, start: int, length: int) -> Span:
    before, end = _open_before(week.closed, week.size), start + length
    return Span(start, end, *week.slots[start], before[start], before[min(end, week.size)])


def _positive(value: Numbers) -> Numbers:
    return value * (value > 0)


def _outside(value: Numbers, least: int, most: int | None) -> Numbers:
    return _positive(least - value) + (0 if most is None else _positive(value - most))


@dataclass(frozen=True)
class Relation:
    def amount(self, a: Span, b: Span) -> Numbers:
        """The deviation: 0 where the lessons stand as they should."""
        raise NotImplementedError

    def table(self, week: Week, first_length: int, second_length: int) -> Any:
        """The deviation for every start of the first lesson (rows) and of the second (columns)."""
        import numpy as np

        a, b = (
            np.array([span(week, start, length) for start in range(week.size)]).T
            for length in (first_length, second_length)
        )
        amounts = self.amount(Span(*a[:, :, None]), Span(*b[:, None, :]))
        return np.broadcast_to(amounts, (week.size, week.size)).astype(np.int32)


@dataclass(frozen=True)
class SameStart(Relation):
    def amount(self, a: Span, b: Span) -> Numbers:
        return a.start != b.start


@dataclass(frozen=True)
class SamePeriod(Relation):
    """They start in the same period, on any days."""

    def amount(self, a: Span, b: Span) -> Numbers:
        return a.period != b.period


@dataclass(frozen=True)
class DaysApart(Relation):
    """Each day by which their distance is beyond the most. At most 0 apart is the same day."""

    most: int

    def amount(self, a: Span, b: Span) -> Numbers:
        return _positive(abs(a.day - b.day) - self.most)


@dataclass(frozen=True)
class Consecutive(Relation):
    """The second follows the first at once, on the same day."""

    def amount(self, a: Span, b: Span) -> Numbers:
        return (a.day != b.day) | (a.open_end != b.open_start) | (b.start < a.end)


@dataclass(frozen=True)
class Adjacent(Relation):
    """Consecutive, in either order."""

    def amount(self, a: Span, b: Span) -> Numbers:
        return Consecutive().amount(a, b) & Consecutive().amount(b, a)


@dataclass(frozen=True)
class Ordered(Relation):
    """The first ends before the second starts."""

    only_same_day: bool = False

    def amount(self, a: Span, b: Span) -> Numbers:
        return (b.start < a.end) & ((a.day == b.day) | (not self.only_same_day))


@dataclass(frozen=True)
class Separation(Relation):
    """Each time by which the wait from the first's end to the second's start is outside the limits."""

    least: int = 0
    most: int | None = None

    def amount(self, a: Span, b: Span) -> Numbers:
        return _outside(b.start - a.end, self.least, self.most)


@dataclass(frozen=True)
class LeastGap(Relation):
    """Each period missing between two lessons of one day, in either order."""

    periods: int

    def amount(self, a: Span, b: Span) -> Numbers:
        between = (b.start - a.end) * (b.start >= a.start) + (a.start - b.end) * (b.start < a.start)
        return (a.day == b.day) * _positive(self.periods - between)


@dataclass(frozen=True)
class Proximity(Relation):
    """A cost for each distance between their starts, from 0; nothing beyond the last."""

    costs: tuple[int, ...]

    def amount(self, a: Span, b: Span) -> Numbers:
        distance = abs(a.start - b.start)
        return sum(cost * (distance == at) for at, cost in enumerate(self.costs))
