"""Rewards and costs for a course's lessons coming in twos and threes."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import ClassVar

from engine.i18n import N_, _
from engine.weekly.model import Course, Kind, Problem, Week
from engine.weekly.primitives import Breach, Layout, Limits, Measure, Primitive, Tally, Track
from engine.weekly.rules import windows
from engine.weekly.rules.always import stretches
from engine.weekly.rules.base import CourseRule, Topic
from engine.weekly.rules.lookups import PUPILS, track_of
from engine.weekly.rules.memo import kept
from engine.weekly.rules.settings import Sort, setting
from engine.weekly.rules.wording import day_names


def _people(problem: Problem, course: Course) -> frozenset[str]:
    return frozenset(x for x in course.resources if problem.resource[x].kind in (Kind.TEACHER, *PUPILS))


@kept
def _by_people(problem: Problem) -> dict[frozenset[str], list[Course]]:
    found: dict[frozenset[str], list[Course]] = {}
    for course in problem.courses:
        found.setdefault(_people(problem, course), []).append(course)
    return found


@dataclass(frozen=True, kw_only=True)
class _Pattern(CourseRule):
    """Costs are never negative, so a reward is the shortfall from the most that the course could have."""

    topic = Topic.COURSE
    size: ClassVar[int]

    reward: bool = setting(Sort.FLAG, N_("Wanted: count those missing instead"), False)
    by_teacher: bool = setting(
        Sort.FLAG, N_("A teacher's subjects with one class count as one course"), False
    )

    def joined(self, problem: Problem, target: Course) -> list[Course]:
        if self.by_teacher and problem.fixed(target, Kind.TEACHER):
            return _by_people(problem)[_people(problem, target)]
        return [target]

    def targets(self, problem: Problem) -> Sequence[Course]:
        """The first of some joined courses stands for them, whichever is selected, so that entries meet."""
        firsts = (self.joined(problem, course)[0] for course in super().targets(problem))
        return list({course.id: course for course in firsts}.values())

    def joined_name(self, problem: Problem, target: Course) -> str:
        return " + ".join(dict.fromkeys(map(problem.course_name, self.joined(problem, target))))

    def lower(self, problem: Problem, target: Course) -> Iterator[Primitive]:
        courses = self.joined(problem, target)
        periods = sum(course.periods for course in courses)
        daily = sum(
            course.periods if course.max_per_day is None else course.max_per_day for course in courses
        )
        if (min(periods, daily) if self.reward else periods) >= self.size:
            yield from self.tally(problem.week, target, track_of(courses), periods, daily)

    def tally(
        self, week: Week, target: Course, track: Track, periods: int, daily: int
    ) -> Iterator[Primitive]:
        raise NotImplementedError


class _InARow(_Pattern):
    def tally(
        self, week: Week, target: Course, track: Track, periods: int, daily: int
    ) -> Iterator[Primitive]:
        rows, before = stretches(week, target), self.size - 1
        run = min(daily, windows.longest(rows))
        if not self.reward:
            yield Tally(track, Measure.BEYOND_RUN, rows, size=before)
        elif run > before:
            most = periods // run * (run - before) + max(0, periods % run - before)
            yield Tally(track, Measure.BEYOND_RUN, rows, total=Limits(most), size=before)

    def explain(self, layout: Layout, target: Course, breach: Breach) -> str:
        if self.reward:
            text = _("{course} could have {size} lessons in a row more often ({count} more).")
        else:
            text = _("{course} has {size} lessons in a row on {day}.")
        return text.format(
            course=self.joined_name(layout.problem, target),
            size=self.size,
            count=breach.amount,
            day=day_names(layout, breach.times),
        )


class _OnADay(_Pattern):
    def tally(
        self, week: Week, target: Course, track: Track, periods: int, daily: int
    ) -> Iterator[Primitive]:
        days = week.by_day
        if not self.reward and periods < 2 * self.size:
            yield Tally(track, Measure.SETS, days, size=self.size)
            return
        # A day counts once however many sets it holds, so what is tallied is the days that hold none.
        most = min(periods // self.size, sum(len(day) >= self.size for day in windows.open_days(week)))
        without = Limits(0, len(days) - most) if self.reward else Limits(len(days))
        yield Tally(track, Measure.SETS, days, Limits(1), without, size=self.size, whole=True)

    def explain(self, layout: Layout, target: Course, breach: Breach) -> str:
        busy = layout.on(track_of(self.joined(layout.problem, target)))
        full = [day[0] for day in layout.week.by_day if sum(time in busy for time in day) >= self.size]
        if self.reward:
            text = _("{course} could have {size} lessons on a day more often ({count} more).")
        else:
            text = _("{course} has {size} or more lessons on {day}.")
        return text.format(
            course=self.joined_name(layout.problem, target),
            size=self.size,
            count=breach.amount,
            day=day_names(layout, full),
        )


class TwoInARow(_InARow):
    name = "two-in-a-row"
    title = N_("Two lessons of a course in a row")
    summary = N_("Counts each pair of adjacent periods of a course; three in a row are two pairs.")
    size = 2


class ThreeInARow(_InARow):
    name = "three-in-a-row"
    title = N_("Three lessons of a course in a row")
    summary = N_("Counts each three adjacent periods of a course; four in a row count twice.")
    size = 3


class TwoOnADay(_OnADay):
    name = "two-on-a-day"
    title = N_("Two lessons of a course on a day")
    summary = N_("Counts each day with two or more periods of a course, adjacent or not.")
    size = 2


class ThreeOnADay(_OnADay):
    name = "three-on-a-day"
    title = N_("Three lessons of a course on a day")
    summary = N_("Counts each day with three or more periods of a course, adjacent or not.")
    size = 3
