"""The lessons that are not on the grid, with alike ones stacked."""

from collections.abc import Collection
from dataclasses import replace
from typing import NamedTuple

from PySide6.QtCore import QPoint, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QAbstractScrollArea, QFrame

from engine.editing import Card
from engine.i18n import _
from gui.timetable.artist import CENTRE, Artist, Look, tone
from gui.timetable.scene import Scene
from gui.timetable.wording import wording

WIDTH, HEIGHT, MARGIN = 142, 58, 4


class Stack(NamedTuple):
    card: Card
    size: int
    own: bool


class Tray(QAbstractScrollArea):
    counted = Signal(int)

    def __init__(self, scene: Scene) -> None:
        super().__init__()
        self.scene = scene
        self.stacks: list[Stack] = []
        self.current = 0
        self.aimed = False
        self._favouring = False
        self._owners: Collection[str] = ()
        self._words: list[str] = []
        self._colours = scene.board.editor.colours()
        self.artist = Artist(self._colours, self.font(), self.devicePixelRatioF())
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleName(_("Unplaced lessons"))
        self.setFixedHeight(HEIGHT + 2 * MARGIN + 12)
        self.viewport().setMouseTracking(True)
        scene.board_changed.connect(self.refill)
        scene.look_changed.connect(self._look_changed)

    def favour(self, owners: Collection[str]) -> None:
        """Their lessons come first. With none, all are alike."""
        if owners != self._owners and not self.scene.hand:
            self._owners = owners
            self.refill()
            self.horizontalScrollBar().setValue(0)

    def _look_changed(self) -> None:
        if self._words != self.scene.words:
            self.refill()
        self.viewport().update()

    def refill(self) -> None:
        board, self._words = self.scene.board, self.scene.words
        cards = board.tray()
        alike: dict[object, list[Card]] = {}
        for card in filter(self.scene.matches, cards):
            alike.setdefault((card.title, card.lines, card.note), []).append(card)
        self.stacks = [Stack(same[0], len(same), self._is_own(same[0])) for same in alike.values()]
        self.stacks.sort(key=lambda stack: not stack.own)
        self._favouring = any(stack.own for stack in self.stacks)
        self.current = max(min(self.current, len(self.stacks) - 1), 0)
        if cards and (colours := board.editor.colours()) != self._colours:
            self._colours, self.artist = colours, Artist(colours, self.font(), self.devicePixelRatioF())
        self._fit()
        self.counted.emit(len(cards))
        self.viewport().update()

    def _is_own(self, card: Card) -> bool:
        owners = self.scene.board.owners(card.lessons[0]) if self._owners else ()
        return not self._owners or any(owner in owners for owner in self._owners)

    def _fit(self) -> None:
        bar = self.horizontalScrollBar()
        bar.setRange(0, max(len(self.stacks) * WIDTH + 2 * MARGIN - self.viewport().width(), 0))
        bar.setPageStep(self.viewport().width())
        bar.setSingleStep(WIDTH // 3)

    def rect_of(self, at: int) -> QRectF:
        return QRectF(MARGIN + at * WIDTH - self.horizontalScrollBar().value(), MARGIN, WIDTH, HEIGHT)

    def index_at(self, point: QPoint) -> int | None:
        at = (point.x() + self.horizontalScrollBar().value() - MARGIN) // WIDTH
        return at if 0 <= at < len(self.stacks) else None

    def card_at(self, point: QPoint) -> Card | None:
        at = self.index_at(point)
        return None if at is None else self.stacks[at].card

    def go_to(self, at: int) -> None:
        if self.stacks:
            self.current = min(max(at, 0), len(self.stacks) - 1)
            bar, rect = self.horizontalScrollBar(), self.rect_of(self.current)
            bar.setValue(bar.value() + int(min(rect.left(), max(rect.right() - self.viewport().width(), 0))))
            self.scene.select(self.stacks[self.current].card.lessons)

    def paintEvent(self, _event: QPaintEvent) -> None:
        area = self.viewport().rect()
        with QPainter(self.viewport()) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.fillRect(area, QColor(tone("accent_tint" if self.aimed else "window")))
            if not self.stacks:
                painter.setPen(QPen(QColor(tone("muted")), 1, Qt.PenStyle.DashLine))
                painter.drawRoundedRect(area.adjusted(8, 4, -8, -8), 8, 8)
                painter.drawText(area, CENTRE, _(wording(self.scene.board).take_off))
            first = max(self.horizontalScrollBar().value() // WIDTH - 1, 0)
            for at in range(first, min(first + area.width() // WIDTH + 3, len(self.stacks))):
                self._draw(painter, at)

    def _draw(self, painter: QPainter, at: int) -> None:
        (card, size, own), rect = self.stacks[at], self.rect_of(at)
        selected = not self.scene.selection.isdisjoint(card.lessons) or (
            self.hasFocus() and at == self.current
        )
        lines = tuple(filter(None, (" · ".join(card.lines), card.note)))
        painter.setOpacity(0.6 if self._favouring and not (own or selected) else 1)
        self.artist.card(painter, rect, replace(card, lines=lines), Look(selected=selected))
        if size > 1:
            badge = QRectF(rect.right() - 27, rect.bottom() - 16, 28, 17)
            painter.setPen(QColor(tone("line")))
            painter.setBrush(QColor(tone("surface")))
            painter.drawRoundedRect(badge, 8, 8)
            painter.setPen(QColor(tone("text")))
            painter.drawText(badge, CENTRE, f"×{size}")

    def resizeEvent(self, _event: QResizeEvent) -> None:
        self._fit()

    def wheelEvent(self, event: QWheelEvent) -> None:
        bar, turn = self.horizontalScrollBar(), event.angleDelta()
        bar.setValue(bar.value() - (turn.x() or turn.y()))
