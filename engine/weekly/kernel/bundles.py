"""Which courses move as one, and into what lessons their periods are cut."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import islice

from engine.weekly.kernel.invariants import Invariants, as_bits, fixed_courses
from engine.weekly.lowering import Demand
from engine.weekly.model import Course, Lesson, Problem, Week
from engine.weekly.primitives import BlockCount, Linked, Pair
from engine.weekly.primitives.relations import Consecutive, SameStart

MOST_PARTITIONS = 3000
"""Ways to cut a course that are compared for its first cut. Search goes on from the best of them."""


@dataclass(eq=False)
class Bundle:
    """Courses whose lessons are tied one to one. The first is the leader."""

    members: list[tuple[Course, int]]
    """Each with its start's distance from the leader's, in open periods."""
    lengths: tuple[int, ...] = ()
    """Of the leader's lessons at first, the locked ones left out."""
    allowed: frozenset[int] = field(default_factory=frozenset)
    """The lengths into which search may recut them; none if it may not."""

    def starts(self, invariants: Invariants, length: int) -> int:
        leader = self.members[0][0]
        week, starts = invariants.problem.week, -1
        for course, offset in self.members:
            own = length if course.periods == leader.periods else course.periods
            allowed = invariants.starts(course.id, own)
            if self.members[-1][1]:
                allowed &= invariants.within_day(own)
                for step in range(own):
                    allowed &= ~(as_bits(week.closed) >> step)
                later = enumerate(later_times(week, offset))
                allowed = as_bits(start for start, time in later if time >= 0 and allowed >> time & 1)
            starts &= allowed
        return starts


def later_times(week: Week, offset: int) -> list[int]:
    """For each time, the one that is so many open periods later on its day; or -1."""
    later = [-1] * week.size
    for day in week.by_day:
        times = [time for time in day if time not in week.closed]
        for time, other in zip(times, times[offset:], strict=False):
            later[time] = other
    return later


