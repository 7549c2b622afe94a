"""Puts grids on sheets, sized and set up for the printer. Lengths are in points."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from openpyxl import Workbook
from openpyxl.styles import Alignment
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.page import PageMargins
from openpyxl.worksheet.pagebreak import Break
from openpyxl.worksheet.worksheet import Worksheet

from engine.formats.grid_sheets.looks import Look, Pen, stress_first_line
from engine.formats.sheets.writing import add_sheet, add_table, fit_to_page, margin_text, put
from engine.reports import paging, tints
from engine.reports.page_setup import PAPERS
from engine.reports.shapes import BETWEEN, Cell, Grid, Listing, Report

PAPER_CODES = {"a4": 9, "a3": 8, "letter": 1}
"""Excel's."""
SIDE_MARGIN, END_MARGIN = 29, 50
CHARACTER = 5.45
"""The unit of a column's width."""
TITLE, HEADING, GAP, LABEL, SECTION = 28, 20, 14, 70, 24
HIGHEST_ROW = 409
"""Excel's limit."""
MOST_BREAKS = 1026
"""Excel's limit on a sheet's page breaks."""
WIDEST_OVERVIEW = 14
"""Columns to a page."""


class Sizes(NamedTuple):
    font: float
    column: float
    rows: list[list[float]]
    """By grid."""
    page: float
    """The height that a page holds, once the sheet is scaled to its width."""


class Drawer:
    def __init__(self, book: Workbook, report: Report, paper: str = "a4") -> None:
        self.book, self.report, self.paper = book, report, paper if paper in PAPER_CODES else "a4"
        self.pen = Pen()

    def add_listing(self, listing: Listing) -> None:
        sheet = add_table(self.book, listing.title, listing.columns, listing.rows)
        wrapped = Alignment(wrap_text=True, vertical="top")
        widths = [CHARACTER * column.width for column in sheet.column_dimensions.values()]
        for at, row in enumerate(listing.rows, 2):
            lines = max(_lines(str(value), width, 10) for value, width in zip(row, widths, strict=True))
            sheet.row_dimensions[at].height = min(13 * lines + 3, HIGHEST_ROW)
            for column in range(len(row)):
                sheet.cell(at, column + 1).alignment = wrapped
        if listing.note:
            put(sheet, len(listing.rows) + 3, 1, listing.note)
        self._set_up(sheet, landscape=False)

    def add_grids(self, title: str, grids: Sequence[Grid], several: bool = False) -> None:
        """One below another with a blank row between."""
        sheet = add_sheet(self.book, title)
        overview, count = grids[0].has_sections, max(len(grid.columns) for grid in grids)
        landscape = count > 7 or not (several or overview)
        runs = paging.column_runs(count, WIDEST_OVERVIEW if overview else count)
        sizes = self._sizes(grids, len(runs[0]), landscape, several or overview)
        first = 3 if overview else 2
        for column, width in enumerate([*[SECTION] * overview, LABEL, *[sizes.column] * count], 1):
            sheet.column_dimensions[get_column_letter(column)].width = width / CHARACTER
        top, used = 1, 0.0
        for grid, heights in zip(grids, sizes.rows, strict=True):
            height = TITLE + HEADING + sum(heights) + GAP
            if used and (not several or used + height > sizes.page) and len(sheet.row_breaks) < MOST_BREAKS:
                sheet.row_breaks.append(Break(top - 1))
                used = 0.0
            used += height
            top = self._draw(sheet, grid, top, heights, sizes)
        self._set_up(sheet, landscape)
        sheet.sheet_view.showGridLines = False
        if overview:
            sheet.freeze_panes = "C3"
            sheet.print_title_rows, sheet.print_title_cols = "1:2", "A:B"
            sheet.page_setup.fitToWidth = len(runs)
            for run in runs[1:]:
                sheet.col_breaks.append(Break(first + run.start - 1))
            for rows in paging.row_runs(grids[0], sizes.rows[0], sizes.page - TITLE - 2 * HEADING)[1:]:
                sheet.row_breaks.append(Break(2 + rows.start))

    def _sizes(self, grids: Sequence[Grid], across: int, landscape: bool, compact: bool) -> Sizes:
        """Columns are widened, which makes the print smaller, until nearly every week fits on a page.

        If that is no help they stay as they were. For owners side by side, it is a day that must fit.
        """
        short, long = PAPERS[self.paper]
        wide, high = (long, short) if landscape else (short, long)
        width, height = wide - 2 * SIDE_MARGIN, 0.93 * (high - 2 * END_MARGIN)
        overview = grids[0].has_sections
        font, labels = (10 if compact else 12), LABEL + SECTION * overview
        narrowest = max(1.0, (labels + across * 8 * font) / width)
        for scale in (narrowest * step for step in (1, 1.15, 1.3, 1.5, 1.75, 1)):
            column = min((width * scale - labels) / across, 250 * CHARACTER)
            rows = [_heights(grid, column, font) for grid in grids]
            room = height * scale - TITLE - HEADING - GAP
            days = (
                sum(own[at] for at in run)
                for g, own in zip(grids, rows, strict=True)
                for _name, run in g.sections()
            )
            fitting = [day <= room - HEADING * overview for day in days]
            if sum(fitting) >= 0.9 * len(fitting):
                break
        if not compact:
            rows = [_stretched(grid, own, room) for grid, own in zip(grids, rows, strict=True)]
        return Sizes(font, column, rows, height * scale)

    def _draw(self, sheet: Worksheet, grid: Grid, top: int, heights: list[float], sizes: Sizes) -> int:
        """Returns the row at which the next grid starts."""
        box, size = self.pen.box, sizes.font
        label = 2 if grid.has_sections else 1
        width, body = label + len(grid.columns), top + 2
        heading = Look(size, True, tints.HEADING)
        title = box(sheet, top, 1, grid.title, Look(16, True, boxed=False, left=True), width=width)
        if grid.note:
            put(sheet, top, 1, f"{grid.title}\n{grid.note}")
            stress_first_line(title, 12)
        box(sheet, top + 1, 1, grid.corner, heading, width=label)
        for column, name in enumerate(grid.columns, label + 1):
            box(sheet, top + 1, column, name, heading)
        for name, rows in grid.sections() if grid.has_sections else ():
            box(sheet, body + rows.start, 1, name, heading._replace(upright=True), len(rows))
        for at, row in enumerate(grid.rows, body):
            if row.is_break:
                box(sheet, at, label, row.caption, Look(9, fill=tints.BREAK), width=width - label + 1)
            else:
                text = f"{row.label}\n{row.clock}".strip()
                stress_first_line(box(sheet, at, label, text, heading._replace(size=10)), 10)
        for cell in grid.cells:
            colours = {self.report.tints.get(entry.colour, "") for entry in cell.entries}
            fill = tints.CLOSED if cell.closed else colours.pop() if len(colours) == 1 else ""
            look = Look(size - 2, fill=fill, left=True) if len(cell.entries) > 1 else Look(size, True, fill)
            made = box(sheet, body + cell.row, label + 1 + cell.column, _cell_text(cell), look, cell.height)
            if len(cell.entries) == 1:
                stress_first_line(made, size)
        names = max(_lines(name, sizes.column, size) for name in grid.columns)
        tops = TITLE + 8 * bool(grid.note), HEADING + (names - 1) * 1.3 * size
        for at, height in enumerate([*tops, *heights, GAP], top):
            sheet.row_dimensions[at].height = round(min(height, HIGHEST_ROW), 1)
        return body + len(grid.rows) + 1

    def _set_up(self, sheet: Worksheet, landscape: bool) -> None:
        fit_to_page(sheet)
        sheet.page_setup.paperSize = PAPER_CODES[self.paper]
        sheet.page_setup.orientation = "landscape" if landscape else "portrait"
        side, end = SIDE_MARGIN / 72, END_MARGIN / 72
        sheet.page_margins = PageMargins(side, side, end, end, 0.3, 0.3)
        sheet.print_options.horizontalCentered = True
        header, footer = sheet.oddHeader, sheet.oddFooter
        assert header is not None and footer is not None
        header.left.text = margin_text(self.report.school)
        header.right.text = margin_text(self.report.details.heading)
        footer.left.text = margin_text(self.report.details.footer)
        footer.right.text = "&P / &N"


