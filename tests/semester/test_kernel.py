from random import Random

import pytest

from engine.semester.evaluate import evaluate
from engine.semester.kernel.search import Search
from engine.semester.kernel.tables import Tables
from engine.semester.model import Kind
from engine.semester.preprocess import reduce, untouched
from engine.semester.rescoring import price, rescore
from tests.support.random_terms import busy_term, random_term, random_timetable


def assert_agrees(problem, tables, search):
    score = evaluate(problem, tables.decode(*search.current(), {}))
    broken = {name for name, cost in score.rules.items() if cost.hard}
    assert broken <= {"unplaced", "student-not-enrolled", *(["max-breaks"] if search.unplaced else [])}
    assert score.soft == search.cost
    assert score.hard >= search.unplaced + search.unenrolled
    assert bool(score.hard) == bool(search.unplaced + search.unenrolled)


def exercise(problem, reduced, seed):
    tables = Tables(reduced)
    search = Search(tables, seed)
    search.place_classes(*tables.encode([None] * len(problem.classes)))
    search.forward(100)
    assert_agrees(problem, tables, search)
    search.enrol()
    moved = 0
    for temperature in (100, 10, 3, 1, 30):
        moved += search.anneal(200, temperature)
        assert_agrees(problem, tables, search)
    assert evaluate(problem, tables.decode(*search.best(), {})).soft == search.best_cost
    return moved


@pytest.mark.parametrize("seed", range(20))
def test_incremental_cost_equals_the_evaluator(seed):
    problem = busy_term(seed)
    assert exercise(problem, reduce(problem, prune=False) if seed % 2 else untouched(problem), seed) > 20


@pytest.mark.parametrize("kind", Kind)
def test_moves_keep_a_required_rule(kind):
    for seed in range(4):
        problem = random_term(seed, 8, 4, [(kind, True)] * 3, choices=8)
        exercise(problem, untouched(problem), seed)


def test_more_times_than_fit_in_one_mask():
    problem = random_term(1, 12, 6, [(kind, False) for kind in Kind], choices=80)
    assert exercise(problem, untouched(problem), 1) > 20


def test_any_timetable_is_loaded_without_its_faults():
    for seed in range(20):
        problem = busy_term(seed)
        tables = Tables(untouched(problem))
        search, given = Search(tables, seed), random_timetable(problem, Random(seed))
        search.place_classes(*tables.encode(given.placements))
        search.seat_students(tables.encode_seats(given.enrolments))
        assert_agrees(problem, tables, search)


@pytest.mark.parametrize("seed", range(10))
def test_rescoring_equals_scoring_afresh(seed):
    problem, random = busy_term(seed), Random(seed)
    before = random_timetable(problem, random)
    score = evaluate(problem, before)
    for _step in range(15):
        other = random_timetable(problem, random)
        after = before.placing(
            {c: other.placements[c] for c in random.sample(range(14), random.randint(0, 2))}
        )
        after = after.enrolling(
            {s: other.enrolments[s] for s in random.sample(range(8), random.randint(0, 1))}
        )
        fresh, quick = evaluate(problem, after), rescore(problem, before, score, after)
        assert sorted(v.message for v in quick.violations) == sorted(v.message for v in fresh.violations)
        assert quick.rules == fresh.rules
        assert price(problem, before, after) == (fresh.hard - score.hard, fresh.soft - score.soft)
        before, score = after, quick
