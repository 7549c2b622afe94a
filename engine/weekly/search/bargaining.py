"""Search from the side of the bound: teachers take their best weeks, under a rising fine for clashes.

Annealing never makes a clash, so in a school whose classes are full it is slow to rearrange a teacher's days.
Here a teacher's whole week changes at once, guided by the prices that proved the bound.
"""

import math
from contextlib import suppress

from engine.mip import Stopped
from engine.solving.stop import Stop
from engine.weekly.exact.columns.generation import Generation
from engine.weekly.exact.columns.market import Market
from engine.weekly.exact.columns.tables import UNIT
from engine.weekly.kernel.annealer import Annealer
from engine.weekly.kernel.compiler import compile_for_search
from engine.weekly.kernel.mover import Mover
from engine.weekly.kernel.state import State
from engine.weekly.search.driver import Search
from engine.weekly.search.pace import SLICE

SHARE_ALONE, LONGEST_ALONE = 0.5, 120
"""Of the time left, and in seconds, for a worker that must also anneal."""
DISCOUNT = 0.6
"""On the bound's prices. At full price, a costly week would often look no worse than a good one."""

# In units of the smallest cost.
FIRST_FINE, USUAL_FINE, HIGH_FINE, HOPELESS_FINE = 0.3, 1.0, 3.0, 200.0
NOISE = 0.3
NEAR = 4
"""An agreement within this much of the best is polished."""
POLISH = (0.35, 0.3, 0.25, 0.15)
POLISH_PRICE = 10

STEP, SHARED_STEP = 0.01, 0.1
"""Of prices, as shares of the fine. The second is divided among the clashes, which hurries the last few."""
QUICK, SLOW = 150, 2000
"""Sweeps in which the fine doubles: outside its usual range, and at most within it."""
DOUBLINGS = 8
"""That the time should allow."""
TRIAL_SHARE, FEWEST_SWEEPS = 0.1, 2000
STALE = 6
"""Agreements with no gain, after which prices and the fine start over."""
MOST_FAILURES = 2
"""On end. Then the weeks leave out something that matters here."""


def bargain(search: Search, columns: Generation, worker: int) -> None:
    stop = search.stop
    if search.job.workers == 1:
        stop = stop.part(min(LONGEST_ALONE, SHARE_ALONE * stop.remaining))
    if columns.weeks.whole:
        with suppress(Stopped):
            Bargaining(search, columns, search.job.seed * 1009 + worker, stop).run()


class Bargaining:
    def __init__(self, search: Search, columns: Generation, seed: int, stop: Stop) -> None:
        self._search, self._weeks, self._seed, self._stop = search, columns.weeks, seed, stop
        self._market = Market(columns.weeks, DISCOUNT * columns.prices, seed, stop)
        self._unit = self._smallest = float(columns.weeks.smallest_cost())
        self._fine = FIRST_FINE * self._unit
        self._record, self._stale = math.inf, 0
        self._sweeps, self._began, self._seconds = 0, stop.elapsed, stop.remaining

    def run(self) -> None:
        """Returns early if sweeps are too slow for the time, or if they lead nowhere."""
        failures = 0
        while failures < MOST_FAILURES and self._going():
            contested = self._market.clashes  # Where nothing is, the weeks have no more to give.
            failures = 0 if self._agree() and self._hand_in() and contested else failures + 1
            self._reopen()

    def _affordable(self) -> float:
        """Sweeps in all the time allowed, at the pace so far."""
        return (self._sweeps + 1) * self._seconds / max(self._stop.elapsed - self._began, 1e-6)

    def _going(self) -> bool:
        on_trial = self._stop.elapsed - self._began < TRIAL_SHARE * self._seconds
        return not self._stop.expired and (on_trial or self._affordable() >= FEWEST_SWEEPS)

    def _sweep(self) -> None:
        step = STEP + SHARED_STEP / max(1, self._market.clashes)
        self._market.sweep(self._fine, step * self._fine, NOISE * self._unit)
        self._sweeps += 1

    def _agree(self) -> bool:
        """Raises the fine until no clash is left."""
        while self._market.clashes and self._going() and self._fine < HOPELESS_FINE * self._unit:
            usual = USUAL_FINE <= self._fine / self._unit < HIGH_FINE
            doubling = max(QUICK, min(SLOW, self._affordable() / DOUBLINGS)) if usual else QUICK
            self._fine *= 2 ** (1 / doubling)
            self._sweep()
        return not self._market.clashes

    def _reopen(self) -> None:
        """Lowers the fine until someone would rather clash. If it had to be high, the unit was too small."""
        market = self._market
        self._unit = max(self._smallest, math.sqrt(self._unit * self._fine / HIGH_FINE))
        self._fine = min(self._fine, USUAL_FINE * self._unit)
        if not market.clashes:
            self._stale = 0 if market.cost < self._record else self._stale + 1
            self._record = min(self._record, market.cost)
        if self._stale == STALE:
            self._record, self._stale, self._fine = math.inf, 0, FIRST_FINE * self._unit
            market.unsettle(1)
        self._sweep()
        for _sweep in range(QUICK):
            if market.clashes or not self._going():
                break
            self._fine = max(0.9 * self._fine, NOISE * self._unit / 10)
            market.unsettle(0.03)
            self._sweep()

    def _hand_in(self) -> bool:
        """Lets the kernel fill the roles and anneal briefly. False if it cannot keep what was agreed."""
        search, weeks, lowest = self._search, self._weeks, self._search.lowest
        if lowest and self._market.cost > lowest.soft * weeks.scale + NEAR * self._unit:
            return True
        if (agreed := weeks.timetable(self._market.paths())) is None:
            return False
        compiled = compile_for_search(search.job.problem, agreed)
        mover = Mover(State(compiled.instance, compiled.empty, self._seed + self._market.cost))
        mover.restore(compiled.wish)
        unit = self._unit / UNIT
        annealer = Annealer(mover, POLISH_PRICE * unit)
        for temperature in POLISH:
            if not self._stop.expired:
                annealer.run(temperature * unit, SLICE // 2)
        cost = compiled.cost(mover.s.best_hard, mover.s.best_soft)
        if lowest is None or cost < lowest:
            search.consider(compiled.numbering.timetable(mover.s.best_plan()))
            return not cost.hard
        return not cost.hard and cost.soft * weeks.scale <= self._market.cost + NEAR * self._unit
