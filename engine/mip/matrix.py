"""A PuLP model as rows of numbers, which is what the solvers take."""

import math
from typing import Any, NamedTuple

from engine.mip.linear import Variable
from engine.solving.stop import Stop

ROWS_BETWEEN_LOOKS = 256
"""How often long loops look at the clock."""


class Stopped(Exception):
    """The time ran out, or the user cancelled, while a model was being built."""


def look(stop: Stop | None) -> None:
    if stop is not None and stop.expired:
        raise Stopped


class Row(NamedTuple):
    columns: list[int]
    coefficients: list[Any]
    low: float
    high: float


class Matrix:
    """Make one yourself to solve the same model many times. Raises `Stopped`."""

    def __init__(self, problem: Any, stop: Stop | None = None) -> None:
        if problem.sense != 1:
            raise ValueError("Only minimising is supported; negate the objective.")
        self.problem = problem
        self.column: dict[Variable, int] = {}
        self.rows: list[Row] = []
        self.contradictory = False
        """A constraint with no variable is false."""
        for position, constraint in enumerate(problem.constraints()):
            if position % ROWS_BETWEEN_LOOKS == 0:
                look(stop)
            low = -constraint.constant if constraint.sense >= 0 else -math.inf
            high = -constraint.constant if constraint.sense <= 0 else math.inf
            if len(terms := constraint.expr):  # Its truth would count the constant too.
                self.rows.append(Row(self._columns(terms), list(terms.values()), low, high))
            elif not low <= 0 <= high:
                self.contradictory = True
        objective = problem.objective
        self.offset = 0 if objective is None else objective.constant
        self.costs: dict[int, Any] = {}
        if objective:
            self.costs = dict(zip(self._columns(objective), objective.values(), strict=True))
        self.variables = list(self.column)
        self.whole = all(cost == int(cost) for cost in (self.offset, *self.costs.values())) and all(
            self.variables[column].cat == "Integer" for column in self.costs
        )
        """Every solution's objective is a whole number, so a bound may be rounded up."""

    def _columns(self, terms: Any) -> list[int]:
        column = self.column
        return [column.setdefault(variable, len(column)) for variable in terms]
