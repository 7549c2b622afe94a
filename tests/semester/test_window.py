"""A term in the real window: generate, drag, change a student's section, undo and save."""

from dataclasses import replace

from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QMenu

import engine
import resources
from engine.editing import Span, Verdict
from engine.semester.family import FAMILY
from engine.semester.model import Timetable
from gui import generating
from gui.frame import files
from gui.generating.runner import Request
from gui.timetable.card_menu import card_menu
from gui.timetable.geometry import Cell
from tests.support.window import hold, settle, window  # noqa: F401


def middle(grid, span):
    return grid.rect_of(Cell(0, span)).center().toPoint()


def test_a_terms_journey(qtbot, window, tmp_path):  # noqa: F811
    sample = engine.load(resources.FOLDER / "samples" / "university-term.horarium")
    engine.save(replace(sample, timetable=Timetable.empty(sample.problem)), tmp_path / "term.xlsx")
    assert window.open_file(tmp_path / "term.xlsx")
    generating.start(window, Request("Generate", FAMILY.solvers[0], 60, workers=1, first=True))
    page = settle(qtbot, window)
    generated, grid, board = window.document.timetable, page.first.grid, page.session.board
    assert board.score.hard == 0

    card, owner = board.card(1), "course:Calculus"
    drop = next(
        d for d in board.drops(card, owner) if d.verdict is not Verdict.FORBIDDEN and not d.move.current
    )
    hold(grid, middle(grid, card.spans[0]), grid, middle(grid, drop.spans[0]))()
    assert window.document.timetable == drop.move.timetable
    assert settle(qtbot, window).session.board.score.soft == board.score.soft + drop.move.price.soft
    window.trigger("undo")
    assert window.document.timetable == generated

    student = generated.rosters[1][0]
    page.first.show_view("student", False, f"student:{sample.problem.students[student].id}")
    menu = card_menu(page.carrier, grid, card, Cell(0, card.spans[0]))
    (sections,) = (each for each in menu.findChildren(QMenu) if "another section" in each.title())
    sections.aboutToShow.emit()
    sections.actions()[1].trigger()
    assert 1 not in window.document.timetable.enrolments[student]
    assert window.statusBar().currentMessage() == window.document.history.undoText()
    assert settle(qtbot, window).session.board.score.hard == 0

    assert files.write(window, tmp_path / "term.horarium")
    assert engine.load(tmp_path / "term.horarium").timetable == window.document.timetable


def test_a_drop_at_a_time_that_is_not_allowed_says_so(qtbot, window):  # noqa: F811
    window.trigger("sample-term")
    page = settle(qtbot, window)
    grid, home = page.first.grid, page.session.board.card(1).spans[0]
    hold(grid, middle(grid, home), grid, middle(grid, home) + QPoint(0, 12))()
    assert not window.statusBar().currentMessage()
    lunch = next(band for band in grid.shape.frame.bands if band.label == "13:00")
    hold(grid, middle(grid, home), grid, middle(grid, Span(0, lunch.start)))()
    assert "cannot go there" in window.statusBar().currentMessage()
    assert not window.document.modified


def test_a_locked_class_still_lets_its_students_move(qtbot, window):  # noqa: F811
    window.trigger("sample-term")
    page = settle(qtbot, window)
    page.session.toggle_lock([1])
    menu = card_menu(page.carrier, page.first.grid, page.session.board.card(1), None)
    assert [each.title() for each in menu.findChildren(QMenu)] == ["Move a student to another section"]


def test_an_empty_week_points_to_one_with_lessons(qtbot, window):  # noqa: F811
    window.trigger("sample-term")
    pane, board = settle(qtbot, window).first, window.document.board
    weeks = range(pane.week.count())
    lesson = next(x for x in board.lessons() if len(board.weeks(x)) < len(weeks))
    window.document.set_timetable("", board.unplaced(set(board.lessons()) - {lesson}))
    pane.week.setCurrentIndex(next(week for week in weeks if week not in board.weeks(lesson)))
    pane.show_view("course", False, next(iter(board.owners(lesson))))
    assert pane.elsewhen.isVisible()
    pane.elsewhen.click()
    assert pane.grid.lessons_in() == {lesson}
    assert not pane.elsewhen.isVisible()
