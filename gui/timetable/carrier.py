"""Carries a card from pick-up to drop, for the mouse and the keyboard alike."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from PySide6.QtCore import QObject, QPoint, QRect, Qt, Signal
from PySide6.QtWidgets import QLabel, QMenu, QWidget

from engine.editing import Card, Drop, Verdict
from engine.i18n import _
from gui import theme
from gui.timetable.artist import CUES, Look, price_text, tone
from gui.timetable.geometry import Cell
from gui.timetable.grid import Grid
from gui.timetable.hand import Hand
from gui.timetable.hint import Hint
from gui.timetable.pane import Pane
from gui.timetable.session import Session
from gui.timetable.tray import Tray
from gui.widgets import plain


class Carrier(QObject):
    blocked = Signal(object, object)
    """A hand and its drop, which has been made although it breaks a rule."""

    def __init__(
        self, page: QWidget, session: Session, panes: Callable[[], Sequence[Pane]], tray: Tray
    ) -> None:
        super().__init__(page)
        self.page, self.session, self.panes, self.tray = page, session, panes, tray
        self.hint, self.ghost = Hint(page), QLabel(page)
        self.ghost.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.ghost.hide()
        self._astray = False
        """The card is held over a part of a grid that is neither its own place nor open to it."""
        session.hand_changed.connect(self._hand_changed)

    def follow(self, card: Card, source: Grid | Tray) -> None:
        """Other views turn to the card's owners: its teacher's week beside its class's."""
        owners = self.session.board.owners(card.lessons[0])
        own = next((pane.key for pane in self.panes() if pane.grid is source), None)
        for pane in self.panes():
            if pane.key != own:
                pane.follow(owners)

    def pick_up(self, card: Card, source: Grid | Tray) -> bool:
        if not self.session.pick_up(card):
            return False
        hand = self.session.hand
        assert hand is not None
        self.follow(card, source)
        if isinstance(source, Tray) and all(p.grid.row_of(hand.hosts) is None for p in self.panes()):
            self.panes()[0].go_to(hand.hosts)
        for pane in self.panes():
            if (row := pane.grid.row_of(hand.hosts)) is not None:
                hand.targets(pane.grid.owners[row].id, pane.grid.week)
                if pane.grid is not source:
                    pane.grid.place = pane.grid.place._replace(row=row)
                    pane.grid.bring_into_view(pane.grid.place)
        artist = self.panes()[0].grid.artist
        self.ghost.setPixmap(artist.picture((card.title, *card.lines), card.colour, False, Look(), 124, 44))
        self.ghost.adjustSize()
        return True

    def _hand_changed(self) -> None:
        self.ghost.hide()
        self.hint.explain(self.session.board, None, QRect())
        self.tray.aimed = self._astray = False

    def aim(self, grid: Grid | None, cell: Cell | None, pointer: QPoint | None = None) -> None:
        """`pointer` is in the page's coordinates; the keyboard has none."""
        hand = self.session.hand
        if hand is None:
            return
        before, priced, hand.aim = hand.aim, len(hand.priced), None
        beside, self._astray = QRect(), False
        if grid and cell:
            owner = grid.owners[cell.row].id
            if target := hand.target_at(owner, grid.week, cell.span):
                hand.aim = owner, target
            else:
                self._astray = not (owner in hand.owners and any(map(cell.span.overlaps, hand.card.spans)))
            beside = grid.rect_of(cell).toRect().translated(grid.viewport().mapTo(self.page, QPoint()))
        self.ghost.setVisible(pointer is not None)
        self.tray.aimed &= pointer is not None
        if pointer is not None:
            self.ghost.move(pointer - QPoint(self.ghost.width() // 2, self.ghost.height() - 4))
            self.ghost.raise_()
        self.hint.explain(hand.board, hand.aim[1].drops[0] if hand.aim else None, beside)
        if hand.aim != before or len(hand.priced) != priced:
            self.session.look_changed.emit()

    def put_down(self, where: QPoint) -> None:
        """`where`, on the screen, is for the question that several drops with one start raise."""
        hand, on_tray, astray = self.session.hand, self.tray.aimed, self._astray
        self.session.let_go()
        if hand and on_tray:
            self.session.unplace(hand.card.lessons)
        elif hand and hand.aim and len(hand.aim[1].drops) == 1:
            self._drop(hand, hand.aim[1].drops[0])
        elif hand and hand.aim:
            menu = QMenu(self.page)
            menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            for drop in hand.aim[1].drops:
                cue, text = CUES[drop.verdict], f"{plain(drop.move.text)}\t{price_text(drop.move.price)}"
                menu.addAction(theme.icon(cue.icon, tone(cue.tone)), text, partial(self._drop, hand, drop))
            menu.popup(where)
        elif astray:
            self.session.tell(_("This lesson cannot go there. While you hold it, its places are coloured."))

    def _drop(self, hand: Hand, drop: Drop[Any]) -> None:
        if hand.board is self.session.board:
            self.session.apply(drop.move, f"{hand.card.title}: {drop.move.text}")
            if drop.verdict is Verdict.FORBIDDEN:
                self.blocked.emit(hand, drop)
