import openpyxl
import pytest
from PySide6.QtCore import Qt
from PySide6.QtPrintSupport import QPrinter
from PySide6.QtWidgets import QFileDialog, QMessageBox

from engine.weekly.model import Timetable
from gui.printing.calendar_dialog import CalendarDialog
from gui.printing.print_dialog import PrintDialog
from tests.support.printed_school import school, term


def opened(window, project, action="print", kind=PrintDialog):
    window.open_project(project)
    window.trigger(action)
    return window.findChild(kind)


@pytest.fixture
def answer(monkeypatch):
    return lambda path: monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_asked: (str(path), ""))


def titles(dialog):
    dialog.refresh()
    return [page.title for page in dialog.booklet.pages]


def test_the_preview_follows_the_choices(window):
    dialog = opened(window, school())
    assert titles(dialog) == ["6A", "7B"]
    dialog.chooser.boxes["teacher"].click()
    dialog.chooser.search.setText("ru")
    dialog.chooser.names.item(0).setCheckState(Qt.CheckState.Checked)
    assert titles(dialog) == ["Rui"]
    dialog.chooser.boxes["teacher"].click()
    dialog.arrangement.setCurrentIndex(dialog.arrangement.findData("poster"))
    assert titles(dialog) == ["Whole school · Morning", "Whole school · Afternoon"]


def test_names_are_offered_only_where_there_are_some_to_tick(window):
    chooser = opened(window, school()).chooser
    chooser.boxes["class"].click()
    assert not chooser.names.isVisible()
    chooser.boxes["teacher"].click()
    assert chooser.names.isVisible()


def test_what_is_previewed_is_saved_in_each_format(window, answer, tmp_path):
    dialog = opened(window, school())
    dialog.chooser.boxes["room"].click()
    answer(tmp_path / "out")
    for name in ("pdf", "html", "grids"):
        dialog.buttons[name].click()
    assert openpyxl.load_workbook(tmp_path / "out.xlsx").sheetnames == ["By class", "By room"]
    assert "Lab</h2>" in (tmp_path / "out.html").read_text(encoding="utf-8")
    assert (tmp_path / "out.pdf").read_bytes().count(b"/Type /Page\n") == 3


def test_a_read_only_file_is_left_alone_with_a_message(window, answer, tmp_path):
    path = tmp_path / "out.pdf"
    path.write_bytes(b"last year's")
    path.chmod(0o444)
    dialog = opened(window, school())
    answer(path)
    dialog.buttons["pdf"].click()
    assert "read-only" in dialog.findChild(QMessageBox).informativeText()
    assert path.read_bytes() == b"last year's"


def test_the_printer_gets_the_pages_asked_for(window, tmp_path, pdf_pages):
    dialog = opened(window, school())
    dialog.chooser.boxes["teacher"].click()
    printer = QPrinter(QPrinter.PrinterMode.HighResolution)
    printer.setOutputFileName(str(tmp_path / "printed.pdf"))
    printer.setFromTo(2, 3)
    dialog.print_on(printer)
    assert [page.split()[0] for page in pdf_pages(tmp_path / "printed.pdf")] == ["7B", "Ana"]


def test_with_nothing_placed_it_says_what_to_do(window):
    project = school()
    dialog = opened(window, project.with_timetable(Timetable.empty(project.problem)))
    assert "Generate" in dialog.preview.paper.message
    assert not dialog.buttons["print"].isEnabled()


def test_a_term_is_previewed_by_course(window):
    assert titles(opened(window, term())) == ["Logic"]


def test_calendars_are_saved_in_a_folder(window, monkeypatch, tmp_path):
    folder = tmp_path / "term.zip"
    folder.mkdir()
    monkeypatch.setattr(QFileDialog, "getExistingDirectory", lambda *_asked: str(folder))
    opened(window, school(), "calendars", CalendarDialog).to_folder.click()
    names = sorted(path.stem for path in folder.iterdir())
    assert names == ["Class 6A", "Class 7B", "Teacher Ana", "Teacher Rui"]