def _cell_text(cell: Cell) -> str:
    """One lesson has a line for each name. Several have a line each."""
    if len(cell.entries) == 1:
        lines = list(cell.entries[0].texts)
    else:
        lines = [f"• {BETWEEN.join(entry.texts)}" for entry in cell.entries]
    return "\n".join([*lines, cell.clock] if cell.clock else lines)


def _lines(text: str, width: float, size: float) -> int:
    """A guess on the safe side: Excel does not fit the height of a row with merged cells."""
    letters = max((width - 6) / (0.52 * size), 1)
    return sum(
        1 if len(line) <= letters else math.ceil(1.15 * len(line) / letters) for line in text.split("\n")
    )


def _heights(grid: Grid, width: float, size: float) -> list[float]:
    lines = paging.row_lines(
        grid, lambda cell: _lines(_cell_text(cell), width, size - 2 * (len(cell.entries) > 1))
    )
    return [
        15
        if row.is_break
        else min(1.25 * size * max(count, _lines(row.label, LABEL, 10) + 1) + 4, HIGHEST_ROW)
        for row, count in zip(grid.rows, lines, strict=True)
    ]


def _stretched(grid: Grid, heights: list[float], room: float) -> list[float]:
    """Evens the rows out as far as the page allows."""
    for least in range(68, 0, -4):
        evened = [
            own if row.is_break else max(own, least) for row, own in zip(grid.rows, heights, strict=True)
        ]
        if sum(evened) <= room:
            return evened
    return heights
