"""The linear programme that mixes the weeks found so far. It only proposes prices; it proves nothing."""

from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

import numpy as np

from engine.mip.highs import quiet_highs
from engine.weekly.exact.columns.tables import UNIT
from engine.weekly.exact.columns.weeks import Rows


class Column(NamedTuple):
    block: int
    cost: int
    cells: tuple[int, ...]


class Solution(NamedTuple):
    value: float
    prices: Any
    """For each row."""
    boxed: bool
    """The box holds some price back, so `value` says nothing of how high the bound can go."""


class Master:
    """Rows that have the same key are added into one, and so get one price.

    Prices are kept in a box around the best so far, without which they swing wildly (Marsten, Hogan and
    Blankenship's boxstep).
    """

    def __init__(self, rows: Rows, keys: Sequence[Hashable], blocks: int) -> None:
        self._rows = rows
        numbers: dict[Hashable, int] = {}
        self._group = [numbers.setdefault(key, len(numbers)) for key in zip(keys, rows.equal, strict=True)]
        self.size = size = len(numbers)
        self._sample = np.unique(np.array(self._group, int), return_index=True)[1]
        self._equal = rows.equal[self._sample]
        self.columns: list[Column] = []
        self._known: set[Column] = set()
        self._highs = highs = quiet_highs()
        for name, value in (("presolve", "off"), ("simplex_strategy", 4)):
            highs.setOptionValue(name, value)
        sides = np.concatenate([np.bincount(np.array(self._group, int), rows.most, size), np.ones(blocks)])
        highs.addRows(size + blocks, sides, sides, 0, [], [], [])
        self._add(np.zeros(2 * size), [{row: sign} for sign in (-1, 1) for row in range(size)])

    def _add(self, costs: Any, columns: list[dict[int, int]]) -> None:
        count = len(columns)
        starts = np.cumsum([0, *map(len, columns)], dtype=np.int32)
        rows = np.array([row for column in columns for row in column], np.int32)
        values = np.array([value for column in columns for value in column.values()], float)
        self._highs.addCols(
            count, costs, np.zeros(count), np.full(count, np.inf), len(rows), starts[:-1], rows, values
        )

    def add(self, columns: Sequence[Column]) -> int:
        """Returns how many were new."""
        new = [x for x in dict.fromkeys(columns) if x not in self._known]
        entries = []
        for column in new:
            entry = {self.size + column.block: 1}
            for cell in column.cells:
                for row, coefficient in self._rows.of_cell[cell]:
                    entry[self._group[row]] = entry.get(self._group[row], 0) + coefficient
            entries.append(entry)
        self._add(np.array([x.cost / UNIT for x in new]), entries)
        self.columns += new
        self._known.update(new)
        return len(new)

    def solve(self, centre: Any, radius: float, seconds: float) -> Solution | None:
        highs, size = self._highs, self.size
        middle = centre[self._sample]
        low = np.where(self._equal, middle - radius, np.maximum(0, middle - radius))
        box = np.concatenate([middle + radius, -low]) / UNIT
        highs.changeColsCost(2 * size, np.arange(2 * size, dtype=np.int32), box)
        highs.setOptionValue("time_limit", highs.getRunTime() + seconds)
        highs.run()
        if highs.modelStatusToString(highs.getModelStatus()) != "Optimal":
            return None
        solution = highs.getSolution()
        used = np.array(solution.col_value[: 2 * size]) > 1e-6
        boxed = used[:size].any() or (used[size:] & (self._equal | (low > 0))).any()
        prices = -UNIT * np.array(solution.row_dual[:size])[self._group]
        value = highs.getObjectiveValue() * UNIT
        self._shed(np.array(solution.col_dual[2 * size :]))
        return Solution(value, prices, bool(boxed))

    def _shed(self, reduced: Any) -> None:
        """Drops the least promising columns once there are so many that they slow the simplex method."""
        keep = 3 * self._highs.getNumRow() + 200
        if len(reduced) > 1.5 * keep:
            dropped = np.flatnonzero(reduced > max(1e-6, np.sort(reduced)[keep]))
            self._highs.deleteCols(len(dropped), (dropped + 2 * self.size).astype(np.int32))
            self._known.difference_update(self.columns[x] for x in dropped)
            self.columns = [x for x in self.columns if x in self._known]
