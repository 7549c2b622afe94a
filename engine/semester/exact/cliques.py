"""Sets of which at most one can be chosen. One constraint on a set is stronger than one on each pair."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from engine.mip import Linear, Model, total
from engine.semester.distributions import days_used, week_groups
from engine.semester.model import Time, bits


def members(mask: int) -> Iterator[int]:
    """Like `bits`, for long masks with few of them set."""
    while mask:
        yield (mask & -mask).bit_length() - 1
        mask &= mask - 1


def _mask(flags: Iterable[int]) -> int:
    return sum(1 << position for position, flag in enumerate(flags) if flag)


def simultaneous(times: Sequence[Time]) -> list[int]:
    """Masks of the times that are under way at one moment, leaving out those that another contains."""
    days = {_mask(time.days >> day & 1 for time in times) for day in bits(days_used(times))}
    weeks = {_mask(time.weeks & group for time in times) for group in week_groups(times)}
    starts = {time.start for time in times}
    slots = {_mask(time.start <= slot < time.end for time in times) for slot in starts}
    moments = {day & slot for day in days for slot in slots}
    kept: list[int] = []
    for mask in sorted(
        {moment & week for moment in moments for week in weeks}, key=lambda m: (-m.bit_count(), m)
    ):
        if mask and not any(mask & other == mask for other in kept):
            kept.append(mask)
    return kept


def keep_apart(model: Model, options: Iterable[tuple[int, Time, Linear]]) -> None:
    """No two of these classes overlap. Each option is a class, a time, and whether it is taken."""
    taken: dict[Time, list[Linear]] = defaultdict(list)
    users: dict[Time, set[int]] = defaultdict(set)
    for c, time, chosen in options:
        taken[time].append(chosen)
        users[time].add(c)
    times = list(taken)
    for mask in simultaneous(times):
        now = [times[position] for position in members(mask)]
        if len(set().union(*(users[time] for time in now))) > 1:
            model.at_most(total(chosen for time in now for chosen in taken[time]), 1)


def cover(pairs: Iterable[tuple[int, int]]) -> Iterator[list[int]]:
    """Cliques of a graph, grown greedily, that between them hold every edge."""
    adjacent: dict[int, int] = defaultdict(int)
    for a, b in pairs:
        adjacent[a] |= 1 << b
        adjacent[b] |= 1 << a
    uncovered = dict(adjacent)
    for first in sorted(adjacent, key=lambda c: -adjacent[c].bit_count()):
        while uncovered[first]:
            clique, candidates, wanted = 1 << first, adjacent[first], uncovered[first]
            while candidates:
                c = max(
                    members(candidates & wanted or candidates),
                    key=lambda c: (adjacent[c] & candidates).bit_count(),
                )
                clique |= 1 << c
                candidates &= adjacent[c]
                wanted |= uncovered[c]
            for c in members(clique):
                uncovered[c] &= ~clique
            yield list(members(clique))
