"""What a part of the program adds to the window: actions and pages, as data."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QWidget

from engine.i18n import N_

if TYPE_CHECKING:
    from gui.window import Window


class Menu(Enum):
    FILE = N_("&File")
    EDIT = N_("&Edit")
    VIEW = N_("&View")
    TIMETABLE = N_("&Timetable")
    HELP = N_("&Help")


def always(_window: "Window") -> bool:
    return True


def when_open(window: "Window") -> bool:
    return window.document.is_open


def when_weekly(window: "Window") -> bool:
    return window.document.is_open and window.document.project.kind == "weekly"


@dataclass(frozen=True)
class Action:
    key: str
    text: str
    """Marked with `N_`, as is `submenu`."""
    run: Callable[["Window"], object]
    menu: Menu
    order: int
    """Its place in the menu. A line is drawn between hundreds."""
    icon: str = ""
    shortcut: str = ""
    """Several are parted by spaces."""
    enabled: Callable[["Window"], bool] = when_open
    checked: Callable[["Window"], bool] | None = None
    toolbar: int | None = None
    """Its place in the tool bar, if it has one. Hundreds are grouped here too."""
    submenu: str = ""


@dataclass(frozen=True)
class Page:
    """An entry of the side bar. It is built when first shown, and anew for another language or theme."""

    key: str
    title: str
    """Marked with `N_`; one short word."""
    icon: str
    build: Callable[["Window"], QWidget]
    order: int
    enabled: Callable[["Window"], bool] = when_weekly
