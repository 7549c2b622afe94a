"""Days and periods.

What users store refers to a `Slot`, which survives adding a period to an earlier day. What solvers
compute refers to a *time*: the periods counted through the week from 0.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

from engine.i18n import _

MOST_PERIODS_A_DAY = 64
"""The kernel keeps a day in one machine word."""

MINUTES_A_DAY = 24 * 60

Times = tuple[int, ...]


class Slot(NamedTuple):
    """A day and a period of it, both counted from 0."""

    day: int
    period: int


@dataclass(frozen=True)
class Period:
    label: str = ""
    """Empty for a period known by its number."""
    starts: int | None = None
    """Minutes after midnight, as is `ends`."""
    ends: int | None = None
    shift: str = ""
    break_after: str | None = None
    """The name, possibly empty, of a break between this period and the next."""
    closed: bool = False
    """Nobody has lessons, as in a lunch hour that takes a row of the grid. It is never a gap."""


@dataclass(frozen=True)
class Day:
    name: str
    periods: tuple[Period, ...]


@dataclass(frozen=True)
class Week:
    days: tuple[Day, ...]
    cycle: int = 1
    """How many calendar weeks the days cover: 2 for ten days that alternate."""

    @staticmethod
    def regular(names: Sequence[str], periods: int) -> "Week":
        return Week(tuple(Day(name, (Period(),) * periods) for name in names))

    @cached_property
    def slots(self) -> tuple[Slot, ...]:
        """The slot of each time."""
        return tuple(Slot(d, p) for d, day in enumerate(self.days) for p in range(len(day.periods)))

    @cached_property
    def periods(self) -> tuple[Period, ...]:
        """The period of each time."""
        return tuple(period for day in self.days for period in day.periods)

    @cached_property
    def first_times(self) -> Times:
        """The time at which each day begins, and last the size of the week."""
        return tuple(accumulate((len(day.periods) for day in self.days), initial=0))

    @property
    def size(self) -> int:
        return self.first_times[-1]

    def has(self, slot: Slot) -> bool:
        return 0 <= slot.day < len(self.days) and 0 <= slot.period < len(self.days[slot.day].periods)

    def time(self, slot: Slot) -> int:
        return self.first_times[slot.day] + slot.period

    def times(self, slots: Iterable[Slot]) -> Times:
        """In order, leaving out slots that this week does not have."""
        return tuple(sorted({self.time(slot) for slot in slots if self.has(slot)}))

    @cached_property
    def closed(self) -> frozenset[int]:
        return frozenset(time for time, period in enumerate(self.periods) if period.closed)

    @cached_property
    def by_day(self) -> tuple[Times, ...]:
        """The times of each day, closed ones too."""
        firsts = self.first_times
        return tuple(tuple(range(firsts[day], firsts[day + 1])) for day in range(len(self.days)))

    @cached_property
    def by_shift(self) -> tuple[Times, ...]:
        """The open times of each shift of each day."""
        return self._cut(lambda before, after: before.shift != after.shift)

    @cached_property
    def by_stretch(self) -> tuple[Times, ...]:
        """Runs of open times with no break or change of shift: where a block fits."""
        return self._cut(
            lambda before, after: (
                before.shift != after.shift or before.break_after is not None or before.closed
            )
        )

    def _cut(self, parts: Callable[[Period, Period], bool]) -> tuple[Times, ...]:
        pieces: list[list[int]] = []
        for day in self.by_day:
            for time in day:
                if time == day[0] or parts(self.periods[time - 1], self.periods[time]):
                    pieces.append([])
                if time not in self.closed:
                    pieces[-1].append(time)
        return tuple(tuple(piece) for piece in pieces if piece)

    def period_name(self, slot: Slot) -> str:
        return self.days[slot.day].periods[slot.period].label or str(slot.period + 1)

    def day_name(self, time: int) -> str:
        return self.days[self.slots[time].day].name

    def describe(self, time: int) -> str:
        """Such as "Monday, period 3"."""
        period = self.period_name(self.slots[time])
        text = _("{day}, period {period}") if period.isdigit() else "{day}, {period}"
        return text.format(day=self.day_name(time), period=period)
