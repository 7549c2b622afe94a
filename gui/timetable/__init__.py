"""The timetable: its grids, its tray, and what is wrong with it."""

from engine.i18n import N_, _
from gui.actions import Action, Menu, Page, when_open
from gui.timetable.page import TimetablePage, timetable_page
from gui.timetable.session import PAGE, session_of
from gui.window import Window


def install(window: Window) -> None:
    session_of(window)
    window.add_page(Page(PAGE, N_("Timetable"), "timetable", TimetablePage, 800, when_open))
    for action in ACTIONS:
        window.add_action(action)


def in_sight(window: Window) -> bool:
    return window.page_key == PAGE


def when_editable(window: Window) -> bool:
    return session_of(window).editable


def when_selected(window: Window) -> bool:
    return when_editable(window) and bool(session_of(window).selection)


def _two_views(window: Window) -> None:
    page = timetable_page(window)
    page.show_two(len(page.panes()) == 1)


def _side_panel(window: Window) -> None:
    page = timetable_page(window)
    page.side.dismiss()
    page.show_side(not page.side.isVisible())


def _whole_school(window: Window) -> None:
    pane = timetable_page(window).first
    pane.show_view(pane.key, not pane.overview)


def _search(window: Window) -> None:
    timetable_page(window).search.setFocus()
    timetable_page(window).search.selectAll()


def _lock(window: Window) -> None:
    session_of(window).toggle_lock(session_of(window).selection)


def _unplace(window: Window) -> None:
    session_of(window).unplace(session_of(window).selection)


def _unlock_all(window: Window) -> None:
    board = window.document.board
    window.document.set_timetable(_("Unlock everything"), board.locked(board.lessons(), False))


def _clear(window: Window) -> None:
    session_of(window).unplace(window.document.board.lessons())


# fmt: off
ACTIONS = (
    Action("find", N_("Search the timetable"), _search, Menu.EDIT, 500, "search", "Ctrl+F", in_sight),
    Action("whole-school", N_("One week, or the whole school"), _whole_school, Menu.VIEW, 100, "school",
           "F6", in_sight),
    Action("two-views", N_("Two views side by side"), _two_views, Menu.VIEW, 110, "columns", "F7", in_sight),
    Action("side-panel", N_("Show or hide the side panel"), _side_panel, Menu.VIEW, 120, "panel", "F8",
           in_sight),
    Action("zoom-in", N_("Zoom in"), lambda w: session_of(w).step_zoom(1), Menu.VIEW, 200, "zoom-in",
           "Ctrl++ Ctrl+=", in_sight),
    Action("zoom-out", N_("Zoom out"), lambda w: session_of(w).step_zoom(-1), Menu.VIEW, 210, "zoom-out",
           "Ctrl+-", in_sight),
    Action("zoom-reset", N_("Normal size"), lambda w: session_of(w).step_zoom(0), Menu.VIEW, 220, "",
           "Ctrl+0", in_sight),
    Action("lock", N_("Lock or unlock the selection"), _lock, Menu.TIMETABLE, 300, "lock", "Ctrl+L",
           when_selected),
    Action("unlock-all", N_("Unlock everything"), _unlock_all, Menu.TIMETABLE, 310, "unlock", "",
           when_editable),
    Action("unplace", N_("Take off the timetable"), _unplace, Menu.TIMETABLE, 320, "tray", "", when_selected),
    Action("clear", N_("Take off all that is not locked"), _clear, Menu.TIMETABLE, 330, "", "",
           when_editable),
)
# fmt: on
