"""The subcommands `import` and `template`."""

import os
from argparse import Namespace

from engine import api
from engine.cli import output
from engine.errors import InputError
from engine.formats import files
from engine.i18n import _

Report = tuple[dict[str, object], list[str]]
"""For programs, and for people."""


def import_(given: Namespace) -> Report:
    """With no output it only lists what would change."""
    from engine.formats.workbook import importer

    project = api.load(given.input)
    if project.kind != "weekly":
        raise InputError(
            _("Spreadsheets can be imported only into a school's weekly timetable."), file=str(given.input)
        )
    project, changes = importer.into(project, given.files, dict(given.answer))
    notices = project.notices
    report: dict[str, object] = {"changes": list(map(str, changes))}
    lines = list(map(str, changes)) or [_("Nothing changes.")]
    if given.output:
        notices += api.save(project, given.output)
        report["output"] = str(given.output)
        lines.append(_("Wrote {path}.").format(path=given.output))
    output.warn(notices)
    return report | {"warnings": list(map(str, notices))}, lines


def template(given: Namespace) -> Report:
    from engine.formats.workbook.template import blank

    if given.output.suffix.lower() != ".xlsx" or os.path.lexists(given.output):
        raise InputError(_("The template needs a new file whose name ends in .xlsx."), file=str(given.output))
    files.write_bytes(given.output, blank())
    return {"output": str(given.output)}, [_("Wrote {path}.").format(path=given.output)]


COMMANDS = {"import": import_, "template": template}
