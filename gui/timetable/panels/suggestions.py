"""Ranked chains of moves. Choosing one previews it on the grids; nothing changes until it is applied."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from engine.editing import Move
from engine.i18n import _
from engine.solving.stop import Stop
from gui.jobs import in_background
from gui.timetable.artist import CUES, price_text
from gui.timetable.panels.sentences import Entry, Sentences
from gui.timetable.panels.visitor import Visitor
from gui.timetable.scene import Spotlight
from gui.timetable.session import Session
from gui.widgets import button, row

Search = Callable[[Stop], Sequence[Move[Any]]]
MOST_SECONDS = 5


class Suggestions(Visitor):
    def __init__(self, session: Session, title: str, text: str, search: Search) -> None:
        super().__init__(session, title, text)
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
        in_background(self, partial(search, self._stop), self._found)

    def _found(self, moves: Sequence[Move[Any]]) -> None:
        self.moves = moves
        advice = _("Unlock some lessons, or select these and generate the selection again.")
        nothing = Entry(_("No short chain of moves does it."), advice, sign="info", colour="muted")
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
    steps = "\n".join(f"• {step}" for step in move.steps)
    return Entry(f"{move.text} · {price_text(move.price)}", steps, move, cue.icon, cue.tone, bold=True)
