"""Raises a Lagrangian bound by column generation.

For any prices on the ties, the sum of each block's cheapest week, less the price of what the ties allow,
is at most the cost of every valid timetable. That sum is worked out in integers, so it holds whatever
the linear programme's errors, and whenever the search for better prices stops.
"""

from collections.abc import Callable, Hashable, Sequence
from fractions import Fraction
from itertools import accumulate
from typing import Any

import numpy as np

from engine.mip import Stopped, TooLarge
from engine.mip.matrix import look
from engine.solving.stop import Stop
from engine.weekly.exact.columns.blocks import decompose
from engine.weekly.exact.columns.master import Column, Master, Rows
from engine.weekly.exact.columns.pricing import FORBIDDEN, WeekPricer
from engine.weekly.exact.columns.tables import LARGEST_COST, UNIT, Tabulator, granule_and_ceiling
from engine.weekly.exact.domains import Domains, Impossible, binding
from engine.weekly.lowering import Demand, demands, soft_scale
from engine.weekly.model import Kind, Timetable

MOST_TIMES_A_DAY = 10
MOST_ROWS = 2500
WORK_A_SECOND = 150_000
"""Of time allowed. Work is the number of ways to fill a day, summed over all courses and days."""
NODES = 60_000
SMOOTHING = 0.5
LP_SECONDS = 0.1
"""The simplex method is deaf while it runs, so it runs in short spells."""
PATIENCE = 60
"""Rounds in which the bound must gain a twentieth of a unit of cost."""


