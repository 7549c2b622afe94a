"""The compiled face of every primitive equals the plain one, after random moves and undos."""

import random
from dataclasses import replace

import pytest

from engine.weekly.evaluator import Evaluator, evaluate
from engine.weekly.kernel.pricing import Pricer
from engine.weekly.model import Slot
from tests.support.random_problems import MAKERS, random_lesson, random_problem, random_timetable


def walk(problem, rng, steps):
    pricer, evaluator = Pricer(problem), Evaluator(problem)
    for step in range(steps):
        if step % 10 == 0:
            timetable = random_timetable(problem, rng)
            pricer.load(timetable)
        before = evaluate(problem, timetable).cost
        assert pricer.cost == before
        positions = rng.sample(range(len(timetable.lessons)), rng.randint(1, 3))
        changes = {x: random_lesson(problem, timetable.lessons[x], rng) for x in positions}
        after = evaluator.score(timetable.changed(changes)).cost
        assert pricer.price(changes) == (after.hard - before.hard, after.soft - before.soft)
        if rng.random() < 0.6:
            pricer.apply(changes)
            timetable = timetable.changed(changes)


@pytest.mark.parametrize("kind", MAKERS)
def test_each_primitive(kind):
    for seed in range(60 if kind == "tally" else 12):
        walk(random_problem(seed, kinds=[kind]), random.Random(seed), 20)


@pytest.mark.parametrize("periods", [4, 14, 64])
def test_all_together_on_days_too_long_for_tables_too(periods):
    for seed in range(6):
        problem = random_problem(
            seed, days=2, periods=periods, courses=14, rules=12, kinds=[*MAKERS, *["tally"] * 8]
        )
        walk(problem, random.Random(seed), 15)


def test_a_lesson_cannot_be_priced_past_the_end_of_the_week():
    problem = random_problem(0, flexible=False)
    problem = replace(problem, courses=(replace(problem.courses[0], periods=2, blocks=(2,)),), rules=())
    pricer, timetable = Pricer(problem), random_timetable(problem, random.Random(0))
    pricer.load(timetable)
    with pytest.raises(ValueError, match="past the end"):
        pricer.price({0: replace(timetable.lessons[0], start=Slot(*problem.week.slots[-1]))})
