"""Which classes get most in each other's way. It proves nothing, and only says where to look for a proof."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from engine.semester.kernel.arrays import CODES, FOLLOWS, Array, Campus, flat, gaps, starts
from engine.semester.kernel.domains import failures
from engine.semester.model import Distribution, Kind, Problem

SEED = 1e9
"""More than any friction adds up to."""
CERTAIN = 0.999
"""Stands for a chance of 1, which has no finite friction."""


class Friction:
    """Between two classes, -log of the chance that random places for them break no hard rule."""

    def __init__(self, problem: Problem, campus: Campus) -> None:
        self._problem, self._campus = problem, campus
        times = [each.time_penalties for each in problem.classes]
        rooms = [each.room_penalties or [campus.no_room] for each in problem.classes]
        self._times, self._time_starts = flat(times), starts(times)
        self._rooms, self._room_starts = flat(rooms), starts(rooms)
        self._known: dict[int, Array] = {}

    def around(self, seeds: Sequence[int]) -> Iterator[int]:
        """Every class: the seeds, and then always the one with most friction against those before it."""
        pull = np.zeros(len(self._problem.classes))
        pull[list(seeds)] = SEED
        for _class in self._problem.classes:
            c = int(pull.argmax())
            yield c
            pull += self._of(c)
            pull[c] = -np.inf

    def _of(self, c: int) -> Array:
        if c not in self._known:
            problem, campus = self._problem, self._campus
            in_room = np.zeros(campus.no_room + 1)
            if rooms := list(problem.classes[c].room_penalties):
                in_room[rooms] = 1 / len(rooms)
            same_room = _means(in_room[self._rooms], self._room_starts)
            overlap = (gaps(self._clock(c), campus.times) < 0).mean(axis=0)
            friction = _friction(same_room * _means(overlap[self._times], self._time_starts))
            shared: dict[int, list[Distribution]] = defaultdict(list)
            for rule in map(problem.distributions.__getitem__, problem.distributions_of[c]):
                for other in rule.classes if rule.required else ():
                    shared[other].append(rule)
            for other, rules in shared.items():
                friction[other] += _friction(self._chances(rules, c, other, same_room[other])).sum()
            self._known[c] = friction.astype(np.float32)
        return self._known[c]

    def _chances(self, rules: list[Distribution], c: int, other: int, same_room: float) -> Array:
        """That rules are broken. Those on the pair's times count as one, being far from independent."""
        chances, failed = [], np.zeros((1, 1), np.bool_)
        for rule in rules:
            if not rule.kind.pairwise:
                chances.append(1 / (1 + len(rule.classes)))
            elif rule.kind in (Kind.SAME_ROOM, Kind.DIFFERENT_ROOM):
                chances.append(1 - same_room if rule.kind is Kind.SAME_ROOM else same_room)
            else:
                code = CODES[Kind.NOT_OVERLAP if rule.kind is Kind.SAME_ATTENDEES else rule.kind]
                if rule.kind is Kind.PRECEDENCE and rule.classes.index(other) < rule.classes.index(c):
                    code = FOLLOWS
                failed = failed | failures(code, rule.parameter, self._clock(c), self._clock(other))
        return np.array([*chances, failed.mean()])

    def _clock(self, c: int) -> Array:
        return self._campus.times[self._times[self._time_starts[c] : self._time_starts[c + 1]]]


def _friction(chances: Array) -> Array:
    friction: Array = -np.log1p(-np.minimum(chances, CERTAIN))
    return friction


def _means(values: Array, run_starts: Array) -> Array:
    means: Array = np.add.reduceat(values, run_starts[:-1]) / np.diff(run_starts)
    return means
