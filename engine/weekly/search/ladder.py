"""Temperatures taken from the problem, by a quick descent that measures two things at each.

The stir is the squares of the accepted rises, in units of the temperature, for each proposal. It peaks where
the timetable melts and dies where it is frozen, so it gives the ends of the ladder. The cost falls fastest
where some kind of choice is freezing, and that is where annealing must go slowly.
"""

import math
from bisect import bisect_right
from collections.abc import Callable
from itertools import accumulate, pairwise

from engine.weekly.kernel.annealer import Annealer

RUNG = 1.4
MOST_RUNGS = 40
MELTED = 0.5
FROZEN = 0.025
"""Shares of the greatest stir."""
BELOW_MELTED = 2.0
"""Annealing starts so many times colder than where the stir, coming from the heat, reaches `MELTED`.
That side of the peak is measured best, since everything there settles at once."""
LEAST_TIME = 0.08
"""What every rung gets, as a share of the slowest one's time."""
SLUGGISH, FINE_POWER = 0.1, 1.3
"""Fine annealing divides a rung's time by a power of its share of the greatest stir, down to that share."""


class Ladder:
    def __init__(self, temperatures: list[float], stirs: list[float], costs: list[float]) -> None:
        """All from hot to cold. A rung's time follows the heat capacity: the fall in cost per degree."""
        stirs = _smoothed(stirs)
        top, last = max(stirs), len(stirs) - 1
        melted = next(t for t, stir in zip(temperatures, stirs, strict=True) if stir >= MELTED * top)
        hot = min(last - 1, _last_at_least(temperatures, melted / BELOW_MELTED)) if top else 0
        cold = min(last, max(hot + 3, _last_at_least(stirs, FROZEN * top) + 1))
        self.temperatures = temperatures[hot : cold + 1]
        falls = _smoothed([above - below for above, below in pairwise(accumulate(costs, min))])
        capacities = [falls[rung] / temperatures[rung] for rung in range(hot, cold)]
        speeds = (max(stir / (top or 1), SLUGGISH) ** FINE_POWER for stir in stirs[hot:cold])
        self._plain = _milestones(capacities)
        self._fine = _milestones([x / speed for x, speed in zip(capacities, speeds, strict=True)])

    def at(self, done: float, fine: bool = False) -> float:
        """The temperature when a share of an annealing is done.

        A fine annealing hurries through the heat, where the dear choices are made, and lingers in the cold.
        """
        reached = self._fine if fine else self._plain
        spot = min(max(done, 0), 1) * reached[-1]
        rung = min(bisect_right(reached, spot), len(reached) - 1)
        before, after = reached[rung - 1 : rung + 1]
        above, below = self.temperatures[rung - 1 : rung + 1]
        return float(above * (below / above) ** ((spot - before) / (after - before)))


def candidates(rises: list[int]) -> list[float]:
    """From where most of some sampled rises are accepted down to where none is."""
    rises = sorted(rises) or [1]
    hot, cold = 2 * rises[len(rises) * 9 // 10], rises[0] / 9
    count = min(MOST_RUNGS, math.ceil(math.log(hot / cold, RUNG)))
    return [hot * (cold / hot) ** (rung / count) for rung in range(count + 1)]


def measure(annealer: Annealer, temperatures: list[float], dwell: Callable[[float], int]) -> Ladder:
    """`dwell` anneals for a moment at a temperature, and returns the soft cost that it ends at."""
    stirs, costs = [], []
    for temperature in temperatures:
        dwell(temperature)
        stir, steps = annealer.stir, annealer.steps
        costs.append((dwell(temperature) + dwell(temperature)) / 2)
        stirs.append((annealer.stir - stir) / max(1, annealer.steps - steps))
    return Ladder(temperatures, stirs, costs)


def _milestones(times: list[float]) -> list[float]:
    least = LEAST_TIME * max(times) or 1
    return [0.0, *accumulate(time + least for time in times)]


def _smoothed(values: list[float]) -> list[float]:
    padded = [values[0], *values, values[-1]]
    return [(padded[at] + 2 * value + padded[at + 2]) / 4 for at, value in enumerate(values)]


def _last_at_least(values: list[float], least: float) -> int:
    return max(position for position, value in enumerate(values) if value >= least)
