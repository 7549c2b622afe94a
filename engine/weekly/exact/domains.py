"""What hard rules leave of each lesson's starts, lengths and choices. Needs no solver.

Nothing is left out here unless a hard demand forbids it, since proofs rest on these domains.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import accumulate, compress
from typing import TypeVar

from engine.mip.matrix import look
from engine.solving.stop import Stop
from engine.weekly.lowering import Demand
from engine.weekly.model import Course, Problem
from engine.weekly.primitives import (
    AtOnce,
    Basis,
    BlockCount,
    ChoiceCost,
    Edge,
    Measure,
    Primitive,
    StartCost,
    Tally,
    Track,
    Unplaced,
)

UNLIMITED = 1 << 20

Shape = TypeVar("Shape", bound=Primitive)


class Impossible(Exception):
    """It has been proven that no timetable keeps every hard rule."""


def binding(lowered: Iterable[Demand]) -> list[Demand]:
    """The demands that every valid timetable keeps."""
    return [demand for demand in lowered if demand.rule.hard and demand.primitive.factor]


def fewest_days(periods: int, room: Sequence[int]) -> int:
    """How many days it takes to hold so many periods; one more than there are if they cannot."""
    return sum(held < periods for held in accumulate(sorted(room, reverse=True), initial=0))


class Domains:
    """With a stop rule, any method may raise `Stopped`."""

    def __init__(self, problem: Problem, hard: Iterable[Demand], stop: Stop | None = None) -> None:
        self.problem = problem
        self.stop = stop
        self.required: set[str] = set()
        """The courses that must be placed in full."""
        self._of_course: dict[str, list[Primitive]] = defaultdict(list)
        self._of_track: dict[Track, list[Primitive]] = defaultdict(list)
        self._limits: dict[Track, list[int]] = {}
        self._starts: dict[tuple[str, int], list[int]] = {}
        self._choices: dict[tuple[str, int, bool], list[str | None]] = {}
        for demand in hard:
            primitive = demand.primitive
            if isinstance(primitive, Unplaced):
                self.required.add(primitive.course)
            elif isinstance(primitive, StartCost | ChoiceCost | BlockCount):
                self._of_course[primitive.course].append(primitive)
            elif isinstance(primitive, AtOnce | Tally):
                self._of_track[primitive.track].append(primitive)

    def at_once(self, track: Track) -> list[int]:
        """The most lessons that a track can have at each time."""
        if track not in self._limits:
            look(self.stop)
            size = self.problem.week.size
            most = [UNLIMITED] * size
            for limit in _only(AtOnce, self._of_track.get(track, ())):
                for time in range(size) if limit.times is None else limit.times:
                    most[time] = min(most[time], limit.most)
            wider = [] if track.edge is Edge.WHOLE else [track._replace(edge=Edge.WHOLE)]
            if track.courses:
                shared = set.intersection(*(set(self.problem.atoms_in[x]) for x in track.courses))
                # A lesson can be on an atom's track twice, so only the atom's own limit covers that.
                wider += map(Track, shared if track.atom is None else [track.atom])
            self._limits[track] = list(map(min, most, *map(self.at_once, wider))) if wider else most
        return self._limits[track]

    def most_on(self, track: Track, day: int) -> int:
        """The most periods of lessons that a track can have on a day."""
        times = self.problem.week.by_day[day]
        at_once = self.at_once(track)
        limits = at_once[times[0] : times[-1] + 1] if times else []
        most = sum(limits)
        if track not in self._of_track:
            return most
        usable, single = list(compress(times, limits)), max(limits, default=0) <= 1
        for tally in _only(Tally, self._of_track.get(track, ())):
            counts = tally.measure is Measure.LOAD or (
                single and tally.measure in (Measure.BUSY, Measure.SPAN)
            )
            if counts and tally.total.most == 0:
                for position, window in enumerate(tally.windows):
                    limit = tally.limits(position).most
                    if limit is not None and limit < most and set(window).issuperset(usable):
                        most = limit
        return most

    def lengths(self, course: Course) -> list[int]:
        """That its lessons may have."""
        if not course.flexible:
            return sorted(set(course.lengths))
        counts = _only(BlockCount, self._of_course[course.id])
        return [
            length
            for length in range(1, course.periods + 1)
            if not any(x.sizes.outside(length) or (x.length == length and x.count.most == 0) for x in counts)
        ]

    def starts(self, course: Course, length: int) -> list[int]:
        key = course.id, length
        if key not in self._starts:
            at_once = self.at_once(Track.of(course.id))
            starts = range(self.problem.week.size - length + 1)
            found = [start for start in starts if all(at_once[start : start + length])]
            for costs in _only(StartCost, self._of_course[course.id]):
                if costs.length in (None, length):
                    barred = _costly_starts(costs.costs, costs.basis, length)
                    found = [start for start in found if start not in barred]
            self._starts[key] = found
        return self._starts[key]

    def within_days(self, course: Course) -> bool:
        """Whether none of its lessons can run on into the next day."""
        slots, lengths = self.problem.week.slots, [x for x in self.lengths(course) if x > 1]
        lessons = ((start, length) for length in lengths for start in self.starts(course, length))
        return all(slots[start].day == slots[start + length - 1].day for start, length in lessons)

    def times(self, course: Course) -> set[int]:
        """At which it can have a lesson."""
        found: set[int] = set()
        for length in self.lengths(course):
            starts = self.starts(course, length)
            found.update(starts, *([start + step for start in starts] for step in range(1, length)))
        return found

    def choices(self, course: Course, position: int, placed: bool = True) -> list[str | None]:
        """What may fill a role. Where the rule on candidates is not hard, that is anything of its kind."""
        key = course.id, position, placed
        if key not in self._choices:
            role = course.roles[position]
            costs = _only(ChoiceCost, self._of_course[course.id])
            costs = [x for x in costs if x.role == position and (placed or x.unplaced_too)]
            listed = next((x.costs for x in costs if x.other), None)
            others = [x.id for x in self.problem.of_kind(role.kind)] if listed is None else listed
            known = (x for x in dict.fromkeys((*role.candidates, *others)) if x in self.problem.resource)
            self._choices[key] = [x for x in (*known, None) if not any(each.cost(x) for each in costs)]
        return self._choices[key]

    def choosable_atoms(self) -> set[str]:
        """Those that a placed lesson may come to occupy through one of its roles."""
        roles = ((course, role) for course in self.problem.courses for role in range(len(course.roles)))
        resources = {x for course, role in roles for x in self.choices(course, role) if x is not None}
        return {atom for resource in resources for atom in self.problem.atoms_of[resource]}


@lru_cache(maxsize=1024)
def _costly_starts(costs: tuple[int, ...], basis: Basis, length: int) -> frozenset[int]:
    """Thousands of courses share a few tables."""
    table = StartCost("", costs, basis)
    return frozenset(start for start in range(len(costs)) if table.cost(start, length))


def _only(shape: type[Shape], primitives: Iterable[Primitive]) -> list[Shape]:
    return [primitive for primitive in primitives if isinstance(primitive, shape)]
