"""A grid under a row of days. One whose days run downwards is read from the transposed sheet.

The periods and the owners, who are classes or teachers, may each stand at the left or under the days.
An owner may also stand in a title.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from engine.formats.importing import day_lines, titles, values, words
from engine.formats.importing.day_lines import DayHeader
from engine.formats.importing.fields import REMARKS, Field, is_header, meanings
from engine.formats.importing.spots import Grid, Label, Spot, break_name, numbered
from engine.formats.importing.tables import Page
from engine.formats.importing.titles import Known
from engine.formats.importing.values import When
from engine.formats.sheets import Cell

LABEL_COLUMNS = 4
BLANK_ROWS = 2
"""The most that may stand inside a grid."""


def find(page: Page, top: int, known: Known) -> Iterator[Grid]:
    left, labels = 1, range(0)
    lines = day_lines.find(page.free(top), known)
    for position, days in enumerate(lines):
        limit = min(lines[position + 1]) if position + 1 < len(lines) else None
        columns = _columns(page, top, days, limit)
        first = min(columns)
        own = range(max(left, first - LABEL_COLUMNS), first)
        if not labels or any(page.free(row).keys() & set(own) for row in range(top + 1, top + 4)):
            labels = own
        if grid := _read(page, top, columns, labels, own.start, *_column_labels(page, top, columns)):
            yield grid
        left = max(columns) + 1


def find_one_day(page: Page, top: int, known: Known) -> Iterator[Grid]:
    """A day's own sheet or block: the day is its title, and the classes or the periods stand across."""
    cells = page.free(top)
    if len(cells) < 2 or words.weekday(page.sheet.at(top + 1, min(cells)).text) is not None:
        return
    first = min(cells)
    candidates = (
        *page.titles(top, max(first - 1, 1), max(cells))[:2],
        cells[first],
        cells[first].holding(page.sheet.name),
    )
    day = next(
        (cell for cell in candidates if words.weekday(words.without_shifts(cell.text)) is not None), None
    )
    across = {
        column: _label(cell, page)
        for column, cell in cells.items()
        if cell != day and not is_header(cell.text)
    }
    timed = sum(label.is_period for label in across.values())
    named = sum(
        bool(label.owner and (known.fields(label.owner.text) or known.is_class(label.owner.text)))
        for label in across.values()
    )
    if day is None or 2 * max(timed, named) <= len(across) or max(timed, named) < 2:
        return
    columns = dict.fromkeys(across, DayHeader(day.holding(words.without_shifts(day.text)), day))
    labels = range(max(min(across) - LABEL_COLUMNS, 1), min(across))
    if grid := _read(page, top, columns, labels, labels.start, across, top):
        page.take(cells.values())
        yield grid


def _columns(page: Page, top: int, days: dict[int, DayHeader], limit: int | None) -> dict[int, DayHeader]:
    """A day reaches to the next one, whether or not its cells are merged."""
    columns: dict[int, DayHeader] = {}
    starts, width = list(days), 1
    for start, following in zip(starts, [*starts[1:], None], strict=True):
        header = days[start]
        end = start + 1
        while page.sheet.get(top, end) == header.source:
            end += 1
        own = list(range(start, end))
        furthest = following or min(
            start + width + BLANK_ROWS * (width > 1), limit or start + width + BLANK_ROWS
        )
        for column in range(end, furthest):
            below = page.sheet.get(top + 1, column)
            if page.sheet.get(top, column) or column > own[-1] + 1 + BLANK_ROWS:
                break
            if below and (
                (len(own) == column - start and end == start + 1) or _label(below, page).owner is None
            ):
                own.append(column)
        width = own[-1] + 1 - start
        columns.update(dict.fromkeys(own, header))
    return columns


def _label(cell: Cell, page: Page) -> Label:
    if not cell.text:
        return Label()
    numbers = page.known.periods.get(words.fold(str(cell.value).partition("\n")[0]), ())
    if len(numbers) == 1:
        return Label(When(min(numbers)))
    name = re.split(r"\n| · ", str(cell.value))[0]
    if (
        name != cell.value
        and page.known.fields(name) & set(titles.OWNERS)
        and not page.known.fields(cell.text)
        and not name.isdecimal()
    ):
        return Label(owner=cell.holding(name))  # The rest is a note, such as the class's room.
    if cell.text[0].isalpha() and page.known.fields(cell.text) & set(titles.OWNERS):
        return Label(owner=cell)  # A teacher may be called T1.
    if when := values.period(cell):
        return Label(when)
    if shift := words.shift(cell.text):
        return Label(When(shift=shift))
    return Label(pause=break_name(cell.text)) if words.is_break(cell.text) else Label(owner=cell)


