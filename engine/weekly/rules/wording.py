"""The names that fill the sentence about a breach."""

from collections.abc import Iterable

from engine.i18n import listing
from engine.weekly.model import Course, Kind, Problem
from engine.weekly.primitives import Breach, Layout
from engine.weekly.rules.base import GroupRule
from engine.weekly.rules.memo import kept

SPREAD_EXAMS = "spread-exams"


@kept
def holds_exams(problem: Problem) -> bool:
    """Whether the user would call its lessons exams."""
    spread = any(
        isinstance(x, GroupRule) and x.name == SPREAD_EXAMS and x.who.everyone for x in problem.rules
    )
    return spread and all(len(course.lengths) <= 1 for course in problem.courses)


def names_of(layout: Layout, courses: Iterable[Course]) -> str:
    return listing(list(dict.fromkeys(map(layout.problem.course_name, courses))))


def course_names(layout: Layout, breach: Breach) -> str:
    return names_of(layout, (layout.problem.course[layout.lessons[x].course] for x in breach.lessons))


def day_names(layout: Layout, times: Iterable[int]) -> str:
    week = layout.week
    days = sorted({week.slots[time].day for time in times})
    return listing([week.days[day].name for day in days], most=7)


def lesson_days(layout: Layout, breach: Breach) -> str:
    """The days of the lessons involved."""
    return day_names(layout, (time for lesson in breach.lessons for time in layout.times(lesson)))


def held_names(layout: Layout, breach: Breach, kind: Kind) -> str:
    """The resources of one kind, fixed or chosen, in the lessons involved."""
    problem = layout.problem
    held = (
        problem.resource[resource]
        for lesson in map(layout.lessons.__getitem__, breach.lessons)
        for resource in (*problem.course[lesson.course].resources, *lesson.chosen)
        if resource is not None
    )
    return listing(list(dict.fromkeys(resource.name for resource in held if resource.kind == kind)))


def one_lesson(layout: Layout, breach: Breach) -> dict[str, str]:
    """The `course` and `when` of a breach by one placed lesson."""
    return {"course": course_names(layout, breach), "when": layout.week.describe(breach.times[0])}
