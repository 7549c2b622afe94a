"""The hidden sheet: a packed project file with all that the visible sheets have no place for."""

import base64
import zlib
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from engine import limits
from engine.errors import InputError, Notice
from engine.formats import project_file
from engine.formats.interface import Source, Target
from engine.formats.sheets import Sheet
from engine.i18n import _
from engine.project import Project
from engine.semester.model import Problem, Timetable, Weights

TITLE = "Horarium"
SIGNATURE = "horarium-term"
VERSION = 1
PIECE = 30_000
"""Characters to a cell."""

_NO_TERM = Problem("", 1, 1, 1, Weights(), (), (), (), ())


def rows(project: Project[Problem, Timetable]) -> list[list[str | int]]:
    # Named versions share the project's term, which is otherwise not needed here.
    kept = project if project.versions else replace(project, problem=_NO_TERM, timetable=Timetable(()))
    text = base64.b64encode(zlib.compress(project_file.write(kept, Target(Path(TITLE))))).decode()
    pieces: list[list[str | int]] = [[f"#{text[at : at + PIECE]}"] for at in range(0, len(text), PIECE)]
    return [[SIGNATURE, VERSION], *pieces]


def is_memory(sheet: Sheet) -> bool:
    return sheet.at(1, 1).text == SIGNATURE


def recall(sheets: Sequence[Sheet], notices: list[Notice]) -> Project[Problem, Timetable]:
    """A project whose term and timetable are to be replaced."""
    if sheet := next(filter(is_memory, sheets), None):
        if isinstance(version := sheet.at(1, 2).value, float | int) and version > VERSION:
            raise InputError(
                _("This workbook was saved by a newer version of Horarium."), _("Update Horarium to open it.")
            )
        try:
            packed = base64.b64decode("".join(sheet.at(row, 1).text[1:] for row in sheet.rows if row > 1))
            data = zlib.decompressobj().decompress(packed, limits.FILE_SIZE.most * limits.MEGABYTE)
            if (project := project_file.read(Source(Path(TITLE), data))).kind == "semester":
                return project
        except (ValueError, zlib.error, InputError):
            message = _("This hidden sheet is damaged, so the logo and the named versions are lost.")
            notices.append(Notice(message, place=_("sheet {sheet}").format(sheet=sheet.name)))
    return Project(_NO_TERM, Timetable(()))
