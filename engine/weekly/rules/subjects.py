"""Limits on some subjects within the day of a class or a teacher."""

from collections.abc import Iterator
from dataclasses import dataclass

from engine.i18n import N_, _, listing, ngettext
from engine.weekly.model import Atom, Problem, Week
from engine.weekly.primitives import Breach, Edge, Layout, Primitive, Succession, Track
from engine.weekly.rules import windows
from engine.weekly.rules.audience import ForClasses, ForTeachers
from engine.weekly.rules.base import ResourceRule, Topic
from engine.weekly.rules.daily import MaxDaily, MaxInARow
from engine.weekly.rules.lookups import periods_of, possible_courses, pupils_in, selected_on
from engine.weekly.rules.memo import kept
from engine.weekly.rules.selection import Selection
from engine.weekly.rules.settings import Sort, at_most, setting
from engine.weekly.rules.windows import Windows
from engine.weekly.rules.wording import day_names


@dataclass(frozen=True, kw_only=True)
class _OfSubjects(MaxDaily):
    only: Selection = setting(Sort.COURSES, N_("Lessons to count together"), Selection(), distinguishes=True)  # noqa: RUF009

    def tracks(self, problem: Problem, target: Atom) -> Iterator[Track]:
        groups: dict[str, list[str]] = {}
        for course in sorted(selected_on(problem, target, self.only)):
            groups.setdefault(problem.course[course].subject if self.only.everyone else "", []).append(course)
        for courses in groups.values():
            if periods_of(problem, courses) > self.most:
                yield Track(target.id, frozenset(courses))


def _subjects(layout: Layout, breach: Breach) -> str:
    courses = (layout.problem.course[layout.lessons[lesson].course] for lesson in breach.lessons)
    return listing(list(dict.fromkeys(course.title for course in courses)))


@dataclass(frozen=True, kw_only=True)
class _SubjectMaxDaily(_OfSubjects):
    summary = N_(
        "Counts each period of the chosen lessons on a day beyond the most allowed. "
        "With none chosen, each subject is counted by itself."
    )

    most: int = at_most(2)

    def explain(self, layout: Layout, target: Atom, breach: Breach) -> str:
        return ngettext(
            "{name} has {count} lesson of {subjects} on {day}; the most allowed is {most}.",
            "{name} has {count} lessons of {subjects} on {day}; the most allowed is {most}.",
            breach.value,
        ).format(
            name=target.name,
            count=breach.value,
            subjects=_subjects(layout, breach),
            day=day_names(layout, breach.times),
            most=self.most,
        )


@dataclass(frozen=True, kw_only=True)
class _SubjectMaxInARow(_OfSubjects, MaxInARow):
    summary = N_(
        "Counts each period of the chosen lessons beyond the most allowed in a row. "
        "With none chosen, each subject is counted by itself."
    )

    most: int = setting(Sort.COUNT, N_("At most"), 2, least=1)

    def explain(self, layout: Layout, target: Atom, breach: Breach) -> str:
        return _(
            "{name} has too many lessons of {subjects} in a row on {day}; the most allowed is {most}."
        ).format(
            name=target.name,
            subjects=_subjects(layout, breach),
            day=day_names(layout, breach.times),
            most=self.most,
        )


class SubjectMaxDaily(ForClasses, _SubjectMaxDaily):
    name = "subject-max-daily"
    title = N_("Most lessons of some subjects a day for a class")
    topic = Topic.SUBJECT


class SubjectMaxInARow(ForClasses, _SubjectMaxInARow):
    name = "subject-max-in-a-row"
    title = N_("Most lessons of some subjects in a row for a class")
    topic = Topic.SUBJECT


class TeacherSubjectMaxDaily(ForTeachers, _SubjectMaxDaily):
    name = "teacher-subject-max-daily"
    title = N_("Most lessons of some subjects a day for a teacher")
    topic = Topic.SUBJECT


class TeacherSubjectMaxInARow(ForTeachers, _SubjectMaxInARow):
    name = "teacher-subject-max-in-a-row"
    title = N_("Most lessons of some subjects in a row for a teacher")
    topic = Topic.SUBJECT


