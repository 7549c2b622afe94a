"""What the models can state of a problem, read from its primitives.

Whatever is not recognised is left out. Costs are never negative and a hard rule only removes timetables, so
leaving either out can lower a bound but never raise it. Costs are in the problem's `soft_scale`.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple, TypeVar

from engine.mip.matrix import look
from engine.solving.stop import Stop
from engine.weekly.exact.domains import Domains, binding
from engine.weekly.lowering import Demand, demands, soft_scale
from engine.weekly.model import Course, Kind, Lesson, Problem, Timetable
from engine.weekly.primitives import (
    NONE,
    AtOnce,
    Basis,
    ChoiceCost,
    Distinct,
    Edge,
    Measure,
    StartCost,
    Tally,
    Track,
    Unplaced,
)
from engine.weekly.rules.base import Curve
from engine.weekly.rules.lookups import roles_of

K = TypeVar("K")


@dataclass(eq=False)
class Lectures:
    """A course whose every period must be placed, each at a different time."""

    course: Course
    times: dict[int, int]
    """The cost of each time that is allowed."""
    locked: dict[int, Lesson] = field(default_factory=dict)
    """By time."""
    least_days: list[tuple[int, int | None]] = field(default_factory=list)
    """Each a number of days and the cost of a missing one; none where that is forbidden."""
    role: int | None = None
    """The position of the role in which each lecture must have a room to itself."""
    rooms: dict[str, int] = field(default_factory=dict)
    """The cost of a period in each room that is allowed."""
    most_rooms: list[tuple[int, int | None]] = field(default_factory=list)
    """As `least_days`, for each room too many."""

    @property
    def count(self) -> int:
        return self.course.periods

    @property
    def single(self) -> bool:
        """Each of its lessons is one period."""
        return not self.course.flexible and set(self.course.lengths) == {1}

    def rooms_at(self, time: int) -> list[str]:
        lock = self.locked.get(time)
        kept = None if lock is None or self.role is None else lock.chosen[self.role]
        return [room for room in self.rooms if kept in (None, room)]


class Curriculum(NamedTuple):
    """Courses that never meet at once. Curricula with the same courses are one, with their costs added."""

    courses: tuple[str, ...]
    lone_cost: int


class Room(NamedTuple):
    seats: int
    times: frozenset[int]
    """Those at which it is available."""


class Facts:
    """Raises `Stopped`."""

    def __init__(self, problem: Problem, start: Timetable | None = None, stop: Stop | None = None) -> None:
        lowered = [demand for demand in demands(problem) if demand.primitive.factor]
        self.problem = problem
        self.scale = soft_scale(lowered)
        self.left_out: list[Demand] = []
        """The soft demands of which nothing is stated."""
        hard = [demand.primitive for demand in lowered if demand.rule.hard]
        apart = [x for x in hard if isinstance(x, AtOnce) and x.most == 1 and x.times is None]
        self._exclusive = dict.fromkeys(x.track for x in apart if x.track.edge is Edge.WHOLE)
        guarded = {course for track in self._exclusive for course in self._courses(track)}
        self.courses = {
            course.id: Lectures(course, dict.fromkeys(range(problem.week.size), 0))
            for course in (problem.course[x.course] for x in hard if isinstance(x, Unplaced))
            if course.periods == 1 or (course.periods and course.id in guarded)
        }
        self._choosable = Domains(problem, binding(lowered)).choosable_atoms()
        self._away: dict[str, set[int]] = defaultdict(set)
        self._lone: Counter[tuple[str, ...]] = Counter()
        self._give_rooms(x for x in hard if isinstance(x, ChoiceCost))
        for demand in lowered:
            look(stop)
            stated = (demand.rule.hard or demand.rule.curve is Curve.LINEAR) and self._take(demand)
            if not (stated or demand.rule.hard):
                self.left_out.append(demand)

        self.curricula = [Curriculum(*item) for item in self._lone.items()]
        cliques = (tuple(x for x in self._courses(track) if x in self.courses) for track in self._exclusive)
        self.cliques = [clique for clique in dict.fromkeys(cliques) if len(clique) > 1]
        """Sets of courses of which at most one meets at a time."""
        every = frozenset(range(problem.week.size))
        self.rooms = {
            room: Room(problem.resource[room].size or 0, every - self._away[room])
            for room in dict.fromkeys(room for lectures in self.courses.values() for room in lectures.rooms)
        }
        for lesson in start.lessons if start else ():
            if lesson.locked and lesson.start is not None and lesson.course in self.courses:
                time = problem.week.time(lesson.start)
                self.courses[lesson.course].locked |= dict.fromkeys(range(time, time + lesson.length), lesson)

    def _courses(self, track: Track) -> tuple[str, ...]:
        """Those whose every lesson is on it."""
        if track.atom is None:
            return tuple(sorted(track.courses or ()))
        own = self.problem.courses_on[track.atom]
        return tuple(sorted(x for x in own if track.courses is None or x in track.courses))

    def _give_rooms(self, rules: Iterable[ChoiceCost]) -> None:
        unshared = {track.atom for track in self._exclusive if track.courses is None}
        for rule in rules:
            lectures = self.courses.get(rule.course)
            if lectures and lectures.role is None and rule.empty and rule.other:
                rooms = [room for room, cost in rule.costs.items() if not cost]
                if rule.role in dict(roles_of(lectures.course, Kind.ROOM)) and unshared.issuperset(rooms):
                    lectures.role, lectures.rooms = rule.role, dict.fromkeys(rooms, 0)

    def _take(self, demand: Demand) -> bool:
        """Whether it is stated."""
        primitive = demand.primitive
        weight = None if demand.rule.hard else int(demand.weight * self.scale)
        match primitive:
            case AtOnce(track, 0, times) if track.edge is Edge.WHOLE:
                return self._keep_free(
                    track, range(self.problem.week.size) if times is None else times, weight
                )
            case StartCost(course, costs, basis, length) if lectures := self.courses.get(course):
                if lectures.single or (basis is Basis.PERIODS and length is None):
                    _charge(
                        lectures.times, {t: costs[t] for t in lectures.times if length in (None, 1)}, weight
                    )
                    return True
            case ChoiceCost(course, role) if (lectures := self.courses.get(course)) and lectures.role == role:
                if weight is None or lectures.single or primitive.by_length:
                    _charge(lectures.rooms, {room: primitive.cost(room) for room in lectures.rooms}, weight)
                    return True
            case Distinct([(course, role)], fixed, most) if not fixed and most:
                if (lectures := self.courses.get(course)) and lectures.role == role:
                    lectures.most_rooms.append((most, weight))
                    return True
            case Tally():
                return self._tally(primitive, weight)
        return False

    def _keep_free(self, track: Track, times: Iterable[int], weight: int | None) -> bool:
        if weight is not None and not self._is_known(track):
            return False
        marks = dict.fromkeys(times, 1)
        if weight is None and track.atom is not None and track.courses is None:
            self._away[track.atom].update(marks)
        for course in self._courses(track):
            if course in self.courses:
                _charge(self.courses[course].times, marks, weight)
        return True

    def _is_known(self, track: Track) -> bool:
        """Every lesson that can be on it is in the model."""
        chosen = track.atom in self._choosable
        absent = (x for x in self._courses(track) if x not in self.courses and self.problem.course[x].periods)
        return track.edge is Edge.WHOLE and not chosen and not any(True for _course in absent)

    def _tally(self, tally: Tally, weight: int | None) -> bool:
        if tally.windows != self.problem.week.by_day or tally.each != NONE or not self._is_known(tally.track):
            return False
        courses = tuple(x for x in self._courses(tally.track) if x in self.courses)
        if tally.measure is Measure.USED and len(courses) == 1 and tally.total.most is None:
            self.courses[courses[0]].least_days.append((tally.total.least, weight))
            return True
        if tally.measure is Measure.LONE and tally.total == NONE and tally.track in self._exclusive:
            if courses and weight:
                self._lone[courses] += weight
            return True
        return False


def _charge(costs: dict[K, int], amounts: Mapping[K, int], weight: int | None) -> None:
    """Adds to the costs of what is allowed or, with no weight, forbids what would cost anything."""
    for key, amount in amounts.items():
        if amount and key in costs:
            if weight is None:
                del costs[key]
            else:
                costs[key] += amount * weight
