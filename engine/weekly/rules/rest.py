"""What lies between one working day and the next."""

from collections.abc import Iterator
from dataclasses import dataclass

from engine.i18n import N_, _
from engine.weekly.model import Atom, Problem, Week
from engine.weekly.model.week import MINUTES_A_DAY, Times
from engine.weekly.primitives import (
    NONE,
    Breach,
    Layout,
    Limits,
    Measure,
    Primitive,
    Succession,
    Tally,
    Track,
)
from engine.weekly.rules import windows
from engine.weekly.rules.audience import ForClasses, ForTeachers
from engine.weekly.rules.base import ResourceRule
from engine.weekly.rules.lookups import most_periods
from engine.weekly.rules.memo import kept
from engine.weekly.rules.settings import Sort, setting
from engine.weekly.rules.windows import Windows
from engine.weekly.rules.wording import day_names


@kept
def _free_day_sums(week: Week, by_run: bool) -> tuple[tuple[Windows, tuple[Limits, ...], Limits], ...]:
    """For each calendar week, windows whose use adds up to a constant plus the free days inside it.

    The pairs of neighbouring days in use (with the first and last day by themselves) number the working
    days plus their runs. The beginnings and the ends of the week in use number the days of the week plus
    the span of the working days. Adding one for each free day takes the working days out of either sum.
    """
    sums = []
    for days in windows.by_calendar_week(week, week.by_day):
        count = len(days)
        if by_run:
            parts = [days[max(0, day - 1) : day + 1] for day in range(count + 1)]
        else:
            parts = [part for day in range(count) for part in (days[: day + 1], days[day:])]
        joined = tuple(tuple(time for day in part for time in day) for part in parts)
        if count > 2:
            sums.append((joined + days, (NONE,) * len(joined) + (Limits(1),) * count, Limits(0, len(joined))))
    return tuple(sums)


@dataclass(frozen=True, kw_only=True)
class TeacherDaysTogether(ForTeachers):
    name = "teacher-days-together"
    title = N_("No free days between working days")
    summary = N_("Counts each free day between a teacher's first and last working day of a week.")

    by_run: bool = setting(Sort.FLAG, N_("Free days in a row count as one"), False)

    def lower(self, problem: Problem, target: Atom) -> Iterator[Primitive]:
        if most_periods(problem, target.id) > 1:
            for parts, each, total in _free_day_sums(problem.week, self.by_run):
                yield Tally(Track(target.id), Measure.USED, parts, each, total)

    def explain(self, layout: Layout, target: Atom, breach: Breach) -> str:
        busy = layout.on(Track(target.id))
        worked = [time for time in breach.times if time in busy]
        first, last = min(worked), max(worked)
        free = (time for time in breach.times if time not in busy and first < time < last)
        return _("{name} is free on {day}, between working days.").format(
            name=target.name, day=day_names(layout, free)
        )


@kept
def _too_soon(week: Week, periods: int, hours: int, circular: bool) -> Windows:
    """For each time, those of the next day that leave too little rest after it."""

    def short(today: Times, time: int, tomorrow: Times, other: int) -> bool:
        ends, starts = week.periods[time].ends, week.periods[other].starts
        by_clock = ends is not None and starts is not None and MINUTES_A_DAY - ends + starts < hours * 60
        return by_clock or (today[-1] - time) + (other - tomorrow[0]) < periods

    table: list[Times] = []
    for number, today in enumerate(week.by_day, 1):
        weekend = number % windows.days_a_week(week) == 0 or number == len(week.days)
        tomorrow = () if weekend and not circular else week.by_day[number % len(week.days)]
        table += (tuple(other for other in tomorrow if short(today, time, tomorrow, other)) for time in today)
    return tuple(table)


@dataclass(frozen=True, kw_only=True)
class _Rest(ResourceRule):
    summary = N_(
        "Counts each lesson period after which there is too little rest before the next day's first lesson. "
        "Rest is the free periods at the end of one day and the start of the next, or hours by the bells."
    )

    least: int = setting(Sort.COUNT, N_("Least periods of rest"), 1)
    hours: int = setting(Sort.COUNT, N_("Least hours of rest"), 0)
    circular: bool = setting(Sort.FLAG, N_("The first day follows straight after the last"), False)

    def lower(self, problem: Problem, target: Atom) -> Iterator[Primitive]:
        table = _too_soon(problem.week, self.least, self.hours, self.circular)
        if any(table) and most_periods(problem, target.id) > 1:
            yield Succession(Track(target.id), Track(target.id), table)

    def explain(self, layout: Layout, target: Atom, breach: Breach) -> str:
        first, second = map(layout.week.describe, breach.times[:2])
        return _("{name} has too little rest between {first} and {second}.").format(
            name=target.name, first=first, second=second
        )


class TeacherRest(ForTeachers, _Rest):
    name = "teacher-rest"
    title = N_("Rest between days for a teacher")


class ClassRest(ForClasses, _Rest):
    name = "class-rest"
    title = N_("Rest between days for a class")
