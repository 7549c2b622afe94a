"""Moving, locking and mending lessons, as a user does it."""

import random
from itertools import combinations

from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QMenu, QPushButton

from engine.editing import Span, Verdict
from engine.project import Project
from engine.weekly.evaluator import evaluate
from gui.timetable.card_menu import card_menu
from gui.timetable.geometry import Cell
from tests.support.notation import build, rule
from tests.support.window import drag, hold, places, settle, spot

Key = Qt.Key
LEFT, SHIFT = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.ShiftModifier


def choose_problem(page, words):
    listed = page.side.problems.list
    listed.setCurrentRow(next(at for at, e in enumerate(listed.entries) if e.value and words in e.text))


def suggestions(qtbot, page):
    panel = page.side.visitor
    qtbot.waitUntil(lambda: panel.moves is not None)
    return panel


def from_menu(page, day, period, *path):
    grid, cell = page.first.grid, Cell(0, Span(day, period))
    menu = card_menu(page.carrier, grid, grid.cards_in(cell)[0], cell)
    for words in path:
        menu.aboutToShow.emit()
        action = next(action for action in menu.actions() if words in action.text())
        menu = next((each for each in menu.findChildren(QMenu) if each.menuAction() is action), None)
    action.trigger()


def test_a_drag_moves_or_swaps_and_is_undone(window, page):
    drag(page.first.grid, (2, 0), (3, 2))
    assert places(window, "Maths") == "Mon1 Mon2 Thu3"
    drag(page.first.grid, (3, 2), (0, 2))
    assert (places(window, "Maths"), places(window, "Art")) == ("Mon1 Mon2 Mon3", "Thu3 -")
    window.trigger("undo")
    window.trigger("undo")
    assert (places(window, "Maths"), places(window, "Art")) == ("Mon1 Mon2 Wed1", "Mon3 -")


def test_a_double_moves_as_one_unless_shift_is_held(window, page):
    drag(page.first.grid, (0, 0), (4, 0))
    assert places(window, "Maths") == "Wed1 Fri1 Fri2"
    drag(page.first.grid, (4, 1), (3, 3), modifiers=SHIFT)
    assert places(window, "Maths") == "Wed1 Thu4 Fri1"


def test_a_slip_of_the_hand_or_escape_changes_nothing(qtbot, window, page):
    grid = page.first.grid
    drag(grid, (0, 1), (0, 1))
    release = hold(grid, spot(grid, 2, 0), grid, spot(grid, 3, 3))
    qtbot.keyClick(grid, Key.Key_Escape)
    release()
    assert not window.document.modified


def test_lessons_go_to_the_tray_and_come_from_it(window, page):
    grid, tray = page.first.grid, page.tray
    hold(tray, QPoint(30, 30), grid, spot(grid, 3, 0))()
    assert places(window, "Art") == "Mon3 Thu1"
    assert page.unplaced.text() == "No lesson is left to place"
    hold(grid, spot(grid, 0, 0), tray, QPoint(300, 30))()
    assert places(window, "Maths") == "Wed1 - -"
    assert [(stack.card.title, stack.size) for stack in tray.stacks] == [("Maths", 2)]


def test_every_slot_says_what_a_drop_would_do_and_why(qtbot, page):
    grid = page.first.grid
    hold(grid, spot(grid, 2, 0), grid, spot(grid, 1, 0))
    verdicts = {target.span[:2]: target.drops[0].verdict for target in grid.targets(0)}
    assert len(verdicts) == 29
    assert [verdicts[slot] for slot in ((0, 2), (3, 0), (1, 2), (1, 0))] == list(Verdict)
    qtbot.waitUntil(lambda: "Ana" in page.carrier.hint.reasons.text())
    assert page.carrier.hint.verdict.text() == "Breaks a rule"


def test_a_forbidden_drop_is_made_and_marked_and_chains_are_offered(qtbot, window, page):
    drag(page.first.grid, (2, 0), (1, 0))
    settle(qtbot, window)
    assert places(window, "Maths") == "Mon1 Mon2 Tue1"
    marks = {piece.span[:2]: page.session.mark(piece.card) for piece in page.first.grid.pieces(0)}
    assert marks == {(0, 0): False, (0, 2): None, (1, 0): True}
    dropped, panel = window.document.timetable, suggestions(qtbot, page)
    panel.list.setCurrentRow(1)
    assert page.session.board.timetable == panel.moves[0].timetable != dropped
    assert window.document.timetable is dropped
    qtbot.mouseClick(panel.apply, LEFT)
    assert "Tue1" in places(window, "Maths")
    assert window.document.board.score.hard == 1, "only the lesson in the tray"
    assert page.side.visitor is None


