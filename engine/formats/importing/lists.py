"""A list: headers in one row, and a record in each row below them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice, pairwise

from engine import limits
from engine.formats.importing import headers, values, words
from engine.formats.importing.fields import (
    COLUMNS,
    FIELD_OF,
    REMARKS,
    TOPIC_OF,
    Field,
    Topic,
    is_header,
    meanings,
)
from engine.formats.importing.headers import CORE, IGNORE, Header, column_key
from engine.formats.importing.inquiry import Inquiry
from engine.formats.importing.tables import Column, Page, Row, Table
from engine.formats.sheets import Cell
from engine.formats.sheets.cells import letters
from engine.i18n import N_, _

F = Field
LAYOUT = N_("list")
TITLE_OVERHANG = 4
"""Columns by which a title may stand to the right of its table."""
NAMES = (*FIELD_OF.values(), F.YEAR, F.SUBJECT, F.NAME, F.DAY, F.SHIFT)
_ONE_CELL_IS_A_RECORD = (*TOPIC_OF.values(), Topic.RULES, Topic.SCHOOL, Topic.WEEK, Topic.BELLS)


def find(page: Page, row: int, inquiry: Inquiry) -> list[Table]:
    cells = page.free(row)
    labels = [cell.text.endswith(":") for cell in cells.values()]
    if labels[:2] == [True, False] and not is_header(list(cells.values())[1].text):
        return []  # A title such as "Professor: | Ana".
    if not any(meanings(cell.text) or inquiry.answer(column_key(cell)) for cell in cells.values()):
        return []
    found = headers.find(cells, inquiry, page.titles(row, min(cells), max(cells)))
    return [read(page, row, header, inquiry) for header in found]


def guess(page: Page, inquiry: Inquiry) -> Table | None:
    """Takes the first wide rows for a list of lessons, whose columns the user will be asked about."""
    for row in page.sheet.rows:
        cells = page.free(row)
        if len(cells) >= 3 and any(
            values.whole(cell) is not None for below in (row, row + 1) for cell in page.free(below).values()
        ):
            if any(values.whole(cell) is not None for cell in cells.values()):
                row, cells = row - 1, {column: cell.holding("") for column, cell in cells.items()}
            return read(
                page,
                row,
                Header(Topic.LESSONS, cells, headers.assign(cells, Topic.LESSONS, inquiry)),
                inquiry,
            )
    return None


def begins_a_table(cells: Sequence[Cell]) -> bool:
    if any(isinstance(cell.value, float) or cell.text.isdecimal() for cell in cells):
        return False
    count = sum(
        is_header(cell.text) or min(meanings(cell.text).values(), default=100) < 100 for cell in cells
    )
    days = {words.weekday(cell.text, ordinals=True) for cell in cells} - {None}
    return (
        count >= 2
        or len(days) >= 3
        or (
            count == 1
            and sum(words.is_like_class(cell.text) for cell in cells) >= 2
            and is_header(cells[0].text)
        )
    )


def _lines(page: Page, top: int, header: Header, own: bool) -> Iterator[tuple[int, list[Cell]]]:
    """Each row down to the next table, with the cells that begin in it."""
    left, right = min(header.cells), max(header.cells)
    for row in page.rows_below(top):
        cells = [cell for column, cell in page.free(row).items() if left <= column <= right]
        if not own and begins_a_table(cells):
            return
        if cells:
            yield row, cells


def read(page: Page, top: int, header: Header, inquiry: Inquiry) -> Table:
    if header.topic is Topic.LESSONS:
        limits.LESSON_ROWS.check(len(page.sheet.rows), page.sheet.name)
    right = max(header.cells)
    last_in_row = right >= max(page.sheet.rows.get(top, [0]))
    titles = page.titles(top, max(min(header.cells) - 1, 1), right + TITLE_OVERHANG * last_in_row)
    alone = header.topic is Topic.named(page.sheet.name) and (inquiry.own or header.topic is Topic.RULES)
    lines = list(_lines(page, top, header, alone))
    header = _settled(page, header, [row for row, _cells in lines], inquiry)
    columns = tuple(
        Column(cell, column_key(cell), header.fields.get(column)) for column, cell in header.cells.items()
    )
    table = Table(header.topic, columns[0].header, LAYOUT, columns=columns, titles=titles)
    page.take(header.cells.values())
    sections: list[Cell] = []
    heads = set(header.cells.values())
    last = top
    for row, cells in lines:
        shown = {column: page.sheet.at(row, column) for column in header.cells}
        filled = {shown[column] for column in header.fields if shown[column].text}
        if heads & filled or (
            row == top + 1
            and not alone
            and header.topic is Topic.LESSONS
            and _continues_header(shown, header)
        ):
            page.take(cells)  # The lower half of a header.
        elif _is_total(shown, header, inquiry):
            page.pass_over(cells)
        elif _is_record(filled, shown, header, inquiry.own, after_gap=row > last + 1):
            table.rows.append(_row(cells[0], shown, header, (*sections, *titles)))
            page.take(cells)
            last = row
        else:
            sections = [
                *cells,
                *(sections if row > last + 1 and sections and sections[0].row > last else ()),
            ][:6]
    if not inquiry.own:
        fill_down(table.rows, list(header.fields.values()), inquiry)
    return table


def _continues_header(shown: dict[int, Cell], header: Header) -> bool:
    """Such as "semanais" under "Aulas"."""
    joined = [
        (field, f"{header.cells[at].text} {shown[at].text}")
        for at, field in header.fields.items()
        if shown[at].text
    ]
    return (
        bool(joined)
        and all(
            meanings(text).get(field, 100) < 100 and words.fold(text)[-1:].isalpha() for field, text in joined
        )
        and any(len(words.fold(cell.text)) > 3 for cell in shown.values())
    )


def _is_total(shown: dict[int, Cell], header: Header, inquiry: Inquiry) -> bool:
    if header.topic in (Topic.RULES, Topic.SCHOOL, Topic.BELLS, Topic.CHOICES):
        return False
    if inquiry.own and header.topic is not Topic.LESSONS:
        return False
    marked = [cell for cell in shown.values() if words.is_total(cell.text)]
    if not marked or any(shown[column].text for column, field in header.fields.items() if field is F.COURSE):
        return False
    if any(cell.text in written for cell in marked for written in inquiry.written.values()):
        return False
    # "Total" in a remark, or a subject named "Qualidade Total", stands beside a full set of names.
    others = [
        shown[column]
        for column, field in header.fields.items()
        if field in NAMES and shown[column] not in marked
    ]
    return sum(bool(cell.text) for cell in others) < 2 or any(
        words.fold(cell.text) in ("total", "subtotal") for cell in marked
    )


def _is_record(filled: set[Cell], shown: dict[int, Cell], header: Header, own: bool, after_gap: bool) -> bool:
    if own:
        return len(filled) > 1 or header.topic in _ONE_CELL_IS_A_RECORD
    by_field = {field: shown[column] for column, field in header.fields.items()}
    if header.topic in _ONE_CELL_IS_A_RECORD:
        spread = len(filled) == 1 and sum(cell in filled for cell in shown.values()) > 1
        note = len(filled) == 1 and after_gap and header.topic not in TOPIC_OF.values()
        return (
            bool(filled)
            and not spread
            and not note
            and (shown[min(header.fields)].text != "" or header.topic is not Topic.WEEK)
        )
    if header.topic is Topic.LESSONS and F.LESSONS in by_field:
        named = sum(bool(cell.text) for field, cell in by_field.items() if field in NAMES)
        counted = values.fraction(by_field[F.LESSONS]) is not None
        return len(filled) > 1 and (not after_gap or counted or named >= 3)
    day = by_field.get(F.DAY)
    if len(filled) == 1 and header.topic is Topic.UNAVAILABLE:
        (only,) = filled
        return (
            words.weekday(only.text, ordinals=True) is not None
            if only == day
            else only == by_field.get(F.PERIOD)
        )
    return len(filled) > 1


def _row(anchor: Cell, shown: dict[int, Cell], header: Header, titles: tuple[Cell, ...]) -> Row:
    row = Row(anchor, {}, titles=titles)
    for column, cell in shown.items():
        field = header.fields.get(column)
        if field is not None and field not in row.cells:
            row.cells[field] = cell
        elif field is not None or header.topic is Topic.RULES:
            row.more.append((field or header.cells[column].text, cell))
    return row


def _settled(page: Page, header: Header, rows: Sequence[int], inquiry: Inquiry) -> Header:
    """With the columns that only their values or the user can explain."""
    fields = dict(header.fields)
    for column, cell in header.cells.items():
        sample = list(islice(filter(None, (page.sheet.get(row, column) for row in rows)), 200))
        answer = inquiry.answer(column_key(cell))
        if not sample or (column in fields and answer == fields[column].key):
            continue
        choices: list[Field] = []
        if answer == IGNORE:
            fields.pop(column, None)
        elif words.fold(cell.text) == "periodo" and header.topic in (Topic.LESSONS, Topic.UNAVAILABLE):
            choices = _senses_of_periodo(sample, header, column)
            if len(choices) == 1:
                fields[column] = choices.pop()
            message = _('Is "{header}" a shift, such as morning, or a period of the day?').format(
                header=cell.text
            )
        elif column not in fields and header.topic is Topic.LESSONS and not inquiry.own:
            have = {F.CLASS if field is F.YEAR else field for field in header.fields.values()}
            if not cell.text or not (have >= set(CORE) or REMARKS.fullmatch(words.fold(cell.text))):
                choices = [field for field in COLUMNS[Topic.LESSONS][:6] if field not in have]
            message = _('What does the column "{header}" hold? It begins with "{example}".').format(
                header=cell.text or letters(cell.column), example=sample[0].text[:40]
            )
        if choices:
            labels = {field.key: field.label for field in choices} | {IGNORE: _("Not used")}
            inquiry.ask(column_key(cell), message, cell.place, labels)
            fields.pop(column, None)
        elif column not in fields and header.topic is not Topic.RULES:
            inquiry.warn(cell.place, _('The column "{header}" was not used.').format(header=cell.text[:60]))
    return replace(header, fields=fields)


def _senses_of_periodo(sample: Sequence[Cell], header: Header, column: int) -> list[Field]:
    """In Brazil it is a shift, a period of the day, or a college's term, which names a class."""
    others = {field for at, field in header.fields.items() if at != column}
    numbers = [(values.period(cell) or values.When()).number or 0 for cell in sample]
    if header.topic is Topic.LESSONS:
        rest = [field for field in (F.LESSONS, F.CLASS) if field not in others]
        return [F.SHIFT, *rest] if any(numbers) else []
    if F.PERIOD in others:
        return []
    return (
        [F.PERIOD, F.SHIFT]
        if all(0 < n <= len(words.Shift) for n in numbers) and F.SHIFT not in others
        else [F.PERIOD]
    )


