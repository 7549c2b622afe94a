"""Data on a hidden sheet, packed into plain letters, which no spreadsheet program trims or converts."""

import base64
import zlib
from typing import TYPE_CHECKING, NamedTuple

from engine import limits
from engine.errors import InputError, Notice
from engine.formats.sheets.cells import Sheet, sheet_place
from engine.formats.sheets.writing import add_sheet, put
from engine.i18n import _

if TYPE_CHECKING:
    from openpyxl import Workbook

TITLE = "Horarium"
PIECE = 30_000
"""Characters to a cell."""


class HiddenSheet(NamedTuple):
    """Its first row has these two, and each further row a piece of the data."""

    signature: str
    version: int

    def add_to(self, book: "Workbook", data: bytes) -> None:
        sheet = add_sheet(book, TITLE)
        sheet.sheet_state = "hidden"
        put(sheet, 1, 1, self.signature)
        put(sheet, 1, 2, self.version)
        text = base64.b64encode(zlib.compress(data)).decode()
        for row, at in enumerate(range(0, len(text), PIECE), 2):
            put(sheet, row, 1, f"#{text[at : at + PIECE]}")

    def marks(self, sheet: Sheet) -> bool:
        return sheet.at(1, 1).text == self.signature

    def unpack(self, sheet: Sheet) -> bytes:
        """Nothing, or only a part, if the sheet is damaged."""
        if isinstance(version := sheet.at(1, 2).value, float | int) and version > self.version:
            raise InputError(
                _("This workbook was saved by a newer version of Horarium."), _("Update Horarium to open it.")
            )
        try:
            packed = base64.b64decode("".join(sheet.at(row, 1).text[1:] for row in sheet.rows if row > 1))
            return zlib.decompressobj().decompress(packed, limits.FILE_SIZE.most * limits.MEGABYTE)
        except (ValueError, zlib.error):
            return b""


def damaged(sheet: Sheet, remedy: str = "") -> Notice:
    message = _("This hidden sheet is damaged, so the logo and the named versions are lost.")
    return Notice(message, remedy, place=sheet_place(sheet.name))
