import subprocess
import sys
from dataclasses import replace
from fractions import Fraction
from types import SimpleNamespace

import pytest

import engine
from engine.solving.job import Outcome
from engine.solving.method import Method
from engine.weekly import family
from tests.support.small_projects import plain_school, spread_out


@pytest.fixture
def answering(monkeypatch):
    """Makes every method give one outcome, and collects the jobs that it is given."""

    def install(outcome):
        jobs = []
        monkeypatch.setitem(
            sys.modules, "stand_in", SimpleNamespace(run=lambda job: jobs.append(job) or outcome)
        )
        method = Method("auto", "", "stand_in")
        monkeypatch.setattr(
            family, "FAMILY", replace(family.FAMILY, solvers=(method,), bounds=(method,), explainer=method)
        )
        return jobs

    return install


def test_the_command_line_starts_without_a_heavy_library():
    code = "import sys, engine.cli.main; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert {"numpy", "pandas", "openpyxl", "pulp", "ortools", "PySide6", "engine.weekly"}.isdisjoint(loaded)


def test_a_search_always_has_a_limit(answering):
    jobs = answering(Outcome())
    engine.solve(plain_school())
    engine.solve(plain_school(), iterations=5)
    engine.solve(plain_school(), stop=engine.Stop(600))
    assert [job.stop.seconds for job in jobs] == [60, None, pytest.approx(600, abs=60)]


def test_the_caller_can_cancel(answering):
    jobs, stop = answering(Outcome()), engine.Stop()
    engine.solve(plain_school(), time_limit=600, stop=stop)
    assert not jobs[0].stop.expired
    stop.cancel()
    assert jobs[0].stop.expired


def test_a_method_that_finds_nothing_leaves_the_timetable_as_it_was(answering):
    answering(Outcome(infeasible=True))
    result = engine.solve(plain_school())
    assert (result.status, result.timetable, result.score.hard) == ("infeasible", plain_school().timetable, 6)


@pytest.mark.parametrize(("bound", "status"), [(18, "feasible"), (36, "optimal")])
def test_a_bound_judges_a_valid_timetable_and_ignores_a_broken_one(answering, bound, status):
    answering(Outcome(bound=Fraction(bound)))
    assert engine.bound(spread_out(plain_school())).status == status
    assert engine.bound(plain_school()).status == "unknown"


def test_there_is_always_a_bound(answering):
    answering(Outcome())
    assert engine.bound(plain_school()).bound == 0


@pytest.mark.parametrize("outcome", [Outcome(bound=Fraction(37)), Outcome(infeasible=True)])
def test_a_refuted_proof_is_never_passed_on(answering, outcome):
    answering(outcome)
    with pytest.raises(AssertionError, match="refutes"):
        engine.bound(spread_out(plain_school()))


@pytest.mark.parametrize(
    "arguments",
    [
        {"time_limit": -1},
        {"time_limit": float("nan")},
        {"workers": 0},
        {"iterations": 0},
        {"mode": "best"},
        {"settings": {"solver": "highs"}},
        {"method": "ilp", "settings": {"slover": "highs"}},
    ],
)
def test_a_senseless_argument_is_refused(arguments):
    with pytest.raises(engine.InputError):
        engine.solve(plain_school(), **arguments)
