"""Keeping a timetable under a name, and bringing one back."""

from dataclasses import replace
from datetime import datetime
from itertools import count
from typing import Any

from engine.i18n import _
from engine.project import Version
from gui.document import Document


def keep_version(document: Document, name: str, problem: Any, timetable: Any) -> str:
    """Returns its name, which is numbered if it was taken."""
    project = document.project
    name = free_name(document, name)
    version = Version(name, problem, timetable, datetime.now().isoformat(timespec="seconds"))
    document.change(_("Keep this version"), replace(project, versions=(*project.versions, version)))
    return name


def free_name(document: Document, name: str) -> str:
    taken = {version.name for version in document.project.versions}
    names = (name if number == 1 else f"{name} ({number})" for number in count(1))
    return next(each for each in names if each not in taken)


def use_timetable(document: Document, text: str, problem: Any, timetable: Any) -> None:
    """Today's data stays; what no longer fits it is left out or unplaced."""
    if problem != document.problem and document.project.kind == "weekly":
        timetable = timetable.fitted(document.problem)
    document.set_timetable(text, timetable)
