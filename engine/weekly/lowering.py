"""Turns a problem's rules into demands: primitives, each with its rule and its target."""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterable
from fractions import Fraction
from typing import Any, NamedTuple

from engine.weekly.model import Problem
from engine.weekly.primitives import Primitive
from engine.weekly.rules.always import ALWAYS
from engine.weekly.rules.base import GroupRule, Rule


class Demand(NamedTuple):
    primitive: Primitive
    rule: Rule
    entry: int | None
    """The rule's position in the problem; none for one that always applies."""
    target: Any

    @property
    def weight(self) -> Fraction:
        factor = self.primitive.factor
        return self.rule.weight if factor == 1 else self.rule.weight * factor


def demands(problem: Problem) -> tuple[Demand, ...]:
    """Worked out once for a problem, and kept with it as a cached property would be."""
    if "_demands" not in vars(problem):
        vars(problem)["_demands"] = tuple(
            Demand(primitive, rule, entry, target)
            for entry, rule, targets in in_force(problem)
            if rule.weight
            for target in targets
            for primitive in rule.lower(problem, target)
        )
    found: tuple[Demand, ...] = vars(problem)["_demands"]
    return found


def soft_scale(lowered: Iterable[Demand]) -> int:
    """The least number that makes every soft weight whole. Solvers count soft cost in these units."""
    return math.lcm(*{demand.rule.weight.denominator for demand in lowered if not demand.rule.hard})


def in_force(problem: Problem) -> list[tuple[int | None, Rule, list[Any]]]:
    """Each entry with the targets on which no other overrides it.

    The entry that selects fewest wins, and then the latest. A hard and a soft entry that select equally
    many both stand, so that "at most 6, and better 5" is two entries.
    """
    listed: list[tuple[int | None, Rule]] = [(None, rule) for rule in ALWAYS]
    listed += [(entry, rule) for entry, rule in enumerate(problem.rules) if rule.enabled]
    chosen = [(entry, rule, list(rule.targets(problem))) for entry, rule in listed]
    rivals: dict[Hashable, list[int]] = defaultdict(list)
    for position, (_entry, rule, _targets) in enumerate(chosen):
        if not rule.stacks and not isinstance(rule, GroupRule):
            rivals[rule.identity()].append(position)

    for positions in rivals.values():
        if len(positions) == 1:
            continue
        breadth = {p: math.inf if chosen[p][0] is None else len(chosen[p][2]) for p in positions}
        taken: dict[str, tuple[float, set[bool]]] = {}
        for position in sorted(positions, key=lambda p: (breadth[p], -p)):
            _entry, rule, targets = chosen[position]
            kept = []
            for target in targets:
                narrowest, strengths = taken.setdefault(target.id, (breadth[position], set()))
                if narrowest == breadth[position] and rule.hard not in strengths:
                    strengths.update({rule.hard} if rule.weight else {True, False})
                    kept.append(target)
            targets[:] = kept
    return chosen
