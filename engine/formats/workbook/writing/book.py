"""Puts the sheets together."""

from collections.abc import Sequence

from openpyxl import Workbook
from openpyxl.worksheet.worksheet import Worksheet

from engine.formats.grid_sheets import add_grids
from engine.formats.importing.fields import COLUMNS, PROMISED, Field, Topic
from engine.formats.sheets.cells import tidy
from engine.formats.sheets.writing import Content, add_table, new_book
from engine.formats.workbook import School, memory
from engine.formats.workbook.labels import Labels
from engine.formats.workbook.memory import KeptCourse, KeptResource, KeptVersion, Memory
from engine.formats.workbook.writing.cells import Record
from engine.formats.workbook.writing.records import Records

LONGEST_CELL = 16_000
"""In characters, any of which may take two of Excel's units."""


def plain_book(project: School) -> Workbook:
    book, labels = new_book(), Labels(project.problem)
    long_texts: list[str] = []
    for topic, records in Records(project, labels).by_topic().items():
        if records or topic in PROMISED:
            add_records(book, topic, records, long_texts)
    if long_texts:
        pieces = (
            (number, f"«{text[at : at + LONGEST_CELL]}»")
            for number, text in enumerate(long_texts, 1)
            for at in range(0, len(text), LONGEST_CELL)
        )
        add_table(book, Topic.LONG_TEXTS.label, (Field.ITEM.label, Field.VALUE.label), pieces)
    tables = len(book.worksheets)
    add_grids(book, project)
    grids = {sheet.title: _digest(sheet) for sheet in book.worksheets[tables:]}
    for title in grids:
        book.move_sheet(book[title], len(PROMISED) - tables)
    memory.HIDDEN.add_to(book, memory.encoded(_memory(project, labels, grids)))
    return book


def add_records(book: Workbook, topic: Topic, records: Sequence[Record], long_texts: list[str]) -> Worksheet:
    """With the promised columns, and those others that hold something."""

    def fitting(value: Content) -> Content:
        if not isinstance(value, str) or len(value) <= LONGEST_CELL:
            return value
        long_texts.append(value)
        return f"[[{len(long_texts)}]]"

    used = {key: None for record in records for key, value in record.items() if value not in (None, "")}
    fields = [field for field in COLUMNS[topic] if field in used or field in PROMISED.get(topic, ())]
    settings = [key for key in used if isinstance(key, str)]
    keys: list[Field | str] = [*fields, *settings]
    rows = ([fitting(record.get(key)) for key in keys] for record in records)
    return add_table(book, topic.label, [*(field.label for field in fields), *settings], rows)


def _digest(sheet: Worksheet) -> str:
    texts = (
        (row, column, tidy(str(value).replace("_x005F_", "_")))
        for row, values in enumerate(sheet.iter_rows(values_only=True), 1)
        for column, value in enumerate(values, 1)
        if value is not None
    )
    return memory.digest(cell for cell in texts if cell[2])


def _memory(project: School, labels: Labels, grids: dict[str, str]) -> Memory:
    problem = project.problem
    return Memory(
        labels.spellings,
        tuple(KeptResource(r.id, r.kind, labels.resource[r.id], r.extras) for r in problem.resources),
        tuple(KeptCourse(course.id, course.resources, course.extras) for course in problem.courses),
        project.timetable.lessons,
        grids,
        problem.extras,
        tuple(KeptVersion(v.name, v.problem, v.timetable, v.saved) for v in project.versions),
        project.origin,
        project.details.logo,
        project.answers,
        project.extras,
    )
