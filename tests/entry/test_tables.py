import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import engine
from engine.weekly.model import Kind, Slot
from tests.support.entering import Answers, column_of, paste, select, texts, type_in, view_of

CONTROL = Qt.KeyboardModifier.ControlModifier


@pytest.fixture
def lessons(school):
    return view_of(school, "lessons")


def said(window):
    line = window.page(window.page_key).message
    return line.text.text() if line.isVisible() else ""


def test_typing_in_the_blank_row_adds_and_enter_returns_to_its_start(school, lessons):
    lessons.go_to(None)
    type_in(lessons, "9a\tmaths\tan\t4\n")
    course = school.document.problem.courses[-1]
    assert (course.subject, course.resources, course.periods) == ("Maths", ("9a", "ana"), 4)
    assert (lessons.currentIndex().row(), lessons.currentIndex().column()) == (4, 0)
    assert texts(school.page("lessons").panel.loads[Kind.CLASS], "Load") == ["8 of 25", "3 of 25"]


def test_a_new_name_is_added_and_a_likely_slip_pointed_out(school, lessons):
    select(lessons, 1, 2)
    type_in(lessons, "Ana Sousa\t3\n")
    assert 'Added to the teachers: Ana Sousa. Is "Ana Sousa" a slip for "Ana Souza"?' in said(school)


def test_a_class_written_another_way_is_pointed_out(school, lessons):
    lessons.cells().type(0, 0, "9º A")
    assert said(school).endswith('Is "9º A" a slip for "9A"?')
    lessons.cells().type(0, 0, "9B")
    assert said(school) == "Added to the classes: 9B."


def test_a_bad_value_is_refused_with_a_remedy_and_the_cursor_stays(school, lessons):
    select(lessons, 0, 3)
    type_in(lessons, "2.5\n")
    assert said(school).startswith('Row 1, Lessons: "2.5" is not a whole number of lessons. If it differs')
    assert not school.document.modified
    type_in(lessons, "4\n")
    assert (texts(lessons, "Lessons")[0], said(school)) == ("4", "")


def test_typing_changes_every_selected_row_in_one_step(school, lessons):
    select(lessons, 0, 2, 2)
    type_in(lessons, "Rui\n")
    assert texts(lessons, "Teacher") == ["Rui"] * 3
    assert school.document.history.count() == 1


def test_fill_down(lessons):
    select(lessons, 0, 1, 3, 2)
    QTest.keyClick(lessons, Qt.Key.Key_D, CONTROL)
    assert (texts(lessons, "Subject"), texts(lessons, "Teacher")) == (["Maths"] * 3, ["Ana Souza"] * 3)


def test_pasted_headings_say_which_column_is_which(school, lessons):
    lessons.go_to(None)
    paste(
        lessons,
        "TEACHER\tLessons\tPhone\tClass\tSubject\r\nSilva, João\t2+2\t555\t8B, 9A\tMusic\r\n\t\t\t\t\r\n",
    )
    course = school.document.problem.courses[-1]
    assert (course.subject, course.blocks, set(course.resources)) == (
        "Music",
        (2, 2),
        {"class:8B", "9a", "joao"},
    )
    assert len(school.document.problem.courses) == 4
    assert "not pasted: Phone" in said(school)


def test_one_bad_cell_refuses_the_whole_paste(school, lessons):
    lessons.go_to(None)
    paste(lessons, "8B\tMusic\tBia\t2\n8B\tDrama\tBia\tmany\n")
    assert said(school).startswith('Row 5, Lessons: "many"')
    assert not school.document.modified


def test_cells_that_were_merged_in_excel_are_pointed_out(school, lessons):
    lessons.go_to(None)
    paste(lessons, "9A\tMusic\tRui\t2\n\tDrama\tRui\t1\n")
    assert said(school) == "1 row has no class, and counts as planning hours."


def test_a_paste_that_is_too_wide_is_refused(school, lessons):
    select(lessons, 0, 6)
    paste(lessons, "\t".join("abcdefghi"))
    assert "more columns" in said(school)
    assert not school.document.modified


def test_a_copied_table_pasted_into_a_new_school_reads_the_same(school, lessons):
    before = [texts(lessons, column.title) for column in lessons.sheet.columns]
    lessons.selectAll()
    QTest.keyClick(lessons, Qt.Key.Key_C, CONTROL)
    copied = QApplication.clipboard().text()
    school.trigger("new")
    paste(view_of(school, "teachers"), "Silva, João")
    lessons = view_of(school, "lessons")
    paste(lessons, copied)
    assert [texts(lessons, column.title) for column in lessons.sheet.columns] == before


def test_edits_reach_the_right_row_of_a_sorted_and_filtered_table(school, lessons):
    lessons.horizontalHeader().setSortIndicator(0, Qt.SortOrder.AscendingOrder)
    assert texts(lessons, "Class") == ["9A", "9A, 10A", "10A"]
    school.page("lessons").panel.table.filter.setText("joao")
    select(lessons, 0, 2)
    type_in(lessons, "Rui\n")
    assert "rui" in school.document.problem.course["art"].resources
    assert texts(lessons, "Subject") == ["Art"]


def test_a_new_row_is_not_hidden_for_one_that_the_filter_once_hid(school, lessons):
    lessons.cells().type(3, 0, "10A")
    school.page("lessons").panel.table.filter.setText("Maths")
    school.trigger("undo")
    lessons.cells().type(1, 0, "9A")
    assert texts(lessons, "Class") == ["9A", "9A"]


