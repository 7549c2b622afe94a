"""Where in the week, and in the class's day, a course's lessons should lie."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import ClassVar

from engine.i18n import N_, _
from engine.weekly.model import Course, Problem, Slot
from engine.weekly.primitives import Basis, Breach, Edge, Layout, Primitive, StartCost, Succession, Track
from engine.weekly.rules import windows
from engine.weekly.rules.base import CourseRule, Topic
from engine.weekly.rules.lookups import pupils_in
from engine.weekly.rules.settings import Sort, setting
from engine.weekly.rules.windows import NO_TIMES
from engine.weekly.rules.wording import course_names, day_names, one_lesson


@dataclass(frozen=True, kw_only=True)
class _Preferred(CourseRule):
    topic = Topic.COURSE
    basis: ClassVar[Basis]

    slots: frozenset[Slot] = setting(Sort.SLOTS, N_("Periods"), frozenset())
    length: int | None = setting(
        Sort.OPTIONAL_COUNT, N_("Only lessons of this length"), None, least=1, distinguishes=True
    )

    def lower(self, problem: Problem, target: Course) -> Iterator[Primitive]:
        costs = windows.marks(problem.week, windows.times_of(problem.week, self.slots), 0, 1)
        if self.slots and any(costs):
            yield StartCost(target.id, costs, self.basis, self.length)


class PreferredPeriods(_Preferred):
    name = "preferred-periods"
    title = N_("Preferred periods")
    summary = N_("Counts each period of a lesson outside the chosen periods, if any are chosen.")
    basis = Basis.PERIODS

    def explain(self, layout: Layout, target: Course, breach: Breach) -> str:
        return _("{course} on {when} is outside its preferred periods.").format(**one_lesson(layout, breach))


class PreferredStarts(_Preferred):
    name = "preferred-starts"
    title = N_("Preferred starts")
    summary = N_("Counts each lesson that starts outside the chosen periods, if any are chosen.")
    basis = Basis.START

    def explain(self, layout: Layout, target: Course, breach: Breach) -> str:
        return _("{course} starts on {when}, which is not a preferred start.").format(
            **one_lesson(layout, breach)
        )


@dataclass(frozen=True, kw_only=True)
class CourseAvoidPeriods(CourseRule):
    name = "course-avoid-periods"
    title = N_("Periods to avoid for a course")
    summary = N_("Counts each period of a lesson within the chosen periods.")
    topic = Topic.COURSE

    slots: frozenset[Slot] = setting(Sort.SLOTS, N_("Periods"), frozenset(), distinguishes=True)

    def lower(self, problem: Problem, target: Course) -> Iterator[Primitive]:
        if times := windows.times_of(problem.week, self.slots):
            yield StartCost(target.id, windows.marks(problem.week, times, 1, 0), Basis.PERIODS)

    def explain(self, layout: Layout, target: Course, breach: Breach) -> str:
        return _("{course} on {when} is in a period to avoid.").format(**one_lesson(layout, breach))


@dataclass(frozen=True, kw_only=True)
class NotLast(CourseRule):
    name = "not-last"
    title = N_("Demanding subjects not last")
    summary = N_("Counts each period of a lesson among the last of a day in which its classes are available.")
    topic = Topic.SUBJECT

    periods: int = setting(Sort.COUNT, N_("How many last periods"), 1, least=1)
    by_attendance: bool = setting(Sort.FLAG, N_("Count once for each student"), False)

    def lower(self, problem: Problem, target: Course) -> Iterator[Primitive]:
        away = NO_TIMES.union(*(problem.unavailable[atom] for atom in pupils_in(problem, target)))
        costs = windows.marks(problem.week, windows.last_times(problem.week, away, self.periods), 1, 0)
        if factor := problem.attendance(target) if self.by_attendance else 1:
            yield StartCost(target.id, costs, Basis.PERIODS, factor=factor)

    def explain(self, layout: Layout, target: Course, breach: Breach) -> str:
        return _("{course} on {when} is at the end of the day.").format(**one_lesson(layout, breach))


class EndsDay(CourseRule):
    name = "ends-day"
    title = N_("A course ends the class's day")
    summary = N_("Counts each lesson after which any of its students has another course on that day.")
    topic = Topic.COURSE

    def lower(self, problem: Problem, target: Course) -> Iterator[Primitive]:
        others = {x for atom in pupils_in(problem, target) for x in problem.courses_on[atom]} - {target.id}
        if others:
            later = windows.later_that_day(problem.week, problem.week.size)
            yield Succession(Track.of(target.id, edge=Edge.LAST), Track.of(*others), later)

    def explain(self, layout: Layout, target: Course, breach: Breach) -> str:
        return _("{course} should end the day on {day}, but is followed by {lessons}.").format(
            course=layout.problem.course_name(target),
            day=day_names(layout, breach.times),
            lessons=course_names(layout, breach._replace(lessons=breach.lessons[1:])),
        )
