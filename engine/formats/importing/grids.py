"""A grid under a row of days. One whose days run downwards is read from the transposed sheet.

The periods and the owners, who are classes or teachers, may each stand at the left or under the days.
An owner may also stand in a title.
"""

from collections.abc import Iterator
from dataclasses import replace

from engine.formats.importing import day_lines, titles, words
from engine.formats.importing.day_lines import DayHeader
from engine.formats.importing.fields import Field, is_header, meanings
from engine.formats.importing.grid_rows import BLANK_ROWS, row_labels
from engine.formats.importing.spots import Grid, Label, Spot, label_of, numbered
from engine.formats.importing.tables import Page
from engine.formats.importing.titles import Known

LABEL_COLUMNS = 4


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
        column: label_of(cell, page.known)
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
                (len(own) == column - start and end == start + 1) or label_of(below, page.known).owner is None
            ):
                own.append(column)
        width = own[-1] + 1 - start
        columns.update(dict.fromkeys(own, header))
    return columns


def _column_labels(page: Page, top: int, columns: dict[int, DayHeader]) -> tuple[dict[int, Label], int]:
    """With the last row of the header."""
    labels = {column: Label(day.when) for column, day in columns.items()}
    bottom = top
    while all(page.sheet.get(bottom + 1, column) == day.source for column, day in columns.items()):
        bottom += 1
    wide = len({words.fold(day.cell.text) for day in columns.values()}) < len(columns)
    while wide and bottom < top + 4:
        cells = {column: page.sheet.at(bottom + 1, column) for column in columns}
        found = {column: label_of(cell, page.known) for column, cell in cells.items()}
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
    down = row_labels(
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
