"""The plain workbook, and every other spreadsheet, which `importing` restates in its terms."""

import gc

from engine.formats import sheets
from engine.formats.interface import Source, Target
from engine.project import Project
from engine.weekly.model import Problem, Timetable

School = Project[Problem, Timetable]


def recognises(source: Source) -> bool:
    return sheets.is_spreadsheet(source)


def read(source: Source) -> School:
    from engine.formats.workbook.reading.reading import Reading

    collecting = gc.isenabled()
    gc.disable()  # Reading makes many objects and no garbage; searching them grows faster than the sheet.
    try:
        return Reading(sheets.read_sheets(source), source.options).school()
    finally:
        if collecting:
            gc.enable()


def write(project: School, target: Target) -> bytes:
    from engine.formats.sheets.writing import to_bytes
    from engine.formats.workbook.writing.book import plain_book

    return to_bytes(plain_book(project))
