"""Temperatures taken from the problem, by a quick descent that measures how much moves at each.

What is measured is the stir: the squares of the accepted rises, in units of the temperature, for each
proposal. It peaks where the timetable melts. Wherever it falls, some kind of choice is freezing, and
that is where annealing must go slowly.
"""

import math
from bisect import bisect_right
from collections.abc import Callable
from itertools import accumulate, pairwise

from engine.weekly.kernel.annealer import Annealer

RUNG = 1.4
MOST_RUNGS = 40
MELTED = 0.65
FROZEN = 0.025
"""Shares of the greatest stir."""
SLOWER = 1.5
"""Where the stir falls as fast as the temperature, so much more time is spent."""
WEIGHTIER = 0.25
"""What freezes when hot costs more, so time grows with this power of the temperature."""


class Ladder:
    def __init__(self, temperatures: list[float], stirs: list[float]) -> None:
        """Both from hot to cold."""
        stirs = [
            (a + 2 * b + c) / 4
            for a, b, c in zip([stirs[0], *stirs], stirs, [*stirs[1:], stirs[-1]], strict=False)
        ]
        top, last = max(stirs), len(stirs) - 1
        hot = min(last - 1, _last_at_least(stirs, MELTED * top)) if top else 0
        cold = min(last, max(hot + 3, _last_at_least(stirs, FROZEN * top) + 1))
        self.temperatures = temperatures[hot : cold + 1]
        rungs = pairwise(
            zip(self.temperatures, (x + FROZEN * top / 3 + 1e-12 for x in stirs[hot:]), strict=False)
        )
        falls = ((above, math.log(a / b) / math.log(above / below)) for (above, a), (below, b) in rungs)
        times = (above**WEIGHTIER * (1 + SLOWER * min(max(fall, 0), 2)) for above, fall in falls)
        self._reached = [0.0, *accumulate(times)]

    def at(self, done: float) -> float:
        """The temperature when a share of an annealing is done."""
        spot = min(max(done, 0), 1) * self._reached[-1]
        rung = min(bisect_right(self._reached, spot), len(self._reached) - 1)
        before, after = self._reached[rung - 1 : rung + 1]
        above, below = self.temperatures[rung - 1 : rung + 1]
        return float(above * (below / above) ** ((spot - before) / (after - before)))


def candidates(rises: list[int]) -> list[float]:
    """From where most of some sampled rises are accepted down to where none is."""
    rises = sorted(rises) or [1]
    hot, cold = 2 * rises[len(rises) * 9 // 10], rises[0] / 9
    count = min(MOST_RUNGS, math.ceil(math.log(hot / cold, RUNG)))
    return [hot * (cold / hot) ** (rung / count) for rung in range(count + 1)]


def measure(annealer: Annealer, temperatures: list[float], dwell: Callable[[float], None]) -> Ladder:
    """`dwell` anneals for a moment at a temperature."""
    stirs = []
    for temperature in temperatures:
        dwell(temperature)
        stir, steps = annealer.stir, annealer.steps
        dwell(temperature)
        dwell(temperature)
        stirs.append((annealer.stir - stir) / max(1, annealer.steps - steps))
    return Ladder(temperatures, stirs)


def _last_at_least(values: list[float], least: float) -> int:
    return max(position for position, value in enumerate(values) if value >= least)
