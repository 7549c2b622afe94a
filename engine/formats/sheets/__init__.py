"""The cells of any spreadsheet: Excel, OpenDocument, a web page's tables, or delimited text."""

from engine.formats.interface import Source
from engine.formats.sheets import books, delimited, web_tables
from engine.formats.sheets.cells import Broken, Cell, Sheet

__all__ = ["Broken", "Cell", "Sheet", "is_spreadsheet", "read_sheets"]


def is_spreadsheet(source: Source) -> bool:
    return books.recognises(source) or source.is_web_page or delimited.recognises(source)


def read_sheets(source: Source) -> tuple[Sheet, ...]:
    """Read once for a source, and kept with it as its other views are."""
    if "sheets" not in vars(source):
        reader = books if books.recognises(source) else web_tables if source.is_web_page else delimited
        vars(source)["sheets"] = tuple(reader.read(source))
    sheets: tuple[Sheet, ...] = vars(source)["sheets"]
    return sheets
