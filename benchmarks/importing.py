"""Importing a load sheet: 500 rows in under 1 s, and ten times the rows in at most 12 times that."""

import io
import statistics
import tempfile
import time
import zipfile
from pathlib import Path

from openpyxl import Workbook

from engine import api
from engine.formats.importing import fields, names, words

ROWS = 500
MOST_SECONDS, MOST_RATIO = 1.0, 12.0
REPEATS = 5
LAST_ROW = 1_048_576
SUBJECTS = (
    "Português",
    "Matemática",
    "História",
    "Geografia",
    "Ciências",
    "Inglês",
    "Artes",
    "Música",
    "Xadrez",
    "Teatro",
)
SYLLABLES = ("ba", "ce", "di", "fo", "gu", "la", "me", "ni", "po", "ru")


def _teacher(number: int) -> str:
    letters = "".join(SYLLABLES[int(digit)] for digit in f"{number:04}")
    return f"{letters.capitalize()} {letters[::-1].capitalize()}"


def load_sheet(rows: int) -> bytes:
    """A made-up school as a secretary types it: a title, merged classes, totals and numbers as text."""
    book = Workbook()
    sheet = book.worksheets[0]
    sheet.append(["Atribuição de aulas"])
    sheet.append(["TURMA", "Componente curricular", "Professor(a)", "Nº de aulas"])
    for group in range(rows // len(SUBJECTS)):
        for position, subject in enumerate(SUBJECTS):
            teacher = _teacher(group // 5 * len(SUBJECTS) + position)
            sheet.append([f"{group + 1}º A", subject, teacher, "3" if position % 2 else 2])
        last = 2 + (group + 1) * (len(SUBJECTS) + 1) - 1
        sheet.merge_cells(f"A{last - len(SUBJECTS) + 1}:A{last}")
        sheet.append([None, None, "Total", 25])
    packed = io.BytesIO()
    book.save(packed)
    return packed.getvalue()


def with_stray_formatting(data: bytes, step: int = 1) -> bytes:
    """A styled, empty cell in every `step`th row down to Excel's last, and a space in its last cell."""
    rows = "".join(f'<row r="{row}"><c r="A{row}" s="0"/></row>' for row in range(10_000, LAST_ROW, step))
    rows += f'<row r="{LAST_ROW}"><c r="XFD{LAST_ROW}" t="inlineStr"><is><t> </t></is></c></row>'
    packed = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b"</sheetData>", f"{rows}</sheetData>".encode()))
    return packed.getvalue()


def _seconds(path: Path, rows: int) -> float:
    """Processor time, with nothing remembered from the run before."""
    for remembering in (words.fold, names.strict_key, names.loose_key, fields.meanings):
        remembering.cache_clear()
    started = time.process_time()
    courses = api.load(path).problem.courses
    seconds = time.process_time() - started
    if len(courses) != rows:
        raise AssertionError(f"{len(courses)} rows were read of {rows}.")
    return seconds


def main(argv: list[str]) -> int:
    with tempfile.TemporaryDirectory() as folder:
        small, large, stray = (Path(folder, f"{name}.xlsx") for name in ("small", "large", "stray"))
        small.write_bytes(load_sheet(ROWS))
        large.write_bytes(load_sheet(10 * ROWS))
        stray.write_bytes(with_stray_formatting(small.read_bytes()))
        first = _seconds(small, ROWS)
        runs = [(_seconds(small, ROWS), _seconds(large, 10 * ROWS)) for _run in range(REPEATS)]
        few, many = (statistics.median(column) for column in zip(*runs, strict=True))
        formatted = _seconds(stray, ROWS)
    print(f"{ROWS} rows, first import: {first:.3f} s (target: under {MOST_SECONDS:g} s)")
    print(f"{ROWS} rows, median of {REPEATS}: {few:.3f} s")
    print(f"{10 * ROWS} rows: {many:.3f} s, {many / few:.1f} times that (target: at most {MOST_RATIO:g})")
    print(f"{ROWS} rows, formatted down to row {LAST_ROW}: {formatted:.2f} s")
    return int(first >= MOST_SECONDS or many / few > MOST_RATIO)
