"""The numbers that the counting proofs share: who must have how many lessons, and when they can."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property

from engine.solving.stop import Stop
from engine.weekly.exact.domains import Domains, binding
from engine.weekly.lowering import Demand, demands
from engine.weekly.model import Course, Problem
from engine.weekly.primitives import (
    NONE,
    AtOnce,
    BlockCount,
    ChoiceCost,
    Edge,
    Measure,
    StartCost,
    Tally,
    Track,
)


class Census:
    def __init__(self, problem: Problem, stop: Stop | None = None) -> None:
        self.problem = problem
        self.week = problem.week
        self.hard = binding(demands(problem))
        self.domains = Domains(problem, self.hard, stop)
        self.courses = [x for x in problem.courses if x.periods and x.id in self.domains.required]
        self.times = {course.id: self.domains.times(course) for course in self.courses}
        self.on: dict[str, list[Course]] = {
            atom: [problem.course[x] for x in courses if x in self.times]
            for atom, courses in problem.courses_on.items()
        }
        self.load = {atom: sum(x.periods for x in courses) for atom, courses in self.on.items()}
        usable = set[int]().union(*self.times.values())
        self.shut = self.week.closed - usable
        self._room: dict[str, list[int]] = {}
        self._free: dict[str, list[int]] = {}

    def single(self, atom: str) -> bool:
        """Whether it takes one lesson at a time. Nothing is counted of an atom that does not."""
        return max(self.domains.at_once(Track(atom)), default=0) <= 1

    def free(self, atom: str) -> list[int]:
        if atom not in self._free:
            at_once = self.domains.at_once(Track(atom))
            self._free[atom] = [time for time, most in enumerate(at_once) if most and time not in self.shut]
        return self._free[atom]

    def absent(self, atom: str) -> set[int]:
        """The times that only its unavailability can be keeping from it."""
        return set(self.problem.unavailable[atom] - self.week.closed).difference(self.free(atom))

    def present(self, course: Course, time: int, but: str) -> bool:
        """Whether all in a course but one can be there."""
        return all(x == but or self.domains.at_once(Track(x))[time] for x in self.problem.atoms_in[course.id])

    def capacity(self, atom: str) -> int:
        """The most lessons that its free periods, its most a day and its most days leave room for."""
        track, free = Track(atom), set(self.free(atom))
        days = [free.intersection(times) for times in self.week.by_day]
        room = [min(len(times), self.domains.most_on(track, day)) for day, times in enumerate(days)]
        most = sum(room)
        for tally in (demand.primitive for demand in self._on_track[track]):
            counts_days = isinstance(tally, Tally) and tally.measure is Measure.USED and tally.each == NONE
            if counts_days and isinstance(tally, Tally) and tally.total.most is not None:
                # Each of these days has a window of its own, which any lesson on that day uses.
                windows = [(self.week.slots[x[0]].day, x) for x in tally.windows if x]
                counted = {day for day, window in windows if days[day].issubset(window)}
                lost = sorted((room[day] for day in counted), reverse=True)[tally.total.most :]
                most = min(most, sum(room) - sum(lost))
        return most

    def usable(self, course: Course) -> list[int]:
        """By day, how many of its periods would fit if it had no most a day."""
        at_once, times = self.domains.at_once(Track.of(course.id)), self.times[course.id]
        return [sum(at_once[time] for time in day if time in times) for day in self.week.by_day]

    def room(self, course: Course) -> list[int]:
        """By day, the most periods that it can have."""
        if course.id not in self._room:
            domains, starts = self.domains, Track.of(course.id, edge=Edge.FIRST)
            longest = max(domains.lengths(course), default=0)
            room = [
                min(n, course.periods, domains.most_on(Track.of(course.id), day))
                for day, n in enumerate(self.usable(course))
            ]
            if self._on_track[starts] and domains.within_days(course):
                room = [min(n, longest * domains.most_on(starts, day)) for day, n in enumerate(room)]
            self._room[course.id] = room
        return self._room[course.id]

    def daily_limits(self, course: Course) -> list[Demand]:
        """The demands behind `room`."""
        tracks = Track.of(course.id), Track.of(course.id, edge=Edge.FIRST)
        return [x for track in tracks for x in self.limits_on(track)]

    def limits_on(self, track: Track) -> list[Demand]:
        """The demands behind what `capacity` and the domains say of a track."""
        counted = (Measure.LOAD, Measure.BUSY, Measure.SPAN, Measure.USED)
        return [x for x in self._on_track[track] if getattr(x.primitive, "measure", Measure.LOAD) in counted]

    def limits_of(self, courses: Iterable[Course]) -> list[Demand]:
        """The demands that close times to some courses."""
        found: list[Demand] = []
        for course in courses:
            found += (x for x in self.of_course[course.id] if not isinstance(x.primitive, ChoiceCost))
            tracks = (Track.of(course.id), *map(Track, self.problem.atoms_in[course.id]))
            found += (x for track in tracks for x in self._on_track[track] if isinstance(x.primitive, AtOnce))
        return found

    @cached_property
    def _on_track(self) -> dict[Track, list[Demand]]:
        found: dict[Track, list[Demand]] = defaultdict(list)
        for demand in self.hard:
            if isinstance(demand.primitive, AtOnce | Tally):
                found[demand.primitive.track].append(demand)
        return found

    @cached_property
    def of_course(self) -> dict[str, list[Demand]]:
        found: dict[str, list[Demand]] = defaultdict(list)
        for demand in self.hard:
            if isinstance(demand.primitive, StartCost | ChoiceCost | BlockCount):
                found[demand.primitive.course].append(demand)
        return found
