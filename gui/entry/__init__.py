"""Entering a school: its week, teachers, classes, rooms, lessons and rules."""

from functools import partial

from gui.entry.steps import STEPS
from gui.window import Window


def install(window: Window) -> None:
    _add_pages(window)
    # Adding a page again discards it, and with it the filters and columns of the project before.
    window.document.opened.connect(partial(_add_pages, window))


def _add_pages(window: Window) -> None:
    for step in STEPS:
        window.add_page(step)
