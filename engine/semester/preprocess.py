"""The five reductions that precede every method.

Classes, times and rooms keep their positions, so a timetable belongs to both problems. It is valid in
one exactly when it is valid in the other, and then costs the same.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations, compress

import numpy as np

from engine.i18n import _
from engine.semester.kernel.arrays import CODES, Campus, ints, mask_of
from engine.semester.kernel.domains import Domains
from engine.semester.model import Class, Distribution, Kind, Problem

Pair = tuple[Kind, tuple[int, ...], int, int]
"""A type, its parameters and two classes."""


class DeadEnd(Exception):
    """Proof that there is no valid timetable: a class has nothing left to choose from."""

    def __init__(self, classes: Sequence[int]) -> None:
        super().__init__()
        self.classes = classes
        """That class, and then those that took its choices, or theirs."""


@dataclass(frozen=True)
class Reduced:
    problem: Problem
    campus: Campus
    unavailable_choices: int = 0
    unsupported_choices: int = 0
    covered_rules: int = 0
    repeated_pairs: int = 0
    harmless_pairs: int = 0

    @cached_property
    def course_partners(self) -> list[set[int]]:
        """For each course, those that some student takes with it, itself included."""
        partners: list[set[int]] = [set() for _course in self.problem.courses]
        for courses in {student.courses for student in self.problem.students}:
            for course in courses:
                partners[course].update(courses)
        return partners

    @cached_property
    def rivals(self) -> list[int]:
        """Step 5. For each class, a mask of the later classes with which a student of it could conflict."""
        problem = self.problem
        domains = Domains(self.campus, problem.classes)
        course_of = ints(problem.course_of[c] for c in range(len(problem.classes)))
        rivals = [0] * len(problem.classes)
        for course, partners in zip(problem.courses, self.course_partners, strict=True):
            together = np.isin(course_of, list(partners))
            for configuration in course.configurations if partners else ():
                together[list(course.classes)] = False
                together[[c for subpart in configuration.subparts for c in subpart.classes]] = True
                for subpart in configuration.subparts:
                    for c in subpart.classes:
                        others = together.astype(np.uint8)
                        others[: c + 1] = others[list(subpart.classes)] = 0
                        domains.clear_harmless(c, others)
                        rivals[c] = mask_of(others)
        return rivals

    @property
    def peaceful_pairs(self) -> int:
        count = len(self.problem.classes)
        return count * (count - 1) // 2 - sum(mask.bit_count() for mask in self.rivals)

    def report(self) -> list[tuple[str, int]]:
        """What each step removed."""
        return [
            (_("Times and rooms that room availability rules out"), self.unavailable_choices),
            (_("Times and rooms that required distributions rule out"), self.unsupported_choices),
            (_("Required distributions that others contain"), self.covered_rules),
            (
                _("Pairs of classes that are repeated or cannot fail"),
                self.repeated_pairs + self.harmless_pairs,
            ),
            (_("Pairs of classes that cannot be a student conflict"), self.peaceful_pairs),
        ]


def untouched(problem: Problem) -> Reduced:
    return Reduced(problem, Campus(problem))


def reduce(problem: Problem, prune: bool = True) -> Reduced:
    """Raises DeadEnd, unless `prune` is off and so every class keeps its times and rooms."""
    campus = Campus(problem)
    rules = _uncovered(problem.distributions)
    pairs, listed = _merged_pairs(rules)
    available = supported = problem.classes
    if prune:
        available = tuple(_available(campus, section, c) for c, section in enumerate(problem.classes))
        supported = _supported(campus, available, [pair for pair, cost in pairs.items() if cost is None])
    domains = Domains(campus, supported)
    kept = [
        Distribution(kind, (a, b), parameters, penalty)
        for (kind, parameters, a, b), penalty in pairs.items()
        if penalty != 0 and domains.can_fail(CODES[kind], sum(parameters), a, b)
    ]
    groups = [rule for rule in rules if not rule.kind.pairwise]
    return Reduced(
        replace(problem, classes=supported, distributions=(*kept, *groups)),
        campus,
        _choices(problem.classes) - _choices(available),
        _choices(available) - _choices(supported),
        len(problem.distributions) - len(rules),
        listed - len(pairs),
        len(pairs) - len(kept),
    )


def _choices(classes: tuple[Class, ...]) -> int:
    return sum(len(section.times) + len(section.rooms) for section in classes)


def _keeping(section: Class, times: list[int], rooms: list[int]) -> Class:
    if all(times) and all(rooms):
        return section
    return replace(
        section, times=tuple(compress(section.times, times)), rooms=tuple(compress(section.rooms, rooms))
    )


def _available(campus: Campus, section: Class, c: int) -> Class:
    """Step 1: drops a time at which all the class's rooms are closed, and a room closed at all its times."""
    if not section.rooms:
        return section
    usable = ~campus.closed[np.ix_(list(section.time_penalties), list(section.room_penalties))]
    if not usable.any():
        raise DeadEnd([c])
    return _keeping(section, usable.max(axis=1).tolist(), usable.max(axis=0).tolist())


def _supported(campus: Campus, classes: tuple[Class, ...], pairs: list[Pair]) -> tuple[Class, ...]:
    """Step 2: drops what breaks a required pair whatever the other class takes, until nothing does."""
    domains = Domains(campus, classes)
    rows = np.array([(CODES[kind], sum(values), a, b) for kind, values, a, b in pairs], np.int32)
    steps: list[tuple[int, int]] = []
    if domains.prune(rows.reshape(-1, 4), steps):
        involved = dict.fromkeys(steps[-1])
        for loser, taker in reversed(steps):
            if loser in involved:
                involved[taker] = None
        raise DeadEnd(list(involved))
    return tuple(
        _keeping(section, domains.times_left(c), domains.rooms_left(c)) for c, section in enumerate(classes)
    )


def _contains(outer: Distribution, inner: Distribution) -> bool:
    if inner.kind is Kind.PRECEDENCE:
        return tuple(c for c in outer.classes if c in inner.classes) == inner.classes
    # One more class can bridge a break, so a MaxBreaks rule says nothing about a part of its classes.
    return inner.kind is not Kind.MAX_BREAKS or len(outer.classes) == len(inner.classes)


def _uncovered(rules: tuple[Distribution, ...]) -> list[Distribution]:
    """Step 3: drops a required rule that another required rule of the same type and parameters implies."""
    holders: dict[tuple[Kind, tuple[int, ...], int], set[int]] = defaultdict(set)
    dropped = set()
    for position, rule in sorted(enumerate(rules), key=lambda entry: -len(entry[1].classes)):
        if rule.required and rule.classes:
            sets = [holders[rule.kind, rule.parameters, c] for c in rule.classes]
            if any(_contains(rules[other], rule) for other in set.intersection(*sets)):
                dropped.add(position)
            else:
                for holder in sets:
                    holder.add(position)
    return [rule for position, rule in enumerate(rules) if position not in dropped]


def _merged_pairs(rules: list[Distribution]) -> tuple[dict[Pair, int | None], int]:
    """Step 4: each pair once, required or with the sum of its penalties; and how many were listed."""
    pairs: dict[Pair, int | None] = {}
    listed = 0
    for rule in rules:
        if rule.kind.pairwise:
            for a, b in combinations(
                rule.classes if rule.kind is Kind.PRECEDENCE else sorted(rule.classes), 2
            ):
                key = rule.kind, rule.parameters, a, b
                before = pairs.get(key, 0)
                pairs[key] = None if before is None or rule.penalty is None else before + rule.penalty
                listed += 1
    return pairs, listed
