"""Runs a method and judges what it returns with the plain evaluator."""

from dataclasses import dataclass, replace
from enum import StrEnum
from fractions import Fraction
from typing import Generic

from engine.solving.job import Cause, Job, P, Progress, T
from engine.solving.method import Family, Method
from engine.solving.score import Score


class Status(StrEnum):
    OPTIMAL = "optimal"
    FEASIBLE = "feasible"
    INCOMPLETE = "incomplete"
    """The timetable breaks a hard rule, and nothing proves that it must."""
    INFEASIBLE = "infeasible"
    UNKNOWN = "unknown"
    """There is neither a timetable nor a proof that none exists."""


@dataclass(frozen=True)
class Result(Generic[P, T]):
    status: Status
    seconds: float
    timetable: T | None = None
    score: Score | None = None
    bound: Fraction | None = None
    first_feasible_seconds: float | None = None
    causes: tuple[Cause[P], ...] = ()


def run(family: Family[P, T], method: Method[P, T], job: Job[P, T]) -> Result[P, T]:
    valid_at: list[float] = []

    def report(progress: Progress[T]) -> None:
        if not valid_at and progress.cost is not None and progress.cost.hard == 0:
            valid_at.append(job.stop.elapsed)
        job.report(progress)

    outcome = method.run(replace(job, report=report))
    finished = job.stop.elapsed
    score = None if outcome.timetable is None else family.evaluate(job.problem, outcome.timetable)
    if score is None or score.hard:
        unproven = Status.UNKNOWN if score is None else Status.INCOMPLETE
        status = Status.INFEASIBLE if outcome.infeasible else unproven
        return Result(status, job.stop.elapsed, outcome.timetable, score, outcome.bound, None, outcome.causes)

    bound = outcome.bound
    if outcome.infeasible or (bound is not None and bound > score.soft):
        raise AssertionError(f"{method.name} claimed a proof that its own timetable refutes")
    status = Status.OPTIMAL if bound == score.soft else Status.FEASIBLE
    first_valid = valid_at[0] if valid_at else finished
    return Result(status, job.stop.elapsed, outcome.timetable, score, bound, first_valid)
