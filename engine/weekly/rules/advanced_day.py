"""Advanced rules on the shape of a day: what opens and closes it, and the least of a subject in it."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import ClassVar

from engine.i18n import N_, _
from engine.weekly.model import Atom, Course, Kind, Problem, Slot
from engine.weekly.primitives import (
    AtOnce,
    Breach,
    Edge,
    Layout,
    Limits,
    Measure,
    Primitive,
    Succession,
    Tally,
    Track,
)
from engine.weekly.rules import windows
from engine.weekly.rules.advanced_base import in_order, names, wanted, when
from engine.weekly.rules.audience import ForClasses, ForTeachers
from engine.weekly.rules.base import CourseRule, GroupRule, ResourceRule, Topic
from engine.weekly.rules.lookups import PUPILS, selected, selected_on, track_of
from engine.weekly.rules.selection import Selection
from engine.weekly.rules.settings import Sort, at_least, setting


@dataclass(frozen=True, kw_only=True)
class _AtEdge(CourseRule):
    topic = Topic.ADVANCED
    whose: ClassVar[tuple[Kind, ...]] = (Kind.TEACHER,)
    last: ClassVar[bool] = False

    def lower(self, problem: Problem, target: Course) -> Iterator[Primitive]:
        atoms = (atom for atom in problem.atoms_in[target.id] if problem.atom[atom].kind in self.whose)
        if others := {course for atom in atoms for course in problem.courses_on[atom]} - {target.id}:
            week = problem.week
            earlier = tuple(day[:at] for day in week.by_day for at in range(len(day)))
            table = windows.later_that_day(week, week.size) if self.last else earlier
            own = Track.of(target.id, edge=Edge.LAST if self.last else Edge.FIRST)
            yield Succession(own, Track.of(*others), table)

    def explain(self, layout: Layout, target: Course, breach: Breach) -> str:
        if self.last:
            text = _("{course} should be the last lesson on {day}.")
        else:
            text = _("{course} should be the first lesson on {day}.")
        return text.format(
            course=layout.problem.course_name(target), day=layout.week.day_name(breach.times[0])
        )


class BeginsDay(_AtEdge):
    name = "begins-day"
    title = N_("Begins the class's day")
    summary = N_("Counts each lesson before which any of its students has another course on that day.")
    whose = PUPILS


class BeginsTeacherDay(_AtEdge):
    name = "begins-teacher-day"
    title = N_("Begins the teacher's day")
    summary = N_("Counts each lesson before which any of its teachers has another course on that day.")


class EndsTeacherDay(_AtEdge):
    name = "ends-teacher-day"
    title = N_("Ends the teacher's day")
    summary = N_("Counts each lesson after which any of its teachers has another course on that day.")
    last = True


@dataclass(frozen=True, kw_only=True)
class _SubjectMinDaily(ResourceRule):
    summary = N_("Counts each period of the chosen lessons that a day lacks.")
    topic = Topic.ADVANCED

    least: int = at_least(2)
    allow_empty: bool = setting(Sort.FLAG, N_("A day may have none of them"), True)
    only: Selection = setting(Sort.COURSES, N_("Lessons to count together"), Selection(), distinguishes=True)  # noqa: RUF009

    def lower(self, problem: Problem, target: Atom) -> Iterator[Primitive]:
        if courses := selected_on(problem, target, self.only):
            track, days = Track(target.id, courses), problem.week.by_day
            yield Tally(track, Measure.BUSY, days, Limits(self.least), skip_empty=self.allow_empty)

    def explain(self, layout: Layout, target: Atom, breach: Breach) -> str:
        courses = sorted(selected_on(layout.problem, target, self.only))
        return _("Lessons of {name} on {when}: {count}, but there should be {wanted}.").format(
            name=f"{target.name}: {names(layout.problem, [layout.problem.course[x] for x in courses])}",
            when=when(layout.week, breach.times),
            count=breach.value,
            wanted=wanted(self.least, None),
        )


class SubjectMinDaily(ForClasses, _SubjectMinDaily):
    name = "subject-min-daily"
    title = N_("Least lessons of a subject a day for a class")


class TeacherSubjectMinDaily(ForTeachers, _SubjectMinDaily):
    name = "teacher-subject-min-daily"
    title = N_("Least lessons of a subject a day for a teacher")


@dataclass(frozen=True, kw_only=True)
class MinPeriodsUsed(GroupRule):
    name = "min-periods-used"
    title = N_("Least periods used")
    summary = N_("Counts each period lacking among the chosen ones that have one of the lessons.")
    topic = Topic.ADVANCED

    slots: frozenset[Slot] = setting(Sort.SLOTS, N_("Periods (all, if none is chosen)"), frozenset())
    least: int = at_least(1)

    def lower(self, problem: Problem, target: tuple[Course, ...]) -> Iterator[Primitive]:
        times = in_order(problem.week, self.slots) if self.slots else tuple(range(problem.week.size))
        if target:
            yield Tally(track_of(target), Measure.BUSY, (times,), Limits(self.least))

    def explain(self, layout: Layout, target: tuple[Course, ...], breach: Breach) -> str:
        return _("Chosen periods with {courses}: {count}, but there should be {wanted}.").format(
            courses=names(layout.problem, target), count=breach.value, wanted=wanted(self.least, None)
        )


@dataclass(frozen=True, kw_only=True)
class NotAtOnceWith(GroupRule):
    name = "not-at-once-with"
    title = N_("Not at the same time as other lessons")
    summary = N_("Counts each period that has one of these lessons and one of the others.")
    topic = Topic.ADVANCED

    others: Selection = setting(Sort.COURSES, N_("The other lessons"), Selection())  # noqa: RUF009

    def lower(self, problem: Problem, target: tuple[Course, ...]) -> Iterator[Primitive]:
        own = frozenset(course.id for course in target)
        others = frozenset() if self.others.everyone else selected(problem, self.others)
        same_time = tuple((time,) for time in range(problem.week.size))
        # A lesson that is in both sets does not meet itself.
        for first, second in ((own - others, others), (own & others, others - own)):
            if first and second:
                yield Succession(Track(None, first), Track(None, second), same_time)
        if len(own & others) > 1:
            yield AtOnce(Track(None, own & others))

    def explain(self, layout: Layout, target: tuple[Course, ...], breach: Breach) -> str:
        courses = [layout.problem.course[layout.lessons[lesson].course] for lesson in breach.lessons]
        return _("{courses} should not share {when}.").format(
            courses=names(layout.problem, courses), when=layout.week.describe(breach.times[0])
        )
