"""The subcommands that work on one project: solve, check, convert, bound and explain."""

import os
import tempfile
from argparse import Namespace
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from engine import api
from engine.cli import output
from engine.cli.watch import Watch, interruptible
from engine.errors import InputError, Notice
from engine.formats import files, registry
from engine.i18n import _
from engine.project import AnyProject
from engine.solving.result import Result
from engine.solving.stop import Stop

AnyResult = Result[Any, Any]

CLOSING_SECONDS = 0.3
"""Kept back from the time limit for starting and leaving the program."""
ROW_SECONDS = 0.0002
"""For writing one row of a term's workbook, which takes ten times as long as reading it from XML."""


@dataclass
class Run:
    """One command on one loaded project."""

    arguments: Namespace
    project: AnyProject
    clock: Stop
    """Started with the program."""
    notices: list[Notice]

    def search_stop(self, writes: bool = False) -> Stop:
        """What is left of the time limit. Scoring and writing are taken to last twice as long as reading."""
        limit, spent = self.arguments.time_limit, self.clock.elapsed
        if limit is None and getattr(self.arguments, "iterations", None):
            return Stop()
        left = max(0.0, (limit or api.DEFAULT_SECONDS) - spent)
        writing = max(2 * spent, ROW_SECONDS * self.workbook_rows()) if writes else 0
        return Stop(left - min(CLOSING_SECONDS + writing, left / 3))

    def workbook_rows(self) -> int:
        """Roughly, if the output is a term's workbook; otherwise none."""
        given, problem = self.arguments, self.project.problem
        if registry.output_format(self.project, given.output, given.to).name != "term-workbook":
            return 0
        return 2 * len(problem.students) + sum(len(each.times) + len(each.rooms) for each in problem.classes)

    @property
    def replaces_input(self) -> bool:
        given = self.arguments
        return os.path.isfile(given.output) and given.output.samefile(given.input)  # noqa: PTH113 (never raises)

    def check_input_survives(self) -> None:
        """A term's `.xml` is only its solution, and a format that is not read holds no problem."""
        given = self.arguments
        written = registry.output_format(self.project, given.output, given.to)
        if self.replaces_input and (written.name == "itc2019" or not written.reads):
            raise InputError(
                _("This is the input, which would lose its data if written in this format."),
                _("Save under another name."),
                str(given.output),
            )

    def save(self, project: AnyProject) -> None:
        given = self.arguments
        self.warn(api.save(project, given.output, format=given.to, options=dict(given.option)))

    def warn(self, notices: Sequence[Notice]) -> None:
        output.warn(notices)
        self.notices += notices


def solve(run: Run) -> AnyResult:
    given, project = run.arguments, run.project
    registry.check_output(project, given.output, given.to)
    run.check_input_survives()
    stop, started = run.search_stop(writes=True), run.clock.elapsed
    watch = Watch(stop)
    with interruptible(stop):
        result = watch.run(
            lambda: api.solve(
                project,
                workers=given.workers,
                seed=given.seed,
                method=given.method,
                first=given.first,
                mode=given.mode,
                iterations=given.iterations,
                settings=dict(given.setting),
                progress=watch.report,
                stop=stop,
            )
        )
        solved = project.with_timetable(result.timetable)
        _spare_the_input(run, result)
        try:
            run.save(solved)
        except InputError as error:
            raise InputError.of([*error.notices, *_rescue(solved, given.output)]) from None
    first = result.first_feasible_seconds
    return replace(result, first_feasible_seconds=None if first is None else started + first)


def _spare_the_input(run: Run, result: AnyResult) -> None:
    """A failed search does not write over the better timetable that it was given."""
    given = run.arguments
    if (result.score and not result.score.hard) or not run.replaces_input:
        return
    before = api.check(run.project).score
    if before and (result.score is None or before.hard < result.score.hard):
        text = _("{path} was left as it is, since its timetable breaks fewer hard rules than the one found.")
        run.warn([Notice(text.format(path=given.output))])
        given.output = files.unused_path(given.output)


def _rescue(project: AnyProject, wanted: Path) -> list[Notice]:
    """A long search is not lost because its output could not be written in the end."""
    for folder in (wanted.parent, Path(tempfile.gettempdir())):
        path = files.unused_path(folder / f"{wanted.stem}.horarium")
        try:
            api.save(project, path)
        except InputError:
            continue
        return [Notice(_("The timetable was kept in {path} instead.").format(path=path))]
    return []


def check(run: Run) -> AnyResult:
    return api.check(run.project)


def convert(run: Run) -> None:
    run.check_input_survives()
    run.save(run.project)


def bound(run: Run) -> AnyResult:
    given, stop = run.arguments, run.search_stop()
    watch = Watch(stop)
    with interruptible(stop):
        return watch.run(
            lambda: api.bound(
                run.project,
                workers=given.workers,
                method=given.method,
                settings=dict(given.setting),
                progress=watch.report,
                stop=stop,
            )
        )


def explain(run: Run) -> AnyResult:
    stop = run.search_stop()
    with interruptible(stop):
        return Watch(stop).run(lambda: api.explain(run.project, workers=run.arguments.workers, stop=stop))


COMMANDS: dict[str, Callable[[Run], AnyResult | None]] = {
    command.__name__: command for command in (solve, check, convert, bound, explain)
}
