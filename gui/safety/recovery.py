"""Offers the work that a window left unsaved when it died."""

from pathlib import Path

from engine.errors import InputError
from engine.formats import registry
from engine.i18n import _
from gui.document import ENDING
from gui.messages import choose, show_error
from gui.safety import store
from gui.safety.autosave import Autosave
from gui.safety.store import SafetyCopy
from gui.window import Window


def offer_recovery(window: Window, autosave: Autosave, quietly: bool = False) -> None:
    """A copy stays until it is saved or the user throws it away."""
    found = False
    for copy in store.abandoned():
        found = True
        answer = choose(
            window,
            _("Horarium closed before the changes to {name} were saved.").format(
                name=copy.origin().name or _("Untitled")
            ),
            _("There is a safety copy from {when}.").format(when=store.written(copy.path)),
            _("Recover"),
            _("Throw it away"),
            cancel=_("Decide later"),
        )
        if answer == 1:
            copy.remove()
        elif answer == 0 and window.may_discard() and recover(window, autosave, copy):
            return
    if not (found or quietly):
        window.notify(_("There is no unsaved work to recover."))


def recover(window: Window, autosave: Autosave, copy: SafetyCopy) -> bool:
    """It belongs to its old file again only if nobody has written that file since."""
    try:
        project = registry.read(copy.path)
    except InputError as error:
        show_error(window, error, _("The safety copy could not be opened."))
        return False
    origin = copy.origin()
    file = Path(origin.file) if origin.file else None
    if file and file.suffix.lower() == ENDING and store.stamp(file) != origin.stamp:
        file = None
    window.open_project(project, file, modified=True)
    autosave.adopt(copy)
    window.notify(_("Your work is back. Save it to keep it."), "good", _("Save"), window.save)
    return True
