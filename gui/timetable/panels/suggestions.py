"""Ranked chains of moves. Choosing one previews it on the grids; nothing changes until it is applied."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from PySide6.QtCore import QTimer

from engine.editing import Move
from engine.i18n import _
from engine.solving.stop import Stop
from gui.jobs import in_background
from gui.messages import more
from gui.timetable.artist import CUES, price_text
from gui.timetable.panels.sentences import Entry, Sentences
from gui.timetable.panels.visitor import Visitor
from gui.timetable.scene import Spotlight
from gui.timetable.session import Session
from gui.widgets import button, row

Search = Callable[[Stop], Sequence[Move[Any]]]
MOST_SECONDS = 5
MOST_STEPS = 16
PAINTING_MS = 60
"""The search shares the interpreter with painting, so it lets the drop be painted first."""


class Suggestions(Visitor):
    def __init__(self, session: Session, title: str, text: str, searches: Sequence[Search]) -> None:
        """Each search is tried only if those before it find nothing."""
        super().__init__(session, title, text)
        self._searches, self.searching_further = list(searches), False
        self.moves: Sequence[Move[Any]] | None = None
        self._stop = Stop(MOST_SECONDS)
        self._previewing = False
        self.list = Sentences(title)
        self.list.fill([Entry(_("Looking for moves…"), sign="clock", colour="muted")])
        self.apply = button(_("Apply"), lambda: self._apply(self.list.value), "check", "primary")
        self.apply.setEnabled(False)
        self.body.addWidget(self.list)
        self.body.addLayout(row(button(_("Leave as it is"), self.leave), self.apply))
        self.list.chosen.connect(self._preview)
        self.list.confirmed.connect(self._apply)
        self.setFocusProxy(self.list)
        self.destroyed.connect(self._stop.cancel)
        session.window.closed.connect(self.leave)
        QTimer.singleShot(PAINTING_MS, self, self._search)

    def _search(self) -> None:
        in_background(self, partial(self._searches.pop(0), self._stop), self._found)

    def _found(self, moves: Sequence[Move[Any]]) -> None:
        if not moves and self._searches:
            self.searching_further = True
            waiting = Entry(
                _("No short chain of moves does it."), _("Looking for a longer one…"), sign="clock"
            )
            self.list.fill([waiting])
            self._search()
            return
        self.moves = moves
        locks = self.session.document.board.has_locks()
        advice = _("Locked lessons were not moved. Unlocking some may help.") if locks else ""
        nothing = Entry(_("No way to do it was found."), advice, sign="info", colour="muted")
        help_ = Entry("", _("Choose one to see it on the timetable first."))
        self.list.fill([help_, *map(_entry, moves)] if moves else [nothing])

    def _preview(self, move: Move[Any] | None) -> None:
        self.apply.setEnabled(move is not None)
        if move is not None:
            self._previewing = True
            self.session.show(self.session.document.board.editor.board(move.timetable))
            self.session.point_at(Spotlight(frozenset(move.lessons)))

    def _apply(self, move: Move[Any]) -> None:
        self.session.apply(move)
        self.session.select(move.lessons)
        self.leave()

    def leave(self) -> None:
        self._stop.cancel()
        if self._previewing:
            self._previewing = False
            self.session.show(None)
        super().leave()


def _entry(move: Move[Any]) -> Entry:
    cue = CUES[move.verdict]
    steps = "\n".join(f"• {step}" for step in move.steps[:MOST_STEPS])
    if len(move.steps) > MOST_STEPS:
        steps += "\n" + more(len(move.steps) - MOST_STEPS)
    return Entry(f"{move.text} · {price_text(move.price)}", steps, move, cue.icon, cue.tone, bold=True)
