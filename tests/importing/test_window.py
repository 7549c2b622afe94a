from dataclasses import replace

import pytest
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QDialog, QFileDialog, QPushButton

from engine.i18n import speaking
from engine.weekly.model import Slot
from gui.importing import flows
from gui.importing.dialog import ImportDialog
from gui.year.keeping import keep_version
from tests.support.spreadsheets import loads, read, workbook

HEAD = "Turma|Disciplina|Professor|Aulas"


@pytest.fixture
def user(monkeypatch, qtbot):
    """Takes the steps in the next import dialog, each once the file has been read, and presses Import."""

    def plan(*steps):
        def run(dialog):
            for step in (*steps, lambda _dialog: dialog.finish.click()):
                qtbot.waitUntil(lambda: dialog.outcome is not None, timeout=20_000)
                step(dialog)
            return dialog.result() == QDialog.DialogCode.Accepted

        monkeypatch.setattr(ImportDialog, "exec", run)

    return plan


@pytest.fixture
def file(tmp_path):
    def write(sheet):
        path = tmp_path / "carga horária.xlsx"
        path.write_bytes(workbook({"P": sheet}))
        return path

    return write


def choose(tab, key, value):
    def step(dialog):
        box = getattr(dialog, tab).fields[key]
        box.setCurrentIndex(box.findData(value))
        box.activated.emit(box.currentIndex())

    return step


def test_questions_are_answered_and_names_merged(window, user, file):
    def answer(dialog):
        assert not dialog.finish.isEnabled()
        assert dialog.tabs.currentWidget() is dialog.questions
        assert dialog.lessons.model().rowCount() == 2
        dialog.questions.fields["p:D2"].setText("3")

    user(answer, choose("names", "same:teacher:Joao", "João"))
    assert window.open_file(file(f"{HEAD}\n6A|Arte|Bia|2,5\n6A|Inglês|João|2\n7A|Inglês|Joao|2"))
    assert loads(window.document.project) == [
        ("6A", "Arte", "Bia", 3),
        ("6A", "Inglês", "João", 2),
        ("7A", "Inglês", "João", 2),
    ]


def test_a_refused_answer_says_why_until_it_is_corrected(window, user, file):
    fields, reasons = [], []

    def typing(text):
        def step(dialog):
            refusal = dialog.questions.refusals["p:D2"]
            reasons.append("" if refusal.isHidden() else refusal.text())
            fields.append(dialog.questions.fields["p:D2"])
            fields[-1].setText(text)

        return step

    user(typing("many"), typing("3"), typing("4"))
    assert window.open_file(file(f"{HEAD}\n6A|Arte|Bia|2,5"))
    assert reasons == ["", '"many" is not a possible answer.', ""]
    assert fields[0] is fields[-1]


def test_a_refused_number_is_the_questions_trouble_and_not_the_files(window, user, file):
    def refused(dialog):
        assert dialog.questions.refusals["weeks"].text().endswith("Give a whole number from 1 to 60.")
        assert dialog.summary.text() == "1 question needs your answer."
        dialog.questions.fields["weeks"].setText("40")

    user(lambda dialog: dialog.questions.fields["weeks"].setText("400"), refused)
    assert window.open_file(file(f"{HEAD}\n6A|Arte|Bia|80\n6A|Inglês|Rui|120"))
    assert [row[3] for row in loads(window.document.project)] == [2, 3]


def test_typing_goes_on_when_an_answer_raises_new_questions(qtbot, window, user, file):
    def begin(dialog):
        dialog.show()
        dialog.activateWindow()
        dialog.questions.fields["weeks"].setFocus()
        qtbot.waitUntil(dialog.questions.fields["weeks"].hasFocus)
        qtbot.keyClicks(dialog.focusWidget(), "3")

    def go_on(dialog):
        assert len(dialog.questions.fields) > 1
        qtbot.keyClicks(dialog.focusWidget(), "2")

    user(begin, go_on)
    assert window.open_file(file(f"{HEAD}\n6A|Arte|Bia|64\n6A|Inglês|Rui|128"))
    assert [row[3] for row in loads(window.document.project)] == [2, 4]


