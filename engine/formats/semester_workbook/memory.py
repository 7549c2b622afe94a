"""The hidden sheet: a packed project file with all that the visible sheets have no place for."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from engine.errors import InputError, Notice
from engine.formats import project_file
from engine.formats.interface import Source, Target
from engine.formats.sheets import Sheet, hidden
from engine.project import Project
from engine.semester.model import Problem, Timetable, Weights

HIDDEN = hidden.HiddenSheet("horarium-term", 1)
_NO_TERM = Problem("", 1, 1, 1, Weights(), (), (), (), ())


def encoded(project: Project[Problem, Timetable]) -> bytes:
    # Named versions share the project's term, which is otherwise not needed here.
    kept = project if project.versions else replace(project, problem=_NO_TERM, timetable=Timetable(()))
    return project_file.write(kept, Target(Path(hidden.TITLE)))


def recall(sheets: Sequence[Sheet], notices: list[Notice]) -> Project[Problem, Timetable]:
    """A project whose term and timetable are to be replaced."""
    if sheet := next(filter(HIDDEN.marks, sheets), None):
        source = Source(Path(hidden.TITLE), HIDDEN.unpack(sheet))
        try:
            if (project := project_file.read(source)).kind == "semester":
                return project
        except InputError:
            notices.append(hidden.damaged(sheet))
    return Project(_NO_TERM, Timetable(()))
