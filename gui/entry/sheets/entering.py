"""Enters a block of texts in a table: all of it, or nothing and a list of what is wrong."""

import csv
import io
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from engine.errors import InputError, Notice
from engine.i18n import _
from engine.weekly.edits import Draft
from engine.weekly.edits.names import folded
from gui.entry.sheets.base import AnySheet

MOST_FAULTS = 20

Row = tuple[int, Any, Mapping[int, str]]
"""Its number on screen, its key (none for a new row) and its texts by column."""


def enter(sheet: AnySheet, draft: Draft, rows: Sequence[Row]) -> None:
    faults: list[Notice] = []
    keys = []

    @contextmanager
    def placed(number: int, column: int | None) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            place = _("Row {number}").format(number=number)
            if column is not None:
                place += f", {sheet.columns[column].title}"
            faults.extend(replace(notice, place=place) for notice in error.notices)

    for number, key, given in rows:
        texts: Mapping[int, str] = {
            c: " ".join(t.split()) for c, t in given.items() if sheet.columns[c].enter
        }
        if key is not None:
            texts = {c: text for c, text in texts.items() if text != sheet.columns[c].show(key)}
        elif any(texts.values()):
            texts = {c: text for c, text in texts.items() if text or sheet.columns[c].presumed}
            with placed(number, None):
                key, texts = sheet.add(draft, texts)
        if key is not None:
            keys.append(key)
            for column, text in sorted(texts.items()):
                if change := sheet.columns[column].enter:
                    with placed(number, column):
                        change(draft, key, text)
        if len(faults) >= MOST_FAULTS:
            break
    if faults:
        raise InputError.of(faults)
    draft.notes += sheet.remarks(draft, keys)


def from_clipboard(text: str) -> list[list[str]]:
    """Cells as a spreadsheet copies them: tabs between, and quotes around any with a line break."""
    try:
        rows = list(csv.reader(io.StringIO(text, newline=""), delimiter="\t", strict=True))
    except csv.Error:  # A lone quotation mark is part of a name.
        rows = [line.split("\t") for line in text.splitlines()]
    return [[re.sub(r"\s*\n\s*", "; ", cell.strip()) for cell in row] or [""] for row in rows]


def to_clipboard(rows: Sequence[Sequence[str]]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, delimiter="\t", lineterminator="\n")
    for row in rows:
        writer.writerow(row if any(row) or len(row) > 1 else [])
    return text.getvalue()


def headed_columns(sheet: AnySheet, first: Sequence[str]) -> list[int | None] | None:
    """The column under each heading, if most of this row are the table's own headings."""
    titles = {folded(column.title): position for position, column in enumerate(sheet.columns)}
    titles.setdefault(folded(sheet.title), 0)
    found = [titles.get(folded(text)) for text in first]
    known = [column for column in found if column is not None]
    return found if 2 * len(set(known)) > sum(map(bool, first)) and len(set(known)) == len(known) else None
