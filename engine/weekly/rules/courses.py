"""How the lessons of one course are cut into blocks and spread over the week."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from engine.i18n import N_, _, ngettext
from engine.weekly.model import Course, Problem, Week
from engine.weekly.primitives import (
    BlockCount,
    Breach,
    Edge,
    Layout,
    Limits,
    Measure,
    Pair,
    Primitive,
    StartCost,
    Tally,
    Track,
)
from engine.weekly.primitives.relations import DaysApart
from engine.weekly.rules import windows
from engine.weekly.rules.always import stretches
from engine.weekly.rules.base import CourseRule, Topic
from engine.weekly.rules.days import too_few_days
from engine.weekly.rules.lookups import most_lessons, track_of
from engine.weekly.rules.memo import kept
from engine.weekly.rules.settings import Sort, at_least, at_most, setting
from engine.weekly.rules.windows import Windows
from engine.weekly.rules.wording import course_names, day_names, lesson_days, one_lesson


@dataclass(frozen=True, kw_only=True)
class CourseMaxDaily(CourseRule):
    name = "course-max-daily"
    title = N_("Most lessons of a course a day")
    summary = N_("Counts each period of a course on one day beyond the most allowed.")
    topic = Topic.COURSE

    most: int = at_most(2)

    def lower(self, problem: Problem, target: Course) -> Iterator[Primitive]:
        if target.periods > self.most:
            yield Tally(Track.of(target.id), Measure.LOAD, problem.week.by_day, Limits(0, self.most))

    def explain(self, layout: Layout, target: Course, breach: Breach) -> str:
        return ngettext(
            "{course} has {count} lesson on {day}; the most allowed is {most}.",
            "{course} has {count} lessons on {day}; the most allowed is {most}.",
            breach.value,
        ).format(
            course=course_names(layout, breach),
            count=breach.value,
            day=day_names(layout, breach.times),
            most=self.most,
        )


@dataclass(frozen=True, kw_only=True)
class CourseMinDays(CourseRule):
    name = "course-min-days"
    title = N_("Least days for a course")
    summary = N_("Counts each day that a course lacks.")
    topic = Topic.COURSE

    least: int = at_least(2)

    def lower(self, problem: Problem, target: Course) -> Iterator[Primitive]:
        if self.least:
            yield Tally(Track.of(target.id), Measure.USED, problem.week.by_day, total=Limits(self.least))

    def explain(self, layout: Layout, target: Course, breach: Breach) -> str:
        return too_few_days(layout.problem.course_name(target), breach.value, self.least)


def days_apart(week: Week, courses: Sequence[Course], least: int) -> Iterator[Primitive]:
    """One tally stands for all the pairs: no spell of `least` days may hold two starts."""
    if least and sum(map(most_lessons, courses)) > 1:
        starts = track_of(courses)._replace(edge=Edge.FIRST)
        yield Tally(starts, Measure.LOAD, windows.spells(week, least), Limits(0, 1), whole=least > 1)


def too_close(layout: Layout, breach: Breach, least: int) -> str:
    return ngettext(
        "Lessons of {courses} on {day} should be at least {least} day apart.",
        "Lessons of {courses} on {day} should be at least {least} days apart.",
        least,
    ).format(courses=course_names(layout, breach), day=lesson_days(layout, breach), least=least)


def too_far(layout: Layout, breach: Breach, most: int) -> str:
    return ngettext(
        "Lessons of {courses} on {day} should be at most {most} day apart.",
        "Lessons of {courses} on {day} should be at most {most} days apart.",
        most,
    ).format(courses=course_names(layout, breach), day=lesson_days(layout, breach), most=most)


@dataclass(frozen=True, kw_only=True)
class CourseMinDaysApart(CourseRule):
    name = "course-min-days-apart"
    title = N_("Least days between a course's lessons")
    summary = N_(
        "Counts each day by which two lessons are too close; Monday and Tuesday are 1 day apart. "
        "A fixed block is one lesson."
    )
    topic = Topic.COURSE

    least: int = at_least(1)

    def lower(self, problem: Problem, target: Course) -> Iterator[Primitive]:
        return days_apart(problem.week, [target], self.least)

    def explain(self, layout: Layout, target: Course, breach: Breach) -> str:
        return too_close(layout, breach, self.least)


@dataclass(frozen=True, kw_only=True)
class CourseMaxDaysApart(CourseRule):
    name = "course-max-days-apart"
    title = N_("Most days between a course's lessons")
    summary = N_("Counts each day by which any two lessons are too far apart.")
    topic = Topic.COURSE

    most: int = at_most(3)

    def lower(self, problem: Problem, target: Course) -> Iterator[Primitive]:
        if most_lessons(target) > 1 and self.most < len(problem.week.days) - 1:
            yield Pair(target.id, target.id, DaysApart(self.most))

    def explain(self, layout: Layout, target: Course, breach: Breach) -> str:
        return too_far(layout, breach, self.most)


class SameDayAdjacent(CourseRule):
    name = "same-day-adjacent"
    title = N_("A course's lessons on one day are adjacent")
    summary = N_("Counts each time that a course is interrupted and taken up again on the same day.")
    topic = Topic.COURSE

    def lower(self, problem: Problem, target: Course) -> Iterator[Primitive]:
        if most_lessons(target) > 1:
            yield Tally(Track.of(target.id), Measure.RUNS, problem.week.by_day, Limits(0, 1))

    def explain(self, layout: Layout, target: Course, breach: Breach) -> str:
        return _("The lessons of {courses} on {day} are not adjacent.").format(
            courses=course_names(layout, breach), day=day_names(layout, breach.times)
        )


@dataclass(frozen=True, kw_only=True)
class BlockLengths(CourseRule):
    name = "block-lengths"
    title = N_("Lengths of blocks")
    summary = N_(
        "Where the generator chooses a course's blocks, counts each that is too short or too long, "
        "and each block too many or too few."
    )
    topic = Topic.COURSE

    shortest: int = setting(Sort.COUNT, N_("Shortest block"), 1, least=1, not_above="longest")
    longest: int | None = setting(Sort.OPTIONAL_COUNT, N_("Longest block"), 2, least=1)
    least: int = setting(Sort.COUNT, N_("Least blocks"), 0, not_above="most")
    most: int | None = setting(Sort.OPTIONAL_COUNT, N_("Most blocks"), None)

    def lower(self, problem: Problem, target: Course) -> Iterator[Primitive]:
        if target.flexible:
            yield BlockCount(
                target.id, Limits(self.least, self.most), sizes=Limits(self.shortest, self.longest)
            )

    def explain(self, layout: Layout, target: Course, breach: Breach) -> str:
        lengths = sorted((layout.lessons[lesson].length for lesson in breach.lessons), reverse=True)
        return _("{course} comes in blocks of {blocks}, which is not as wanted.").format(
            course=layout.problem.course_name(target), blocks="+".join(map(str, lengths))
        )


@kept
def _odd_times(week: Week) -> frozenset[int]:
    return frozenset(time for shift in week.by_shift for time in shift[::2])


@kept
def _odd_pairs(week: Week, rows: Windows) -> Windows:
    return tuple(
        (time, time + 1) for row in rows for time in row if time in _odd_times(week) and time + 1 in row
    )


class BlocksStartOdd(CourseRule):
    name = "blocks-start-odd"
    title = N_("Blocks start in odd periods")
    summary = N_(
        "Counts each block that starts in the 2nd, 4th or another even period of a shift. "
        "Without blocks, counts each wanted double that is missing from the odd periods."
    )
    topic = Topic.COURSE

    def lower(self, problem: Problem, target: Course) -> Iterator[Primitive]:
        week = problem.week
        if target.flexible or target.blocks:
            lengths = range(1, min(target.periods, windows.longest(week.by_day)) + 1)
            for length in sorted(set(lengths if target.flexible else target.blocks) - {1}):
                yield StartCost(target.id, windows.marks(week, _odd_times(week), 0, 1), length=length)
        elif target.doubles:
            pairs = _odd_pairs(week, stretches(week, target))
            yield Tally(Track.of(target.id), Measure.BLOCKS, pairs, total=Limits(target.doubles), size=2)

    def explain(self, layout: Layout, target: Course, breach: Breach) -> str:
        if target.flexible or target.blocks:
            return _("A block of {course} starts in an even period: {when}.").format(
                **one_lesson(layout, breach)
            )
        missing = target.doubles - breach.value
        return ngettext(
            "{course} lacks {count} double that starts in an odd period.",
            "{course} lacks {count} doubles that start in odd periods.",
            missing,
        ).format(course=layout.problem.course_name(target), count=missing)