def _is_planning(row: Row) -> bool:
    return not row[F.CLASS].text and words.is_planning(row[F.SUBJECT].text)


def fill_down(rows: Sequence[Row], fields: Sequence[Field], inquiry: Inquiry) -> None:
    """Repeats a name that is written once for a run of rows, or that ditto marks stand for."""
    names = [field for field in fields if field in NAMES]
    for above, row in pairwise(rows):
        for field in fields:
            if row[field].text.lower() in words.DITTO:
                row.cells[field] = above[field]
    outline: list[Field] = []
    for field in names:
        # Further in, a blank teacher or room means none. A class or a day is never meant to be blank.
        if len(outline) < names.index(field) and field not in (F.CLASS, F.DAY):
            continue
        written = [tuple(row[name].text for name in (*outline, field)) for row in rows if row[field].text]
        blanks = [row for row in rows if not row[field].text and not (field is F.CLASS and _is_planning(row))]
        in_runs = rows and rows[0][field].text and all(a != b for a, b in pairwise(written))
        if not (in_runs and len(blanks) >= len(rows) / 4):
            continue
        inquiry.warn(
            blanks[0][field].place, _("Empty cells in this column were taken to repeat the name above them.")
        )
        for above, row in pairwise(row for row in rows if field is not F.CLASS or not _is_planning(row)):
            if not row[field].text and all(row[name] == above[name] for name in outline):
                row.cells[field] = above[field]
        outline.append(field)
