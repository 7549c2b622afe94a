"""Something counted in windows of the week, with limits on each window and on their total.

Days worked, gaps, lessons a day, lessons in a row and doubles are all tallies.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import IntEnum
from itertools import groupby

from engine.weekly.model.week import Times, Week
from engine.weekly.primitives.base import NONE, Breach, Layout, Limits, OnTrack, lessons_at


class Measure(IntEnum):
    """What is counted. A time left out of a window is neither busy nor idle, and it ends a run.

    In a window of several days, each day is measured by itself and the results are added, except `USED`.
    """

    BUSY = 0
    """Times with a lesson."""
    USED = 1
    """1 if there is any lesson."""
    LOAD = 2
    """Lessons at each time, added up: a clash counts twice."""
    IDLE = 3
    """Free times between the first and the last busy one."""
    IDLE_RUNS = 4
    """Stretches of such times."""
    SPAN = 5
    """Times from the first busy one to the last."""
    LATE = 6
    """Free times before the first busy one."""
    RUNS = 7
    """Runs of adjacent busy times."""
    BEYOND_RUN = 8
    """Busy times beyond `size` in each run. With a size of 1, adjacent pairs."""
    BLOCKS = 9
    """Sets of `size` adjacent busy times that share none. With a size of 2, doubles."""
    LONE = 10
    """Lessons with no busy time next to them."""
    SETS = 11
    """Busy times divided by `size`, rounded down."""
    EXACTLY = 12
    """1 if `size` times are busy."""


@dataclass(frozen=True, slots=True)
class Tally(OnTrack):
    """How far the sum, over windows, of the measure outside `each` is outside `total`.

    With both limits at their default, that is simply the sum of the measure.
    """

    measure: Measure
    windows: tuple[Times, ...]
    each: Limits | tuple[Limits, ...] = NONE
    """For every window, or one for each."""
    total: Limits = NONE
    size: int = 1
    """At least 1."""
    skip_empty: bool = False
    """A window with no lesson is within its limits."""
    whole: bool = False
    """Reported as one breach rather than one a window, as it always is under a limit on the total."""

    def limits(self, window: int) -> Limits:
        return self.each if isinstance(self.each, Limits) else self.each[window]

    def breaches(self, layout: Layout) -> Iterator[Breach]:
        on = layout.on(self.track)
        found = []
        for position, window in enumerate(self.windows):
            busy = [time for time in window if time in on]
            if not busy and self.skip_empty:
                continue
            value = self._value(layout.week, window, busy, on) if busy else 0
            if amount := self.limits(position).outside(value):
                found.append(Breach(amount, lessons_at(on, busy), self._shown(window, busy), value))
        if self.total == NONE and not self.whole:
            yield from found
            return
        value = sum(breach.amount for breach in found)
        if amount := self.total.outside(value):
            short = value < self.total.least
            times = () if short else tuple(time for breach in found for time in breach.times)
            lessons = lessons_at(on, on) if short else tuple(x for breach in found for x in breach.lessons)
            yield Breach(amount, tuple(dict.fromkeys(lessons)), times, value)

    def _shown(self, window: Times, busy: list[int]) -> Times:
        """The times to point at: the gaps if gaps are counted, else the lessons, else the empty window."""
        if busy and self.measure in (Measure.IDLE, Measure.IDLE_RUNS):
            return tuple(t for t in window if busy[0] < t < busy[-1] and t not in busy) or tuple(busy)
        return tuple(busy) or window

    def _value(self, week: Week, window: Times, busy: list[int], on: dict[int, list[int]]) -> int:
        if self.measure is Measure.USED:
            return 1
        days = groupby(busy, key=lambda time: week.slots[time].day)
        return sum(
            self._day_value([t for t in window if week.slots[t].day == day], list(times), on)
            for day, times in days
        )

    def _day_value(self, window: list[int], busy: list[int], on: dict[int, list[int]]) -> int:
        first, last = window.index(busy[0]), window.index(busy[-1])
        match self.measure:
            case Measure.BUSY:
                return len(busy)
            case Measure.LOAD:
                return sum(len(on[time]) for time in busy)
            case Measure.IDLE:
                return last - first + 1 - len(busy)
            case Measure.IDLE_RUNS:
                return sum(window[i] not in on and window[i - 1] in on for i in range(first + 1, last))
            case Measure.SPAN:
                return last - first + 1
            case Measure.LATE:
                return first
            case Measure.SETS:
                return len(busy) // self.size
            case Measure.EXACTLY:
                return int(len(busy) == self.size)
            case Measure.LONE:
                return sum(len(on[t]) for t in busy if t - 1 not in busy and t + 1 not in busy)
        runs = [len(list(run)) for _key, run in groupby(enumerate(busy), key=lambda pair: pair[1] - pair[0])]
        if self.measure is Measure.RUNS:
            return len(runs)
        if self.measure is Measure.BEYOND_RUN:
            return sum(max(0, run - self.size) for run in runs)
        return sum(run // self.size for run in runs)
