"""How the lessons of the chosen courses stand to each other."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, pairwise
from typing import ClassVar

from engine.i18n import N_, _
from engine.weekly.model import Course, Problem
from engine.weekly.primitives import (
    AtOnce,
    Breach,
    Edge,
    Layout,
    Limits,
    Linked,
    Measure,
    Pair,
    Primitive,
    Tally,
    relations,
)
from engine.weekly.rules import windows
from engine.weekly.rules.base import GroupRule, Topic
from engine.weekly.rules.courses import days_apart, too_close, too_far
from engine.weekly.rules.lookups import most_lessons, share_an_atom, track_of
from engine.weekly.rules.settings import Sort, at_least, at_most, setting
from engine.weekly.rules.wording import course_names, day_names, lesson_days, names_of, one_lesson

Courses = tuple[Course, ...]


class Between(GroupRule):
    """Tying every course of a school together is never meant, so with none chosen it asks for nothing."""

    topic = Topic.BETWEEN
    sentence: ClassVar[str]
    """Marked with `N_`. It may use `{courses}` and `{day}`."""

    def targets(self, problem: Problem) -> Sequence[Courses]:
        return [] if self.who.everyone else [courses for courses in super().targets(problem) if courses]

    def explain(self, layout: Layout, target: Courses, breach: Breach) -> str:
        return _(self.sentence).format(courses=course_names(layout, breach), day=lesson_days(layout, breach))


def _across(courses: Courses, relation: relations.Relation) -> Iterator[Primitive]:
    return (Pair(first.id, second.id, relation) for first, second in combinations(courses, 2))


def _among(courses: Courses, relation: relations.Relation) -> Iterator[Primitive]:
    """Every two lessons, of one course too."""
    yield from (Pair(course.id, course.id, relation) for course in courses if most_lessons(course) > 1)
    yield from _across(courses, relation)


class Together(Between):
    name = "together"
    title = N_("Courses at the same time")
    summary = N_("Counts each period in which some of the courses have a lesson, but not all.")

    def lower(self, problem: Problem, target: Courses) -> Iterator[Primitive]:
        if len(target) > 1:
            yield Linked(tuple(course.id for course in target))

    def explain(self, layout: Layout, target: Courses, breach: Breach) -> str:
        return _("{courses} should be at the same time, but are not on {day}.").format(
            courses=names_of(layout, target), day=day_names(layout, breach.times)
        )


class SameStart(Between):
    name = "same-start"
    title = N_("Lessons start together")
    summary = N_("For courses of one lesson each, of any length: counts each two that do not start together.")
    sentence = N_("{courses} on {day} should start together.")

    def lower(self, problem: Problem, target: Courses) -> Iterator[Primitive]:
        return _across(target, relations.SameStart())


class SameDay(Between):
    name = "same-day"
    title = N_("Lessons on the same day")
    summary = N_("Counts each day between any two of the lessons.")
    sentence = N_("Lessons of {courses} are on {day}, but should be on one day.")

    def lower(self, problem: Problem, target: Courses) -> Iterator[Primitive]:
        return _among(target, relations.DaysApart(0))


class SamePeriod(Between):
    name = "same-period"
    title = N_("Lessons in the same period of the day")
    summary = N_("Counts each two lessons that start in different periods, on whatever days.")
    sentence = N_("Lessons of {courses} on {day} should start in the same period.")

    def lower(self, problem: Problem, target: Courses) -> Iterator[Primitive]:
        return _among(target, relations.SamePeriod())


class NotOverlapping(Between):
    name = "not-overlapping"
    title = N_("Lessons not at the same time")
    summary = N_("Counts each lesson beyond one in a period.")

    def lower(self, problem: Problem, target: Courses) -> Iterator[Primitive]:
        yield AtOnce(track_of(target))

    def explain(self, layout: Layout, target: Courses, breach: Breach) -> str:
        return _("Lessons of {course} overlap on {when}.").format(**one_lesson(layout, breach))


class Consecutive(Between):
    name = "consecutive"
    title = N_("One lesson straight after another")
    summary = N_(
        "In the order chosen, counts each course whose first lesson does not come straight after the last "
        "of the one before. Closed periods may lie between."
    )
    sentence = N_("{courses} on {day} should follow each other at once, in that order.")

    def lower(self, problem: Problem, target: Courses) -> Iterator[Primitive]:
        for first, second in pairwise(target):
            several = most_lessons(first) > 1 or most_lessons(second) > 1
            yield Pair(first.id, second.id, relations.Consecutive(), outermost=several)


class Adjacent(Between):
    name = "adjacent"
    title = N_("Lessons next to each other, in any order")
    summary = N_(
        "Two lessons count once if they are not adjacent. More count each extra day, each period between "
        "them and each overlap. Closed periods may lie between."
    )
    sentence = N_("Lessons of {courses} on {day} should follow each other at once, in any order.")

    def lower(self, problem: Problem, target: Courses) -> Iterator[Primitive]:
        if sum(map(most_lessons, target)) <= 2:
            yield from _among(target, relations.Adjacent())
            return
        track = track_of(target)
        yield Tally(track, Measure.USED, problem.week.by_day, total=Limits(0, 1))
        yield Tally(track, Measure.IDLE, windows.open_days(problem.week))
        if not share_an_atom(problem, target):
            yield AtOnce(track)


@dataclass(frozen=True, kw_only=True)
class Ordered(Between):
    name = "ordered"
    title = N_("Lessons in order")
    summary = N_("Counts each lesson that does not end before a lesson of a course chosen after it starts.")
    sentence = N_("{courses} on {day} should come in that order.")

    only_same_day: bool = setting(Sort.FLAG, N_("Only when they are on the same day"), False)

    def lower(self, problem: Problem, target: Courses) -> Iterator[Primitive]:
        return _across(target, relations.Ordered(self.only_same_day))


@dataclass(frozen=True, kw_only=True)
class MinGap(Between):
    name = "min-gap"
    title = N_("Least periods between lessons")
    summary = N_("Counts each period missing between any two of the lessons on one day.")
    sentence = N_("Lessons of {courses} are too close together on {day}.")

    least: int = at_least(1)

    def lower(self, problem: Problem, target: Courses) -> Iterator[Primitive]:
        return _among(target, relations.LeastGap(self.least))


@dataclass(frozen=True, kw_only=True)
class MinDaysApart(Between):
    name = "min-days-apart"
    title = N_("Least days between lessons")
    summary = N_(
        "Counts each day by which two lessons are too close; Monday and Tuesday are 1 day apart. "
        "A fixed block is one lesson."
    )

    least: int = at_least(1)

    def lower(self, problem: Problem, target: Courses) -> Iterator[Primitive]:
        return days_apart(problem.week, target, self.least)

    def explain(self, layout: Layout, target: Courses, breach: Breach) -> str:
        return too_close(layout, breach, self.least)


@dataclass(frozen=True, kw_only=True)
class MaxDaysApart(Between):
    name = "max-days-apart"
    title = N_("Most days between lessons")
    summary = N_("Counts each day by which any two lessons are too far apart.")

    most: int = at_most(3)

    def lower(self, problem: Problem, target: Courses) -> Iterator[Primitive]:
        if self.most < len(problem.week.days) - 1:
            yield from _among(target, relations.DaysApart(self.most))

    def explain(self, layout: Layout, target: Courses, breach: Breach) -> str:
        return too_far(layout, breach, self.most)


@dataclass(frozen=True, kw_only=True)
class OnOneDay(Between):
    name = "on-one-day"
    title = N_("Lessons that share a day")
    summary = N_(
        "Counts each of the lessons on a day beyond the most allowed and, if they must be adjacent, "
        "each interruption or overlap."
    )

    most: int | None = setting(Sort.OPTIONAL_COUNT, N_("At most"), 2, least=1)
    adjacent: bool = setting(Sort.FLAG, N_("They must be adjacent"), True)

    def lower(self, problem: Problem, target: Courses) -> Iterator[Primitive]:
        track, days, lessons = track_of(target), problem.week.by_day, sum(map(most_lessons, target))
        if self.most is not None and lessons > self.most:
            yield Tally(track._replace(edge=Edge.FIRST), Measure.LOAD, days, Limits(0, self.most))
        if self.adjacent and lessons > 1:
            yield Tally(track, Measure.RUNS, days, Limits(0, 1))
            if not share_an_atom(problem, target):
                yield AtOnce(track)

    def explain(self, layout: Layout, target: Courses, breach: Breach) -> str:
        if self.most is not None and len(breach.lessons) > self.most:
            text = _("There are too many lessons of {courses} on {day}; the most allowed is {most}.")
        else:
            text = _("The lessons of {courses} on {day} are not adjacent.")
        return text.format(
            courses=course_names(layout, breach), day=lesson_days(layout, breach), most=self.most
        )
