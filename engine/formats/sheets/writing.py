"""Writes cells so that a user's text stays text, whatever it holds."""

import io
import re
from collections.abc import Iterable, Sequence
from copy import copy
from datetime import date
from typing import TYPE_CHECKING, Any

from engine.formats.safe_xml import ILLEGAL
from engine.formats.text import FORMULA_STARTS

if TYPE_CHECKING:
    from openpyxl import Workbook
    from openpyxl.cell import Cell
    from openpyxl.worksheet.worksheet import Worksheet

LONGEST_TEXT = 32_767
"""Excel's limit for a cell, in UTF-16 units."""
LONGEST_TITLE = 31
WIDEST_HEADER, PORTRAIT_WIDTH = 22, 95
"""In characters."""
HEADER_COLOUR = "DCE6F1"

Content = str | int | float | date | None

_LIKE_AN_ESCAPE = re.compile("_(?=x[0-9A-Fa-f]{4}_)")


def _cut(text: str, units: int) -> str:
    return (
        text
        if len(text) <= units // 2
        else text.encode("utf-16-le")[: 2 * units].decode("utf-16-le", "ignore")
    )


def new_book() -> "Workbook":
    from openpyxl import Workbook

    book = Workbook()
    book.remove(book.worksheets[0])
    book.properties.creator = "Horarium"
    return book


def add_sheet(book: "Workbook", title: str) -> "Worksheet":
    """Under the nearest title that Excel allows and the workbook lacks."""
    wanted = " ".join(re.sub(r"[\[\]:*?/\\]", "-", ILLEGAL.sub("", title)).split())
    taken = {name.casefold() for name in (*book.sheetnames, "History")}
    ending, count = "", 1
    while (
        name := (_cut(wanted, LONGEST_TITLE - len(ending)).strip("' ") or "-") + ending
    ).casefold() in taken:
        count += 1
        ending = f" ({count})"
    sheet: Worksheet = book.create_sheet(name)
    return sheet


def put(sheet: "Worksheet", row: int, column: int, value: Content) -> "Cell":
    """Rows and columns count from 1."""
    cell: Cell = sheet.cell(row, column)  # type: ignore[assignment]
    if not isinstance(value, str):
        cell.value = value
    elif value:
        cell.value = _cut(_LIKE_AN_ESCAPE.sub("_x005F_", ILLEGAL.sub("", value)), LONGEST_TEXT)
        cell.data_type = "s"
        if value.startswith(FORMULA_STARTS):
            cell.quotePrefix = True  # Or Excel makes a formula of it as soon as the cell is edited.
    return cell


def add_table(
    book: "Workbook", title: str, headers: Sequence[str], rows: Iterable[Sequence[Content]]
) -> "Worksheet":
    """A sheet with its headers in row 1, frozen, and columns wide enough to read."""
    from openpyxl.styles import Alignment, Font, PatternFill
    from openpyxl.utils import get_column_letter

    sheet = add_sheet(book, title)
    widths = [min(len(header) + 2, WIDEST_HEADER) for header in headers]
    left = Alignment(horizontal="left")  # Or a number runs into the name beside it.
    styles: dict[type, Any] = {}  # Copying one is many times as fast as openpyxl's search for an equal one.
    for row, values in enumerate(rows, 2):
        for column, value in enumerate(values):
            if value is not None and value != "":
                cell: Any = put(sheet, row, column + 1, value)
                if type(value) in styles:
                    cell._style = copy(styles[type(value)])
                elif not isinstance(value, str):
                    cell.alignment = left
                    styles[type(value)] = copy(cell._style)
                widths[column] = max(widths[column], len(str(value)))
    for column, header in enumerate(headers):
        cell = put(sheet, 1, column + 1, header)
        cell.font = Font(name="Calibri", size=11, bold=True)
        cell.fill = PatternFill("solid", fgColor=HEADER_COLOUR)
        cell.alignment = Alignment(horizontal="left", vertical="top", wrap_text=len(header) > WIDEST_HEADER)
        sheet.column_dimensions[get_column_letter(column + 1)].width = max(min(widths[column] + 2, 50), 10)
    sheet.freeze_panes = "A2"
    sheet.print_title_rows = "1:1"
    fit_to_page(sheet)
    if sum(widths) > PORTRAIT_WIDTH:
        sheet.page_setup.orientation = "landscape"
    return sheet


def fit_to_page(sheet: "Worksheet") -> None:
    """One A4 page wide."""
    from openpyxl.worksheet.properties import PageSetupProperties

    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    sheet.page_setup.paperSize = int(sheet.PAPERSIZE_A4)
    sheet.page_setup.fitToHeight = 0


def margin_text(text: str) -> str:
    """For a page's header, where an ampersand starts a code and Excel allows 255 characters."""
    while len(text.replace("&", "&&").encode("utf-16-le")) > 2 * 120:
        text = text[: min(len(text), 121) - 2] + "…"
    return text.replace("&", "&&")


def to_bytes(book: "Workbook") -> bytes:
    packed = io.BytesIO()
    book.save(packed)
    return packed.getvalue()
