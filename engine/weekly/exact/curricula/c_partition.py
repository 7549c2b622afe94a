"""Kampke's C-partition: the courses are partitioned, and cut curricula dropped."""

from engine.weekly.exact.curricula.parts import by_courses
from engine.weekly.exact.curricula.single_plan import refusal, run_split
from engine.weekly.exact.incumbent import WeeklyJob, WeeklyOutcome

__all__ = ["refusal", "run"]


def run(job: WeeklyJob) -> WeeklyOutcome:
    return run_split(job, by_courses)
