from dataclasses import replace

import pytest

import engine
import resources
from engine.weekly.model import Kind, Lesson, Slot, Timetable
from engine.weekly.rules.presets import EXAMS
from gui.entry.week_dialog import WeekDialog
from gui.start import open_sample
from tests.support.entering import column_of, paste, texts, type_in, view_of


@pytest.fixture
def exams(window):
    open_sample(window, "exams.csv")
    return view_of(window, "lessons")


def test_an_exam_is_typed_with_its_students(window, exams):
    assert window.pages.buttons["lessons"].text() == "Exams"
    exams.go_to(None)
    type_in(exams, "Geology\tAna Amaral, Zeca Novo\n")
    problem = window.document.problem
    added = problem.courses[-1]
    assert [x.name for x in problem.fixed(added, Kind.STUDENT)] == ["Ana Amaral", "Zeca Novo"]
    assert (added.subject, added.lengths, added.max_per_day) == ("Geology", (1,), None)
    assert window.page("lessons").table.total.text() == "13 exams"


def test_exams_pasted_with_no_class_are_not_called_planning_hours(window, exams):
    exams.go_to(None)
    paste(exams, "Geology\tZeca\nMusic\tZeca\n")
    assert texts(exams, "Exam")[-2:] == ["Geology", "Music"]
    assert window.page("lessons").message.text.text() == "Added to the students: Zeca."


def test_a_longer_exam_stays_in_one_piece_and_within_a_day(window, exams):
    before, length = window.document.problem, column_of(exams, "Periods")
    assert exams.cells().type(0, length, "2")
    assert window.document.problem.courses[0].lengths == (2,)
    assert not exams.cells().type(0, length, "4")
    assert exams.cells().type(0, length, "1")
    assert window.document.problem == before


def test_the_students_come_first_where_there_are_no_classes(window, exams):
    window.show_page("classes")
    tabs = window.page("classes").tabs
    assert tabs.tabText(tabs.currentIndex()) == "Students"


def test_the_page_follows_the_preset_but_not_while_it_is_in_use(window):
    window.trigger("new")
    window.show_page("rules")
    window.document.set_problem("Exams", replace(window.document.problem, rules=EXAMS.rules))
    assert view_of(window, "lessons").sheet.title == window.pages.buttons["lessons"].text() == "Exams"
    window.document.history.undo()
    assert view_of(window, "lessons").sheet.title == "Exams"
    window.show_page("rooms")
    assert window.page("rooms").onward.text() == "Next: Lessons"
    assert view_of(window, "lessons").sheet.title == window.pages.buttons["lessons"].text() == "Lessons"


def test_violations_speak_of_exams(window, exams):
    project = window.document.project
    together = Timetable(tuple(Lesson(course.id, Slot(0, 0)) for course in project.problem.courses[:2]))
    score = engine.check(project.with_timetable(together.fitted(project.problem))).score
    said = [violation.message for violation in score.violations]
    assert "Statistics is still to be placed." in said
    assert any(text.startswith("Ana Amaral has 2 exams at once") for text in said)


def test_setting_up_the_week_keeps_a_session_of_more_than_seven_days(window):
    answers = {"periods": "24", "periods-a-day": "2"}
    window.open_project(engine.load(resources.FOLDER / "samples" / "exams.csv", answers=answers))
    before, page = window.document.problem.week, window.page("week")
    WeekDialog(page, page.desk).accept()
    after = window.document.problem.week
    assert after.periods[0].starts is not None
    assert [(day.name, len(day.periods)) for day in after.days] == [(day.name, 2) for day in before.days]
