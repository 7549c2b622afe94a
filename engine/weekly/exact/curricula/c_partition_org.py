"""Kampke's C-partition-org: cut curricula are kept, with copies that share a course's costs."""

from engine.weekly.exact.curricula.parts import with_shared_costs
from engine.weekly.exact.curricula.single_plan import refusal, run_split
from engine.weekly.exact.incumbent import WeeklyJob, WeeklyOutcome

__all__ = ["refusal", "run"]


def run(job: WeeklyJob) -> WeeklyOutcome:
    return run_split(job, with_shared_costs)
