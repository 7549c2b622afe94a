"""Numbers, names, days, clock times and weeks, as they are written and as people retype them."""

import re
from collections.abc import Mapping
from datetime import date

from engine.formats.importing import values
from engine.formats.importing.words import fold, weekday
from engine.formats.semester_workbook.layout import Column, Word
from engine.formats.semester_workbook.tables import Row, fault
from engine.formats.sheets import Cell
from engine.i18n import _
from engine.semester import words
from engine.semester.model import LARGEST_NUMBER, Problem, Time

_SEPARATORS = re.compile(r"\s*(?:[/,;+]|\b(?:e|and)\b)\s*", re.IGNORECASE)
_DASH = re.compile(r"\s*(?:[-–—]|\b(?:a|à|to|até)\b)\s*(?!feira)", re.IGNORECASE)


def number(cell: Cell, default: int | None = None, least: int = 0, most: int = LARGEST_NUMBER) -> int:
    value = values.whole(cell) if cell.text else default
    if value is None or not least <= value <= most:
        remedy = _("Give a whole number from {least} to {most}.").format(least=least, most=most)
        raise _unreadable(cell, remedy)
    return value


def _unreadable(cell: Cell, remedy: str) -> Exception:
    if not cell.text:
        return fault(cell, _("This cell cannot be empty."), remedy)
    return fault(cell, _('"{text}" cannot be used here.').format(text=cell.text[:60]), remedy)


def name(cell: Cell) -> str:
    if isinstance(cell.value, date):
        raise _unreadable(cell, _("The spreadsheet made a date of it. Type it again after an apostrophe."))
    return cell.text


def known(cell: Cell, among: Mapping[str, int], sheet: str) -> int:
    if name(cell) not in among:
        message = _('"{text}" is not in the sheet {sheet}.').format(text=cell.text[:60], sheet=sheet)
        raise fault(cell, message, _("Correct the name, or add it there."))
    return among[cell.text]


def several(cells: list[Cell], among: Mapping[str, int], sheet: str) -> list[int]:
    """One name to a cell, or several with commas or semicolons between them."""
    split = (
        [cell.holding(part) for part in re.split(r"\s*[,;]\s*", cell.text) if part]
        if isinstance(cell.value, str) and cell.text not in among
        else [cell]
        for cell in cells
    )
    return [known(part, among, sheet) for parts in split for part in parts]


class Calendar:
    """`term` need have only its days, weeks and slots."""

    def __init__(self, term: Problem) -> None:
        self.term = term
        self._read: dict[tuple[str, ...], Time] = {}

    def time(self, row: Row) -> Time:
        days, start, end, weeks = (row[c] for c in (Column.DAYS, Column.START, Column.END, Column.WEEKS))
        key = days.text, start.text, end.text, weeks.text
        if key not in self._read:
            first, last = self._slot(start), self._slot(end) or self.term.slots
            if first >= self.term.slots:
                raise _unreadable(start, _("Write a time such as 08:30."))
            if not first < last <= 2 * self.term.slots:
                raise _unreadable(end, _("The end must come after the start."))
            self._read[key] = Time(self._days(days), self._weeks(weeks), first, last - first)
        return self._read[key]

    def slots(self, cell: Cell, minutes: int) -> int:
        slots = round(minutes * self.term.slots / 1440)
        if self.term.minutes(slots) != minutes:
            remedy = _("Times go in steps of {step}.").format(step=words.duration(self.term, 1))
            raise _unreadable(cell, remedy)
        return slots

    def _slot(self, cell: Cell) -> int:
        minutes = values.clock(cell)
        if minutes is None or len(values.clocks(cell.text)) > 1:
            raise _unreadable(cell, _("Write a time such as 08:30."))
        return self.slots(cell, minutes)

    def _days(self, cell: Cell) -> int:
        def day(text: str) -> int | None:
            numbered = re.fullmatch(r"(?:day|dia) ?([0-9]{1,2})", fold(text))
            return int(numbered[1]) - 1 if numbered else weekday(text, ordinals=True)

        if Word.named(cell.text) is Word.NONE:
            return 0
        runs = [[day(end) for end in _DASH.split(part)] for part in _SEPARATORS.split(cell.text)]
        remedy = _("Write days such as {example}.").format(
            example=words.day_names(self.term, 1 | 4 % 2**self.term.days)
        )
        return self._mask(cell, runs, self.term.days, remedy)

    def _weeks(self, cell: Cell) -> int:
        if not cell.text or Word.named(cell.text) in (Word.ALL, Word.NONE):
            return 0 if Word.named(cell.text) is Word.NONE else 2**self.term.weeks - 1
        parts = [_DASH.split(part) for part in _SEPARATORS.split(name(cell))]
        runs = [[int(end) - 1 if re.fullmatch("[0-9]{1,3}", end) else None for end in run] for run in parts]
        remedy = _("Write weeks from 1 to {most}, such as 1–7, 9.").format(most=self.term.weeks)
        return self._mask(cell, runs, self.term.weeks, remedy)

    def _mask(self, cell: Cell, runs: list[list[int | None]], width: int, remedy: str) -> int:
        mask = 0
        for run in runs:
            first, last = run[0], run[-1]
            if len(run) > 2 or first is None or last is None or not 0 <= first <= last < width:
                raise _unreadable(cell, remedy)
            mask |= 2 ** (last + 1) - 2**first
        return mask
