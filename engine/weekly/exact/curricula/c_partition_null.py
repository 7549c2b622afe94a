"""Kampke's C-partition-null: cut curricula are kept, with copies of courses at no cost."""

from engine.weekly.exact.curricula.parts import with_free_copies
from engine.weekly.exact.curricula.single_plan import refusal, run_split
from engine.weekly.exact.incumbent import WeeklyJob, WeeklyOutcome

__all__ = ["refusal", "run"]


def run(job: WeeklyJob) -> WeeklyOutcome:
    return run_split(job, with_free_copies)