def _column_labels(page: Page, top: int, columns: dict[int, DayHeader]) -> tuple[dict[int, Label], int]:
    """With the last row of the header."""
    labels = {column: Label(day.when) for column, day in columns.items()}
    bottom = top
    while all(page.sheet.get(bottom + 1, column) == day.source for column, day in columns.items()):
        bottom += 1
    wide = len({words.fold(day.cell.text) for day in columns.values()}) < len(columns)
    while wide and bottom < top + 4:
        cells = {column: page.sheet.at(bottom + 1, column) for column in columns}
        found = {column: _label(cell, page) for column, cell in cells.items()}
        timed = sum(label.when is not None for label in found.values())
        told_apart = len(
            {
                (words.fold(columns[column].cell.text), label.when, label.owner and label.owner.text)
                for column, label in labels.items()
            }
        ) > 0.7 * len(columns)
        clocks = any(label.when and label.when.starts is not None for label in found.values())
        if (
            2 * timed >= len(columns)
            and (not told_apart or clocks or not any(label.is_period for label in labels.values()))
        ) or (any(label.when and not label.is_period for label in found.values()) and not told_apart):
            found = {column: replace(label, owner=None) for column, label in found.items()}
        elif told_apart or not any(cell.text for cell in cells.values()):
            break
        elif all(is_header(cell.text) for cell in cells.values() if cell.text):
            page.take(cells.values())
            return labels, bottom + 1
        shift = None
        for column, label in found.items():
            if label.when and not label.is_period:
                shift = label.when
            labels[column] |= label if cells[column].text else Label(shift)
        page.take(cells.values())
        bottom += 1
    return labels, bottom


def _read(
    page: Page,
    top: int,
    columns: dict[int, DayHeader],
    label_columns: range,
    left: int,
    across: dict[int, Label],
    bottom: int,
) -> Grid | None:
    above = page.titles(top, left, max(columns))
    heads = {
        column: cell
        for row in range(top, bottom + 1)
        for column in label_columns
        if (cell := page.sheet.get(row, column))
    }
    kinds = {column: kind for column, cell in heads.items() if (kind := titles.label_field(cell.text))}
    subjects = next((column for column, kind in kinds.items() if kind is Field.SUBJECT), None)
    kinds = {column: kind for column, kind in kinds.items() if kind is not Field.SUBJECT}
    down = _row_labels(
        page,
        bottom,
        columns,
        label_columns,
        heads,
        kinds,
        any(label.is_period for label in across.values()),
        any(label.owner for label in across.values()),
    )
    if not down:
        return None
    page.take([*(day.source for day in columns.values()), *heads.values()])
    spots: dict[tuple[int, str, Label], Spot] = {}
    for row, label in down.items():
        if subjects:
            label = replace(label, subject=page.sheet.get(row, subjects))
        for column, day in columns.items():
            cell = page.sheet.at(row, column)
            spot = spots.setdefault(
                (label.first_row or row, day.cell.text, across[column]),
                Spot(day.cell, across[column] | label, cell),
            )
            if cell.text and not spot.cell.text:
                spot.cell = cell
            elif cell.text and cell != spot.cell and cell not in spot.beside:
                spot.beside.append(cell)
        page.take(cell for column in (*label_columns, *columns) if (cell := page.sheet.get(row, column)))
    corner_titles = tuple(cell for cell in heads.values() if not meanings(cell.text))
    corner = next(iter(columns.values())).source
    above = (corner, *above) if corner.text.endswith("]") else above
    grid = Grid(corner, (*corner_titles, *above), next(iter(kinds.values()), None), list(spots.values()))
    return replace(grid, spots=list(numbered(grid)))


def _row_labels(
    page: Page,
    top: int,
    columns: dict[int, DayHeader],
    label_columns: range,
    heads: dict[int, Cell],
    kinds: dict[int, Field],
    periods_across: bool,
    owners_across: bool,
) -> dict[int, Label]:
    lines: list[tuple[int, dict[int, Label]]] = []
    last = top
    for row in page.rows_below(top):
        body = {column: cell for column in columns if (cell := page.sheet.get(row, column))}
        side = {column: page.sheet.at(row, column) for column in label_columns}
        if not body and not any(cell.text for cell in side.values()):
            continue
        if (
            row > last + 1 + BLANK_ROWS
            or (row > last + 1 and day_lines.find(page.free(row + 1), page.known))
            or day_lines.find(body, page.known)
            or not page.taken.isdisjoint(body.values())
            or sum(is_header(cell.text) for cell in (*side.values(), *body.values())) > 1
        ):
            break
        lines.append(
            (row, {column: _label(cell, page) for column, cell in side.items() if cell not in heads.values()})
        )
        last = row
    if not periods_across:
        _mend_capital_ordinals(lines)
    if not periods_across and _has_periods([labels for _row, labels in lines[:12]], kinds):
        return _period_rows(page, lines, columns, kinds, owners_across)
    named = [
        column
        for column in label_columns
        if sum(bool(labels.get(column, Label()).owner) for _row, labels in lines) * 2 > len(lines)
    ]
    if owner_column := next((column for column in (*kinds, *named)), None):
        return dict(_owner_rows(page, lines, owner_column, columns))
    if periods_across:
        return {row: Label() for row, _labels in lines[:1]}
    shifts = {row: label for row, labels in lines for label in labels.values() if label.when}
    return shifts or {
        row: Label(When(number)) for number, (row, _labels) in enumerate(lines, 1) if row == top + number
    }


