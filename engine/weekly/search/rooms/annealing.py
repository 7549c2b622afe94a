"""Simulated annealing over rooms, priced by the kernel so that every rule counts."""

import math
import random
from collections import defaultdict

from engine.solving.job import Job, Progress
from engine.solving.score import Cost
from engine.weekly.kernel.pricing import Pricer
from engine.weekly.model import Problem, Timetable
from engine.weekly.rules.lookups import pupils_in
from engine.weekly.search.rooms.bookings import Bookings, Moves, Need

FIRST_STEPS = 40
"""For each lesson, in the first round of cooling."""
GROWTH = 3
PATIENCE = 3
"""It ends after so many rounds in a row with no gain."""
LONGEST_CHAIN = 10
_BETWEEN_LOOKS = 200
_REPORT_EVERY = 0.5


class Annealing:
    def __init__(self, bookings: Bookings, job: Job[Problem, Timetable]) -> None:
        self._bookings, self._job = bookings, job
        self._random = random.Random(job.seed)
        self._needs = [need for need in bookings.needs if need.rooms]
        self._pricer = Pricer(job.problem)
        self.best = bookings.timetable()
        self._pricer.load(self.best)
        self.best_cost = self._pricer.cost
        self._best_rooms = bookings.rooms()
        self._steps = 0
        self._next_report = 0.0
        self._groups = self._find_groups()

    def _find_groups(self) -> dict[Need, list[list[Need]]]:
        """Lessons that do well to share a room: those of a course, and those of each class."""
        problem = self._job.problem
        members: dict[object, list[Need]] = defaultdict(list)
        groups: dict[Need, list[list[Need]]] = {}
        for need in self._needs:
            course = problem.course[self.best.lessons[need.lesson].course]
            keys = [(course.id, need.role), *pupils_in(problem, course)[:3]]
            groups[need] = [members[key] for key in keys]
            for group in groups[need]:
                group.append(need)
        return groups

    @property
    def _over(self) -> bool:
        stop, cost = self._job.stop, self.best_cost
        spent = stop.iterations is not None and self._steps >= stop.iterations
        return stop.expired or spent or (not cost.hard and (stop.first or not cost.soft))

    def run(self) -> None:
        if not self._needs or self._over:
            return
        stop = self._job.stop
        rises = sorted(filter(None, (self._sample() for _step in range(500)))) or [1.0]
        hot, cold = max(rises[0] / 2, rises[len(rises) // 5] / 4), rises[0] / 8
        steps, idle = FIRST_STEPS * len(self._needs), 0
        while idle < PATIENCE and not self._over:
            before, began = self.best_cost, stop.elapsed
            self._cool(hot, cold, steps)
            idle = 0 if self.best_cost < before else idle + 1
            if stop.iterations is None:
                # The last round takes all the time that is left, so that none is cut off while hot.
                affordable = steps * stop.remaining / max(stop.elapsed - began, 1e-6) * 0.9
            else:
                affordable = stop.iterations - self._steps
            steps = max(1, int(affordable)) if affordable < steps * GROWTH * (1 + GROWTH) else steps * GROWTH
        self._finish()

    def _finish(self) -> None:
        """Returns to the best, where a room may have come free for a lesson that has none."""
        bookings, pricer = self._bookings, self._pricer
        bookings.move(self._best_rooms)
        pricer.load(bookings.timetable())
        for need in self._needs:
            moves = {} if need.room or need.optional else bookings.way_for(need, search=False)
            if moves and pricer.price(bookings.changes(moves)) < Cost():
                pricer.apply(bookings.changes(moves))
                bookings.move(moves)
        self.best, self.best_cost = bookings.timetable(), pricer.cost

    def _sample(self) -> float:
        """By how much a random move would raise the soft cost."""
        change = self._pricer.price(self._bookings.changes(self._propose()))
        return 0.0 if change.hard else max(0.0, float(change.soft))

    def _cool(self, hot: float, cold: float, steps: int) -> None:
        bookings, pricer, chance = self._bookings, self._pricer, self._random.random
        temperature = hot
        for step in range(steps):
            if step % _BETWEEN_LOOKS == 0:
                if self._over:
                    return
                temperature = hot * (cold / hot) ** (step / steps)
            self._steps += 1
            if not (moves := self._propose()):
                continue
            changes = bookings.changes(moves)
            hard, soft = pricer.price(changes)
            if hard > 0 or (hard == 0 and float(soft) > -temperature * math.log(1 - chance())):
                continue
            pricer.apply(changes)
            bookings.move(moves)
            if (hard or soft.numerator < 0) and pricer.cost < self.best_cost:
                self._keep(pricer.cost)

    def _keep(self, cost: Cost) -> None:
        mended = self.best_cost.hard and not cost.hard
        self.best_cost, self._best_rooms = cost, self._bookings.rooms()
        if mended or self._job.stop.elapsed >= self._next_report:
            self._next_report = self._job.stop.elapsed + _REPORT_EVERY
            self._job.report(Progress(cost, self._bookings.timetable()))

    def _propose(self) -> Moves:
        """Random moves that fit, or none."""
        draw, pick = self._random.random, self._random.choice
        need = pick(self._needs)
        if need.room is None and not need.optional and draw() < 0.1:
            return self._bookings.way_for(need)
        if need.optional and need.room is not None and draw() < 0.1:
            return {need: None}
        groups = self._groups[need]
        group = groups[0] if draw() < 0.7 else pick(groups)
        # Cheap rooms, and those that the lesson's fellows have, are the likeliest to help.
        room = pick(group).room if draw() < 0.3 else need.rooms[int(draw() ** 2 * len(need.rooms))]
        if room is None or room == need.room:
            return {}
        kind = draw()
        if kind < 0.5 and need.room is not None:
            return self._exchange(need, need.room, room, 1.0 if draw() < 0.5 else 0.8)
        return self._gather(group if kind < 0.7 else [need], room)

    def _exchange(self, first: Need, one: str, other: str, loyalty: float) -> Moves:
        """A Kempe chain on two rooms: a lesson drags those in its way and, likely, its course's others."""
        moves: Moves = {first: other}
        waiting = [first]
        for need in waiting:
            room = other if need.room == one else one
            holders = self._bookings.holders(need, room) if room in need.rooms else None
            if holders is None or len(moves) > LONGEST_CHAIN:
                return {}
            if self._random.random() < loyalty:
                holders += (fellow for fellow in self._groups[need][0] if fellow.room == need.room)
            for follower in holders:
                if follower not in moves:
                    moves[follower] = other if follower.room == one else one
                    waiting.append(follower)
        return moves if self._bookings.fits(moves) else {}

    def _gather(self, needs: list[Need], room: str) -> Moves:
        """Moves lessons into a room. Each that was there takes the room left free, or another."""
        bookings = self._bookings
        moves: Moves = {}
        for need in needs:
            holders = bookings.holders(need, room) if need.room != room and room in need.rooms else None
            if holders is not None:
                moves[need] = room
                for holder in holders:
                    swaps = need.room in holder.rooms and self._random.random() < 0.8
                    moves.setdefault(holder, need.room if swaps else self._free_room(holder, room))
        return moves if bookings.fits(moves) else {}

    def _free_room(self, need: Need, lost: str) -> str | None:
        return next((x for x in need.rooms if x != lost and self._bookings.holders(need, x) == []), None)
