"""Idle periods and late starts."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from engine.i18n import N_, _, ngettext
from engine.weekly.model import Atom, Problem
from engine.weekly.primitives import Breach, Layout, Limits, Measure, Primitive, Tally, Track
from engine.weekly.rules import windows
from engine.weekly.rules.audience import ForClasses, ForTeachers
from engine.weekly.rules.base import ResourceRule
from engine.weekly.rules.lookups import most_periods
from engine.weekly.rules.settings import Sort, at_most, setting
from engine.weekly.rules.windows import NO_TIMES, Windows
from engine.weekly.rules.wording import day_names


@dataclass(frozen=True, kw_only=True)
class Gaps(ResourceRule):
    """A closed period is never a gap, nor is the time between two shifts."""

    by_run: bool = setting(Sort.FLAG, N_("Idle periods in a row count as one gap"), False)
    count_unavailable: bool = setting(Sort.FLAG, N_("Unavailable periods count as gaps"), False)

    @property
    def measure(self) -> Measure:
        return Measure.IDLE_RUNS if self.by_run else Measure.IDLE

    def shifts(self, problem: Problem, target: Atom) -> Windows:
        away = NO_TIMES if self.count_unavailable else problem.unavailable[target.id]
        return windows.open_shifts(problem.week, away)

    def lower(self, problem: Problem, target: Atom) -> Iterator[Primitive]:
        if most_periods(problem, target.id) > 1:
            yield Tally(Track(target.id), self.measure, self.shifts(problem, target))

    def explain(self, layout: Layout, target: Atom, breach: Breach) -> str:
        return ngettext(
            "{name} has {count} gap on {day}.", "{name} has {count} gaps on {day}.", breach.value
        ).format(name=target.name, count=breach.value, day=day_names(layout, breach.times))


class ClassGaps(ForClasses, Gaps):
    name = "class-gaps"
    title = N_("No gaps for classes")
    summary = N_("Counts each idle period between a class's first and last lesson of a day and shift.")


@dataclass(frozen=True, kw_only=True)
class _MaxGaps(Gaps):
    most: int = at_most(1)

    def can_break(self, problem: Problem, target: Atom, shifts: Windows) -> bool:
        room = sum(max(0, len(shift) - 2) for shift in shifts)
        return most_periods(problem, target.id) > 1 and room > self.most

    def totals(self, problem: Problem, target: Atom, groups: Iterable[Windows]) -> Iterator[Primitive]:
        for shifts in groups:
            if self.can_break(problem, target, shifts):
                yield Tally(Track(target.id), self.measure, shifts, total=Limits(0, self.most), whole=True)

    def explain(self, layout: Layout, target: Atom, breach: Breach) -> str:
        return ngettext(
            "{name} has {count} gap on {day}; the most allowed is {most}.",
            "{name} has {count} gaps on {day}; the most allowed is {most}.",
            breach.value,
        ).format(name=target.name, count=breach.value, day=day_names(layout, breach.times), most=self.most)


class _MaxGapsPerDay(_MaxGaps):
    summary = N_("Counts each idle period of a day beyond the most allowed.")

    def lower(self, problem: Problem, target: Atom) -> Iterator[Primitive]:
        shifts = self.shifts(problem, target)
        days = windows.by_day(problem.week, shifts)
        if len(days) < len(shifts):
            yield from self.totals(problem, target, days)
        elif any(self.can_break(problem, target, day) for day in days):
            yield Tally(Track(target.id), self.measure, shifts, Limits(0, self.most))


class _MaxGapsPerWeek(_MaxGaps):
    summary = N_("Counts each idle period of a week beyond the most allowed.")

    def lower(self, problem: Problem, target: Atom) -> Iterator[Primitive]:
        return self.totals(
            problem, target, windows.by_calendar_week(problem.week, self.shifts(problem, target))
        )


class TeacherMaxGapsPerDay(ForTeachers, _MaxGapsPerDay):
    name = "teacher-max-gaps-per-day"
    title = N_("Most gaps a day for a teacher")


class TeacherMaxGapsPerWeek(ForTeachers, _MaxGapsPerWeek):
    name = "teacher-max-gaps-per-week"
    title = N_("Most gaps a week for a teacher")


class ClassMaxGapsPerDay(ForClasses, _MaxGapsPerDay):
    name = "class-max-gaps-per-day"
    title = N_("Most gaps a day for a class")


class ClassMaxGapsPerWeek(ForClasses, _MaxGapsPerWeek):
    name = "class-max-gaps-per-week"
    title = N_("Most gaps a week for a class")


@dataclass(frozen=True, kw_only=True)
class ClassStartsEarly(ForClasses):
    name = "class-starts-early"
    title = N_("Classes start with the first period")
    summary = N_(
        "Counts each free period before a class's first lesson of a shift, beyond the late starts allowed; "
        "where some are allowed, each period by which a start is later than the second counts once more. "
        "Unavailable periods do not count."
    )

    most: int = setting(Sort.COUNT, N_("Starts in the second period allowed a week"), 0)

    def lower(self, problem: Problem, target: Atom) -> Iterator[Primitive]:
        if not most_periods(problem, target.id):
            return
        track, shifts = Track(target.id), windows.open_shifts(problem.week, problem.unavailable[target.id])
        if not self.most:
            yield Tally(track, Measure.LATE, shifts)
            return
        yield Tally(track, Measure.LATE, shifts, Limits(0, 1))
        for group in windows.by_calendar_week(problem.week, shifts):
            if len(group) > self.most:
                yield Tally(track, Measure.LATE, group, total=Limits(0, self.most))

    def explain(self, layout: Layout, target: Atom, breach: Breach) -> str:
        return _("{name} starts late on {day}.").format(name=target.name, day=day_names(layout, breach.times))
