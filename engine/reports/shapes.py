"""What is printed. All text here is translated, and each piece of it is one line."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from engine.project import Details

BETWEEN = " · "
"""Parts names that share a line."""

_UNPRINTABLE = re.compile("[\x00-\x1f\x7f\ud800-\udfff\ufffe\uffff]")


@lru_cache(maxsize=1 << 14)
def one_line(text: str) -> str:
    return " ".join(_UNPRINTABLE.sub(" ", text).split())


def clock(*minutes: int | None) -> str:
    """Such as "07:00–07:50"."""
    return "–".join(f"{each // 60:02}:{each % 60:02}" for each in minutes if each is not None)


@dataclass(frozen=True)
class Entry:
    """One lesson, as it is written in a cell."""

    title: str
    lines: tuple[str, ...] = ()
    colour: str = ""
    """The key of its tint in `Report.tints`."""
    lessons: tuple[int, ...] = field(default=(), compare=False)
    """Positions in the timetable."""

    @property
    def texts(self) -> tuple[str, ...]:
        return self.title, *self.lines


class Row(NamedTuple):
    label: str
    clock: str = ""
    tick: int | None = None
    """When in the day it starts. A break has none, and takes the whole width."""
    section: str = ""
    """The day, where the columns are owners."""

    @property
    def is_break(self) -> bool:
        return self.tick is None

    @property
    def caption(self) -> str:
        return "  ".join(filter(None, (self.label, self.clock)))


class Cell(NamedTuple):
    row: int
    column: int
    height: int = 1
    """In rows: 2 for a double."""
    entries: tuple[Entry, ...] = ()
    closed: bool = False
    clock: str = ""
    """Where this day's bells are not those of the row."""


@dataclass(frozen=True)
class Grid:
    """One owner's week with a column a day, or everybody's with a column an owner."""

    title: str
    corner: str
    columns: tuple[str, ...]
    rows: tuple[Row, ...]
    cells: tuple[Cell, ...]
    """They cover every row but the breaks exactly once, ordered by row and then by column."""
    note: str = ""
    owner: str = ""

    @property
    def has_sections(self) -> bool:
        return any(row.section for row in self.rows)

    def sections(self) -> list[tuple[str, range]]:
        starts = [
            at for at, row in enumerate(self.rows) if not at or row.section != self.rows[at - 1].section
        ]
        ends = [*starts[1:], len(self.rows)]
        return [
            (self.rows[start].section, range(start, end)) for start, end in zip(starts, ends, strict=False)
        ]


@dataclass(frozen=True)
class Listing:
    """A plain table, such as the broken rules."""

    title: str
    columns: tuple[str, ...]
    rows: tuple[tuple[str | float, ...], ...]
    note: str = ""


class Chapter(NamedTuple):
    key: str
    title: str
    grids: tuple[Grid, ...] = ()
    listings: tuple[Listing, ...] = ()


@dataclass(frozen=True)
class Report:
    school: str
    details: Details
    chapters: tuple[Chapter, ...]
    tints: Mapping[str, str]
    """By an entry's colour: six hexadecimal digits. There are none in black and white."""

    @property
    def title(self) -> str:
        return " — ".join(filter(None, (self.school, self.details.heading)))
