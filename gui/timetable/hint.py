"""The note that follows a card in the hand, saying what dropping it there would do, and why."""

from functools import partial
from typing import Any

from PySide6.QtCore import QPoint, QRect, Qt
from PySide6.QtWidgets import QFrame, QLabel, QWidget

from engine.editing import Drop, Verdict
from engine.i18n import _
from gui import theme
from gui.document import AnyBoard
from gui.jobs import Latest
from gui.messages import more
from gui.timetable.artist import CUES, signed, tone
from gui.widgets import column, label, row

WIDTH = 320
MOST_REASONS = 4


def reasons(board: AnyBoard, drop: Drop[Any]) -> list[str]:
    brought, ended = board.consequences(drop.move)
    brought.sort(key=lambda violation: (not violation.hard, -violation.cost))
    if drop.verdict is Verdict.FORBIDDEN:
        brought, ended = [violation for violation in brought if violation.hard], []
    lines = [("✕ " if each.hard else "▲ ") + each.message for each in brought[:MOST_REASONS]]
    gains = ["✓ " + _("Solves: {problem}").format(problem=each.message) for each in ended[:MOST_REASONS]]
    lines = (gains + lines if drop.verdict is Verdict.BETTER else lines + gains)[:MOST_REASONS]
    if (left := len(brought) + len(ended) - len(lines)) > 0:
        lines.append(more(left))
    return lines


class Hint(QFrame):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.sign, self.verdict = QLabel(), label(role="strong")
        self.text, self.reasons = label(), label(role="muted")
        heading = row(self.sign, self.verdict, spacing=5)
        heading.setStretchFactor(self.verdict, 1)
        self.setLayout(column(heading, self.text, self.reasons, margin=9, spacing=3))
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        theme.styled(self, "note").hide()
        self._reasoner = Latest(self)
        self._drop: Drop[Any] | None = None
        self._beside = QRect()

    def explain(self, board: AnyBoard, drop: Drop[Any] | None, beside: QRect) -> None:
        self._beside = beside
        if drop is not self._drop:
            self._drop = drop
            self._reasoner.forget()
            if drop:
                cue = CUES[drop.verdict]
                price = "" if drop.verdict is Verdict.FORBIDDEN else signed(drop.move.price)
                self.sign.setPixmap(theme.icon(cue.icon, tone(cue.tone)).pixmap(16, 16))
                self.verdict.setText(
                    _(cue.word) + (f" · {_('cost {change}').format(change=price)}" if price else "")
                )
                self.text.setText(drop.move.text)
                self._give([])
                self._reasoner.ask(partial(reasons, board, drop), self._give, patience=0.01)
        self.setVisible(drop is not None)
        self._settle()

    def _give(self, lines: list[str]) -> None:
        self.reasons.setText("\n".join(lines))
        self.reasons.setVisible(bool(lines))
        self._settle()

    def _settle(self) -> None:
        parent = self.parentWidget()
        assert parent is not None
        self.resize(WIDTH, self.heightForWidth(WIDTH))
        corner = self._beside.bottomLeft() + QPoint(0, 6)
        if corner.y() + self.height() > parent.height():
            corner.setY(self._beside.top() - self.height() - 6)
        self.move(max(min(corner.x(), parent.width() - WIDTH - 4), 0), max(corner.y(), 0))
        self.raise_()
