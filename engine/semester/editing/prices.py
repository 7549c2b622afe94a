"""The price of every time and room that one class may take, all worked out at once."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from engine.semester.distributions import excess, excess_cost
from engine.semester.evaluate import class_violations, pair_cost
from engine.semester.kernel.arrays import CODES, FOLLOWS, Array, Campus, gaps, ints
from engine.semester.kernel.domains import failures
from engine.semester.model import Distribution, Kind, Placement, Problem, Timetable
from engine.solving.score import Cost, Score


class Prices:
    """Its tables have a row for each of the class's times and a column for each of its rooms."""

    def __init__(self, problem: Problem, campus: Campus, timetable: Timetable, c: int) -> None:
        self.problem, self.campus, self.timetable, self.c = problem, campus, timetable, c
        section, weights = problem.classes[c], problem.weights
        times, rooms = np.array(section.times), np.array(campus.rooms_of(section.rooms))
        self.times, self.rooms = times[:, 0], rooms[:, 0]
        self._clock = campus.times[self.times]
        self.soft: Array = np.add.outer(times[:, 1] * weights.time, rooms[:, 1] * weights.room)
        self.hard: Array = campus.closed[np.ix_(self.times, self.rooms)].astype(np.int64)
        self._broken_anyway = 0
        self._add_rooms()
        self._add_students()
        for entry in problem.distributions_of[c]:
            rule = problem.distributions[entry]
            table = self.hard if rule.required else self.soft
            table += self._pairs(rule) if rule.kind.pairwise else self._group(rule)
        self._now = Score(
            v for v in class_violations(problem, timetable, [c]) if v.rule != "class-limit"
        ).cost

    def _room(self, place: Placement) -> int:
        return self.campus.no_room if place.room is None else place.room

    def _add_rooms(self) -> None:
        allowed = self.problem.classes[self.c].room_penalties
        others = [
            p for c, p in enumerate(self.timetable.placements) if p and p.room in allowed and c != self.c
        ]
        overlaps = gaps(self._clock, self.campus.times[ints(place.time for place in others)]) < 0
        self.hard += overlaps.astype(np.int64) @ np.equal.outer(ints(map(self._room, others)), self.rooms)

    def _torn(self, place: Placement) -> Array:
        """Where one person cannot have this class and one in that place."""
        gap = gaps(self._clock, self.campus.times[[place.time]])
        return np.asarray(gap < self.campus.travel[self._room(place), self.rooms])

    def _add_students(self) -> None:
        timetable = self.timetable
        shared = Counter(
            c for student in set(timetable.rosters[self.c]) for c in set(timetable.enrolments[student])
        )
        for other, students in shared.items():
            if other != self.c and (place := timetable.placements[other]):
                self.soft += self._torn(place) * (students * self.problem.weights.student)

    def _pairs(self, rule: Distribution) -> Array:
        failed = np.zeros_like(self.hard)
        own = rule.classes.index(self.c)
        for position, other in enumerate(rule.classes):
            place = self.timetable.placements[other]
            if not place or position == own:
                continue
            if rule.kind is Kind.SAME_ATTENDEES:
                failed += self._torn(place)
            elif rule.kind not in (Kind.SAME_ROOM, Kind.DIFFERENT_ROOM):
                code = FOLLOWS if rule.kind is Kind.PRECEDENCE and position < own else CODES[rule.kind]
                failed += failures(code, rule.parameter, self._clock, self.campus.times[[place.time]])
            elif place.room is not None and self.problem.classes[self.c].rooms:
                failed += (self.rooms == place.room) != (rule.kind is Kind.SAME_ROOM)
        return failed * pair_cost(self.problem, rule)

    def _group(self, rule: Distribution) -> Array:
        problem, placements = self.problem, self.timetable.placements
        others = [problem.times[place.time] for c in rule.classes if c != self.c and (place := placements[c])]
        self._broken_anyway += rule.required and excess(rule, others) > 0
        amounts = (excess(rule, [*others, problem.times[time]]) for time in self.times)
        return np.array([[excess_cost(problem, rule, amount)] for amount in amounts])

    def place(self, row: int, column: int) -> Placement:
        old, room = self.timetable.placements[self.c], int(self.rooms[column])
        return Placement(
            int(self.times[row]), None if room == self.campus.no_room else room, bool(old and old.locked)
        )

    def price(self, row: int, column: int) -> Cost:
        return Cost(
            int(self.hard[row, column]) - self._now.hard, int(self.soft[row, column]) - self._now.soft
        )

    def forbidden(self, row: int, column: int) -> bool:
        return bool(self.hard[row, column] > self._broken_anyway)

    def best_column(self, row: int) -> int:
        """The class keeps its room unless another breaks fewer hard rules."""
        old, hard = self.timetable.placements[self.c], self.hard[row]
        moved = self.rooms != (self._room(old) if old else -1)
        return int(np.lexsort((self.soft[row], moved, hard))[0])

    def ranked(self, staying: bool = False) -> Iterator[tuple[int, int]]:
        """Each time with its best room, the best first. If `staying`, the present time has every room."""
        old, hard = self.timetable.placements[self.c], self.hard
        present = np.zeros(hard.shape, np.bool_)
        if old:
            present = np.logical_and.outer(self.times == old.time, self.rooms == self._room(old))
        seen = set()
        for cell in np.lexsort((self.soft.ravel(), hard.ravel())).tolist():
            row, column = divmod(cell, len(self.rooms))
            if not present[row, column] and (row not in seen or (staying and present[row].any())):
                seen.add(row)
                yield row, column
