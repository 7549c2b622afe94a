from random import Random

import pytest

from engine.mip import Model, Request, Verdict, solve
from engine.semester.evaluate import evaluate
from engine.semester.exact.formulation import Formulation
from engine.semester.model import Kind, Timetable
from engine.semester.preprocess import DeadEnd, reduce, untouched
from engine.solving.stop import Stop
from tests.support.random_terms import optimum, random_term, valid_timetables

SEEDS = 3


def integer_optimum(problem, prepare, solver="cp-sat"):
    model = Model()
    try:
        everything = range(len(problem.classes)), range(len(problem.students))
        whole = Formulation(model, prepare(problem), Timetable.empty(problem), *everything)
    except DeadEnd:
        return None
    model.minimise(whole.soft_cost())
    answer = solve(model.problem, Stop(), Request(solver))
    if answer.verdict is Verdict.INFEASIBLE:
        return None
    assert answer.verdict is Verdict.OPTIMAL
    assert evaluate(problem, whole.timetable(answer.values)).cost == (0, answer.bound)
    return answer.bound


@pytest.mark.parametrize("required", [True, False], ids=["hard", "soft"])
@pytest.mark.parametrize("kind", Kind)
def test_optimum_equals_brute_force(kind, required):
    """Goes on until the rule has changed the optimum of several terms."""
    telling = 0
    for seed in range(400):
        problem = random_term(seed, rules=[(kind, required)] * 2)
        best = optimum(problem)
        assert integer_optimum(problem, untouched) == best, seed
        assert integer_optimum(problem, reduce) == best, seed
        telling += best != integer_optimum(random_term(seed), untouched)
        if telling == SEEDS:
            return
    pytest.fail("The rule hardly ever mattered.")


@pytest.mark.parametrize("seed", range(4 * SEEDS))
def test_optimum_with_students_equals_brute_force(seed):
    problem = random_term(
        seed, classes=5, students=2, choices=2, rules=[(Kind.SAME_ATTENDEES, seed % 3 == 0)]
    )
    best = optimum(problem)
    assert integer_optimum(problem, untouched) == best
    assert integer_optimum(problem, reduce, "highs") == best


@pytest.mark.parametrize("kind", Kind)
def test_a_freed_part_gets_its_best_completion(kind):
    for seed in range(SEEDS):
        random = Random(seed)
        problem = random_term(seed, classes=4, students=2, choices=2, rules=[(kind, seed % 2 == 0)])
        everything = list(valid_timetables(problem))
        if not everything:
            continue
        base, free = random.choice(everything)[0], random.sample(range(4), 2)
        fixed = dict.fromkeys(free)
        best = min(
            cost
            for each, cost in everything
            if each.placing(fixed).placements == base.placing(fixed).placements
            and each.enrolments[1] == base.enrolments[1]
        )
        model = Model()
        part = Formulation(model, reduce(problem), base, free, [0])
        model.minimise(part.soft_cost())
        assert evaluate(problem, part.timetable(solve(model.problem, Stop()).values)).cost == (0, best)


@pytest.mark.parametrize("kind", Kind)
def test_preprocessing_keeps_every_timetable_and_its_cost(kind):
    for seed in range(SEEDS):
        problem = random_term(seed, rules=[(kind, True), (kind, seed % 2 == 0), (kind, False)])
        before = dict(valid_timetables(problem))
        try:
            assert dict(valid_timetables(reduce(problem).problem)) == before
        except DeadEnd:
            assert not before
