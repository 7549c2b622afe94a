from dataclasses import replace
from functools import cache
from itertools import pairwise
from random import Random

import pytest

import engine
from engine.errors import InputError
from engine.project import Project
from engine.semester.evaluate import evaluate
from engine.semester.exact import bound, crowds, explain, ilp, lagrangian
from engine.semester.exact.neighbourhoods import Neighbourhoods
from engine.semester.family import FAMILY
from engine.semester.model import (
    Class,
    Configuration,
    Course,
    Distribution,
    Kind,
    Problem,
    Subpart,
    Time,
    Timetable,
    Weights,
)
from engine.semester.search import forward
from engine.semester.search.annealing import short_runs
from engine.semester.search.crew import Crew
from engine.semester.task import Task
from engine.solving.job import Job
from engine.solving.stop import Stop
from tests.support.random_terms import (
    busy_term,
    optimum,
    places_of,
    random_term,
    random_timetable,
    valid_timetables,
)

METHODS = [method.name for method in FAMILY.solvers]
STEPS = {"fix-and-optimize": 2}


def project_of(problem, timetable=None):
    return Project(problem, timetable or Timetable.empty(problem))


def solve(project, method="auto", **more):
    return engine.solve(
        project, method=method, **{"workers": 1, "iterations": STEPS.get(method, 5000), **more}
    )


def tiny(seed):
    kinds = Random(seed).sample(list(Kind), 3)
    return random_term(seed, 5, 2, [(kinds[0], True), (kinds[1], False), (kinds[2], False)], choices=3)


@cache
def solvable(count=4):
    found = ((problem, list(valid_timetables(problem))) for problem in map(tiny, range(100)))
    useful = (pair for pair in found if len(pair[1]) > 10)
    return [next(useful) for _ in range(count)]


def moves(before, after):
    pairs = zip(before.placements, after.placements, strict=True)
    return sum(bool(old) and (old.time, old.room) != (new.time, new.room) for old, new in pairs)


@pytest.mark.parametrize("method", METHODS)
def test_each_method_solves_tiny_terms(method):
    for problem, everything in solvable():
        result = solve(project_of(problem), method)
        assert result.score.hard == 0
        best = min(cost for _, cost in everything)
        assert (result.bound or 0) <= best
        assert method == "forward-search" or result.score.soft == best
        assert method not in ("ilp", "fix-and-optimize") or result.status == "optimal"


def test_auto_ends_once_it_has_a_proof():
    problem, everything = solvable()[0]
    result = engine.solve(project_of(problem), time_limit=600, workers=2)
    assert (result.status, result.bound) == ("optimal", min(cost for _, cost in everything))


@pytest.mark.parametrize("method", METHODS)
def test_locked_classes_stay(method):
    for problem, everything in solvable():
        worst = max(everything, key=lambda pair: pair[1])[0]
        locks = {c: replace(worst.placements[c], locked=True) for c in (0, 3)}
        result = solve(project_of(problem, Timetable.empty(problem).placing(locks)), method)
        assert result.timetable.locks == locks
        kept = [
            cost for each, cost in everything if all(each.placements[c] == worst.placements[c] for c in locks)
        ]
        assert result.score.hard == 0
        assert method == "forward-search" or result.score.soft == min(kept)


@pytest.mark.parametrize("method", METHODS)
def test_improving_never_gives_a_worse_timetable(method):
    problem = random_term(3, 14, 8, [(kind, False) for kind in Kind], 7, 5)
    good = solve(project_of(problem), iterations=20_000)
    assert (
        solve(project_of(problem, good.timetable), method, mode="improve", iterations=1).score.cost
        <= good.score.cost
    )


@pytest.mark.parametrize("method", ["auto", "ilp", "fix-and-optimize"])
def test_fewest_changes_equals_brute_force(method):
    needed = 0
    for seed, (problem, everything) in enumerate(solvable()):
        random = Random(seed)
        for _try in range(4):
            valid = random.choice(everything)[0]
            given = valid.placing({c: random.choice(places_of(problem.classes[c])) for c in range(4)})
            result = solve(project_of(problem, given), method, mode="fewest-changes")
            assert result.score.hard == 0
            assert moves(given, result.timetable) == min(moves(given, each) for each, _ in everything)
            assert result.timetable.enrolments == given.enrolments
            needed += moves(given, result.timetable)
    assert needed > 3


def test_a_seed_repeats_its_result():
    project = project_of(random_term(3, 14, 8, [(kind, False) for kind in Kind], 7, 5))
    first, again, other = (solve(project, seed=seed, iterations=50).timetable for seed in (1, 1, 2))
    assert first == again != other


def test_progress_tells_the_true_cost_and_cancelling_returns_the_best():
    problem, stop, seen = random_term(3, 14, 8, [(kind, False) for kind in Kind], 7, 5), Stop(), []

    def watch(progress):
        if progress.timetable:
            seen.append(progress)
            stop.cancel()

    result = engine.solve(project_of(problem), workers=2, progress=watch, stop=stop)
    assert seen
    assert all(each.cost == evaluate(problem, each.timetable).cost for each in seen)
    assert result.score.cost <= seen[-1].cost


@pytest.mark.parametrize("method", METHODS)
def test_any_start_and_any_locks_give_an_honest_result(method):
    for seed in range(4):
        problem = busy_term(seed, 8, 4)
        given = random_timetable(problem, Random(seed))
        locks = {c: replace(place, locked=True) for c, place in enumerate(given.placements[:3]) if place}
        mode = ("fresh", "improve", "fewest-changes")[seed % 3]
        result = solve(project_of(problem, given.placing(locks)), method, mode=mode)
        assert result.timetable.locks == locks


