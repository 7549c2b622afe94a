"""What the readers build alike."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Mapping
from typing import TypeVar

from engine.errors import Notice
from engine.i18n import _
from engine.project import Project
from engine.weekly.edits.week import WEEKDAYS
from engine.weekly.model import Kind, Problem, Resource, Slot, Timetable, Week
from engine.weekly.model.validation import validate
from engine.weekly.rules.base import Rule
from engine.weekly.rules.placing import CourseAvoidPeriods
from engine.weekly.rules.selection import Selection

K = TypeVar("K", bound=Hashable)

Weekly = Project[Problem, Timetable]


def day_name(number: int) -> str:
    return _("Day {number}").format(number=number)


def week_of(days: int, periods: int) -> Week:
    if days <= len(WEEKDAYS):
        return Week.regular([_(name) for name in WEEKDAYS[:days]], periods)
    return Week.regular([day_name(day + 1) for day in range(days)], periods)


def identity(kind: Kind, name: str) -> str:
    return f"{kind}:{name}"


def numbered_student(number: int) -> Resource:
    return Resource(
        identity(Kind.STUDENT, str(number)), Kind.STUDENT, _("Student {number}").format(number=number)
    )


def alike(by_course: Mapping[str, K]) -> Iterator[tuple[K, Selection]]:
    """Each value with the courses that have it, so that they can share one entry of a rule."""
    courses: dict[K, list[str]] = defaultdict(list)
    for course, value in by_course.items():
        courses[value].append(course)
    return ((value, Selection(courses=tuple(named))) for value, named in courses.items())


def barring(barred: Mapping[str, Iterable[Slot]]) -> list[Rule]:
    """The rules that keep each course out of its periods."""
    groups = alike({course: frozenset(slots) for course, slots in barred.items()})
    return [CourseAvoidPeriods(hard=True, who=who, slots=slots) for slots, who in groups if slots]


def finished(problem: Problem, notices: Iterable[Notice] = ()) -> Weekly:
    validate(problem)
    return Project(problem, Timetable.empty(problem), notices=tuple(notices))
