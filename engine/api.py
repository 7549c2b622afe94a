"""The library's functions. `engine` exports them."""

import os
from collections.abc import Callable, Mapping
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from typing import Any

from engine.errors import InputError, Notice
from engine.formats import registry
from engine.formats.interface import SOLUTION_NUMBER, refused_option
from engine.i18n import _
from engine.project import AnyProject, Project
from engine.solving.job import Job, Mode, P, Progress, T, default_workers
from engine.solving.method import Method, choose
from engine.solving.result import Result, Status, run
from engine.solving.stop import Stop

FilePath = str | os.PathLike[str]

DEFAULT_SECONDS = 60.0
SEEDS = 2**31
"""Seeds wrap around here, the most that every solver accepts."""


def load(
    path: FilePath,
    *,
    answers: Mapping[str, str] | None = None,
    solution: FilePath | None = None,
    solution_number: int | None = None,
) -> AnyProject:
    """Reads a file of any format, taking the timetable from the file `solution` if that is given.

    Raises `InputError`, or `OpenQuestions` if the file can be read once `answers` has their keys.
    """
    number = {} if solution_number is None else {SOLUTION_NUMBER: str(solution_number)}
    if solution is None:
        return registry.read(Path(path), {**(answers or {}), **number})
    return registry.read_solution(registry.read(Path(path), answers), Path(solution), number)


def save(
    project: AnyProject,
    path: FilePath,
    *,
    format: str | None = None,
    options: Mapping[str, str] | None = None,
) -> tuple[Notice, ...]:
    """Writes the format that the path's ending names, and returns warnings. A failure changes no file."""
    return registry.write(project, Path(path), format, options)


def frames(project: AnyProject) -> dict[str, Any]:
    """The pandas frames `timetable`, `statistics` and `violations`."""
    from engine.reports import frames as tables

    return tables.frames(project)


def check(project: Project[P, T]) -> Result[P, T]:
    """Scores the project's timetable with the plain evaluator."""
    clock = Stop()
    score = project.family.evaluate(project.problem, project.timetable)
    status = Status.INCOMPLETE if score.hard or project.unsupported else Status.FEASIBLE
    return Result(status, clock.elapsed, project.timetable, score)


def solve(
    project: Project[P, T],
    *,
    time_limit: float | None = None,
    workers: int | None = None,
    seed: int = 0,
    method: str | None = None,
    first: bool = False,
    mode: Mode | str = Mode.FRESH,
    iterations: int | None = None,
    settings: Mapping[str, str] | None = None,
    progress: Callable[[Progress[T]], None] | None = None,
    stop: Stop | None = None,
) -> Result[P, T]:
    """Generates a timetable, keeping locked lessons. With no limit given, it takes up to a minute.

    `progress` is called from any thread. `stop.cancel()` ends the search, which returns its best.
    """
    chosen = choose(project.family.solvers, method)
    if mode not in tuple(Mode):
        raise refused_option("mode", mode, _("Choose one of: {names}.").format(names=", ".join(Mode)))
    job = _job(project, _stop(time_limit, stop, iterations, first), workers, settings, progress)
    result = _run(project, chosen, replace(job, mode=Mode(mode), seed=seed % SEEDS))
    if result.timetable is None:
        given = check(project)
        valid = given.status is Status.FEASIBLE
        return replace(
            result,
            status=given.status if valid else result.status,
            timetable=given.timetable,
            score=given.score,
        )
    return result


def bound(
    project: Project[P, T],
    *,
    time_limit: float | None = None,
    workers: int | None = None,
    method: str | None = None,
    settings: Mapping[str, str] | None = None,
    progress: Callable[[Progress[T]], None] | None = None,
    stop: Stop | None = None,
) -> Result[P, T]:
    """Proves a soft cost that no valid timetable with these locked lessons can go below."""
    job = _job(project, _stop(time_limit, stop), workers, settings, progress)
    return _proof(project, choose(project.family.bounds, method), job, known=Fraction(0))


def explain(
    project: Project[P, T],
    *,
    time_limit: float | None = None,
    workers: int | None = None,
    stop: Stop | None = None,
) -> Result[P, T]:
    """Looks for proven `causes` why no timetable keeps every hard rule."""
    return _proof(project, project.family.explainer, _job(project, _stop(time_limit, stop), workers))


def _stop(
    seconds: float | None, parent: Stop | None, iterations: int | None = None, first: bool = False
) -> Stop:
    if seconds is not None and not seconds >= 0:
        raise InputError(_("The time limit must be a number of seconds, not below zero."))
    if iterations is not None and iterations < 1:
        raise InputError(_("There must be at least one iteration."))
    if parent is not None:
        iterations, first = iterations or parent.iterations, first or parent.first
        if seconds is None and parent.seconds is not None:
            seconds = parent.remaining
    if seconds is None and iterations is None:
        seconds = DEFAULT_SECONDS
    return Stop(seconds, iterations, first, parent)


def _job(
    project: Project[P, T],
    stop: Stop,
    workers: int | None,
    settings: Mapping[str, str] | None = None,
    progress: Callable[[Progress[T]], None] | None = None,
) -> Job[P, T]:
    if workers is not None and workers < 1:
        raise InputError(_("There must be at least one worker."))
    job = Job(
        project.problem, project.timetable, stop, workers=workers or default_workers(), options=settings or {}
    )
    return replace(job, report=progress) if progress else job


def _run(project: Project[P, T], method: Method[P, T], job: Job[P, T]) -> Result[P, T]:
    method.check_settings(job.options)
    result = run(project.family, method, job)
    if project.unsupported and result.status in (Status.OPTIMAL, Status.FEASIBLE):
        return replace(result, status=Status.INCOMPLETE, first_feasible_seconds=None)
    return result


def _proof(
    project: Project[P, T], method: Method[P, T], job: Job[P, T], known: Fraction | None = None
) -> Result[P, T]:
    """A valid timetable, the file's or one found on the way, is evidence. An invalid one says nothing.

    `known` is a bound that needs no proof.
    """
    given = check(project)
    result = _run(project, method, job)
    if result.bound is None and result.status is not Status.INFEASIBLE:
        result = replace(result, bound=known)
    valid = [found for found in (given, result) if found.status in (Status.OPTIMAL, Status.FEASIBLE)]
    scored = [(found.score, found.timetable) for found in valid if found.score]
    if not scored:
        status = Status.INFEASIBLE if result.status is Status.INFEASIBLE else Status.UNKNOWN
        return Result(status, result.seconds, bound=result.bound, causes=result.causes)
    score, timetable = min(scored, key=lambda pair: pair[0].soft)
    if result.status is Status.INFEASIBLE or (result.bound or 0) > score.soft:
        raise AssertionError(f"{method.name} claimed a proof that the project's timetable refutes")
    status = Status.OPTIMAL if result.bound == score.soft else Status.FEASIBLE
    return Result(status, result.seconds, timetable, score, result.bound)
