"""The default method: forward search, annealing, and integer models where they pay."""

from contextlib import suppress

from engine.mip import TooLarge
from engine.semester.exact import explain, fix_and_optimize, ilp
from engine.semester.search import annealing, forward
from engine.semester.search.crew import Crew
from engine.semester.task import Task, TermJob, TermOutcome
from engine.solving.stop import Stop

LONGEST_SECONDS = 3600
"""Stands for the time left where there is no limit."""
INQUIRY_SHARE = 0.3
SMALL_MODEL = 60_000
"""Up to this size, the complete model may well prove a timetable optimal, which ends the run."""
PROOF_SHARE, PROOF_SECONDS = 0.2, 10.0
POLISH_SHARE = 0.05
POLISH_SECONDS = 2.5
"""With less than this, fix-and-optimize hardly gets going."""
SALVAGE_SECONDS = 5.0
"""For making the best of a term that is proven impossible."""


def run(job: TermJob) -> TermOutcome:
    ilp.request_for(job)
    task, stop = Task(job), job.stop
    crew = Crew(task)
    forward.construct(crew)
    if not task.valid:
        forward.persist(crew, _share(stop, INQUIRY_SHARE / 3, SALVAGE_SECONDS))
        explain.investigate(crew, _share(stop, INQUIRY_SHARE))
        forward.persist(crew, stop)
    if task.impossible:
        annealing.improve(crew, _share(stop, 0 if stop.first else 1, SALVAGE_SECONDS))
    elif stop.iterations:
        annealing.improve(crew, stop)
    else:
        _improve(crew, stop)
    return task.outcome()


def _share(stop: Stop, share: float, most: float = LONGEST_SECONDS) -> Stop:
    return stop.part(min(share * min(stop.remaining, LONGEST_SECONDS), most))


def _improve(crew: Crew, stop: Stop) -> None:
    task = crew.task
    if ilp.size(task.problem) <= SMALL_MODEL:
        annealing.improve(crew, _share(stop, PROOF_SHARE / 4, PROOF_SECONDS / 20))
        with suppress(TooLarge):
            ilp.solve_whole(task, _share(stop, PROOF_SHARE, PROOF_SECONDS), 4 * SMALL_MODEL)
    if task.homes:
        annealing.improve(crew, stop)
        return
    while not task.done:
        polish = POLISH_SHARE * min(stop.remaining, LONGEST_SECONDS)
        annealing.improve(crew, _share(stop, 1 - POLISH_SHARE if polish >= POLISH_SECONDS else 1))
        fix_and_optimize.improve(task, stop.part(polish))
