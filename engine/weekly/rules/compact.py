"""The three wishes of most schools: few days at school, few gaps, and doubles."""

from collections.abc import Iterator
from dataclasses import dataclass

from engine.i18n import N_, _, ngettext
from engine.weekly.model import Atom, Course, Problem
from engine.weekly.primitives import Breach, Layout, Limits, Measure, Primitive, Tally, Track
from engine.weekly.rules.always import stretches
from engine.weekly.rules.audience import ForTeachers
from engine.weekly.rules.base import CourseRule, Topic
from engine.weekly.rules.days import Days, fewest_days
from engine.weekly.rules.gaps import Gaps
from engine.weekly.rules.settings import Sort, setting


class TeacherDays(ForTeachers, Days):
    name = "teacher-days"
    title = N_("Few working days")
    summary = N_("Counts each day on which a teacher teaches.")

    def explain(self, layout: Layout, target: Atom, breach: Breach) -> str:
        if 0 < (fewest := fewest_days(layout.problem, target.id)) < breach.value:
            text = _("{name} teaches on {count} days; {fewest} might be enough.")
            return text.format(name=target.name, count=breach.value, fewest=fewest)
        return ngettext(
            "{name} teaches on {count} day.", "{name} teaches on {count} days.", breach.value
        ).format(name=target.name, count=breach.value)


@dataclass(frozen=True, kw_only=True)
class TeacherGaps(ForTeachers, Gaps):
    name = "teacher-gaps"
    title = N_("Few gaps for teachers")
    summary = N_("Counts each idle period between a teacher's first and last lesson of a day and shift.")

    count_unavailable: bool = setting(Sort.FLAG, N_("Unavailable periods count as gaps"), True)


@dataclass(frozen=True, kw_only=True)
class MissingDoubles(CourseRule):
    name = "missing-doubles"
    title = N_("Double lessons")
    summary = N_("Counts each wanted double that is missing. No period counts in two doubles.")
    topic = Topic.COURSE

    def lower(self, problem: Problem, target: Course) -> Iterator[Primitive]:
        if target.doubles:
            where = stretches(problem.week, target)
            yield Tally(Track.of(target.id), Measure.BLOCKS, where, total=Limits(target.doubles), size=2)

    def explain(self, layout: Layout, target: Course, breach: Breach) -> str:
        missing = target.doubles - breach.value
        return ngettext("{course} lacks {count} double.", "{course} lacks {count} doubles.", missing).format(
            course=layout.problem.course_name(target), count=missing
        )
