"""The model of Burke, Mareček, Parkes and Rudová: times and rooms at once, so it can reach the optimum."""

from engine.weekly.exact.curricula.parts import Rooms, whole
from engine.weekly.exact.curricula.prover import Work
from engine.weekly.exact.curricula.single_plan import refusal, run_parts
from engine.weekly.exact.incumbent import Incumbent, WeeklyJob, WeeklyOutcome

__all__ = ["refusal", "run"]


def run(job: WeeklyJob) -> WeeklyOutcome:
    def finish(work: Work, best: Incumbent) -> None:
        if timetable := work.timetable(job.start):
            best.offer(timetable)

    return run_parts(job, lambda facts: [whole(facts, Rooms.CHOSEN)], finish)