def test_delete_empties_cells_but_removes_whole_rows(school, lessons):
    select(lessons, 0, 2)
    QTest.keyClick(lessons, Qt.Key.Key_Delete)
    assert texts(lessons, "Teacher") == ["", "Rui", "Silva, João"]
    lessons.selectRow(0)
    QTest.keyClick(lessons, Qt.Key.Key_Delete)
    assert said(school) == "1 row was removed. 2 lessons were taken off the timetable."
    school.trigger("undo")
    assert texts(lessons, "Subject") == ["Maths", "Science", "Art"]


def test_duplicates_are_selected_for_another_class(lessons):
    select(lessons, 0, 0, 1)
    lessons.commands["duplicate"].trigger()
    type_in(lessons, "8B\n")
    assert texts(lessons, "Class") == ["9A", "10A", "9A, 10A", "8B", "8B"]


def test_a_shortcut_such_as_save_sees_what_is_being_typed(school, lessons):
    select(lessons, 2, 1)
    type_in(lessons, "Drama")
    QTest.keyClick(lessons.indexWidget(lessons.currentIndex()), Qt.Key.Key_J, CONTROL)
    assert school.document.problem.course["art"].subject == "Drama"


def test_a_click_on_save_sees_what_is_being_typed(school, lessons, tmp_path):
    school.document.save(tmp_path / "school.horarium")
    select(lessons, 2, 1)
    type_in(lessons, "Drama")
    school.menus.toolbar.widgetForAction(school.menus.built["save"]).click()
    assert engine.load(tmp_path / "school.horarium").problem.course["art"].subject == "Drama"


def test_closing_the_window_asks_about_what_is_being_typed(school, lessons):
    select(lessons, 2, 1)
    type_in(lessons, "Drama")
    with Answers("Cancel"):
        assert not school.close()


def test_what_is_being_typed_never_reaches_the_next_project(qtbot, school, lessons):
    qtbot.waitUntil(school.isActiveWindow)
    lessons.go_to(None)
    type_in(lessons, "8C")
    with Answers("Discard"):
        school.trigger("new")
    assert not school.document.problem.courses


def test_names_are_never_doubled(school):
    teachers = view_of(school, "teachers")
    teachers.go_to(None)
    paste(teachers, "Bia\nRUI\nbia\n")
    assert texts(teachers, "Teacher") == ["Ana Souza", "Rui", "Silva, João", "Bia"]
    select(teachers, 3, 0)
    type_in(teachers, "rui\n")
    assert "Rui is already in the list. Add a surname" in said(school)


def test_a_class_cannot_be_its_own_group(school):
    classes = view_of(school, "classes")
    assert not classes.cells().type(0, column_of(classes, "Group of"), "9A")
    assert "part of itself" in said(school)


def click(grid, day, period):
    point = grid.visualRect(grid.model().index(period, day)).center()
    QTest.mouseClick(grid.viewport(), Qt.MouseButton.LeftButton, pos=point)


def test_availability_is_painted_for_all_selected_and_cleared_by_a_second_click(school):
    select(view_of(school, "teachers"), 0, 0, 1)
    grid = school.page("teachers").panel.availability.grid
    assert grid.model().index(4, 4).data(Qt.ItemDataRole.AccessibleTextRole).endswith("Not the same for all")
    click(grid, 4, 4)
    assert school.document.problem.resource["rui"].unavailable == {Slot(4, 4)}
    click(grid, 4, 4)
    assert not any(teacher.unavailable for teacher in school.document.problem.resources)


def test_painting_dislike_by_keyboard_brings_its_rule(school):
    rules = view_of(school, "rules")
    rules.selectAll()
    rules.cells().remove()
    select(view_of(school, "teachers"), 1, 0)
    grid = school.page("teachers").panel.availability.grid
    grid.setCurrentIndex(grid.model().index(0, 1))
    QTest.keyClick(grid, Qt.Key.Key_Down, Qt.KeyboardModifier.ShiftModifier)
    QTest.keyClick(grid, "2")
    assert school.document.problem.resource["rui"].disliked == {Slot(1, 0), Slot(1, 1)}
    assert [rule.name for rule in school.document.problem.rules] == ["disliked-periods"]


def test_one_day_can_have_bells_of_its_own(school):
    periods, page = view_of(school, "week"), school.page("week")
    periods.cells().type(0, 1, "7h")
    page.scope.setCurrentIndex(5)
    page.scope.activated.emit(5)
    periods.cells().type(0, 1, "8h")
    assert [day.periods[0].starts for day in school.document.problem.week.days] == [420] * 4 + [480]
    page.scope.setCurrentIndex(0)
    page.scope.activated.emit(0)
    assert texts(periods, "Starts")[0] == "(varies)"


def test_what_is_impossible_shows_while_typing_and_one_click_mends_it(qtbot, school, lessons):
    causes = school.page("lessons").causes
    lessons.cells().type(1, column_of(lessons, "Lessons"), "8")
    lessons.cells().type(1, column_of(lessons, "Max per day"), "1")
    qtbot.waitUntil(lambda: causes.counted is school.document.problem)
    assert causes.isVisible()
    assert "Science" in causes.text.text()
    causes.remedies.actions()[0].trigger()
    qtbot.waitUntil(causes.isHidden)


def test_a_locked_lesson_that_new_blocks_take_off_is_named(school, lessons):
    blocks = column_of(lessons, "Blocks")
    lessons.cells().type(0, blocks, "1+2")
    assert not said(school)
    lessons.cells().type(0, blocks, "3")
    assert "Locked lessons that no longer fit were taken off the timetable: Maths" in said(school)
