"""Advanced rules about the week of any teacher, class, room or student, over freely chosen periods."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

from engine.i18n import N_, _
from engine.weekly.model import Atom, Course, Problem, Slot
from engine.weekly.primitives import Breach, Layout, Measure, Primitive, Tally, Track, Workload
from engine.weekly.rules.advanced_base import Bounded, Slots, in_order, wanted, when, windows_of
from engine.weekly.rules.base import ResourceRule, Topic
from engine.weekly.rules.settings import Sort, setting


@dataclass(frozen=True, kw_only=True)
class KeepFree(ResourceRule):
    name = "keep-free"
    title = N_("Periods to keep free")
    summary = N_("Counts each of these periods that is busy, however many lessons it has.")
    topic = Topic.ADVANCED

    slots: frozenset[Slot] = setting(Sort.SLOTS, N_("Periods"), frozenset())
    unavailable: bool = setting(Sort.FLAG, N_("Also the periods marked unavailable"), False)

    def lower(self, problem: Problem, target: Atom) -> Iterator[Primitive]:
        times = in_order(problem.week, self.slots)
        if self.unavailable:
            times = tuple(sorted(problem.unavailable[target.id].union(times)))
        if times:
            yield Tally(Track(target.id), Measure.BUSY, (times,))

    def explain(self, layout: Layout, target: Atom, breach: Breach) -> str:
        return _("{name} should be free on {when}.").format(
            name=target.name, when="; ".join(map(layout.week.describe, breach.times))
        )


@dataclass(frozen=True, kw_only=True)
class OverRanges(Bounded, ResourceRule):
    """Limits something over ranges of periods or, with none painted, over the days."""

    windows: tuple[Slots, ...] = setting(Sort.WINDOWS, N_("Ranges of periods"), (), distinguishes=True)

    def _say(self, text: str, layout: Layout, target: Atom, breach: Breach) -> str:
        return text.format(
            name=target.name,
            count=breach.value,
            wanted=wanted(*self.limits),
            when=when(layout.week, breach.times),
        )


@dataclass(frozen=True, kw_only=True)
class GapsInRanges(OverRanges):
    name = "gaps-in-ranges"
    title = N_("Gaps within ranges of periods")
    summary = N_("Counts each idle period too many or too few, added up over the ranges, or the days.")
    topic = Topic.ADVANCED

    def lower(self, problem: Problem, target: Atom) -> Iterator[Primitive]:
        yield Tally(Track(target.id), Measure.IDLE, windows_of(problem.week, self.windows), total=self.limits)

    def explain(self, layout: Layout, target: Atom, breach: Breach) -> str:
        if breach.times:
            text = _("Gaps of {name} on {when}: {count}, but there should be {wanted}.")
        else:
            text = _("Gaps of {name}: {count}, but there should be {wanted}.")
        return self._say(text, layout, target, breach)


@dataclass(frozen=True, kw_only=True)
class RangesUsed(OverRanges):
    name = "ranges-used"
    title = N_("Ranges of periods with lessons")
    summary = N_("Counts each range, or day, too many or too few among those that have a lesson.")
    topic = Topic.ADVANCED

    def lower(self, problem: Problem, target: Atom) -> Iterator[Primitive]:
        windows = windows_of(problem.week, self.windows)
        yield Tally(Track(target.id), Measure.USED, windows, total=self.limits, whole=True)

    def explain(self, layout: Layout, target: Atom, breach: Breach) -> str:
        if self.windows:
            text = _("Ranges of periods in which {name} has lessons: {count}, but there should be {wanted}.")
        else:
            text = _("Days on which {name} has lessons: {count}, but there should be {wanted}.")
        return self._say(text, layout, target, breach)


@dataclass(frozen=True, kw_only=True)
class BusyInRanges(OverRanges):
    name = "busy-in-ranges"
    title = N_("Lessons in each range of periods")
    summary = N_("Counts each busy period too many or too few in each range, or day, that has a lesson.")
    topic = Topic.ADVANCED

    def lower(self, problem: Problem, target: Atom) -> Iterator[Primitive]:
        windows = windows_of(problem.week, self.windows)
        yield Tally(Track(target.id), Measure.BUSY, windows, self.limits, skip_empty=True)

    def explain(self, layout: Layout, target: Atom, breach: Breach) -> str:
        text = _("Lessons of {name} on {when}: {count}, but there should be {wanted}.")
        return self._say(text, layout, target, breach)


def _load(course: Course, own: Fraction | None) -> Fraction:
    return next(Fraction(load) for load in (own, course.workload, course.periods) if load is not None)


@dataclass(frozen=True, kw_only=True)
class WorkloadLimits(Bounded, ResourceRule):
    name = "workload-limits"
    title = N_("Limits on the week's load")
    summary = N_("Counts each unit of load too much or too little, rounded up. Unplaced lessons count too.")
    topic = Topic.ADVANCED

    def lower(self, problem: Problem, target: Atom) -> Iterator[Primitive]:
        resource = target.owners[0]
        fixed = map(problem.course.__getitem__, problem.courses_on[target.id])
        base = sum((_load(course, dict(course.workloads).get(resource)) for course in fixed), Fraction(0))
        shares = [
            (course.id, role, _load(course, course.roles[role].workload) / course.periods)
            for course in problem.courses
            for role in range(len(course.roles))
            if course.periods and course.roles[role].kind == target.kind
        ]
        unit = math.lcm(base.denominator, *(share.denominator for _course, _role, share in shares))
        whole = tuple((course, role, int(share * unit)) for course, role, share in shares)
        yield Workload(resource, self.limits, int(base * unit), whole, unit)

    def explain(self, layout: Layout, target: Atom, breach: Breach) -> str:
        return _("The load of {name} is {count}, but should be {wanted}.").format(
            name=target.name, count=breach.value, wanted=wanted(*self.limits)
        )
