"""Simulated annealing over times, rooms and students, on every worker.

A rise of d is accepted with probability exp(-d / T), and T falls geometrically. Short runs come before
the long one, so that a search that is stopped early still has a good timetable. Where a longer run does no
better than a shorter one, luck counts for more than patience, and the time goes to more runs of its length.
"""

import math

from engine.semester.search import forward
from engine.semester.search.cooling import Cooling, cool, temperatures
from engine.semester.search.crew import Crew
from engine.semester.search.mending import mend
from engine.semester.task import Standing, Task, TermJob, TermOutcome
from engine.solving.job import Mode
from engine.solving.stop import Stop

GROWTH = 16
"""How many times longer each run is than the one before."""
SHORTEST_SECONDS = 0.5
SHORTEST_REPEAT = 5
"""In seconds. Shorter runs are too noisy to judge by."""
LONGEST_SECONDS = 3600
"""Of one run, where there is no time limit."""
WARMTH = 0.55
"""How far through its cooling a given timetable is taken to be."""


def run(job: TermJob) -> TermOutcome:
    crew = Crew(Task(job))
    forward.construct(crew)
    forward.persist(crew, job.stop)
    improve(crew, job.stop)
    return crew.task.outcome()


def improve(crew: Crew, stop: Stop) -> None:
    task = crew.task
    if task.done or stop.expired:
        return
    if task.homes:
        mend(crew, stop)
        return
    crew.share_best()
    cooling = temperatures(crew)
    if task.job.mode is Mode.IMPROVE:
        part = stop.part(min(stop.remaining, LONGEST_SECONDS) / 4)
        cool(crew, Cooling(cooling.at(WARMTH), cooling.cold), *_share(stop, part))
    if stop.iterations:
        _afresh(crew, cooling, stop, stop.iterations)
        return
    longest = min(stop.remaining, LONGEST_SECONDS)
    seconds = longest / GROWTH ** int(math.log(max(1, longest / SHORTEST_SECONDS), GROWTH))
    shorter: Standing | None = None
    growing = True
    while not (task.done or stop.expired):
        reached = _afresh(crew, cooling, stop.part(seconds if stop.remaining > 1.5 * seconds else None))
        growing &= shorter is None or reached < shorter or seconds < SHORTEST_REPEAT
        if growing:
            shorter, seconds = reached, min(seconds * GROWTH, LONGEST_SECONDS)


def _afresh(crew: Crew, cooling: Cooling, stop: Stop, steps: int | None = None) -> Standing:
    """One whole run, and the best that it reached."""
    for search in crew.searches:
        crew.regroup(search)
    cool(crew, cooling, stop, steps)
    return min(Standing(search.best_missing, search.best_cost) for search in crew.searches)


def _share(stop: Stop, part: Stop) -> tuple[Stop, int | None]:
    return (stop, 1 + stop.iterations // 4) if stop.iterations else (part, None)
