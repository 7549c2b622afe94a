"""What a tally makes of one day's busy times, as the plain face says."""

from functools import lru_cache
from typing import NamedTuple

from engine.weekly.model import Week
from engine.weekly.model.week import MOST_PERIODS_A_DAY, Times
from engine.weekly.primitives import Layout, Limits, Measure, Tally, Track


class _Day(Layout):
    """A day on which every track has one lesson at each of some times."""

    week = Week.regular([""], MOST_PERIODS_A_DAY)

    def __init__(self, busy: Times) -> None:
        self._on = {time: [time] for time in busy}

    def on(self, track: Track) -> dict[int, list[int]]:
        return self._on


class _Window(NamedTuple):
    """All that matters of one window, counted from its first time so that every day can share it."""

    measure: Measure
    size: int
    each: Limits
    skip_empty: bool
    times: Times


def _shifted(tally: Tally, position: int, times: Times) -> tuple[_Window, Times]:
    window = tally.windows[position]
    first = window[0] if window else 0
    own = tuple(time - first for time in window)
    shape = _Window(tally.measure, tally.size, tally.limits(position), tally.skip_empty, own)
    return shape, tuple(time - first for time in times)


def window_amount(tally: Tally, position: int, busy: Times) -> int:
    """How far one window, which lies within a day, is outside its limits when no lessons clash."""
    return _amount(*_shifted(tally, position, busy))


def mask_amounts(tally: Tally, position: int, times: Times) -> tuple[int, ...]:
    """The same for every subset of some times, indexed by its bits."""
    return _amounts(*_shifted(tally, position, times))


@lru_cache(maxsize=1 << 14)
def _amount(window: _Window, busy: Times) -> int:
    tally = Tally(
        Track(), window.measure, (window.times,), window.each, size=window.size, skip_empty=window.skip_empty
    )
    return sum(breach.amount for breach in tally.breaches(_Day(busy)))


@lru_cache(maxsize=1 << 10)
def _amounts(window: _Window, times: Times) -> tuple[int, ...]:
    subsets = (tuple(x for bit, x in enumerate(times) if mask >> bit & 1) for mask in range(1 << len(times)))
    return tuple(_amount(window, busy) for busy in subsets)
