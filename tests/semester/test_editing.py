from dataclasses import replace
from random import Random

import pytest

import engine
from engine.editing import Verdict
from engine.project import Project
from engine.semester import words
from engine.semester.editing import editor
from engine.semester.editing.term import TITLES
from engine.semester.evaluate import evaluate
from engine.semester.model import Kind, Timetable
from engine.solving.stop import Stop
from tests.support.random_terms import busy_term, random_term, random_timetable


def messy(seed):
    problem = busy_term(seed, 10, 6)
    return editor(problem).board(random_timetable(problem, Random(seed)))


def solved(seed):
    rules = [(Kind.SAME_ATTENDEES, True), (Kind.NOT_OVERLAP, True), (Kind.MAX_DAYS, False)]
    problem = random_term(seed, 14, 6, rules, 7, 3)
    result = engine.solve(
        Project(problem, Timetable.empty(problem)), method="forward-search", iterations=1, workers=1
    )
    return editor(problem).board(result.timetable)


def true_price(board, move):
    before, after = (evaluate(board.problem, each) for each in (board.timetable, move.timetable))
    return after.hard - before.hard, after.soft - before.soft


@pytest.mark.parametrize("seed", range(6))
def test_every_drop_and_choice_has_its_true_price(seed):
    board, count = messy(seed), 0
    for c in board.lessons():
        card = board.card(c)
        owners = list(board.owners(c))
        for owner in {*owners[:2], owners[-1]}:
            moves = [drop.move for drop in board.drops(card, owner)]
            for move in moves + [move for menu in board.choices(card, owner) for move in menu.moves()]:
                assert move.price == true_price(board, move), move.text
                count += 1
    assert count > 100


def test_each_card_is_drawn_for_its_owners_in_its_weeks_inside_the_frame():
    board = messy(1)
    frame = board.editor.frame()
    assert len(frame.weeks) == 3
    drawn = set()
    for owner in (owner.id for view in board.editor.perspectives() for owner in view.owners):
        for week in range(3):
            cards = board.cards(owner, week)
            drawn |= {(card.lessons[0], owner, week) for card in cards}
            shaded = [shade.span for shade in board.editor.shades(owner, week)]
            for span in shaded + [span for card in cards for span in card.spans]:
                assert span.day < len(frame.days)
                assert frame.bands[0].start <= span.start < span.end <= sum(frame.bands[-1][:2])
    assert drawn == {
        (c, owner, week) for c in board.lessons() for owner in board.owners(c) for week in board.weeks(c)
    }
    assert {card.lessons[0] for card in board.tray()} == set(board.lessons()) - {c for c, *_ in drawn}


def test_a_room_offers_only_the_classes_that_may_use_it():
    board = solved(0)
    for c, section in enumerate(board.problem.classes):
        for room in range(3):
            drops = board.drops(board.card(c), f"room:R{room}")
            assert len(drops) == (len(section.times) if room in section.room_penalties else 0)
            assert all(drop.move.timetable.placements[c].room == room for drop in drops)


def test_chains_make_forbidden_drops_possible_and_leave_locked_classes():
    found = 0
    for seed in range(3):
        board = solved(seed)
        board = board.editor.board(board.locked([0, 1], True))
        for c in range(2, 14) if not board.score.hard else ():
            for drop in board.drops(board.card(c), next(iter(board.owners(c)))):
                assert (drop.verdict is Verdict.FORBIDDEN) == (drop.move.price.hard > 0)
                for move in board.chains(board.card(c), drop, Stop())[:1] if drop.move.price.hard else ():
                    assert move.timetable.placements[c] == drop.move.timetable.placements[c]
                    assert move.price == true_price(board, move)
                    assert move.price.hard == 0
                    assert move.timetable.locks == board.timetable.locks
                    found += 1
    assert found > 10


def test_fixes_lessen_their_violation():
    mended = set()
    for seed in range(3):
        board = messy(seed)
        for violation in board.score.violations:
            assert violation.rule in TITLES
            for move in board.fixes(violation, Stop())[:1]:
                assert move.price == true_price(board, move)
                subject = board.subject(violation)
                left = [
                    v
                    for v in evaluate(board.problem, move.timetable).violations
                    if board.subject(v) == subject
                ]
                assert sum(v.cost for v in left) < violation.cost or violation.entry is not None, (
                    violation.message
                )
                mended.add(violation.rule)
    assert mended >= {"unplaced", "student-not-enrolled", "student-conflicts", "distribution-penalty"}


def test_locks_and_changes():
    board = solved(0)
    locked = board.editor.board(board.locked([2], True))
    assert locked.card(2).locked
    assert locked.relocked(locked.locked(board.lessons(), True)) == locked.timetable
    assert locked.changes_from(board) == []

    after = board.editor.board(board.unplaced([3]).enrolling({0: ()}))
    moved, *dropped = after.changes_from(board)
    assert (moved.what, moved.after, moved.lessons) == ("C3", "Not placed", (3,))
    assert [change.what for change in dropped] == ["S0"] * len(board.problem.students[0].courses)

    fewer = replace(board.problem, students=board.problem.students[1:])
    same = replace(board.timetable, enrolments=board.timetable.enrolments[1:])
    assert editor(fewer).board(same).changes_from(board) == []


def test_a_change_of_room_names_the_rooms_and_says_the_time_once():
    board = solved(0)
    c, place = next((c, x) for c, x in enumerate(board.timetable.placements) if x and x.room is not None)
    moved = board.timetable.placing({c: replace(place, room=int(not place.room))})
    (change,) = board.editor.board(moved).changes_from(board)
    rooms = [words.room_name(board.problem, each.placements[c].room) for each in (board.timetable, moved)]
    assert [change.before, change.after] == rooms
    assert words.when(board.problem, board.problem.times[place.time]) in change.what
