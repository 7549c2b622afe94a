"""A matrix: classes across, teachers or subjects down, and lessons where they meet. Or students by exams."""

import re
from collections.abc import Sequence

from engine.formats.importing import lists, values, words
from engine.formats.importing.fields import REMARKS, Field, Topic, is_header, meanings
from engine.formats.importing.headers import IGNORE, column_key
from engine.formats.importing.inquiry import Inquiry
from engine.formats.importing.tables import Column, Page, Row, Table
from engine.formats.importing.titles import Known
from engine.formats.sheets import Cell
from engine.i18n import N_, _

F = Field
LAYOUT = N_("matrix")
_SIDE = (F.TEACHER, F.SUBJECT, F.STUDENT, F.MAX_PER_DAY, F.DOUBLES, F.LESSONS, F.ROOM, F.SHIFT, F.DAY_OFF)
_COUNT_AND_NAME = re.compile(
    r"(?P<a>\d[\d.,]*)\s*(?:aulas?\b)?[\s(:–/-]+(?P<x>\D.*?)\)?|"
    r"(?P<y>.*?\D)[\s(:–/-]+(?P<b>\d[\d.,]*)(?:\s*aulas?)?\)?"
)


def find(page: Page, top: int, inquiry: Inquiry, known: Known) -> Table | None:
    cells = page.free(top)
    headed = {column: field for column, cell in cells.items() if (field := _side_field(cell, inquiry))}
    across = {
        column: cell
        for column, cell in cells.items()
        if column not in headed and not meanings(cell.text)
        if column > min(headed, default=0) or known.is_class(cell.text)
        if not REMARKS.fullmatch(words.fold(cell.text)) and not words.is_total(cell.text)
        if inquiry.answer(column_key(cell)) is None
    }
    if not across or any(F.DAY in meanings(cell.text) for cell in cells.values()):
        return None
    classes = {column: cell for column, cell in across.items() if known.is_class(cell.text)}
    if len(classes) >= 2 and len({cell.text for cell in classes.values()}) == len(classes):
        across = {column: cell for column, cell in across.items() if column >= min(classes)}
    elif not _has_plain_body(page, top, cells, headed, across):
        return None
    across, bottom = _columns(page, top, across)
    side = _side(page, top, bottom, headed, min(across), inquiry)
    rows = _rows(page, bottom, min((*side, *across)), max((*side, *across)))
    fields = _name_the_side(page, side, rows, known)
    if _is_turned(page, fields, rows, known):
        return None
    body = [cell for row in rows for column in across if (cell := page.sheet.get(row, column))]
    counted = sum(
        bool(values.fraction(cell) is not None or _COUNT_AND_NAME.fullmatch(cell.text)) for cell in body
    )
    named = {F.TEACHER, F.SUBJECT, F.STUDENT} & set(fields.values())
    staffing = not counted and set(fields.values()) == {F.SUBJECT} and len(classes) >= 2
    if not (
        named
        and body
        and (2 * counted >= len(body) or staffing or {F.LESSONS, F.STUDENT} & set(fields.values()))
    ):
        return None
    corner = page.sheet.at(top, min(fields))
    topic = Topic.STUDENTS if F.STUDENT in named else Topic.LESSONS
    columns = tuple(
        Column(cell, column_key(cell), fields[column])
        for column in fields
        if (cell := page.sheet.get(top, column) or page.sheet.get(bottom, column))
    )
    table = Table(topic, corner, LAYOUT, columns=columns, titles=page.titles(top, min(fields), max(across)))
    for row in range(top, bottom + 1):
        page.take(page.free(row).values())
    _read(page, table, rows, fields, across, inquiry)
    for line in table.rows if staffing else ():
        del line.cells[F.LESSONS]
    return table


def _is_turned(page: Page, fields: dict[int, Field], rows: Sequence[int], known: Known) -> bool:
    """Classes or headers down the side belong to a table that is read from the transposed sheet."""
    texts = [
        cell.text for column in list(fields)[:1] for row in rows if (cell := page.sheet.get(row, column))
    ]
    return 2 * sum(known.is_class(text) or is_header(text) for text in texts) > len(texts)


