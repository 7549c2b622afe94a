"""The colouring orders, against their definitions."""

from dataclasses import replace

import pytest

from engine.weekly.evaluator import evaluate
from engine.weekly.search.loops.colouring import ORDERS, Colouring
from tests.support.heuristics import current, from_grid, full_school, worker_on

SCHOOL = {"W": "AABC.D", "X": "B.A.-.", "Y": "CB..A-", "Z": "--D..."}


def coloured(order, seed):
    """The order, each lesson's neighbours, and the worker."""
    problem, _timetable = from_grid(SCHOOL)
    worker = worker_on(problem, seed=seed)
    people = [set(x.course.split()) for x in worker.search.compiled.numbering.lessons]
    near = [{j for j, b in enumerate(people) if a & b and i != j} for i, a in enumerate(people)]
    sequence = Colouring(worker.walk).run(order)
    assert sorted(sequence) == list(range(len(people)))
    return sequence, near, worker


@pytest.mark.parametrize("seed", range(4))
def test_largest_degree_goes_by_falling_degree(seed):
    sequence, near, _worker = coloured("largest-degree", seed)
    degrees = [len(near[lesson]) for lesson in sequence]
    assert degrees == sorted(degrees, reverse=True)


@pytest.mark.parametrize("seed", range(4))
def test_smallest_last_ends_each_prefix_with_its_least_degree(seed):
    sequence, near, _worker = coloured("smallest-last", seed)
    for position, lesson in enumerate(sequence):
        prefix = set(sequence[: position + 1])
        assert len(near[lesson] & prefix) == min(len(near[other] & prefix) for other in prefix)


@pytest.mark.parametrize("seed", range(4))
def test_saturation_takes_the_lesson_with_fewest_periods_left(seed):
    sequence, near, worker = coloured("saturation", seed)
    lessons, starts = worker.search.compiled.numbering.lessons, worker.state.current()[0]

    def urgency(lesson, done):
        row = SCHOOL[lessons[lesson].course.split()[0]]
        free = {time for time, x in enumerate(row) if x != "-"} - {starts[x] for x in near[lesson] & done}
        return -len(free), len(near[lesson] - done)

    for position, lesson in enumerate(sequence):
        done = set(sequence[:position])
        assert urgency(lesson, done) == max(urgency(other, done) for other in sequence[position:])


@pytest.mark.parametrize("order", ORDERS)
def test_a_start_has_no_clash_and_leaves_few_lessons_out(order):
    problem, _timetable = full_school()
    problem = replace(problem, courses=tuple(replace(x, max_per_day=None) for x in problem.courses))
    worker = worker_on(problem)
    Colouring(worker.walk).run(order)
    unplaced = sum(lesson.start is None for lesson in current(worker).lessons)
    assert evaluate(problem, current(worker)).hard == unplaced < 15


def test_slack_trades_cost_for_variety():
    problem, _timetable = full_school()
    costs = []
    for slack in (0, 1):
        worker = worker_on(problem)
        Colouring(worker.walk).run("saturation", slack)
        costs.append(worker.state.soft)
    assert costs[0] < costs[1]
