"""A problem as the weeks of its blocks: what each can cost, and the rows that tie them together."""

from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

import numpy as np

from engine.mip import TooLarge
from engine.mip.matrix import look
from engine.solving.stop import Stop
from engine.weekly.exact.columns.blocks import decompose
from engine.weekly.exact.columns.pricing import WeekPricer
from engine.weekly.exact.columns.tables import LARGEST_COST, UNIT, Tabulator, granule_and_ceiling
from engine.weekly.exact.domains import Domains, Impossible, binding
from engine.weekly.lowering import Demand, demands, soft_scale
from engine.weekly.model import Kind, Lesson, Timetable

MOST_TIMES_A_DAY = 10
WORK_A_SECOND = 150_000
"""Of time allowed. Work is the number of ways to fill a day, summed over all courses and days."""


class Rows(NamedTuple):
    """The ties at each time, as arrays."""

    most: Any
    equal: Any
    of_cell: list[list[tuple[int, int]]]
    """For each period of each course of each block: its rows and coefficients."""


class Weeks:
    """Raises `TooLarge` where it cannot help, `Stopped`, and `Impossible` with a proof."""

    def __init__(
        self, domains: Domains, soft: Sequence[Demand], kind: Kind, start: Timetable, stop: Stop
    ) -> None:
        """It holds what it can of the `soft` demands' cost, with a block for each resource of a kind."""
        lowered = [*binding(demands(domains.problem)), *soft]
        self.week, self.scale = domains.problem.week, soft_scale(lowered) * UNIT
        self.blocks, ties = decompose(domains, kind)
        tabulator = Tabulator(domains, lowered, start.lessons)
        days = [(len(times), len(x.courses)) for x in self.blocks for times in tabulator.day_times(x)]
        work = sum(courses << times for times, courses in days)
        if not days or max(days)[0] > MOST_TIMES_A_DAY or work > WORK_A_SECOND * min(stop.remaining, 30):
            raise TooLarge
        self.tables = []
        for block in self.blocks:
            look(stop)
            self.tables.append(tabulator.tables(block))
        if not all(moves for table in self.tables for moves in table.moves):
            raise Impossible
        self.counted = tabulator.counted
        """The `id` of every demand whose cost may be in some table."""
        held = {course.id for block in self.blocks for course in block.courses}
        self.whole = all(course.id in held or not course.periods for course in domains.problem.courses)
        """Every lesson is in some block."""
        self._locked = {(x.course, x.start, x.length): x for x in start.lessons if x.locked}
        self.granule, self.ceiling = granule_and_ceiling(self.tables)
        if not 0 < self.ceiling <= LARGEST_COST:
            raise TooLarge
        self.first = list(accumulate((len(x.courses) * self.week.size for x in self.blocks), initial=0))
        """By block, its first *cell*: one period of one of its courses."""
        self.places = [(tie, time) for tie in ties for time in tie.most]
        """By row."""
        self.rows = Rows(
            np.array([tie.most[time] for tie, time in self.places], np.int64),
            np.array([tie.equal for tie, _time in self.places], bool),
            [[] for _cell in range(self.first[-1])],
        )
        for row, (tie, time) in enumerate(self.places):
            for number, course, coefficient in tie.terms:
                self.rows.of_cell[self.first[number] + course * self.week.size + time].append(
                    (row, coefficient)
                )

    def pricers(self, stop: Stop) -> list[WeekPricer]:
        """One for each block. They remember their last weeks, so a thread needs its own."""
        found = []
        for table in self.tables:
            look(stop)
            found.append(WeekPricer(table))
        return found

    def smallest_cost(self) -> int:
        """The least by which one cost differs from another of its kind."""
        groups = (sorted(set(costs)) for table in self.tables for costs in table.possible_costs())
        return min((b - a for costs in groups for a, b in pairwise(costs)), default=self.granule)

    def timetable(self, paths: Sequence[Sequence[int]]) -> Timetable | None:
        """From each block's choice among the moves of each day and course. Roles are left empty.

        None if a course comes out in other blocks than its own, which the tables do not always rule out.
        """
        lessons: list[Lesson] = []
        for block, table, path in zip(self.blocks, self.tables, paths, strict=True):
            for position, course in enumerate(block.courses):
                steps = range(position, len(path), len(block.courses))
                placing = [x for step in steps for x in table.moves[step][path[step]].placing]
                if not course.flexible and sorted(n for _start, n in placing) != sorted(course.lengths):
                    return None
                for start, length in placing if course.id in block.paying else ():
                    key = course.id, self.week.slots[start], length
                    lessons.append(self._locked.get(key) or Lesson(*key, (None,) * len(course.roles)))
        return Timetable(tuple(lessons))
