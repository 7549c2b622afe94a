"""How full and how long the day of a teacher or a class is."""

from collections.abc import Iterator
from dataclasses import dataclass

from engine.i18n import N_, _, ngettext
from engine.weekly.model import Atom, Problem, Week
from engine.weekly.primitives import Breach, Layout, Limits, Measure, Primitive, Tally, Track
from engine.weekly.rules import windows
from engine.weekly.rules.audience import ForClasses, ForTeachers
from engine.weekly.rules.base import ResourceRule
from engine.weekly.rules.lookups import most_periods
from engine.weekly.rules.memo import kept
from engine.weekly.rules.settings import Sort, at_least, at_most, setting
from engine.weekly.rules.windows import Windows
from engine.weekly.rules.wording import day_names


@dataclass(frozen=True, kw_only=True)
class MaxDaily(ResourceRule):
    summary = N_("Counts each lesson period of a day beyond the most allowed.")

    most: int = at_most(5)

    def tracks(self, problem: Problem, target: Atom) -> Iterator[Track]:
        """The lessons to count together, where there are enough of them to break the rule."""
        if most_periods(problem, target.id) > self.most:
            yield Track(target.id)

    def lower(self, problem: Problem, target: Atom) -> Iterator[Primitive]:
        if windows.longest(problem.week.by_day) > self.most:
            for track in self.tracks(problem, target):
                yield Tally(track, Measure.BUSY, problem.week.by_day, Limits(0, self.most))

    def explain(self, layout: Layout, target: Atom, breach: Breach) -> str:
        return ngettext(
            "{name} has {count} lesson on {day}; the most allowed is {most}.",
            "{name} has {count} lessons on {day}; the most allowed is {most}.",
            breach.value,
        ).format(name=target.name, count=breach.value, day=day_names(layout, breach.times), most=self.most)


@dataclass(frozen=True, kw_only=True)
class MaxInARow(MaxDaily):
    summary = N_("Counts each lesson period beyond the most allowed in a row.")

    most: int = setting(Sort.COUNT, N_("At most"), 3, least=1)
    across_breaks: bool = setting(Sort.FLAG, N_("A break does not end the row"), False)

    def lower(self, problem: Problem, target: Atom) -> Iterator[Primitive]:
        rows = problem.week.by_shift if self.across_breaks else problem.week.by_stretch
        if windows.longest(rows) > self.most:
            for track in self.tracks(problem, target):
                yield Tally(track, Measure.BEYOND_RUN, rows, size=self.most)

    def explain(self, layout: Layout, target: Atom, breach: Breach) -> str:
        return _("{name} has too many lessons in a row on {day}; the most allowed is {most}.").format(
            name=target.name, day=day_names(layout, breach.times), most=self.most
        )


@kept
def _possible_days(week: Week, away: frozenset[int]) -> Windows:
    return tuple(day for day, free in zip(week.by_day, windows.open_days(week, away), strict=True) if free)


@dataclass(frozen=True, kw_only=True)
class _MinDaily(ResourceRule):
    summary = N_("Counts each lesson period that a day lacks. A day that is wholly unavailable may be empty.")

    least: int = at_least(2)
    allow_empty: bool = setting(Sort.FLAG, N_("A day may have no lessons"), True)

    def lower(self, problem: Problem, target: Atom) -> Iterator[Primitive]:
        if self.least > self.allow_empty and most_periods(problem, target.id):
            days = _possible_days(problem.week, problem.unavailable[target.id])
            yield Tally(Track(target.id), Measure.BUSY, days, Limits(self.least), skip_empty=self.allow_empty)

    def explain(self, layout: Layout, target: Atom, breach: Breach) -> str:
        return ngettext(
            "{name} has {count} lesson on {day}; the least wanted is {least}.",
            "{name} has {count} lessons on {day}; the least wanted is {least}.",
            breach.value,
        ).format(name=target.name, count=breach.value, day=day_names(layout, breach.times), least=self.least)


