"""One run of annealing, paced by the clock or by steps, and the temperatures that suit a term."""

import math
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from engine.semester.kernel.search import Search
from engine.semester.search.crew import Crew
from engine.solving.stop import Stop

BATCH_SECONDS = 0.02
BATCH_STEPS = 1000
SAMPLES = 4000
HOT_PERCENTILE, HOT_SHARE = 90, 0.75
COLD_SHARE = 0.06
"""Of the smallest cost. A class with many places that cost just that is still astir at twice this."""
MEETINGS = (0.45, 0.55, 0.65, 0.75, 0.85)
"""The points of a run at which the workers compare their timetables."""
MEMORY = 0.02
"""They compare their mean costs over about this share of the run, as the heat makes the present ones jump."""


class Cooling(NamedTuple):
    hot: float
    cold: float

    def at(self, progress: float) -> float:
        return float(self.hot * (self.cold / self.hot) ** progress)


def temperatures(crew: Crew) -> Cooling:
    """From the sizes of random changes to the first search's timetable, so that the weights' scale is
    of no account. Starting too cold costs far more than starting too hot.
    """
    ceiling = crew.task.move_cost / 2 or math.inf
    sizes = [abs(rise) for rise in crew.searches[0].rises(SAMPLES) if 0 < abs(rise) < ceiling]
    sizes = sizes or [crew.tables.dearest_step]
    cold = COLD_SHARE * crew.tables.cheapest_step
    return Cooling(max(HOT_SHARE * float(np.percentile(sizes, HOT_PERCENTILE)), 10 * cold), cold)


def cool(crew: Crew, cooling: Cooling, stop: Stop, steps: int | None = None) -> None:
    """Takes so many steps on each worker, or else all the time that the stop rule leaves."""
    clock, seconds = Stop(), stop.remaining
    costs = {search: float(search.cost) for search in crew.searches}

    def stretch(begin: float, end: float, search: Search, stop: Stop) -> None:
        batch, taken, last = BATCH_STEPS // 10, round(begin * (steps or 0)), begin
        while not (stop.expired or crew.task.done):
            began = clock.elapsed
            progress = taken / steps if steps else began / seconds
            if progress >= end:
                break
            if steps:
                batch = min(BATCH_STEPS, 1 + steps // 100)
            search.anneal(batch, cooling.at(progress))
            costs[search] += min(1, (progress - last) / MEMORY) * (search.cost - costs[search])
            taken, last = taken + batch, progress
            batch = max(1, int(batch * min(2, BATCH_SECONDS / max(clock.elapsed - began, 1e-6))))
            crew.offer(search)

    points = (0, *(MEETINGS if len(crew.searches) > 1 else ()), 1)
    for begin, end in pairwise(points):
        if begin and not (stop.expired or crew.task.done):
            crew.follow_leader(costs)
        crew.each(partial(stretch, begin, end), stop)
