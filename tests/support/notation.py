"""A tiny school written as text, for the tests of rules.

A course is "Subject Resource... #tag" and its lessons are "Mon1 Tue2-3 Wed1@Lab -": a period, a block, a
chosen room or teacher, and an unplaced lesson. A "!" after a lesson marks it as one that offends.
"""

import re
from dataclasses import dataclass, field, replace

from engine.weekly.evaluator import evaluate
from engine.weekly.model import (
    Course,
    Day,
    Kind,
    Lesson,
    Period,
    Problem,
    Resource,
    Role,
    Slot,
    Timetable,
    Week,
)
from engine.weekly.model.validation import validate
from engine.weekly.rules.catalogue import RULES
from engine.weekly.rules.selection import Selection

DAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat"]
WEEK = Week.regular(DAYS[:5], 6)
RESOURCES = (
    *(Resource(name, Kind.TEACHER, name) for name in ("Ana", "Rui", "Bia")),
    Resource("7A", Kind.CLASS, "7A", size=30),
    Resource("7B", Kind.CLASS, "7B", size=20),
    *(Resource(name, Kind.STUDENT, name) for name in ("Leo", "Mia")),
    Resource("R1", Kind.ROOM, "R1", size=30, building="Main"),
    Resource("R2", Kind.ROOM, "R2", size=25, building="Main"),
    Resource("Lab", Kind.ROOM, "Lab", size=40, building="Annex", tags=frozenset({"sink"})),
)
LESSON = re.compile(r"(?:(\w{3})(\d)(?:-(\d))?|-)(?:@(\w*))?(!?)")


def slots(text):
    """ "Mon1 Tue2-4" as a set of slots."""
    return frozenset(
        Slot(DAYS.index(day), period - 1)
        for day, first, last, *_rest in (LESSON.fullmatch(word).groups() for word in text.split())
        for period in range(int(first), int(last or first) + 1)
    )


def week_with(**changes):
    """`WEEK` with the same change to a period of every day: `p3={"closed": True}`."""
    periods = tuple(Period(**changes.get(f"p{number}", {})) for number in range(1, 7))
    return Week(tuple(Day(name, periods) for name in DAYS[:5]))


def courses(*ids):
    return Selection(courses=ids)


def people(*ids):
    return Selection(resources=ids)


def rule(name, **fields):
    return RULES[name](**fields)


def build(lessons, rules=(), week=WEEK, changes=None):
    """The problem, its timetable, and the positions of the marked lessons.

    A course's id is its subject, with "/2" and so on to tell equal subjects apart. `changes` replaces
    fields of resources and courses, by id.
    """
    changes = changes or {}
    kinds = {resource.id: resource.kind for resource in RESOURCES}
    made, placed, marked = [], [], set()
    for head, text in lessons.items():
        identity, *words = head.split()
        parts = [LESSON.fullmatch(word).groups() for word in text.split()]
        lengths = tuple(int(last) - int(first) + 1 if last else 1 for _day, first, last, *_rest in parts)
        kind = next((kinds[chosen] for *_rest, chosen, _mark in parts if chosen), None)
        roles = (Role(kind, tuple(x for x in kinds if kinds[x] == kind)),) if kind else ()
        course = Course(
            identity,
            identity.split("/")[0],
            sum(lengths),
            tuple(word for word in words if word[0] != "#"),
            roles,
            lengths if max(lengths) > 1 else (),
            tags=frozenset(word[1:] for word in words if word[0] == "#"),
        )
        made.append(replace(course, **changes.get(identity, {})))
        for (day, first, _last, chosen, mark), length in zip(parts, lengths, strict=True):
            marked |= {len(placed)} if mark else set()
            start = Slot(DAYS.index(day), int(first) - 1) if day else None
            placed.append(Lesson(identity, start, length, (chosen or None,) * len(roles)))
    resources = tuple(replace(resource, **changes.get(resource.id, {})) for resource in RESOURCES)
    problem = Problem(week, resources, tuple(made), tuple(rules))
    validate(problem)
    return problem, Timetable(tuple(placed)), marked


def cost_of(lessons, *rules, **school):
    """The (hard, soft) cost under the first rule's name."""
    problem, timetable, _marked = build(lessons, rules, **school)
    return tuple(evaluate(problem, timetable).rules.get(rules[0].name, (0, 0)))


@dataclass(frozen=True)
class Case:
    """A rule, lessons of which some offend and some do not, the exact cost, and one of its sentences."""

    rule: object
    lessons: dict
    cost: int
    sentence: str
    week: Week = WEEK
    changes: dict = field(default_factory=dict)
