"""The menu of a card, a cell or a heading."""

from collections.abc import Collection
from functools import partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMenu

from engine.editing import Card, Choices, Move
from engine.i18n import _
from gui import theme
from gui.timetable.artist import price_text
from gui.timetable.carrier import Carrier
from gui.timetable.geometry import Cell
from gui.timetable.grid import Grid
from gui.timetable.session import Session
from gui.timetable.tray import Tray
from gui.widgets import plain


def card_menu(carrier: Carrier, surface: Grid | Tray, card: Card | None, cell: Cell | None) -> QMenu:
    session, menu = carrier.session, QMenu(surface)
    menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    board, lessons = session.board, session.selection
    owner = surface.owners[cell.row] if cell and isinstance(surface, Grid) else None
    if card and not card.locked:
        menu.addAction(_("Move") + "\t" + _("Space"), partial(carrier.pick_up, card, surface))
        if cell and (part := board.part(card, cell.span)) != card:
            text = _("Split the double: move only this period") + "\tShift+" + _("Space")
            menu.addAction(theme.icon("split"), text, partial(carrier.pick_up, part, surface))
    if card:
        for choices in board.choices(card, owner.id if owner else ""):
            if choices.title:
                submenu = menu.addMenu(plain(choices.title))
                submenu.aboutToShow.connect(partial(_fill_once, submenu, session, choices))
            else:
                _fill(menu, session, choices)
        menu.addSeparator()
    if lessons and isinstance(surface, Grid):
        _lock(menu, session, lessons, _("Lock") + "\tL", _("Unlock") + "\tL")
        menu.addAction(
            theme.icon("tray"), _("Take off the timetable") + "\tDel", partial(session.unplace, lessons)
        )
    if lessons and (again := session.window.menus.built.get("regenerate")):
        menu.addAction(again)
    if cell and owner and isinstance(surface, Grid):
        menu.addSeparator()
        day = surface.shape.frame.days[cell.span.day]
        everyones = {x for x in board.lessons() if any(s.day == cell.span.day for s in board.card(x).spans)}
        for name, chosen in (
            (owner.name, surface.lessons_in(cell.row)),
            (f"{owner.name}, {day}", surface.lessons_in(cell.row, cell.span.day)),
            (day, everyones),
        ):
            texts = _("Lock all lessons: {name}"), _("Unlock all lessons: {name}")
            _lock(menu, session, chosen, *(text.format(name=plain(name)) for text in texts))
    return menu


def _lock(menu: QMenu, session: Session, lessons: Collection[int], lock: str, unlock: str) -> None:
    if lessons:
        icon, text = ("unlock", unlock) if session.all_locked(lessons) else ("lock", lock)
        menu.addAction(theme.icon(icon), text, partial(session.toggle_lock, lessons))


def _fill_once(menu: QMenu, session: Session, choices: Choices) -> None:
    if menu.isEmpty():
        _fill(menu, session, choices)
    if menu.isEmpty():
        menu.addAction(_("None")).setEnabled(False)


def _fill(menu: QMenu, session: Session, choices: Choices) -> None:
    for move in choices.moves():
        price = "" if move.problem or move.current else "\t" + price_text(move.price)
        step = f"{choices.title}: {move.text}" if choices.title else move.text
        action = menu.addAction(plain(move.text) + price, partial(_choose, session, move, step))
        action.setCheckable(move.current)
        action.setChecked(move.current)


def _choose(session: Session, move: Move[Any], step: str) -> None:
    """It is said in words too, since a student's move may change nothing in sight."""
    session.apply(move, step)
    if not move.current:
        session.tell(step)
