"""Whole-numbered linear expressions that know the range of their value."""

from collections.abc import Iterable
from typing import Any

Variable = Any
"""A `pulp.LpVariable`."""


class Linear:
    """Immutable. Its range lets a model leave out what cannot matter, and keeps every big M small."""

    __slots__ = ("constant", "high", "low", "terms")

    def __init__(self, terms: dict[Variable, int], constant: int, low: int, high: int) -> None:
        self.terms = terms
        self.constant = constant
        self.low = low
        self.high = high

    @staticmethod
    def of(value: int) -> "Linear":
        return Linear({}, value, value, value)

    @property
    def variable(self) -> Variable:
        """The variable of an expression that is nothing else."""
        (variable,) = self.terms
        return variable

    def within(self, low: int | None = None, high: int | None = None) -> "Linear":
        """The same expression, which the caller knows that other constraints keep in this range."""
        low = self.low if low is None else min(self.high, max(low, self.low))
        high = self.high if high is None else max(low, min(high, self.high))
        return Linear(self.terms, self.constant, low, high)

    def __add__(self, other: "Linear | int") -> "Linear":
        if isinstance(other, int):
            return Linear(self.terms, self.constant + other, self.low + other, self.high + other)
        return total((self, other))

    __radd__ = __add__

    def __mul__(self, factor: int) -> "Linear":
        return weighted(((self, factor),))

    __rmul__ = __mul__

    def __neg__(self) -> "Linear":
        return self * -1

    def __sub__(self, other: "Linear | int") -> "Linear":
        return self + -other if isinstance(other, int) else weighted(((self, 1), (other, -1)))

    def __rsub__(self, other: int) -> "Linear":
        return -self + other


ZERO = Linear.of(0)
ONE = Linear.of(1)


def total(parts: Iterable[Linear]) -> Linear:
    return weighted((part, 1) for part in parts)


def weighted(parts: Iterable[tuple[Linear, int]]) -> Linear:
    terms: dict[Variable, int] = {}
    constant = low = high = 0
    for part, factor in parts:
        if not factor:
            continue
        constant += factor * part.constant
        low += factor * (part.low if factor > 0 else part.high)
        high += factor * (part.high if factor > 0 else part.low)
        for variable, coefficient in part.terms.items():
            if value := terms.get(variable, 0) + factor * coefficient:
                terms[variable] = value
            else:
                del terms[variable]
    return Linear(terms, constant, low, high) if terms else Linear.of(constant)
