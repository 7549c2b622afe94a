"""A first timetable: iterative forward search with conflict statistics, then student sectioning.

The search is that of Müller, "Constraint-based Timetabling". The class with the fewest choices is placed
first, and unplaces those in its way; a place is chosen by how often it has done that before.
"""

import math

from engine.semester.kernel.search import Search
from engine.semester.model import Timetable
from engine.semester.search.crew import Crew, State
from engine.semester.task import Task, TermJob, TermOutcome
from engine.solving.job import Mode
from engine.solving.stop import Stop

BATCH = 200
PATIENCE = 30
"""Steps for each class, after which a search that has not placed them all deserves a closer look."""
STIRRING = 2000
"""Steps of annealing between batches, which free places that forward search cannot."""


def run(job: TermJob) -> TermOutcome:
    crew = Crew(Task(job))
    construct(crew)
    persist(crew, job.stop)
    return crew.task.outcome()


def construct(crew: Crew) -> None:
    """A short try, which is enough for all but the tightest terms."""
    job = crew.task.job
    start = crew.encode(Timetable.empty(job.problem) if job.mode is Mode.FRESH else job.start)
    crew.each(lambda search, stop: begin(crew, search, start, stop), job.stop)


def begin(crew: Crew, search: Search, start: State, stop: Stop) -> None:
    crew.load(search, start)
    for _batch in range(1 + PATIENCE * len(start[0]) // BATCH):
        if search.forward(BATCH) < BATCH or stop.expired:
            break
    if search.unplaced:
        search.place_classes(*search.best()[:2])
    search.enrol()
    search.remember()
    crew.offer(search)


def persist(crew: Crew, stop: Stop) -> None:
    """Goes on until a timetable is valid, or is known to be impossible."""
    task = crew.task

    def work(search: Search, stop: Stop) -> None:
        steps = 0
        while not (task.valid or task.impossible or stop.expired) and steps < (stop.iterations or math.inf):
            search.forward(BATCH)
            search.anneal(STIRRING, task.tables.dearest_step)
            search.enrol()
            search.remember()
            crew.offer(search)
            steps += BATCH + STIRRING

    crew.each(work, stop)