class Bundler:
    def __init__(self, problem: Problem, invariants: Invariants, lessons: dict[str, list[Lesson]]) -> None:
        self._invariants = invariants
        self._lessons = lessons
        self._block_rules: dict[str, list[Demand]] = defaultdict(list)
        self._tracks: dict[str, set[int]] = defaultdict(set)
        self.of = {course.id: Bundle([(course, 0)]) for course in problem.courses}
        self.kept: set[int] = set()
        """The identities of the demands that the ties guarantee."""
        for demand in invariants.counted:
            if isinstance(demand.primitive, BlockCount):
                self._block_rules[demand.primitive.course].append(demand)
        for bundle in self.of.values():
            self._cut(bundle)
        tying = [d for d in invariants.counted if d.rule.hard and d.primitive.factor and _ties(d)]
        for number, track in enumerate(invariants.exclusive if tying else ()):
            for course in fixed_courses(problem, track):
                self._tracks[course].add(number)
        for demand in tying:
            if self._tie_all(demand, problem):
                self.kept.add(id(demand))

    def _tie_all(self, demand: Demand, problem: Problem) -> bool:
        primitive = demand.primitive
        if isinstance(primitive, Linked):
            leaders: dict[int, str] = {}
            courses = [problem.course[course] for course in primitive.courses]
            tied = [self._tie(leaders.setdefault(c.periods, c.id), c.id, 0) for c in courses]
            return all(tied) and len(leaders) == 1
        assert isinstance(primitive, Pair)
        first, second = self.of[primitive.first], self.of[primitive.second]
        if not all(len(bundle.lengths) == 1 and not bundle.allowed for bundle in (first, second)):
            return False
        distance = problem.course[primitive.first].periods if primitive.relation == Consecutive() else 0
        return self._tie(primitive.first, primitive.second, distance)

    def _tie(self, first: str, second: str, distance: int) -> bool:
        """Makes the second start `distance` after the first, if that can always be so."""
        a, b = self.of[first], self.of[second]
        offsets = {course.id: offset for course, offset in (*a.members, *b.members)}
        shift = offsets[first] + distance - offsets[second]
        if a is b:
            return shift == 0
        moved = [(course, offset + shift) for course, offset in b.members]
        if any(lesson.locked for course in offsets for lesson in self._lessons[course]):
            return False
        for x, x_offset in a.members:
            for y, y_offset in moved:
                overlap = x_offset < y_offset + y.periods and y_offset < x_offset + x.periods
                if overlap and not self._tracks[x.id].isdisjoint(self._tracks[y.id]):
                    return False
        members = sorted((*a.members, *moved), key=lambda member: member[1])
        joined = Bundle([(course, offset - members[0][1]) for course, offset in members])
        if all(len(bundle.lengths) == 1 and not bundle.allowed for bundle in (a, b)):
            joined.lengths = (members[0][0].periods,)
        elif (
            len({c.periods for c, _offset in members}) > 1
            or members[0][1] != members[-1][1]
            or not self._cut(joined)
        ):
            return False
        if not all(joined.starts(self._invariants, length) for length in set(joined.lengths)):
            return False
        self.of.update(dict.fromkeys(offsets, joined))
        return True

    def _cut(self, bundle: Bundle) -> bool:
        """Chooses its lessons' lengths. False if no cut suits every member."""
        courses = [course for course, _offset in bundle.members]
        lessons = self._lessons[courses[0].id]
        locked = tuple(lesson.length for lesson in lessons if lesson.locked)
        current = tuple(lesson.length for lesson in lessons if not lesson.locked)
        rules = [demand for course in courses for demand in self._block_rules[course.id]]
        bundle.lengths = current
        if given := {tuple(sorted(course.lengths)) for course in courses if not course.flexible}:
            if len(courses) > 1:
                bundle.lengths = min(given)
            return len(given) == 1 and not _cost(rules, locked + bundle.lengths)[0]

        periods = sum(current)
        hard_sizes = [d.primitive.sizes for d in rules if d.rule.hard and isinstance(d.primitive, BlockCount)]
        sizes = [
            size
            for size in range(min(periods, self._invariants.problem.week.size), 0, -1)
            if not any(limits.outside(size) for limits in hard_sizes)
            and bundle.starts(self._invariants, size)
        ]
        ways = list(islice(_partitions(periods, sizes), MOST_PARTITIONS))
        if not ways:
            return not current
        costs = {way: _cost(rules, locked + way) for way in ways}
        best = min(ways, key=lambda way: (costs[way], -len(way)))
        valid = [way for way in ways if costs[way][0] == costs[best][0]]
        placed = any(lesson.start is not None and not lesson.locked for lesson in lessons)
        bundle.lengths = current if placed and tuple(sorted(current, reverse=True)) in valid else best
        if len(ways) == MOST_PARTITIONS:
            bundle.allowed = frozenset(sizes)
        elif len(valid) > 1:
            bundle.allowed = frozenset(size for way in valid for size in way)
        return not costs[best][0]


def _ties(demand: Demand) -> bool:
    primitive = demand.primitive
    if isinstance(primitive, Pair):
        return primitive.first != primitive.second and primitive.relation in (SameStart(), Consecutive())
    return isinstance(primitive, Linked)


def _partitions(total: int, sizes: list[int]) -> Iterator[tuple[int, ...]]:
    """Ways to write a total with sizes given in descending order."""
    reachable = [1]  # For each tail of the sizes, the totals that it can make, as bits.
    for size in reversed(sizes):
        totals = reachable[-1]
        for _count in range(total // size):
            totals |= totals << size
        reachable.append(totals & ((2 << total) - 1))
    pending: list[tuple[int, int, tuple[int, ...]]] = [(total, 0, ())]
    while pending:
        rest, position, taken = pending.pop()
        if rest == 0:
            yield taken
        elif reachable[len(sizes) - position] >> rest & 1:
            size = sizes[position]
            pending += ((rest - size * n, position + 1, taken + (size,) * n) for n in range(rest // size + 1))


def _cost(rules: list[Demand], lengths: tuple[int, ...]) -> tuple[Fraction | int, Fraction | int]:
    totals: list[Fraction | int] = [0, 0]
    for demand in rules:
        assert isinstance(demand.primitive, BlockCount)
        if amount := demand.primitive.deviation(lengths):
            totals[not demand.rule.hard] += demand.weight * demand.rule.curve.of(amount)
    return totals[0], totals[1]
