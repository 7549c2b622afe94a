import random
from dataclasses import replace
from fractions import Fraction

import pytest

from engine.mip import TooLarge
from engine.solving.score import Cost
from engine.weekly.evaluator import evaluate
from engine.weekly.exact.columns.generation import Generation
from engine.weekly.exact.columns.market import Market
from engine.weekly.exact.columns.tables import UNIT
from engine.weekly.exact.domains import Domains, binding
from engine.weekly.lowering import demands
from engine.weekly.model import Kind
from engine.weekly.search import bargaining
from engine.weekly.search.driver import Search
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


def priced(make, count):
    """Solvable problems with their column generation and valid timetables. Half have locks."""
    for seed in seeds(count):
        problem, valid = listed(make, seed, solvable=True)
        rng = random.Random(seed)
        given = job(problem, some_locked(rng.choice(valid)[0], rng) if seed % 2 else None, seed=seed)
        lowered = demands(problem)
        soft = [demand for demand in lowered if not demand.rule.hard]
        try:
            columns = Generation(
                Domains(problem, binding(lowered)), soft, Kind.TEACHER, given.start, given.stop
            )
        except TooLarge:
            continue
        columns.run(lambda _bound: None, None)
        yield given, columns, keeping(valid, given.start)


def locks(timetable):
    return sorted((x for x in timetable.lessons if x.locked), key=str)


def test_an_agreement_is_a_valid_timetable_at_the_cost_that_the_market_says():
    agreed = 0
    for given, columns, _valid in priced(tiny_school, 12):
        market = Market(columns.weeks, columns.prices, given.seed, given.stop)
        for sweep in range(3000):
            fine = UNIT * 1.002**sweep
            market.sweep(fine, fine / 10, UNIT / 3)
            if not market.clashes:
                timetable = columns.weeks.timetable(market.paths())
                cost = Cost(0, Fraction(market.cost, columns.weeks.scale))
                assert evaluate(given.problem, timetable).cost == cost
                assert locks(timetable) == locks(given.start)
                agreed += 1
                break
    assert agreed >= 6


@pytest.fixture
def counted_sweeps(monkeypatch):
    """A run ends after so many sweeps, however fast the machine is."""
    sweep = bargaining.Bargaining._sweep

    def counting(self):
        if self._sweeps > 6000:
            self._stop.cancel()
        sweep(self)

    monkeypatch.setattr(bargaining.Bargaining, "_sweep", counting)


def bargained(given, columns, best):
    search = Search(replace(given, workers=2))
    search.prove(best)
    bargaining.bargain(search, columns, 1)
    return search


def test_bargaining_alone_reaches_the_optimum_of_tiny_schools(counted_sweeps):
    cases = list(priced(tiny_school, 12))
    assert cases
    for given, columns, valid in cases:
        assert bargained(given, columns, optimum(valid)).lowest == Cost(0, optimum(valid)), given.seed


def test_with_any_rules_what_it_calls_valid_is_among_the_valid_timetables(counted_sweeps):
    def shape(timetable):
        return sorted(str(replace(x, locked=False)) for x in timetable.lessons)

    found = 0
    for given, columns, valid in priced(with_primitives(rules=8, hard_share=0.15), 16):
        search = bargained(given, columns, optimum(valid))
        if search.lowest and not search.lowest.hard:
            found += 1
            assert locks(search.timetable()) == locks(given.start)
            assert (shape(search.timetable()), search.lowest.soft) in [(shape(x), cost) for x, cost in valid]
    assert found
