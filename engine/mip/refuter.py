"""Proves that a model has no solution from its linear relaxation, and says which assumptions are to blame.

HiGHS only proposes a weighted sum of the rows (Farkas's lemma). That the sum cannot hold is checked in
whole numbers, so the proof does not rest on floating point. Variables must be bounded, and rows whole.
"""

import math
from collections import defaultdict
from collections.abc import Sequence

import highspy
import numpy as np

from engine.mip.highs import load, quiet_highs
from engine.mip.linear import Variable
from engine.mip.matrix import Matrix
from engine.solving.stop import Stop

_SPELL_SECONDS = 0.1
"""The simplex method is deaf while it runs."""
_RESOLUTION = 1 << 30


class Refuter:
    """Each call starts from where the last one ended, so that many similar questions are quick."""

    def __init__(self, matrix: Matrix, switches: Sequence[Variable] = ()) -> None:
        """`switches` are the binaries that may be assumed."""
        self._matrix = matrix
        self._switches = {matrix.column[x]: x for x in switches if x in matrix.column}
        self._highs = quiet_highs()
        load(self._highs, matrix, {}, relaxed=True)
        self._highs.setOptionValue("presolve", "off")

    def core(self, assumed: Sequence[Variable], stop: Stop) -> set[Variable] | None:
        """Some of those assumed that cannot all be 1; none if this is not proven."""
        highs, on = self._highs, set(assumed)
        columns = np.array(list(self._switches), np.int32)
        values = np.array([x in on for x in self._switches.values()], float)
        highs.changeColsBounds(len(columns), columns, values, values)
        status = highspy.HighsModelStatus.kTimeLimit
        while status == highspy.HighsModelStatus.kTimeLimit and not stop.expired:
            highs.setOptionValue("time_limit", highs.getRunTime() + min(_SPELL_SECONDS, stop.remaining))
            highs.run()
            status = highs.getModelStatus()
        if status != highspy.HighsModelStatus.kInfeasible:
            return None
        _status, found, ray = highs.getDualRay()
        if not found or not np.any(ray):
            return None
        weights = np.rint(ray * (_RESOLUTION / np.abs(ray).max()))
        return self._checked({int(row): int(weights[row]) for row in np.flatnonzero(weights)}, on)

    def _checked(self, weights: dict[int, int], on: set[Variable]) -> set[Variable] | None:
        matrix, needed = self._matrix, 0
        summed: dict[int, int] = defaultdict(int)
        for position, weight in weights.items():
            row = matrix.rows[position]
            side = row.low if weight > 0 else row.high
            if math.isfinite(side):
                needed += weight * int(side)
                for column, coefficient in zip(row.columns, row.coefficients, strict=True):
                    summed[column] += weight * coefficient
        blamed = {x for column, x in self._switches.items() if x in on and summed.get(column, 0) < 0}
        reached = 0
        for column, coefficient in summed.items():
            variable = matrix.variables[column]
            high = coefficient > 0 or variable in blamed
            reached += coefficient * (variable.upBound if high else variable.lowBound)
        return blamed if reached < needed else None
