"""The lines of the file, whichever separator, quotes and encoding its exporter chose."""

import csv
import io
import re
import unicodedata
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from engine import limits
from engine.errors import InputError, Notice
from engine.formats import files
from engine.formats.interface import Source
from engine.formats.text import FORMULA_STARTS, line_count, line_place
from engine.i18n import _

SEVERAL = "~"
"""Between the rooms of one line."""
MOST_DAYS = MOST_PERIODS = 60
MOST_FAULTS = 20
_START = re.compile(r"""(?:^|\r) *["']?\d+["']? *?([;,\t|]| (?=["']))""", re.MULTILINE)


class Line(NamedTuple):
    number: int
    group: str
    """The class."""
    teacher: str
    subject: str
    rooms: tuple[str, ...]
    day: int
    period: int


def _records(text: str) -> Iterator[tuple[int, list[str]]]:
    """Each that is not blank, with its line. There are none unless one starts with a number."""
    text = re.sub(r"(?m)^[;,\t| ]+(?=\r|$)|\Asep=.(?=[\r\n])", "", text.rstrip("\x1a\0"))
    if not (start := _START.search(text)):
        return
    separator = start[1]
    quote = (
        "'" if text.count(f"'{separator}") > max(text.count(f'"{separator}'), text.count("\n") // 2) else '"'
    )
    reader = csv.reader(
        io.StringIO(text, newline=""), delimiter=separator, quotechar=quote, skipinitialspace=separator != " "
    )
    try:
        for record in reader:
            if any(fields := [field.strip() for field in record]):
                yield reader.line_num, fields
    except csv.Error:
        yield reader.line_num, []


def _number(text: str, least: int, most: int) -> bool:
    return text.isascii() and text.isdecimal() and len(text) < 10 and least <= int(text) <= most


def _fault(record: list[str]) -> str:
    if len(record) < 7:
        return _("A line needs seven fields: lesson number, class, teacher, subject, room, day and period.")
    for text, name, least, most in (
        (record[0], _("Lesson number"), 0, 999_999_999),
        (record[5], _("Day"), 1, MOST_DAYS),
        (record[6], _("Period"), 0, MOST_PERIODS),
    ):
        if not _number(text, least, most):
            message = _('{name} is "{text}", but must be a whole number from {least} to {most}.')
            return message.format(name=name, text=text[:60], least=least, most=most)
    return ""


def recognises(source: Source) -> bool:
    """It has no header, which tells it from a list that a school typed."""
    if source.is_xml or source.zip_names:
        return False
    records = [record for _line, record in islice(_records(source.head), 20)]
    good = [x for x in records if not _fault(x) and not any(x[9:]) and not all(map(str.isdigit, x[1:4]))]
    if not records or source.path.stem.upper().startswith("GPU001"):
        return bool(records)
    # After a first line that is spoilt, only the two empty fields that end Untis's lines give it away.
    return records[0] in good or 2 * sum(record[7:] == ["", ""] for record in good) > len(records)


def _plain(text: str) -> str:
    text = unicodedata.normalize("NFC", text)
    return text[1:] if text.startswith("'") and text[1:].startswith(FORMULA_STARTS) else text


def read_lines(source: Source) -> list[Line]:
    limits.ROWS.check(line_count(source.text))
    lines, faults = [], []
    for position, record in _records(source.text):
        if fault := _fault(record):
            faults.append(
                Notice(fault, _("Correct it, or export the file again."), place=line_place(position))
            )
            if len(faults) == MOST_FAULTS:
                break
        else:
            group, teacher, subject, room = map(_plain, record[1:5])
            rooms = tuple(filter(None, map(str.strip, room.split(SEVERAL))))
            lines.append(Line(int(record[0]), group, teacher, subject, rooms, int(record[5]), int(record[6])))
    if faults:
        raise InputError.of(faults)
    if not lines:
        raise files.damaged()
    return lines
