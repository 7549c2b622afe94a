"""The styles of a grid's cells."""

from copy import copy
from typing import Any, NamedTuple

from openpyxl.cell import Cell
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils.indexed_list import IndexedList
from openpyxl.worksheet.cell_range import CellRange
from openpyxl.worksheet.worksheet import Worksheet

from engine.formats.sheets.writing import put

FONT = "Arial"
"""Every system has it, or one of the same widths."""
RULE = Side("thin", color="FF555B66")


class Look(NamedTuple):
    size: float = 11
    bold: bool = False
    fill: str = ""
    boxed: bool = True
    left: bool = False
    upright: bool = False


class Pen:
    """Writes boxes. openpyxl's own merging is quadratic in a sheet's ranges, and its styling is slow."""

    def __init__(self) -> None:
        self._styles: dict[Look, Any] = {}

    def box(
        self, sheet: Worksheet, row: int, column: int, text: str, look: Look, height: int = 1, width: int = 1
    ) -> Cell:
        for each_row in range(row, row + height):
            for each_column in range(column, column + width):
                self._style(sheet.cell(each_row, each_column), look)
        if height * width > 1:
            last_row, last_column = row + height - 1, column + width - 1
            sheet.merged_cells.ranges.add(CellRange(None, column, row, last_column, last_row))
        return put(sheet, row, column, text)

    def _style(self, cell: Any, look: Look) -> None:
        if look in self._styles:
            cell._style = copy(self._styles[look])
            return
        cell.font = Font(name=FONT, size=look.size, bold=look.bold)
        cell.alignment = Alignment(
            "left" if look.left else "center", "center", 90 if look.upright else 0, wrap_text=True
        )
        cell.number_format = "@"  # Or Excel makes a date of a class such as 1-2 when it is typed here.
        if look.fill:
            cell.fill = PatternFill("solid", fgColor=f"FF{look.fill}")
        if look.boxed:
            cell.border = Border(RULE, RULE, RULE, RULE)
        self._styles[look] = copy(cell._style)


def set_default_font(book: Any) -> None:
    """Columns are measured in its digits, so a substitute would change how much fits on a page."""
    font = Font(name=FONT, size=10)
    book._fonts = IndexedList([font])
    book._named_styles["Normal"].font = font


def stress_first_line(cell: Cell, size: float) -> None:
    first, line_feed, rest = str(cell.value).partition("\n")
    if rest:
        cell.value = CellRichText(
            TextBlock(InlineFont(rFont=FONT, sz=size, b=True), first),
            TextBlock(InlineFont(rFont=FONT, sz=size - 1, b=False), line_feed + rest),
        )
