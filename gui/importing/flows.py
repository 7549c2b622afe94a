"""What each action does."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QFileDialog

from engine.formats import catalogue, files, registry
from engine.i18n import _, ngettext
from engine.project import AnyProject
from gui import preferences
from gui.actions import when_weekly
from gui.document import ENDING
from gui.frame.files import choose_target, export, open_outside
from gui.jobs import wait_for
from gui.window import Window

if TYPE_CHECKING:
    from engine.formats.workbook.importer import Material

WORKBOOK = "workbook"
FORMS_KEY = "forms-folder"


def choose_files(window: Window) -> None:
    patterns = " ".join(f"*{ending}" for ending in (".xlsx", *catalogue.SPREADSHEETS))
    filters = f"{_('Spreadsheets')} ({patterns});;{_('All files')} (*)"
    names, _chosen = QFileDialog.getOpenFileNames(
        window, _("Import a spreadsheet"), str(preferences.last_folder()), filters
    )
    if names:
        import_paths(window, [Path(name) for name in names])


def choose_replies(window: Window) -> None:
    forms = preferences.get(FORMS_KEY)
    folder = forms if forms and preferences.reachable(Path(forms)) else str(preferences.last_folder())
    if name := QFileDialog.getExistingDirectory(window, _("The folder with the replies"), folder):
        import_paths(window, [Path(name)])


def import_paths(window: Window, paths: list[Path]) -> None:
    from engine.formats.workbook import importer

    text = _("Opening {name}…").format(name=paths[0].name)
    if len(paths) > 1 or paths[0].is_dir():
        review(window, wait_for(window, text, partial(importer.from_paths, paths)))
    elif material := wait_for(window, text, partial(_spreadsheet, paths[0])):
        review(window, material, paths[0])
    else:
        window.open_file(paths[0])


def _spreadsheet(path: Path) -> "Material | None":
    """None for a file that another format reads, such as a list of exams."""
    source = registry.open_source(path)
    with registry.reading(source):
        if registry.recognise(source).name != WORKBOOK:
            return None
    from engine.formats.workbook import importer

    return importer.from_source(source)


def paste(window: Window) -> None:
    from engine.formats.workbook import importer

    review(window, importer.from_text(QGuiApplication.clipboard().text()))


def review(window: Window, material: "Material", path: Path | None = None) -> None:
    from gui.importing.dialog import ImportDialog

    def follow() -> None:
        if when_weekly(window):
            dialog.rebase(window.document.project)

    dialog = ImportDialog(window, material, window.document.project if when_weekly(window) else None)
    window.document.changed.connect(follow)
    accepted = dialog.exec()
    window.document.changed.disconnect(follow)
    outcome, merging = dialog.outcome, dialog.merging
    dialog.deleteLater()
    if not accepted or outcome is None or outcome.school is None:
        return
    school = replace(outcome.school, notices=())
    if merging:
        window.document.change(_("Import {name}").format(name=Path(material.name).name).strip(), school)
        count = len(outcome.changes)
        text = ngettext("{count} change was imported.", "{count} changes were imported.", count)
        window.notify(text.format(count=count), "good", _("Undo"), window.document.history.undo)
        # After any other change, the button would undo that one.
        window.document.changed.connect(window.banner.outdate, Qt.ConnectionType.SingleShotConnection)
    elif window.may_discard():
        window.open_project(school, path, modified=True)


def read(window: Window, otherwise: Callable[[Path], AnyProject | None], path: Path) -> AnyProject | None:
    """Opens a spreadsheet straight away only if there is nothing to ask or to tell about it."""
    text = _("Opening {name}…").format(name=path.name)
    material = None if path.suffix.lower() == ENDING else wait_for(window, text, partial(_spreadsheet, path))
    if material is None:
        return otherwise(path)
    from engine.formats.workbook import importer
    from gui.importing import remembering
    from gui.importing.dialog import ImportDialog

    school = wait_for(
        window, text, partial(importer.attempt, material, remembering.mapping_for(material.sheets))
    ).school
    if school and not school.notices:
        return school
    dialog = ImportDialog(window, material, None)
    school = dialog.outcome.school if dialog.exec() and dialog.outcome else None
    dialog.deleteLater()
    return school and replace(school, notices=())


def save_template(window: Window) -> None:
    from engine.formats.workbook.template import blank

    formats = [each for each in catalogue.FORMATS if each.name == WORKBOOK]
    if chosen := choose_target(window, _("Save a blank template"), formats, _("Timetable template")):
        path = chosen[0]
        files.write_bytes(path, blank())
        text = _("Saved as {name}.").format(name=path.name)
        window.notify(text, "good", _("Open"), partial(open_outside, path))


def save_forms(window: Window) -> None:
    """Into a new folder, so that no reply is ever overwritten."""
    if name := QFileDialog.getExistingDirectory(
        window, _("Where to put the folder of forms"), str(preferences.last_folder())
    ):
        folder = files.unused_path(Path(name) / _("Availability forms"))
        export(window, folder, "forms")
        preferences.put(FORMS_KEY, str(folder))