@pytest.mark.parametrize("method", METHODS)
def test_a_term_with_nothing_in_it(method):
    problem = replace(tiny(0), classes=(), courses=(), distributions=(), students=(), times=(), rooms=())
    assert solve(project_of(problem), method).status == "optimal"


def test_bounds_never_pass_the_optimum(monkeypatch):
    monkeypatch.setattr(bound, "FIRST_MERGES", 1)
    monkeypatch.setattr(bound, "MERGES", 1)
    raised = 0
    for seed in range(12):
        monkeypatch.setattr(bound, "MOST_PLACES", seed % 2 * 1000)
        problem = random_term(seed, 7, 3, [(kind, False) for kind in Kind], 4)
        project = project_of(problem)
        exact = engine.bound(project, workers=1)
        if exact.status == "optimal":
            task = Task(Job(problem, project.timetable, Stop(60)))
            bound.raise_floor(task, task.job.stop)
            assert task.floor <= exact.bound
            raised += task.floor > task.tables.floor.sum()
    assert raised > 5


def test_prices_on_rooms_and_people_prove_a_true_bound():
    raised = 0
    for seed in range(10):
        problem = random_term(seed, 6, 0, [(Kind.SAME_ATTENDEES, True), (Kind.NOT_OVERLAP, True)], 3, 2)
        task = Task(Job(problem, Timetable.empty(problem), Stop(60)))
        forward.construct(Crew(task))
        lagrangian.raise_floor(task, task.job.stop)
        if task.floor > task.tables.floor.sum():
            assert task.floor <= optimum(problem)
            raised += 1
    assert raised > 1


def test_explanations_agree_with_brute_force():
    impossible = 0
    for seed in range(25):
        problem = random_term(seed, 4, 2, [(kind, True) for kind in Random(seed).sample(list(Kind), 2)])
        result = engine.explain(project_of(problem), workers=1)
        assert result.status == ("infeasible" if optimum(problem) is None else "feasible"), seed
        assert bool(result.causes) == (result.status == "infeasible")
        impossible += bool(result.causes)
    assert 3 < impossible < 22


def test_the_complete_model_refuses_what_would_not_fit(monkeypatch):
    monkeypatch.setattr(ilp, "LARGEST", 10)
    with pytest.raises(InputError, match="too large"):
        solve(project_of(tiny(0)), "ilp")


def test_many_classes_kept_apart_are_not_taken_for_a_large_model():
    everyone = tuple(range(600))
    apart, alike = (
        crowded_term(600, (Distribution(kind, everyone),)) for kind in (Kind.NOT_OVERLAP, Kind.SAME_START)
    )
    assert ilp.refusal(apart) is None and ilp.refusal(alike)


def test_six_neighbourhoods_free_as_much_as_is_asked():
    problem = busy_term(1, 30, 20)
    every = Neighbourhoods(problem, Random(1)).all
    assert len(every) == 6
    for choose in every:
        classes, students = choose(5)
        assert len(set(classes)) == len(set(students)) == 5


def crowded_term(count, rules):
    """Classes of one period, three to a teacher, that may each take any of twelve times."""
    times = tuple(Time(1 << day, 1, 10 * start, 10) for day in range(3) for start in range(4))
    classes = tuple(Class(str(c), 0, tuple((t, 0) for t in range(len(times)))) for c in range(count))
    courses = tuple(Course(str(c), (Configuration("", (Subpart(str(c), (c,)),)),)) for c in range(count))
    teachers = (Distribution(Kind.SAME_ATTENDEES, (c, c + 1, c + 2)) for c in range(count - 2))
    return Problem("", 3, 1, 288, Weights(), times, (), classes, courses, (*teachers, *rules))


def crowding_bound(problem):
    task = Task(Job(problem, Timetable.empty(problem), Stop(60)))
    crowds.raise_floor(task, task.job.stop)
    return task.floor, task.tables.floor.sum()


def test_thirty_classes_in_twelve_times_overlap_in_twenty_four_pairs():
    problem = crowded_term(30, [Distribution(Kind.NOT_OVERLAP, tuple(range(30)), penalty=2)])
    assert crowding_bound(problem)[0] == (6 * 3 + 6 * 1) * 2 * problem.weights.distribution


@pytest.mark.parametrize("kind", crowds.APART)
def test_the_count_of_overlaps_never_passes_the_optimum(kind):
    raised = 0
    for seed in range(25):
        problem = random_term(seed, 5, 0, [], 3)
        parameters = (1,) * kind.parameter_count
        rules = (Distribution(kind, classes, parameters, 3) for classes in (tuple(range(5)), (4, 0, 2)))
        problem = replace(problem, distributions=tuple(rules))
        if (best := optimum(problem)) is not None:
            found, cheapest = crowding_bound(problem)
            assert found <= best, seed
            raised += found > cheapest
    assert raised > 3


def test_a_local_conflict_is_found_in_a_term_too_large_for_one_model(monkeypatch):
    ring = (7, 90, 160, 230, 290)
    rules = [Distribution(Kind.SAME_START, pair) for pair in pairwise(ring)]
    rules.append(Distribution(Kind.DIFFERENT_TIME, (ring[0], ring[-1])))
    monkeypatch.setattr(explain, "LARGEST", 4000)
    (cause,) = engine.explain(project_of(crowded_term(300, rules)), workers=1).causes
    assert cause.message.startswith(
        "There is no way to place Class 7, Class 90, Class 160, Class 230 and Class 290 "
    )
    assert "SameAttendees" not in cause.message


@pytest.mark.parametrize("seconds", [10, 120, 3600])
def test_short_runs_come_soon_and_take_little_of_the_time(seconds):
    lengths = short_runs(seconds)
    assert lengths == sorted(lengths) and 0.5 <= lengths[0] < 2
    assert sum(lengths) < seconds / 14
