"""A block's costs as the tables that the pricer reads, worked out from the plain face of each primitive.

A cost is either a sum over days, or a function of a *counter* that each day adds to.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import combinations, groupby, product
from math import gcd, prod
from typing import Any, NamedTuple

import numpy as np

from engine.mip import TooLarge
from engine.mip.matrix import look
from engine.weekly.exact.columns.blocks import Block
from engine.weekly.exact.columns.pricing import FORBIDDEN
from engine.weekly.exact.domains import Domains
from engine.weekly.exact.patterns import mask_amounts, window_amount
from engine.weekly.lowering import Demand, soft_scale
from engine.weekly.model import Course, Lesson
from engine.weekly.model.week import Times, Week
from engine.weekly.primitives import NONE, AtOnce, BlockCount, Edge, Measure, Pair, StartCost, Tally, Track
from engine.weekly.primitives.relations import span
from engine.weekly.rules.base import Curve

UNIT = 4096
"""Prices are whole numbers of this fraction of the smallest cost."""
LARGEST_COST = 1 << 40
MOST_MOVES = 400
MOST_STATES = 64

Placing = tuple[tuple[int, int], ...]
"""The start and length of each of a course's lessons on one day."""


class Move(NamedTuple):
    mask: int
    extra: int
    """What it adds to the course's counter."""
    cost: int
    placing: Placing


class Own(NamedTuple):
    """The teacher's costs. Busy times that do the same to the load and the counters are of one *kind*."""

    costs: Any
    """By day and mask, as are `kinds`."""
    kinds: Any
    counts: list[int]
    """By kind, as is `next`: the state of the counters after each state."""
    next: list[list[int]]
    final: list[int]


class Tables(NamedTuple):
    day_times: list[Times]
    """The time of each bit of each day's masks."""
    periods: list[int]
    moves: list[list[Move]]
    """By day, then by course."""
    finals: list[list[int]]
    """By course and the last value of its counter."""
    own: Own

    def possible_costs(self) -> Iterator[list[int]]:
        """Groups of costs, of each of which a week pays one."""
        groups = [*([x.cost for x in moves] for moves in self.moves), *self.finals, self.own.final]
        for costs in (*groups, *(np.unique(day).tolist() for day in self.own.costs)):
            yield [cost for cost in costs if cost < FORBIDDEN]


class _Counter(NamedTuple):
    added: Callable[[int, Placing], int]
    final: Callable[[int], int]


