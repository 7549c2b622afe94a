"""Who holds each room when. No room is ever double-booked, or given to a lesson that it cannot take."""

from collections import defaultdict, deque
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from engine.solving.stop import Stop
from engine.weekly.kernel.invariants import Invariants
from engine.weekly.lowering import Demand, demands
from engine.weekly.model import Kind, Lesson, Problem, Timetable
from engine.weekly.primitives import ChoiceCost
from engine.weekly.rules.lookups import roles_of


@dataclass(eq=False)
class Need:
    """A placed lesson's need of a room."""

    lesson: int
    role: int
    times: range
    optional: bool
    barring: Mapping[str, Demand]
    """For each candidate that can never serve the course, a hard demand that says so."""
    rooms: list[str]
    """Those that can serve and are available, the cheapest first."""
    room: str | None = None


Moves = dict[Need, str | None]


class Bookings:
    def __init__(self, problem: Problem, timetable: Timetable, keep: bool) -> None:
        """With `keep`, lessons hold on to the rooms that they have, where they may. Locked ones always do."""
        self.problem, self.given = problem, timetable
        lowered = demands(problem)
        invariants = Invariants(problem, lowered, Timetable())
        unshared = {track.atom for track in invariants.exclusive if track.courses is None}
        rooms = [room.id for room in problem.of_kind(Kind.ROOM)]
        firsts = {atom: number * problem.week.size for number, atom in enumerate(unshared)}
        self._atoms = {room: [firsts[x] for x in problem.atoms_of[room] if x in firsts] for room in rooms}
        self._places: dict[tuple[str, int, int], list[int]] = {}
        self._away = dict.fromkeys(rooms, 0)
        for room in rooms:
            for atom in problem.atoms_of[room]:
                self._away[room] |= invariants.away.get(atom, 0)
        self._costs: dict[tuple[str, int], list[tuple[ChoiceCost, Demand]]] = defaultdict(list)
        for demand in lowered:
            if isinstance(demand.primitive, ChoiceCost) and demand.primitive.factor:
                self._costs[demand.primitive.course, demand.primitive.role].append((demand.primitive, demand))
        self._ranked: dict[tuple[str, int], tuple[list[str], dict[str, Demand]]] = {}
        self._pinned: dict[int, int] = {}
        """By place: the lesson that has it as a fixed or locked room."""
        self._holders: dict[int, Need] = {}
        self.needs = [need for position in range(len(timetable.lessons)) for need in self._needs(position)]
        self._of_lesson: dict[int, list[Need]] = defaultdict(list)
        for need in self.needs:
            self._of_lesson[need.lesson].append(need)
            held = timetable.lessons[need.lesson].chosen[need.role]
            if keep and held in need.rooms and self.fits({need: held}):
                self.move({need: held})

    def _needs(self, position: int) -> Iterator[Need]:
        lesson = self.given.lessons[position]
        if lesson.start is None:
            return
        course, start = self.problem.course[lesson.course], self.problem.week.time(lesson.start)
        times = range(start, start + lesson.length)
        bits = (1 << lesson.length) - 1 << start
        pinned = [room.id for room in self.problem.fixed(course, Kind.ROOM)]
        for index, role in roles_of(course, Kind.ROOM):
            if lesson.locked and (room := lesson.chosen[index]) is not None:
                pinned.append(room)
                continue
            ranked, barring = self._rank(course.id, index)
            rooms = [room for room in ranked if not self._away[room] & bits]
            yield Need(position, index, times, role.optional, barring, rooms)
        self._pinned.update((place, position) for room in pinned for place in self.places(room, times))

    def _rank(self, course: str, role: int) -> tuple[list[str], dict[str, Demand]]:
        if (course, role) not in self._ranked:
            candidates = [x for x in self.problem.course[course].roles[role].candidates if x in self._atoms]
            costs = dict.fromkeys(candidates, 0.0)
            barring: dict[str, Demand] = {}
            for rule, demand in self._costs[course, role]:
                weight = float(demand.weight)
                for room in filter(rule.cost, candidates):
                    costs[room] += weight * rule.cost(room)
                    if demand.rule.hard:
                        barring.setdefault(room, demand)
            ranked = sorted(
                (room for room in costs if room not in barring),
                key=lambda room: (costs[room], self.problem.resource[room].size or 0),
            )
            self._ranked[course, role] = ranked, barring
        return self._ranked[course, role]

    def places(self, room: str, times: range) -> list[int]:
        """A number for each of the room's atoms at each of the times."""
        key = room, times.start, times.stop
        if (found := self._places.get(key)) is None:
            found = self._places[key] = [first + time for first in self._atoms[room] for time in times]
        return found

    def holders(self, need: Need, room: str) -> list[Need] | None:
        """The other needs that stand in its way in a room; none if a lesson that cannot move does."""
        found = []
        for place in self.places(room, need.times):
            if place in self._pinned:
                return None
            holder = self._holders.get(place, need)
            if holder is not need and holder not in found:
                found.append(holder)
        return found

    def lessons_in(self, room: str, times: range) -> list[int]:
        found = (
            self._holders[place].lesson if place in self._holders else self._pinned.get(place)
            for place in self.places(room, times)
        )
        return [lesson for lesson in dict.fromkeys(found) if lesson is not None]

    def fits(self, moves: Moves) -> bool:
        """Whether no room would be double-booked after these moves."""
        taken: set[int] = set()
        for need, room in moves.items():
            for place in () if room is None else self.places(room, need.times):
                if place in taken or place in self._pinned or self._holders.get(place, need) not in moves:
                    return False
                taken.add(place)
        return True

    def move(self, moves: Moves) -> None:
        """They must fit."""
        for need in moves:
            for place in () if need.room is None else self.places(need.room, need.times):
                del self._holders[place]
        for need, room in moves.items():
            need.room = room
            for place in () if room is None else self.places(room, need.times):
                self._holders[place] = need

    def fill(self, stop: Stop) -> None:
        """Gives rooms to as many lessons as it can, which for lessons of one period is as many as can be.

        The largest choose first, so that they are not left with the smallest rooms.
        """
        lessons, problem = self.given.lessons, self.problem

        def order(need: Need) -> tuple[int, int]:
            return need.times.start, -problem.attendance(problem.course[lessons[need.lesson].course])

        for need in sorted((x for x in self.needs if x.room is None and not x.optional), key=order):
            self.move(self.way_for(need, search=not stop.expired))

    def way_for(self, need: Need, search: bool = True) -> Moves:
        """The shortest chain, if any, that seats a need: each lesson takes the next one's room."""
        chains: deque[tuple[Need, Moves]] = deque([(need, {})])
        seen = {need}
        while chains:
            last, chain = chains.popleft()
            for room in last.rooms:
                holders = None if room == last.room else self.holders(last, room)
                if holders is None:
                    continue
                if all(x in chain or x.optional for x in holders):
                    ousted: Moves = dict.fromkeys(holders)
                    if self.fits(moves := {**ousted, **chain, last: room}):
                        return moves
                elif search and len(holders) == 1 and holders[0] not in seen:
                    seen.add(holders[0])
                    chains.append((holders[0], {**chain, last: room}))
        return {}

    def changes(self, moves: Moves) -> dict[int, Lesson]:
        """The lessons as these moves would leave them, by position."""
        found = {}
        for moved in moves:
            given = self.given.lessons[moved.lesson]
            chosen = list(given.chosen)
            for need in self._of_lesson[moved.lesson]:
                chosen[need.role] = moves.get(need, need.room)
            found[moved.lesson] = Lesson(given.course, given.start, given.length, tuple(chosen), given.locked)
        return found

    def rooms(self) -> Moves:
        return {need: need.room for need in self.needs}

    def timetable(self) -> Timetable:
        return self.given.changed(self.changes(self.rooms()))
