"""Every valid timetable of a tiny problem, by enumeration and the plain evaluator."""

import os
import random
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import combinations_with_replacement, count, islice, product

from engine.solving.job import Job
from engine.solving.stop import Stop
from engine.weekly.evaluator import Evaluator
from engine.weekly.model import Course, Kind, Lesson, Problem, Resource, Timetable, Week
from engine.weekly.rules.presets import COMPACT_TEACHERS
from tests.support.random_problems import random_problem

MOST_TIMETABLES = 300


def seeds(usual):
    """HORARIUM_SEEDS=20 tries twenty times as many."""
    return range(usual * int(os.environ.get("HORARIUM_SEEDS", "1")))


def job(problem, start=None, seconds=60, **settings):
    return Job(problem, start or Timetable.empty(problem), Stop(seconds), **settings)


def _splits(periods, longest):
    if not periods:
        yield ()
    for first in range(min(periods, longest), 0, -1):
        yield from ((first, *rest) for rest in _splits(periods - first, first))


def _cells(problem, lessons):
    for lesson in lessons:
        start = problem.week.time(lesson.start)
        chosen = [atom for x in lesson.chosen if x for atom in problem.atoms_of[x]]
        yield from product([*problem.atoms_in[lesson.course], *chosen], range(start, start + lesson.length))


def _ways(problem, course):
    """Each way to place one course that keeps the rules that always apply, with what it occupies."""
    alone = Evaluator(replace(problem, courses=(course,), rules=()))
    choices = list(product(*((*role.candidates, *[None] * role.optional) for role in course.roles)))
    for lengths in _splits(course.periods, course.periods) if course.flexible else [course.lengths]:
        groups = []
        for length in set(lengths):
            starts = problem.week.slots[: max(0, problem.week.size - length + 1)]
            lessons = [Lesson(course.id, start, length, chosen) for start in starts for chosen in choices]
            groups.append(combinations_with_replacement(lessons, lengths.count(length)))
        for parts in product(*groups):
            lessons = sum(parts, ())
            cells = list(_cells(problem, lessons))
            if len(set(cells)) == len(cells) and not alone.score(Timetable(lessons)).hard:
                yield lessons, frozenset(cells)


def _candidates(problem):
    ways = [list(_ways(problem, course)) for course in problem.courses]

    def extend(lessons, cells, rest):
        if not rest:
            yield Timetable(lessons)
            return
        for more, needed in rest[0]:
            if cells.isdisjoint(needed):
                yield from extend(lessons + more, cells | needed, rest[1:])

    return extend((), frozenset(), ways)


def valid_timetables(problem):
    """Each with its soft cost; or None if there are too many to list."""
    candidates = list(islice(_candidates(problem), MOST_TIMETABLES + 1))
    if len(candidates) > MOST_TIMETABLES:
        return None
    evaluator = Evaluator(problem)
    costs = ((timetable, evaluator.score(timetable).cost) for timetable in candidates)
    return [(timetable, cost.soft) for timetable, cost in costs if not cost.hard]


@cache
def listed(make, seed, solvable=False):
    """The first problem of a family that is small enough, and its valid timetables."""
    for attempt in count():
        problem = make(f"{seed}/{attempt}")
        valid = valid_timetables(problem)
        if valid or (valid is not None and not solvable):
            return problem, valid
    raise AssertionError


def optimum(valid):
    return min((cost for _timetable, cost in valid), default=None)


@cache
def _primitives(kinds, rules, settings):
    return lambda seed: random_problem(seed, 2, 3, 3, rules, kinds, **dict(settings))


def with_primitives(kinds=None, rules=4, **settings):
    return _primitives(kinds and tuple(kinds), rules, tuple(settings.items()))


def tiny_school(seed):
    """Two classes that are full or nearly, three teachers, and the weights 9/3/1."""
    rng = random.Random(seed)
    week = Week.regular(*rng.choice([("MT", 3), ("MT", 4), ("MTW", 2), ("MTW", 3), ("M", 5)]))
    away = rng.choice([0.1, 0.25, 0.35])
    teachers = [
        Resource(name, Kind.TEACHER, name, frozenset(x for x in week.slots if rng.random() < away))
        for name in ("t1", "t2", "t3")
    ]
    courses = []
    for group in ("c1", "c2"):
        taught = [rng.choice(teachers).id for _ in range(week.size - rng.choice([0, 0, 1, 2]))]
        for teacher in sorted(set(taught)):
            periods, most = taught.count(teacher), rng.choice([1, 2, 2, 2, 3, None])
            doubles = rng.randint(0, periods // 2)
            name = group + teacher
            courses.append(Course(name, name, periods, (group, teacher), max_per_day=most, doubles=doubles))
    classes = [Resource(name, Kind.CLASS, name) for name in ("c1", "c2")]
    rules = tuple(
        replace(x, weight=x.weight * Fraction(1, rng.choice([1, 1, 3]))) for x in COMPACT_TEACHERS.rules
    )
    return Problem(week, (*teachers, *classes), tuple(courses), rules)


def some_locked(timetable, rng, share=0.3):
    return Timetable(tuple(replace(x, locked=rng.random() < share) for x in timetable.lessons))


def keeping(valid, start):
    """Those that have the locked lessons of a start."""
    locks = [replace(lesson, locked=False) for lesson in start.lessons if lesson.locked]
    return [(timetable, cost) for timetable, cost in valid if all(x in timetable.lessons for x in locks)]
