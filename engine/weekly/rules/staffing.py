"""Which teacher takes a course, where the generator chooses."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

from engine.i18n import N_, _, listing
from engine.weekly.model import Atom, Course, Kind, Problem
from engine.weekly.primitives import Breach, ChoiceCost, Distinct, Layout, Limits, Primitive, Workload
from engine.weekly.rules.audience import ForTeachers
from engine.weekly.rules.base import CourseRule, Topic
from engine.weekly.rules.lookups import most_lessons, roles_of, selected
from engine.weekly.rules.memo import kept
from engine.weekly.rules.rooms import preference
from engine.weekly.rules.selection import Selection
from engine.weekly.rules.settings import Sort, setting
from engine.weekly.rules.wording import held_names, one_lesson


@dataclass(frozen=True, kw_only=True)
class QualifiedTeachers(CourseRule):
    name = "qualified-teachers"
    title = N_("Qualified or preferred teachers")
    summary = N_("Counts each lesson that takes a teacher and has none of those chosen.")
    topic = Topic.STAFFING

    teachers: tuple[str, ...] = setting(Sort.RESOURCES, N_("Teachers"), (), kind=Kind.TEACHER)

    def lower(self, problem: Problem, target: Course) -> Iterator[Primitive]:
        return preference(problem, target, Kind.TEACHER, self.teachers)

    def explain(self, layout: Layout, target: Course, breach: Breach) -> str:
        teachers = listing([layout.problem.resource[teacher].name for teacher in self.teachers])
        return _("{course} on {when} does not have one of its teachers: {teachers}.").format(
            teachers=teachers, **one_lesson(layout, breach)
        )


class OneTeacher(CourseRule):
    name = "one-teacher"
    title = N_("One teacher for the whole course")
    summary = N_("Counts each teacher beyond one who is chosen for the same place in a course.")
    topic = Topic.STAFFING

    def lower(self, problem: Problem, target: Course) -> Iterator[Primitive]:
        for position, role in roles_of(target, Kind.TEACHER):
            if len(role.candidates) > 1 and most_lessons(target) > 1:
                yield Distinct(((target.id, position),))

    def explain(self, layout: Layout, target: Course, breach: Breach) -> str:
        return _("{course} is shared between {teachers}.").format(
            course=layout.problem.course_name(target), teachers=held_names(layout, breach, Kind.TEACHER)
        )


def _load(course: Course) -> Fraction:
    return Fraction(course.periods) if course.workload is None else course.workload


@dataclass(frozen=True, kw_only=True)
class _Hours(ForTeachers):
    topic = Topic.STAFFING

    least: int = setting(Sort.COUNT, N_("At least"), 0, not_above="most")
    most: int | None = setting(Sort.OPTIONAL_COUNT, N_("At most"), None)

    def lower(self, problem: Problem, target: Atom) -> Iterator[Primitive]:
        courses = (problem.course[course] for course in problem.courses_on[target.id])
        base = sum((dict(x.workloads).get(target.id, _load(x)) for x in courses), Fraction())
        shares, highest = {}, base
        for identity, position in problem.roles_for[target.owners[0]]:
            course = problem.course[identity]
            own = course.roles[position].workload
            if course.periods and (load := _load(course) if own is None else own):
                shares[identity, position] = load / course.periods
                highest += load
        if base < self.least or (self.most is not None and highest > self.most):
            unit = math.lcm(base.denominator, *(share.denominator for share in shares.values()))
            whole = tuple((*role, int(share * unit)) for role, share in shares.items())
            yield Workload(target.owners[0], Limits(self.least, self.most), int(base * unit), whole, unit)

    def explain(self, layout: Layout, target: Atom, breach: Breach) -> str:
        if self.most is not None and breach.value > self.most:
            text = _("{name} has a load of {count}; the most allowed is {most}.")
        else:
            text = _("{name} has a load of {count}; the least wanted is {least}.")
        return text.format(name=target.name, count=breach.value, least=self.least, most=self.most)


class ContractHours(_Hours):
    name = "contract-hours"
    title = N_("Contract hours")
    summary = N_("Counts each period by which a teacher's whole load is outside the contract.")


class WantedHours(_Hours):
    name = "wanted-hours"
    title = N_("Wanted hours")
    summary = N_("Counts each period by which a teacher's whole load is outside what the teacher would like.")


@kept
def _subjects(problem: Problem) -> frozenset[str]:
    return frozenset(course.subject for course in problem.courses)


@dataclass(frozen=True, kw_only=True)
class PreferredSubjects(ForTeachers):
    name = "preferred-subjects"
    title = N_("Teachers get the subjects that they prefer")
    summary = N_(
        "Counts each period for which a teacher is chosen outside the preferred lessons. "
        "With none chosen, the teacher's tags that name a subject are the preference."
    )
    topic = Topic.STAFFING

    liked: Selection = setting(Sort.COURSES, N_("Preferred lessons"), Selection())  # noqa: RUF009

    def lower(self, problem: Problem, target: Atom) -> Iterator[Primitive]:
        teacher = problem.resource[target.owners[0]]
        tagged = Selection(subjects=tuple(sorted(teacher.tags & _subjects(problem))))
        liked = selected(problem, tagged if self.liked.everyone else self.liked)
        for course, position in problem.roles_for[teacher.id]:
            if course not in liked:
                yield ChoiceCost(course, position, {teacher.id: 1}, by_length=True)

    def explain(self, layout: Layout, target: Atom, breach: Breach) -> str:
        return _("{name} has {course} on {when}, which is not a preferred subject.").format(
            name=target.name, **one_lesson(layout, breach)
        )
