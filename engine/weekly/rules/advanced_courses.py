"""Advanced rules about one course: how it is split, when it starts and who fills its roles."""

from collections.abc import Iterator
from dataclasses import dataclass

from engine.i18n import N_, _
from engine.weekly.model import Course, Problem, Slot
from engine.weekly.primitives import (
    Basis,
    BlockCount,
    Breach,
    ChoiceCost,
    Layout,
    Limits,
    Primitive,
    StartCost,
    Unplaced,
)
from engine.weekly.rules.advanced_base import Bounded, cost_outside, wanted
from engine.weekly.rules.base import CourseRule, Topic
from engine.weekly.rules.settings import Sort, setting


@dataclass(frozen=True, kw_only=True)
class BlockLimits(Bounded, CourseRule):
    name = "block-limits"
    title = N_("Number and length of blocks")
    summary = N_("Counts each block of a course too many or too few, and each that is too short or too long.")
    topic = Topic.ADVANCED

    shortest: int = setting(Sort.COUNT, N_("Shortest block"), 1)
    longest: int | None = setting(Sort.OPTIONAL_COUNT, N_("Longest block"), None)

    def lower(self, problem: Problem, target: Course) -> Iterator[Primitive]:
        yield BlockCount(target.id, self.limits, sizes=Limits(self.shortest, self.longest))

    def explain(self, layout: Layout, target: Course, breach: Breach) -> str:
        return _("{course} is split as {blocks}. Blocks wanted: {count}; periods in each: {length}.").format(
            course=layout.problem.course_name(target),
            blocks="+".join(str(layout.lessons[lesson].length) for lesson in breach.lessons),
            count=wanted(*self.limits),
            length=wanted(self.shortest, self.longest),
        )


@dataclass(frozen=True, kw_only=True)
class BlocksOfLength(Bounded, CourseRule):
    name = "blocks-of-length"
    title = N_("Blocks of one length")
    summary = N_("Counts each block of that length that a course has too many or too few.")
    topic = Topic.ADVANCED

    length: int = setting(Sort.COUNT, N_("Periods in the block"), 2, least=1, distinguishes=True)

    def lower(self, problem: Problem, target: Course) -> Iterator[Primitive]:
        yield BlockCount(target.id, self.limits, self.length)

    def explain(self, layout: Layout, target: Course, breach: Breach) -> str:
        return _("Blocks of length {length} in {course}: {count}, but there should be {wanted}.").format(
            course=layout.problem.course_name(target),
            length=self.length,
            count=breach.value,
            wanted=wanted(*self.limits),
        )


@dataclass(frozen=True, kw_only=True)
class BlockStarts(CourseRule):
    name = "block-starts"
    title = N_("Where blocks may start")
    summary = N_("Counts each period of a block that starts outside the marked periods.")
    topic = Topic.ADVANCED

    slots: frozenset[Slot] = setting(Sort.SLOTS, N_("Periods"), frozenset())
    length: int | None = setting(
        Sort.OPTIONAL_COUNT, N_("Only blocks of this length"), None, least=1, distinguishes=True
    )

    def lower(self, problem: Problem, target: Course) -> Iterator[Primitive]:
        yield StartCost(target.id, cost_outside(problem.week, self.slots), Basis.START_BY_LENGTH, self.length)

    def explain(self, layout: Layout, target: Course, breach: Breach) -> str:
        return _("{course} should not start on {when}.").format(
            course=layout.problem.course_name(target), when=layout.week.describe(breach.times[0])
        )


@dataclass(frozen=True, kw_only=True)
class FixedStart(CourseRule):
    name = "fixed-start"
    title = N_("A time fixed in advance")
    summary = N_("Counts each period of a block that is unplaced or does not start in the marked period.")
    topic = Topic.ADVANCED

    slots: frozenset[Slot] = setting(Sort.SLOTS, N_("Periods"), frozenset())

    def lower(self, problem: Problem, target: Course) -> Iterator[Primitive]:
        yield StartCost(target.id, cost_outside(problem.week, self.slots), Basis.START_BY_LENGTH)
        yield Unplaced(target.id)

    def explain(self, layout: Layout, target: Course, breach: Breach) -> str:
        return _("{course} is not at the time that was fixed for it.").format(
            course=layout.problem.course_name(target)
        )


def roles_named(course: Course, name: str) -> list[int]:
    """The positions of a course's roles of that name or, with no name given, of all."""
    return [position for position, role in enumerate(course.roles) if name in ("", role.name)]


@dataclass(frozen=True, kw_only=True)
class RoleAssigned(CourseRule):
    name = "role-assigned"
    title = N_("A role is filled")
    summary = N_("Counts each period of a lesson, placed or not, for which nobody is chosen in the role.")
    topic = Topic.ADVANCED

    role: str = setting(Sort.TEXT, N_("Name of the role"), "", distinguishes=True)

    def lower(self, problem: Problem, target: Course) -> Iterator[Primitive]:
        for role in roles_named(target, self.role):
            yield ChoiceCost(target.id, role, {}, empty=1, by_length=True, unplaced_too=True)

    def explain(self, layout: Layout, target: Course, breach: Breach) -> str:
        return _("A lesson of {course} has an empty role: {role}.").format(
            course=layout.problem.course_name(target), role=self.role or _("teacher or room")
        )


@dataclass(frozen=True, kw_only=True)
class RoleChoices(CourseRule):
    name = "role-choices"
    title = N_("Who may fill a role")
    summary = N_("Counts each period of a lesson, placed or not, whose role is filled from outside the list.")
    topic = Topic.ADVANCED

    role: str = setting(Sort.TEXT, N_("Name of the role"), "", distinguishes=True)
    choices: tuple[str, ...] = setting(Sort.RESOURCES, N_("Teachers or rooms"), ())

    def lower(self, problem: Problem, target: Course) -> Iterator[Primitive]:
        for role in roles_named(target, self.role):
            free = dict.fromkeys(self.choices, 0)
            yield ChoiceCost(target.id, role, free, other=1, by_length=True, unplaced_too=True)

    def explain(self, layout: Layout, target: Course, breach: Breach) -> str:
        chosen = layout.lessons[breach.lessons[0]].chosen
        held = (chosen[role] for role in roles_named(target, self.role))
        other = next(x for x in held if x is not None and x not in self.choices)
        return _("{course} has {name}, who or which is not on its list.").format(
            course=layout.problem.course_name(target), name=layout.problem.resource[other].name
        )
