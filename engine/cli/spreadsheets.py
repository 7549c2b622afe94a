"""The subcommands `import` and `template`."""

import os
from argparse import Namespace
from pathlib import Path

from engine import api
from engine.cli import output
from engine.errors import InputError, Notice
from engine.formats import files
from engine.formats.interface import OpenQuestions
from engine.i18n import _
from engine.project import AnyProject

Report = tuple[dict[str, object], list[str]]
"""For programs, and for people."""


def import_(given: Namespace) -> Report:
    """With no output it only lists what would change."""
    from engine.formats.workbook import importer

    project = _open(given.input)
    if project.kind != "weekly":
        raise InputError(
            _("Spreadsheets can be imported only into a school's weekly timetable."), file=str(given.input)
        )
    notices = project.notices
    project, changes = importer.into(project, given.files, dict(given.answer))
    notices += project.notices
    report: dict[str, object] = {"changes": list(map(str, changes))}
    lines = list(map(str, changes)) or [_("Nothing changes.")]
    if given.output:
        notices += api.save(project, given.output)
        report["output"] = str(given.output)
        lines.append(_("Wrote {path}.").format(path=given.output))
    output.warn(notices)
    return report | {"warnings": list(map(str, notices))}, lines


def _open(path: Path) -> AnyProject:
    """The answers are for the spreadsheets: one about a cell must not settle the same cell of this file."""
    try:
        return api.load(path)
    except OpenQuestions as error:
        remedy = _("Answer them with horarium-cli convert, and import into the project that it writes.")
        advice = Notice(_("This file has open questions."), remedy, str(path))
        raise InputError.of([*error.notices, advice]) from None


def template(given: Namespace) -> Report:
    from engine.formats.workbook.template import blank

    if given.output.suffix.lower() != ".xlsx" or os.path.lexists(given.output):
        raise InputError(_("The template needs a new file whose name ends in .xlsx."), file=str(given.output))
    files.write_bytes(given.output, blank())
    return {"output": str(given.output)}, [_("Wrote {path}.").format(path=given.output)]


COMMANDS = {"import": import_, "template": template}
