"""What a page says below its tables: the outcome of the last edit, and what has become impossible."""

from functools import partial

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QFrame, QMenu, QPushButton

from engine.errors import InputError
from engine.i18n import _
from engine.solving.job import Cause, Remedy
from engine.weekly.model import Problem
from gui import theme
from gui.entry.desk import Desk
from gui.jobs import in_background
from gui.widgets import button, column, label, picture, plain, row, tool

PAUSE_MS = 250
"""Counting waits for a pause in typing."""


READING_MS = 8000
"""A note outlasts the edits that follow for this long, since a quick typist is cells ahead of it."""


class MessageLine(QFrame):
    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self._desk = desk
        self.text = label()
        self.refused = False
        self._reading = QTimer(self, singleShot=True, interval=READING_MS)
        self._signs = picture("info", 20, theme.colours().accent), picture("error", 20, theme.colours().bad)
        self._undo = button(_("Undo"), desk.document.history.undo, role="link")
        layout = row(
            *self._signs,
            self.text,
            self._undo,
            tool("close", _("Close"), lambda: self._say("", True)),
            margin=6,
        )
        layout.setStretchFactor(self.text, 1)
        self.setLayout(layout)
        self.hide()
        desk.said.connect(self._say)
        desk.document.changed.connect(self._outdated)

    def _outdated(self) -> None:
        self._undo.hide()
        self.hide()

    def _say(self, text: str, refused: bool) -> None:
        if not (text or refused or self.refused) and self.text.text() and self._reading.isActive():
            self.show()
            return
        self.refused = refused
        if text:
            self._reading.start()
        self.text.setText(text)
        self._signs[0].setVisible(not refused)
        self._signs[1].setVisible(refused)
        self._undo.setVisible(not refused and self._desk.undoable)
        theme.styled(self, "bad" if refused else "info")
        self.setVisible(bool(text))


class CausesBar(QFrame):
    """Shows one cause at a time, so that it never crowds out the table in which it is mended."""

    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self._desk = desk
        self.causes: list[Cause[Problem]] = []
        self.counted: Problem | None = None
        self._busy = False
        self._position = 0
        self._timer = QTimer(self, singleShot=True, interval=PAUSE_MS)
        self._timer.timeout.connect(self._count)
        self.text, self._advice, self._number = label(), label(role="muted"), label(wrap=False)
        self.remedies = QMenu(self)
        self._mend = QPushButton(_("Mend it"))
        self._mend.setMenu(self.remedies)
        self._paging = (
            tool("left", _("Previous"), lambda: self._show(self._position - 1)),
            self._number,
            tool("right", _("Next"), lambda: self._show(self._position + 1)),
        )
        words = column(self.text, self._advice, spacing=1)
        layout = row(
            picture("warning", 20, theme.colours().warning), words, self._mend, *self._paging, margin=6
        )
        layout.setStretchFactor(words, 1)
        self.setLayout(layout)
        theme.styled(self, "warning")
        self.hide()

    def refresh(self) -> None:
        self._mend.setEnabled(self.counted is self._desk.problem)
        self._timer.start()

    def _count(self) -> None:
        problem = self._desk.problem
        if not self._busy and problem is not self.counted and isinstance(problem, Problem):
            self._busy = True
            in_background(self, partial(_causes, problem), partial(self._counted, problem))

    def _counted(self, problem: Problem, causes: list[Cause[Problem]]) -> None:
        self._busy, self.counted, self.causes = False, problem, causes
        self._show(min(self._position, len(causes) - 1))
        self.refresh()

    def _show(self, position: int) -> None:
        self.setVisible(bool(self.causes))
        self._position = position % len(self.causes) if self.causes else 0
        if not self.causes:
            return
        cause = self.causes[self._position]
        self.text.setText(_("No timetable is possible yet: {reason}").format(reason=cause.message))
        self._advice.setText(" ".join(remedy.message for remedy in cause.remedies if not remedy.apply))
        self._advice.setVisible(bool(self._advice.text()))
        self.remedies.clear()
        for remedy in cause.remedies:
            if remedy.apply:
                self.remedies.addAction(plain(remedy.message), partial(self._carry_out, remedy))
        self._mend.setVisible(not self.remedies.isEmpty())
        self._number.setText(f"{self._position + 1} / {len(self.causes)}")
        for part in self._paging:
            part.setVisible(len(self.causes) > 1)

    def _carry_out(self, remedy: Remedy[Problem]) -> None:
        if remedy.apply and self.counted is self._desk.problem:
            try:
                self._desk.document.set_problem(remedy.message.rstrip("."), remedy.apply(self._desk.problem))
            except InputError as error:
                self._desk.refuse(error)


def _causes(problem: Problem) -> list[Cause[Problem]]:
    from engine.weekly.exact.counts import quick_causes

    return quick_causes(problem)
