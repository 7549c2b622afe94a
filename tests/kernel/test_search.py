"""Search keeps its own count of the cost right, never makes a clash, and finds the best on tiny schools."""

import itertools
import random
from dataclasses import replace
from fractions import Fraction

import pytest

from engine.solving.job import Job, Mode
from engine.solving.stop import Stop
from engine.weekly.evaluator import Evaluator, evaluate
from engine.weekly.kernel.annealer import Annealer
from engine.weekly.kernel.repairer import Repairer
from engine.weekly.model import Course, Day, Kind, Lesson, Period, Problem, Resource, Timetable, Week
from engine.weekly.rules.between import Consecutive
from engine.weekly.rules.compact import MissingDoubles, TeacherDays, TeacherGaps
from engine.weekly.rules.presets import POST_ENROLMENT
from engine.weekly.rules.selection import Selection
from engine.weekly.search import auto
from engine.weekly.search.driver import Search
from tests.support.random_problems import MAKERS, random_problem, random_timetable


def some_locked(problem, rng, share):
    lessons = random_timetable(problem, rng).lessons
    return Timetable(tuple(replace(x, locked=x.start is not None and rng.random() < share) for x in lessons))


def places_of_locked(timetable):
    return sorted((x.course, x.start, x.length) for x in timetable.lessons if x.locked)


def walk(problem, start, mode):
    search = Search(Job(problem, start, Stop(), mode))
    mover, compiled = search.mover(0), search.compiled
    state, repairer, annealer = mover.s, Repairer(mover), Annealer(mover, 1)
    for step in range(6):
        if step % 3:
            annealer.run(5 * compiled.scale, 10**9, 300)
        else:
            repairer.run(10**9, 20)
        for plan, cost in (
            (state.current(), compiled.cost(state.hard, state.soft)),
            (state.best_plan(), compiled.cost(state.best_hard, state.best_soft)),
        ):
            timetable = compiled.numbering.timetable(plan)
            assert timetable.fitted(problem) == timetable
            assert places_of_locked(timetable) == places_of_locked(start)
            assert evaluate(problem, timetable).cost == cost


@pytest.mark.parametrize("kind", MAKERS)
def test_the_running_cost_equals_the_plain_one_for_each_primitive(kind):
    for seed in range(15):
        problem = random_problem(seed, kinds=[kind], hard_share=0.5)
        walk(problem, Timetable.empty(problem), Mode.FRESH)


@pytest.mark.parametrize("mode", [Mode.FRESH, Mode.IMPROVE])
@pytest.mark.parametrize("locks", [0, 0.15, 0.8])
def test_the_running_cost_equals_the_plain_one_from_any_start(mode, locks):
    for seed in range(20):
        problem = random_problem(seed, courses=8, rules=10)
        walk(problem, some_locked(problem, random.Random(seed), locks), mode)


def test_another_room_changes_the_cost_of_travel():
    for seed in range(25):
        problem = random_problem(
            seed, days=2, periods=6, courses=9, rules=10, kinds=["travel"], hard_share=0.2
        )
        walk(problem, Timetable.empty(problem), Mode.FRESH)


@pytest.mark.parametrize("seed", range(5))
def test_lessons_with_many_students_keep_the_running_cost(seed):
    rng = random.Random(seed)
    week = Week(tuple(Day(name, (Period(),) * 4) for name in ("Mon", "Tue", "Wed")))
    students = tuple(Resource(f"s{i}", Kind.CLASS, f"S{i}") for i in range(200))
    chosen = {student.id: rng.sample(range(12), 4) for student in students[:100]}
    chosen |= {student.id: rng.sample(range(12, 24), 4) for student in students[100:]}
    courses = tuple(Course(str(c), "", 1, tuple(s for s in chosen if c in chosen[s])) for c in range(24))
    problem = Problem(week, students, courses, POST_ENROLMENT.rules)
    walk(problem, Timetable.empty(problem), Mode.FRESH)


def tiny_school(seed):
    rng = random.Random(seed)
    week = Week(tuple(Day(name, (Period(),) * 3) for name in ("Mon", "Tue")))
    people = [
        Resource(f"t{i}", Kind.TEACHER, f"T{i}", frozenset(rng.sample(week.slots, i))) for i in range(2)
    ]
    people += [Resource(f"c{i}", Kind.CLASS, f"C{i}") for i in range(2)]
    courses = tuple(
        Course(f"{t}{c}", "", rng.randint(1, 2), (f"t{t}", f"c{c}"), max_per_day=rng.randint(1, 2), doubles=1)
        for t, c in rng.sample([(0, 0), (0, 1), (1, 0), (1, 1)], 3)
    )
    rules = tuple(
        rule(weight=Fraction(rng.randint(1, 9), 2)) for rule in (TeacherDays, TeacherGaps, MissingDoubles)
    )
    return Problem(week, tuple(people), courses, rules)


@pytest.mark.parametrize("seed", range(6))
def test_auto_finds_what_trying_everything_finds(seed):
    problem = tiny_school(seed)
    ways = [
        [
            [Lesson(course.id, slot) for slot in slots]
            for slots in itertools.combinations(problem.week.slots, course.periods)
        ]
        for course in problem.courses
    ]
    score = Evaluator(problem).score
    best = min(score(Timetable(tuple(itertools.chain(*way)))).cost for way in itertools.product(*ways))
    found = auto.run(Job(problem, Timetable.empty(problem), Stop(iterations=30_000)))
    assert best.hard == 0
    assert score(found.timetable).cost == best


def test_consecutive_lessons_may_stand_on_both_sides_of_a_closed_period():
    week = Week((Day("Mon", (Period(), Period(closed=True), Period())),))
    courses = tuple(Course(name, name, 1, ("c",)) for name in "ab")
    rule = Consecutive(who=Selection(courses=("b", "a")), hard=True)
    problem = Problem(week, (Resource("c", Kind.CLASS, "C"),), courses, (rule,))
    found = auto.run(Job(problem, Timetable.empty(problem), Stop(iterations=1000))).timetable
    assert [(x.course, x.start) for x in found.lessons] == [("a", week.slots[2]), ("b", week.slots[0])]


@pytest.mark.parametrize("seed", range(10))
def test_chains_of_consecutive_lessons_keep_the_running_cost_among_closed_periods(seed):
    rng = random.Random(seed)
    week = Week(
        tuple(Day(name, tuple(Period(closed=rng.random() < 0.25) for _ in range(8))) for name in "MTW")
    )
    people = (*(Resource(x, Kind.CLASS, x) for x in "xy"), Resource("t", Kind.TEACHER, "t"))
    lengths = [rng.randint(1, 2) for _ in range(7)]
    courses = tuple(
        Course(str(c), "", n, ("t", rng.choice("xy")), blocks=(n,)) for c, n in enumerate(lengths)
    )
    ties = (Consecutive(who=Selection(courses=tuple(pair)), hard=True) for pair in ("01", "12", "43"))
    problem = Problem(week, people, courses, (*ties, TeacherGaps(), TeacherDays()))
    walk(problem, Timetable.empty(problem), Mode.FRESH)
