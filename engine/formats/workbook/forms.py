"""Availability forms: a small workbook for each teacher to fill in. The replies are read as any grid is."""

from pathlib import Path

from openpyxl.formatting.rule import CellIsRule
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.worksheet import Worksheet

from engine.errors import InputError
from engine.formats.folders import file_names, zipped
from engine.formats.importing.fields import Field as F
from engine.formats.interface import Target
from engine.formats.sheets.writing import (
    HEADER_COLOUR,
    add_sheet,
    fit_to_page,
    margin_text,
    new_book,
    put,
    to_bytes,
)
from engine.formats.workbook import School
from engine.formats.workbook.labels import Labels
from engine.i18n import _
from engine.reports.shapes import clock
from engine.weekly.model import Kind, Problem, Resource, Slot

CANNOT, RATHER_NOT = "X", "?"
COLOURS = {CANNOT: "F4B6B6", RATHER_NOT: "FCE8A6"}
NO_PERIOD = "BFBFBF"
TOP = 5
"""The row of the days."""


def write(project: School, target: Target) -> bytes | dict[Path, bytes]:
    """A folder, or a zip archive if the name ends so."""
    problem, labels = project.problem, Labels(project.problem)
    teachers = [teacher for teacher in problem.of_kind(Kind.TEACHER) if not teacher.vacant]
    names = file_names((labels.resource[teacher.id] for teacher in teachers), ".xlsx")
    forms = {name: form(problem, teacher, labels) for name, teacher in zip(names, teachers, strict=True)}
    if not forms:
        raise InputError(_("There are no teachers to send forms to."), _("Enter the teachers first."))
    if target.path.suffix.lower() != ".zip":
        paths = {target.path / name: data for name, data in forms.items()}
        if any(path.exists() for path in paths):
            raise InputError(
                _("This folder already has forms, which may have been filled in."),
                _("Choose another folder."),
            )
        return paths
    return zipped(forms)


def form(problem: Problem, teacher: Resource, labels: Labels) -> bytes:
    book = new_book()
    sheet = add_sheet(book, _("Availability"))
    put(sheet, 1, 1, f"{F.TEACHER.label}:").font = Font(name="Calibri", size=14)
    put(sheet, 1, 2, labels.resource[teacher.id]).font = Font(name="Calibri", size=14, bold=True)
    put(sheet, 2, 1, _("X = I cannot come; ? = I would rather not"))
    put(sheet, 3, 1, _("Empty = I can come"))
    sheet.oddHeader.center.text = margin_text(problem.name) or None  # type: ignore[union-attr]
    days = problem.week.days
    longest = max((day.periods for day in days), key=len)
    for column, label in enumerate((F.PERIOD.label, *labels.days), 1):
        _box(sheet, TOP, column, label, HEADER_COLOUR)
        sheet.column_dimensions[get_column_letter(column)].width = 20 if column == 1 else 14
    for position, period in enumerate(longest):
        row = TOP + 1 + position
        alike = {day.periods[position].starts for day in days if position < len(day.periods)} == {
            period.starts
        }
        times = f" ({clock(period.starts, period.ends)})" if alike and period.starts is not None else ""
        _box(sheet, row, 1, f"{position + 1}{times}", HEADER_COLOUR)
        sheet.row_dimensions[row].height = 24
        for number, day in enumerate(days):
            slot = Slot(number, position)
            mark = CANNOT if slot in teacher.unavailable else RATHER_NOT if slot in teacher.disliked else ""
            absent = position >= len(day.periods) or day.periods[position].closed
            _box(sheet, row, number + 2, mark, NO_PERIOD if absent else None)
    _add_marks(sheet, f"B{TOP + 1}:{get_column_letter(len(days) + 1)}{TOP + len(longest)}")
    sheet.sheet_view.showGridLines = False
    fit_to_page(sheet)
    return to_bytes(book)


def _box(sheet: Worksheet, row: int, column: int, text: str, colour: str | None) -> None:
    cell, line = put(sheet, row, column, text), Side("thin", "808080")
    cell.border = Border(line, line, line, line)
    cell.alignment = Alignment(horizontal="center", vertical="center")
    cell.font = Font(name="Calibri", size=11, bold=True)
    if colour:
        cell.fill = PatternFill("solid", fgColor=colour)


def _add_marks(sheet: Worksheet, area: str) -> None:
    choices = DataValidation(type="list", formula1=f'"{CANNOT},{RATHER_NOT}"', allow_blank=True)
    choices.add(area)
    sheet.add_data_validation(choices)
    for mark, colour in COLOURS.items():
        fill = PatternFill("solid", bgColor=colour)
        sheet.conditional_formatting.add(area, CellIsRule("equal", [f'"{mark}"'], fill=fill))  # type: ignore[no-untyped-call]