def _side_field(cell: Cell, inquiry: Inquiry) -> Field | None:
    answer = inquiry.answer(column_key(cell))
    if answer is not None:
        return next((field for field in _SIDE if field.key == answer), None)
    # A corner such as "Professor / Turma" names both sides.
    found = meanings(cell.text) or meanings(re.split(r"\s?[/\\×]\s?| x ", cell.text)[0])
    return next((field for field in _SIDE if found.get(field, 100) < 100), None)


def _has_plain_body(
    page: Page, top: int, cells: dict[int, Cell], headed: dict[int, Field], across: dict[int, Cell]
) -> bool:
    """For headers that do not look like classes: only numbers, or a student's marks, stand under them."""
    sides = set(headed.values())
    body = [
        cell for row in range(top + 1, top + 6) for column in across if (cell := page.sheet.get(row, column))
    ]
    if F.STUDENT in sides:
        return len(across) >= 2 and bool(body) and all(values.flag(cell) is not None for cell in body)
    if (
        F.LESSONS in sides
        or not sides & {F.TEACHER, F.SUBJECT}
        or any(F.CLASS in meanings(cell.text) for cell in cells.values())
    ):
        return False
    enough = len(across) >= 2 or words.is_like_class(next(iter(across.values())).text)
    return (
        enough
        and bool(body)
        and all(values.whole(cell) is not None or values.is_blank(cell) for cell in body)
    )


def _columns(page: Page, top: int, across: dict[int, Cell]) -> tuple[dict[int, Cell], int]:
    """Each column's class, and the last row of the header: "6º ano" may stand over "A" and "B"."""
    wide = dict(across)
    for column, cell in across.items():
        while (beside := page.sheet.get(top, (column := column + 1))) == cell or (
            beside is None and is_header(page.sheet.at(top + 1, column).text)
        ):
            wide[column] = cell
    under = {
        column: below
        for column, cell in wide.items()
        if (below := page.sheet.get(top + 1, column)) and below != cell
    }
    if under and all(re.fullmatch("[A-W]", cell.text) for cell in under.values()):
        return {
            column: under[column].holding(f"{wide[column].text} {under[column].text}")
            if column in under
            else cell
            for column, cell in sorted(wide.items())
        }, top + 1
    return dict(sorted(wide.items())), top + bool(
        under and all(meanings(cell.text) and not cell.text[-1].isdigit() for cell in under.values())
    )


def _side(
    page: Page, top: int, bottom: int, headed: dict[int, Field], first: int, inquiry: Inquiry
) -> dict[int, Field | None]:
    """The columns that describe a whole row. A count to the right of the classes is their total."""
    side: dict[int, Field | None] = {
        column: field for column, field in headed.items() if column < first or field is not F.LESSONS
    }
    for column in range(max(first - 3, 1), first):
        header = page.sheet.at(bottom, column)
        if column not in side and inquiry.answer(column_key(header)) != IGNORE:
            field = _side_field(header, inquiry) if header.text else None
            if field or not header.text or {F.CLASS, F.NAME} & meanings(header.text).keys():
                side[column] = field
    return dict(sorted(side.items()))


def _rows(page: Page, top: int, left: int, right: int) -> list[int]:
    rows = []
    for row in page.rows_below(top):
        cells = [cell for column, cell in page.free(row).items() if left <= column <= right]
        if lists.begins_a_table(cells) or (
            len(cells) > 1
            and all(
                words.is_like_class(cell.text)
                and values.whole(cell) is None
                and not _COUNT_AND_NAME.fullmatch(cell.text)
                for cell in cells
            )
        ):
            break
        rows.append(row)
    return rows


