import random
import subprocess
import sys
import threading
from itertools import product

import pulp
import pytest

from engine.errors import InputError
from engine.mip import (
    ZERO,
    Matrix,
    Model,
    Request,
    Stopped,
    TooLarge,
    Verdict,
    commercial,
    export,
    solve,
    total,
    weighted,
)
from engine.mip.refuter import Refuter
from engine.solving.stop import Stop

both = pytest.mark.parametrize("solver", ["cp-sat", "highs"])


def cover():
    """The cheapest two of three, plus 10: 13."""
    model = Model()
    picks = [model.binary() for _ in range(3)]
    model.at_least(total(picks), 2)
    model.minimise(weighted(zip(picks, (1, 2, 4), strict=True)) + 10)
    return model, picks


def market_split():
    """Small, and far beyond any solver."""
    rng, model = random.Random(1), Model()
    picks = [model.binary() for _ in range(70)]
    misses = []
    for _ in range(8):
        row = weighted((pick, rng.randrange(100)) for pick in picks)
        misses += [model.positive(row - row.high // 2), model.positive(row.high // 2 - row)]
    model.minimise(total(misses))
    return model


@both
def test_finds_and_proves_the_optimum(solver):
    model, picks = cover()
    found, bounds = [], []
    request = Request(solver, on_solution=lambda v: found.append(v.objective), on_bound=bounds.append)
    answer = solve(model.problem, Stop(), request)
    assert (answer.verdict, answer.bound) == (Verdict.OPTIMAL, 13)
    assert [answer.values[pick] for pick in picks] == [1, 1, 0]
    assert found[-1] == max(bounds) == 13


@both
def test_a_partial_start_is_completed_and_does_not_limit_the_bound(solver):
    model, picks = cover()
    bounds = []
    request = Request(solver, start={picks[0].variable: 0}, on_bound=bounds.append)
    assert solve(model.problem, Stop(), request).values.objective == max(bounds) == 13


def test_the_start_is_the_first_solution():
    model, picks = cover()
    request = Request(start={picks[0].variable: 0}, first=True)
    assert solve(model.problem, Stop(), request).values.objective == 16


@both
def test_fixed_values_hold_for_one_run(solver):
    model, picks = cover()
    assert solve(model.problem, Stop(), Request(solver, fixed={picks[1].variable: 0})).bound == 15
    assert solve(model.problem, Stop(), Request(solver)).bound == 13


@both
def test_plain_pulp_models_are_solved(solver):
    problem = pulp.LpProblem("plain")
    x, y = (problem.add_variable(name, 0, 9, "Integer") for name in "xy")
    problem += 2 * x + 3 * y
    problem += 2 * x + 5 * y >= 11
    answer = solve(problem, Stop(), Request(solver))
    assert (answer.values[x], answer.values[y], answer.bound) == (1, 2, 8)


def test_the_core_leaves_out_innocent_assumptions():
    model = Model()
    x, y = model.integer(0, 5), model.integer(0, 5)
    guards = [model.binary() for _ in range(3)]
    model.at_least(x, 4, when=guards[0])
    model.at_least(y, 1, when=guards[1])
    model.at_most(x, 2, when=guards[2])
    answer = solve(model.problem, Stop(), Request(assumptions=[guard.variable for guard in guards]))
    assert answer.verdict is Verdict.INFEASIBLE
    assert {x.name for x in answer.core} == {guards[0].variable.name, guards[2].variable.name}


@both
def test_cancelling_returns_the_best_so_far(solver):
    stop = Stop()
    request = Request(solver, on_solution=lambda _values: threading.Timer(0.05, stop.cancel).start())
    assert solve(market_split().problem, stop, request).verdict is Verdict.FEASIBLE


def test_building_heeds_the_stop_rule_and_the_size_limit():
    with pytest.raises(Stopped):
        Model(Stop(0)).binary()
    model = Model(largest=100)
    with pytest.raises(TooLarge):
        for _ in range(10_000):
            model.binary()


@pytest.mark.parametrize(
    ("form", "meaning"),
    [
        (lambda m, a, b: m.any_of([a, b]), lambda a, b: int(a + b > 0)),
        (lambda m, a, b: m.positive(a - b, exact=True), lambda a, b: max(0, a - b)),
        (lambda m, a, b: m.positive(a - b - 2, exact=True), lambda a, b: max(0, a - b - 2)),
        (lambda m, a, b: m.quotient(a + b, 2), lambda a, b: (a + b) // 2),
    ],
)
def test_logic_is_exact_in_both_directions(form, meaning):
    for x, y, sign in product(range(4), range(3), (1, -1)):
        model = Model()
        a, b = model.integer(0, 3), model.integer(0, 2)
        model.minimise(form(model, a, b) * sign)
        answer = solve(model.problem, Stop(), Request(fixed={a.variable: x, b.variable: y}))
        assert answer.bound == sign * meaning(x, y)


@pytest.mark.parametrize("dialect", ["lp", "mps"])
def test_an_exported_model_has_the_same_optimum(dialect, tmp_path):
    from engine.mip.highs import quiet_highs

    path = tmp_path / f"model.{dialect}"
    path.write_bytes(export(cover()[0].problem, dialect))
    highs = quiet_highs()
    highs.readModel(str(path))
    highs.run()
    assert highs.getObjectiveValue() == pytest.approx(13)


def test_cbc_is_not_offered():
    with pytest.raises(InputError, match="cp-sat, highs"):
        solve(cover()[0].problem, Stop(), Request("cbc"))


@pytest.mark.parametrize("order", [("cp-sat", "highs"), ("highs", "cp-sat")])
def test_the_solvers_load_in_either_order(order):
    program = f"""
from engine.mip import Model, Request, solve
from engine.solving.stop import Stop
model = Model()
x = model.integer(0, 9)
model.at_least(x * 2, 5)
model.minimise(x)
print([solve(model.problem, Stop(), Request(solver)).bound for solver in {order}])
"""
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True)
    assert done.stdout.strip() == "[3, 3]"


def test_a_false_constraint_with_no_variable_is_infeasible():
    model = Model()
    model.equal(ZERO, 1)
    assert solve(model.problem, Stop(10)).verdict is Verdict.INFEASIBLE


def test_the_relaxation_blames_only_the_assumptions_that_conflict():
    model = Model()
    seats = [model.binary() for _ in range(4)]
    many, few, other = (model.binary() for _ in range(3))
    model.at_least(total(seats), 3, many)
    model.at_most(total(seats), 2, few)
    model.at_least(total(seats), 1, other)
    switches = [x.variable for x in (many, few, other)]
    refuter = Refuter(Matrix(model.problem), switches)
    assert {x.name for x in refuter.core(switches, Stop(10))} == {many.variable.name, few.variable.name}
    assert refuter.core(switches[1:], Stop(10)) is None


@pytest.mark.parametrize("status", [pulp.LpStatusInfeasible, pulp.LpStatusOptimal])
@pytest.mark.parametrize("ending", ["by itself", "out of time", "as a command"])
def test_a_commercial_solver_proves_only_if_it_is_known_to_have_finished(monkeypatch, status, ending):
    """PuLP says that CPLEX found a model infeasible when it has only run out of time."""

    def pretend(problem, _solver):
        for variable in problem.variables():
            variable.varValue = 1
        problem.assignStatus(status)
        problem.solutionTime = 600 if ending == "out of time" else 1

    kind = type("CPLEX_CMD" if ending == "as a command" else "CPLEX_PY", (dict,), {})
    monkeypatch.setattr(commercial, "interface", lambda _solver: kind)
    monkeypatch.setattr(pulp.LpProblem, "solve", pretend)
    verdict = solve(cover()[0].problem, Stop(600), Request("cplex")).verdict
    assert (verdict in (Verdict.INFEASIBLE, Verdict.OPTIMAL)) == (ending == "by itself")


@both
def test_a_limit_on_steps_ends_a_model_that_no_solver_can_finish(solver, monkeypatch):
    monkeypatch.setattr("engine.mip.solvers._LEAST_SECONDS", 0.1)
    answer = solve(market_split().problem, Stop(), Request(solver, effort=0.02))
    assert answer.verdict in (Verdict.FEASIBLE, Verdict.UNKNOWN)