@pytest.mark.parametrize(("language", "word"), [("en", "skip"), ("pt-BR", "pular")])
def test_leaving_out_is_said_in_the_users_language(window, user, file, language, word):
    def leave_out(dialog):
        dialog.questions.findChild(QPushButton).click()
        assert dialog.questions.fields["p:D2"].text() == word

    user(leave_out)
    with speaking(language):
        assert window.open_file(file(f"{HEAD}\n6A|Arte|Bia|2,5\n6A|Inglês|Rui|2"))
    assert loads(window.document.project) == [("6A", "Inglês", "Rui", 2)]


def test_a_corrected_mapping_is_remembered_for_the_next_file(window, user, file):
    sheet = f"{HEAD}|Substituto\n6A|Arte|Bia|2|Rui"
    user(choose("columns", "column:substituto", "teacher"), choose("columns", "column:professor", "ignore"))
    assert window.open_file(file(sheet))
    user()
    assert window.open_file(file(sheet.replace("6A", "9B")))
    assert loads(window.document.project) == [("9B", "Arte", "Rui", 2)]
    assert window.open_file(file(f"{HEAD}\n6A|Arte|Bia|2"))
    assert loads(window.document.project) == [("6A", "Arte", "Bia", 2)]


def test_importing_into_the_open_project_is_one_undo_step(window, user, file, monkeypatch):
    before = read({"P": f"{HEAD}\n6A|Arte|Bia|2\n6A|Inglês|Rui|2"})
    window.open_project(before)
    path = file(f"{HEAD}\n6A|Arte|Bia|3\n7A|Arte|Bia|1")
    monkeypatch.setattr(QFileDialog, "getOpenFileNames", lambda *_arguments: ([str(path)], ""))

    def keep_the_rest(dialog):
        assert dialog.changes.model().rowCount() == 4
        dialog.offers["missing"].click()

    user(keep_the_rest)
    window.trigger("import")
    assert [row[3] for row in loads(window.document.project)] == [3, 2, 1]
    window.document.history.undo()
    assert window.document.project == before


def test_a_timetable_generated_while_the_dialog_is_open_is_kept(window, user, file):
    window.open_project(read({"P": f"{HEAD}\n6A|Arte|Bia|1"}))

    def solver_ends(_dialog):
        timetable = window.document.timetable
        placed = replace(timetable.lessons[0], start=Slot(1, 0))
        window.document.set_timetable("Generate", timetable.changed({0: placed}))

    user(solver_ends)
    flows.import_paths(window, [file(f"{HEAD}\n6A|Arte|Bia|1\n7A|Arte|Bia|1")])
    assert {lesson.start for lesson in window.document.timetable.lessons} == {Slot(1, 0), None}


def test_the_offer_to_undo_an_import_goes_with_the_next_change(window, user, file):
    window.open_project(read({"P": f"{HEAD}\n6A|Arte|Bia|1"}))
    user()
    flows.import_paths(window, [file(f"{HEAD}\n6A|Arte|Bia|2")])
    assert window.banner.isVisible()
    keep_version(window.document, "Imported", window.document.problem, window.document.timetable)
    assert not window.banner.isVisible()


def test_cancel_changes_nothing(window, user, file):
    user()
    flows.import_paths(window, [file(f"{HEAD}\n6A|Arte|Bia|?")])
    assert not window.document.is_open


def test_the_clipboard_starts_a_project(window, user):
    QGuiApplication.clipboard().setText(f"{HEAD}\n6A|Arte|Bia|2\n".replace("|", "\t"))
    user()
    window.trigger("import-clipboard")
    assert loads(window.document.project) == [("6A", "Arte", "Bia", 2)]
    assert window.document.modified


def test_the_template_and_the_forms_are_saved(window, tmp_path, monkeypatch):
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_arguments: (str(tmp_path / "t.xlsx"), ""))
    monkeypatch.setattr(QFileDialog, "getExistingDirectory", lambda *_arguments: str(tmp_path))
    window.trigger("template")
    window.open_project(read({"P": f"{HEAD}\n6A|Arte|Bia|2"}))
    window.trigger("forms")
    assert sorted(path.name for path in tmp_path.rglob("*.xlsx")) == ["Bia.xlsx", "t.xlsx"]
