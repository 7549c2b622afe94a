"""Simulated annealing over times, rooms and students, on every worker.

A rise of d is accepted with probability exp(-d / T), and T falls geometrically. Short runs come before
the long one, so that a search that is stopped early still has a good timetable.
"""

import math

from engine.semester.search import forward
from engine.semester.search.cooling import Cooling, cool, temperatures
from engine.semester.search.crew import Crew
from engine.semester.search.mending import mend
from engine.semester.task import Task, TermJob, TermOutcome
from engine.solving.job import Mode
from engine.solving.stop import Stop

GROWTH = 16
"""How many times longer each run is than the one before."""
SHORTEST_SECONDS = 0.5
LONGEST_SECONDS = 3600
"""Of one run, where there is no time limit."""
WARMTH = 0.45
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
        cool(crew, cooling, stop, stop.iterations)
        return
    while not (task.done or stop.expired):
        longest = min(stop.remaining, LONGEST_SECONDS)
        for shorter in range(int(math.log(max(1, longest / SHORTEST_SECONDS), GROWTH)), -1, -1):
            cool(crew, cooling, stop.part(longest / GROWTH**shorter))


def _share(stop: Stop, part: Stop) -> tuple[Stop, int | None]:
    return (stop, 1 + stop.iterations // 4) if stop.iterations else (part, None)
