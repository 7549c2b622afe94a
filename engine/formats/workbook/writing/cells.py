"""How values are spelt in cells."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from fractions import Fraction

from engine.formats.importing.fields import Field
from engine.formats.importing.values import ranges
from engine.formats.sheets.writing import Content
from engine.formats.workbook.labels import Labels
from engine.formats.workbook.terms import Word
from engine.weekly.model import Slot

Record = Mapping[Field | str, Content]
"""A row. A rule's settings stand under their headers."""


def number(value: Fraction | None) -> Content:
    """A number if a spreadsheet's 15 digits hold it exactly, and otherwise a text such as "1/3"."""
    if value is None or value.denominator == 1:
        return None if value is None else value.numerator
    return float(value) if Fraction(f"{float(value):.15g}") == value else str(value)


def flag(value: bool) -> str:
    return Word.YES.label if value else ""


def slots(labels: Labels, chosen: Iterable[Slot]) -> str:
    """Such as "Monday: 1-3, 5; Friday: 2"."""
    days: dict[int, list[int]] = defaultdict(list)
    for slot in sorted(chosen):
        if 0 <= slot.day < len(labels.days):
            days[slot.day].append(slot.period + 1)
    return "; ".join(
        f"{labels.days[day]}: {', '.join(ranges(periods, '-'))}" for day, periods in days.items()
    )
