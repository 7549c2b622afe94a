"""Kampke's U-partition: the curricula are partitioned."""

from engine.weekly.exact.curricula.parts import by_curricula
from engine.weekly.exact.curricula.single_plan import refusal, run_split
from engine.weekly.exact.incumbent import WeeklyJob, WeeklyOutcome

__all__ = ["refusal", "run"]


def run(job: WeeklyJob) -> WeeklyOutcome:
    return run_split(job, by_curricula)
