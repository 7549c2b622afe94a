"""The open project and its history. Views only read it; every change is a command."""

import importlib
from dataclasses import replace
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from engine.editing import Board, Editor
from engine.formats import registry
from engine.i18n import _
from engine.project import AnyProject, Project
from engine.weekly.model import Problem, Timetable, Week
from engine.weekly.model.validation import validate

ENDING = ".horarium"
AnyBoard = Board[Any, Any]


def editor_for(project: AnyProject) -> Editor[Any, Any]:
    editor: Editor[Any, Any] = importlib.import_module(f"engine.{project.kind}.editing").editor(
        project.problem
    )
    return editor


class Document(QObject):
    opened = Signal()
    """Another project, or none, has taken this one's place. The next three follow it."""
    problem_changed = Signal()
    timetable_changed = Signal()
    """Also after a change of the problem, since the timetable then reads differently."""
    changed = Signal()
    """Anything in the project, versions and details too. Sent last."""
    state_changed = Signal()
    """The path, or whether there is unsaved work."""
    saved = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.history = QUndoStack(self)
        self.history.cleanChanged.connect(self.state_changed)
        self.project: AnyProject = _nothing()
        self.is_open = False
        self.path: Path | None = None
        """The project file that Save writes."""
        self.source: Path | None = None
        """The file of another format that it was read from, which Save never overwrites."""
        self._editor: Editor[Any, Any] | None = None
        self._board: AnyBoard | None = None

    @property
    def problem(self) -> Any:
        return self.project.problem

    @property
    def timetable(self) -> Any:
        return self.project.timetable

    @property
    def modified(self) -> bool:
        return not self.history.isClean()

    @property
    def name(self) -> str:
        file = self.path or self.source
        return file.name if file else self.problem.name or _("Untitled")

    @property
    def board(self) -> AnyBoard:
        if self._editor is None or self._editor.problem is not self.problem:
            self._editor, self._board = editor_for(self.project), None
        if self._board is None or self._board.timetable is not self.timetable:
            self._board = self._editor.board(self.timetable)
        return self._board

    def forget_board(self) -> None:
        """Boards hold translated text, so they do not outlive a change of language."""
        self._editor = None

    def open(self, project: AnyProject | None, file: Path | None = None, modified: bool = False) -> None:
        """Starts a new history; with no project, closes. `modified` is for work that is in no file yet."""
        self.is_open = project is not None
        self.project = project or _nothing()
        own = file is not None and file.suffix.lower() == ENDING
        self.path, self.source = (file, None) if own else (None, file)
        self.history.clear()
        # Clearing a history that is already empty leaves it as unsaved as it was.
        if modified:
            self.history.resetClean()
        else:
            self.history.setClean()
        self.opened.emit()
        self._announce(True, True)
        self.state_changed.emit()

    def save(self, path: Path) -> None:
        """Raises `InputError`, and then nothing has changed."""
        registry.write(self.project, path)
        self.path = path
        self.history.setClean()
        self.state_changed.emit()
        self.saved.emit()

    def change(self, text: str, project: AnyProject, merge: object = None) -> None:
        """One undo step, called `text`. Steps in a row with an equal `merge` become one."""
        if project != self.project:
            self.history.push(_Swap(self, text, project, merge))

    def set_timetable(self, text: str, timetable: Any) -> None:
        self.change(text, replace(self.project, timetable=timetable))

    def set_problem(self, text: str, problem: Any, merge: object = None) -> None:
        """Keeps what still fits of the timetable. Raises `InputError`, and then nothing has changed."""
        timetable = self.timetable
        if isinstance(problem, Problem):
            validate(problem)
            problem.atom  # noqa: B018 (refuses groups that combine in too many ways)
            timetable = timetable.fitted(problem)
        self.change(text, replace(self.project, problem=problem, timetable=timetable), merge)

    def _show(self, project: AnyProject) -> None:
        before, self.project = self.project, project
        self._announce(before.problem is not project.problem, before.timetable is not project.timetable)

    def _announce(self, problem: bool, timetable: bool) -> None:
        if problem:
            self.problem_changed.emit()
        if problem or timetable:
            self.timetable_changed.emit()
        self.changed.emit()


def _nothing() -> AnyProject:
    return Project(Problem(Week(())), Timetable())


class _Swap(QUndoCommand):
    """Projects are immutable and share what they have in common, so a command is just two of them."""

    def __init__(self, document: Document, text: str, after: AnyProject, merge: object) -> None:
        super().__init__(text)
        self.document, self.merge = document, merge
        self.before, self.after = document.project, after

    def redo(self) -> None:
        self.document._show(self.after)

    def undo(self) -> None:
        self.document._show(self.before)

    def id(self) -> int:
        return -1 if self.merge is None else 1

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not isinstance(other, _Swap) or other.merge != self.merge:
            return False
        self.after = other.after
        return True
