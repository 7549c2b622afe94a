"""The parts of the program, each of which adds itself to the window with `install(window)`."""

import importlib
import importlib.util

from gui.window import Window

PARTS = (
    "gui.frame.general",
    "gui.timetable",
    "gui.generating",
    "gui.year",
    "gui.entry",
    "gui.start",
    "gui.help",
    "gui.importing",
    "gui.printing",
    "gui.safety",
)


def make_window() -> Window:
    window = Window()
    for part in filter(importlib.util.find_spec, PARTS):
        if install := getattr(importlib.import_module(part), "install", None):
            install(window)
    window.menus.build()
    return window
