"""Workbooks of timetables that are ready to print, and the grids of the plain workbook."""

from dataclasses import replace
from typing import TYPE_CHECKING

from engine.formats import handouts
from engine.formats.interface import Target
from engine.formats.sheets.writing import new_book, to_bytes
from engine.project import AnyProject
from engine.reports.contents import SCHOOL, Contents
from engine.reports.shapes import Report

if TYPE_CHECKING:
    from openpyxl import Workbook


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


def add_grids(book: "Workbook", project: AnyProject) -> None:
    """Appends a sheet by class and one by teacher, unless they would be empty."""
    from engine.formats.grid_sheets.drawing import Drawer

    contents = Contents(project)
    report = contents.report([part for part in ("class", "teacher") if part in contents.parts])
    drawer = Drawer(book, report)
    for chapter in report.chapters:
        # Whoever reads the grids back would take a note for part of a name.
        drawer.add_grids(chapter.title, [replace(grid, note="") for grid in chapter.grids])
