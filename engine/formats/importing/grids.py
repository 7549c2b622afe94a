"""A grid under a row of days. One whose days run downwards is read from the transposed sheet.

The periods and the owners, who are classes or teachers, may each stand at the left or under the days.
An owner may also stand in a title.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from statistics import median

from engine.formats.importing import day_lines, titles, values, words
from engine.formats.importing.day_lines import DayHeader
from engine.formats.importing.fields import Field, is_header, meanings
from engine.formats.importing.tables import Page
from engine.formats.importing.titles import Known
from engine.formats.importing.values import When
from engine.formats.sheets import Cell

LABEL_COLUMNS = 4
BLANK_ROWS = 2
"""The most that may stand inside a grid."""


@dataclass(frozen=True)
class Label:
    """What the headers of a row or a column say."""

    when: When | None = None
    owner: Cell | None = None
    pause: str | None = None
    """The name of the break that it is."""

    def __or__(self, other: "Label") -> "Label":
        when = self.when | other.when if self.when and other.when else self.when or other.when
        return Label(when, self.owner or other.owner, self.pause or other.pause)

    @property
    def is_period(self) -> bool:
        return self.when is not None and (self.when.number, self.when.starts) != (None, None)


@dataclass
class Spot:
    day: Cell
    label: Label
    cell: Cell
    beside: list[Cell] = field(default_factory=list)
    """Where a day has a column for the subject and another for the teacher."""


@dataclass
class Grid:
    corner: Cell
    titles: tuple[Cell, ...]
    owners: Field | None
    """What the header over the owners calls them."""
    spots: list[Spot]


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
        if grid := _read(page, top, columns, labels, own.start):
            yield grid
        left = max(columns) + 1


def _columns(page: Page, top: int, days: dict[int, DayHeader], limit: int | None) -> dict[int, DayHeader]:
    """A day reaches to the next one, whether or not its cells are merged."""
    columns: dict[int, DayHeader] = {}
    starts, width = list(days), 1
    for start, following in zip(starts, [*starts[1:], None], strict=True):
        header = days[start]
        end = start + 1
        while page.sheet.get(top, end) == header.source:
            end += 1
        if end == start + 1:
            furthest = following or min(start + width + (width > 1), limit or start + width + 1)
            while end < furthest and not page.sheet.get(top, end) and page.sheet.get(top + 1, end):
                end += 1
        width = end - start
        columns.update(dict.fromkeys(range(start, end), header))
    return columns


def _label(cell: Cell) -> Label:
    if not cell.text:
        return Label()
    if when := values.period(cell):
        return Label(when)
    if shift := words.shift(cell.text):
        return Label(When(shift=shift))
    return Label(pause=_break_name(cell.text)) if words.is_break(cell.text) else Label(owner=cell)


def _break_name(text: str) -> str:
    name = (
        " ".join(
            word for word in text.split() if word.isalpha() and word.lower() not in ("às", "as", "a", "to")
        )
        or text
    )
    name = text.replace(" ", "") if all(len(word) == 1 for word in text.split()) else name
    return name.capitalize() if name.isupper() else name


def _column_labels(page: Page, top: int, columns: dict[int, DayHeader]) -> tuple[dict[int, Label], int]:
    """With the last row of the header."""
    labels = {column: Label(day.when) for column, day in columns.items()}
    bottom = top
    while all(page.sheet.get(bottom + 1, column) == day.source for column, day in columns.items()):
        bottom += 1
    wide = len({words.fold(day.cell.text) for day in columns.values()}) < len(columns)
    while wide and bottom < top + 4:
        cells = {column: page.sheet.at(bottom + 1, column) for column in columns}
        found = {column: _label(cell) for column, cell in cells.items()}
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
    page: Page, top: int, columns: dict[int, DayHeader], label_columns: range, left: int
) -> Grid | None:
    above = page.titles(top, left, max(columns))
    across, bottom = _column_labels(page, top, columns)
    heads = {
        column: cell
        for row in range(top, bottom + 1)
        for column in label_columns
        if (cell := page.sheet.get(row, column))
    }
    kinds = {column: kind for column, cell in heads.items() if (kind := titles.label_field(cell.text))}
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
        for column, day in columns.items():
            cell = page.sheet.at(row, column)
            spot = spots.setdefault(
                (row, day.cell.text, across[column]), Spot(day.cell, across[column] | label, cell)
            )
            if cell.text and cell != spot.cell:
                spot.beside.append(cell)
        page.take(cell for column in (*label_columns, *columns) if (cell := page.sheet.get(row, column)))
    corner_titles = tuple(cell for cell in heads.values() if not meanings(cell.text))
    corner = next(iter(columns.values())).source
    grid = Grid(corner, (*corner_titles, *above), next(iter(kinds.values()), None), list(spots.values()))
    return replace(grid, spots=list(_numbered(grid)))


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
            or day_lines.find(body, Known())
            or not page.taken.isdisjoint(body.values())
            or sum(is_header(cell.text) for cell in (*side.values(), *body.values())) > 1
        ):
            break
        lines.append(
            (row, {column: _label(cell) for column, cell in side.items() if cell not in heads.values()})
        )
        last = row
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
            label |= Label(pause=_break_name(filled[0].text))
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
                label = Label(label.when, pause=_break_name(filled[0].text))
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
    return rows


def _owner_rows(
    page: Page, lines: Sequence[tuple[int, dict[int, Label]]], column: int, columns: dict[int, DayHeader]
) -> Iterator[tuple[int, Label]]:
    for row, labels in lines:
        owner = page.sheet.at(row, column)
        if (
            owner.text
            and not words.is_total(owner.text)
            and not _is_remark(owner.text)
            and owner != page.sheet.get(row, min(columns))
        ):
            shift = next(
                (label.when for label in labels.values() if label.when and not label.is_period), None
            )
            yield row, Label(shift, owner)


def _is_remark(text: str) -> bool:
    return len(text) > 60 or "=" in text[1:] or ":" in text or words.state_in(text) is not None


def _numbered(grid: Grid) -> Iterator[Spot]:
    """Without the breaks, which pass to the period before them, and with a number for every period."""
    days: dict[tuple[str, str], list[Spot]] = defaultdict(list)
    contents: dict[tuple[str, When | None], list[Cell]] = defaultdict(list)
    for spot in grid.spots:
        days[spot.day.text, spot.label.owner.text if spot.label.owner else ""].append(spot)
        if spot.cell.text:
            contents[spot.day.text, spot.label.when].append(spot.cell)
    lengths = [
        when.ends - when.starts
        for spot in grid.spots
        if (when := spot.label.when) and when.starts is not None and when.ends
    ]
    short = 0.6 * median(lengths) if lengths else 0
    titled = titles.shift_of(grid.titles, grid.corner)

    def pause(spot: Spot) -> str | None:
        when, cells = spot.label.when or When(), contents[spot.day.text, spot.label.when]
        if spot.label.pause is None and cells and all(words.is_break(cell.text) for cell in cells):
            return _break_name(cells[0].text)
        if (
            spot.label.pause is None
            and not cells
            and when.starts is not None
            and when.ends
            and when.ends - when.starts < short
        ):
            return ""
        return spot.label.pause

    for spots in days.values():
        kept: list[Spot] = []
        before = When(0)
        for spot in spots:
            if (name := pause(spot)) is not None:
                if kept:
                    kept[-1].label = replace(kept[-1].label, when=replace(before, break_after=name))
                continue
            if spot.label.is_period and spot.label.when:
                before = _following(before, spot.label.when, titled)
                spot.label = replace(spot.label, when=before)
            elif spot.label.when is None and len(spots) > 1:
                if not spot.cell.text:
                    continue
                before = _following(before, When(), titled)
                spot.label = replace(spot.label, when=before)
            kept.append(spot)
        yield from kept


def _following(before: When, when: When, titled: words.Shift | None) -> When:
    """Numbers that begin again begin the next shift."""
    shift = when.shift or before.shift or titled
    if when.shift is None and when.number is not None and when.number <= (before.number or 0):
        order = list(words.Shift)
        shift = (
            words.Shift.at(when.starts)
            if when.starts is not None
            else order[min(order.index(before.shift or order[0]) + 1, 2)]
        )
    number = (
        when.number if when.number is not None else (before.number or 0) + 1 if shift == before.shift else 1
    )
    return replace(when, number=number, shift=shift)
