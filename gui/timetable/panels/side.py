"""The panel beside the grids: a verdict, and beneath it the problems, the quality, or a visitor."""

from functools import partial
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame, QLabel, QStackedWidget, QTabWidget, QWidget

from engine.editing import Drop
from engine.editing.replanning import replanned
from engine.i18n import _, ngettext, number
from engine.solving.method import Method
from engine.solving.score import Violation
from gui import theme
from gui.jobs import Latest
from gui.timetable.artist import tone
from gui.timetable.hand import Hand
from gui.timetable.hint import reasons
from gui.timetable.panels.problems import Problems
from gui.timetable.panels.quality import Quality
from gui.timetable.panels.suggestions import Search, Suggestions
from gui.timetable.panels.visitor import Visitor
from gui.timetable.session import Review, Session
from gui.widgets import button, column, label, row


class Side(QWidget):
    visited = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.visitor: Visitor | None = None
        self._box, self._sign = QFrame(), QLabel()
        self.verdict, self.detail = label(role="strong"), label()
        words = column(self.verdict, self.detail, spacing=1)
        inner = row(self._sign, words, margin=8)
        inner.setStretchFactor(words, 1)
        self._box.setLayout(inner)
        self.problems, self.quality = Problems(session), Quality(session)
        self.tabs = QTabWidget()
        self.tabs.addTab(self.problems, _("Problems"))
        self.tabs.addTab(self.quality, _("Quality"))
        self._stack = QStackedWidget()
        self._stack.addWidget(self.tabs)
        layout = column(row(self._box, margin=6), self._stack, spacing=0)
        layout.setStretchFactor(self._stack, 1)
        self.setLayout(layout)
        self.setMinimumWidth(260)
        self.problems.fix_wanted.connect(self._fix)
        session.reviewed.connect(self._judge)
        session.record_changed.connect(self._judge)
        self._judge()

    def _judge(self) -> None:
        session = self.session
        if session.generating and not session.record.proving:
            look, icon, verdict, detail = "info", "clock", _("Generating…"), ""
        elif session.review is None:
            look, icon, verdict, detail = "info", "clock", _("Checking the rules…"), ""
        else:
            look, icon, verdict, detail = self._words(session.review)
        if session.previewing:
            verdict = _("Preview: {verdict}").format(verdict=verdict)
        # The list beneath must not slide from under the pointer as its choices are previewed.
        self._box.setMinimumHeight(self._box.height() if session.previewing else 0)
        self._sign.setPixmap(theme.icon(icon, tone("accent" if look == "info" else look)).pixmap(24, 24))
        self.verdict.setText(verdict)
        self.detail.setText(detail)
        self.detail.setVisible(bool(detail))
        if self._box.property("role") != look:
            theme.styled(self._box, look)

    def _words(self, review: Review) -> tuple[str, str, str, str]:
        if review.blank:
            return "info", "info", _("Ready to generate"), ""
        cost = _("Cost of preferences: {cost}").format(cost=number(review.cost.soft, 2))
        if broken := sum(violation.hard for violation in review.violations):
            text = ngettext("{count} problem must be solved", "{count} problems must be solved", broken)
            return "bad", "error", text.format(count=broken), cost
        if self.session.document.project.unsupported:
            return "warning", "warning", _("Some of the file's requirements are not checked"), cost
        if self.session.previewing:
            return "good", "ok", _("nothing to solve"), cost
        proof = self.session.record.proof(review.board, review.cost)
        return "good", "ok", _("No required rule is broken"), f"{cost}\n{proof}".strip()

    def _fix(self, violation: Violation) -> None:
        board = self.session.board
        searches: list[Search] = [partial(board.fixes, violation)]
        if violation.hard:
            searches.append(partial(replanned, self._solver, board, board.timetable, ()))
        panel = Suggestions(self.session, _("Fix this"), violation.message, searches)
        self.receive(panel)
        panel.setFocus()

    def make_way(self, hand: Hand, drop: Drop[Any]) -> None:
        searches: list[Search] = [
            partial(hand.board.chains, hand.card, drop),
            partial(replanned, self._solver, hand.board, drop.move.timetable, hand.card.lessons),
        ]
        panel = Suggestions(self.session, _("Make way"), _("That move breaks a required rule."), searches)
        undo = button(_("Undo the move"), partial(self.session.window.trigger, "undo"), "undo", "link")
        panel.body.insertLayout(2, row(undo, None))
        self.receive(panel)
        Latest(panel).ask(
            partial(reasons, hand.board, drop), lambda lines: panel.text.setText("\n".join(lines))
        )

    @property
    def _solver(self) -> Method[Any, Any]:
        return self.session.document.project.family.solvers[0]

    def dismiss(self) -> None:
        if self.visitor:
            self.visitor.leave()

    def receive(self, visitor: Visitor) -> None:
        self.dismiss()
        self.visitor = visitor
        visitor.left.connect(partial(self._left, visitor))
        self._stack.setCurrentIndex(self._stack.addWidget(visitor))
        self.visited.emit()

    def _left(self, visitor: Visitor) -> None:
        if visitor is self.visitor:
            self.visitor = None
            self._stack.removeWidget(visitor)
            visitor.deleteLater()
