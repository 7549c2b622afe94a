"""The hard rules that search never breaks, and so need not count: clashes and forbidden starts.

Sets of times are integers with a bit for each time.
"""

from collections import defaultdict
from collections.abc import Iterable
from functools import lru_cache

from engine.weekly.lowering import Demand
from engine.weekly.model import Problem, Timetable
from engine.weekly.primitives import NONE, AtOnce, Edge, Layout, Measure, Primitive, StartCost, Tally, Track


def as_bits(times: Iterable[int]) -> int:
    return sum(1 << time for time in set(times))


def as_times(bits: int) -> list[int]:
    return [time for time in range(bits.bit_length()) if bits >> time & 1]


def fixed_courses(problem: Problem, track: Track) -> frozenset[str]:
    """The courses whose every lesson is on a track."""
    if track.atom is None:
        return track.courses or frozenset()
    courses = frozenset(problem.courses_on[track.atom])
    return courses if track.courses is None else courses & track.courses


@lru_cache(maxsize=4096)
def _free_starts(costs: StartCost, length: int) -> int:
    return as_bits(start for start in range(len(costs.costs)) if not costs.cost(start, length))


def _forbidden(primitive: Primitive) -> Iterable[int] | None:
    """The times at which a track may have no lesson, if that is all that the primitive says."""
    if isinstance(primitive, AtOnce) and primitive.most == 0:
        return primitive.times
    if (
        isinstance(primitive, Tally)
        and primitive.measure in (Measure.BUSY, Measure.USED, Measure.LOAD)
        and primitive.each == primitive.total == NONE
    ):
        return [time for window in primitive.windows for time in window]
    return None


class Invariants:
    def __init__(self, problem: Problem, demands: Iterable[Demand], start: Timetable) -> None:
        self.problem = problem
        self.exclusive: dict[Track, None] = {}
        """Tracks on which no two lessons meet."""
        self.away: dict[str, int] = defaultdict(int)
        """By atom."""
        self.guaranteed: list[Demand] = []
        self.counted: list[Demand] = []
        self._barred: dict[str, int] = defaultdict(int)
        self._start_costs: dict[str, list[StartCost]] = defaultdict(list)
        self._starts: dict[tuple[str, int], int] = {}
        self._within_day: dict[int, int] = {}
        for demand in demands:
            absorbed = demand.rule.hard and demand.primitive.factor and self._absorb(demand.primitive)
            (self.guaranteed if absorbed else self.counted).append(demand)

        self.locks_clash = False
        if any(lesson.locked for lesson in start.lessons):
            self._bar_locked(Layout(problem, start.only_locked()))
        for atom, times in self.away.items():
            for course in problem.courses_on[atom]:
                self._barred[course] |= times

    def _absorb(self, primitive: Primitive) -> bool:
        if isinstance(primitive, StartCost):
            anonymous = StartCost("", primitive.costs, primitive.basis, primitive.length)
            self._start_costs[primitive.course].append(anonymous)
            return True
        if not isinstance(primitive, AtOnce | Tally) or primitive.track.edge is not Edge.WHOLE:
            return False
        atom, courses, _edge = track = primitive.track
        mixed = atom is not None and courses is not None
        if (times := _forbidden(primitive)) is not None:
            bits = as_bits(times)
            if atom is not None and courses is None:
                self.away[atom] |= bits
            else:
                for course in fixed_courses(self.problem, track):
                    self._barred[course] |= bits
            return not mixed
        if isinstance(primitive, AtOnce) and primitive.most == 1 and primitive.times is None and not mixed:
            self.exclusive[track] = None
            return True
        return False

    def _bar_locked(self, layout: Layout) -> None:
        for track in self.exclusive:
            if on := layout.on(track):
                self.locks_clash |= any(len(lessons) > 1 for lessons in on.values())
                bits = as_bits(on)
                for course in fixed_courses(self.problem, track):
                    self._barred[course] |= bits

    def within_day(self, length: int) -> int:
        """The starts from which a lesson ends on the same day."""
        if length not in self._within_day:
            days = self.problem.week.by_day
            self._within_day[length] = as_bits(t for day in days for t in day if t + length - 1 <= day[-1])
        return self._within_day[length]

    def starts(self, course: str, length: int) -> int:
        """Where a lesson that is not locked may start."""
        if (course, length) not in self._starts:
            starts = (1 << max(0, self.problem.week.size - length + 1)) - 1
            for step in range(length):
                starts &= ~(self._barred[course] >> step)
            for costs in self._start_costs[course]:
                starts &= _free_starts(costs, length)
            # A lesson runs into the next day only where the rules allow that and nothing else.
            self._starts[course, length] = starts & self.within_day(length) or starts
        return self._starts[course, length]
