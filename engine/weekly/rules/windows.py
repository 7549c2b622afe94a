"""Ways to cut the week into windows. Equal requests get the same tuple."""

from itertools import groupby

from engine.weekly.model import Slot, Week
from engine.weekly.model.week import Times
from engine.weekly.rules.memo import kept

Windows = tuple[Times, ...]
NO_TIMES: frozenset[int] = frozenset()


@kept
def open_days(week: Week, away: frozenset[int] = NO_TIMES) -> Windows:
    """The times of each day that are neither closed nor in `away`. A day may have none."""
    return tuple(tuple(t for t in day if t not in week.closed and t not in away) for day in week.by_day)


@kept
def open_shifts(week: Week, away: frozenset[int]) -> Windows:
    shifts = (tuple(time for time in shift if time not in away) for shift in week.by_shift)
    return tuple(shift for shift in shifts if shift)


@kept
def by_day(week: Week, windows: Windows) -> tuple[Windows, ...]:
    """Groups windows that are in order, none empty and each within a day."""
    return tuple(tuple(group) for _day, group in groupby(windows, lambda w: week.slots[w[0]].day))


def days_a_week(week: Week) -> int:
    """In one calendar week of the cycle."""
    return -(-len(week.days) // week.cycle)


@kept
def by_calendar_week(week: Week, windows: Windows) -> tuple[Windows, ...]:
    """Groups windows that are in order and each within a day, leaving out empty ones."""
    length = days_a_week(week)
    groups = groupby(filter(None, windows), lambda window: week.slots[window[0]].day // length)
    return tuple(tuple(group) for _number, group in groups)


@kept
def times_of(week: Week, slots: frozenset[Slot]) -> frozenset[int]:
    return frozenset(week.times(slots))


@kept
def last_times(week: Week, away: frozenset[int], count: int) -> frozenset[int]:
    """The last so many open times of each day, among those not in `away`."""
    return frozenset(time for day in open_days(week, away) for time in day[-count:])


@kept
def marks(week: Week, times: frozenset[int], inside: int, outside: int) -> tuple[int, ...]:
    """A cost for each time of the week."""
    return tuple(inside if time in times else outside for time in range(week.size))


@kept
def later_that_day(week: Week, reach: int) -> Windows:
    """For each time, up to `reach` times that follow it on its day."""
    return tuple(day[at + 1 : at + 1 + reach] for day in week.by_day for at in range(len(day)))


@kept
def spells(week: Week, days: int) -> Windows:
    """Every run of so many days, with those that hang over either end of the week.

    Two lessons share one of them for each day by which they are less than `days` apart.
    """
    count = len(week.days)
    days = min(days, count)
    firsts = week.first_times
    return tuple(
        tuple(range(firsts[max(0, day)], firsts[min(count, day + days)])) for day in range(1 - days, count)
    )


def longest(windows: Windows) -> int:
    return max(map(len, windows), default=0)
