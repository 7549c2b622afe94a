"""Costs of the resources that the solver chooses."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

from engine.weekly.primitives.base import Breach, Layout, Limits, OnCourse, Primitive


@dataclass(frozen=True, slots=True)
class ChoiceCost(OnCourse):
    """A cost for each resource that may fill a role, paid by each lesson."""

    role: int
    costs: Mapping[str, int]
    other: int = 0
    """The cost of a resource that `costs` does not list."""
    empty: int = 0
    by_length: bool = False
    unplaced_too: bool = False

    def cost(self, resource: str | None) -> int:
        return self.empty if resource is None else self.costs.get(resource, self.other)

    def breaches(self, layout: Layout) -> Iterator[Breach]:
        for position in layout.of_course[self.course]:
            lesson = layout.lessons[position]
            cost = self.cost(lesson.chosen[self.role])
            if cost and (self.unplaced_too or lesson.start is not None):
                amount = cost * (lesson.length if self.by_length else 1)
                yield Breach(amount, (position,), tuple(layout.times(position)), cost)


@dataclass(frozen=True, slots=True)
class Distinct(Primitive):
    """Each different resource beyond `most` in some roles, of placed and unplaced lessons alike."""

    roles: tuple[tuple[str, int], ...]
    """Each a course and the position of one of its roles."""
    fixed: frozenset[str] = frozenset()
    """Resources that count whatever is chosen."""
    most: int = 1

    def breaches(self, layout: Layout) -> Iterator[Breach]:
        held = [
            (x, layout.lessons[x].chosen[role])
            for course, role in self.roles
            for x in layout.of_course[course]
        ]
        count = len(self.fixed | {resource for _lesson, resource in held if resource is not None})
        if count > self.most:
            lessons = tuple(dict.fromkeys(lesson for lesson, resource in held if resource is not None))
            yield Breach(count - self.most, lessons, value=count)

    def watched(self) -> tuple[Iterable[str], Iterable[str]]:
        return (), [course for course, _role in self.roles]


@dataclass(frozen=True, slots=True)
class Workload(Primitive):
    """One resource's load outside `limits`, rounded up. Unplaced lessons count too.

    `base` and the shares are in `unit`ths of a period, so that they are whole numbers.
    """

    resource: str
    limits: Limits
    base: int
    """The load of the courses in which it is fixed."""
    shares: tuple[tuple[str, int, int], ...]
    """A course, one of its roles, and the load of each period in which the resource fills that role."""
    unit: int = 1

    def breaches(self, layout: Layout) -> Iterator[Breach]:
        held = [
            (lesson, share)
            for course, role, share in self.shares
            for lesson in layout.of_course[course]
            if layout.lessons[lesson].chosen[role] == self.resource
        ]
        load = self.base + sum(share * layout.lessons[lesson].length for lesson, share in held)
        least, most = self.limits
        if excess := Limits(least * self.unit, None if most is None else most * self.unit).outside(load):
            lessons = tuple(lesson for lesson, _share in held)
            shown = load // self.unit if load < least * self.unit else -(-load // self.unit)
            yield Breach(-(-excess // self.unit), lessons, value=shown)

    def watched(self) -> tuple[Iterable[str], Iterable[str]]:
        return (), [course for course, _role, _share in self.shares]
