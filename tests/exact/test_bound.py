import random
import threading
from fractions import Fraction

import numpy as np
import pytest

import engine
from engine.mip import TooLarge
from engine.mip.highs import quiet_highs
from engine.solving.job import Mode
from engine.weekly.exact import bound
from engine.weekly.exact.columns.generation import Generation
from engine.weekly.exact.columns.master import Column, Master
from engine.weekly.exact.columns.weeks import Rows
from engine.weekly.exact.domains import Domains, Impossible, binding
from engine.weekly.exact.parts import Partition
from engine.weekly.exact.target import Target
from engine.weekly.lowering import demands
from engine.weekly.model import Course, Kind, Problem, Resource, Week
from engine.weekly.rules.advanced_resources import KeepFree
from engine.weekly.rules.selection import Selection
from tests.support.brute_force import (
    job,
    keeping,
    listed,
    optimum,
    seeds,
    some_locked,
    tiny_school,
    with_primitives,
)
from tests.support.random_problems import MAKERS


def by_columns(given, kind=Kind.TEACHER):
    lowered = demands(given.problem)
    soft = [demand for demand in lowered if not demand.rule.hard]
    generation = Generation(Domains(given.problem, binding(lowered)), soft, kind, given.start, given.stop)
    generation.run(lambda _bound: None, None)
    return generation.bound


def by_class_columns(given):
    return by_columns(given, Kind.CLASS)


def by_parts(given):
    lowered = demands(given.problem)
    soft = [demand for demand in lowered if not demand.rule.hard]
    partition = Partition(given, Domains(given.problem, binding(lowered)), soft, Target(given))
    partition.run(given.stop, lambda _bound: None)
    return partition.bound


def cases(make, count):
    """Half of them start from a valid timetable that has some lessons locked."""
    for seed in seeds(count):
        problem, valid = listed(make, seed, solvable=seed % 4 < 3)
        rng = random.Random(seed)
        start = some_locked(rng.choice(valid)[0], rng) if valid and seed % 2 else None
        yield seed, job(problem, start), optimum(keeping(valid, start) if start else valid)


@pytest.mark.parametrize("method", [by_columns, by_class_columns, by_parts])
@pytest.mark.parametrize(
    "make",
    [
        tiny_school,
        with_primitives(rules=8, hard_share=0.15),
        with_primitives(["tally"], 8, hard_share=0.15, roles=False),
    ],
    ids=["school", "any", "tallies"],
)
def test_a_relaxation_never_passes_the_optimum_and_is_not_idle(method, make):
    met = 0
    for seed, given, best in cases(make, 20):
        try:
            found = method(given)
        except Impossible:
            assert best is None, seed
        except TooLarge:
            continue
        else:
            assert best is None or found <= best, seed
            met += bool(found) and (found == best or make is not tiny_school or method is by_class_columns)
    assert met


@pytest.mark.parametrize("kind", MAKERS)
def test_on_a_tiny_problem_the_bound_is_the_optimum(kind):
    for seed, given, best in cases(with_primitives([kind], hard_share=0.2), 2):
        outcome = bound.run(given)
        assert (outcome.bound, outcome.infeasible) == (best, best is None), seed


def test_bounds_are_reported_as_they_rise():
    problem, valid = listed(tiny_school, 0, solvable=True)
    news = []
    outcome = bound.run(job(problem, report=news.append))
    bounds = [progress.bound for progress in news if progress.bound is not None]
    assert bounds == sorted(set(bounds))
    assert bounds[-1] == outcome.bound == optimum(valid)


def test_columns_work_on_a_thread_where_highs_has_already_run():
    prices = []

    def work():
        highs = quiet_highs()
        highs.setOptionValue("threads", 2)
        highs.addVar(0, 1)
        highs.run()
        rows = Rows(np.array([1]), np.array([False]), [[(0, 1)]])
        master = Master(rows, [0], 1)
        master.add([Column(0, 0, (0,))])
        prices.append(master.solve(np.zeros(1), 1.0, 60))

    thread = threading.Thread(target=work)
    thread.start()
    thread.join()
    assert prices[0].value == 0


def test_a_cancelled_job_claims_nothing():
    problem, _valid = listed(tiny_school, 0, solvable=True)
    given = job(problem, mode=Mode.IMPROVE)
    given.stop.cancel()
    outcome = bound.run(given)
    assert (outcome.bound, outcome.infeasible) == (0, False)


@pytest.mark.parametrize(("name", "published"), [("souza-1", 202), ("souza-2", 333), ("souza-3", 423)])
def test_columns_reach_the_published_optimum(shared_data, name, published):
    project = engine.load(shared_data / "schools" / f"{name}.xlsx")
    assert by_columns(job(project.problem)) == published


def test_columns_see_a_rule_whose_periods_span_several_days():
    week = Week.regular("MT", 2)
    people = (Resource("t", Kind.TEACHER, "t"), Resource("c", Kind.CLASS, "c"))
    rule = KeepFree(weight=Fraction(5), hard=False, slots=frozenset(week.slots[1:]), who=Selection(("t",)))
    problem = Problem(week, people, (Course("x", "x", 3, ("c", "t")),), (rule,))
    assert by_columns(job(problem)) == 10
