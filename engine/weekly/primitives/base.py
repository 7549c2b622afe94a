"""What all primitives share: tracks of lessons, limits, and a timetable laid out for reading."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple

from engine.weekly.model import Problem, Timetable


class Limits(NamedTuple):
    least: int = 0
    most: int | None = None

    def outside(self, value: int) -> int:
        above = 0 if self.most is None else max(0, value - self.most)
        return above + max(0, self.least - value)


ANY = Limits()
NONE = Limits(0, 0)
"""Under these limits, what is outside is the value itself."""


class Edge(IntEnum):
    """Which of a lesson's periods count."""

    WHOLE = 0
    FIRST = 1
    LAST = 2


class Track(NamedTuple):
    """The lessons that occupy an atom, or belong to some courses, or both."""

    atom: str | None = None
    courses: frozenset[str] | None = None
    edge: Edge = Edge.WHOLE

    @staticmethod
    def of(*courses: str, edge: Edge = Edge.WHOLE) -> "Track":
        return Track(None, frozenset(courses), edge)

    def watched(self) -> tuple[Iterable[str], Iterable[str]]:
        return ((), self.courses or ()) if self.atom is None else ((self.atom,), ())


class Breach(NamedTuple):
    """One way in which a timetable deviates from a primitive."""

    amount: int
    lessons: tuple[int, ...] = ()
    times: tuple[int, ...] = ()
    value: int = 0
    """What was counted, before limits were applied to it."""


class Layout:
    """A timetable indexed for the plain evaluator. Tracks are worked out when first asked for."""

    def __init__(self, problem: Problem, timetable: Timetable) -> None:
        self.problem = problem
        self.week = problem.week
        self.lessons = timetable.lessons
        self.starts = [None if x.start is None else self.week.time(x.start) for x in self.lessons]
        self.of_course: dict[str, list[int]] = {course.id: [] for course in problem.courses}
        self._chosen_on: dict[str, list[int]] = defaultdict(list)
        self._tracks: dict[Track, dict[int, list[int]]] = {}
        for position, lesson in enumerate(self.lessons):
            self.of_course[lesson.course].append(position)
            for resource in lesson.chosen:
                for atom in () if resource is None else problem.atoms_of[resource]:
                    self._chosen_on[atom].append(position)

    def times(self, lesson: int) -> range:
        start = self.starts[lesson]
        return range(0) if start is None else range(start, start + self.lessons[lesson].length)

    def on(self, track: Track) -> dict[int, list[int]]:
        """The lessons at each time at which there is one. One that holds an atom twice is there twice."""
        if track not in self._tracks:
            found: dict[int, list[int]] = {}
            for lesson in self._members(track):
                times = self.times(lesson)
                for time in (times, times[:1], times[-1:])[track.edge]:
                    found.setdefault(time, []).append(lesson)
            self._tracks[track] = found
        return self._tracks[track]

    def _members(self, track: Track) -> list[int]:
        if track.atom is None:
            return sorted(lesson for course in track.courses or () for lesson in self.of_course[course])
        members = [x for course in self.problem.courses_on[track.atom] for x in self.of_course[course]]
        members += self._chosen_on.get(track.atom, ())
        return (
            members
            if track.courses is None
            else [x for x in members if self.lessons[x].course in track.courses]
        )


def lessons_at(on: dict[int, list[int]], times: Iterable[int]) -> tuple[int, ...]:
    return tuple(dict.fromkeys(lesson for time in times for lesson in on.get(time, ())))


@dataclass(frozen=True, slots=True, kw_only=True)
class Primitive:
    """Its deviation is the sum of its breaches. It costs weight × factor × curve(deviation)."""

    factor: int = 1

    def breaches(self, layout: Layout) -> Iterator[Breach]:
        raise NotImplementedError

    def watched(self) -> tuple[Iterable[str], Iterable[str]]:
        """The atoms and the courses whose lessons can change its deviation."""
        raise NotImplementedError


@dataclass(frozen=True, slots=True)
class OnCourse(Primitive):
    course: str

    def watched(self) -> tuple[Iterable[str], Iterable[str]]:
        return (), (self.course,)


@dataclass(frozen=True, slots=True)
class OnTrack(Primitive):
    track: Track

    def watched(self) -> tuple[Iterable[str], Iterable[str]]:
        return self.track.watched()
