"""The mouse on the grids and the tray: select, drag, or double-click to carry without holding."""

import html
from typing import NamedTuple

from PySide6.QtCore import QEvent, QObject, QPoint, Qt, QTimer
from PySide6.QtGui import QContextMenuEvent, QHelpEvent, QMouseEvent
from PySide6.QtWidgets import QApplication, QToolTip

from engine.editing import Card
from gui.timetable.card_menu import card_menu
from gui.timetable.carrier import Carrier
from gui.timetable.geometry import Cell
from gui.timetable.grid import Grid
from gui.timetable.tray import Tray

Surface = Grid | Tray
EDGE, SCROLL_STEP = 22, 16
MOST_TOLD = 5


class Press(NamedTuple):
    point: QPoint
    card: Card
    cell: Cell | None


class Pointer(QObject):
    def __init__(self, carrier: Carrier, surface: Surface) -> None:
        super().__init__(surface)
        self.carrier, self.session, self.surface = carrier, carrier.session, surface
        self._press: Press | None = None
        self._dragging = False
        self._last = QPoint()
        self._scroller = QTimer(self, interval=30)
        self._scroller.timeout.connect(self._scroll)
        surface.viewport().installEventFilter(self)

    def eventFilter(self, _watched: QObject, event: QEvent) -> bool:
        kind = event.type()
        if isinstance(event, QMouseEvent):
            if kind == QEvent.Type.MouseMove:
                self._moved(event)
            elif event.button() != Qt.MouseButton.LeftButton:
                return False
            elif kind == QEvent.Type.MouseButtonPress:
                self._pressed(event)
            elif kind == QEvent.Type.MouseButtonRelease:
                self._released(event)
            else:
                self._double_clicked(event)
        elif isinstance(event, QContextMenuEvent):
            self._menu(event)
        elif isinstance(event, QHelpEvent):
            QToolTip.showText(event.globalPos(), self.describe(event.pos()), self.surface)
        else:
            return False
        return True

    def _cell(self, point: QPoint) -> Cell | None:
        return self.surface.cell_at(point) if isinstance(self.surface, Grid) else None

    def _pressed(self, event: QMouseEvent) -> None:
        point, session, surface = event.position().toPoint(), self.session, self.surface
        if session.hand:
            self._aim(event.globalPosition().toPoint())
            self.carrier.put_down(event.globalPosition().toPoint())
            return
        card, lessons = surface.card_at(point), self._lessons_at(point)
        if session.editable:
            session.point_at(None)
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            session.select(session.selection ^ lessons)
            return
        session.select(lessons)
        if card:
            self._press = Press(point, card, self._cell(point))
            if isinstance(surface, Grid):
                self.carrier.follow(card, surface)

    def _lessons_at(self, point: QPoint) -> set[int]:
        """Those of a card, or of a heading's row or day. The keyboard goes there too."""
        surface, card = self.surface, self.surface.card_at(point)
        if isinstance(surface, Tray):
            surface.current = surface.index_at(point) or 0
        else:
            surface.place, surface.keyed = surface.cell_at(point) or surface.place, False
            if (heading := surface.heading_at(point)) != (None, None):
                return surface.lessons_in(*heading)
        return set(card.lessons if card else ())

    def _moved(self, event: QMouseEvent) -> None:
        press, point = self._press, event.position().toPoint()
        if press and not self._dragging:
            if (point - press.point).manhattanLength() < QApplication.startDragDistance():
                return
            card = press.card
            if press.cell and event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
                card = self.session.board.part(card, press.cell.span)
            self._dragging = self.carrier.pick_up(card, self.surface)
            self._press = press if self._dragging else None
        if self.session.hand:
            self._aim(event.globalPosition().toPoint())
            if self._dragging and not self._scroller.isActive():
                self._scroller.start()

    def _aim(self, where: QPoint) -> None:
        self._last, tray = where, self.carrier.tray
        grid, point = self._grid_under(where)
        cell = grid.cell_at(point) if grid else None
        if self._press and grid is self.surface and cell == self._press.cell:
            # A slip of the hand within the second half of a double must not move it.
            cell = None
        aimed = tray.rect().contains(tray.mapFromGlobal(where))
        if aimed != tray.aimed:
            tray.aimed = aimed
            tray.viewport().update()
        self.carrier.aim(grid, cell, self.carrier.page.mapFromGlobal(where))

    def _grid_under(self, where: QPoint) -> tuple[Grid | None, QPoint]:
        for pane in self.carrier.panes():
            point = pane.grid.viewport().mapFromGlobal(where)
            if pane.grid.viewport().rect().contains(point):
                return pane.grid, point
        return None, QPoint()

    def _scroll(self) -> None:
        """Holding a card at the edge of a grid scrolls it."""
        grid, point = self._grid_under(self._last)
        if not (self._dragging and self.session.hand):
            self._scroller.stop()
        elif grid:
            origin, size = grid.origin, grid.viewport().size()
            for bar, at, low, high in (
                (grid.horizontalScrollBar(), point.x(), grid.shape.left, size.width() - EDGE),
                (grid.verticalScrollBar(), point.y(), grid.shape.top, size.height() - EDGE),
            ):
                bar.setValue(bar.value() + SCROLL_STEP * ((at > high) - (at < low)))
            if grid.origin != origin:
                self._aim(self._last)

    def _released(self, event: QMouseEvent) -> None:
        if self._dragging and self.session.hand:
            self._aim(event.globalPosition().toPoint())
            self.carrier.put_down(event.globalPosition().toPoint())
        self._press, self._dragging = None, False

    def _double_clicked(self, event: QMouseEvent) -> None:
        point, surface = event.position().toPoint(), self.surface
        if card := surface.card_at(point):
            self.carrier.pick_up(card, surface)
        elif isinstance(surface, Grid) and (row := surface.heading_at(point)[0]) is not None:
            surface.opened.emit(surface.owners[row].id)

    def _menu(self, event: QContextMenuEvent) -> None:
        if self.session.hand:
            self.session.let_go()
        elif self.session.may_edit():
            lessons = self._lessons_at(event.pos())
            if not lessons <= self.session.selection:
                self.session.select(lessons)
            card, cell = self.surface.card_at(event.pos()), self._cell(event.pos())
            card_menu(self.carrier, self.surface, card, cell).popup(event.globalPos())

    def describe(self, point: QPoint) -> str:
        card, review = self.surface.card_at(point), self.session.review
        if card is None or self.session.hand:
            return ""
        card = self.session.board.card(card.lessons[0])
        own = set(card.lessons)
        involved = [v for v in review.violations if not own.isdisjoint(v.lessons)] if review else []
        involved.sort(key=lambda violation: not violation.hard)
        lines = [*card.lines, *(("✕ " if v.hard else "▲ ") + v.message for v in involved[:MOST_TOLD])]
        return "<br>".join([f"<b>{html.escape(card.title)}</b>", *map(html.escape, lines)])
