"""CSV, tab-separated text and what a spreadsheet puts on the clipboard."""

import contextlib
import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from engine import limits
from engine.errors import InputError
from engine.formats.interface import Source, refused_option
from engine.formats.sheets.cells import Sheet, Value
from engine.formats.text import line_count, line_place
from engine.i18n import _

SEPARATORS = "\t;|,"
"""In order of preference: a comma is also a decimal mark and stands inside names."""
_BINARY = re.compile("[\0-\x08]")
"""Beyond the few zero bytes that pad the fields of some exports."""
_DECLARED = re.compile(r'"?sep=(.)"?[;,\t]*(?=[\r\n])', re.IGNORECASE)
_FORCED_TEXT = re.compile(r'="(.*)"|\'([=+\-@\t].*)', re.DOTALL)
"""The two ways in which programs keep a spreadsheet from taking text for a number or a formula."""


def recognises(source: Source) -> bool:
    head = source.head
    if (
        source.is_xml
        or _BINARY.search(head.replace("\0", "", 3).rstrip("\0\x1a"))
        or head.startswith(("%PDF", "{\\rtf"))
    ):
        return False
    return any(separator in head for separator in SEPARATORS)


def read(source: Source) -> list[Sheet]:
    text = source.text.rstrip("\x1a\0").replace("\0", "")
    limits.ROWS.check(line_count(text))
    separator = source.options.get("separator", "").replace("tab", "\t")
    if declared := _DECLARED.match(text):
        text, separator = text[declared.end() :], separator or declared[1]
    if len(separator) > 1 or separator in ('"', "\r", "\n"):
        raise refused_option("separator", separator, _("Give one character, or tab."))
    separator = separator or max(SEPARATORS, key=lambda candidate: _fit(text, candidate))
    if text.count(separator) + limits.ROWS.most > limits.CELLS.most:
        with contextlib.suppress(csv.Error):  # It is reported below, with its line.
            limits.CELLS.check(sum(map(len, filter(any, _records(text, separator)))))
    return [Sheet.of("", _values(text, separator))]


def _records(text: str, separator: str) -> Iterator[list[str]]:
    return csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=separator != " ")


def _fit(text: str, separator: str) -> tuple[bool, int]:
    """Whether it cuts all the first records alike, as a sign that parts lists does not cut the header.

    Then how many of them have the commonest number of fields, counting wider tables for more.
    """
    try:
        widths = Counter(map(len, filter(None, islice(_records(text[:100_000], separator), 200))))
    except csv.Error:
        return False, 0
    usual = max((count * min(width - 1, 3) for width, count in widths.items()), default=0)
    return len(widths) == 1 and usual > 0, usual


def _values(text: str, separator: str) -> Iterator[tuple[int, int, Value]]:
    row = 0
    try:
        for row, record in enumerate(_records(text, separator), 1):
            if not any(record):
                continue
            for column, value in enumerate(record, 1):
                if value.count("\n") > 1 and value.count(separator) >= max(2, value.count("\n")):
                    raise csv.Error  # Whole records were taken for one field.
                forced = _FORCED_TEXT.fullmatch(value) if value.startswith(("=", "'")) else None
                yield row, column, (forced[1] or forced[2] or "") if forced else value
    except csv.Error:
        raise InputError(
            _("A quotation mark opens here and is never closed."),
            _("Close or remove it."),
            place=line_place(max(row, 1)),
        ) from None
