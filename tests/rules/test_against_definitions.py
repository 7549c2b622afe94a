"""Rules whose lowering is indirect, held to their plain definitions on every small timetable."""

from collections import Counter
from itertools import combinations, pairwise, product

import pytest

from engine.weekly.evaluator import Evaluator
from engine.weekly.lowering import demands
from engine.weekly.model import Course, Kind, Lesson, Problem, Resource, Slot, Timetable, Week
from tests.support.notation import DAYS, build, cost_of, courses, rule, week_with


def costs(entry, week, periods, max_per_day=None):
    """Each way to place one teacher's course, with what the entry charges for it."""
    course = Course("A", "A", periods, ("Ana",), max_per_day=max_per_day)
    evaluator = Evaluator(Problem(week, (Resource("Ana", Kind.TEACHER, "Ana"),), (course,), (entry,)))
    for starts in combinations(week.slots, periods):
        score = evaluator.score(Timetable(tuple(Lesson("A", start) for start in starts)))
        if not score.hard:
            yield starts, score.soft


@pytest.mark.parametrize("by_run", [False, True])
@pytest.mark.parametrize("periods", range(1, 7))
def test_free_days_between_working_days(by_run, periods):
    for starts, cost in costs(rule("teacher-days-together", by_run=by_run), Week.regular(DAYS, 1), periods):
        free = [after.day - before.day - 1 for before, after in pairwise(starts)]
        assert cost == sum(map(bool, free) if by_run else free)


def in_a_row(size):
    return lambda starts: sum(
        all(Slot(day, period + step) in starts for step in range(size)) for day, period in starts
    )


def on_a_day(size):
    return lambda starts: sum(count >= size for count in Counter(start.day for start in starts).values())


PATTERNS = {
    "two-in-a-row": in_a_row(2),
    "three-in-a-row": in_a_row(3),
    "two-on-a-day": on_a_day(2),
    "three-on-a-day": on_a_day(3),
}


@pytest.mark.parametrize("name", PATTERNS)
@pytest.mark.parametrize(("periods", "max_per_day"), [(3, None), (4, 2), (5, 3), (6, None), (7, None)])
def test_a_reward_is_the_shortfall_from_the_best_possible(name, periods, max_per_day):
    week, count = Week.regular(DAYS[:2], 4), PATTERNS[name]
    charged = dict(costs(rule(name), week, periods, max_per_day))
    assert charged == {starts: count(starts) for starts in charged}
    best = max(charged.values())
    missing = dict(costs(rule(name, reward=True), week, periods, max_per_day))
    assert missing == {starts: best - count(starts) for starts in charged}


@pytest.mark.parametrize("least", range(1, 6))
def test_two_lessons_cost_the_days_that_they_lack(least):
    for (a, b), cost in costs(rule("course-min-days-apart", least=least), Week.regular(DAYS[:5], 2), 2):
        assert cost == max(0, least - (b.day - a.day))


def test_three_grouped_lessons_pass_only_in_one_run():
    week, entry = week_with(p3={"closed": True}), rule("adjacent", who=courses("A", "B", "C"))
    places = ["Mon1", "Mon2", "Mon4", "Mon5", "Tue1"]
    for starts in product(places, repeat=3):
        grouped = sorted(starts) in (places[:3], places[1:4])
        assert (cost_of(dict(zip("ABC", starts, strict=True)), entry, week=week) == (0, 0)) == grouped


def test_a_weekly_limit_holds_in_each_week_of_a_cycle():
    fortnight = Week(Week.regular(DAYS, 2).days, cycle=2)
    limit = rule("teacher-max-days", most=1)
    assert cost_of({"A Ana": "Wed1 Thu1"}, limit, week=fortnight) == (0, 0)
    assert cost_of({"A Ana": "Thu1 Fri1"}, limit, week=fortnight) == (0, 1)
    assert cost_of({"A Ana": "Wed2 Thu1"}, rule("teacher-rest"), week=fortnight) == (0, 0)
    assert cost_of({"A Ana": "Mon1 Sat1"}, rule("teacher-days-together"), week=fortnight) == (0, 0)


@pytest.mark.parametrize("name", ["class-gaps", "class-max-gaps-per-week", "class-min-daily", "class-rest"])
def test_targets_share_their_tables_and_idle_ones_get_nothing(name):
    problem, *_rest = build({"A 7A": "Mon1 Mon2", "B 7B": "Mon1 Mon2"}, [rule(name)])
    first, second = (demand.primitive for demand in demands(problem) if demand.entry == 0)
    table = "ruled_out" if name == "class-rest" else "windows"
    assert getattr(first, table) is getattr(second, table)
