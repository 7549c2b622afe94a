"""Finds each sheet's columns, and gathers every fault so that all are reported at once."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from engine.errors import InputError, Notice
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
            raise InputError.of(dict.fromkeys(self.faults[:MOST_FAULTS]))

    def each(self, page: Page, take: Callable[[Row], None]) -> None:
        sheet = self._sheets.get(page)
        if sheet is None or not sheet.rows:
            return
        top, columns, ignored = self._headers(page, sheet)
        repeats = LAYOUTS[page].repeated is not None
        known = set(columns.values())
        for number, cells in sheet.rows.items() if columns else ():
            used = [at for at in cells if at in known or (repeats and at not in ignored)]
            if number > top and used and len(self.faults) < MOST_FAULTS:
                try:
                    take(Row(sheet, number, columns, [_usable(cells[at]) for at in used if at not in known]))
                except InputError as error:
                    self.faults += error.notices

    def _headers(self, page: Page, sheet: Sheet) -> tuple[int, dict[Column, int], set[int]]:
        """The row of the headers, where each column is, and which columns mean nothing."""
        layout = LAYOUTS[page]
        named = {
            number: {
                at: Column.named(re.sub(r" ?\d+$", "", cell.text)) for at, cell in sheet.rows[number].items()
            }
            for number in list(sheet.rows)[:HEADER_ROWS]
        }
        top = max(named, key=lambda number: len(set(named[number].values()) & set(layout.needed)))
        columns: dict[Column, int] = {}
        ignored = set()
        for at, column in named[top].items():
            if column in (*layout.needed, *layout.optional) and column and column not in columns:
                columns[column] = at
            elif column is None or column is not layout.repeated:
                ignored.add(at)
                self.notices.append(Notice(_("This column was not read."), place=sheet.at(top, at).place))
        missing = [column for column in layout.needed if column not in columns]
        for column in missing:
            message = _("The column {column} is missing.").format(column=column.label)
            self.faults.append(Notice(message, place=sheet_place(sheet.name)))
        return top, {} if missing else columns, ignored