def _mend_capital_ordinals(lines: Sequence[tuple[int, dict[int, Label]]]) -> None:
    """1A, 2A and 3A down the side of a week are periods, typed without the ordinal sign."""
    for column in lines[0][1] if lines else ():
        found = [
            (labels, owner.text) for _row, labels in lines if (owner := labels.get(column, Label()).owner)
        ]
        if [text for _labels, text in found[:3]] == ["1A", "2A", "3A"] and not any(
            label.is_period for label in lines[0][1].values()
        ):
            for labels, text in found:
                if text[:-1].isdecimal() and text.endswith("A"):
                    labels[column] = Label(When(int(text[:-1])))


def _has_periods(lines: Sequence[dict[int, Label]], kinds: dict[int, Field]) -> bool:
    """Numbers beside a different name in every row only count the rows."""
    timed = [
        labels
        for labels in lines
        if any(label.is_period for column, label in labels.items() if column not in kinds)
    ]
    names = {label.owner.text for labels in timed for label in labels.values() if label.owner}
    return bool(timed) and not (len(timed) > 2 and len(names) >= len(timed))


def _period_rows(
    page: Page,
    lines: Sequence[tuple[int, dict[int, Label]]],
    columns: dict[int, DayHeader],
    kinds: dict[int, Field],
    owners_across: bool,
) -> dict[int, Label]:
    rows: dict[int, Label] = {}
    carried = Label()
    for row, labels in lines:
        label = Label()
        for column, part in labels.items():
            label |= Label(owner=page.sheet.get(row, column)) if column in kinds else part
        body = {page.sheet.at(row, column) for column in columns}
        filled = [cell for cell in body if cell.text]
        if filled and all(words.is_break(cell.text) for cell in filled):
            label |= Label(pause=break_name(filled[0].text))
        elif (
            len(filled) == len(body) == 1
            and rows
            and not (label.when and label.when.number)
            and len(columns) > 2
        ):
            # A bar across all days: a shift's name, or a break under a name of the school's own.
            if shift := words.shift(filled[0].text):
                label = Label(When(shift=shift))
            elif any(other.when and other.when.number for other in rows.values()):
                label = Label(label.when, pause=break_name(filled[0].text))
        above = rows.get(row - 1)
        unlabelled = all(page.sheet.get(row, at) in (None, page.sheet.get(row - 1, at)) for at in labels)
        if (
            above
            and above.pause is None
            and label.pause is None
            and unlabelled
            and not (filled and words.shift(filled[0].text))
        ):
            rows[row] = replace(above, first_row=above.first_row or row - 1)
            continue
        if not label.is_period and label.pause is None:
            shifts = [shift for cell in filled if (shift := words.shift(cell.text))]
            if label.when or shifts:
                carried = Label(label.when or When(shift=shifts[0]), carried.owner)
            elif label.owner and not filled and kinds:
                carried = Label(carried.when, label.owner)
            elif label.owner and rows:
                break
            continue
        if label.pause is None:
            shift = label.when.shift if label.when else None
            carried = Label(
                When(shift=shift) if shift else carried.when,
                None if owners_across else label.owner or carried.owner,
            )
        rows[row] = replace(label, owner=None) | carried
    return _without_tail(rows)


def _without_tail(rows: dict[int, Label]) -> dict[int, Label]:
    """What follows the last period is the next grid's title, unless other periods have such rows too."""
    last = max((row for row, label in rows.items() if label.pause is None and not label.first_row), default=0)
    spread = any(label.first_row for row, label in rows.items() if row < last)
    return {row: label for row, label in rows.items() if row <= last or (spread and label.first_row)}


def _owner_rows(
    page: Page, lines: Sequence[tuple[int, dict[int, Label]]], column: int, columns: dict[int, DayHeader]
) -> Iterator[tuple[int, Label]]:
    for row, labels in lines:
        owner = labels.get(column, Label()).owner or page.sheet.at(row, column)
        if (
            owner.text
            and not words.is_total(owner.text)
            and not _is_remark(owner.text)
            and page.sheet.get(row, column) != page.sheet.get(row, min(columns))
        ):
            shift = next(
                (label.when for label in labels.values() if label.when and not label.is_period), None
            )
            yield row, Label(shift, owner)


def _is_remark(text: str) -> bool:
    return (
        bool(REMARKS.fullmatch(words.fold(text)))
        or len(text) > 60
        or "=" in text[1:]
        or ":" in text
        or words.state_in(text) is not None
    )
