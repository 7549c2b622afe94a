"""Opening and closing, and what is asked on the way."""

from dataclasses import replace
from pathlib import Path

import pytest
from PySide6.QtWidgets import QApplication, QFileDialog, QInputDialog, QMessageBox

import engine
from engine.errors import InputError
from gui import preferences
from gui.frame import files, language
from gui.frame.questions import QuestionsDialog
from gui.start import OTHER_SAMPLES, sample_file


def test_an_import_that_is_let_go_leaves_nothing_unsaved(window, page, tmp_path, monkeypatch):
    asked = []

    def discard(_window, question, detail, *_answers):
        asked.append(f"{question} {detail}")
        return QMessageBox.StandardButton.Discard

    monkeypatch.setattr(files, "ask", discard)
    window.open_project(window.document.project, tmp_path / "loads.xlsx", modified=True)
    window.trigger("close")
    assert not window.document.modified
    window.trigger("sample")
    assert not window.document.modified
    [question] = asked
    assert "loads.xlsx stays as it is" in question


def test_a_mistyped_answer_is_asked_for_again(window, monkeypatch):
    seen = []

    def answer(dialog):
        seen.append((dialog.refusal.text(), dialog.fields["periods-a-day"].text()))
        assert dialog.focusWidget() is dialog.fields["periods"]
        assert dialog.ok.isEnabled() == (len(seen) > 1)
        dialog.fields["periods"].setText("nine" if len(seen) == 1 else "9")
        dialog.fields["periods-a-day"].setText("3")
        return len(seen) < 3

    monkeypatch.setattr(QuestionsDialog, "exec", answer)
    assert window.open_file(sample_file().with_name("exams.csv"))
    assert '"nine"' in seen[1][0]
    assert seen[1][1] == "3"
    assert len(window.document.problem.week.days) == 3


def test_the_sample_opens_on_a_finished_timetable(window):
    window.trigger("sample")
    assert not window.document.board.score.hard


@pytest.mark.parametrize("title", OTHER_SAMPLES.values())
def test_every_other_sample_opens_without_a_question_and_in_no_file(window, monkeypatch, title):
    monkeypatch.setattr(QInputDialog, "getItem", lambda *_shown, **_how: (title, True))
    window.trigger("sample-other")
    assert list(window.document.board.lessons()) and window.document.path is None


def test_replies_are_looked_for_where_the_forms_were_put(window, page, tmp_path, monkeypatch):
    starts, answers = [], iter([str(tmp_path), ""])
    monkeypatch.setattr(
        QFileDialog,
        "getExistingDirectory",
        lambda _window, _title, start: starts.append(start) or next(answers),
    )
    window.trigger("forms")
    window.trigger("replies")
    assert (Path(starts[1]) / "Ana.xlsx").is_file()


def test_a_solution_file_is_opened_into_its_problem_as_one_step(window, tmp_path):
    window.open_file(sample_file().with_name("curricula.ectt"))
    project = window.document.project
    solved = engine.solve(project, first=True, workers=1)
    engine.save(replace(project, timetable=solved.timetable), tmp_path / "faculty.sol")
    files.open_solution(window, tmp_path / "faculty.sol")
    assert window.document.board.score.cost == solved.score.cost
    window.trigger("undo")
    assert window.document.project == project
    with pytest.raises(InputError, match="other data"):
        files.open_solution(window, sample_file())


def test_the_file_dialog_that_qt_draws_is_wholly_in_portuguese(qtbot, window):
    language.apply("pt-BR")
    dialog = QFileDialog(window, options=QFileDialog.Option.DontUseNativeDialog)
    try:
        dialog.open()
        qtbot.waitUntil(lambda: QApplication.activeWindow() is dialog)
        assert dialog.labelText(QFileDialog.DialogLabel.LookIn) == "Examinar:"
    finally:
        dialog.reject()
        language.apply("en")


def test_a_recent_file_that_cannot_be_reached_does_not_stop_saving(window, page, tmp_path, monkeypatch):
    """As on a network share that refuses the user, asking about it raises an error."""
    preferences.put("recent", str(tmp_path / ("x" * 300) / "school.horarium"))
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_shown: (str(tmp_path / "new"), ""))
    assert window.save()


def test_a_project_that_cannot_be_reached_is_refused_in_words(window, tmp_path):
    assert not window.open_file(tmp_path / ("x" * 300) / "school.horarium")
    assert "could not be opened" in window.findChild(QMessageBox).text()
