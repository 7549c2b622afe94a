"""Rows: the kernel's form of tracks. Tracks that always hold the same lessons share one."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

from engine.weekly.kernel.invariants import fixed_courses
from engine.weekly.kernel.numbering import Numbering
from engine.weekly.kernel.records import Shape
from engine.weekly.primitives import Edge, Track


@dataclass(eq=False)
class Row:
    number: int
    courses: frozenset[str]
    """Those whose every lesson is on it."""
    resources: tuple[str, ...]
    """Those that bring a lesson here by being chosen."""
    only: frozenset[str] | None
    edge: Edge
    exclusive: bool = False
    single: bool = False
    """It never holds two lessons at once."""
    counted: bool = False
    """Something reads its occupancy."""
    read: bool = False
    cells: list[tuple[int, Shape, int]] = field(default_factory=list)
    """Each a day, a shape and a term."""
    wholes: list[int] = field(default_factory=list)


class Rows:
    def __init__(
        self, numbering: Numbering, long: set[str], exclusive: Iterable[Track], trusted: bool
    ) -> None:
        """`long` has the courses whose lessons can last several periods.

        `trusted` says that the exclusive tracks will really be free of clashes.
        """
        self._numbering = numbering
        self._long = long
        self._of_track: dict[Track, Row] = {}
        self._shared: dict[object, Row] = {}
        self._exclusive_atoms: set[str | None] = set()
        self._guards: dict[str, set[int]] = defaultdict(set)
        self.all: list[Row] = []
        for track in exclusive:
            row = self.of(track)
            if trusted and track.atom is not None:
                self._exclusive_atoms.add(track.atom)
            if trusted and not row.exclusive:
                for course in row.courses:
                    self._guards[course].add(row.number)
            row.exclusive, row.single = True, trusted

    def of(self, track: Track) -> Row:
        if track not in self._of_track:
            problem = self._numbering.problem
            courses = fixed_courses(problem, track)
            owners = () if track.atom is None else problem.atom[track.atom].owners
            resources = tuple(owner for owner in owners if owner in self._numbering.resource)
            edge = track.edge if resources or not self._long.isdisjoint(courses) else Edge.WHOLE
            only = track.courses if resources else None
            key = courses, resources, only, edge
            if key not in self._shared:
                row = self._shared[key] = Row(len(self.all), courses, resources, only, edge)
                row.single = track.atom in self._exclusive_atoms or (not resources and self._apart(courses))
                self.all.append(row)
            self._of_track[track] = self._shared[key]
        return self._of_track[track]

    def _apart(self, courses: frozenset[str]) -> bool:
        if sum(len(self._numbering.of_course[course]) for course in courses) <= 1:
            return True
        return bool(self._guards) and bool(set.intersection(*(self._guards[course] for course in courses)))
