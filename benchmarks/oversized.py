"""Files that are each past one stated limit, for every reader."""

import io
import re
import zipfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

import resources
from benchmarks.exports import school
from engine import limits
from engine.formats import registry
from engine.formats.catalogue import FORMATS
from engine.formats.interface import Target

BILLION = b"1000000000"
TERM = Path(__file__).parent / "fuzz_seeds" / "term.xml"
HEADERS = b"Class;Subject;Teacher;Lessons\n"
SHEET = "xl/worksheets/sheet1.xml"
ENTITIES = b'<!DOCTYPE x [<!ENTITY e0 "ha">%s]>' % b"".join(
    b'<!ENTITY e%d "%s">' % (level, b"&e%d;" % (level - 1) * 10) for level in range(1, 10)
)


def written(name: str) -> bytes:
    """A good school in that format."""
    return next(iter(registry.render(school(10), Target(Path("school")), name).values()))


def changed(data: bytes, pattern: bytes, new: bytes) -> bytes:
    found = re.search(pattern, data)
    if not found:
        raise LookupError(pattern)
    return data[: found.start(1)] + new + data[found.end(1) :]


def packed(parts: dict[str, bytes]) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def workbook(change: Callable[[bytes], bytes]) -> bytes:
    with zipfile.ZipFile(io.BytesIO(written("workbook"))) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    return packed(parts | {SHEET: change(parts[SHEET])})


def with_rows(rows: bytes) -> bytes:
    return workbook(lambda sheet: changed(sheet, rb"()</sheetData>", rows))


def open_document(rows: int, columns: int) -> bytes:
    content = (
        b'<office:document-content><table:table><table:table-row table:number-rows-repeated="%d">'
        b'<table:table-cell office:value-type="float" office:value="1" table:number-columns-repeated="%d"/>'
        b"</table:table-row></table:table></office:document-content>" % (rows, columns)
    )
    parts = {"mimetype": b"application/vnd.oasis.opendocument.spreadsheet", "META-INF/manifest.xml": b"<m/>"}
    return packed(parts | {"content.xml": content})


def many(line: bytes, count: int) -> bytes:
    return b"".join(line % number for number in range(1, count + 1))


def xml(root: str, content: bytes, doctype: bytes = b"") -> bytes:
    return b"%s<%s>%s</%s>" % (doctype, root.encode(), content, root.encode())


def sample(name: str) -> bytes:
    return (resources.FOLDER / "samples" / name).read_bytes()


ROWS, CELLS = limits.ROWS.most + 1, limits.CELLS.most + 1
ROOTS = [known.xml_roots[0] for known in FORMATS if known.xml_roots and known.reads]

QUICK: dict[str, Callable[[], bytes]] = {
    **{f"entities in {root}.xml": partial(xml, root, b"&e9;", ENTITIES) for root in ROOTS},
    **{f"nesting in {root}.xml": partial(xml, root, b"<a>" * 9999 + b"</a>" * 9999) for root in ROOTS},
    "entities.xlsx": lambda: workbook(lambda sheet: changed(sheet, rb"()<worksheet", ENTITIES)),
    "nesting.horarium": lambda: b'{"format":' + b"[" * 100_000,
    "billion lessons.horarium": lambda: changed(written("horarium"), rb'"periods":(3)', BILLION),
    "billion lessons.csv": lambda: HEADERS + b"7A;Maths;Ana;" + BILLION,
    "billion lessons.xlsx": lambda: workbook(lambda sheet: changed(sheet, rb'"D2"[^>]*><v>(3)', BILLION)),
    "billion lessons.fet": lambda: changed(written("fet"), rb"<Duration>(\d+)", BILLION),
    "billion lessons in xhstt.xml": lambda: changed(written("xhstt"), rb"<Duration>(\d+)", BILLION),
    "billion lessons in asc.xml": lambda: changed(written("asc"), rb'periodsperweek="([\d.]+)', BILLION),
    "billion lessons.ectt": lambda: changed(sample("curricula.ectt"), rb"Moreira (4)", BILLION),
    "billion lessons.tim": lambda: changed(sample("enrolments.tim"), rb"(\d+)", BILLION),
    "billion periods.ectt": lambda: changed(sample("curricula.ectt"), rb"per_day: (4)", BILLION),
    "billion periods in itc2019.xml": lambda: changed(TERM.read_bytes(), rb'slotsPerDay="(\d+)', BILLION),
    "billion weeks in itc2019.xml": lambda: changed(TERM.read_bytes(), rb'nrWeeks="(\d+)', BILLION),
    "repeated cells.ods": partial(open_document, 1_000_000, 1000),
    "repeated rows.ods": partial(open_document, ROWS, 1),
    "columns.csv": lambda: HEADERS + b"7A;Maths;Ana;2" + b";x" * limits.COLUMNS.most,
}
"""Small files, which the tests try too."""

LARGE: dict[str, Callable[[], bytes]] = {
    "size.csv": lambda: HEADERS + b" " * (limits.FILE_SIZE.most * limits.MEGABYTE),
    "swollen.xlsx": lambda: with_rows(b" " * (limits.UNPACKED_SIZE.most * limits.MEGABYTE)),
    "parts.xlsx": lambda: packed(dict.fromkeys(map(str, range(limits.ARCHIVE_MEMBERS.most + 1)), b"")),
    "tags.fet": lambda: xml("fet", b"<a/>" * limits.ELEMENTS.most),
    "values.horarium": lambda: b'{"format":[' + b"0," * limits.VALUES.most + b"0]}",
    "rows.csv": lambda: HEADERS + many(b"c%d;Maths;Ana;1\n", ROWS),
    "rows of exams.csv": lambda: b"Student;Exam\n" + many(b"%d;Algebra\n", ROWS),
    "cells.csv": lambda: HEADERS + (b"x;" * 999 + b"x\n") * (CELLS // 1000),
    "merged cells.html": lambda: b"<table>" + b'<tr><td rowspan="999" colspan="999">x' * 3,
    "rows.html": lambda: b"<table>" + b"<tr><td>x" * ROWS,
    "cells.html": lambda: b"<table>" + (b"<tr>" + b"<td>x" * 1000) * (CELLS // 1000 + 1),
    "rows.xlsx": lambda: with_rows(b"<row><c><v>1</v></c></row>" * ROWS),
    "cells.xlsx": lambda: with_rows((b"<row>" + b"<c><v>1</v></c>" * 1000 + b"</row>") * (CELLS // 1000 + 1)),
    "GPU001.TXT": lambda: many(b'%d,"7A","Ana","Maths","",1,1,,\n', ROWS),
    "rows.ectt": lambda: changed(
        sample("curricula.ectt"), rb"COURSES:\s()", many(b"c%d t 1 1 1 0\n", 5 * ROWS)
    ),
    "numbers.tim": lambda: b"1000 1 1 90000\n5\n" + b"0\n" * 90_000_000,
    "rows of lessons.csv": lambda: HEADERS + many(b"c%d;Maths;Ana;1\n", 250_000),
    "lessons.csv": lambda: HEADERS + many(b"c%d;Maths;Ana;30\n", 40_000),
}
