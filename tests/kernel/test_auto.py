"""What `auto` promises, on the sample school. Runs are limited by steps wherever they can be."""

from dataclasses import replace
from pathlib import Path

import pytest

import engine
from engine.errors import InputError
from engine.project import Project
from engine.solving.stop import Stop
from engine.weekly.model import Kind, Timetable
from engine.weekly.search import repair
from engine.weekly.search.ladder import Ladder, candidates
from tests.kernel.test_search import tiny_school

SAMPLE = Path(__file__).parents[2] / "resources" / "samples" / "school.horarium"


def solve(project, iterations=60_000, **options):
    return engine.solve(project, iterations=iterations, **{"workers": 1, **options})


def periods(timetable):
    return {(x.course, x.start.day, x.start.period + i) for x in timetable.lessons for i in range(x.length)}


@pytest.fixture(scope="module")
def school():
    project = engine.load(SAMPLE)
    return project.with_timetable(solve(project, 400_000).timetable)


def test_a_seed_repeats_its_result_and_another_does_not(school):
    first, again, other = (solve(school, seed=seed).timetable for seed in (1, 1, 2))
    assert first == again != other


@pytest.mark.parametrize("workers", [1, 3])
def test_locked_lessons_stay(school, workers):
    lessons = [replace(x, locked=i % 4 == 0) for i, x in enumerate(school.timetable.lessons)]
    result = solve(school.with_timetable(Timetable(tuple(lessons))), workers=workers)
    assert result.score.hard == 0
    assert {x for x in lessons if x.locked} == {x for x in result.timetable.lessons if x.locked}


def test_improving_never_worsens(school):
    assert solve(school, 500, mode="improve").score.cost <= engine.check(school).score.cost


def test_what_is_reported_only_gets_better_and_is_what_it_says(school):
    news = []
    result = solve(school, 300_000, workers=2, progress=news.append)
    costs = [progress.cost for progress in news]
    assert costs == sorted(costs, reverse=True)
    assert costs == [engine.check(school.with_timetable(x.timetable)).score.cost for x in news]
    assert result.score.cost <= costs[-1]


def test_a_cancelled_search_hands_over_its_best(school):
    stop, valid = Stop(), []

    def cancel_once_valid(progress):
        if progress.cost and progress.cost.hard == 0:
            valid.append(progress.cost)
            stop.cancel()

    result = engine.solve(school, time_limit=3600, stop=stop, progress=cancel_once_valid)
    assert result.score.cost <= valid[0]


def test_it_ends_once_the_bound_meets_the_cost():
    problem = tiny_school(2)
    result = engine.solve(Project(problem, Timetable.empty(problem)), time_limit=600, workers=2)
    assert (result.status, result.bound) == ("optimal", result.score.soft)


def test_an_impossible_school_gets_its_cause_and_most_of_its_lessons(school):
    problem = school.problem
    teacher = problem.of_kind(Kind.TEACHER)[0]
    away = replace(teacher, unavailable=frozenset(problem.week.slots[2:]))
    problem = replace(problem, resources=tuple(away if x is teacher else x for x in problem.resources))
    result = solve(Project(problem, Timetable.empty(problem)))
    assert result.status == "infeasible"
    assert any(teacher.name in cause.message for cause in result.causes)
    assert sum(x.start is not None for x in result.timetable.lessons) > 0.85 * len(result.timetable.lessons)


def test_replanning_moves_only_a_few_lessons(school):
    problem, lesson = school.problem, school.timetable.lessons[0]
    teacher = problem.fixed(problem.course[lesson.course], Kind.TEACHER)[0]
    away = replace(teacher, unavailable=teacher.unavailable | {lesson.start})
    problem = replace(problem, resources=tuple(away if x is teacher else x for x in problem.resources))
    result = solve(Project(problem, school.timetable), 500_000, mode="fewest-changes")
    assert result.score.hard == 0
    assert 1 <= len(periods(school.timetable) - periods(result.timetable)) <= 8


def test_a_method_that_cannot_replan_says_so(school):
    with pytest.raises(InputError, match="cannot replan"):
        solve(school, method="wdju", mode="fewest-changes")


def test_the_ladder_runs_from_melting_to_frozen_and_lingers_where_things_freeze():
    stirs = [1, 9, 9, 4, 4, 4, 4, 1, 0.2, 0, 0, 0]
    ladder = Ladder([2.0**-x for x in range(12)], stirs, [90, 80, 70] + [60] * 5 + [20] * 4)
    temperatures = [ladder.at(step / 100) for step in range(101)]
    assert temperatures == sorted(temperatures, reverse=True)
    assert (temperatures[0], temperatures[-1]) == (2**-2, pytest.approx(2**-9))
    assert sum(2**-8 < x <= 2**-7 for x in temperatures) > sum(2**-5 < x <= 2**-4 for x in temperatures)


def test_a_fine_annealing_has_the_same_ends_and_is_colder_between_them():
    temperatures = [8 / 1.4**rung for rung in range(12)]
    stirs = [0.7**rung for rung in range(12)]
    ladder = Ladder(temperatures, stirs, [100 * temperature for temperature in temperatures])
    assert [ladder.at(end, fine=True) for end in (0, 1)] == pytest.approx([ladder.at(0), ladder.at(1)])
    assert all(ladder.at(done / 10, fine=True) < ladder.at(done / 10) for done in range(1, 10))


def test_temperatures_scale_with_the_weights():
    rises = [1, 3, 3, 9, 12]
    assert candidates([100 * x for x in rises]) == pytest.approx([100 * x for x in candidates(rises)])


def test_a_first_timetable_gets_a_moment_on_its_soft_rules(school, monkeypatch):
    tidied = solve(school, first=True).score.cost
    monkeypatch.setattr(repair, "MOST_TIDYING", 0)
    assert tidied.hard == 0
    assert tidied < solve(school, first=True).score.cost
