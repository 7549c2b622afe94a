"""Numbers, lists, times and periods, as people type them. A parser gives none for what it cannot read."""

import csv
import re
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from fractions import Fraction
from functools import lru_cache
from itertools import groupby

from engine.formats.importing import words
from engine.formats.importing.words import fold
from engine.formats.sheets import Broken, Cell

_SPELT = {
    word: number
    for number, spellings in enumerate(
        (
            "zero cero nenhuma nenhum none",
            "one um uma uno una",
            "two dois duas dos",
            "three tres",
            "four quatro cuatro",
            "five cinco",
            "six seis",
            "seven sete siete",
            "eight oito ocho",
            "nine nove nueve",
            "ten dez diez",
        )
    )
    for word in spellings.split()
}
_ORDINALS = {
    word: number
    for number, spellings in enumerate(
        (
            "first primeir primer",
            "second segund",
            "third terceir tercer",
            "fourth quart cuart",
            "fifth quint",
            "sixth sext",
        ),
        1,
    )
    for stem in spellings.split()
    for word in (stem, stem + "a", stem + "o")
}
_UNIT = re.compile(
    r"\s*(aulas?|h/a|ha|hs?|horas?|tempos?|lessons?|periods?|hours?|clases?|x)\.?$", re.IGNORECASE
)
_NUMBER = re.compile(
    r"\+?(\d{1,15}([.,]\d{0,18})?|[.,]\d{1,18})([eE][-+]?\d\d?)?|\d{1,15}/[1-9]\d{0,14}", re.ASCII
)
_THOUSANDS = re.compile(r"[1-9]\d{0,2}[.,]000")
_TYPED_DATE = re.compile(
    r"\d{4}-\d\d-\d\d( .*)?|\d\d?/\d\d?/\d{2,4}|\d\d?[-/](jan|fev|feb|mar|abr|apr|mai|may|jun|jul|ago|aug|"
    r"set|sep|out|oct|nov|dez|dec|ene|dic)\.?",
    re.IGNORECASE,
)
_ERROR = re.compile(r"#¡?(REF!|N/[AD]|NAME\?|NOME\?|¿NOMBRE\?|VALUE!|VALOR!|DIV/0!|N[UÚ]M!|NULL!|NULO!)")
CLOCK = re.compile(
    r"(?<![\d.])(\d{1,2})(?:(?:\s?[:h]\s?|\.)([0-5]\d)(?::\d\d)?(?:\s?(?:min|hs?)\b)?|\s?hs?\b|"
    r"(?=\s?[ap]\.?m\b))(?:\s?([ap])\.?m\b\.?)?(?!\d)",
    re.IGNORECASE | re.ASCII,
)
NOON = 12 * 60
_PERIOD_WORDS = re.compile(
    r"\b(aulas?|horarios?|horas?|tempos?|periodos?|periods?|lessons?|slot|sesion|clases?|modulo|das|as|de|"
    r"h|p)\b"
)
_NUMBERED = re.compile(r"([mtvnph])? ?(\d{1,2}) ?(?:[ao]|st|nd|rd|th|ra|da|er)?", re.ASCII)


def is_date(cell: Cell) -> bool:
    return isinstance(cell.value, date) or (
        cell.text[:1].isdigit() and _TYPED_DATE.fullmatch(cell.text) is not None
    )


def is_error(cell: Cell) -> bool:
    """A formula that failed, or the text that stands for one in a CSV file."""
    return isinstance(cell.value, Broken) or _ERROR.fullmatch(cell.text) is not None


def fraction(cell: Cell) -> Fraction | None:
    """Never negative. The decimal mark may be a point or a comma."""
    text = words.narrow(cell.text).lstrip("'")
    if isinstance(cell.value, Broken) or not _NUMBER.fullmatch(text) or _THOUSANDS.fullmatch(text):
        return None
    return Fraction(text.replace(",", "."))


def whole(cell: Cell) -> int | None:
    if cell.text.isascii() and cell.text.isdecimal() and len(cell.text) < 16:
        return int(cell.text)
    bare = cell.holding(_UNIT.sub("", cell.text)) if isinstance(cell.value, str) else cell
    number = None if "/" in bare.text else fraction(bare)
    if number is None:
        return _SPELT.get(fold(bare.text))
    # A formula may leave 2.9999999999.
    return round(number) if abs(number - round(number)) < 1e-9 else None


def wholes(cell: Cell, separators: str = "+;, ") -> tuple[int, ...] | None:
    """Such as "2+2+1"."""
    if separators == "+" and (single := whole(cell)) is not None:
        return (single,)
    numbers = [whole(cell.holding(part)) for part in re.split(f"[{separators}]+", cell.text) if part.strip()]
    return None if None in numbers else tuple(number for number in numbers if number is not None)


def split(text: str) -> list[str]:
    """The items between semicolons. One in quotation marks may hold any."""
    if '"' in text:
        try:
            return [
                item.strip()
                for item in next(csv.reader([text], delimiter=";", skipinitialspace=True))
                if item.strip()
            ]
        except csv.Error:
            pass
    return [item.strip() for item in text.split(";") if item.strip()]


def join(items: Iterable[str]) -> str:
    return "; ".join(
        '"' + item.replace('"', '""') + '"' if re.search('^"|;', item) else item for item in items
    )


