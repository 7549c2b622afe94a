"""Workbooks of timetables that are ready to print, and the grids of the plain workbook."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

from engine.formats import handouts
from engine.formats.grid_sheets.text import cell_text, entries
from engine.formats.interface import Target
from engine.formats.sheets.writing import new_book, to_bytes
from engine.project import AnyProject
from engine.reports.contents import SCHOOL, TITLES, Contents
from engine.reports.shapes import Grid, Report
from engine.weekly.model import Slot, Timetable

if TYPE_CHECKING:
    from openpyxl import Workbook

__all__ = ["GridCell", "add_grids", "entries", "grid_cells", "workbook", "write"]

HEADING_ROWS = 2
"""Of a grid: its title, and its days."""


class GridCell(NamedTuple):
    """Where the plain workbook shows one period of one class or teacher."""

    sheet: str
    row: int
    column: int
    resource: str
    slot: Slot
    text: str
    lessons: tuple[int, ...]
    """Positions in the timetable, in the order of `entries(text)`."""


def write(project: AnyProject, target: Target) -> bytes:
    report = handouts.chosen_report(Contents(project), target, SCHOOL, "class", "teacher", "room")
    several = target.options.choice("layout", ("page", "several")) == "several"
    own_tabs = target.options.choice("tabs", ("part", "each")) == "each"
    return workbook(report, several, own_tabs, target.options.choice("paper", ("a4", "a3", "letter")))


def workbook(report: Report, several: bool = False, own_tabs: bool = False, paper: str = "a4") -> bytes:
    from engine.formats.grid_sheets.drawing import Drawer
    from engine.formats.grid_sheets.looks import set_default_font

    book = new_book()
    set_default_font(book)
    drawer = Drawer(book, report, paper)
    for chapter in report.chapters:
        for listing in chapter.listings:
            drawer.add_listing(listing)
        if own_tabs or any(grid.has_sections for grid in chapter.grids):
            for grid in chapter.grids:
                drawer.add_grids(grid.title, [grid])
        elif chapter.grids:
            drawer.add_grids(chapter.title, chapter.grids, several)
    return to_bytes(book)


def add_grids(book: "Workbook", project: AnyProject) -> list[GridCell]:
    """Appends a sheet by class and one by teacher, unless they would be empty."""
    from engine.formats.grid_sheets.drawing import Drawer

    report = _plain_report(project)
    drawer = Drawer(book, report)
    return [
        cell
        for chapter in report.chapters
        for cell in _cells(drawer.add_grids(chapter.title, chapter.grids), chapter.grids, project.timetable)
    ]


def grid_cells(project: AnyProject) -> list[GridCell]:
    """What `add_grids` would return, with the sheets' titles in English."""
    chapters = _plain_report(project).chapters
    return [cell for each in chapters for cell in _cells(TITLES[each.key], each.grids, project.timetable)]


def _plain_report(project: AnyProject) -> Report:
    """It has no notes, which whoever reads the grids back would take for part of a name."""
    contents = Contents(project)
    report = contents.report([part for part in ("class", "teacher") if part in contents.parts])
    chapters = (c._replace(grids=tuple(replace(grid, note="") for grid in c.grids)) for c in report.chapters)
    return replace(report, chapters=tuple(chapters))


def _cells(sheet: str, grids: Sequence[Grid], timetable: Timetable) -> Iterator[GridCell]:
    top = 1 + HEADING_ROWS
    for grid in grids:
        for cell in grid.cells:
            text = cell_text(cell)
            for at in range(cell.row, cell.row + (0 if cell.closed else cell.height)):
                slot = Slot(cell.column, grid.rows[at].tick or 0)
                free = {x for entry in cell.entries for x in entry.lessons if _covers(timetable, x, slot)}
                lessons = []
                for entry in cell.entries:
                    lessons += [x for x in entry.lessons if x in free][:1]
                    free.difference_update(lessons)
                yield GridCell(sheet, top + at, cell.column + 2, grid.owner, slot, text, tuple(lessons))
        top += len(grid.rows) + 1 + HEADING_ROWS


def _covers(timetable: Timetable, position: int, slot: Slot) -> bool:
    lesson = timetable.lessons[position]
    return lesson.start is not None and 0 <= slot.period - lesson.start.period < lesson.length