def test_a_problem_shows_its_lessons_and_is_fixed(qtbot, window, page):
    choose_problem(page, "gap")
    assert page.first.owner_id == "Ana"
    assert page.session.spotlight.spots == (Span(0, 2),)
    qtbot.mouseClick(page.side.problems.fix, LEFT)
    panel = suggestions(qtbot, page)
    panel.list.setCurrentRow(1)
    qtbot.keyClick(panel.list, Key.Key_Escape)
    assert page.session.board.timetable is window.document.timetable
    assert not window.document.modified
    settle(qtbot, window)
    choose_problem(page, "gap")
    qtbot.keyClick(page.side.problems.list, Key.Key_Return)
    panel = suggestions(qtbot, page)
    panel.list.setCurrentRow(1)
    qtbot.keyClick(panel.list, Key.Key_Return)
    assert window.document.board.score.soft == 0


def test_a_preview_does_not_outlast_its_panel(qtbot, window, page):
    drag(page.first.grid, (2, 0), (1, 0))
    suggestions(qtbot, page).list.setCurrentRow(1)
    assert not page.session.editable
    window.rebuild()
    assert settle(qtbot, window).session.editable


def test_the_keyboard_moves_locks_unplaces_and_places(qtbot, window, page):
    grid = page.first.grid

    def press(*keys):
        for key in keys:
            qtbot.keyClick(grid, key)

    press(Key.Key_Right, Key.Key_Right, Key.Key_Space, Key.Key_Right, Key.Key_Down, Key.Key_Return)
    assert places(window, "Maths") == "Mon1 Mon2 Thu2"
    press(Key.Key_L, Key.Key_Delete, Key.Key_Space)
    assert places(window, "Maths") == "Mon1 Mon2 Thu2"
    assert page.session.hand is None
    press(Key.Key_L, Key.Key_Delete)
    assert places(window, "Maths") == "Mon1 Mon2 -"
    qtbot.keyClick(page.tray, Key.Key_Space)
    press(Key.Key_Space)
    assert "-" not in places(window, "Maths")
    press(Key.Key_PageDown)
    assert page.first.owner_id == "7B"


def test_a_class_or_a_day_is_locked_from_the_menu(window, page):
    def locked():
        return [lesson.course for lesson in window.document.timetable.lessons if lesson.locked]

    from_menu(page, 0, 0, "Lock all lessons: 7A")
    assert locked() == ["Maths", "Maths", "Maths", "Art"]
    window.trigger("unlock-all")
    from_menu(page, 0, 0, "Lock all lessons: Mon")
    assert locked() == ["Maths", "Maths", "Art", "Maths/2"]


def test_a_room_or_teacher_is_changed_and_a_double_joined(window, page):
    page.first.show_view("class", False, "7B")
    from_menu(page, 1, 1, "Change the room", "Lab")
    assert window.document.timetable.lessons[-1].chosen == ("Lab",)
    from_menu(page, 1, 1, "Replace Bia", "Rui")
    assert window.document.problem.course["Music"].resources == ("Rui", "7B")
    from_menu(page, 0, 3, "Join", "Tue")
    assert places(window, "Maths/2") == "Mon3 Mon4"


def test_the_second_view_follows_and_takes_drops(qtbot, window, page):
    window.trigger("two-views")
    settle(qtbot, window)
    first, second = page.first.grid, page.second.grid
    hold(first, spot(first, 0, 2), second, spot(second, 4, 4))()
    assert page.second.owner_id == "Rui"
    assert places(window, "Art") == "Fri5 -"


def test_the_whole_school_is_edited_zoomed_and_searched(qtbot, window, page):
    window.trigger("whole-school")
    grid = page.first.grid
    width = grid.shape.width
    window.trigger("zoom-out")
    assert grid.shape.width < width
    drag(grid, (1, 0, 1), (3, 0, 1))
    assert places(window, "Maths/2") == "Mon4 Thu1"
    qtbot.keyClicks(page.search, "RUI")
    assert [p.card.title for p in grid.pieces(0) if page.session.matches(p.card)] == ["Art"]
    qtbot.keyClick(page.search, Key.Key_Return)
    assert page.first.key == "teacher"


