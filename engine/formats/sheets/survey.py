"""What python-calamine leaves out, taken from the workbook's XML before it reads the values.

It gives errors and formulas without a result as empty cells, knows no hidden rows, and sets aside memory
for the whole rectangle around a sheet's values, which one stray space in the last row makes enormous.
"""

import html
import io
import posixpath
import re
import zipfile
from dataclasses import dataclass, field
from xml.parsers import expat

from defusedxml.ElementTree import fromstring

from engine import limits
from engine.formats.interface import Source
from engine.formats.sheets.cells import Area, Broken, Value

ROOMY = 1_000_000
"""Cells in a rectangle that is read as it is, however empty."""
FAR_ROWS, FAR_COLUMNS = 2000, 200
"""A value beyond so many empty rows or columns is a stray."""

_FILLED = re.compile(rb'<(?:\w+:)?c\s[^>]*?\br="([A-Z]{1,3})(\d+)"[^>]*(?<!/)>(.*?)</(?:\w+:)?c>', re.DOTALL)
_FORMULA = re.compile(rb"<(?:\w+:)?f(?:\s[^>]*)?(?:/>|>([^<]*)<)")
_RESULT = re.compile(rb"<(?:\w+:)?[vt](?:\s[^>]*)?(?<!/)>([^<]+)")
_HIDDEN_ROW = re.compile(rb'<(?:\w+:)?row\s[^>]*?\br="(\d+)"[^>]*\bhidden="(?:1|true)"')
_EMPTY = re.compile(rb"<c [^>]*/>")
_SHARED_TEXT = re.compile(rb"<(?:\w+:)?si\b(?:\s*/>|>(.*?)</(?:\w+:)?si>)", re.DOTALL)


@dataclass
class Survey:
    values: dict[tuple[int, int], Value] = field(default_factory=dict)
    merged: list[Area] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)


def is_ods(source: Source) -> bool:
    if not {"mimetype", "content.xml"} <= set(source.zip_names):
        return False
    with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
        return b"spreadsheet" in archive.read("mimetype")


def of(source: Source) -> tuple[bytes, dict[str, Survey]]:
    """The file to give python-calamine, and what to add to each of its sheets."""
    if "xl/workbook.xml" not in source.zip_names and not is_ods(source):
        return source.data, {}
    with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
        if "xl/workbook.xml" not in source.zip_names:
            return source.data, _OpenDocument(archive.read("content.xml")).surveys
        surveys: dict[str, Survey] = {}
        lighter: dict[str, bytes] = {}
        filled = 0
        for name, part in _parts(archive).items():
            xml = archive.read(part)
            filled += xml.count(b"</c>") + xml.count(b":c>")
            limits.ROWS.check(xml.count(b"</row>") + xml.count(b":row>"), name)
            limits.CELLS.check(filled, name)
            surveys[name] = Survey(
                hidden_rows={int(row) for row in _HIDDEN_ROW.findall(xml)} if b"hidden=" in xml else set()
            )
            kept = _survey_cells(archive, xml, surveys[name])
            if kept is not None:
                lighter[part] = kept
        return (_repacked(archive, lighter) if lighter else source.data), surveys


def _parts(archive: zipfile.ZipFile) -> dict[str, str]:
    """Each sheet's name, with its part of the archive."""
    targets = {
        link.get("Id"): posixpath.normpath(posixpath.join("/xl", link.get("Target", ""))).lstrip("/")
        for link in fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    }
    spelt = {name.lower(): name for name in archive.namelist()}
    return {
        sheet.get("name", ""): spelt[targets[link].lower()]
        for sheet in fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet")
        for attribute, link in sheet.attrib.items()
        if attribute.endswith("}id") and targets[link].lower() in spelt
    }


def _column(name: bytes) -> int:
    return sum((letter - 64) * 26**power for power, letter in enumerate(reversed(name)))


