"""The actions that every document has: files, undo, language and theme."""

from collections.abc import Iterator
from functools import partial

from PySide6.QtWidgets import QMessageBox

from engine.i18n import LANGUAGES, N_, _
from engine.version import VERSION
from gui import preferences
from gui.actions import Action, Menu, always
from gui.frame import files, language
from gui.frame.menus import RECENT
from gui.window import Window

THEMES = {"light": N_("Light"), "dark": N_("Dark")}


def install(window: Window) -> None:
    for action in (
        *ACTIONS,
        *_choices("language", N_("Language"), LANGUAGES, 800),
        *_choices("theme", N_("Theme"), THEMES, 810),
    ):
        window.add_action(action)


def _choices(key: str, title: str, names: dict[str, str], order: int) -> Iterator[Action]:
    for step, (value, text) in enumerate({"": N_("Same as the system"), **names}.items()):
        run, checked = partial(_prefer, key, value), partial(_preferred, key, value)
        yield Action(
            f"{key}:{value}",
            text,
            run,
            Menu.VIEW,
            order + step,
            enabled=always,
            checked=checked,
            submenu=title,
        )


def _prefer(key: str, value: str, window: Window) -> None:
    preferences.put(key, value)
    if key == "language":
        language.apply()
    window.rebuild()


def _preferred(key: str, value: str, _window: Window) -> bool:
    return preferences.get(key) == value


def _close(window: Window) -> None:
    if window.may_discard():
        window.document.open(None)


def _about(window: Window) -> None:
    text = _("A timetable editor and generator for schools and universities.")
    QMessageBox.about(window, "Horarium", f"<h3>Horarium {VERSION}</h3><p>{text}</p>")


# fmt: off
ACTIONS = (
    Action("open", N_("Open…"), files.choose_and_open, Menu.FILE, 110, "open", "Ctrl+O", always, toolbar=100),
    Action(RECENT, N_("Open recent"), files.choose_and_open, Menu.FILE, 120, enabled=always),
    Action("open-solution", N_("Open a solution…"), files.choose_solution, Menu.FILE, 320),
    Action("save", N_("Save"), Window.save, Menu.FILE, 200, "save", "Ctrl+S", toolbar=110),
    Action("save-as", N_("Save as…"), partial(files.save, ask_where=True), Menu.FILE, 210, "",
           "Ctrl+Shift+S"),
    Action("export", N_("Export…"), files.choose_and_export, Menu.FILE, 350, "export", "Ctrl+E", toolbar=400),
    Action("close", N_("Close"), _close, Menu.FILE, 900, "", "Ctrl+W"),
    Action("quit", N_("Quit"), Window.close, Menu.FILE, 910, "", "Ctrl+Q", always),
    Action("undo", N_("Undo"), lambda w: w.document.history.undo(), Menu.EDIT, 100, "undo", "Ctrl+Z",
           lambda w: w.document.history.canUndo(), toolbar=200),
    Action("redo", N_("Redo"), lambda w: w.document.history.redo(), Menu.EDIT, 110, "redo",
           "Ctrl+Y Ctrl+Shift+Z", lambda w: w.document.history.canRedo(), toolbar=210),
    Action("about", N_("About Horarium"), _about, Menu.HELP, 900, "info", "", always),
)
# fmt: on
