"""On how many days, and on which, a teacher or a class comes to school."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate

from engine.i18n import N_, _, ngettext
from engine.weekly.model import Atom, Problem, Slot, Week
from engine.weekly.primitives import Breach, Layout, Limits, Measure, Primitive, Tally, Track
from engine.weekly.rules import windows
from engine.weekly.rules.audience import ForClasses, ForTeachers
from engine.weekly.rules.base import ResourceRule
from engine.weekly.rules.lookups import most_periods
from engine.weekly.rules.memo import kept
from engine.weekly.rules.settings import Sort, at_least, at_most, setting
from engine.weekly.rules.windows import Windows
from engine.weekly.rules.wording import day_names


def fewest_days(problem: Problem, atom: str) -> int:
    """No timetable fits the atom's own courses into fewer days."""
    week = problem.week
    courses = [problem.course[course] for course in problem.courses_on[atom]]
    barred = problem.unavailable[atom] | week.closed
    room = sorted((len(set(day) - barred) for day in week.by_day), reverse=True)
    load = sum(course.periods for course in courses)
    by_load = sum(total < load for total in accumulate(room, initial=0))
    return max([by_load, *(-(-c.periods // c.max_per_day) for c in courses if c.max_per_day)])


class Days(ResourceRule):
    def lower(self, problem: Problem, target: Atom) -> Iterator[Primitive]:
        if most_periods(problem, target.id):
            yield Tally(Track(target.id), Measure.USED, problem.week.by_day, whole=True)


class ClassDays(ForClasses, Days):
    name = "class-days"
    title = N_("Few school days for a class")
    summary = N_("Counts each day on which a class has lessons.")

    def explain(self, layout: Layout, target: Atom, breach: Breach) -> str:
        return ngettext(
            "{name} has lessons on {count} day.", "{name} has lessons on {count} days.", breach.value
        ).format(name=target.name, count=breach.value)


@dataclass(frozen=True, kw_only=True)
class _MaxDays(ResourceRule):
    summary = N_("Counts each day of a week with lessons beyond the most allowed.")

    most: int = at_most(4)

    def days(self, week: Week) -> Windows:
        return week.by_day

    def lower(self, problem: Problem, target: Atom) -> Iterator[Primitive]:
        for days in windows.by_calendar_week(problem.week, self.days(problem.week)):
            if min(len(days), most_periods(problem, target.id)) > self.most:
                yield Tally(Track(target.id), Measure.USED, days, total=Limits(0, self.most), whole=True)

    def explain(self, layout: Layout, target: Atom, breach: Breach) -> str:
        return ngettext(
            "{name} has lessons on {count} day; the most allowed is {most}.",
            "{name} has lessons on {count} days; the most allowed is {most}.",
            breach.value,
        ).format(name=target.name, count=breach.value, most=self.most)


@dataclass(frozen=True, kw_only=True)
class _MinDays(ResourceRule):
    summary = N_("Counts each day with lessons that a week lacks. Anyone with no lessons at all is left out.")

    least: int = at_least(2)

    def lower(self, problem: Problem, target: Atom) -> Iterator[Primitive]:
        if self.least and most_periods(problem, target.id):
            for days in windows.by_calendar_week(problem.week, problem.week.by_day):
                yield Tally(Track(target.id), Measure.USED, days, total=Limits(self.least))

    def explain(self, layout: Layout, target: Atom, breach: Breach) -> str:
        return too_few_days(target.name, breach.value, self.least)


def too_few_days(name: str, count: int, least: int) -> str:
    return ngettext(
        "{name} has lessons on {count} day; the least wanted is {least}.",
        "{name} has lessons on {count} days; the least wanted is {least}.",
        count,
    ).format(name=name, count=count, least=least)


@kept
def _days_within(week: Week, slots: frozenset[Slot], shift: str) -> Windows:
    times = windows.times_of(week, slots)
    return tuple(
        tuple(t for t in day if (not slots or t in times) and shift in ("", week.periods[t].shift))
        for day in week.by_day
    )


@dataclass(frozen=True, kw_only=True)
class _MaxDaysInPeriods(_MaxDays):
    summary = N_(
        "Counts each day of a week with a lesson in the chosen periods or shift, beyond the most allowed."
    )

    slots: frozenset[Slot] = setting(Sort.SLOTS, N_("Periods"), frozenset(), distinguishes=True)
    shift: str = setting(Sort.TEXT, N_("Shift"), "", distinguishes=True)

    def days(self, week: Week) -> Windows:
        return _days_within(week, self.slots, self.shift)

    def explain(self, layout: Layout, target: Atom, breach: Breach) -> str:
        return _(
            "{name} has lessons in the limited periods on {day}; the most days allowed is {most}."
        ).format(name=target.name, day=day_names(layout, breach.times), most=self.most)


class TeacherMaxDays(ForTeachers, _MaxDays):
    name = "teacher-max-days"
    title = N_("Most working days")


class TeacherMinDays(ForTeachers, _MinDays):
    name = "teacher-min-days"
    title = N_("Least working days")


class TeacherMaxDaysInPeriods(ForTeachers, _MaxDaysInPeriods):
    name = "teacher-max-days-in-periods"
    title = N_("Most days in some periods or a shift for a teacher")


class ClassMaxDays(ForClasses, _MaxDays):
    name = "class-max-days"
    title = N_("Most school days for a class")


class ClassMinDays(ForClasses, _MinDays):
    name = "class-min-days"
    title = N_("Least school days for a class")


class ClassMaxDaysInPeriods(ForClasses, _MaxDaysInPeriods):
    name = "class-max-days-in-periods"
    title = N_("Most days in some periods or a shift for a class")
