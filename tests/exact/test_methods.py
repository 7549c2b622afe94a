import random
from dataclasses import replace
from fractions import Fraction

import pytest

import engine
from engine.errors import InputError
from engine.mip.highs import quiet_highs
from engine.project import Project
from engine.weekly.exact import fix_and_optimize
from engine.weekly.lowering import demands, soft_scale
from engine.weekly.model import Course, Kind, Problem, Resource, Timetable, Week
from tests.support.brute_force import (
    keeping,
    listed,
    optimum,
    seeds,
    some_locked,
    tiny_school,
    valid_timetables,
    with_primitives,
)

METHODS = ["ilp", "fix-and-optimize"]


def project(problem, timetable=None):
    return Project(problem, timetable or Timetable.empty(problem))


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(("solver", "workers"), [("cp-sat", 1), ("cp-sat", 2), ("highs", 1)])
def test_it_proves_the_optimum_that_keeps_the_locks(method, solver, workers):
    for seed in seeds(2):
        problem, valid = listed([tiny_school, with_primitives()][seed % 2], seed, solvable=True)
        rng = random.Random(seed)
        start = some_locked(rng.choice(valid)[0], rng, 0.2)
        result = engine.solve(
            project(problem, start), method=method, workers=workers, settings={"solver": solver}
        )
        assert (result.status, result.score.soft) == ("optimal", optimum(keeping(valid, start))), seed
        assert {x for x in start.lessons if x.locked} == {x for x in result.timetable.lessons if x.locked}


@pytest.mark.parametrize("method", METHODS)
def test_an_impossible_school_gets_its_cause_and_all_that_can_be_placed(method):
    people = (Resource("Ana", Kind.TEACHER, "Ana"),)
    problem = Problem(
        Week.regular("MT", 2), people, (Course("a", "Art", 3, ("Ana",)), Course("b", "Maths", 2, ("Ana",)))
    )
    result = engine.solve(project(problem), method=method, workers=1)
    assert (result.status, result.score.hard) == ("infeasible", 1)
    assert result.causes[0].message == "Ana has 5 lessons but only 4 free periods."


@pytest.mark.parametrize("method", METHODS)
def test_mending_moves_the_fewest_lessons(method):
    for seed in seeds(2):
        problem, valid = listed(tiny_school, seed, solvable=True)
        old = valid[0][0]
        broken = old.changed({x: replace(old.lessons[x], start=old.lessons[x + 2].start) for x in (0, 1)})

        def kept(timetable, broken=broken):
            return len(set(timetable.lessons) & set(broken.lessons))

        result = engine.solve(project(problem, broken), method=method, mode="fewest-changes", workers=1)
        assert not result.score.hard
        assert kept(result.timetable) == max(kept(timetable) for timetable, _cost in valid), seed


def test_fix_and_optimize_builds_a_timetable_part_by_part(monkeypatch):
    monkeypatch.setattr(fix_and_optimize, "LARGEST_START", 0)
    problem, valid = listed(tiny_school, 1, solvable=True)
    result = engine.solve(project(problem), method="fix-and-optimize", workers=1)
    assert result.score.cost == (0, optimum(valid))


def test_a_seed_repeats_fix_and_optimize_and_it_gains(shared_data):
    school = engine.load(shared_data / "schools" / "souza-2.xlsx")
    first, one, other = (
        engine.solve(school, method="fix-and-optimize", workers=1, iterations=2, first=first)
        for first in (True, False, False)
    )
    assert one.timetable == other.timetable
    assert one.score.cost < first.score.cost


def test_an_unknown_solver_is_refused_with_those_that_exist():
    problem, _valid = listed(tiny_school, 0)
    with pytest.raises(InputError, match="cp-sat, highs"):
        engine.solve(project(problem), method="ilp", settings={"solver": "abacus"})


@pytest.mark.parametrize("ending", ["lp", "mps"])
def test_another_solver_finds_the_optimum_of_the_exported_model(tmp_path, ending):
    problem, valid = listed(tiny_school, 3, solvable=True)
    engine.save(project(problem), tmp_path / f"model.{ending}")
    highs = quiet_highs()
    highs.readModel(str(tmp_path / f"model.{ending}"))
    highs.run()
    assert Fraction(round(highs.getObjectiveValue()), soft_scale(demands(problem))) == optimum(valid) > 0


def weighing(seed, *weights):
    problem, _valid = listed(tiny_school, seed, solvable=True)
    rules = (replace(x, weight=Fraction(weight)) for x, weight in zip(problem.rules, weights, strict=True))
    return replace(problem, rules=tuple(rules))


@pytest.mark.parametrize("seed", [2, 3])
def test_a_solvers_rounding_error_does_not_lift_the_bound_past_the_optimum(seed):
    problem = weighing(seed, "0.000001", 1_000_000, "0.000003")
    result = engine.solve(project(problem), method="ilp", workers=1)
    assert result.bound == result.score.soft == optimum(valid_timetables(problem))


def test_weights_beyond_a_solvers_arithmetic_are_refused():
    problem = weighing(0, "1/999983", "1/999979", 1_000_000)
    with pytest.raises(InputError, match="too large"):
        engine.solve(project(problem), method="ilp", workers=1)
