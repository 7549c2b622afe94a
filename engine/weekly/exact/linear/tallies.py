"""The linear face of `Tally`. Each measure is exact, since a limit may push it up as well as down."""

from collections.abc import Iterator
from itertools import groupby, pairwise

from engine.mip import ONE, ZERO, Linear, total, weighted
from engine.weekly.exact.linear.tracks import Tracks
from engine.weekly.exact.patterns import window_amount
from engine.weekly.model.week import Times
from engine.weekly.primitives import NONE, Edge, Limits, Measure, Tally, Track

COUNTS = (Measure.BUSY, Measure.USED, Measure.LOAD, Measure.SETS, Measure.EXACTLY)
"""The measures to which the order of a day's lessons does not matter."""


def outside(value: Linear, limits: Limits, applies: Linear = ONE) -> Iterator[Linear]:
    """The excesses of a value that is not negative, and that is 0 unless `applies` is 1."""
    if limits.most is not None:
        yield value - limits.most
    if limits.least:
        yield applies * limits.least - value


def tally_excesses(tracks: Tracks, tally: Tally) -> Iterator[Linear]:
    excesses = (x for position in range(len(tally.windows)) for x in _window(tracks, tally, position))
    if tally.total == NONE:
        yield from excesses
    else:
        exact = tally.total.least > 0
        yield from outside(total(tracks.model.positive(x, exact) for x in excesses), tally.total)


def _window(tracks: Tracks, tally: Tally, position: int) -> Iterator[Linear]:
    track, window, limits = tally.track, tally.windows[position], tally.limits(position)
    if tally.measure is Measure.USED:
        value = tracks.used(track, window)
    elif patterns := tracks.patterns(track, window):
        amounts = [(x, window_amount(tally, position, busy)) for busy, x in patterns.items()]
        yield weighted(amounts).within(high=max(amount for _x, amount in amounts))
        return
    else:
        days = groupby(window, key=lambda time: tracks.problem.week.slots[time].day)
        value = total(_measure(tracks, tally, tuple(times)).within(low=0) for _day, times in days)
    yield from outside(
        value, limits, tracks.used(track, window) if tally.skip_empty and limits.least else ONE
    )


def _measure(tracks: Tracks, tally: Tally, window: Times) -> Linear:
    """Of a window within one day."""
    model, track, size = tracks.model, tally.track, tally.size
    if tally.measure is Measure.LOAD:
        return total(tracks.load(track, time) for time in window)
    busy = {time: tracks.busy(track, time) for time in window}
    count = total(busy.values())
    match tally.measure:
        case Measure.BUSY:
            return count
        case Measure.SETS:
            return model.quotient(count, size)
        case Measure.EXACTLY:
            return 1 - model.any_of(model.positive(x, exact=True) for x in (count - size, size - count))
        case Measure.SPAN:
            return _span(tracks, track, window)
        case Measure.IDLE:
            return total((x - busy[time]).within(0, 1) for time, x in _within_span(tracks, track, window))
        case Measure.LATE:
            used = tracks.used(track, window)
            return total((used - x).within(0, 1) for x in _so_far(tracks, track, window))
        case Measure.IDLE_RUNS:
            joined = total(model.all_of(pair) for pair in pairwise(busy.values()))
            return count - joined - tracks.used(track, window)
        case Measure.RUNS:
            return count - total(map(model.all_of, _runs(busy, 2).values()))
        case Measure.BEYOND_RUN:
            return total(map(model.all_of, _runs(busy, size + 1).values()))
        case Measure.BLOCKS:
            return _blocks(tracks, track, busy, size)
    lone = []
    for time in window:
        load, neighbours = tracks.load(track, time), (busy.get(time + step, ZERO) for step in (-1, 1))
        if load.high <= 1:
            lone.append(model.all_of([load, *(1 - x for x in neighbours)]))
        else:
            lone.append(model.positive(load - total(neighbours) * load.high, exact=True))
    return total(lone)


def _so_far(tracks: Tracks, track: Track, order: Times) -> list[Linear]:
    """For each time, whether there is a lesson at it or at one before it in this order."""
    seen = [ZERO]
    for time in order[:-1]:
        seen.append(tracks.model.any_of([seen[-1], tracks.busy(track, time)]))
    used = tracks.used(track, tuple(sorted(order)))
    tracks.model.at_most(seen[-1], used)
    return [*seen[1:], used]


def _within_span(tracks: Tracks, track: Track, window: Times) -> Iterator[tuple[int, Linear]]:
    used = tracks.used(track, window)
    begun, unfinished = _so_far(tracks, track, window), _so_far(tracks, track, window[::-1])[::-1]
    for time, before, after in zip(window, begun, unfinished, strict=True):
        inside = before + after - used
        tracks.model.at_least(inside, tracks.busy(track, time))
        yield time, inside.within(0, 1)


def _span(tracks: Tracks, track: Track, window: Times) -> Linear:
    return total(inside for _time, inside in _within_span(tracks, track, window))


def _runs(busy: dict[int, Linear], size: int) -> dict[int, list[Linear]]:
    """By start: each set of `size` adjacent times that may all be busy."""
    starts = busy if size <= len(busy) else ()
    runs = {start: [busy.get(start + step, ZERO) for step in range(size)] for start in starts}
    return {start: run for start, run in runs.items() if all(x.high for x in run)}


def _blocks(tracks: Tracks, track: Track, busy: dict[int, Linear], size: int) -> Linear:
    """Blocks are taken from the start of each run, which leaves exactly one way to take the most."""
    model, runs = tracks.model, _runs(busy, size)
    blocks: dict[int, Linear] = {}
    for time in busy:
        earlier = total(blocks.get(time - step, ZERO) for step in range(1, min(size, len(busy))))
        if time in runs:
            settled = not earlier.terms and not any(x.terms for x in runs[time])
            blocks[time] = 1 - earlier if settled else model.binary("block")
            model.at_least(earlier + blocks[time], total(runs[time]) - (size - 1))
        model.at_most(earlier + blocks.get(time, ZERO), busy[time])
    if size == 2 and track.atom is None and track.edge is Edge.WHOLE and len(track.courses or ()) == 1:
        known = tracks.doubles[min(track.courses or ())]
        if not any(start + step in known for start in blocks for step in (-1, 0, 1)):
            known.update(blocks)
    return total(blocks.values()).within(high=len(busy) // size)
