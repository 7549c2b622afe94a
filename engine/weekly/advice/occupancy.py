"""Who is busy when, in a timetable with a few lessons imagined elsewhere."""

from collections.abc import Iterable
from functools import cached_property

from engine.weekly.advice.judge import Changes
from engine.weekly.model import Lesson, Slot
from engine.weekly.primitives import Layout, Track


class Occupancy:
    def __init__(self, layout: Layout) -> None:
        self.layout, self.problem, self.week = layout, layout.problem, layout.week
        self._atoms: dict[tuple[str, tuple[str | None, ...]], frozenset[str]] = {}
        self._away: dict[frozenset[str], frozenset[int]] = {}
        self._rivals: dict[tuple[frozenset[str], int], list[int]] = {}

    @cached_property
    def _at(self) -> dict[int, list[int]]:
        found: dict[int, list[int]] = {}
        for position in range(len(self.layout.lessons)):
            for time in self.layout.times(position):
                found.setdefault(time, []).append(position)
        return found

    def atoms(self, lesson: Lesson) -> frozenset[str]:
        key = lesson.course, lesson.chosen
        if key not in self._atoms:
            chosen = (self.problem.atoms_of[each] for each in lesson.chosen if each is not None)
            self._atoms[key] = frozenset(self.problem.atoms_in[lesson.course]).union(*chosen)
        return self._atoms[key]

    def times(self, lesson: Lesson) -> range:
        if lesson.start is None:
            return range(0)
        start = self.week.time(lesson.start)
        return range(start, start + lesson.length)

    def lessons_of(self, resource: str) -> set[int]:
        """Those that are placed."""
        tracks = (self.layout.on(Track(atom)) for atom in self.problem.atoms_of[resource])
        return {lesson for track in tracks for lessons in track.values() for lesson in lessons}

    def starts(self, length: int) -> list[Slot]:
        """Where so many periods lie within one day and none is closed."""
        return [
            self.week.slots[day[at]]
            for day in self.week.by_day
            for at in range(len(day) - length + 1)
            if self.week.closed.isdisjoint(day[at : at + length])
        ]

    def away(self, atoms: frozenset[str]) -> frozenset[int]:
        """When any of the atoms is unavailable."""
        if atoms not in self._away:
            self._away[atoms] = frozenset().union(*(self.problem.unavailable[atom] for atom in atoms))
        return self._away[atoms]

    def standing(self, atoms: frozenset[str], times: Iterable[int], changes: Changes) -> list[int]:
        """The lessons that have not moved and hold any of the atoms at those times."""
        found: list[int] = []
        for time in times:
            if (atoms, time) not in self._rivals:
                self._rivals[atoms, time] = [
                    x
                    for x in self._at.get(time, ())
                    if not atoms.isdisjoint(self.atoms(self.layout.lessons[x]))
                ]
            found += (x for x in self._rivals[atoms, time] if x not in changes and x not in found)
        return found

    def taken(self, atoms: frozenset[str], changes: Changes, but: int) -> set[int]:
        """When the moved lessons, but one, hold any of the atoms."""
        return {
            time
            for position, lesson in changes.items()
            if position != but and not atoms.isdisjoint(self.atoms(lesson))
            for time in self.times(lesson)
        }

    def is_free(self, resource: str, position: int, changes: Changes) -> bool:
        """Whether a moved lesson could have the resource."""
        atoms, times = frozenset(self.problem.atoms_of[resource]), self.times(changes[position])
        return (
            self.away(atoms).isdisjoint(times)
            and not any(
                x not in changes
                for atom in atoms
                for time in times
                for x in self.layout.on(Track(atom)).get(time, ())
            )
            and self.taken(atoms, changes, position).isdisjoint(times)
        )
