"""A university term as a workbook that can be edited by hand, and loses nothing."""

from engine.formats.interface import Source
from engine.formats.semester_workbook.layout import Page
from engine.formats.semester_workbook.reader import read
from engine.formats.semester_workbook.writer import write
from engine.formats.sheets import books, read_sheets

__all__ = ["read", "recognises", "write"]


def recognises(source: Source) -> bool:
    """Any two of its own sheets will do, so that a missing one is reported as missing."""
    if not books.recognises(source):
        return False
    pages = {Page.named(sheet.name) for sheet in read_sheets(source)}
    return len(pages & {Page.TERM, Page.SECTIONS, Page.TIMES, Page.DISTRIBUTIONS}) >= 2
