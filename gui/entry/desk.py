"""How a page changes the document: one undo step, or a refusal that says why."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QObject, Signal

from engine.errors import InputError
from engine.i18n import _, ngettext
from engine.weekly.edits import Draft
from engine.weekly.model import Problem, Timetable
from gui.document import Document
from gui.entry.sheets.lookups import Lookups

MOST_FAULTS_SHOWN = 3


class Desk(QObject):
    said = Signal(str, bool)
    """What the user should read about the last edit, possibly nothing, and whether it was refused."""

    def __init__(self, document: Document, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.document = document
        self.undoable = False
        """Whether the last edit changed anything."""
        self._lookups = Lookups(document.problem)

    @property
    def problem(self) -> Problem:
        problem: Problem = self.document.problem
        return problem

    @property
    def lookups(self) -> Lookups:
        if self._lookups.problem is not self.problem:
            self._lookups = Lookups(self.problem)
        return self._lookups

    def apply(self, label: str, change: Callable[[Draft], object]) -> None:
        """Raises `InputError`, and then nothing has changed."""
        project = self.document.project
        draft = Draft(project.problem, project.timetable)
        change(draft)
        edited = draft.finish()
        notes = list(edited.notes)
        if (lost := _placed(project.timetable) - _placed(edited.timetable)) > 0:
            text = ngettext(
                "{count} lesson was taken off the timetable.",
                "{count} lessons were taken off the timetable.",
                lost,
            )
            notes.append(text.format(count=lost))
        self.undoable = edited.problem != project.problem
        if self.undoable:
            self.document.change(label, replace(project, problem=edited.problem, timetable=edited.timetable))
        self.said.emit(" ".join(notes), False)

    def edit(self, label: str, change: Callable[[Draft], object]) -> bool:
        try:
            self.apply(label, change)
        except InputError as error:
            self.refuse(error)
            return False
        return True

    def refuse(self, error: InputError) -> None:
        lines = [str(notice) for notice in error.notices[:MOST_FAULTS_SHOWN]]
        if len(error.notices) > 1:
            lines.append(("… " if len(error.notices) > len(lines) else "") + _("Nothing was changed."))
        self.said.emit("\n".join(lines), True)


def _placed(timetable: Timetable) -> int:
    return sum(lesson.length for lesson in timetable.lessons if lesson.start is not None)
