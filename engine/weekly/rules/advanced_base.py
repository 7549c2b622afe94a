"""What the advanced rules share. They say exactly what other programs' files can ask for."""

from collections.abc import Sequence
from dataclasses import dataclass

from engine.i18n import N_, _, listing
from engine.weekly.model import Course, Problem, Slot, Week
from engine.weekly.model.week import Times
from engine.weekly.primitives import Limits
from engine.weekly.rules.base import GroupRule, Rule
from engine.weekly.rules.memo import kept
from engine.weekly.rules.settings import Sort, setting
from engine.weekly.rules.windows import marks, times_of

Slots = frozenset[Slot]


@kept
def in_order(week: Week, slots: Slots) -> Times:
    return week.times(slots)


def cost_outside(week: Week, slots: Slots) -> tuple[int, ...]:
    """1 for each time that is not among the slots."""
    return marks(week, times_of(week, slots), 0, 1)


def windows_of(week: Week, windows: Sequence[Slots]) -> tuple[Times, ...]:
    """With none painted, the days."""
    return tuple(in_order(week, window) for window in windows) or week.by_day


def wanted(least: int, most: int | None) -> str:
    if most is None:
        return _("at least {least}").format(least=least)
    if least == most:
        return _("exactly {count}").format(count=most)
    if least == 0:
        return _("at most {most}").format(most=most)
    return _("from {least} to {most}").format(least=least, most=most)


def when(week: Week, times: Times) -> str:
    """The days of some times."""
    return listing(list(dict.fromkeys(map(week.day_name, times))))


def names(problem: Problem, courses: Sequence[Course]) -> str:
    return listing(list(dict.fromkeys(map(problem.course_name, courses))), 4)


@dataclass(frozen=True, kw_only=True)
class Bounded(Rule):
    """A rule with a least and a most."""

    least: int = setting(Sort.COUNT, N_("At least"), 0, not_above="most")
    most: int | None = setting(Sort.OPTIONAL_COUNT, N_("At most"), None)

    @property
    def limits(self) -> Limits:
        return Limits(self.least, self.most)


@dataclass(frozen=True, kw_only=True)
class TogetherOrApart(GroupRule):
    """Applies to the selected courses together, or to each by itself."""

    separately: bool = setting(Sort.FLAG, N_("Each course by itself"), False)

    def targets(self, problem: Problem) -> Sequence[tuple[Course, ...]]:
        courses = self.who.pick_courses(problem)
        return [(course,) for course in courses] if self.separately else [tuple(courses)]
