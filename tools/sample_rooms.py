"""A made-up institute whose lessons have their times and lack their rooms."""

from engine.project import Project
from engine.weekly.model import Course, Kind, Lesson, Problem, Resource, Role, Slot, Timetable, Week
from engine.weekly.rules.presets import ROOMS

DAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday")
CLASSES = {"First year": 45, "Second year": 34, "Third year": 28, "Fourth year": 20}
SUBJECTS = (
    ("Programming", "Irene", "computers"),
    ("Drawing", "Jonas", "projector"),
    ("Mathematics", "Karina", ""),
    ("History", "Lauro", ""),
    ("Writing", "Marta", ""),
)
"""Each with its teacher and what its room must have."""
PLACES = (
    ("Hall", 60, "projector"),
    ("Laboratory", 48, "computers"),
    ("Room 1", 40, "projector"),
    ("Room 2", 36, ""),
    ("Room 3", 30, ""),
)


def institute() -> Project[Problem, Timetable]:
    """Each day has two doubles. The classes go through the subjects in one order, a step apart."""
    resources = (
        *(Resource(name, Kind.CLASS, name, size=size) for name, size in CLASSES.items()),
        *(Resource(name, Kind.TEACHER, name) for _subject, name, _need in SUBJECTS),
        *(Resource(name, Kind.ROOM, name, size=seats, tags=_tags(has)) for name, seats, has in PLACES),
    )
    any_room = (Role(Kind.ROOM, tuple(name for name, _seats, _has in PLACES)),)
    courses, lessons = [], []
    for step, group in enumerate(CLASSES):
        for position, (subject, teacher, need) in enumerate(SUBJECTS):
            identity = f"{subject}, {group}"
            courses.append(
                Course(identity, subject, 4, (group, teacher), any_room, (2, 2), features=_tags(need))
            )
            for double in range((position + step) % len(SUBJECTS), 2 * len(DAYS), len(SUBJECTS)):
                lessons.append(Lesson(identity, Slot(double // 2, double % 2 * 2), 2, (None,)))
    problem = Problem(
        Week.regular(DAYS, 4), resources, tuple(courses), ROOMS.rules, "Riverside Institute (made up)"
    )
    return Project(problem, Timetable(tuple(lessons)))


def _tags(text: str) -> frozenset[str]:
    return frozenset(text.split())
