"""Workbooks: .xlsx, .xlsm, .xlsb, .xls and .ods."""

import io
from collections.abc import Iterator
from typing import TYPE_CHECKING
from xml.etree.ElementTree import ParseError
from xml.parsers.expat import ExpatError

from engine import limits
from engine.errors import InputError
from engine.formats import files
from engine.formats.interface import Source
from engine.formats.sheets import survey
from engine.formats.sheets.cells import Sheet, Value
from engine.i18n import _

if TYPE_CHECKING:
    from python_calamine import CalamineSheet

COMPOUND_FILE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
"""How .xls begins, and any workbook that has a password."""


def recognises(source: Source) -> bool:
    if source.data.startswith(COMPOUND_FILE):
        return any(
            name.encode("utf-16-le") in source.data for name in ("Workbook", "Book", "EncryptedPackage")
        )
    names = source.zip_names
    return "xl/workbook.xml" in names or "xl/workbook.bin" in names or survey.is_ods(source)


def read(source: Source) -> list[Sheet]:
    from python_calamine import CalamineError, PasswordError

    try:
        return list(_sheets(source))
    except PasswordError:
        raise InputError(
            _("The workbook is protected by a password."), _("Save a copy without the password.")
        ) from None
    except (CalamineError, ParseError, ExpatError, LookupError, ValueError, OverflowError, OSError):
        raise files.damaged() from None
    except BaseException as error:
        if type(error).__name__ == "PanicException":  # Rust's, which cannot be imported.
            raise files.damaged() from None
        raise


def _sheets(source: Source) -> Iterator[Sheet]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    data, surveys = survey.of(source)
    cells = 0
    with CalamineWorkbook.from_filelike(io.BytesIO(data)) as book:
        for position, about in enumerate(book.sheets_metadata):
            if about.typ != SheetTypeEnum.WorkSheet:
                continue
            found = surveys.get(about.name) or survey.Survey()
            content = book.get_sheet_by_index(position)
            cells += content.height * content.width
            limits.CELLS.check(cells)
            merged = found.merged or [
                (top + 1, left + 1, bottom + 1, right + 1)
                for (top, left), (bottom, right) in content.merged_cell_ranges or ()
            ]
            values = dict(_values(content)) | found.values
            sheet = Sheet.of(about.name, ((*place, values[place]) for place in sorted(values)), merged)
            sheet.hidden = about.visible != SheetVisibleEnum.Visible
            sheet.hidden_rows = frozenset(row for row in sheet.rows if row in found.hidden_rows)
            yield sheet


def _values(content: "CalamineSheet") -> Iterator[tuple[tuple[int, int], Value]]:
    top, left = content.start or (0, 0)
    for row, values in enumerate(content.to_python(), top + 1):
        for column, value in enumerate(values, left + 1):
            if value != "":
                yield (row, column), value
