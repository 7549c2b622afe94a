"""A sheet as its filled cells, each of which knows where it stands. Rows and columns count from 1."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from functools import cached_property
from typing import NamedTuple

from engine import limits
from engine.i18n import _

MOST_MERGED_CELLS = limits.Limit(2_000_000, limits.CELLS.what)
_INVISIBLE = re.compile(
    "[\x00-\x08\x0e-\x1b\x7f-\x84\x86-\x9f\xad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff\ufffe\uffff\ud800-\udfff]"
)


@dataclass(frozen=True)
class Broken:
    """A formula with no usable result. The text is its error, or itself if it was never worked out."""

    text: str


Value = str | float | bool | date | time | timedelta | Broken
Area = tuple[int, int, int, int]
"""Top, left, bottom and right, all included."""


def tidy(text: str) -> str:
    """Without what a reader cannot see: stray spaces, line breaks and invisible characters."""
    if not (text.isascii() and text.isprintable()):
        text = unicodedata.normalize("NFC", _INVISIBLE.sub("", text))
    return " ".join(text.split())


def shown(value: Value) -> str:
    if isinstance(value, str):
        return tidy(value)
    if isinstance(value, Broken):
        return tidy(value.text)
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, float | int):
        return f"{value:.15g}"
    if isinstance(value, timedelta):
        return "{:02}:{:02}".format(*divmod(round(value.total_seconds() / 60), 60))
    if isinstance(value, datetime):
        return shown(value.time() if value.year <= 1904 else value.date())
    if isinstance(value, time):
        return shown(timedelta(hours=value.hour, minutes=value.minute, seconds=value.second))
    return value.isoformat()


def letters(column: int) -> str:
    """Such as "AB"."""
    before, last = divmod(column - 1, 26)
    return (letters(before) if before else "") + chr(ord("A") + last)


def sheet_place(name: str) -> str:
    return _("sheet {sheet}").format(sheet=name) if name else ""


class Cell(NamedTuple):
    sheet: str
    """Empty in a text file."""
    row: int
    column: int
    value: Value = ""
    text: str = ""
    """The value as tidy text."""

    @property
    def address(self) -> str:
        return f"{letters(self.column)}{self.row}"

    @property
    def place(self) -> str:
        if not self.sheet:
            return _("line {number}, cell {cell}").format(number=self.row, cell=self.address)
        return _("sheet {sheet}, cell {cell}").format(sheet=self.sheet, cell=self.address)

    def holding(self, value: Value) -> "Cell":
        """Another value in the same place."""
        return self._replace(value=value, text=shown(value))


@dataclass(eq=False)
class Sheet:
    name: str
    rows: dict[int, dict[int, Cell]]
    """The filled cells, in reading order."""
    covered: dict[tuple[int, int], Cell] = field(default_factory=dict)
    """The cell that shows in each other place of a merged area."""
    hidden: bool = False
    hidden_rows: frozenset[int] = frozenset()
    turned: bool = False
    """Rows and columns have changed places. The cells keep their true addresses."""

    @staticmethod
    def of(name: str, values: Iterable[tuple[int, int, Value]], merged: Iterable[Area] = ()) -> "Sheet":
        """From (row, column, value) in reading order."""
        sheet = Sheet(name, {})
        for row, column, value in values:
            if text := shown(value):
                sheet.rows.setdefault(row, {})[column] = Cell(name, row, column, value, text)
        limits.COLUMNS.check(max(map(len, sheet.rows.values()), default=0), name)
        last_row = max(sheet.rows, default=0)
        last_column = max((max(cells) for cells in sheet.rows.values()), default=0)
        size = 0
        for top, left, bottom, right in merged:
            if cell := sheet.rows.get(top, {}).get(left):
                rows, columns = (
                    range(top, min(bottom, last_row) + 1),
                    range(left, min(right, last_column) + 1),
                )
                size += len(rows) * len(columns)
                MOST_MERGED_CELLS.check(size, cell.place)
                sheet._cover(cell, rows, columns)
        sheet.rows = {row: cells for row, cells in sheet.rows.items() if cells}
        return sheet

    def _cover(self, cell: Cell, rows: range, columns: range) -> None:
        for row in rows:
            for column in columns:
                if (row, column) != (cell.row, cell.column):
                    self.covered[row, column] = cell
                    self.rows.get(row, {}).pop(column, None)

    def get(self, row: int, column: int) -> Cell | None:
        """What shows in that place."""
        cells = self.rows.get(row)
        return (cells and cells.get(column)) or self.covered.get((row, column))

    def at(self, row: int, column: int) -> Cell:
        """Like `get`, with a blank cell for an empty place."""
        return self.get(row, column) or Cell(self.name, *((column, row) if self.turned else (row, column)))

    def cells(self) -> Iterator[Cell]:
        for cells in self.rows.values():
            yield from cells.values()

    @cached_property
    def transposed(self) -> "Sheet":
        rows: dict[int, dict[int, Cell]] = {}
        for row, cells in self.rows.items():
            for column, cell in cells.items():
                rows.setdefault(column, {})[row] = cell
        covered = {(column, row): cell for (row, column), cell in self.covered.items()}
        return Sheet(self.name, dict(sorted(rows.items())), covered, self.hidden, turned=not self.turned)
