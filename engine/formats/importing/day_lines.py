"""Finds the row of weekdays that heads a grid."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from engine.formats.importing import values, words
from engine.formats.importing.fields import Field, meanings
from engine.formats.importing.titles import Known
from engine.formats.importing.values import When
from engine.formats.sheets import Cell
from engine.weekly.edits.week import WEEKDAYS

NUMBERED_DAY = re.compile(r"(?:day|dia) (\d{1,3})\b.*")
"""Folded. It names a day by its position in the week."""


@dataclass(frozen=True)
class DayHeader:
    cell: Cell
    """Holding the day alone."""
    source: Cell
    when: When | None = None
    """From a header such as "Seg 1"."""


def _header(cell: Cell, known: Known) -> DayHeader | None:
    folded = words.fold(cell.text)
    if (
        (folded in known.days and not values.period(cell))
        or NUMBERED_DAY.fullmatch(folded)
        or words.weekday(cell.text) is not None
    ):
        return DayHeader(cell, cell)
    if (asked := re.search(r"\[(.+)\]$", cell.text)) and words.weekday(asked[1]) is not None:
        return DayHeader(cell.holding(asked[1]), cell)  # A question of an online form.
    parts = re.fullmatch(r"([^\W\d_]+(?:[- ]+feira)?)[\s.,_(–-]*(.+)", cell.text, re.IGNORECASE)
    if not parts or words.weekday(parts[1]) is None:
        return None
    rest = cell.holding(parts[2])
    if re.fullmatch(r"\d\d?/\d\d?(/\d+)?\)?", rest.text):
        return DayHeader(cell.holding(parts[1]), cell)
    when = values.period(rest) or (When(shift=shift) if (shift := words.shift(rest.text)) else None)
    return DayHeader(cell.holding(parts[1]), cell, when) if when else None


def _shorthand(cells: Mapping[int, Cell]) -> dict[int, DayHeader]:
    """Days that only their sequence gives away: 2ª to 6ª with no 1ª before them, or S T Q Q S."""
    columns, texts = list(cells), [words.fold(cell.text) for cell in cells.values()]
    found: dict[int, DayHeader] = {}
    headers = {field for cell in cells.values() for field in meanings(cell.text)}
    if Field.SUBJECT in headers or (Field.TEACHER in headers and "2o" in texts):
        return found  # These are school years.
    for start in range(len(texts) - 4):
        five = texts[start : start + 5]
        ordinals = [words.weekday(text, ordinals=True) for text in five] == [0, 1, 2, 3, 4]
        if ordinals and start and texts[start - 1] in ("1a", "1o", "1 a") and columns[start - 1] not in found:
            continue
        week = next((week for week in words.INITIALS if five == list(week[:5])), None)
        if ordinals or week:
            length = (
                6 if texts[start + 5 : start + 6] == ["s"] and texts[start + 6 : start + 7] != ["t"] else 5
            )
            for day, column in enumerate(columns[start : start + length]):
                found[column] = DayHeader(cells[column].holding(WEEKDAYS[day]), cells[column])
    return found


def find(cells: Mapping[int, Cell], known: Known) -> list[dict[int, DayHeader]]:
    """By column, for each grid that the row heads: a new one begins where the days begin again."""
    days = {column: header for column, cell in cells.items() if (header := _header(cell, known))}
    if len(days) < 3:
        days = dict(sorted((_shorthand(cells) | days).items()))
    grids: list[dict[int, DayHeader]] = []
    seen: list[str] = []
    for column, header in days.items():
        name = words.fold(header.cell.text)
        if not grids or (name in seen and name != seen[-1]):
            grids.append({})
            seen = []
        grids[-1][column] = header
        seen.append(name)
    least = min(len(known.days) or 2, 2)
    return [
        grid for grid in grids if len({words.fold(header.cell.text) for header in grid.values()}) >= least
    ]