def flag(cell: Cell) -> bool | None:
    folded = fold(cell.text)
    if folded in words.YES or folded in ("x", "1") or cell.text in ("✓", "✔"):
        return True
    return False if folded in words.NO or folded == "0" or is_blank(cell) else None


def is_blank(cell: Cell) -> bool:
    return not cell.text or cell.text in words.NOTHING


def clocks(text: str) -> list[int]:
    """Every clock time in the text, in minutes after midnight. No school meets at "1:30" in the night."""
    matches = list(CLOCK.finditer(text))
    found = []
    for match in matches:
        hour, minute, half = match.groups("")
        after_noon = half.lower() == "p" if half else re.match("[1-5] ?[:.]", match[0]) is not None
        found.append(60 * (int(hour) % 12 if half else int(hour)) + int(minute or 0) + NOON * after_noon)
    if len(found) == 2:
        first, last = found
        if matches[1][3] and not matches[0][3] and first + NOON < last:
            found[0] += NOON  # 6:00-6:50 pm
        elif not matches[1][3] and last < first < last + NOON <= first + 3 * 60 and last >= 60:
            found[1] += NOON  # 12h30-1h20
    return found


def clock(cell: Cell) -> int | None:
    if isinstance(cell.value, float) and 0 < cell.value < 1:
        return round(cell.value * 24 * 60)
    return next(iter(clocks(cell.text)), None)


@dataclass(frozen=True)
class When:
    """All that a sheet says of one period."""

    number: int | None = None
    """From 1, within the shift if there is one."""
    starts: int | None = None
    ends: int | None = None
    shift: words.Shift | None = None
    break_after: str | None = None

    def __or__(self, other: "When") -> "When":
        """A second clock time is the period's end."""
        ends = other.starts if None not in (self.starts, other.starts) and other.ends is None else other.ends
        return When(
            other.number if self.number is None else self.number,
            other.starts if self.starts is None else self.starts,
            ends if self.ends is None else self.ends,
            self.shift or other.shift,
        )


def _numbered(folded: str) -> When | None:
    rest = " ".join(_PERIOD_WORDS.sub("", folded).split())
    if found := _NUMBERED.fullmatch(rest):
        return When(int(found[2]), shift=words.SHIFT_INITIALS.get(found[1]))
    return When(_ORDINALS[rest]) if rest in _ORDINALS else None


@lru_cache(maxsize=1 << 12)
def _period(text: str) -> When | None:
    times = clocks(text)
    shifts = words.shifts_in(text)
    rest = " ".join(word for word in fold(CLOCK.sub(" ", text)).split() if not words.shifts_in(word))
    if times:
        rest = re.sub(r"(?<!\d )\b(a|ate|to|hasta)\b", "", rest)
    numbered = _numbered(rest)
    if (
        len(times) > 2
        or len(shifts) > 1
        or (numbered is None and (not times or _PERIOD_WORDS.sub("", rest).strip()))
    ):
        return None
    starts, ends = (*times, None, None)[:2]
    return (numbered or When()) | When(None, starts, ends, shifts[0] if shifts else None)


def period(cell: Cell) -> When | None:
    """One period: "3", "3ª aula", "T3", "07:00 - 07:50" or "1º (7h às 7h50)"."""
    if isinstance(cell.value, Broken | date) and not clocks(cell.text):
        return None
    if isinstance(cell.value, float) and not cell.value.is_integer():
        return When(starts=clock(cell)) if 0 < cell.value < 1 else None
    if cell.text.startswith("-") or re.fullmatch(r"\d ?A", cell.text):  # "6A" is a class, and "6ª" a period.
        return None
    return _period(re.sub(r"^(\d+)[.,]0$", r"\1", cell.text))


LAST = -1


def period_ranges(text: str) -> list[tuple[int, int]] | None:
    """From "1ª a 3ª e 5ª", "a partir da 4ª" or "última": first and last numbers, or `LAST`."""
    spaced = re.sub(r"(?<=\S)\s*[-–—]\s*(?=\d)", " to ", text)
    if re.search(r"\d[.:]\d|^-", text):
        return None
    ranges = []
    for piece in re.split(r"[,;/+&]| (?:e|and|y) ", spaced, flags=re.IGNORECASE):
        folded = fold(piece)
        folded = re.sub(r"^(?:a partir d[aeo]|desde|from) (\w+)$", r"\1 to last", folded)
        folded = re.sub(r"^(?:ate(?: [ao])?|hasta(?: la)?|until|up to) ", "1 to ", folded)
        ends = []
        for end in re.split(
            r" (?:ate a|ate|a la|ao|a|to|hasta) (?=\w)(?!aulas?$)",
            re.sub(r"^(da|de la|de|from) ", "", folded),
        ):
            single = _numbered(end)
            if re.fullmatch(r"(ultim[ao]|last)( \D+)?", end):
                ends.append(LAST)
            elif single and single.number is not None and not single.shift:
                ends.append(single.number)
            else:
                return None
        if len(ends) > 2 or (LAST not in ends and ends[0] > ends[-1]):
            return None
        ranges.append((ends[0], ends[-1]))
    return ranges


def ranges(numbers: Iterable[int], dash: str) -> list[str]:
    """Rising numbers as texts such as "1-3" and "5"."""
    runs = [[n for _at, n in run] for _step, run in groupby(enumerate(numbers), lambda p: p[1] - p[0])]
    return [str(run[0]) if len(run) == 1 else f"{run[0]}{dash}{run[-1]}" for run in runs]
