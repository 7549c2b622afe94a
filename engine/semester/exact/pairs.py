"""The fifteen distribution types that judge two classes at a time.

A *trigger* is an expression that is 1 where a pair fails and at most 0 where it passes. A required pair
holds all its triggers down; a soft one pays for the highest.
"""

from collections.abc import Iterator, Sequence
from itertools import compress

import numpy as np

from engine.mip import ONE, ZERO, Linear, Model, total
from engine.semester.exact.places import Places
from engine.semester.kernel.arrays import CODES, Array, gaps
from engine.semester.kernel.domains import failures
from engine.semester.model import Distribution, Kind


def _any(options: Sequence[Linear], flags: Array) -> Linear:
    """Exactly one of the options is taken."""
    chosen = list(compress(options, flags.tolist()))
    return ONE if len(chosen) == len(options) else total(chosen).within(0, 1)


def triggers(first: Sequence[Linear], second: Sequence[Linear], failed: Array) -> list[Linear]:
    """One for each largest set of the first's options that all fail beside a set of the second's."""
    if not failed.any():
        return []
    if len(first) > len(second):
        first, second, failed = second, first, failed.T
    if len(first) == 1:
        return [_any(second, failed[0])]
    rows = {row.tobytes(): row for row in failed if row.any()}
    return [_any(first, failed[:, row].min(axis=1)) + _any(second, row) - 1 for row in rows.values()]


def highest(model: Model, parts: Sequence[Linear]) -> Linear:
    """At least 0 and each of the triggers, and no more where it is pushed down."""
    live = [part for part in parts if part.high > 0]
    if any(part.low > 0 for part in live):
        return ONE
    if len(live) < 2:
        return model.positive(live[0]) if live else ZERO
    result = model.binary("broken")
    for part in live:
        model.at_most(part, result)
    return result


class Pairs:
    def __init__(self, places: Places) -> None:
        self.places, self.model, self.campus = places, places.model, places.campus
        self.compatible: set[tuple[int, int]] = set()
        """Pairs, the lower class first, that a required rule lets one person attend."""
        self._clashes: dict[tuple[int, int], Linear] = {}

    def of_rule(self, rule: Distribution, a: int, b: int) -> list[Linear]:
        first, second = self.places[a], self.places[b]
        if rule.kind is Kind.SAME_ATTENDEES:
            return list(self.attending(a, b))
        if rule.kind not in (Kind.SAME_ROOM, Kind.DIFFERENT_ROOM):
            failed = failures(CODES[rule.kind], rule.parameter, first.clock, second.clock)
            return triggers(first.at, second.at, failed)
        if self.campus.no_room in (*first.rooms, *second.rooms):
            return []
        same = np.equal.outer(first.rooms, second.rooms)
        return triggers(first.inside, second.inside, ~same if rule.kind is Kind.SAME_ROOM else same)

    def attending(self, a: int, b: int, overlaps: bool = True) -> Iterator[Linear]:
        """The triggers of one person having both classes; those of travel alone, unless `overlaps`."""
        first, second = self.places[a], self.places[b]
        gap = gaps(first.clock, second.clock)
        if gap.min() >= self.campus.longest_trip:
            return
        trips = self.campus.travel[np.ix_(first.rooms, second.rooms)]
        shortest = trips.min()
        yield from triggers(first.at, second.at, (gap < shortest) & (overlaps | (gap >= 0)))
        for pause in np.unique(gap[(gap >= shortest) & (gap < trips.max())]):
            close = highest(self.model, triggers(first.at, second.at, gap == pause))
            for far in triggers(first.inside, second.inside, trips > pause):
                yield close + far - 1

    def clash(self, a: int, b: int) -> Linear:
        """1 where one person cannot attend both."""
        key = min(a, b), max(a, b)
        if key not in self._clashes:
            possible = a in self.places and b in self.places and key not in self.compatible
            self._clashes[key] = highest(self.model, list(self.attending(*key))) if possible else ZERO
        return self._clashes[key]
