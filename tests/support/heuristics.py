"""Made-up schools for the tests of the heuristics."""

import random
from collections import Counter
from fractions import Fraction

from engine.solving.job import Job, Mode
from engine.solving.stop import Stop
from engine.weekly.model import Course, Kind, Lesson, Problem, Resource, Timetable, Week
from engine.weekly.rules.compact import MissingDoubles, TeacherDays, TeacherGaps
from engine.weekly.search.driver import Search
from engine.weekly.search.worker import Worker

GAPS = (TeacherGaps(weight=Fraction(1)),)
USUAL = (
    TeacherDays(weight=Fraction(9)),
    TeacherGaps(weight=Fraction(3)),
    MissingDoubles(weight=Fraction(1)),
)


def from_grid(rows, rules=GAPS, days=1, **course_fields):
    """A problem and its timetable from each teacher's week.

    A letter is a class, and a small one is locked; "." is a free period and "-" an unavailable one.
    """
    week = Week.regular([f"Day {n}" for n in range(days)], len(next(iter(rows.values()))) // days)
    cells = [(teacher, *cell) for teacher, row in rows.items() for cell in zip(week.slots, row, strict=True)]
    taught = [(teacher, slot, x.upper(), x.islower()) for teacher, slot, x in cells if x.isalpha()]
    resources = [
        Resource(name, Kind.TEACHER, name, frozenset(s for t, s, x in cells if t == name and x == "-"))
        for name in rows
    ]
    resources += [Resource(name, Kind.CLASS, name) for name in sorted({lesson[2] for lesson in taught})]
    loads = Counter((teacher, group) for teacher, _slot, group, _locked in taught)
    courses = [Course(f"{t} {c}", t, periods, (t, c), **course_fields) for (t, c), periods in loads.items()]
    problem = Problem(week, tuple(resources), tuple(courses), rules)
    lessons = (Lesson(f"{teacher} {group}", slot, locked=locked) for teacher, slot, group, locked in taught)
    return problem, Timetable(tuple(lessons)).fitted(problem)


def as_grid(problem, timetable):
    rows = {
        teacher.id: ["-" if slot in teacher.unavailable else "." for slot in problem.week.slots]
        for teacher in problem.of_kind(Kind.TEACHER)
    }
    for lesson in timetable.lessons:
        teacher, group = lesson.course.split()
        if lesson.start is not None:
            rows[teacher][problem.week.time(lesson.start)] = group.lower() if lesson.locked else group
    return {teacher: "".join(row) for teacher, row in rows.items()}


def full_school(seed=0, classes="ABCDE", teachers=8):
    """Every class is busy all week. The timetable is valid, and poor."""
    rng = random.Random(seed)
    rows = {f"T{n}": "" for n in range(teachers)}
    for _day in range(5):
        cells = [*classes, *"." * (teachers - len(classes))]
        rng.shuffle(cells)
        for period in range(4):
            for position, teacher in enumerate(rows):
                rows[teacher] += cells[(position + period) % teachers]
    return from_grid(rows, USUAL, days=5, max_per_day=2, doubles=1)


def worker_on(problem, start=None, iterations=None, seed=0):
    job = Job(problem, start or Timetable.empty(problem), Stop(iterations=iterations), Mode.IMPROVE, seed)
    return Worker(Search(job), 0)


def current(worker):
    return worker.search.compiled.numbering.timetable(worker.state.current())
