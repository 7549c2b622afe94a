"""What a solver is asked, and what it answers."""

import math
import threading
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Any

from engine.mip.linear import Linear, Variable
from engine.mip.matrix import Matrix
from engine.solving.stop import Stop

STEPS_PER_EFFORT = 100_000


class Verdict(Enum):
    OPTIMAL = auto()
    FEASIBLE = auto()
    INFEASIBLE = auto()
    UNKNOWN = auto()


class Values:
    """One solution. Index it with a PuLP variable or a `Linear`."""

    def __init__(self, matrix: Matrix, numbers: Sequence[float]) -> None:
        self._column = matrix.column
        self.numbers = numbers
        objective = matrix.offset + sum(cost * self[matrix.variables[c]] for c, cost in matrix.costs.items())
        self.objective: Any = round(objective) if matrix.whole else objective

    def __getitem__(self, item: Linear | Variable) -> Any:
        if isinstance(item, Linear):
            return item.constant + sum(factor * self[variable] for variable, factor in item.terms.items())
        column = self._column.get(item)
        if column is None:  # Nothing constrains it.
            return item.lowBound or 0
        return round(self.numbers[column]) if item.cat == "Integer" else self.numbers[column]


@dataclass(frozen=True)
class Request:
    solver: str = "cp-sat"
    workers: int = 1
    seed: int = 0
    start: Mapping[Variable, int] = field(default_factory=dict)
    """Values of the decision variables of a known solution. The solver works out the others."""
    fixed: Mapping[Variable, int] = field(default_factory=dict)
    """Values that hold in this run only."""
    assumptions: Sequence[Variable] = ()
    """Binaries that are held at 1. Where that is impossible, `Answer.core` says which are to blame."""
    first: bool = False
    """Stop at the first solution."""
    effort: float | None = None
    """A limit on CP-SAT's work, in its own repeatable measure of about a second.

    The other solvers have no such measure, and get as many seconds, but at least two.
    """
    on_solution: Callable[[Values], None] | None = None
    """Called on the solver's thread with each better solution, as `on_bound` is with each higher bound."""
    on_bound: Callable[[Any], None] | None = None
    parameters: Mapping[str, Any] = field(default_factory=dict)
    """Settings of CP-SAT or HiGHS, by that solver's own names."""


def effort_of(stop: Stop) -> float | None:
    """What a limit on steps allows a whole model, which has no steps of its own."""
    return None if stop.iterations is None else max(1.0, stop.iterations / STEPS_PER_EFFORT)


@dataclass(frozen=True)
class Answer:
    verdict: Verdict
    values: Values | None = None
    bound: Any = None
    """No solution has a lower objective. An `int` where every objective is one."""
    core: tuple[Variable, ...] = ()
    """Assumptions that cannot all hold; not always the fewest."""


class Findings:
    """Keeps the best that a running solver has found, so that an answer is ready at any moment."""

    def __init__(self, matrix: Matrix, request: Request) -> None:
        self.matrix = matrix
        self.request = request
        self.infeasible = False
        self.core = tuple(request.assumptions)
        self.interrupt: Callable[[], object] = lambda: None
        """Set by the solver: asks it to end."""
        self._values: Values | None = None
        self._bound: Any = None
        self._open = True
        self._lock = threading.RLock()

    def solution(self, numbers: Sequence[float]) -> None:
        values = Values(self.matrix, numbers)
        with self._lock:
            if self._open and (self._values is None or values.objective < self._values.objective):
                self._values = values
                if self.request.on_solution:
                    self.request.on_solution(values)

    def bound(self, value: float, exact: bool = False) -> None:
        """A bound from floating-point arithmetic is first lowered by the error that it may carry.

        An `exact` one was whole until it was reported, with an error that grows with the largest cost.
        """
        if not math.isfinite(value):
            return
        if self.matrix.whole:
            value = round(value) if exact else math.ceil(value - 1e-5 - 1e-9 * abs(value))
        with self._lock:
            if self._open and (self._bound is None or value > self._bound):
                self._bound = value
                if self.request.on_bound:
                    self.request.on_bound(value)

    def optimal(self) -> None:
        if self._values is not None:
            self.bound(self._values.objective, exact=True)

    def close(self) -> Answer:
        """No callback is made after this."""
        with self._lock:
            self._open = False
        values, bound = self._values, self._bound
        if self.infeasible:
            return Answer(Verdict.INFEASIBLE, core=self.core)
        if values is None:
            return Answer(Verdict.UNKNOWN, None, bound)
        if bound is not None and bound >= values.objective:
            return Answer(Verdict.OPTIMAL, values, values.objective)
        return Answer(Verdict.FEASIBLE, values, bound)