@dataclass(frozen=True, kw_only=True)
class _MaxSpan(ResourceRule):
    summary = N_(
        "Counts each period from a day's first lesson to its last beyond the most allowed, less the longer "
        "days allowed; where some are, each period beyond one extra counts once more."
    )

    most: int = setting(Sort.COUNT, N_("At most"), 6, least=1)
    exceptions: int = setting(Sort.COUNT, N_("Days a week that may be one period longer"), 0)

    def lower(self, problem: Problem, target: Atom) -> Iterator[Primitive]:
        track, days = Track(target.id), problem.week.by_day
        if most_periods(problem, target.id) < 2 or windows.longest(days) <= self.most:
            return
        yield Tally(track, Measure.SPAN, days, Limits(0, self.most + (self.exceptions > 0)))
        if self.exceptions:
            for group in windows.by_calendar_week(problem.week, days):
                yield Tally(track, Measure.SPAN, group, Limits(0, self.most), Limits(0, self.exceptions))

    def explain(self, layout: Layout, target: Atom, breach: Breach) -> str:
        return _("{name} stays too long on {day}; the most periods allowed is {most}.").format(
            name=target.name, day=day_names(layout, breach.times), most=self.most
        )


class _SingleLesson(ResourceRule):
    summary = N_("Counts each day with just one lesson period.")

    def lower(self, problem: Problem, target: Atom) -> Iterator[Primitive]:
        if most_periods(problem, target.id):
            yield Tally(Track(target.id), Measure.EXACTLY, problem.week.by_day, size=1)

    def explain(self, layout: Layout, target: Atom, breach: Breach) -> str:
        return _("{name} comes for just one lesson on {day}.").format(
            name=target.name, day=day_names(layout, breach.times)
        )


class TeacherMaxDaily(ForTeachers, MaxDaily):
    name = "teacher-max-daily"
    title = N_("Most lessons a day for a teacher")


class TeacherMinDaily(ForTeachers, _MinDaily):
    name = "teacher-min-daily"
    title = N_("Least lessons a day for a teacher")


class TeacherMaxInARow(ForTeachers, MaxInARow):
    name = "teacher-max-in-a-row"
    title = N_("Most lessons in a row for a teacher")


class TeacherMaxSpan(ForTeachers, _MaxSpan):
    name = "teacher-max-span"
    title = N_("Longest day for a teacher")


class TeacherSingleLesson(ForTeachers, _SingleLesson):
    name = "teacher-single-lesson"
    title = N_("No day with just one lesson for a teacher")


class ClassMaxDaily(ForClasses, MaxDaily):
    name = "class-max-daily"
    title = N_("Most lessons a day for a class")


class ClassMinDaily(ForClasses, _MinDaily):
    name = "class-min-daily"
    title = N_("Least lessons a day for a class")


class ClassMaxInARow(ForClasses, MaxInARow):
    name = "class-max-in-a-row"
    title = N_("Most lessons in a row for a class")


class ClassMaxSpan(ForClasses, _MaxSpan):
    name = "class-max-span"
    title = N_("Longest day for a class")


class ClassSingleLesson(ForClasses, _SingleLesson):
    name = "class-single-lesson"
    title = N_("No day with just one lesson for a class")


class ClassLoneLessons(ForClasses):
    name = "class-lone-lessons"
    title = N_("Each lesson of a class has a neighbour")
    summary = N_("Counts each one-period lesson with no other straight before or after it.")

    def lower(self, problem: Problem, target: Atom) -> Iterator[Primitive]:
        if most_periods(problem, target.id):
            yield Tally(Track(target.id), Measure.LONE, problem.week.by_day)

    def explain(self, layout: Layout, target: Atom, breach: Breach) -> str:
        return ngettext(
            "{name} has {count} lesson with no neighbour on {day}.",
            "{name} has {count} lessons with no neighbour on {day}.",
            breach.value,
        ).format(name=target.name, count=breach.value, day=day_names(layout, breach.times))
