import random
from dataclasses import replace
from fractions import Fraction

import pytest

from engine.mip import Model, Request, Verdict, solve
from engine.solving.stop import Stop
from engine.weekly.evaluator import evaluate
from engine.weekly.exact.domains import Domains, binding
from engine.weekly.exact.linear.cuts import cost_cuts, full_cuts
from engine.weekly.exact.linear.formulation import Formulation
from engine.weekly.exact.linear.whole import add_costs, hard_model
from engine.weekly.lowering import demands, soft_scale
from engine.weekly.model import Timetable
from engine.weekly.rules.always import ALWAYS
from tests.support.brute_force import listed, optimum, seeds, tiny_school, with_primitives
from tests.support.random_problems import MAKERS, random_problem, random_timetable

QUICK = {"cp_model_probing_level": 0, "symmetry_level": 0, "max_presolve_iterations": 1}


def whole(problem):
    formulation = hard_model(problem, Timetable.empty(problem))
    add_costs(formulation)
    return formulation


@pytest.mark.parametrize("kind", MAKERS)
def test_the_model_prices_any_timetable_as_the_evaluator_does(kind):
    """With the basic rules soft, so that clashes and unplaced lessons are priced too."""
    for seed in seeds(6 if kind in ("tally", "pair") else 2):
        problem = random_problem(seed, 2, 4, 3, 5, [kind], hard_share=0.1)
        problem = replace(problem, rules=(*problem.rules, *(replace(x, hard=False) for x in ALWAYS)))
        formulation, rng = whole(problem), random.Random(seed)
        for _ in range(2):
            timetable = random_timetable(problem, rng)
            cost, decisions = evaluate(problem, timetable).cost, formulation.decisions
            if len(decisions.matches(timetable.lessons)) < len(timetable.lessons):
                assert cost.hard, seed
                continue
            request = Request(fixed=decisions.values_of(timetable), parameters=QUICK)
            answer = solve(formulation.model.problem, Stop(60), request)
            if answer.values is None:
                assert cost.hard, seed
            else:
                found = evaluate(problem, decisions.timetable(answer.values)).cost
                assert found == (0, Fraction(answer.bound, soft_scale(demands(problem)))), seed
                assert found == cost or cost.hard, seed


@pytest.mark.parametrize("kind", MAKERS)
def test_the_optimum_is_that_of_brute_force(kind):
    for seed in seeds(6 if kind in ("tally", "pair") else 2):
        problem, valid = listed(with_primitives([kind]), seed, solvable=seed % 3 < 2)
        formulation = whole(problem)
        answer = solve(formulation.model.problem, Stop(60))
        if not valid:
            assert answer.verdict is Verdict.INFEASIBLE, seed
            continue
        assert Fraction(answer.bound, soft_scale(demands(problem))) == optimum(valid), seed
        assert evaluate(problem, formulation.decisions.timetable(answer.values)).cost == (
            0,
            optimum(valid),
        ), seed


def test_no_cut_removes_a_valid_timetable():
    """The model without cuts has exactly the valid timetables, and none of its solutions breaks a cut."""
    tried = set()
    for seed in seeds(8):
        problem, valid = listed(tiny_school, seed, solvable=True)
        lowered, model = demands(problem), Model()
        formulation = Formulation(model, Domains(problem, binding(lowered)), Timetable.empty(problem).lessons)
        formulation.state(lowered, soft_scale(lowered))
        cuts = [*full_cuts(formulation.tracks), *cost_cuts(formulation.tracks, lowered)]
        tried.update(cut.name for cut in cuts if cut.excess.high > 0)
        for timetable, _cost in valid[:: len(valid) // 3 + 1]:
            request = Request(fixed=formulation.decisions.values_of(timetable), parameters=QUICK)
            assert solve(model.problem, Stop(60), request).values is not None, seed
        model.at_least(model.any_of(model.positive(cut.excess, exact=True) for cut in cuts), 1)
        assert solve(model.problem, Stop(60)).verdict is Verdict.INFEASIBLE, seed
    assert tried == {"full", "4.1", "4.2", "4.3", "4.5", "4.6", "4.7"}
