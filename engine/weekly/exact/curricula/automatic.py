"""Chooses the method and the number of parts as it goes.

It climbs a ladder of plans, from many small parts to the whole problem. Small parts give a bound within a
second; larger ones lose less, but may never finish. So the lowest plans that are unfinished take turns of
growing length, and the best sum stands. The costs of rooms are one more part, common to those plans.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from functools import partial

from engine.solving.job import Mode
from engine.weekly.exact.curricula.facts import Facts
from engine.weekly.exact.curricula.parts import Rooms, Split, whole, with_free_copies, with_shared_costs
from engine.weekly.exact.curricula.prover import Prover, Turn, Work
from engine.weekly.exact.incumbent import WeeklyJob
from engine.weekly.lowering import Demand, demands
from engine.weekly.rules.daily import ClassLoneLessons

SMALLEST_PART = 14
"""Courses."""
FIRST_SECONDS = 2.0
GROWTH = 4.0
OPEN_PLANS = 3
LARGEST = 1_500_000
LARGEST_BESIDE = 150_000
SHARE_BESIDE = 0.25
"""Beside a search, which is what `Mode.IMPROVE` means to a bound, it takes at most this share of the time."""
_MOST_LINKS_BESIDE = 5_000


def run(job: WeeklyJob, prove: Callable[[Fraction], None], met: Callable[[], bool]) -> list[Demand] | None:
    """The soft demands of which it has proven nothing; none if this is no problem of curricula.

    `met` says that the bound has reached a known timetable. Raises `Stopped` and `Impossible`.
    """
    soft = [demand for demand in demands(job.problem) if not demand.rule.hard]
    if not any(isinstance(demand.rule, ClassLoneLessons) for demand in soft):
        return None
    facts = Facts(job.problem, job.start, job.stop)
    if not facts.curricula or 2 * len(facts.left_out) > len(soft):
        return None
    beside = job.mode is Mode.IMPROVE
    if beside and sum(len(curriculum.courses) for curriculum in facts.curricula) > _MOST_LINKS_BESIDE:
        return facts.left_out

    def proven(bound: Fraction) -> None:
        prove(bound)
        if met():
            prover.stop.cancel()

    share = SHARE_BESIDE if beside else 0.6 if facts.left_out else 1
    job = replace(job, stop=job.stop.part(job.stop.remaining * share))
    prover = Prover(job, facts, proven, LARGEST_BESIDE if beside else LARGEST)
    prover.run(_Ladder(prover, facts, FIRST_SECONDS * GROWTH if beside else math.inf).next_turn)
    return facts.left_out


class _Ladder:
    def __init__(self, prover: Prover, facts: Facts, longest_turn: float) -> None:
        self._prover, self._facts, self._longest = prover, facts, longest_turn
        self._rooms = Work(whole(facts, Rooms.ALONE))
        self._plans: list[list[Work]] = []
        self._later: list[Callable[[], list[Work]]] = []
        """Plans are made only when they are reached."""
        count = len(facts.courses) // SMALLEST_PART
        while count > 1:
            self._later.append(partial(self._split, with_free_copies, count))
            count = count * 3 // 4
            if count > 1:
                self._later.append(partial(self._split, with_shared_costs, count))
        self._later += (partial(self._whole, rooms) for rooms in (Rooms.COUNTED, Rooms.BY_SIZE, Rooms.CHOSEN))

    def _split(self, split: Split, count: int) -> list[Work]:
        parts = split(self._facts, count)
        return [*(Work(part._replace(rooms=Rooms.COUNTED)) for part in parts), self._rooms]

    def _whole(self, rooms: Rooms) -> list[Work]:
        return [Work(whole(self._facts, rooms)), *([self._rooms] if rooms is Rooms.COUNTED else [])]

    def next_turn(self) -> Turn | None:
        # A finished plan makes those below it pointless.
        finished = [all(w.solved for w in plan if w is not self._rooms) for plan in self._plans]
        first = max((at + 1 for at, done in enumerate(finished) if done), default=0)
        if any(work.solved and work.part.rooms is Rooms.CHOSEN for plan in self._plans for work in plan):
            return None
        while self._later and len(self._plans) < first + OPEN_PLANS:
            self._plans.append(self._later.pop(0)())
            self._prover.add(self._plans[-1])
        turns = [
            (seconds * 2**height, work, seconds)
            for height, plan in enumerate(self._plans[first:])
            for work in (*plan, self._rooms)
            if work.waiting and (seconds := work.tried * GROWTH or FIRST_SECONDS) <= self._longest
        ]
        if not turns:
            return None
        _delay, work, seconds = min(turns, key=lambda turn: turn[0])
        return work, seconds
