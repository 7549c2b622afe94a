"""The rows of a grid: where they end, and the period or the owner that stands beside each."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from engine.formats.importing import day_lines, words
from engine.formats.importing.day_lines import DayHeader
from engine.formats.importing.fields import REMARKS, Field, is_header
from engine.formats.importing.spots import Label, break_name, label_of
from engine.formats.importing.tables import Page
from engine.formats.importing.values import When
from engine.formats.sheets import Cell

BLANK_ROWS = 2
"""The most that may stand inside a grid."""


def row_labels(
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
            (
                row,
                {
                    column: label_of(cell, page.known)
                    for column, cell in side.items()
                    if cell not in heads.values()
                },
            )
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
