"""Turns each demand into terms, and into the cells, watches and links that feed them."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from functools import singledispatchmethod
from itertools import combinations, groupby, product
from typing import Any

from engine.weekly.kernel.numbering import Numbering
from engine.weekly.kernel.records import NOWHERE, UNLIMITED, Change, Counted, Pool, Shape, TermKind, WatchKind
from engine.weekly.kernel.rows import Row, Rows
from engine.weekly.primitives import (
    NONE,
    AtOnce,
    BlockCount,
    ChoiceCost,
    Distinct,
    Limits,
    Linked,
    Measure,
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
from engine.weekly.primitives.relations import Relation

Cells = tuple[tuple[int, Shape], ...]
"""Each with its day."""


@dataclass(slots=True)
class Term:
    weight: int
    hard: bool
    curve: int
    kind: TermKind = TermKind.SUM
    limits: Limits = NONE
    base: int = 0
    unit: int = 1
    data: int = 0
    courses: Iterable[str] = ()
    row: Row | None = None
    windows: tuple[tuple[Cells, Limits], ...] = ()

    @property
    def separable(self) -> bool:
        """Its cost is a plain sum, whose parts need no account of their own."""
        return not self.hard and self.curve == 0 and self.limits == NONE and self.kind is TermKind.SUM

    def bounds(self) -> tuple[int, int]:
        least, most = self.limits
        return least * self.unit, UNLIMITED if most is None else most * self.unit


def needs_counts(shape: Shape) -> bool:
    return shape.measure == Measure.LOAD or shape.measure >= Counted.LONE_LESSONS


def _most(limits: Limits) -> int:
    return NOWHERE if limits.most is None else limits.most


class Encoder:
    def __init__(
        self,
        numbering: Numbering,
        rows: Rows,
        pool: Pool,
        lengths: Mapping[str, frozenset[int]],
        flexible: set[str],
    ) -> None:
        """`lengths` has every length that each course's lessons can take."""
        self.terms: list[Term] = []
        self.watches: dict[str, list[tuple[int, ...]]] = defaultdict(list)
        self.links: dict[int, list[tuple[int, int, int]]] = defaultdict(list)
        """By lesson: the other lesson, the table and the term."""
        self._numbering, self._rows, self._pool = numbering, rows, pool
        self._lengths, self._flexible = lengths, flexible
        self._week = numbering.problem.week
        self._memory: dict[Hashable, Any] = {}

    def _add(self, term: Term, kind: TermKind = TermKind.SUM, courses: Iterable[str] = ()) -> int:
        term.kind, term.courses = kind, courses
        self.terms.append(term)
        return len(self.terms) - 1

    def _watch(self, course: str, term: int, kind: WatchKind, changes: Change, *details: int) -> None:
        self.watches[course].append((term, kind, changes, *details, *(0,) * (4 - len(details))))

    def _by_day(self, times: Iterable[int]) -> list[tuple[int, int]]:
        slots = (self._week.slots[time] for time in sorted(times))
        return [
            (day, sum(1 << s.period for s in group)) for day, group in groupby(slots, key=lambda s: s.day)
        ]

    def _is_new(self, key: Hashable, term: Term) -> bool:
        """Pupils with the same lessons have the same costs: one term with their weights added serves all."""
        first: Term = self._memory.setdefault((key, term.hard, term.curve, term.limits, term.base), term)
        if first is not term:
            first.weight += term.weight
        return first is term

    def _add_cells(self, term: Term, row: Row, cells: Cells) -> None:
        if (cells or term.base or term.limits.least) and self._is_new((row.number, cells), term):
            term.row, row.read = row, True
            number = self._add(term)
            row.cells += [(day, shape, number) for day, shape in cells]

    def _add_whole(self, term: Term, kind: TermKind, rows: list[Row], data: Iterable[int]) -> None:
        term.data = self._pool.list(data)
        if self._is_new((kind, term.data, rows[0].number, term.windows), term):
            number = self._add(term, kind, frozenset().union(*(row.courses for row in rows)))
            term.row = rows[0] if kind is not TermKind.LINKED else None
            for row in rows:
                row.read = True
                row.wholes.append(number)

    @singledispatchmethod
    def encode(self, primitive: Primitive, term: Term) -> None:
        raise TypeError(f"The kernel has no face for {type(primitive).__name__}.")

    @encode.register
    def _unplaced(self, primitive: Unplaced, term: Term) -> None:
        number = self._add(term, TermKind.MISSING, [primitive.course])
        self._watch(primitive.course, number, WatchKind.UNPLACED, Change.PLACED | Change.RESIZED)

    @encode.register
    def _start_cost(self, primitive: StartCost, term: Term) -> None:
        lengths = self._lengths[primitive.course]
        if primitive.length is not None and primitive.length not in lengths:
            return
        key = primitive.costs, primitive.basis, primitive.length, lengths
        if key not in self._memory:
            times = range(self._week.size)
            self._memory[key] = self._pool.table(
                self._pool.table(min(NOWHERE, primitive.cost(start, length)) for start in times)
                if length in lengths
                else 0
                for length in range(max(lengths) + 1)
            )
        number = self._add(term, courses=[primitive.course])
        self._watch(
            primitive.course, number, WatchKind.START, Change.MOVED | Change.RESIZED, 0, self._memory[key]
        )

    @encode.register
    def _block_count(self, primitive: BlockCount, term: Term) -> None:
        count, sizes = primitive.count, primitive.sizes
        course = self._numbering.course[primitive.course]
        term.data = self._pool.list(
            (course, primitive.length or 0, count.least, _most(count), sizes.least, _most(sizes))
        )
        number = self._add(term, TermKind.BLOCK_COUNT, [primitive.course])
        self._watch(primitive.course, number, WatchKind.WHOLE, Change.RESIZED)

    @encode.register
    def _choice_cost(self, primitive: ChoiceCost, term: Term) -> None:
        key = tuple(primitive.costs.items()), primitive.other, primitive.empty
        if key not in self._memory:
            self._memory[key] = self._pool.table(map(primitive.cost, self._numbering.resources))
        number = self._add(term, courses=[primitive.course])
        details = primitive.role, self._memory[key], primitive.by_length, primitive.unplaced_too
        self._watch(primitive.course, number, WatchKind.CHOICE, ~Change.MOVED, *details)

    @encode.register
    def _distinct(self, primitive: Distinct, term: Term) -> None:
        known = self._numbering.resource
        fixed = sorted(known[resource] for resource in primitive.fixed if resource in known)
        roles = (x for course, role in primitive.roles for x in (self._numbering.course[course], role))
        term.data = self._pool.list((self._pool.list(fixed), self._pool.list(roles)))
        term.base, term.limits = len(primitive.fixed), Limits(0, primitive.most)
        courses = dict.fromkeys(course for course, _role in primitive.roles)
        number = self._add(term, TermKind.DISTINCT, courses)
        for course in courses:
            self._watch(course, number, WatchKind.WHOLE, Change.RESIZED | Change.RECHOSEN)

    @encode.register
    def _workload(self, primitive: Workload, term: Term) -> None:
        term.base, term.limits, term.unit = primitive.base, primitive.limits, primitive.unit
        number = self._add(term, courses=[course for course, _role, _share in primitive.shares])
        resource = self._numbering.resource.get(primitive.resource)
        for course, role, share in primitive.shares if resource else ():
            self._watch(
                course, number, WatchKind.SHARE, Change.RESIZED | Change.RECHOSEN, role, resource or 0, share
            )

    @encode.register
    def _at_once(self, primitive: AtOnce, term: Term) -> None:
        row = self._rows.of(primitive.track)
        if row.single and primitive.most:
            return
        key = AtOnce, primitive.times, primitive.most, row.single
        if key not in self._memory:
            days = self._by_day(range(self._week.size) if primitive.times is None else primitive.times)
            measure = Measure.BUSY if row.single else Counted.OVER
            self._memory[key] = tuple((day, Shape(mask, measure, primitive.most)) for day, mask in days)
        self._add_cells(term, row, self._memory[key])

    @encode.register
    def _tally(self, primitive: Tally, term: Term) -> None:
        row = self._rows.of(primitive.track)
        p = primitive
        key = p.windows, p.measure, p.each, p.total, p.size, p.skip_empty, row.single
        if key not in self._memory:
            self._memory[key] = self._tally_parts(primitive, row.single)
        cells, term.windows, term.limits, term.base = self._memory[key]
        if term.windows:
            row.counted |= needs_counts(term.windows[0][0][0][1])
            self._add_whole(term, TermKind.WINDOWS, [row], ())
        else:
            self._add_cells(term, row, cells)

    def _tally_parts(
        self, tally: Tally, single: bool
    ) -> tuple[Cells, tuple[tuple[Cells, Limits], ...], Limits, int]:
        """Cells that each add to the sum, or failing that whole windows; then the term's limits and base."""
        measure: int = tally.measure
        if single and measure == Measure.LOAD:
            measure = Measure.BUSY
        elif not single and measure == Measure.LONE:
            measure = Counted.LONE_LESSONS
        windows = [(self._by_day(window), tally.limits(i)) for i, window in enumerate(tally.windows)]
        base = 0 if tally.skip_empty else sum(limits.least for days, limits in windows if not days)
        windows = [(days, limits) for days, limits in windows if days]
        total, skip, adds_up = tally.total, int(tally.skip_empty), measure != Measure.USED
        if (
            len(windows) == 1
            and total == NONE
            and adds_up
            and not base
            and not (skip and windows[0][1].least)
        ) and len(windows[0][0]) > 1:
            total, windows = windows[0][1], [(windows[0][0], NONE)]
        if all(len(days) == 1 or (adds_up and limits == NONE) for days, limits in windows):
            cells = tuple(
                (day, Shape(mask, measure, tally.size, limits.least, _most(limits), skip))
                for days, limits in windows
                for day, mask in days
                if limits.least or _most(limits) < (mask.bit_count() if single else NOWHERE)
            )
            return cells, (), total, base
        parts = tuple(
            (tuple((day, Shape(mask, measure, tally.size, skip_empty=skip)) for day, mask in days), limits)
            for days, limits in windows
        )
        return (), parts, total, base

    @encode.register
    def _travel(self, primitive: Travel, term: Term) -> None:
        places = primitive.places
        key = Travel, id(places)
        if key not in self._memory:
            courses = self._numbering.problem.courses
            table = [min((places.get(r, NOWHERE) for r in c.resources), default=NOWHERE) for c in courses]
            table += [NOWHERE if r is None else places.get(r, NOWHERE) for r in self._numbering.resources]
            self._memory[key] = self._pool.table(table)
        within = NOWHERE if primitive.within is None else primitive.within
        cells = tuple(
            (
                day,
                Shape(
                    (1 << len(times)) - 1,
                    Counted.TRAVEL,
                    within,
                    0,
                    primitive.most_a_day,
                    0,
                    self._memory[key],
                ),
            )
            for day, times in enumerate(self._week.by_day)
        )
        term.limits = Limits(0, primitive.most)
        self._add_cells(term, self._rows.of(primitive.track), cells)

    @encode.register
    def _succession(self, primitive: Succession, term: Term) -> None:
        key = Succession, id(primitive.ruled_out)
        if key not in self._memory:
            self._memory[key] = self._pool.table(
                self._pool.list(
                    x
                    for day, mask in self._by_day(set(times))
                    for x in (day, _signed(mask), _signed(mask >> 32))
                )
                for times in primitive.ruled_out
            )
        rows = [self._rows.of(primitive.first), self._rows.of(primitive.second)]
        self._add_whole(term, TermKind.SUCCESSION, rows, (rows[0].number, rows[1].number, self._memory[key]))

    @encode.register
    def _linked(self, primitive: Linked, term: Term) -> None:
        if rows := [self._rows.of(Track.of(course)) for course in primitive.courses]:
            self._add_whole(term, TermKind.LINKED, rows, (row.number for row in rows))

    @encode.register
    def _pair(self, primitive: Pair, term: Term) -> None:
        first, second, relation = primitive.first, primitive.second, primitive.relation
        if primitive.outermost or first in self._flexible or second in self._flexible:
            firsts, seconds = self._lengths[first], self._lengths[second]
            grid = self._pool.table(
                self._pool.table(
                    self._relation(relation, a, b) if a in firsts and b in seconds else 0
                    for b in range(max(seconds) + 1)
                )
                for a in range(max(firsts) + 1)
            )
            numbers = self._numbering.course
            term.data = self._pool.list((numbers[first], numbers[second], primitive.outermost, grid))
            number = self._add(term, TermKind.PAIR, (first, second))
            for course in {first, second}:
                self._watch(course, number, WatchKind.WHOLE, Change.MOVED | Change.RESIZED)
            return
        number = self._add(term, courses=(first, second))
        of_course, lessons, same = self._numbering.of_course, self._numbering.lessons, first == second
        for x, y in (
            combinations(of_course[first], 2) if same else product(of_course[first], of_course[second])
        ):
            a, b = lessons[x].length, lessons[y].length
            self.links[x].append((y, self._relation(relation, a, b, same), number))
            self.links[y].append((x, self._relation(relation, a, b, same, flipped=True), number))

    def _relation(
        self, relation: Relation, a: int, b: int, either: bool = False, flipped: bool = False
    ) -> int:
        """A table with a first row and column of zeros for unplaced lessons.

        With `either`, whichever lesson is earlier stands first in the relation.
        """
        key = relation, a, b, either, flipped
        if key not in self._memory:
            import numpy as np

            table = relation.table(self._week, a, b)
            if either:
                ahead = np.triu(np.ones_like(table, dtype=bool), int(a > b))
                table = np.where(ahead, table, relation.table(self._week, b, a).T)
            data = np.pad(table.T if flipped else table, ((1, 0), (1, 0))).astype(np.int32).tobytes()
            if data not in self._memory:
                self._memory[data] = self._pool.raw(data)
            self._memory[key] = self._memory[data]
        offset: int = self._memory[key]
        return offset


def _signed(bits: int) -> int:
    """The low 32 bits as the pool's kind of integer."""
    return (bits + 2**31) % 2**32 - 2**31
