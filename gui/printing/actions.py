"""The entries of the File menu."""

from engine.i18n import N_
from gui.actions import Action, Menu
from gui.window import Window


def _print(window: Window) -> None:
    from gui.printing.print_dialog import PrintDialog

    PrintDialog(window).open()


def _calendars(window: Window) -> None:
    from gui.printing.calendar_dialog import CalendarDialog

    CalendarDialog(window).open()


ACTIONS = (
    Action("print", N_("Print and hand out…"), _print, Menu.FILE, 400, "print", "Ctrl+P", toolbar=410),
    Action("calendars", N_("Calendars…"), _calendars, Menu.FILE, 410, "week"),
)
