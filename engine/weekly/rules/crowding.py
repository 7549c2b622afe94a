"""How many of the chosen lessons share a period, and how far apart a student's exams are."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations

from engine.i18n import N_, _, ngettext
from engine.weekly.model import Problem, Slot, Week
from engine.weekly.primitives import AtOnce, Breach, Layout, Limits, Measure, Pair, Primitive, Tally
from engine.weekly.primitives.relations import Proximity
from engine.weekly.rules import windows
from engine.weekly.rules.base import GroupRule, Topic
from engine.weekly.rules.between import Courses
from engine.weekly.rules.lookups import PUPILS, most_lessons, track_of
from engine.weekly.rules.settings import Sort, at_least, at_most, setting
from engine.weekly.rules.wording import SPREAD_EXAMS, course_names, day_names, names_of, one_lesson


@dataclass(frozen=True, kw_only=True)
class _InPeriods(GroupRule):
    topic = Topic.SUBJECT

    slots: frozenset[Slot] = setting(Sort.SLOTS, N_("Periods (all, if none is chosen)"), frozenset())

    def times(self, week: Week) -> frozenset[int]:
        return windows.times_of(week, self.slots) if self.slots else frozenset(range(week.size)) - week.closed


@dataclass(frozen=True, kw_only=True)
class MaxAtOnce(_InPeriods):
    name = "max-at-once"
    title = N_("Most lessons at once")
    summary = N_("Counts each of the lessons in a period beyond the most allowed, as with one court for all.")

    most: int = at_most(1)

    def lower(self, problem: Problem, target: Courses) -> Iterator[Primitive]:
        if sum(map(most_lessons, target)) > self.most:
            yield AtOnce(track_of(target), self.most, self.times(problem.week) if self.slots else None)

    def explain(self, layout: Layout, target: Courses, breach: Breach) -> str:
        return _("Too many lessons at once on {when}: {course}. The most allowed is {most}.").format(
            most=self.most, **one_lesson(layout, breach)
        )


@dataclass(frozen=True, kw_only=True)
class MinAtOnce(_InPeriods):
    name = "min-at-once"
    title = N_("Least lessons at once")
    summary = N_("Counts each of the lessons that a period lacks.")

    least: int = at_least(1)
    allow_empty: bool = setting(Sort.FLAG, N_("A period may have none"), False)

    def lower(self, problem: Problem, target: Courses) -> Iterator[Primitive]:
        if target and self.least > self.allow_empty:
            periods = tuple((time,) for time in sorted(self.times(problem.week)))
            yield Tally(
                track_of(target), Measure.LOAD, periods, Limits(self.least), skip_empty=self.allow_empty
            )

    def explain(self, layout: Layout, target: Courses, breach: Breach) -> str:
        return _("Too few lessons of {courses} on {when}: {count} of the {least} wanted.").format(
            courses=names_of(layout, target),
            when=layout.week.describe(breach.times[0]),
            count=breach.value,
            least=self.least,
        )


@dataclass(frozen=True, kw_only=True)
class MaxPeriodsUsed(_InPeriods):
    name = "max-periods-used"
    title = N_("Most of some periods in use")
    summary = N_("Counts each of the chosen periods with one of the lessons, beyond the most allowed.")

    most: int = at_most(1)

    def lower(self, problem: Problem, target: Courses) -> Iterator[Primitive]:
        times = tuple(sorted(self.times(problem.week)))
        if min(len(times), sum(course.periods for course in target)) > self.most:
            yield Tally(track_of(target), Measure.BUSY, (times,), Limits(0, self.most))

    def explain(self, layout: Layout, target: Courses, breach: Breach) -> str:
        return _(
            "Lessons of {courses} take {count} of the limited periods, on {day}; the most allowed is {most}."
        ).format(
            courses=course_names(layout, breach),
            count=breach.value,
            day=day_names(layout, breach.times),
            most=self.most,
        )


def _heads(problem: Problem, atom: str) -> int:
    """A combination of groups has no size of its own."""
    return (problem.resource[atom].size or 1) if atom in problem.resource else 1


@dataclass(frozen=True, kw_only=True)
class SpreadExams(GroupRule):
    name = SPREAD_EXAMS
    title = N_("Exams are spread out")
    summary = N_(
        "For each student, two lessons of different courses cost by how many periods apart they start. "
        "An undivided class counts by its size."
    )
    topic = Topic.BETWEEN

    costs: tuple[int, ...] = setting(Sort.COUNTS, N_("Costs at 1, 2, 3… periods apart"), (16, 8, 4, 2, 1))

    def lower(self, problem: Problem, target: Courses) -> Iterator[Primitive]:
        chosen = {course.id for course in target}
        shared: Counter[tuple[str, str]] = Counter()
        for atom in problem.atom.values():
            if atom.kind in PUPILS:
                pairs = combinations([x for x in problem.courses_on[atom.id] if x in chosen], 2)
                heads = _heads(problem, atom.id)
                shared.update(pairs if heads == 1 else dict.fromkeys(pairs, heads))
        relation = Proximity((0, *self.costs))
        return (Pair(first, second, relation, factor=count) for (first, second), count in shared.items())

    def explain(self, layout: Layout, target: Courses, breach: Breach) -> str:
        apart = abs(breach.times[0] - breach.times[1])
        return ngettext(
            "{courses} have students in common and are only {count} period apart, on {day}.",
            "{courses} have students in common and are only {count} periods apart, on {day}.",
            apart,
        ).format(courses=course_names(layout, breach), count=apart, day=day_names(layout, breach.times))
