"""Opening, saving and exporting, with their questions."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QTimer, QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from engine.errors import InputError, Notice
from engine.formats import catalogue, registry
from engine.formats.files import safe_name
from engine.formats.interface import Format, OpenQuestions
from engine.i18n import _, ngettext
from engine.project import AnyProject
from gui import preferences
from gui.document import ENDING
from gui.frame.pages import HOME
from gui.frame.questions import QuestionsDialog
from gui.jobs import wait_for
from gui.messages import ask, show_error, show_notices

if TYPE_CHECKING:
    from gui.window import Window


def choose_and_open(window: "Window") -> None:
    if path := _choose_source(window, _("Open"), [each for each in catalogue.FORMATS if each.reads]):
        window.open_file(path)


def choose_solution(window: "Window") -> None:
    kind = window.document.project.kind
    formats = [f for f in catalogue.FORMATS if kind in f.kinds and (f.reads_solutions or ENDING in f.endings)]
    if path := _choose_source(window, _("Open a solution"), formats):
        open_solution(window, path)


def open_solution(window: "Window", path: Path) -> None:
    """Its timetable takes the place of the document's, in one undo step. Raises `InputError`."""
    project = replace(window.document.project, notices=())
    if solved := _asking(window, path, partial(registry.read_solution, project, path)):
        window.document.set_timetable(_("Open a solution"), solved.timetable)
        window.show_page(HOME)
        tell_about(window, solved)


def _choose_source(window: "Window", title: str, formats: list[Format]) -> Path | None:
    readable = [each for each in formats if each.endings]
    patterns = " ".join(
        dict.fromkeys(f"*{ending}" for each in readable for ending in each.endings + each.also_reads)
    )
    filters = [f"{_('Timetable files')} ({patterns})", *map(_filter, readable), f"{_('All files')} (*)"]
    name, _chosen = QFileDialog.getOpenFileName(
        window, title, str(preferences.last_folder()), ";;".join(filters)
    )
    return Path(name) if name else None


def open_soon(window: "Window", path: Path) -> None:
    """The program that a file is dragged from waits until the drop has been handled."""
    QTimer.singleShot(0, window, lambda: window.open_file(path))


def open_file(window: "Window", path: Path) -> bool:
    try:
        project = window.readers[-1](path)
    except InputError as error:
        show_error(window, error, _("{name} could not be opened.").format(name=path.name))
        return False
    if project is not None:
        preferences.remember_file(path)
        window.open_project(project, path)
    return project is not None


def read(window: "Window", path: Path) -> AnyProject | None:
    return _asking(window, path, partial(registry.read, path))


def _asking(window: "Window", path: Path, work: Callable[[dict[str, str]], AnyProject]) -> AnyProject | None:
    """Reads again with the user's answers for as long as the file raises questions."""
    answers: dict[str, str] = {}
    dialog = None
    while True:
        try:
            text = _("Opening {name}…").format(name=path.name)
            return wait_for(window, text, partial(work, answers))
        except OpenQuestions as asked:
            dialog = QuestionsDialog(window, asked)
        except InputError as error:
            if dialog is None:
                raise
            dialog.refuse(error)
        if not dialog.exec():
            return None
        answers |= dialog.answers()


def tell_about(window: "Window", project: AnyProject) -> None:
    notices = [*project.notices, *map(Notice, project.unsupported)]
    if project.unsupported:
        text = ngettext(
            "This file has {count} requirement that Horarium does not apply.",
            "This file has {count} requirements that Horarium does not apply.",
            len(project.unsupported),
        ).format(count=len(project.unsupported))
    else:
        text = ngettext(
            "There is {count} note about this file.", "There are {count} notes about this file.", len(notices)
        ).format(count=len(notices))
    if notices:
        tone = "warning" if project.unsupported else "info"
        window.notify(text, tone, _("Show"), lambda: show_notices(window, text, notices))


def may_discard(window: "Window") -> bool:
    if not window.document.modified:
        return True
    buttons = QMessageBox.StandardButton
    if window.document.path is None and window.document.source:
        question = _("Save your work as a Horarium project?")
        detail = _("Otherwise it will be lost. {name} stays as it is either way.")
    else:
        question, detail = _("Save the changes to {name}?"), _("Otherwise they will be lost.")
    name = window.document.name
    answer = ask(window, question.format(name=name), detail.format(name=name), buttons.Save, buttons.Discard)
    return window.save() if answer == buttons.Save else answer == buttons.Discard


def write(window: "Window", path: Path) -> bool:
    window.document.save(path)
    return True


def save(window: "Window", ask_where: bool = False) -> bool:
    path = None if ask_where else window.document.path
    if path is None:
        own = next(each for each in catalogue.FORMATS if ENDING in each.endings)
        chosen = choose_target(window, _("Save the project"), [own], file_stem(window))
        if chosen is None:
            return False
        path = chosen[0]
    try:
        if not window.writers[-1](path):
            return False
    except InputError as error:
        show_error(window, error, _("The project could not be saved."))
        return False
    preferences.remember_file(path)
    window.statusBar().showMessage(_("Saved as {name}.").format(name=window.document.name), 5000)
    return True


def choose_and_export(window: "Window") -> None:
    formats = [
        f for f in registry.writable_formats(window.document.project) if f.endings and ENDING not in f.endings
    ]
    formats.sort(key=lambda each: ".xlsx" not in each.endings)
    # Another name than that of the spreadsheet which the data came from, so that Enter cannot replace it.
    stem = _("{name} - timetable").format(name=file_stem(window))
    if chosen := choose_target(window, _("Export"), formats, stem):
        export(window, chosen[0], chosen[1].name)


def export(window: "Window", path: Path, format_name: str | None = None) -> None:
    work = partial(registry.write, window.document.project, path, format_name)
    notices = wait_for(window, _("Writing {name}…").format(name=path.name), work)
    text = _("Exported to {name}.").format(name=path.name)
    window.notify(text, "good", _("Open"), partial(open_outside, path))
    if notices:
        show_notices(window, text, notices)


def open_outside(path: Path) -> None:
    """In the program that the system has for it."""
    QDesktopServices.openUrl(QUrl.fromLocalFile(path))


def file_stem(window: "Window") -> str:
    file = window.document.path or window.document.source
    return file.stem if file else safe_name(window.document.name)


def _filter(each: Format) -> str:
    return f"{_(each.title)} ({' '.join(f'*{ending}' for ending in each.endings)})"


def choose_target(
    window: QWidget, title: str, formats: list[Format], stem: str
) -> tuple[Path, Format] | None:
    filters = {_filter(each): each for each in formats}
    suggestion = preferences.last_folder() / (stem + formats[0].endings[0])
    name, chosen = QFileDialog.getSaveFileName(window, title, str(suggestion), ";;".join(filters))
    if not name:
        return None
    path, picked = Path(name), filters.get(chosen, formats[0])
    for each in (picked, *formats):
        if path.suffix.lower() in each.endings:
            return path, each
    path = path.with_name(path.name + picked.endings[0])
    # The file dialog has asked about the name as it was typed, which is another file.
    question = _("{name} already exists. Replace it?").format(name=path.name)
    yes = QMessageBox.StandardButton.Yes
    return (path, picked) if not path.exists() or ask(window, question, "", yes) == yes else None