class Tabulator:
    def __init__(self, domains: Domains, lowered: Sequence[Demand], lessons: Sequence[Lesson]) -> None:
        self._domains = domains
        self._week = domains.problem.week
        self._scale = soft_scale(lowered) * UNIT
        self.counted: set[int] = set()
        """The `id` of every demand whose cost may be in some table."""
        self._locked: dict[tuple[str, int], list[tuple[int, int]]] = defaultdict(list)
        for x in lessons:
            if x.locked and x.start is not None:
                self._locked[x.course, x.start.day].append((self._week.time(x.start), x.length))
        self._of_course: dict[str, list[Demand]] = defaultdict(list)
        self._of_atom: dict[str, list[Demand]] = defaultdict(list)
        # Soft demands come first, since a course has room for only one counter.
        for demand in sorted((x for x in lowered if x.primitive.factor), key=lambda x: x.rule.hard):
            self._file(demand)

    def _file(self, demand: Demand) -> None:
        primitive, adds_up = demand.primitive, demand.rule.hard or demand.rule.curve is Curve.LINEAR
        match primitive:
            case Tally(track=Track(atom, None, Edge.WHOLE)) if atom is not None:
                self._of_atom[atom].append(demand)
            case Tally(track=Track(None, courses)) if courses and len(courses) == 1:
                self._of_course[min(courses)].append(demand)
            case BlockCount():
                self._of_course[primitive.course].append(demand)
            case StartCost() if adds_up and not demand.rule.hard:
                self._of_course[primitive.course].append(demand)
            case Pair(outermost=False) if adds_up and primitive.first == primitive.second:
                self._of_course[primitive.first].append(demand)
            case AtOnce(track=Track(atom, None, Edge.WHOLE), most=0) if (
                atom and adds_up and not demand.rule.hard
            ):
                for course in self._domains.problem.courses_on[atom]:
                    self._of_course[course].append(demand)

    def day_times(self, block: Block) -> list[Times]:
        usable = set().union(*map(self._domains.times, block.courses))
        return [tuple(time for time in day if time in usable) for day in self._week.by_day]

    def tables(self, block: Block) -> Tables:
        day_times = self.day_times(block)
        courses = [self._course(x, x.id in block.paying, day_times) for x in block.courses]
        moves = [by_day[day] for day in range(len(day_times)) for by_day, _final in courses]
        periods = [course.periods for course in block.courses]
        return Tables(
            day_times, periods, moves, [final for _moves, final in courses], self._own(block, day_times)
        )

    def _cost(self, demand: Demand, deviation: int) -> int:
        self.counted.add(id(demand))
        if not deviation or demand.rule.hard:
            return FORBIDDEN if deviation else 0
        cost = int(demand.weight * self._scale) * demand.rule.curve.of(deviation)
        if cost > LARGEST_COST:
            raise TooLarge
        return cost

    def _windows(self, tally: Tally) -> list[list[int]] | None:
        """By day: the positions of its windows. Those of several days are dropped, if that is safe."""
        found: list[list[int]] = [[] for _day in self._week.days]
        for position, window in enumerate(tally.windows):
            days = {self._week.slots[time].day for time in window} or {0}
            if len(days) == 1:
                found[days.pop()].append(position)
            elif tally.total.least:
                return None
        return found

    def _course(
        self, course: Course, pays: bool, day_times: list[Times]
    ) -> tuple[list[list[Move]], list[int]]:
        look(self._domains.stop)
        daily, counters = self._course_costs(course, pays)
        counter = counters[0] if counters else _Counter(lambda _day, _placing: 0, lambda _value: 0)
        moves = []
        totals = {(0, 0)}
        for day, times in enumerate(day_times):
            cheapest: dict[tuple[int, int], Move] = {}
            for placing in self._placings(course, day):
                cost = sum(self._cost(demand, deviation(day, placing)) for demand, deviation in daily)
                mask = sum(((1 << length) - 1) << times.index(start) for start, length in placing)
                key = mask, counter.added(day, placing)
                if cost < (cheapest[key].cost if key in cheapest else FORBIDDEN):
                    cheapest[key] = Move(*key, cost, placing)
            moves.append(list(cheapest.values()))
            steps = {(mask.bit_count(), extra) for mask, extra in cheapest}
            totals = {(a + c, b + d) for (a, b), (c, d) in product(totals, steps) if a + c <= course.periods}
        ends = {extra for periods, extra in totals if periods == course.periods}
        if max(ends, default=0) > MOST_STATES:
            raise TooLarge
        return moves, [counter.final(x) if x in ends else FORBIDDEN for x in range(max(ends, default=0) + 1)]

    def _course_costs(
        self, course: Course, pays: bool
    ) -> tuple[list[tuple[Demand, Callable[[int, Placing], int]]], list[_Counter]]:
        daily: list[tuple[Demand, Callable[[int, Placing], int]]] = []
        counters = []
        if not course.flexible and len(set(course.lengths)) > 1:
            longest = max(course.lengths)
            wanted = course.lengths.count(longest)
            counters.append(_Counter(partial(_lessons, longest), lambda x: 0 if x == wanted else FORBIDDEN))
        for demand in self._of_course[course.id]:
            primitive = demand.primitive
            if not (pays or demand.rule.hard):
                continue
            if isinstance(primitive, BlockCount):
                final = partial(self._final, demand, primitive.count.outside)
                counters.append(_Counter(partial(_lessons, primitive.length), final))
            elif not isinstance(primitive, Tally):
                daily.append((demand, partial(self._placing_amount, primitive)))
            elif (windows := self._windows(primitive)) is not None:
                added = partial(_tally_amount, primitive, windows)
                if _is_daily(demand, primitive):
                    daily.append((demand, added))
                else:
                    counters.append(_Counter(added, partial(self._final, demand, primitive.total.outside)))
        return daily, counters

    def _final(self, demand: Demand, deviation: Callable[[int], int], value: int) -> int:
        return self._cost(demand, deviation(value))

    def _placing_amount(self, primitive: Any, _day: int, placing: Placing) -> int:
        if isinstance(primitive, StartCost):
            return sum(primitive.cost(*lesson) for lesson in placing)
        if isinstance(primitive, AtOnce):
            return sum(primitive.times is None or x in primitive.times for x in _times(placing, Edge.WHOLE))
        spans = [span(self._week, *lesson) for lesson in placing]
        return sum(int(primitive.relation.amount(*pair)) for pair in combinations(spans, 2))

    def _placings(self, course: Course, day: int) -> list[Placing]:
        domains, times = self._domains, self._week.by_day[day]
        most = min(course.periods, domains.most_on(Track.of(course.id), day))
        counts = Counter(course.lengths)
        found: list[Placing] = [()]
        lessons = ((x, n) for n in domains.lengths(course) for x in domains.starts(course, n) if x in times)
        for start, length in sorted(lessons):
            found += [
                (*placing, (start, length))
                for placing in found
                if (not placing or sum(placing[-1]) <= start)
                and length + sum(n for _start, n in placing) <= most
                and (course.flexible or sum(n == length for _start, n in placing) < counts[length])
            ]
            if len(found) > MOST_MOVES:
                raise TooLarge
        locked = self._locked[course.id, day]
        return [placing for placing in found if all(lesson in placing for lesson in locked)]

    def _own(self, block: Block, day_times: list[Times]) -> Own:
        masks = 1 << max(map(len, day_times))
        costs = np.zeros((len(day_times), masks), np.int64)
        added = [np.tile([mask.bit_count() for mask in range(masks)], (len(day_times), 1))]
        finals: list[list[int]] = []
        for demand in self._of_atom[block.atom] if block.atom else ():
            assert isinstance(demand.primitive, Tally)
            tally = _day_by_day(demand.primitive, self._week)
            if (windows := self._windows(tally)) is None:
                continue
            amounts = np.zeros_like(costs)
            for day, times in enumerate(day_times):
                for position in windows[day]:
                    amounts[day, : 1 << len(times)] += mask_amounts(tally, position, times)
            if _is_daily(demand, tally):
                table = np.array([self._cost(demand, x) for x in range(amounts.max() + 1)])
                costs = np.minimum(FORBIDDEN, costs + table[amounts])
                continue
            final = [self._cost(demand, tally.total.outside(x)) for x in range(amounts.max(axis=1).sum() + 1)]
            while len(final) > 1 and final[-1] == final[-2]:  # Beyond that, the counter need not count.
                final.pop()
            if prod(map(len, finals)) * len(final) <= MOST_STATES:
                finals.append(final)
                added.append(amounts)
        effects, kinds = np.unique(
            np.stack(added, axis=-1).reshape(-1, len(added)), axis=0, return_inverse=True
        )
        states = {x: position for position, x in enumerate(product(*(range(len(final)) for final in finals)))}

        def after(state: tuple[int, ...], more: list[int]) -> int:
            return states[tuple(min(a + b, len(x) - 1) for a, b, x in zip(state, more, finals, strict=True))]

        return Own(
            costs,
            kinds.reshape(costs.shape),
            effects[:, 0].tolist(),
            [[after(state, more) for state in states] for more in effects[:, 1:].tolist()],
            [min(FORBIDDEN, sum(x[at] for x, at in zip(finals, state, strict=True))) for state in states],
        )


