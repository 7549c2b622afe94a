"""Importing spreadsheets, the blank template and the availability forms."""

from functools import partial

from engine.i18n import N_
from gui.actions import Action, Menu, always, when_weekly
from gui.importing import flows
from gui.window import Window


def install(window: Window) -> None:
    more = N_("Spreadsheets")
    for action in (
        Action(
            "import",
            N_("Import a spreadsheet…"),
            flows.choose_files,
            Menu.FILE,
            300,
            "import",
            "Ctrl+I",
            always,
            toolbar=120,
        ),
        Action(
            "import-clipboard",
            N_("Import from the clipboard…"),
            flows.paste,
            Menu.FILE,
            310,
            "paste",
            "Ctrl+Shift+V",
            always,
            submenu=more,
        ),
        Action(
            "template",
            N_("Save a blank template…"),
            flows.save_template,
            Menu.FILE,
            311,
            "spreadsheet",
            "",
            always,
            submenu=more,
        ),
        Action(
            "forms",
            N_("Make availability forms…"),
            flows.save_forms,
            Menu.FILE,
            312,
            "mail",
            "",
            when_weekly,
            submenu=more,
        ),
        Action(
            "replies",
            N_("Read the teachers' replies…"),
            flows.choose_replies,
            Menu.FILE,
            313,
            "teacher",
            "",
            when_weekly,
            submenu=more,
        ),
    ):
        window.add_action(action)
    window.readers.append(partial(flows.read, window, window.readers[-1]))
