"""The flat tables that the kernel reads. `records.pxd` declares the same records, and documents them."""

import struct
from array import array
from collections.abc import Iterable
from enum import IntEnum, IntFlag
from typing import NamedTuple

NOWHERE = 2**31 - 1
"""Also stands for no upper limit."""
UNLIMITED = 2**62

LONGEST_TABLED_DAY = 11
MASK_TABLE_BUDGET = 1 << 20
"""Entries in all. Beyond either limit, costs are worked out from the mask rather than looked up."""


class Counted(IntEnum):
    """Measures beyond `Measure`. With `LOAD`, they need more than a mask."""

    LONE_LESSONS = 13
    OVER = 14
    TRAVEL = 15


class TermKind(IntEnum):
    SUM = 0
    MISSING = 1
    BLOCK_COUNT = 2
    DISTINCT = 3
    LINKED = 4
    SUCCESSION = 5
    PAIR = 6
    WINDOWS = 7


class WatchKind(IntEnum):
    START = 0
    UNPLACED = 1
    CHOICE = 2
    SHARE = 3
    WHOLE = 4


class Change(IntFlag):
    MOVED = 1
    PLACED = 2
    RESIZED = 4
    RECHOSEN = 8


class Shape(NamedTuple):
    """What a cell measures, wherever it is."""

    window: int
    measure: int
    size: int = 1
    least: int = 0
    most: int = 0
    skip_empty: int = 0
    places: int = 0


class Records:
    def __init__(self, layout: str) -> None:
        self._struct = struct.Struct("=" + layout)
        self.size = self._struct.size
        self.data = bytearray()

    def __len__(self) -> int:
        return len(self.data) // self.size

    def add(self, *fields: int) -> None:
        self.data += self._struct.pack(*fields)


class Pool:
    """Lists and tables of integers, each stored once."""

    def __init__(self) -> None:
        self.items = array("i", [0])
        self._known: dict[tuple[int, ...], int] = {(0,): 0}

    def list(self, items: Iterable[int]) -> int:
        values = tuple(items)
        return self._store((len(values), *values))

    def table(self, items: Iterable[int]) -> int:
        """Its offset is never 0, which records use for none."""
        return self.list(items) + 1

    def raw(self, data: bytes) -> int:
        offset = len(self.items)
        self.items.frombytes(data)
        return offset

    def _store(self, values: tuple[int, ...]) -> int:
        offset = self._known.get(values)
        if offset is None:
            offset = self._known[values] = len(self.items)
            self.items.extend(values)
        return offset


class Tables:
    def __init__(self, first_times: tuple[int, ...]) -> None:
        self.first_times = first_times
        self.pool = Pool()
        self.lesson = Records("10i")
        self.course = Records("15i")
        self.role = Records("6i")
        self.resource = Records("3i")
        self.row = Records("3i")
        self.row_day = Records("6i")
        self.cell = Records("Q10i")
        self.term = Records("5q6i")
        self.watch = Records("7i")
        self.link = Records("4i")
        self.choices = 0
        self.movable = 0
        self.travels = False
        self.words = 0
        self.conflicts = bytearray()
        self.mask_tables: dict[tuple[int, tuple[tuple[Shape, int], ...]], int] = {}
        self.wide_size = 1

    def mask_table(self, periods: int, parts: tuple[tuple[Shape, int], ...]) -> int:
        """Orders a table of the weighted sum of some shapes for each mask of a day; 0 if there is no room."""
        key = periods, parts
        if key not in self.mask_tables:
            if periods > LONGEST_TABLED_DAY or self.wide_size > MASK_TABLE_BUDGET:
                return 0
            self.mask_tables[key] = self.wide_size
            self.wide_size += 1 << periods
        return self.mask_tables[key]
