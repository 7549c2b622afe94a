"""Advanced rules that tie several courses together."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from engine.i18n import N_, _
from engine.weekly.model import Course, Problem
from engine.weekly.primitives import (
    Breach,
    Distinct,
    Edge,
    Layout,
    Limits,
    Measure,
    Pair,
    Primitive,
    Tally,
    Track,
)
from engine.weekly.primitives.relations import Separation
from engine.weekly.rules.advanced_base import Bounded, Slots, TogetherOrApart, names, wanted, when, windows_of
from engine.weekly.rules.advanced_courses import roles_named
from engine.weekly.rules.base import GroupRule, Topic
from engine.weekly.rules.settings import Sort, setting

Courses = tuple[Course, ...]


@dataclass(frozen=True, kw_only=True)
class BlocksPerRange(TogetherOrApart):
    name = "blocks-per-range"
    title = N_("Blocks in each range of periods")
    summary = N_("Counts each block too many or too few among those that start in each range, or each day.")
    topic = Topic.ADVANCED

    windows: tuple[Slots, ...] = setting(Sort.WINDOWS, N_("Ranges of periods"), ())
    least: tuple[int, ...] = setting(Sort.COUNTS, N_("At least (one number, or one for each range)"), (0,))
    most: tuple[int, ...] = setting(Sort.COUNTS, N_("At most (one number, or one for each range)"), (1,))

    def with_limits_of(self, staying: Sequence[bool]) -> "BlocksPerRange":
        """Without the limits of the ranges that do not stay, so that each of the others keeps its own."""

        def left(numbers: tuple[int, ...]) -> tuple[int, ...]:
            if len(numbers) < 2 or all(staying):
                return numbers
            return tuple(_nth(numbers, position) or 0 for position, stays in enumerate(staying) if stays)

        return replace(self, least=left(self.least), most=left(self.most))

    def lower(self, problem: Problem, target: Courses) -> Iterator[Primitive]:
        windows = windows_of(problem.week, self.windows)
        each = tuple(
            Limits(_nth(self.least, position) or 0, _nth(self.most, position))
            for position in range(len(windows))
        )
        track = Track.of(*(course.id for course in target), edge=Edge.FIRST)
        yield Tally(track, Measure.LOAD, windows, each[0] if len(set(each)) == 1 else each)

    def explain(self, layout: Layout, target: Courses, breach: Breach) -> str:
        if len(self.least) == len(self.most) == 1:
            text = _("Blocks of {courses} on {when}: {count}, but there should be {wanted}.")
        else:
            text = _("Blocks of {courses} on {when}: {count}, which is outside the limits.")
        return text.format(
            courses=names(layout.problem, target),
            when=when(layout.week, breach.times),
            count=breach.value,
            wanted=wanted(_nth(self.least, 0) or 0, _nth(self.most, 0)),
        )


def _nth(numbers: tuple[int, ...], position: int) -> int | None:
    """The last number serves for the rest."""
    return numbers[min(position, len(numbers) - 1)] if numbers else None


@dataclass(frozen=True, kw_only=True)
class SameRoleHolder(TogetherOrApart):
    name = "same-role-holder"
    title = N_("One teacher or room in a role")
    summary = N_("Counts each different teacher or room, beyond one, that fills the role in these courses.")
    topic = Topic.ADVANCED

    role: str = setting(Sort.TEXT, N_("Name of the role"), "")
    fixed: tuple[str, ...] = setting(Sort.RESOURCES, N_("Already in the role"), ())

    def lower(self, problem: Problem, target: Courses) -> Iterator[Primitive]:
        roles = tuple((course.id, role) for course in target for role in roles_named(course, self.role))
        if roles or len(self.fixed) > 1:
            yield Distinct(roles, frozenset(self.fixed))

    def explain(self, layout: Layout, target: Courses, breach: Breach) -> str:
        return _("{count} different teachers or rooms share one role in {courses}.").format(
            courses=names(layout.problem, target), count=breach.value
        )


@dataclass(frozen=True, kw_only=True)
class WaitBetween(Bounded, GroupRule):
    name = "wait-between"
    title = N_("Wait from one course to the next")
    summary = N_(
        "Counts each period too many or too few from the end of a course's last lesson"
        " to the start of the next course's first."
    )
    topic = Topic.ADVANCED

    def lower(self, problem: Problem, target: Courses) -> Iterator[Primitive]:
        for first, second in pairwise(target):
            yield Pair(first.id, second.id, Separation(*self.limits), outermost=True)

    def explain(self, layout: Layout, target: Courses, breach: Breach) -> str:
        problem = layout.problem
        first, second = (
            problem.course_name(problem.course[layout.lessons[x].course]) for x in breach.lessons
        )
        return _("{second} should come after {first}, with periods between them: {wanted}.").format(
            first=first, second=second, wanted=wanted(*self.limits)
        )
