"""The model of Lach and Lübbecke. The first stage chooses times and gives the bound; the second, rooms."""

from dataclasses import replace

from engine.solving.job import Mode
from engine.weekly.exact.curricula.parts import Rooms, whole
from engine.weekly.exact.curricula.prover import Work
from engine.weekly.exact.curricula.single_plan import refusal, run_parts
from engine.weekly.exact.incumbent import Incumbent, WeeklyJob, WeeklyOutcome
from engine.weekly.search import rooms

__all__ = ["refusal", "run"]


def run(job: WeeklyJob) -> WeeklyOutcome:
    def finish(work: Work, best: Incumbent) -> None:
        if not job.stop.expired and (timetable := work.timetable(job.start)):
            if not rooms.refusal(job.problem):
                timetable = rooms.run(replace(job, start=timetable, mode=Mode.FRESH)).timetable or timetable
            best.offer(timetable)

    return run_parts(job, lambda facts: [whole(facts, Rooms.BY_SIZE)], finish)
