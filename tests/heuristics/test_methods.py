"""What every heuristic promises."""

import random
from dataclasses import fields, replace
from pathlib import Path

import pytest

from engine.errors import InputError
from engine.solving.job import Job, Mode
from engine.solving.method import choose
from engine.solving.stop import Stop
from engine.weekly.evaluator import evaluate
from engine.weekly.family import FAMILY
from engine.weekly.model import Kind, Problem, Timetable
from engine.weekly.search import genetic, grasp_tabu, hysst, sa_ils, tabu, wdju
from engine.weekly.search.loops.tabu import Tabu
from tests.support.heuristics import from_grid, full_school, worker_on
from tests.support.random_problems import random_problem, random_timetable

SETTINGS = {
    "tabu": tabu.TabuSettings,
    "grasp-tabu": grasp_tabu.GraspSettings,
    "sa-ils": sa_ils.SaIlsSettings,
    "wdju": wdju.WdjuSettings,
    "hysst": hysst.HysstSettings,
    "genetic": genetic.GeneticSettings,
}
every_method = pytest.mark.parametrize("name", [*SETTINGS, "tidy"])
SCHOOL, POOR = full_school()


def run(name, problem=SCHOOL, start=None, steps=30_000, **job):
    job = Job(problem, start or Timetable.empty(problem), job.pop("stop", Stop(iterations=steps)), **job)
    return choose(FAMILY.solvers, name).run(job).timetable


def cost(timetable, problem=SCHOOL):
    return evaluate(problem, timetable).cost


def locks(timetable):
    return sorted((x.course, x.start, x.length) for x in timetable.lessons if x.locked)


@pytest.mark.parametrize("name", SETTINGS)
def test_search_beats_its_own_start_and_tidying_up(name):
    found = cost(run(name, steps=150_000))
    assert found.hard == 0
    assert found < cost(run(name, stop=Stop(first=True)))
    assert found < cost(run("tidy"))


@every_method
def test_a_seed_repeats_its_result_and_another_seed_does_not(name):
    assert run(name, seed=1) == run(name, seed=1) != run(name, seed=2)


@every_method
@pytest.mark.parametrize("mode", [Mode.FRESH, Mode.IMPROVE])
def test_on_any_problem_locks_stay_and_reported_costs_are_true(name, mode):
    for seed in range(12):
        rng, problem, reports = random.Random(seed), random_problem(seed, courses=8, rules=10), []
        lessons = random_timetable(problem, rng).lessons
        start = Timetable(tuple(replace(x, locked=bool(x.start) and rng.random() < 0.15) for x in lessons))
        found = run(name, problem, start, 8000, mode=mode, report=reports.append)
        assert found.fitted(problem) == found
        assert locks(found) == locks(start)
        assert reports
        assert all(cost(report.timetable, problem) == report.cost for report in reports)
        assert cost(found, problem) <= reports[-1].cost
        assert mode is Mode.FRESH or cost(found, problem) <= cost(start, problem)


@every_method
def test_improving_starts_from_the_given_timetable(name):
    good = run("wdju", steps=100_000)
    assert cost(run(name, start=good, steps=300, mode=Mode.IMPROVE)) <= cost(good)
    assert cost(run(name, start=good, steps=300)) > cost(good)
    assert cost(run(name, start=POOR, mode=Mode.IMPROVE)) < cost(POOR)


@every_method
def test_stop_ends_a_search_that_has_no_limit(name):
    stop = Stop()
    found = run(name, stop=stop, workers=2, report=lambda news: news.cost.hard or stop.cancel())
    assert cost(found).hard == 0


@every_method
@pytest.mark.parametrize("seconds", [0, 0.05])
def test_the_time_limit_ends_a_search_for_the_impossible(name, seconds):
    problem, _start = from_grid({"X": "AA-", "Y": "A.-"})
    found = run(name, problem, stop=Stop(seconds))
    assert found.fitted(problem) == found
    assert cost(found, problem).hard > 0


@every_method
def test_with_nothing_to_move_it_ends_at_once(name):
    problem, start = from_grid({"X": "a.a"})
    assert run(name, problem, start, stop=Stop()) == start
    assert run(name, Problem(problem.week, (), ()), stop=Stop()) == Timetable()


@every_method
def test_a_failure_in_the_progress_callback_is_raised(name):
    def report(news):
        if news.cost.hard == 0:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        run(name, start=None, stop=Stop(), report=report)


@every_method
def test_only_the_class_by_class_methods_refuse_a_problem_of_students_alone(name):
    problem = replace(SCHOOL, resources=tuple(replace(x, kind=Kind.STUDENT) for x in SCHOOL.resources))
    if name in ("tidy", "grasp-tabu"):
        with pytest.raises(InputError, match="class or teacher"):
            run(name, problem)
    else:
        assert cost(run(name, problem), problem).hard == 0


@every_method
def test_each_start_can_be_chosen(name):
    starts = ("saturation", "largest-degree", "smallest-last")
    assert len({run(name, stop=Stop(first=True), options={"start": start}) for start in starts}) == 3


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"tenur": "3"}, 'no setting "tenur"'),
        ({"tenure": "2.5"}, 'tenure cannot be "2.5"'),
        ({"spread": "nan"}, 'spread cannot be "nan"'),
        ({"diversify-after": "0"}, 'diversify-after cannot be "0"'),
        ({"start": "best"}, 'start cannot be "best"'),
    ],
)
def test_a_bad_setting_is_refused(options, words):
    with pytest.raises(InputError, match=words):
        run("tabu", options=options)


def test_a_decimal_comma_and_the_windows_solver_setting_are_accepted():
    assert run("tabu", options={"spread": "0,9", "solver": "highs"}) == run("tabu", options={"spread": "0.9"})


@pytest.mark.parametrize("name", SETTINGS)
def test_the_manual_gives_every_setting_with_its_default(name):
    manual = (Path(__file__).parents[2] / "docs" / "methods.md").read_text(encoding="utf-8")
    for setting in fields(SETTINGS[name]):
        default = setting.default if isinstance(setting.default, str) else f"{setting.default:g}"
        assert f"| `{setting.name.replace('_', '-')}` | {default} |" in manual


def tabu_walk(**settings):
    worker = worker_on(SCHOOL, POOR, iterations=60_000)
    worker.start("saturation")
    search = Tabu(worker.walk, worker.cycles, **{"candidates": 1, "tenure": 5, "spread": 0.5} | settings)
    search.run()
    return search, tuple(worker.state.current()[0])


def test_a_barred_move_is_made_for_a_record():
    assert tabu_walk(tenure=0, spread=0)[0].aspirations == 0
    assert tabu_walk(tenure=200)[0].aspirations > 0


def test_each_long_term_memory_steers_only_after_the_search_stalls():
    memories = [{}, {"by_transition": True}, {"by_residence": True}]
    stalled = [tabu_walk(calm=20, stirred=2, **memory) for memory in memories]
    assert all(0 < search.diversions < search.iterations / 9 for search, _end in stalled)
    assert len({end for _search, end in stalled}) == 3
    assert len({tabu_walk(calm=10**6, stirred=2, **memory)[1] for memory in memories}) == 1
