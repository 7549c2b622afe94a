"""Ways to split a problem into parts whose least costs add up to a lower bound.

Any valid timetable, cut down to a part's courses, is a solution of that part. Each curriculum is charged in
at most one part, and the shares of each course's costs add up to at most one. So the parts' costs of that
timetable add up to no more than its own.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from enum import Enum, auto
from fractions import Fraction
from itertools import combinations
from typing import NamedTuple

from engine.weekly.exact.curricula.facts import Curriculum, Facts
from engine.weekly.exact.curricula.graphs import partition

SHARES = 12
"""A course's costs are shared in twelfths, which keeps the models' coefficients small."""
_MOST_LINKS = 40
"""The most others to which one course links a curriculum, or one curriculum a course."""


class Rooms(Enum):
    """How a part's model treats rooms."""

    CHOSEN = auto()
    """A variable for each course, time and room, with every cost of rooms."""
    BY_SIZE = auto()
    """Counted at each time and size, with the cost of missing seats."""
    COUNTED = auto()
    """Counted at each time, at no cost."""
    ALONE = auto()
    """No times: every cost of rooms and no other. It goes with `COUNTED` parts."""


class Part(NamedTuple):
    shares: Mapping[str, Fraction]
    """Its courses, each with the share of that course's costs which it bears."""
    curricula: Sequence[Curriculum]
    """Those for whose lone lectures it pays."""
    rooms: Rooms = Rooms.BY_SIZE


Split = Callable[[Facts, int], list[Part]]


def whole(facts: Facts, rooms: Rooms) -> Part:
    return Part(dict.fromkeys(facts.courses, Fraction(1)), facts.curricula, rooms)


def _links(groups: Iterable[Sequence[int]]) -> Counter[tuple[int, int]]:
    """How many groups hold each pair. A very large group links only members that stand near each other."""
    links: Counter[tuple[int, int]] = Counter()
    for group in groups:
        if len(group) <= _MOST_LINKS:
            links.update(combinations(group, 2))
        else:
            links.update((a, b) for at, a in enumerate(group) for b in group[at + 1 : at + _MOST_LINKS // 2])
    return links


def _course_homes(facts: Facts, count: int) -> dict[str, int]:
    """Partitions the graph in which two courses are joined by the curricula that hold both."""
    number = {course: position for position, course in enumerate(facts.courses)}
    links = _links([number[course] for course in curriculum.courses] for curriculum in facts.curricula)
    return dict(zip(number, partition(len(number), links, count), strict=True))


def _assemble(homes: Mapping[str, int], placed: Iterable[tuple[Curriculum, int]], shared: bool) -> list[Part]:
    """Copies into each part the courses of its curricula. With `shared`, a copy bears some of the costs."""
    curricula: dict[int, list[Curriculum]] = defaultdict(list)
    holders = {course: {home: None} for course, home in homes.items()}
    for curriculum, part in placed:
        curricula[part].append(curriculum)
        for course in curriculum.courses:
            holders[course][part] = None
    shares: dict[int, dict[str, Fraction]] = defaultdict(dict)
    for course, (home, *others) in holders.items():
        each = Fraction(SHARES // (1 + len(others)) if shared else 0, SHARES)
        shares[home][course] = 1 - each * len(others)
        for part in others:
            shares[part][course] = each
    return [Part(shares[part], curricula[part]) for part in sorted(shares)]


def by_curricula(facts: Facts, count: int) -> list[Part]:
    """U-partition. A course is in every part that has one of its curricula, and charged with the largest."""
    holding: dict[str, list[int]] = {course: [] for course in facts.courses}
    for position, curriculum in enumerate(facts.curricula):
        for course in curriculum.courses:
            holding[course].append(position)
    parts = partition(len(facts.curricula), _links(holding.values()), count)
    homes = {
        course: parts[max(own, key=lambda at: len(facts.curricula[at].courses))] if own else 0
        for course, own in holding.items()
    }
    return _assemble(homes, zip(facts.curricula, parts, strict=True), shared=False)


def by_courses(facts: Facts, count: int) -> list[Part]:
    """C-partition. A curriculum whose courses fall in several parts is dropped."""
    homes = _course_homes(facts, count)
    uncut = (u for u in facts.curricula if len({homes[course] for course in u.courses}) == 1)
    return _assemble(homes, ((u, homes[u.courses[0]]) for u in uncut), shared=False)


def _with_copies(facts: Facts, count: int, shared: bool) -> list[Part]:
    homes = _course_homes(facts, count)
    placed = (
        (u, Counter(homes[course] for course in u.courses).most_common(1)[0][0]) for u in facts.curricula
    )
    return _assemble(homes, placed, shared)


def with_free_copies(facts: Facts, count: int) -> list[Part]:
    """C-partition-null. A cut curriculum goes where most of its courses are, with free copies of the rest."""
    return _with_copies(facts, count, shared=False)


def with_shared_costs(facts: Facts, count: int) -> list[Part]:
    """C-partition-org, with a course's costs shared among its copies.

    The thesis charges each copy in full and subtracts that afterwards, which can exceed the optimum.
    """
    return _with_copies(facts, count, shared=True)
