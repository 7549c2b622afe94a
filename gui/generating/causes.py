"""Why no timetable keeps every rule, with remedies that are one click and one undo step each."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from PySide6.QtWidgets import QFrame, QWidget

import engine
from engine.errors import InputError
from engine.i18n import _
from engine.solving.job import Cause, Remedy
from engine.solving.result import Result, Status
from engine.solving.stop import Stop
from gui import theme
from gui.jobs import in_background
from gui.messages import show_error
from gui.timetable.page import timetable_page
from gui.timetable.panels.visitor import Visitor
from gui.timetable.session import Session
from gui.widgets import button, column, label, row, scroller
from gui.window import Window

SECONDS = 30


def explain(window: Window, known: Sequence[Cause[Any]] = ()) -> None:
    page = timetable_page(window)
    page.side.receive(CausesPanel(page.session, known))


class CausesPanel(Visitor):
    def __init__(self, session: Session, known: Sequence[Cause[Any]]) -> None:
        super().__init__(
            session, _("Why is there no timetable?"), _("Looking for requirements that conflict…")
        )
        self.causes: Sequence[Cause[Any]] | None = None
        self._stop = Stop(SECONDS)
        self._scroll = scroller()
        self.body.addWidget(self._scroll, 1)
        session.window.closed.connect(self.leave)
        self.destroyed.connect(self._stop.cancel)
        if known:
            self._list(known)
        else:
            in_background(
                self, partial(engine.explain, session.document.project, stop=self._stop), self._found
            )

    def _found(self, result: Result[Any, Any]) -> None:
        self.causes = ()
        if result.causes:
            self._list(result.causes)
        elif result.status is Status.INFEASIBLE:
            self.text.setText(_("No timetable can keep every required rule."))
        elif result.timetable is None:
            text = _("No conflict was found in the time allowed. A timetable may exist: generate for longer.")
            self.text.setText(text)
        else:
            self.text.setText(_("A timetable that keeps every required rule exists."))
            if result.timetable != self.session.document.timetable:
                use = partial(self.session.document.set_timetable, _("Generate"), result.timetable)
                self.body.insertWidget(2, button(_("Use it"), use, "check", "primary"))

    def _list(self, causes: Sequence[Cause[Any]]) -> None:
        self.causes = causes
        self.text.setText(_("These requirements cannot all be met. Change one, then generate again."))
        content = QWidget()
        content.setLayout(column(*map(self._card, causes), None))
        self._scroll.setWidget(content)

    def _card(self, cause: Cause[Any]) -> QFrame:
        layout = column(label(cause.message, "strong"), margin=8)
        for remedy in cause.remedies:
            line = row(label(remedy.message))
            line.setStretch(0, 1)
            if remedy.apply:
                line.addWidget(button(_("Do it"), partial(self._carry_out, remedy)))
            layout.addLayout(line)
        card = theme.styled(QFrame(), "card")
        card.setLayout(layout)
        return card

    def _carry_out(self, remedy: Remedy[Any]) -> None:
        window, document = self.session.window, self.session.document
        assert remedy.apply is not None
        try:
            document.set_problem(remedy.message.rstrip("."), remedy.apply(document.problem))
        except InputError as error:
            show_error(window, error)
            return
        text = _("Done: {remedy}").format(remedy=remedy.message)
        window.notify(text, "good", _("Generate"), partial(window.trigger, "generate"))

    def leave(self) -> None:
        self._stop.cancel()
        super().leave()
