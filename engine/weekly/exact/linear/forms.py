"""The linear face of every primitive, as *excesses*: its deviation is the sum of their positive parts.

A hard demand therefore needs no variable of its own: each excess is at most 0.
"""

from collections import defaultdict
from collections.abc import Iterator

from engine.mip import Linear, total, weighted
from engine.weekly.exact.linear.pairs import Pairs
from engine.weekly.exact.linear.tallies import outside, tally_excesses
from engine.weekly.exact.linear.tracks import Tracks
from engine.weekly.exact.linear.travel import travel_excesses
from engine.weekly.primitives import (
    AtOnce,
    BlockCount,
    ChoiceCost,
    Distinct,
    Limits,
    Linked,
    Pair,
    Primitive,
    StartCost,
    Succession,
    Tally,
    Track,
    Travel,
    Unplaced,
    Workload,
)


class Forms:
    def __init__(self, tracks: Tracks) -> None:
        self._tracks = tracks
        self._model = tracks.model
        self._options = tracks.decisions.options
        self._pairs = Pairs(tracks.decisions)

    def excesses(self, primitive: Primitive, hard: bool) -> Iterator[Linear]:
        tracks = self._tracks
        match primitive:
            case Unplaced():
                yield weighted(
                    (x.taken, x.length) for x in self._options[primitive.course] if x.start is None
                )
            case StartCost():
                options = self._options[primitive.course]
                yield weighted(
                    (x.taken, primitive.cost(x.start, x.length)) for x in options if x.start is not None
                )
            case BlockCount():
                options = self._options[primitive.course]
                counted = total(x.taken for x in options if primitive.length in (None, x.length))
                yield from outside(counted, primitive.count)
                yield total(x.taken for x in options if primitive.sizes.outside(x.length))
            case ChoiceCost():
                yield weighted(
                    (chosen, primitive.cost(resource) * (x.length if primitive.by_length else 1))
                    for x in self._options[primitive.course]
                    if primitive.unplaced_too or x.start is not None
                    for resource, chosen in x.choices[primitive.role].items()
                )
            case Distinct():
                yield self._distinct(primitive)
            case Workload():
                yield from self._workload(primitive, hard)
            case AtOnce():
                for time in tracks.members(primitive.track):
                    if primitive.times is None or time in primitive.times:
                        yield tracks.count(primitive.track, time) - primitive.most
            case Tally():
                yield from tally_excesses(tracks, primitive)
            case Pair():
                yield from self._pairs.excesses(primitive, hard)
            case Linked():
                yield from self._linked(primitive, hard)
            case Succession():
                for time in tracks.members(primitive.first):
                    if ruled_out := tuple(sorted(primitive.ruled_out[time])):
                        yield (
                            tracks.busy(primitive.first, time) + tracks.used(primitive.second, ruled_out) - 1
                        )
            case Travel():
                yield from travel_excesses(tracks, primitive)
            case _:
                raise NotImplementedError(f"{type(primitive).__name__} has no linear form")

    def _distinct(self, distinct: Distinct) -> Linear:
        model = self._model
        uses: dict[str, dict[tuple[str, int], list[tuple[Linear, int]]]] = defaultdict(dict)
        for course, role in distinct.roles:
            for option in self._options[course]:
                for resource, chosen in option.choices[role].items():
                    if resource is not None and resource not in distinct.fixed:
                        uses[resource].setdefault((course, role), []).append((chosen, option.length))
        counted = []
        for by_role in uses.values():
            used = model.any_of(chosen for lessons in by_role.values() for chosen, _length in lessons)
            counted.append(used)
            # Without this, a relaxation spreads a course thinly over the week and uses next to nothing.
            for (course, _role), lessons in by_role.items():
                if distinct.roles.count((course, _role)) == 1:
                    model.at_most(weighted(lessons), used * self._tracks.problem.course[course].periods)
        return total(counted) + (len(distinct.fixed) - distinct.most)

    def _workload(self, workload: Workload, hard: bool) -> Iterator[Linear]:
        unit, (least, most) = workload.unit, workload.limits
        load = workload.base + weighted(
            (option.choices[role][workload.resource], share * option.length)
            for course, role, share in workload.shares
            for option in self._options[course]
            if workload.resource in option.choices[role]
        )
        excesses = outside(load, Limits(least * unit, None if most is None else most * unit))
        if hard or unit == 1:
            yield from excesses
        else:
            yield self._model.quotient(total(map(self._model.positive, excesses)) + (unit - 1), unit)

    def _linked(self, linked: Linked, hard: bool) -> Iterator[Linear]:
        tracks = [Track.of(course) for course in linked.courses]
        for time in sorted({time for track in tracks for time in self._tracks.members(track)}):
            busy = [self._tracks.busy(track, time) for track in tracks]
            if hard:
                yield from (x - y for x, y in zip(busy, [*busy[1:], busy[0]], strict=True))
            else:
                yield self._model.any_of(busy) - self._model.all_of(busy)