def _name_the_side(
    page: Page, side: dict[int, Field | None], rows: Sequence[int], known: Known
) -> dict[int, Field]:
    """A column without a header holds subjects if its texts look like them, and otherwise teachers."""
    fields = {column: field for column, field in side.items() if field}
    for column in side.keys() - fields.keys():
        cells = [cell for row in rows if (cell := page.sheet.get(row, column))]
        if any(words.weekday(cell.text) is not None for cell in cells):
            return {}
        texts = [cell.text for cell in cells if not values.period(cell) and not is_header(cell.text)]
        subjects = sum(words.is_like_subject(text) or F.SUBJECT in known.fields(text) for text in texts)
        field = F.SUBJECT if 3 * subjects >= len(texts) else F.TEACHER
        if 2 * len(texts) > len(rows) and field not in fields.values():
            fields[column] = field
    return dict(sorted(fields.items()))


def _read(
    page: Page,
    table: Table,
    rows: Sequence[int],
    fields: dict[int, Field],
    across: dict[int, Cell],
    inquiry: Inquiry,
) -> None:
    lines: dict[int, Row] = {}
    shifts = {} if page.sheet.turned else _shifts_above(table.titles, across)
    for row in rows:
        side = {field: page.sheet.at(row, column) for column, field in fields.items()}
        body = [
            cell for column in across if (cell := page.sheet.get(row, column)) and cell not in side.values()
        ]
        if any(words.is_total(cell.text) for cell in side.values()) or not any(
            cell.text for cell in side.values()
        ):
            page.pass_over(page.free(row).values())
        elif body:
            lines[row] = Row(body[0], side)
            page.take(page.free(row).values())
    lists.fill_down(list(lines.values()), list(fields.values()), inquiry)
    for row, line in lines.items():
        met: dict[Cell, list[Cell]] = {}
        for column, header in across.items():
            cell = page.sheet.at(row, column)
            if (
                not values.is_blank(cell)
                and values.whole(cell) != 0
                and words.fold(cell.text) not in words.NO
            ):
                met.setdefault(header, []).append(cell)
        for header, cells in met.items():
            if table.topic is Topic.STUDENTS:
                table.rows.append(Row(cells[0], line.cells | {F.COURSES: header}))
            else:
                about = line.cells | shifts.get(header, {}) | {F.CLASS: header}
                table.rows.append(Row(cells[0], _meeting(about, cells), titles=table.titles))
    if any(row[F.LESSONS] == row.anchor for row in table.rows):
        for header in (column.header for column in table.columns if column.field is F.LESSONS):
            inquiry.warn(header.place, _('The column "{header}" was not used.').format(header=header.text))


def _shifts_above(titles: Sequence[Cell], across: dict[int, Cell]) -> dict[Cell, dict[Field, Cell]]:
    """A band of shifts over the classes: each reaches to the next."""
    band = sorted((cell for cell in titles if words.shift(cell.text)), key=lambda cell: -cell.column)
    found = {
        header: next((cell for cell in band if cell.column <= at), None) for at, header in across.items()
    }
    return {header: {F.SHIFT: cell} for header, cell in found.items() if cell and len(band) > 1}


def _meeting(row: dict[Field, Cell], cells: Sequence[Cell]) -> dict[Field, Cell]:
    """The cells hold a count, the name that the row lacks, or both."""
    lacking = next((field for field in (F.TEACHER, F.SUBJECT) if field not in row), None)
    for cell in cells:
        both = _COUNT_AND_NAME.fullmatch(cell.text) if lacking and values.whole(cell) is None else None
        if lacking and both and F.LESSONS not in row:
            row[lacking], row[F.LESSONS] = (
                cell.holding(both["x"] or both["y"].strip(" (:–/-")),
                cell.holding(both["a"] or both["b"]),
            )
        elif F.LESSONS in row and words.fold(cell.text) == "x":
            continue
        elif lacking and isinstance(cell.value, str) and not cell.text[0].isdigit():
            row[lacking] = cell
        else:
            row[F.LESSONS] = cell
    row.setdefault(F.LESSONS, cells[0].holding(""))
    return row