class Generation:
    """Raises `TooLarge` where it cannot help, `Stopped`, and `Impossible` with a proof."""

    def __init__(
        self, domains: Domains, soft: Sequence[Demand], kind: Kind, start: Timetable, stop: Stop
    ) -> None:
        """It bounds the cost of the `soft` demands, with a block for each resource of a kind."""
        problem, lowered = domains.problem, [*binding(demands(domains.problem)), *soft]
        self._week, self._stop, self._scale = problem.week, stop, soft_scale(lowered) * UNIT
        self._blocks, ties = decompose(domains, kind)
        tabulator = Tabulator(domains, lowered, start.lessons)
        days = [(len(times), len(x.courses)) for x in self._blocks for times in tabulator.day_times(x)]
        work = sum(courses << times for times, courses in days)
        if not days or max(days)[0] > MOST_TIMES_A_DAY or work > WORK_A_SECOND * min(stop.remaining, 30):
            raise TooLarge
        tables = []
        for block in self._blocks:
            look(stop)
            tables.append(tabulator.tables(block))
        if not all(moves for table in tables for moves in table.moves):
            raise Impossible
        self.counted = tabulator.counted
        self._granule, self._ceiling = granule_and_ceiling(tables)
        if not 0 < self._ceiling <= LARGEST_COST:
            raise TooLarge
        self._pricers = []
        for table in tables:
            look(stop)
            self._pricers.append(WeekPricer(table))
        self._first = list(accumulate((len(x.courses) * self._week.size for x in self._blocks), initial=0))

        self._places = [(tie, time) for tie in ties for time in tie.most]
        entries = [
            (row, self._first[block] + course * self._week.size + time, coefficient)
            for row, (tie, time) in enumerate(self._places)
            for block, course, coefficient in tie.terms
        ]
        self._entries = np.array(entries, np.int64).reshape(-1, 3).T
        self._rows = Rows(
            np.array([tie.most[time] for tie, time in self._places], np.int64),
            np.array([tie.equal for tie, _time in self._places], bool),
            [[] for _cell in range(self._first[-1])],
        )
        for row, cell, coefficient in entries:
            self._rows.of_cell[cell].append((row, coefficient))
        self._centre = np.zeros(len(self._places), np.int64)
        self._value = -FORBIDDEN
        self._start = start

    @property
    def bound(self) -> Fraction:
        return Fraction(self._rounded(max(0, self._value)), self._scale)

    def _rounded(self, value: float) -> int:
        return int(-(-value // self._granule)) * self._granule

    def run(self, report: Callable[[Fraction], None], target: Fraction | None, hurry: bool = False) -> None:
        """`target` is what the start pays for the demands that are `counted`, if it is valid."""
        self._report, self._target = report, target
        self._patience = PATIENCE // 3 if hurry else PATIENCE
        columns = self._price(self._centre)
        if target is not None:
            columns += self._weeks_of(self._start)
        size = 0
        for keys in self._groupings():
            if self.bound == target or len({x.block for x in columns}) < len(self._blocks):
                return
            master = Master(self._rows, keys, len(self._blocks))
            if size < master.size <= MOST_ROWS:
                master.add(columns)
                self._improve(master)
                columns, size = master.columns, master.size

    def _groupings(self) -> list[Sequence[Hashable]]:
        """One price for each period of the day, then for each time, then for each class at each time.

        Few prices settle in a few rounds, and often prove all that there is to prove.
        """
        slots = self._week.slots
        return [
            [tie.kind and (tie.kind, slots[time].period) for tie, time in self._places],
            [tie.kind and (tie.kind, time) for tie, time in self._places],
            range(len(self._places)),
        ]

    def _improve(self, master: Master) -> None:
        radius = self._granule / 2
        smoothing, mark, idle = SMOOTHING, self._value, 0
        while self.bound != self._target and idle < self._patience:
            look(self._stop)
            solution = master.solve(self._centre, radius, min(LP_SECONDS, self._stop.remaining))
            if solution is None:
                idle += 1
                continue
            if not solution.boxed and self._rounded(solution.value - 1) <= self._rounded(self._value):
                return
            before = self._value
            prices = smoothing * self._centre + (1 - smoothing) * solution.prices
            added = master.add(self._price(np.rint(prices).astype(np.int64)))
            if not added and not smoothing and not solution.boxed:
                return
            smoothing = SMOOTHING if added else 0.0
            if (
                self._value - before > 0.25 * (solution.value - before)
                or solution.value - self._value < self._granule / 10
            ):
                radius *= 2
            elif self._value == before:
                radius = max(self._granule / 50, radius * 0.9)
            radius = min(radius, self._ceiling)
            mark, idle = (self._value, 0) if self._value > mark + self._granule / 20 else (mark, idle + 1)

    def _price(self, prices: Any) -> list[Column]:
        """Each block's cheapest week. Keeps the prices if they give the best bound yet."""
        prices = np.clip(prices, np.where(self._rows.equal, -LARGEST_COST, 0), LARGEST_COST)
        rows, cells, coefficients = self._entries
        on_cells = np.zeros(self._first[-1], np.int64)
        np.add.at(on_cells, cells, prices[rows] * coefficients)
        if np.abs(on_cells).max() > LARGEST_COST:
            raise TooLarge
        bounds, columns = self._cheapest(on_cells)
        value = sum(bounds) - sum(map(int.__mul__, prices.tolist(), self._rows.most.tolist()))
        if FORBIDDEN in bounds or value > self._ceiling:
            raise Impossible
        if value > self._value:
            self._value, self._centre = value, prices
            self._report(self.bound)
        return columns

    def _cheapest(self, on_cells: Any) -> tuple[list[int], list[Column]]:
        bounds, columns = [], []
        tolerance = self._granule // (10 * len(self._blocks))
        for block, pricer in enumerate(self._pricers):
            if self._stop.expired:
                raise Stopped
            first = self._first[block]
            prices = on_cells[first : self._first[block + 1]].reshape(-1, self._week.size)
            bound, cost, cells = pricer.cheapest(prices, tolerance, NODES)
            bounds.append(bound)
            if cost is not None:
                columns.append(Column(block, cost, tuple(first + cell for cell in cells)))
        return bounds, columns

    def _weeks_of(self, timetable: Timetable) -> list[Column]:
        """They are the cheapest when every other period costs more than any week."""
        busy: dict[str, list[int]] = {}
        for lesson in timetable.lessons:
            if lesson.start is not None:
                start = self._week.time(lesson.start)
                busy.setdefault(lesson.course, []).extend(range(start, start + lesson.length))
        on_cells = np.full((self._first[-1] // self._week.size, self._week.size), self._ceiling, np.int64)
        for row, course in zip(on_cells, (x for block in self._blocks for x in block.courses), strict=True):
            row[busy[course.id]] = 0
        return self._cheapest(on_cells.reshape(-1))[1]
