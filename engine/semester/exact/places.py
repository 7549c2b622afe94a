"""The variables that give each free class a time and a room, and the rule that rooms are not shared."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field

import numpy as np

from engine.mip import ONE, ZERO, Linear, Model, Values, total, weighted
from engine.semester.exact.cliques import keep_apart
from engine.semester.kernel.arrays import CODES, FOLLOWS, Array, gaps, ints
from engine.semester.kernel.domains import failures
from engine.semester.model import Kind, Placement, Time, Timetable
from engine.semester.preprocess import DeadEnd, Reduced


@dataclass(frozen=True)
class Options:
    """Of one class. A class that is not free has one time and one room, both certain."""

    times: list[int]
    clock: Array
    """The same times, for the kernel."""
    rooms: list[int]
    at: list[Linear]
    inside: list[Linear]
    both: dict[tuple[int, int], Linear] = field(default_factory=dict)


class Places:
    """Raises `DeadEnd` if the fixed classes leave a free one nowhere to go."""

    def __init__(
        self, model: Model, reduced: Reduced, base: Timetable, free: Collection[int], crowded: bool = False
    ) -> None:
        """If `crowded`, a class with a choice of rooms may share them, which leaves a far smaller model."""
        self.model, self.base, self.free = model, base, set(free)
        self.problem, self.campus = reduced.problem, reduced.campus
        fixed = [p for c, p in enumerate(base.placements) if p and p.room is not None and c not in self.free]
        self._busy_rooms = ints(self._room(place) for place in fixed)
        self._busy_times = self.campus.times[ints(place.time for place in fixed)]
        self._options = {c: self._choose(c, crowded) for c in sorted(self.free)}
        users: dict[int, list[tuple[int, Time, Linear]]] = defaultdict(list)
        for c, options in self._options.items():
            for (time, room), chosen in options.both.items():
                users[room].append((c, self.problem.times[time], chosen))
        for room, uses in users.items():
            if room != self.campus.no_room and uses[0][0] != uses[-1][0]:
                keep_apart(model, uses)

    def __contains__(self, c: int) -> bool:
        return c in self.free or self.base.placements[c] is not None

    def __getitem__(self, c: int) -> Options:
        if c not in self._options:
            place = self.base.placements[c]
            assert place is not None
            clock = self.campus.times[place.time : place.time + 1]
            self._options[c] = Options([place.time], clock, [self._room(place)], [ONE], [ONE])
        return self._options[c]

    def _room(self, place: Placement) -> int:
        return self.campus.no_room if place.room is None else place.room

    def _usable(self, c: int, times: Array, rooms: Array) -> Array:
        """Which times in which rooms are open, free of fixed classes, and not ruled out by one."""
        clock = self.campus.times[times]
        usable: Array = ~self.campus.closed[np.ix_(times, rooms)]
        near = np.isin(self._busy_rooms, rooms)
        overlaps = gaps(clock, self._busy_times[near]) < 0
        usable &= ~(overlaps @ (self._busy_rooms[near, None] == rooms))
        for entry in self.problem.distributions_of[c]:
            rule = self.problem.distributions[entry]
            for other in rule.classes if rule.required and rule.kind.pairwise else ():
                if other not in self.free and (place := self.base.placements[other]):
                    follows = rule.kind is Kind.PRECEDENCE and rule.classes.index(other) < rule.classes.index(
                        c
                    )
                    code, there = FOLLOWS if follows else CODES[rule.kind], self.campus.times[[place.time]]
                    usable &= ~failures(code, rule.parameter, clock, there)
        return usable

    def _one_of(self, count: int, name: str) -> list[Linear]:
        if count == 1:
            return [ONE]
        chosen = [self.model.binary(name) for _ in range(count)]
        self.model.equal(total(chosen), 1)
        return chosen

    def _choose(self, c: int, crowded: bool) -> Options:
        section = self.problem.classes[c]
        times, rooms = ints(section.time_penalties), ints(r for r, _ in self.campus.rooms_of(section.rooms))
        usable = self._usable(c, times, rooms)
        if not usable.any():
            raise DeadEnd([c])
        rows, columns = usable.any(axis=1), usable.any(axis=0)
        times, rooms, usable = times[rows], rooms[columns], usable[np.ix_(rows, columns)]
        at, inside = self._one_of(len(times), f"time_{c}"), self._one_of(len(rooms), f"room_{c}")
        options = Options(times.tolist(), self.campus.times[times], rooms.tolist(), at, inside)
        if len(rooms) == 1 or not crowded:
            self._join(c, options, usable)
        return options

    def _join(self, c: int, options: Options, usable: Array) -> None:
        cells = np.argwhere(usable).tolist()
        if len(options.rooms) == 1 or len(options.times) == 1:
            chosen = options.at if len(options.rooms) == 1 else options.inside
        else:
            chosen = [self.model.binary(f"place_{c}") for _ in cells]
            for axis, sums in enumerate((options.at, options.inside)):
                parts: list[list[Linear]] = [[] for _ in sums]
                for cell, variable in zip(cells, chosen, strict=True):
                    parts[cell[axis]].append(variable)
                for whole, own in zip(sums, parts, strict=True):
                    self.model.equal(total(own), whole)
        for (row, column), variable in zip(cells, chosen, strict=True):
            options.both[options.times[row], options.rooms[column]] = variable

    def penalties(self, c: int) -> Linear:
        section, options, weights = self.problem.classes[c], self[c], self.problem.weights
        times = (section.time_penalties[time] * weights.time for time in options.times)
        rooms = (section.room_penalties.get(room, 0) * weights.room for room in options.rooms)
        return weighted([*zip(options.at, times, strict=True), *zip(options.inside, rooms, strict=True)])

    def is_at(self, c: int, place: Placement) -> Linear:
        return self[c].both.get((place.time, self._room(place)), ZERO)

    def values_of(self, timetable: Timetable) -> Iterator[tuple[Linear, bool]]:
        for c in self.free:
            if place := timetable.placements[c]:
                options, room = self[c], self._room(place)
                yield from ((x, t == place.time) for x, t in zip(options.at, options.times, strict=True))
                yield from ((x, r == room) for x, r in zip(options.inside, options.rooms, strict=True))
                yield from ((x, key == (place.time, room)) for key, x in options.both.items())

    def placement(self, c: int, values: Values) -> Placement:
        options, old = self[c], self.base.placements[c]
        time = next(t for t, x in zip(options.times, options.at, strict=True) if values[x])
        room = next(r for r, x in zip(options.rooms, options.inside, strict=True) if values[x])
        return Placement(time, None if room == self.campus.no_room else room, bool(old and old.locked))
