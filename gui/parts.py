"""The parts of the program, each of which adds itself to the window with `install(window)`."""

import importlib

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
    for part in PARTS:
        importlib.import_module(part).install(window)
    window.menus.build()
    return window
