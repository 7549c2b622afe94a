"""From the days and periods that cells name to the slots of a week."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from engine.formats.importing import hours, values, words
from engine.formats.importing.day_lines import NUMBERED_DAY
from engine.formats.importing.values import LAST, When
from engine.formats.importing.words import Shift, fold
from engine.formats.sheets import Cell
from engine.weekly.edits.week import WEEKDAYS
from engine.weekly.model import Period, Week


@dataclass
class Calendar:
    week: Week
    labels: Sequence[str]
    """Of the days, as the file has them."""
    inferred: bool = False
    """The file has no sheet for the week, which was made to fit the lessons."""
    shifts: Sequence[Shift | None] = ()
    """Of each position in an inferred day."""
    numbers: Mapping[tuple[Shift | None, int], int] = field(default_factory=dict)
    """The position of each period that the file numbers within a shift."""

    def __post_init__(self) -> None:
        self._days: dict[str, int | None] = {label: at for at, label in enumerate(self.labels)}

    def day(self, text: str) -> int | None:
        """It may be past the week's end, for a weekday that the week lacks."""
        if text not in self._days:
            self._days[text] = self._find_day(text)
        return self._days[text]

    def count_days_from(self, first: int) -> None:
        for day in range(len(WEEKDAYS) + len(self.labels)):
            if str(first + day) not in self.labels:
                self._days[str(first + day)] = day

    def _find_day(self, text: str) -> int | None:
        folded, names = fold(text), [fold(label) for label in self.labels]
        if folded in names and folded:
            return names.index(folded)
        weekdays = [words.weekday(label, ordinals=True) for label in self.labels]
        if (weekday := words.weekday(text, ordinals=True)) is not None:
            if weekdays.count(weekday) == 1:
                return weekdays.index(weekday)
            return len(names) + weekday if None not in weekdays and weekday not in weekdays else None
        numbered = NUMBERED_DAY.fullmatch(folded)
        return int(numbered[1]) - 1 if numbered and int(numbered[1]) else None

    def days(self, text: str) -> list[int] | None:
        """From "Monday", "seg, qua e sex", "2ª a 4ª" or "every day"."""
        if (day := self.day(text)) is not None:
            return [day]
        if fold(text) in words.EVERY_DAY:
            return list(range(len(self.labels)))
        found: list[int] = []
        for piece in re.split(r"\s*[,;/+&]\s*|\s+(?:e|and|y)\s+", text, flags=re.IGNORECASE):
            ends = [piece] if self.day(piece) is not None else _RANGE.split(_FROM.sub("", piece))
            days = [day for end in ends if (day := self.day(end)) is not None]
            if len(days) != len(ends) or len(days) > 2 or days[0] > days[-1]:
                return None
            found += range(days[0], days[-1] + 1)
        return found

    def _periods(self, day: int) -> tuple[Period, ...]:
        return self.week.days[day].periods if day < len(self.week.days) else ()

    def in_shift(self, day: int, shift: Shift) -> list[int] | None:
        """None if nothing tells which periods are of which shift."""
        periods = self._periods(day)
        shifts = list(self.shifts[: len(periods)]) or [words.shift(period.shift) for period in periods]
        if not any(shifts):
            starts = [period.starts for period in periods if period.starts is not None]
            if len(starts) < len(periods):
                return None
            # A morning that runs a little past noon is still one shift.
            short = bool(starts) and starts[-1] - starts[0] <= 6 * 60
            shifts = [Shift.at(starts[0] if short else start) for start in starts]
        return [at for at, own in enumerate(shifts) if own is shift]

    @property
    def restarts(self) -> bool:
        """The file numbers each shift's periods from 1."""
        return sum(number == 1 for _shift, number in self.numbers) > 1

    def position(self, day: int, when: When) -> int | None:
        """Of one period. None if the day lacks it."""
        periods = self._periods(day)
        starts = [period.starts for period in periods]
        if when.starts is not None and when.starts in starts:
            return starts.index(when.starts)
        if when.number is None or when.number < 1:
            return None
        found = self.numbers.get((when.shift, when.number), when.number - 1)
        within = self.in_shift(day, when.shift) if when.shift else None
        if within is not None and (when.shift, when.number) not in self.numbers:
            if when.number <= len(within):
                return within[when.number - 1]
            return found if found in within else None
        return found if found < len(periods) else None

    def positions(self, day: int, cell: Cell, shift: Shift | None = None) -> list[int] | None:
        """Of all that a cell names: "3", "1ª a 3ª", "manhã", "7h às 9h" or nothing, which is the whole day.

        One that the day lacks is -1. None is for a text that cannot be read.
        """
        periods, text = self._periods(day), cell.text
        if text.isdecimal() and shift is None and len(text) < 5:
            return [int(text) - 1 if 0 < int(text) <= len(periods) else -1]
        if labelled := [
            at for at, period in enumerate(periods) if text and fold(period.label) == fold(text) != ""
        ]:
            return labelled[:1]
        named = words.shifts_in(text)
        shifts = named or ([shift] if shift else [])
        parts = [self.in_shift(day, one) for one in shifts]
        within = [at for part in parts for at in part or ()] if parts and None not in parts else None
        rest = words.without_shifts(text)
        if values.is_blank(cell) or not rest or fold(rest) in words.ALL_DAY:
            return within if shifts else list(range(len(periods)))
        if values.clocks(text) or (not isinstance(cell.value, str | int) and values.clock(cell)):
            timed = self._by_clock(day, cell)
            return timed and [at for at in timed if at < 0 or within is None or at in within or not named]
        if (single := values.period(cell)) and len(shifts) < 2:
            found = self.position(day, single | When(shift=next(iter(shifts), None)))
            return [] if within == [] else [-1 if found is None else found]
        if (ranges := values.period_ranges(rest)) is None:
            return None
        spans = [part for part in parts if part] if within is not None else [list(range(len(periods)))]
        return [at for span in spans for first, last in ranges for at in _numbered(span, first, last)]

    def _by_clock(self, day: int, cell: Cell) -> list[int] | None:
        periods, single = self._periods(day), values.period(cell)
        bells = [(p.starts, p.ends or p.starts + 1) for p in periods if p.starts is not None]
        if len(bells) < len(periods):
            found = self.position(day, single) if single else None
            return None if found is None else [found]
        if single and single.number and single.starts is not None:
            # "2 - 7h50" is one period only if the bells agree: "7-9h" has the same shape.
            at = self.position(day, When(starts=single.starts))
            numbered = (When(single.number, shift=shift) for shift in (None, Shift.at(single.starts)))
            if at is not None and any(at == self.position(day, when) for when in numbered):
                return [at]
        spans = hours.spans(cell.text) if values.clocks(cell.text) else [(values.clock(cell) or 0, None)]
        if spans is None:
            return None
        covered = []
        for first, last in spans:
            met = [
                at for at, (starts, ends) in enumerate(bells) if starts < (last or first + 1) and first < ends
            ]
            covered += met if met or last else [-1]
        return list(dict.fromkeys(covered))


_FROM = re.compile(r"^(?:de|from) ", re.IGNORECASE)
_RANGE = re.compile(r"\s+(?:a|à|até|ate|to|al)\s+|\s*[-–](?!\s*f(?:eira)?\b)\s*", re.IGNORECASE)


def _numbered(span: Sequence[int], first: int, last: int) -> list[int]:
    first, last = (len(span) if end == LAST else end for end in (first, last))
    return [
        span[number - 1] if 0 < number <= len(span) else -1 for number in range(first, max(first, last) + 1)
    ]