def test_the_quality_panel_lists_rules_and_teachers(page):
    page.side.tabs.setCurrentWidget(page.side.quality)
    people, rules = page.side.quality.people, page.side.quality.rules
    assert [people.topLevelItem(0).text(at) for at in range(5)] == ["Ana", "5", "3", "1", "3"]
    assert [rules.topLevelItem(at).figures for at in range(2)] == [(1, 0), (1, 3)]


def test_random_edits_are_scored_right_and_all_undone(qtbot, window, page):
    chance, document, grid = random.Random(1), window.document, page.first.grid
    first = document.project
    for _step in range(40):
        page.side.dismiss()
        page.first.show_view(chance.choice(["class", "teacher", "room"]), False)
        page.first.turn(chance.randrange(2))
        start = chance.choice([piece.span[:2] for piece in grid.pieces(0)] or [(0, 0)])
        end = chance.randrange(5), chance.randrange(6)
        qtbot.mouseClick(grid.viewport(), LEFT, pos=spot(grid, *start))
        kind = chance.random()
        if kind < 0.6:
            drag(grid, start, end)
        elif kind < 0.8:
            hold(page.tray, QPoint(30, 30), grid, spot(grid, *end))()
        else:
            qtbot.keyClick(grid, chance.choice([Key.Key_L, Key.Key_Delete]))
        qtbot.waitUntil(lambda: page.session.review is not None)
        assert page.session.review.cost == evaluate(document.problem, document.timetable).cost
    last, steps = document.project, document.history.count()
    assert steps > 15
    document.history.setIndex(0)
    assert document.project == first
    document.history.setIndex(steps)
    assert document.project == last


def test_a_forbidden_drop_says_which_rule_and_is_taken_back(qtbot, window, page):
    drag(page.first.grid, (2, 0), (1, 0))
    panel = page.side.visitor
    qtbot.waitUntil(lambda: "Ana has 2 lessons at once" in panel.text.text())
    next(each for each in panel.findChildren(QPushButton) if each.text() == "Undo the move").click()
    assert places(window, "Maths") == "Mon1 Mon2 Wed1"
    assert page.side.visitor is None


def test_with_no_problem_chosen_the_first_is_fixed(qtbot, page):
    assert page.side.problems.replan.isVisible()
    qtbot.mouseClick(page.side.problems.fix, LEFT)
    assert page.side.visitor.text.text() == "Art (7A) has 1 lesson still to place."


def test_news_comes_and_goes_without_moving_the_grid(qtbot, window, page):
    grid = page.first.grid
    before = grid.mapToGlobal(QPoint()), grid.size()
    for run in (None, print):
        window.notify("Done.", "good", "Open", run)
        settle(qtbot, window)
        assert window.banner.isVisible()
        assert (grid.mapToGlobal(QPoint()), grid.size()) == before
    drag(grid, (2, 0), (3, 0))
    settle(qtbot, window)
    assert not window.banner.isVisible()
    assert (grid.mapToGlobal(QPoint()), grid.size()) == before


def test_the_many_exams_of_one_period_are_tiled_so_that_each_can_be_read(qtbot, window):
    window.open_project(Project(*build({f"Exam{n} Leo Mia": "Mon1" for n in range(8)})[:2]))
    pane = settle(qtbot, window).first
    pane.show_view("student", False)
    grid = pane.grid
    tiles = [grid.shape.piece_rect(0, piece) for piece in grid.pieces(0)]
    assert len(tiles) == 8
    assert all(tile.width() > 40 and grid.shape.rect(0, Span(0, 0)).contains(tile.center()) for tile in tiles)
    assert not any(a.contains(b.center()) for a, b in combinations(tiles, 2))
    assert grid.card_at((tiles[5].center() + grid.origin).toPoint()) == grid.pieces(0)[5].card
    assert grid.pieces(0)[0].card.lines == ("2 students",)


def test_a_lesson_from_the_tray_turns_the_view_to_a_room_that_suits_it(qtbot, window):
    problem, timetable, _marked = build({"Talk 7A": "Fri1@R1 -"}, [rule("room-capacity", hard=True)])
    window.open_project(Project(problem, timetable))
    page = settle(qtbot, window)
    page.first.show_view("room", False, "R2")
    page.carrier.pick_up(page.tray.stacks[0].card, page.tray)
    assert page.first.owner_id == "R1"
    assert page.first.grid.targets(0)[0].drops[0].verdict is Verdict.BETTER


def test_a_search_does_not_outlast_its_box(qtbot, window, page):
    page.search.setText("Maths")
    window.trigger("theme:dark")
    page = settle(qtbot, window)
    assert not page.search.text() and page.tray.stacks
