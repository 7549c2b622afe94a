"""The keyboard on the grids and the tray: all that the mouse can do."""

from PySide6.QtCore import QEvent, QObject, QPoint, Qt
from PySide6.QtGui import QContextMenuEvent, QKeyEvent

from engine.editing import Card, Span
from gui.timetable.card_menu import card_menu
from gui.timetable.carrier import Carrier
from gui.timetable.geometry import Cell
from gui.timetable.grid import Grid
from gui.timetable.tray import Tray

Key = Qt.Key
ARROWS: dict[int, tuple[int, int]] = {
    Key.Key_Left: (-1, 0),
    Key.Key_Right: (1, 0),
    Key.Key_Up: (0, -1),
    Key.Key_Down: (0, 1),
}
TAKE = (Key.Key_Space, Key.Key_Return, Key.Key_Enter)


class Keyboard(QObject):
    def __init__(self, carrier: Carrier, surface: Grid | Tray) -> None:
        super().__init__(surface)
        self.carrier, self.session, self.surface = carrier, carrier.session, surface
        surface.installEventFilter(self)

    def eventFilter(self, _watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QContextMenuEvent) and event.reason() == QContextMenuEvent.Reason.Keyboard:
            self._menu()
            return True
        if not (isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress):
            return False
        key, session = event.key(), self.session
        shift = bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
        if key == Key.Key_Escape and session.hand:
            session.let_go()
        elif key == Key.Key_Escape and session.editable:
            session.point_at(None)
            session.select(())
        elif key == Key.Key_M or (key == Key.Key_F10 and shift):
            self._menu()
        elif isinstance(self.surface, Tray):
            return self._on_tray(self.surface, key)
        else:
            control = bool(event.modifiers() & Qt.KeyboardModifier.ControlModifier)
            return bool(self.surface.owners) and self._on_grid(self.surface, key, shift, control)
        return True

    def _card(self) -> Card | None:
        """Of several in one cell, the selected one."""
        if isinstance(self.surface, Tray):
            return self.surface.stacks[self.surface.current].card if self.surface.stacks else None
        cards = self.surface.cards_in(self.surface.place)
        return max(cards, key=lambda card: card.lessons[0] in self.session.selection, default=None)

    def _on_tray(self, tray: Tray, key: int) -> bool:
        if key in ARROWS:
            tray.go_to(tray.current + sum(ARROWS[key]))
        elif key in TAKE and (card := self._card()) and self.carrier.pick_up(card, tray):
            grids = [pane.grid for pane in self.carrier.panes()]
            grid = max(grids, key=lambda each: bool(each.owners and each.targets(each.place.row)))
            targets = grid.targets(grid.place.row)
            if best := min(
                targets, key=lambda t: (t.drops[0].verdict.value, t.drops[0].move.price), default=None
            ):
                grid.setFocus()
                self._go(grid, Cell(grid.place.row, best.span))
        return key in ARROWS or key in TAKE

    def _on_grid(self, grid: Grid, key: int, shift: bool, control: bool) -> bool:
        session = self.session
        if key in ARROWS:
            self._go(grid, self._step(grid, *ARROWS[key]), extend=shift)
        elif key in TAKE and session.hand:
            self.carrier.put_down(self._where())
        elif key in TAKE and (card := self._card()):
            grid.keyed = True
            self.carrier.pick_up(session.board.part(card, grid.place.span) if shift else card, grid)
        elif key in (Key.Key_PageUp, Key.Key_PageDown) and not grid.overview:
            grid.turned.emit(1 if key == Key.Key_PageDown else -1)
            self._go(grid, grid.place)
        elif key in (Key.Key_Delete, Key.Key_Backspace):
            session.unplace(session.selection)
        elif key == Key.Key_L:
            session.toggle_lock(session.selection)
        elif key == Key.Key_A and control:
            session.select(grid.lessons_in())
        elif key == Key.Key_N and (card := self._card()):
            cards = grid.cards_in(grid.place)
            session.select(cards[(cards.index(card) + 1) % len(cards)].lessons)
        else:
            return False
        return True

    def _step(self, grid: Grid, across: int, down: int) -> Cell:
        """To the next band; or to the next start of a drop, since a term's lie within its bands."""
        (row, span), frame = grid.place, grid.shape.frame
        if grid.overview and down:
            return Cell(min(max(row + down, 0), len(grid.owners) - 1), span)
        if across and not grid.overview:
            return Cell(row, span._replace(day=min(max(span.day + across, 0), len(frame.days) - 1)))
        days = range(len(frame.days)) if grid.overview else (span.day,)
        stops = {(day, band.start): band.length for day in days for band in frame.bands}
        stops |= {t.span[:2]: 1 for t in grid.targets(row) if t.span.day in days}
        here = span.day, span.start
        if across + down > 0:
            stop = min((each for each in stops if each > here), default=None)
        else:
            stop = max((each for each in stops if each < here), default=None)
        return grid.place if stop is None else Cell(row, Span(*stop, stops[stop]))

    def _go(self, grid: Grid, cell: Cell, extend: bool = False) -> None:
        grid.place, grid.keyed = cell, True
        grid.bring_into_view(cell)
        if self.session.hand:
            self.carrier.aim(grid, cell)
            grid.viewport().update()
            return
        card = self._card()
        self.session.select({*(self.session.selection if extend else ()), *(card.lessons if card else ())})
        if card:
            self.carrier.follow(card, grid)
        day = grid.shape.frame.days[cell.span.day]
        grid.setAccessibleDescription(", ".join((day, *((card.title, *card.lines) if card else ()))))

    def _where(self) -> QPoint:
        surface = self.surface
        rect = (
            surface.rect_of(surface.place) if isinstance(surface, Grid) else surface.rect_of(surface.current)
        )
        return surface.viewport().mapToGlobal(rect.center().toPoint())

    def _menu(self) -> None:
        if self.session.may_edit() and not self.session.hand:
            cell = self.surface.place if isinstance(self.surface, Grid) and self.surface.owners else None
            card = self._card()
            if card and self.session.selection.isdisjoint(card.lessons):
                self.session.select(card.lessons)
            card_menu(self.carrier, self.surface, card, cell).popup(self._where())
