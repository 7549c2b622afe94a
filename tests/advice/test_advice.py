"""Every price shown is what the plain evaluator then finds, and every chain does what it says."""

import random
from dataclasses import replace

import pytest

from engine.editing import Span, Verdict
from engine.editing.replanning import replanned
from engine.solving.stop import Stop
from engine.weekly.advice import chains
from engine.weekly.advice.cover import cover
from engine.weekly.editing import editor
from engine.weekly.evaluator import evaluate
from engine.weekly.family import FAMILY
from engine.weekly.model import Timetable
from tests.support.notation import build, rule, slots, week_with
from tests.support.random_problems import random_problem, random_timetable


@pytest.fixture(autouse=True)
def _bounded_by_steps(monkeypatch):
    monkeypatch.setattr(chains, "SEARCH_SECONDS", 60)
    monkeypatch.setattr(chains, "CHECK_SECONDS", 60)
    monkeypatch.setattr("engine.weekly.advice.ejection.MOST_STEPS", 80)


def board_of(lessons, *rules, **school):
    problem, timetable, _marked = build(lessons, rules, **school)
    return editor(problem).board(timetable)


def drop_to(board, lesson, owner, day, period):
    return next(d for d in board.drops(board.card(lesson), owner) if d.spans[0][:2] == (day, period))


def check(board, move):
    before, after = board.score.cost, evaluate(board.editor.problem, move.timetable).cost
    assert move.price == (after.hard - before.hard, after.soft - before.soft)
    assert all(x in move.timetable.lessons for x in board.timetable.lessons if x.locked)


@pytest.mark.parametrize("seed", range(15))
def test_prices_are_true_and_locks_hold_on_random_schools(seed):
    chance, problem = random.Random(seed), random_problem(seed)
    board = editor(problem).board(random_timetable(problem, chance).fitted(problem))
    board = board.editor.board(board.locked([0], True))
    for _step in range(3):
        card = chance.choice([card for card in map(board.card, board.lessons()) if not card.locked])
        drops = board.drops(card, chance.choice(sorted(board.owners(card.lessons[0]))))
        if not drops:
            continue
        drop = chance.choice(drops)
        offered = [m for each in board.choices(card, "") for m in each.moves() if not m.problem]
        fixes = [m for violation in board.score.violations[:2] for m in board.fixes(violation, Stop())]
        for move in (*(each.move for each in drops), *board.chains(card, drop, Stop()), *offered, *fixes):
            check(board, move)
        board = board.editor.board(drop.move.timetable)


def test_two_adjoining_lessons_are_one_card_but_not_across_a_break():
    board = board_of({"Maths Ana 7A": "Mon1 Mon2 Tue3 Tue4"}, week=week_with(p3={"break_after": ""}))
    assert [card.spans for card in board.cards("7A")] == [(Span(0, 0, 2),), (Span(1, 2),), (Span(1, 3),)]


def test_exams_with_only_students_are_first_shown_all_together():
    problem, timetable, _marked = build({"Algebra Leo": "Mon1", "Optics Mia": "Mon1"})
    students = replace(problem, resources=problem.of_kind("student"))
    board = editor(students).board(timetable)
    (owner,) = board.editor.perspectives()[0].owners
    assert [card.title for card in board.cards(owner.id)] == ["Algebra", "Optics"]
    assert drop_to(board, 0, owner.id, 1, 0).move.lessons == (0,)


def test_placing_on_a_clash_or_an_unavailable_period_is_forbidden():
    lessons = {"Maths Ana 7A": "-", "Art Ana 7B": "Mon1"}
    board = board_of(lessons, changes={"Ana": {"unavailable": slots("Mon2")}})
    board = board.editor.board(board.locked([1], True))
    verdicts = [drop_to(board, 0, "7A", 0, period).verdict for period in range(3)]
    assert verdicts == [Verdict.FORBIDDEN, Verdict.FORBIDDEN, Verdict.BETTER]


def test_a_lesson_whose_room_is_taken_gets_a_free_one():
    board = board_of({"Maths Ana 7A": "Mon1@R1", "Art Rui 7B": "Tue1@R1"})
    drop = drop_to(board, 0, "7A", 1, 0)
    assert drop.verdict is Verdict.SAME
    assert drop.move.timetable.lessons[0].chosen != ("R1",)


def test_chains_reach_the_blocked_slot_and_break_nothing():
    board = board_of({"Maths Ana 7A": "Mon1", "Maths/2 Ana 7B": "Mon2", "Art Rui 7B": "Mon1"})
    drop = drop_to(board, 0, "7A", 0, 1)
    assert drop.verdict is Verdict.FORBIDDEN
    moves = board.chains(board.card(0), drop, Stop())
    assert len(moves[0].steps) == 2
    for move in moves:
        assert move.timetable.lessons[0].start == (0, 1)
        assert evaluate(board.editor.problem, move.timetable).hard == 0
    locked = board.editor.board(board.locked([1], True))
    assert locked.chains(locked.card(0), drop_to(locked, 0, "7A", 0, 1), Stop()) == []


