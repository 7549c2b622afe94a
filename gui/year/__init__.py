"""Through the year: versions, what moved, and cover for an absent teacher."""

from engine.i18n import N_
from gui.actions import Action, Menu, Page, when_open
from gui.window import Window
from gui.year.cover import CoverPage
from gui.year.versions import VersionsPage, keep_current


def install(window: Window) -> None:
    window.add_page(Page("versions", N_("Versions"), "versions", VersionsPage, 810, when_open))
    window.add_page(Page("cover", N_("Cover"), "cover", CoverPage, 820))
    window.add_action(
        Action("keep-version", N_("Keep this version…"), keep_current, Menu.TIMETABLE, 400, "versions")
    )
