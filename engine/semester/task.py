"""A job made ready for any method: the reduced problem, and the best timetable so far."""

import threading
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from engine.semester.evaluate import enrolment_violations, evaluate, pair_cost
from engine.semester.kernel.tables import Tables
from engine.semester.locks import lock_faults, with_locks
from engine.semester.model import Placement, Problem, Timetable
from engine.semester.preprocess import DeadEnd, reduce
from engine.solving.job import Cause, Job, Mode, Outcome, Progress
from engine.solving.score import Cost

TermJob = Job[Problem, Timetable]
TermOutcome = Outcome[Problem, Timetable]

REPORT_SECONDS = 0.3
REPORT_SHARE = 0.04
"""Of the time, the most that is spent on reports."""
DEAREST_MOVE = 2**40


class Standing(NamedTuple):
    """Lower is better."""

    missing: int
    """Unplaced classes, and courses that a student asked for and is not enrolled in."""
    cost: int
    """The soft cost, and the cost of each class that is moved where the fewest changes are wanted."""


class Task:
    """Its methods may be called from several threads."""

    def __init__(self, job: TermJob) -> None:
        self.job = job
        self.locks = job.start.locks
        self.impossible = bool(lock_faults(job.problem, self.locks))
        """Proven."""
        self.stuck: Sequence[int] = ()
        """Classes that preprocessing proved cannot all be placed."""
        locked = with_locks(job.problem, self.locks)
        try:
            self.reduced = reduce(locked)
        except DeadEnd as proof:
            self.reduced, self.impossible, self.stuck = reduce(locked, prune=False), True, proof.classes
        self.problem = self.reduced.problem
        self.homes: dict[int, Placement] = {}
        if job.mode is Mode.FEWEST_CHANGES:
            self.homes = {c: place for c, place in enumerate(job.start.placements) if place}
        self.move_cost = min(_most_cost(self.problem) + 1, DEAREST_MOVE) if self.homes else 0
        self.causes: tuple[Cause[Problem], ...] = ()
        self.floor = 0
        """No valid timetable has a `Standing` that costs less."""
        self.bounding = False
        """A solver has raised the floor, or a bound is what the job is for."""
        self.standing: Standing | None = None
        self._make: Callable[[], Timetable] = lambda: job.start
        self._next_report = 0.0
        self._unreported = False
        self._lock = threading.RLock()

    @cached_property
    def tables(self) -> Tables:
        tables = Tables(self.reduced, self.locks, self.homes, self.move_cost)
        self.floor = max(self.floor, int(tables.floor.sum()))
        return tables

    @cached_property
    def kept_enrolments(self) -> dict[int, tuple[int, ...]]:
        """For the fewest changes, the students who stay in their classes, as these have room for them."""
        if not self.homes:
            return {}
        given, best = self.job.start.enrolments, self.best()[1]
        enrolled = not any(enrolment_violations(self.problem, best))
        return {s: taken for s, taken in enumerate(given) if enrolled and taken == best.enrolments[s]}

    @property
    def valid(self) -> bool:
        return self.standing is not None and not self.standing.missing and not self.impossible

    @property
    def done(self) -> bool:
        """Nothing more is wanted, or nothing better exists."""
        if self.valid and self.standing and (self.job.stop.first or self.standing.cost <= self.floor):
            return True
        return self.job.stop.expired

    def best(self) -> tuple[Standing, Timetable]:
        with self._lock:
            assert self.standing is not None
            timetable = self._make()
            self._make = lambda: timetable
            return self.standing, timetable

    def offer(self, standing: Standing, make: Callable[[], Timetable]) -> None:
        """Keeps a timetable that is at least as good as the best. It is made only if it is needed."""
        with self._lock:
            if self.standing is None or standing <= self.standing:
                if self.standing and self.standing.missing and not standing.missing:
                    self._next_report = 0
                self._unreported |= standing != self.standing
                self.standing, self._make = standing, make
            self.report()

    def report(self) -> None:
        """Sends the best timetable, if it is new and the last was sent long enough ago."""
        with self._lock:
            began = self.job.stop.elapsed
            if not self._unreported or began < self._next_report:
                return
            standing, timetable = self.best()
            cost = Cost(standing.missing, Fraction(standing.cost - self.moving_cost(timetable)))
            if standing.missing or self.impossible:
                cost = evaluate(self.job.problem, timetable).cost
            self.job.report(Progress(cost, timetable))
            self._unreported = False
            self._next_report = began + max(REPORT_SECONDS, (self.job.stop.elapsed - began) / REPORT_SHARE)

    def moving_cost(self, timetable: Timetable) -> int:
        places = ((timetable.placements[c], home) for c, home in self.homes.items())
        moved = (place and (place.time, place.room) != (home.time, home.room) for place, home in places)
        return self.move_cost * sum(map(bool, moved))

    def prove(self, floor: int) -> None:
        with self._lock:
            if floor > self.floor:
                self.floor, self.bounding = floor, True
                self.job.report(Progress(bound=self.bound))

    @property
    def bound(self) -> Fraction | None:
        """Withheld while it is only the sum of the cheapest choices, which seldom says anything."""
        telling = self.bounding or (self.standing is not None and self.standing.cost <= self.floor)
        return Fraction(self.floor) if telling and not (self.move_cost or self.impossible) else None

    def outcome(self) -> TermOutcome:
        return Outcome(self.best()[1] if self.standing else None, self.bound, self.impossible, self.causes)


def _most_cost(problem: Problem) -> int:
    """No timetable has a higher soft cost."""
    weights = problem.weights
    most = sum(
        weights.time * max(each.time_penalties.values())
        + weights.room * max(each.room_penalties.values(), default=0)
        for each in problem.classes
    )
    for rule in problem.distributions:
        size = 1 if rule.kind.pairwise else len(rule.classes) * problem.days * 2 * problem.slots
        most += pair_cost(problem, rule) * size
    widths = [max(len(each.subparts) for each in course.configurations) for course in problem.courses]
    return most + weights.student * sum(sum(widths[k] for k in s.courses) ** 2 for s in problem.students)
