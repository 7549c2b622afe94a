"""How good a timetable is, and each thing that is wrong with it."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple


class Cost(NamedTuple):
    """In the user's weights. Costs compare hard first."""

    hard: int = 0
    soft: Fraction = Fraction(0)


@dataclass(frozen=True)
class Violation:
    rule: str
    """The rule's fixed name, such as `teacher-gaps`."""
    hard: bool
    cost: Fraction
    describe: Callable[[], str] = field(compare=False, repr=False)
    """Sentences are written only for the violations that someone reads."""
    lessons: tuple[int, ...] = ()
    """Positions in the timetable of the lessons involved."""
    resources: tuple[str, ...] = ()
    times: tuple[int, ...] = ()
    """The periods involved, counted through the week from 0."""
    entry: int | None = None
    """The position of the rule in the problem's list; none for a rule that always applies."""

    @property
    def message(self) -> str:
        return self.describe()


class Score:
    """The plain evaluator's verdict on one timetable."""

    def __init__(self, violations: Iterable[Violation], rules: Iterable[str] = ()) -> None:
        """`rules` names the rules in force, so that those that cost nothing are listed too."""
        self.violations = tuple(violations)
        self._names = tuple(rules)

    @cached_property
    def rules(self) -> dict[str, Cost]:
        hard = dict.fromkeys(self._names, 0)
        soft: dict[str, Fraction | int] = dict.fromkeys(self._names, 0)
        for violation in self.violations:
            name, cost = violation.rule, violation.cost
            amount = cost.numerator if cost.denominator == 1 else cost  # Fractions add slowly.
            hard[name] = hard.get(name, 0) + (cost.numerator if violation.hard else 0)
            soft[name] = soft.get(name, 0) + (0 if violation.hard else amount)
        return {name: Cost(hard[name], Fraction(soft[name])) for name in hard}

    @property
    def hard(self) -> int:
        return sum(cost.hard for cost in self.rules.values())

    @property
    def soft(self) -> Fraction:
        return sum((cost.soft for cost in self.rules.values()), Fraction(0))

    @property
    def cost(self) -> Cost:
        return Cost(self.hard, self.soft)