def granule_and_ceiling(tables: Sequence[Tables]) -> tuple[int, int]:
    """A number of which every timetable's cost is a multiple, and one that none exceeds."""
    groups = [costs for table in tables for costs in table.possible_costs()]
    return gcd(*{cost for costs in groups for cost in costs}), sum(max(costs, default=0) for costs in groups)


def _day_by_day(tally: Tally, week: Week) -> Tally:
    """With no limits on a window, a measure that adds up over days may as well have a window on each."""
    if tally.each != NONE or tally.measure is Measure.USED:
        return tally
    days = (groupby(window, lambda time: week.slots[time].day) for window in tally.windows)
    return replace(tally, windows=tuple(tuple(times) for each in days for _day, times in each))


def _is_daily(demand: Demand, tally: Tally) -> bool:
    return tally.total == NONE and (demand.rule.hard or demand.rule.curve is Curve.LINEAR)


def _times(placing: Placing, edge: Edge) -> Times:
    spans = (range(start, start + length) for start, length in placing)
    return tuple(time for times in spans for time in (times, times[:1], times[-1:])[edge])


def _tally_amount(tally: Tally, windows: list[list[int]], day: int, placing: Placing) -> int:
    busy = _times(placing, tally.track.edge)
    return sum(window_amount(tally, position, busy) for position in windows[day])


def _lessons(length: int | None, _day: int, placing: Placing) -> int:
    return sum(length in (None, own) for _start, own in placing)
