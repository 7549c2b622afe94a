"""The three wishes of most schools: few days at school, few gaps, and doubles."""

from collections.abc import Iterator
from dataclasses import dataclass

from engine.i18n import N_, _, ngettext
from engine.weekly.model import Atom, Course, Kind, Problem
from engine.weekly.primitives import Breach, Layout, Limits, Measure, Primitive, Tally, Track
from engine.weekly.rules.always import stretches
from engine.weekly.rules.base import CourseRule, ResourceRule, Topic
from engine.weekly.rules.settings import Sort, setting


@dataclass(frozen=True, kw_only=True)
class TeacherDays(ResourceRule):
    name = "teacher-days"
    title = N_("Few working days")
    summary = N_("Counts each day on which a teacher teaches.")
    topic = Topic.TEACHER
    kinds = (Kind.TEACHER,)

    def lower(self, problem: Problem, target: Atom) -> Iterator[Primitive]:
        yield Tally(Track(target.id), Measure.USED, problem.week.by_day, whole=True)

    def explain(self, layout: Layout, target: Atom, breach: Breach) -> str:
        return ngettext(
            "{name} teaches on {count} day.", "{name} teaches on {count} days.", breach.value
        ).format(name=target.name, count=breach.value)


@dataclass(frozen=True, kw_only=True)
class TeacherGaps(ResourceRule):
    name = "teacher-gaps"
    title = N_("Few gaps for teachers")
    summary = N_("Counts each idle period between a teacher's first and last lesson of a day and shift.")
    topic = Topic.TEACHER
    kinds = (Kind.TEACHER,)

    by_run: bool = setting(Sort.FLAG, N_("Idle periods in a row count as one gap"), False)
    count_unavailable: bool = setting(Sort.FLAG, N_("Unavailable periods count as gaps"), True)

    def lower(self, problem: Problem, target: Atom) -> Iterator[Primitive]:
        windows = problem.week.by_shift
        if not self.count_unavailable:
            away = problem.unavailable[target.id]
            windows = tuple(tuple(time for time in window if time not in away) for window in windows)
        yield Tally(Track(target.id), Measure.IDLE_RUNS if self.by_run else Measure.IDLE, windows)

    def explain(self, layout: Layout, target: Atom, breach: Breach) -> str:
        return ngettext(
            "{name} has {count} gap on {day}.", "{name} has {count} gaps on {day}.", breach.value
        ).format(name=target.name, count=breach.value, day=layout.week.day_name(breach.times[0]))


@dataclass(frozen=True, kw_only=True)
class MissingDoubles(CourseRule):
    name = "missing-doubles"
    title = N_("Double lessons")
    summary = N_("Counts each wanted double that is missing. No period counts in two doubles.")
    topic = Topic.COURSE

    def lower(self, problem: Problem, target: Course) -> Iterator[Primitive]:
        if target.doubles:
            windows = stretches(problem.week, target)
            yield Tally(Track.of(target.id), Measure.BLOCKS, windows, total=Limits(target.doubles), size=2)

    def explain(self, layout: Layout, target: Course, breach: Breach) -> str:
        return _("{course} has {count} of the {wanted} doubles wanted.").format(
            course=layout.problem.course_name(target), count=breach.value, wanted=target.doubles
        )