def test_the_solver_makes_way_where_asked_and_leaves_no_lock():
    board = board_of({"Maths Ana 7A": "Mon1", "Maths/2 Ana 7B": "Mon2", "Art Rui 7B": "Tue1"})
    wanted = drop_to(board, 0, "7A", 0, 1).move.timetable
    (move,) = replanned(FAMILY.solvers[0], board, wanted, (0,), Stop(20, iterations=20_000))
    check(board, move)
    assert move.timetable.lessons[0] == wanted.lessons[0]
    assert len(move.steps) == 2


def test_every_fix_mends_its_violation():
    board = board_of({"Maths Ana 7A": "Mon1", "Art Ana 7B": "Mon3"}, rule("teacher-gaps"))
    moves = board.fixes(board.score.violations[0], Stop())
    assert {evaluate(board.editor.problem, move.timetable).cost for move in moves} == {(0, 0)}


def test_a_block_is_split_and_joined_with_the_data_that_describes_it():
    def take(board, text):
        move = next(m for each in board.choices(board.card(0), "") for m in each.moves() if text in m.text)
        assert move.timetable.fitted(move.problem()) == move.timetable
        return editor(move.problem()).board(move.timetable)

    whole = board_of({"Maths Ana 7A": "Mon1-2"})
    split = take(whole, "Split")
    assert split.editor.problem.courses[0].blocks == (1, 1)
    assert take(split, "Mon, period 2").timetable == whole.timetable


def test_alike_lessons_that_change_places_have_not_moved():
    board = board_of({"Maths Ana 7A": "Mon1 Tue1"})
    first, second = board.timetable.lessons
    assert board.editor.board(Timetable((second, first))).changes_from(board) == []
    (change,) = board.editor.board(Timetable((second, replace(first, start=None)))).changes_from(board)
    assert (change.before, change.after) == ("Mon, period 1", "not placed")


def test_a_change_of_room_names_the_rooms_and_says_the_time_once():
    problem, timetable, _marked = build({"Maths Ana 7A": "Mon1@R1"})
    board = editor(problem).board(timetable)
    moves = {drop.spans[0]: drop.move for drop in board.drops(board.card(0), "Lab")}
    stays, leaves = moves[Span(0, 0)], moves[Span(1, 0)]
    assert (stays.text, leaves.text) == ("Move to Lab", "Move to Tue, period 1 · Lab")
    assert [str(*board.editor.board(move.timetable).changes_from(board)) for move in (stays, leaves)] == [
        "Maths (7A), Mon, period 1: R1 → Lab",
        "Maths (7A): Mon, period 1 · R1 → Tue, period 1 · Lab",
    ]


def test_days_that_a_teacher_cannot_do_without_are_not_listed():
    lessons = {"Maths Ana 7A": "Mon1 Mon2", "Art Rui 7B": "Mon1 Tue1"}
    board = board_of(lessons, rule("teacher-days"))
    assert [v.resources for v in board.score.violations if board.avoidable(v)] == [("Rui",)]


def test_cover_prefers_the_subject_and_passes_over_the_busy_and_the_unavailable():
    lessons = {"Maths Ana 7A": "Mon1 Mon2 Mon3", "Art Rui 7B": "Mon2", "Maths/2 Bia 7B": "Mon5"}
    problem, timetable, _marked = build(lessons, changes={"Bia": {"unavailable": slots("Mon3")}})
    found = [[each.teacher.id for each in v.substitutes] for v in cover(problem, timetable, "Ana", 0)]
    assert found == [["Bia", "Rui"], ["Bia"], ["Rui"]]


def test_a_lock_stays_on_a_lesson_to_which_the_solver_gave_a_room():
    solved = board_of({"Maths Ana 7A": "Mon1@R1 Tue1@R1"})
    first, second = solved.timetable.lessons
    board = solved.editor.board(Timetable((replace(first, chosen=(None,), locked=True), second)))
    assert board.relocked(solved.locked([0, 1], True)) == solved.locked([0], True)


def test_a_locked_lesson_is_not_joined_into_a_block():
    def offers(board):
        return [move.text for each in board.choices(board.card(0), "") for move in each.moves()]

    board = board_of({"Maths 7A": "Mon1-2 Mon3"})
    assert "Mon, period 3" in offers(board)
    assert "Mon, period 3" not in offers(board.editor.board(board.locked([1], True)))
