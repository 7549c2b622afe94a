"""A table found on a sheet, restated in the plain workbook's columns."""

from bisect import bisect
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, field

from engine.formats.importing.fields import Field, Topic
from engine.formats.importing.titles import Known
from engine.formats.importing.values import When
from engine.formats.importing.words import State
from engine.formats.sheets import Cell, Sheet

TITLE_ROWS = 4
"""How far above a table its titles may stand."""


@dataclass
class Row:
    anchor: Cell
    """The cell that stands for the whole row in a message."""
    cells: dict[Field, Cell]
    """Blank ones too: a field is missing only if the table has no such column."""
    more: list[tuple[Field | str, Cell]] = field(default_factory=list)
    """Further columns of a field, and a rule's settings under their headers."""
    titles: tuple[Cell, ...] = ()
    """What stands above it, the nearest first."""
    when: When | None = None
    """The period, where a grid gave it."""
    owner: Field | None = None
    """What kind the one is in whose grid it stands."""
    state: State | None = None
    """In a table of availability."""

    def __getitem__(self, wanted: Field) -> Cell:
        return self.cells.get(wanted) or Cell(*self.anchor[:3])

    def __contains__(self, wanted: Field) -> bool:
        return wanted in self.cells

    def every(self, wanted: Field) -> list[Cell]:
        cells = (self.cells.get(wanted), *(cell for key, cell in self.more if key is wanted))
        return [cell for cell in cells if cell and cell.text]


@dataclass(frozen=True)
class Column:
    header: Cell
    key: str
    """The option that says what it holds."""
    field: Field | None


@dataclass
class Table:
    topic: Topic
    corner: Cell
    layout: str
    """For the user, marked with `N_`."""
    rows: list[Row] = field(default_factory=list)
    columns: tuple[Column, ...] = ()
    """Of a list."""
    titles: tuple[Cell, ...] = ()
    periods: list[tuple[Cell, When]] = field(default_factory=list)
    """Of a grid: each day and period that it has, filled or not."""


def rows_of(tables: Iterable[Table], *topics: Topic) -> Iterator[Row]:
    return (row for table in tables if table.topic in topics for row in table.rows)


class Page:
    """A sheet being searched, which remembers the cells that its tables have taken."""

    def __init__(self, sheet: Sheet, known: Known) -> None:
        self.sheet, self.known = sheet, known
        self.taken: set[Cell] = set()
        self.passed_over: set[Cell] = set()
        """Taken, and still to be reported as not used: totals."""
        self._rows = list(sheet.rows)

    def transposed(self) -> "Page":
        page = Page(self.sheet.transposed, self.known)
        page.taken, page.passed_over = self.taken, self.passed_over
        return page

    def rows_below(self, row: int) -> Iterator[int]:
        """Those that have anything."""
        return map(self._rows.__getitem__, range(bisect(self._rows, row), len(self._rows)))

    def free(self, row: int) -> dict[int, Cell]:
        """By column."""
        return {
            column: cell for column, cell in self.sheet.rows.get(row, {}).items() if cell not in self.taken
        }

    def take(self, cells: Iterable[Cell]) -> None:
        self.taken.update(cells)

    def pass_over(self, cells: Collection[Cell]) -> None:
        self.taken.update(cells)
        self.passed_over.update(cells)

    def titles(self, row: int, left: int, right: int) -> tuple[Cell, ...]:
        """The cells above a table, the nearest row first, up to the table before it."""
        found: list[Cell] = []
        for above in range(row - 1, max(row - 1 - TITLE_ROWS, 0), -1):
            cells = [cell for column in range(left, right + 1) if (cell := self.sheet.get(above, column))]
            if not self.taken.isdisjoint(cells):
                break
            found += cells
        return tuple(dict.fromkeys(found))
