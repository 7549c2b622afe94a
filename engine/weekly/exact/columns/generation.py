"""Raises a Lagrangian bound by column generation.

For any prices on the ties, the sum of each block's cheapest week, less the price of what the ties allow,
is at most the cost of every valid timetable. That sum is worked out in integers, so it holds whatever
the linear programme's errors, and whenever the search for better prices stops.
"""

from collections.abc import Callable, Hashable, Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from engine.mip import Stopped, TooLarge
from engine.mip.matrix import look
from engine.solving.stop import Stop
from engine.weekly.exact.columns.master import Column, Master
from engine.weekly.exact.columns.pricing import FORBIDDEN
from engine.weekly.exact.columns.tables import LARGEST_COST
from engine.weekly.exact.columns.weeks import Weeks
from engine.weekly.exact.domains import Domains, Impossible
from engine.weekly.lowering import Demand
from engine.weekly.model import Kind, Timetable

MOST_ROWS = 2500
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
        self.weeks = weeks = Weeks(domains, soft, kind, start, stop)
        self._stop, self._pricers = stop, weeks.pricers(stop)
        entries = [(row, cell, x) for cell, rows in enumerate(weeks.rows.of_cell) for row, x in rows]
        self._entries = np.array(entries, np.int64).reshape(-1, 3).T
        self.prices = np.zeros(len(self.weeks.places), np.int64)
        """Those that gave the best bound."""
        self._value = -FORBIDDEN
        self._start = start

    @property
    def bound(self) -> Fraction:
        return Fraction(self._rounded(max(0, self._value)), self.weeks.scale)

    def _rounded(self, value: float) -> int:
        return int(-(-value // self.weeks.granule)) * self.weeks.granule

    def run(self, report: Callable[[Fraction], None], target: Fraction | None, hurry: bool = False) -> None:
        """`target` is what the start pays for the demands that are `counted`, if it is valid."""
        self._report, self._target = report, target
        self._patience = PATIENCE // 3 if hurry else PATIENCE
        columns = self._price(self.prices)
        if target is not None:
            columns += self._weeks_of(self._start)
        size = 0
        for keys in self._groupings():
            if self.bound == target or len({x.block for x in columns}) < len(self.weeks.blocks):
                return
            master = Master(self.weeks.rows, keys, len(self.weeks.blocks))
            if size < master.size <= MOST_ROWS:
                master.add(columns)
                self._improve(master)
                columns, size = master.columns, master.size

    def _groupings(self) -> list[Sequence[Hashable]]:
        """One price for each period of the day, then for each time, then for each class at each time.

        Few prices settle in a few rounds, and often prove all that there is to prove.
        """
        slots = self.weeks.week.slots
        return [
            [tie.kind and (tie.kind, slots[time].period) for tie, time in self.weeks.places],
            [tie.kind and (tie.kind, time) for tie, time in self.weeks.places],
            range(len(self.weeks.places)),
        ]

    def _improve(self, master: Master) -> None:
        radius = self.weeks.granule / 2
        smoothing, mark, idle = SMOOTHING, self._value, 0
        while self.bound != self._target and idle < self._patience:
            look(self._stop)
            solution = master.solve(self.prices, radius, min(LP_SECONDS, self._stop.remaining))
            if solution is None:
                idle += 1
                continue
            if not solution.boxed and self._rounded(solution.value - 1) <= self._rounded(self._value):
                return
            before = self._value
            prices = smoothing * self.prices + (1 - smoothing) * solution.prices
            added = master.add(self._price(np.rint(prices).astype(np.int64)))
            if not added and not smoothing and not solution.boxed:
                return
            smoothing = SMOOTHING if added else 0.0
            if (
                self._value - before > 0.25 * (solution.value - before)
                or solution.value - self._value < self.weeks.granule / 10
            ):
                radius *= 2
            elif self._value == before:
                radius = max(self.weeks.granule / 50, radius * 0.9)
            radius = min(radius, self.weeks.ceiling)
            mark, idle = (
                (self._value, 0) if self._value > mark + self.weeks.granule / 20 else (mark, idle + 1)
            )

    def _price(self, prices: Any) -> list[Column]:
        """Each block's cheapest week. Keeps the prices if they give the best bound yet."""
        prices = np.clip(prices, np.where(self.weeks.rows.equal, -LARGEST_COST, 0), LARGEST_COST)
        rows, cells, coefficients = self._entries
        on_cells = np.zeros(self.weeks.first[-1], np.int64)
        np.add.at(on_cells, cells, prices[rows] * coefficients)
        if np.abs(on_cells).max() > LARGEST_COST:
            raise TooLarge
        bounds, columns = self._cheapest(on_cells)
        value = sum(bounds) - sum(map(int.__mul__, prices.tolist(), self.weeks.rows.most.tolist()))
        if FORBIDDEN in bounds or value > self.weeks.ceiling:
            raise Impossible
        if value > self._value:
            self._value, self.prices = value, prices
            self._report(self.bound)
        return columns

    def _cheapest(self, on_cells: Any) -> tuple[list[int], list[Column]]:
        bounds, columns = [], []
        tolerance = self.weeks.granule // (10 * len(self.weeks.blocks))
        for block, pricer in enumerate(self._pricers):
            if self._stop.expired:
                raise Stopped
            first = self.weeks.first[block]
            prices = on_cells[first : self.weeks.first[block + 1]].reshape(-1, self.weeks.week.size)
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
                start = self.weeks.week.time(lesson.start)
                busy.setdefault(lesson.course, []).extend(range(start, start + lesson.length))
        on_cells = np.full(
            (self.weeks.first[-1] // self.weeks.week.size, self.weeks.week.size), self.weeks.ceiling, np.int64
        )
        for row, course in zip(
            on_cells, (x for block in self.weeks.blocks for x in block.courses), strict=True
        ):
            row[busy[course.id]] = 0
        return self._cheapest(on_cells.reshape(-1))[1]
