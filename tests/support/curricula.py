"""Tiny curriculum problems, and their optimum by trying every timetable."""

import random
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, product

import engine
import resources
from engine.weekly.evaluator import Evaluator
from engine.weekly.model import Course, Kind, Lesson, Problem, Resource, Role, Timetable, Week
from engine.weekly.rules.courses import CourseMinDays
from engine.weekly.rules.daily import ClassLoneLessons
from engine.weekly.rules.moving import CourseOneRoom
from engine.weekly.rules.placing import CourseAvoidPeriods
from engine.weekly.rules.rooms import RoomCapacity
from engine.weekly.rules.selection import Selection

SAMPLES = resources.FOLDER / "samples"
SESSION = {"periods": "9", "periods-a-day": "3"}


def sample(name):
    return engine.load(SAMPLES / name, answers=SESSION if name.startswith("exams") else {})


def tiny(seed):
    chance = random.Random(seed)
    week = Week.regular(["Mon", "Tue"], 3)
    rooms = [Resource(f"r{n}", Kind.ROOM, f"r{n}", size=size) for n, size in enumerate((10, 13))]
    names = ["a", "b", "c", "d"]
    curricula = {f"q{n}": chance.sample(names, chance.choice((1, 2, 2, 3))) for n in range(3)}
    roles = (Role(Kind.ROOM, ("r0", "r1")),)
    courses = [
        Course(
            name,
            name,
            periods,
            (f"t{chance.randrange(3)}", *(q for q, own in curricula.items() if name in own)),
            roles,
            size=chance.randrange(9, 15),
        )
        for name, periods in zip(names, (2, 2, 1, 1), strict=True)
    ]
    rules = [RoomCapacity(), CourseMinDays(weight=Fraction(5)), CourseOneRoom()]
    rules[1] = replace(rules[1], who=Selection(courses=("a", "b")))
    rules.append(ClassLoneLessons(weight=Fraction(2)))
    rules += (
        CourseAvoidPeriods(
            hard=True, who=Selection(courses=(x,)), slots=frozenset(chance.sample(week.slots, 3))
        )
        for x in names
    )
    people = [Resource(q, Kind.CLASS, q) for q in curricula]
    people += [Resource(f"t{n}", Kind.TEACHER, f"t{n}") for n in range(3)]
    return Problem(week, (*people, *rooms), tuple(courses), tuple(rules))


def _ways(problem, course, locked, optional):
    barred = {
        slot
        for rule in problem.rules
        if isinstance(rule, CourseAvoidPeriods) and rule.hard and course.id in rule.who.courses
        for slot in rule.slots
    }
    kept = [lesson for lesson in locked if lesson.course == course.id]
    lengths = course.lengths[len(kept) :]
    slots = [slot for slot in problem.week.slots if slot not in barred] + [None] * optional
    for starts in combinations(slots, len(lengths)):
        for rooms in product(course.roles[0].candidates, repeat=len(lengths)):
            yield kept + [Lesson(course.id, *x[:2], x[2:]) for x in zip(starts, lengths, rooms, strict=True)]


def optimum(problem, locked=(), optional=()):
    """None if there is no valid timetable. Rooms and teachers must be under the rule against clashes."""
    evaluator = Evaluator(problem)

    def extend(lessons, taken, courses):
        if not courses:
            score = evaluator.score(Timetable(tuple(lessons)))
            yield from () if score.hard else (score.soft,)
            return
        course, *rest = courses
        for way in _ways(problem, course, locked, course.id in optional):
            own = [x for x in course.resources if problem.resource[x].kind is Kind.TEACHER]
            held = {(who, x.start) for x in way if x.start for who in (*own, *x.chosen)}
            if taken.isdisjoint(held):
                yield from extend(lessons + way, taken | held, rest)

    return min(extend([], set(), problem.courses), default=None)
