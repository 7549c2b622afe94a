"""Finds each sheet's columns, and gathers every fault so that all are reported at once."""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from engine.errors import InputError, Notice
from engine.formats.importing.words import fold
from engine.formats.semester_workbook import memory
from engine.formats.semester_workbook.layout import LAYOUTS, Column, Page
from engine.formats.sheets import Broken, Cell, Sheet
from engine.formats.sheets.cells import sheet_place
from engine.i18n import _

MOST_FAULTS = 50
HEADER_ROWS = 10
"""How far down the headers are looked for."""


def fault(cell: Cell, message: str, remedy: str = "") -> InputError:
    return InputError(message, remedy, place=cell.place)


@dataclass(frozen=True)
class Row:
    sheet: Sheet
    number: int
    columns: dict[Column, int]
    repeated: list[Cell]

    def __getitem__(self, column: Column) -> Cell:
        """Blank where the sheet lacks the column."""
        if column not in self.columns:
            return Cell(self.sheet.name, self.number, 1)
        return _usable(self.sheet.at(self.number, self.columns[column]))

    def filled(self, column: Column) -> Cell:
        if not (cell := self[column]).text:
            raise fault(cell, _("The column {column} cannot be empty here.").format(column=column.label))
        return cell


def _usable(cell: Cell) -> Cell:
    if isinstance(cell.value, Broken):
        raise fault(cell, _("This formula has no usable result."), _("Type the value instead."))
    return cell


class _Header(NamedTuple):
    column: Column | None
    rank: int
    """Among the column's spellings. Beside "Disciplina", "Curso" is the degree."""
    number: int
    """The 2 of "Class 2", or 0."""


def _header(cell: Cell) -> _Header:
    name, number = re.split(r" ?(?=[0-9]{0,9}$)", fold(cell.text), maxsplit=1)
    column = Column.named(name)
    return _Header(column, column.spellings.index(name) if column else 0, int(number or 0))


class _Headers(NamedTuple):
    row: int
    columns: dict[Column, int]
    numbers: dict[int, int]
    """Of the repeated columns. Wherever those stand, these give the order that `Precedence` asks for."""
    ignored: set[int]


class Tables:
    def __init__(self, sheets: Sequence[Sheet]) -> None:
        self.faults: list[Notice] = []
        self.notices: list[Notice] = []
        self._sheets: dict[Page, Sheet] = {}
        for sheet in sheets:
            page = Page.named(sheet.name)
            if page and page not in self._sheets:
                self._sheets[page] = sheet
            elif sheet.rows and not memory.HIDDEN.marks(sheet):
                self.notices.append(Notice(_("This sheet was not read."), place=sheet_place(sheet.name)))
        for page in (Page.TERM, Page.SECTIONS, Page.TIMES):
            if page not in self._sheets:
                self.faults.append(Notice(_("The sheet {name} is missing.").format(name=page.label)))
        self.check()

    def check(self) -> None:
        if self.faults:
            # The warnings may hold the cause, such as a column that was not read.
            raise InputError.of(dict.fromkeys((*self.faults[:MOST_FAULTS], *self.notices)))

    def each(self, page: Page, take: Callable[[Row], None]) -> None:
        sheet = self._sheets.get(page)
        if sheet is None or not sheet.rows:
            return
        top, columns, numbers, ignored = self._headers(page, sheet)
        repeats = LAYOUTS[page].repeated is not None
        known = set(columns.values())
        for number, cells in sheet.rows.items() if columns else ():
            used = [at for at in cells if at in known or (repeats and at not in ignored)]
            if number > top and used and len(self.faults) < MOST_FAULTS:
                further = sorted(set(used) - known, key=lambda at: (numbers.get(at, math.inf), at))
                try:
                    take(Row(sheet, number, columns, [_usable(cells[at]) for at in further]))
                except InputError as error:
                    self.faults += error.notices

    def _headers(self, page: Page, sheet: Sheet) -> _Headers:
        layout = LAYOUTS[page]
        named = {
            number: {at: _header(cell) for at, cell in sheet.rows[number].items()}
            for number in list(sheet.rows)[:HEADER_ROWS]
        }
        top = max(
            named, key=lambda number: len({x.column for x in named[number].values()} & {*layout.needed})
        )
        columns: dict[Column, int] = {}
        numbers, ignored = {}, set()
        for at, (column, _rank, number) in sorted(named[top].items(), key=lambda each: each[1].rank):
            if column in (*layout.needed, *layout.optional) and column and column not in columns:
                columns[column] = at
            elif column and column is layout.repeated:
                numbers[at] = number
            else:
                ignored.add(at)
        self.notices += (
            Notice(_("This column was not read."), place=sheet.at(top, at).place) for at in sorted(ignored)
        )
        missing = [column for column in layout.needed if column not in columns]
        for column in missing:
            message = _("The column {column} is missing.").format(column=column.label)
            self.faults.append(Notice(message, place=sheet_place(sheet.name)))
        in_order = numbers if all(numbers.values()) else {}
        return _Headers(top, {} if missing else columns, in_order, ignored)
