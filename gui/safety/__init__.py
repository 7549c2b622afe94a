"""Nothing is lost: safety copies, recovery, files that others have open, and errors of our own."""

from engine.i18n import N_
from gui.actions import Action, Menu, always
from gui.safety.autosave import Autosave
from gui.safety.errors import ErrorCatcher
from gui.safety.keeper import Keeper
from gui.safety.recovery import offer_recovery
from gui.window import Window


def install(window: Window) -> None:
    autosave = Autosave(window)
    Keeper(window, autosave)

    def start() -> None:
        ErrorCatcher(window, autosave).install()
        offer_recovery(window, autosave, quietly=True)

    window.started.connect(start)
    window.add_action(
        Action(
            "recover",
            N_("Recover unsaved work…"),
            lambda _window: offer_recovery(window, autosave),
            Menu.FILE,
            140,
            enabled=always,
        )
    )
