"""The second stage of search: annealing, in rounds, so that stopping early still gives a good timetable."""

from collections.abc import Callable
from functools import partial

from engine.solving.job import Mode
from engine.weekly.kernel.annealer import Annealer
from engine.weekly.kernel.mover import Mover
from engine.weekly.search import ladder
from engine.weekly.search.driver import Search
from engine.weekly.search.pace import SLICE, Pace

SAMPLED_MOVES = 5000
PILOT_SHARE = 0.04
PILOT_WORK = 800
"""For each lesson, at each look at a temperature."""
LONGEST_LOOK = 8
"""So many times as long, where that takes under half the pilot's share."""
FIRST_PRICE = 10
"""Of a hard rule, in units of the hottest temperature tried."""
ROUNDS = ((0.1, 0.0), (0.85, 0.0), (1.0, 0.65))
ROUNDS_FROM_A_START = ((0.1, 0.65), (0.3, 0.35), (0.9, 0.0), (1.0, 0.65))
"""By what share of the time each ends, and how far down the ladder it begins. One that begins
part of the way down starts from the best timetable of any worker."""
FEWEST_SLICES = 200
NEAR = 1.05
"""Within this factor of the bound, the dear choices come right quickly, and every round is a fine one."""


class Annealing:
    def __init__(self, search: Search, mover: Mover, pace: Pace) -> None:
        self._search, self._state, self._pace = search, mover.s, pace
        self._temperatures = ladder.candidates(Annealer(mover, 1).rises(SAMPLED_MOVES))
        self._annealer = Annealer(mover, FIRST_PRICE * self._temperatures[0])
        pace.count(self._annealer)

    def run(self, pause: Callable[[], None] = lambda: None) -> None:
        """`pause` may take time off: before the first round, and again after it."""
        steps = self._pilot()
        pause()
        pace = self._pace
        rounds = ROUNDS_FROM_A_START if self._search.job.mode is Mode.IMPROVE else ROUNDS
        if pace.endless:
            self._without_limit(steps)
            return
        began = pace.used
        for number, (share, depth) in enumerate(rounds):
            fine = self._near_the_bound() or not (number or depth)
            self._round(partial(steps.at, fine=fine), depth, lambda: pace.used, began + share * (1 - began))
            if not number:
                pause()

    def _near_the_bound(self) -> bool:
        lowest = self._search.lowest
        return lowest is not None and not lowest.hard and lowest.soft <= NEAR * self._search.bound

    def _without_limit(self, steps: ladder.Ladder) -> None:
        work = 30 * SLICE
        while not self._pace.over:
            self._round(
                partial(steps.at, fine=self._near_the_bound()),
                0,
                lambda: self._state.work,
                self._state.work + work,
            )
            work *= 2

    def _pilot(self) -> ladder.Ladder:
        pace = self._pace
        looks = 3 * len(self._temperatures)
        work = max(SLICE // 6, PILOT_WORK * len(self._search.job.start.lessons))
        share = PILOT_SHARE * (1 - pace.used) / looks
        proposals = max(1, int(PILOT_SHARE * pace.steps_left / looks))

        def dwell(temperature: float) -> int:
            used, worked, most = pace.used, self._state.work, self._annealer.steps + proposals
            while self._going() and self._annealer.steps < most:
                self._annealer.run(temperature, SLICE // 12, most - self._annealer.steps)
                spent, done = pace.used - used, (self._state.work - worked) / work
                if spent >= share or done >= (1 if spent >= share / 2 or pace.endless else LONGEST_LOOK):
                    break
            self._search.offer(self._state)
            return self._state.soft

        return ladder.measure(self._annealer, self._temperatures, dwell)

    def _round(
        self, cooling: Callable[[float], float], depth: float, clock: Callable[[], float], end: float
    ) -> None:
        pace, began = self._pace, clock()
        if depth and self._going():
            self._state.load(self._search.plan)
        proposals = max(1, pace.steps_left // FEWEST_SLICES)
        work = SLICE if pace.stop.remaining > 5 else SLICE // 6
        while self._going() and (now := clock()) < end:
            temperature = cooling(depth + (1 - depth) * (now - began) / (end - began))
            self._annealer.run(temperature, work, min(proposals, pace.steps_left))
            self._search.offer(self._state)

    def _going(self) -> bool:
        return not self._pace.over and bool(self._state.hard or self._state.soft)