def _survey_cells(archive: zipfile.ZipFile, xml: bytes, survey: Survey) -> bytes | None:
    """Notes the broken cells. If there are strays, notes them too and returns the sheet without them."""
    if len(xml) > ROOMY:
        xml = _EMPTY.sub(b"", xml) if xml.count(b"<c ") == xml.count(b'<c r="') else xml
    rows: set[int] = set()
    columns: set[bytes] = set()
    for cell in _FILLED.finditer(xml):
        rows.add(int(cell[2]))
        columns.add(cell[1])
        if (b"f" in cell[3] or b"#" in cell[3]) and (broken := _broken(cell[0])):
            survey.values[int(cell[2]), _column(cell[1])] = broken
    numbers = set(map(_column, columns))
    if max(rows, default=0) * max(numbers, default=0) <= ROOMY:
        return None
    last_row, last_column = _last_near(rows, FAR_ROWS), _last_near(numbers, FAR_COLUMNS)
    limits.CELLS.check(last_row * last_column)
    if (last_row, last_column) == (max(rows), max(numbers)):
        return None
    shared = "xl/sharedStrings.xml"
    texts = _SHARED_TEXT.findall(archive.read(shared)) if shared in archive.namelist() else []

    def take_stray(cell: re.Match[bytes]) -> bytes:
        row, column = int(cell[2]), _column(cell[1])
        if row <= last_row and column <= last_column:
            return cell[0]
        value = _text(cell[3])
        survey.values.setdefault((row, column), _text(texts[int(value)]) if b' t="s"' in cell[0] else value)
        return b""

    return _FILLED.sub(take_stray, xml)


def _text(xml: bytes) -> str:
    return html.unescape(b"".join(_RESULT.findall(xml)).decode("utf-8", "replace"))


def _broken(cell: bytes) -> Broken | None:
    formula, result = _FORMULA.search(cell), _text(cell)
    written = "=" + html.unescape((formula[1] or b"").decode("utf-8", "replace")) if formula else ""
    if b' t="e"' in cell:
        return Broken(written if written and result == "#NAME?" else result or "#N/A")
    # An empty text is a proper result.
    return Broken(written) if formula and not result and b' t="str"' not in cell else None


def _last_near(numbers: set[int], gap: int) -> int:
    last = 0
    for number in sorted(numbers):
        if number - last > gap:
            break
        last = number
    return last


def _repacked(archive: zipfile.ZipFile, parts: dict[str, bytes]) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as copy:
        for name in dict.fromkeys(archive.namelist()):
            copy.writestr(name, parts[name] if name in parts else archive.read(name))
    return packed.getvalue()


class _OpenDocument:
    """Follows the rows and cells of `content.xml`, any of which may stand for many."""

    def __init__(self, content: bytes) -> None:
        self.surveys: dict[str, Survey] = {}
        self._survey = Survey()
        self._row = self._next_row = self._column = 1
        self._hidden = False
        self._width = 0
        parser = expat.ParserCreate()
        parser.StartElementHandler = self._start
        parser.Parse(content, True)

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        def count(name: str) -> int:
            return max(1, int(attributes.get(f"table:number-{name}", 1)))

        if tag == "table:table":
            self._survey = self.surveys[attributes.get("table:name", "")] = Survey()
            self._next_row, self._width = 1, 0
        elif tag == "table:table-row":
            self._row, self._column = self._next_row, 1
            self._next_row += count("rows-repeated")
            self._hidden = attributes.get("table:visibility", "visible") != "visible"
        elif tag in ("table:table-cell", "table:covered-table-cell"):
            row, column = self._row, self._column
            self._column += count("columns-repeated")
            if "office:value-type" not in attributes:
                return
            self._width = max(self._width, self._column - 1)
            limits.ROWS.check(self._next_row - 1)
            limits.CELLS.check(self._width * (self._next_row - 1))
            if self._hidden:
                self._survey.hidden_rows.add(row)
            if attributes.get("calcext:value-type") == "error":
                self._survey.values[row, column] = Broken("#N/A")
            height, width = count("rows-spanned"), count("columns-spanned")
            if height * width > 1:
                self._survey.merged.append((row, column, row + height - 1, column + width - 1))