@dataclass(frozen=True, kw_only=True)
class TeacherPlanningHours(ForTeachers, MaxDaily):
    name = "teacher-planning-hours"
    title = N_("Planning hours are spread over the week")
    summary = N_("Counts each planning hour (a lesson with no class) on a day beyond the most allowed.")

    most: int = at_most(2)

    def tracks(self, problem: Problem, target: Atom) -> Iterator[Track]:
        courses = [
            x for x in possible_courses(problem, target.id) if not pupils_in(problem, problem.course[x])
        ]
        if periods_of(problem, courses) > self.most:
            yield Track(target.id, frozenset(courses))

    def explain(self, layout: Layout, target: Atom, breach: Breach) -> str:
        return ngettext(
            "{name} has {count} planning hour on {day}; the most allowed is {most}.",
            "{name} has {count} planning hours on {day}; the most allowed is {most}.",
            breach.value,
        ).format(name=target.name, count=breach.value, day=day_names(layout, breach.times), most=self.most)


@dataclass(frozen=True, kw_only=True)
class _TwoSets(ResourceRule):
    """Until both sets are chosen, it asks for nothing."""

    first: Selection = setting(Sort.COURSES, N_("First lessons"), Selection(), distinguishes=True)  # noqa: RUF009
    second: Selection = setting(Sort.COURSES, N_("Second lessons"), Selection(), distinguishes=True)  # noqa: RUF009

    def sets(self, problem: Problem, target: Atom) -> tuple[frozenset[str], frozenset[str]]:
        if self.first.everyone or self.second.everyone:
            return frozenset(), frozenset()
        return selected_on(problem, target, self.first), selected_on(problem, target, self.second)


@kept
def _rest_of_day(week: Week) -> Windows:
    return tuple(tuple(other for other in day if other != time) for day in week.by_day for time in day)


class NotSameDay(ForClasses, _TwoSets):
    name = "not-same-day"
    title = N_("Two subjects not on the same day")
    summary = N_("Counts each of the first lessons on a day on which the class also has one of the second.")
    topic = Topic.SUBJECT

    def lower(self, problem: Problem, target: Atom) -> Iterator[Primitive]:
        first, second = self.sets(problem, target)
        if first and second:
            yield Succession(
                Track(target.id, first, Edge.FIRST),
                Track(target.id, second, Edge.FIRST),
                _rest_of_day(problem.week),
            )

    def explain(self, layout: Layout, target: Atom, breach: Breach) -> str:
        return _("{name} has {subjects} on the same day, {day}.").format(
            name=target.name, subjects=_subjects(layout, breach), day=day_names(layout, breach.times)
        )


@dataclass(frozen=True, kw_only=True)
class _NotStraightAfter(_TwoSets):
    summary = N_("Counts each of the first lessons that one of the second follows too soon on the same day.")

    least: int = setting(Sort.COUNT, N_("Least periods between them"), 1, least=1)

    def lower(self, problem: Problem, target: Atom) -> Iterator[Primitive]:
        first, second = self.sets(problem, target)
        if first and second:
            soon = windows.later_that_day(problem.week, self.least)
            yield Succession(Track(target.id, first, Edge.LAST), Track(target.id, second, Edge.FIRST), soon)

    def explain(self, layout: Layout, target: Atom, breach: Breach) -> str:
        return _("{name} has {second} too soon after {first} on {day}.").format(
            name=target.name,
            first=_subjects(layout, breach._replace(lessons=breach.lessons[:1])),
            second=_subjects(layout, breach._replace(lessons=breach.lessons[-1:])),
            day=day_names(layout, breach.times),
        )


class NotStraightAfter(ForClasses, _NotStraightAfter):
    name = "not-straight-after"
    title = N_("One subject not straight after another for a class")
    topic = Topic.SUBJECT


class TeacherNotStraightAfter(ForTeachers, _NotStraightAfter):
    name = "teacher-not-straight-after"
    title = N_("One subject not straight after another for a teacher")
    topic = Topic.SUBJECT
