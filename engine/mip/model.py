"""Builds a PuLP model from `Linear` expressions, with the usual linear forms of logic."""

from collections.abc import Iterable
from typing import Any

from engine.mip.linear import ONE, ZERO, Linear, total
from engine.mip.matrix import look
from engine.solving.stop import Stop

_WORK_BETWEEN_LOOKS = 2000
_LARGEST_OBJECTIVE = 2**48
"""Solvers report bounds in floating point, which beyond this may be wrong by a whole unit."""


class TooLarge(Exception):
    """A model has outgrown the size that its builder allowed, or the numbers that a solver can tell apart."""


class Model:
    """Any method that adds to it may raise `Stopped` or `TooLarge`. What is constant adds nothing."""

    def __init__(self, stop: Stop | None = None, largest: int | None = None, name: str = "timetable") -> None:
        """`largest` limits its variables and coefficients together; each takes about 250 bytes."""
        import pulp

        self._pulp = pulp
        self.problem: Any = pulp.LpProblem(name, pulp.LpMinimize)
        self.size = 0
        self._stop = stop
        self._largest = largest
        self._count = 0
        self._next_look = 0

    def binary(self, name: str = "v") -> Linear:
        return self.integer(0, 1, name)

    def integer(self, low: int, high: int, name: str = "v") -> Linear:
        """A serial number is added to the name."""
        if low == high:
            return Linear.of(low)
        self._grow(1)
        variable = self.problem.add_variable(f"{name}_{self._count}", low, high, "Integer")
        return Linear({variable: 1}, 0, low, high)

    def at_most(self, left: Linear, right: Linear | int, when: Linear = ONE) -> None:
        """`when` is 0 or 1, and the constraint holds where it is 1."""
        excess = left - right
        if excess.high > 0 and when.high > 0:
            self._add(excess if when.low == 1 else excess + (when - 1) * excess.high, -1)

    def at_least(self, left: Linear, right: Linear | int, when: Linear = ONE) -> None:
        self.at_most(-left, -right, when)

    def equal(self, left: Linear, right: Linear | int) -> None:
        """Always stated, so it may be what keeps an expression `within` its range."""
        difference = left - right
        if difference.terms or difference.constant:
            self._add(difference, 0)

    def minimise(self, objective: Linear) -> None:
        if max(objective.high, -objective.low) > _LARGEST_OBJECTIVE:
            raise TooLarge
        self.problem.setObjective(self._pulp.LpAffineExpression(objective.terms, objective.constant))

    def named(self, value: Linear) -> Linear:
        """One variable for a long expression that is used many times."""
        if len(value.terms) < 3:
            return value
        variable = self.integer(value.low, value.high)
        self.equal(variable, value)
        return variable

    def any_of(self, parts: Iterable[Linear]) -> Linear:
        """1 if any of some counts, none of them negative, is above 0; otherwise 0."""
        live = [part for part in parts if part.high > 0]
        if any(part.low > 0 for part in live):
            return ONE
        if not live:
            return ZERO
        if len(live) == 1 and live[0].high == 1:
            return live[0]
        result = self.binary()
        for part in live:
            self.at_most(part, result * part.high)
        self.at_most(result, total(live))
        return result

    def all_of(self, parts: Iterable[Linear]) -> Linear:
        """The product of values that are 0 or 1."""
        return 1 - self.any_of(1 - part for part in parts)

    def positive(self, value: Linear, exact: bool = False) -> Linear:
        """max(0, value). Unless `exact` it may be more, which suits whatever is only ever pushed down."""
        if value.high <= 0:
            return ZERO
        if value.low >= 0:
            return value
        result = self.integer(0, value.high)
        self.at_most(value, result)
        if exact:
            above = result if value.high == 1 else self.any_of([result])
            self.at_most(result, value + (above - 1) * value.low)
        return result

    def quotient(self, value: Linear, divisor: int) -> Linear:
        """Rounded down."""
        if divisor == 1:
            return value
        result = self.integer(value.low // divisor, value.high // divisor)
        self.at_most(result * divisor, value)
        self.at_most(value, result * divisor + (divisor - 1))
        return result

    def square(self, value: Linear) -> Linear:
        """At least the square of a value that is not negative, and no more where it is pushed down."""
        if value.high <= 1:
            return value
        value = self.named(value)
        result = self.integer(value.low**2, value.high**2)
        for step in range(value.low, value.high):
            self.at_most(value * (2 * step + 1) - step * (step + 1), result)
        return result

    def _add(self, value: Linear, sense: int) -> None:
        self._grow(len(value.terms) + 1)
        expression = self._pulp.LpAffineExpression(value.terms, value.constant)
        self.problem.addConstraint(self._pulp.LpConstraint(expression, sense, f"c{self._count}"))

    def _grow(self, amount: int) -> None:
        self._count += 1
        self.size += amount
        if self.size >= self._next_look:
            self._next_look = self.size + _WORK_BETWEEN_LOOKS
            look(self._stop)
            if self._largest is not None and self.size > self._largest:
                raise TooLarge
