"""A lower bound that sees the whole term compete for rooms and for the people whom classes share.

A *resource* is a room, or a set of classes that may not overlap. Instead of holding one class at a time,
it charges a price for each moment, and each class takes its cheapest place by itself. Whatever the prices,
none negative, what the classes pay less the sum of all prices is a bound. Subgradient steps raise it.
"""

import math
from itertools import combinations

import numpy as np

from engine.semester.exact import cliques
from engine.semester.kernel.arrays import Array, flat, ints, offsets, starts
from engine.semester.kernel.tables import Tables
from engine.semester.model import Kind
from engine.semester.task import Task
from engine.solving.stop import Stop

LARGEST = 20_000_000
"""Numbers in one array."""
MOST_TIMES = 5000
MEMORY = 0.9
"""How much of its last direction a step keeps."""
PATIENCE = 20
"""Steps with no gain, after which they are shortened."""
FIRST_AIM, LAST_AIM = 0.02, 0.00002
"""How far above the bound a step aims, in parts of the way to the best known cost."""


def raise_floor(task: Task, stop: Stop) -> None:
    if not task.valid or task.done or len(task.problem.times) > MOST_TIMES:
        return
    market = _Market(task.tables)
    if market.size > LARGEST:
        return
    prices, direction = np.zeros((2, *market.shape))
    best, aim, stalled = -math.inf, FIRST_AIM, 0
    while aim > LAST_AIM and task.standing and not (stop.expired or task.done):
        value, demand = market.clear(prices)
        # Far more is taken off than rounding can have added.
        task.prove(math.ceil(value - 1e-9 * (1 + abs(value) + prices.sum())))
        best, stalled = (value, 0) if value > best else (best, stalled + 1)
        if stalled >= PATIENCE:
            aim, stalled = aim / 2, 0
        direction = MEMORY * direction + (1 - MEMORY) * (demand - 1)
        free = np.where((prices > 0) | (direction > 0), direction, 0)
        if not (length := float((free * free).sum())):
            return
        prices = np.maximum(0, prices + aim * (task.standing.cost - best) / length * free)


class _Market:
    """A *cell* is one class at one time in one open room. The column for no room has no price."""

    def __init__(self, tables: Tables) -> None:
        problem, campus = tables.problem, tables.campus
        moments = [list(cliques.members(mask)) for mask in cliques.simultaneous(problem.times)]
        during: list[list[int]] = [[] for _ in problem.times]
        for moment, times in enumerate(moments):
            for time in times:
                during[time].append(moment)
        self._times, self._time_starts = flat(moments), starts(moments)[:-1]
        self._moments, self._moment_starts = flat(during), starts(during)[:-1]

        apart = (
            r
            for r in problem.distributions
            if r.required and r.kind in (Kind.SAME_ATTENDEES, Kind.NOT_OVERLAP)
        )
        groups = sorted(cliques.cover(pair for r in apart for pair in combinations(r.classes, 2)), key=len)[
            ::-1
        ]
        self._no_room = campus.no_room
        groups = groups[: max(0, LARGEST // len(self._times) - campus.no_room - 1)]
        self.shape = len(moments), campus.no_room + 1 + len(groups)
        self.size = max(
            len(self._times) * self.shape[1],
            int(np.diff(tables.time_start) @ np.diff(tables.room_start).astype(np.int64)),
        )
        if self.size <= LARGEST:
            self._list_cells(tables, groups)

    def _list_cells(self, tables: Tables, groups: list[list[int]]) -> None:
        time_of, room_of, width = tables.time_choices["id"], tables.room_choices["id"], self.shape[1]
        own_times = [range(*tables.time_start[c : c + 2]) for c in range(len(tables.floor))]
        cells = []
        for c, times in enumerate(own_times):
            rooms = slice(*tables.room_start[c : c + 2])
            is_open = ~tables.campus.closed[np.ix_(time_of[times], room_of[rooms])]
            cells.append(np.argwhere(is_open) + np.array([times.start, rooms.start]))
        self._choice, room = np.concatenate(cells).T
        self._cell_starts = offsets(map(len, cells))
        self._cost = tables.time_choices["cost"][self._choice] + tables.room_choices["cost"][room]
        self._room_use = time_of[self._choice] * width + room_of[room]
        members = [(column, c) for column, group in enumerate(groups, self._no_room + 1) for c in group]
        self._member_choice = flat(own_times[c] for _, c in members)
        columns = np.repeat(ints(column for column, _ in members), [len(own_times[c]) for _, c in members])
        self._member_use = time_of[self._member_choice] * width + columns
        self._choices = len(time_of)

    def clear(self, prices: Array) -> tuple[float, Array]:
        """The bound that the prices give, and how many classes then want each resource at each moment."""
        fees = np.add.reduceat(prices[self._moments], self._moment_starts).ravel()
        of_time = np.bincount(self._member_choice, fees[self._member_use], self._choices)
        costs = self._cost + fees[self._room_use] + of_time[self._choice]
        cheapest = np.minimum.reduceat(costs, self._cell_starts[:-1])
        best = np.flatnonzero(costs == np.repeat(cheapest, np.diff(self._cell_starts)))
        taken = best[np.searchsorted(best, self._cell_starts[:-1])]
        chosen = np.zeros(self._choices, np.bool_)
        chosen[self._choice[taken]] = True
        uses = np.concatenate([self._room_use[taken], self._member_use[chosen[self._member_choice]]])
        counts = np.bincount(uses, minlength=len(fees)).reshape(-1, self.shape[1]).astype(np.int32)
        counts[:, self._no_room] = 0
        return float(cheapest.sum() - prices.sum()), np.add.reduceat(counts[self._times], self._time_starts)
