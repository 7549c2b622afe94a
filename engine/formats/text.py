"""Text files: their encoding, whichever program saved them, their lines, and their fields."""

import codecs
import re

from engine.errors import InputError
from engine.i18n import _

MARKS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
WESTERN = ("cp1252", "cp850", "mac_roman")
"""What Excel's three kinds of legacy CSV use in the Americas and western Europe, the commonest first."""

FORMULA_STARTS = ("=", "+", "-", "@")

SAMPLE = 200_000
_LOWER, _UPPER = "áàâãäçéèêíñóôõöúüß", "ÁÀÂÃÄÇÉÈÊÍÑÓÔÕÖÚÜ"
_NATURAL = re.compile(
    f"[{_LOWER}](?![A-Z])|(?<![a-z])[{_UPPER}]|(?<=[\\d.nN])[ºª°]|(?<= )[–—](?= )|\xa0(?=\\d)"
)
_FOREIGN_WORD = re.compile(rb"[\x80-\xff]{4}")


def marked_encoding(data: bytes) -> str | None:
    """The encoding that a byte-order mark, or the zero bytes of UTF-16, give away."""
    for mark, encoding in MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:400]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 > 5 * min(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def is_accented_utf8(data: bytes) -> bool:
    """Text in a code page is next to never valid UTF-8 once it has an accent."""
    try:
        return len(data.decode("utf-8")) < len(data)
    except UnicodeDecodeError:
        return False


def guess_encoding(data: bytes) -> str:
    if marked := marked_encoding(data):
        return marked
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        # UTF-8 with a damaged byte stays UTF-8, to be refused: a code page would garble every accent.
        text = data[: 20 * SAMPLE].decode("utf-8", "replace")
        if len(re.findall("[\xa0-\u017f]", text)) < max(1, text.count("\ufffd")):
            return _legacy_encoding(data)
    return "utf-8"


def _legacy_encoding(data: bytes) -> str:
    sample = b"\n".join(line for line in data[: 20 * SAMPLE].splitlines() if not line.isascii())[:SAMPLE]
    # General detectors often take short Portuguese for Czech or Turkish, so they get only other alphabets.
    if len(_FOREIGN_WORD.findall(sample)) > 2:
        from charset_normalizer import from_bytes

        if best := from_bytes(sample).best():
            return best.encoding
    return max(WESTERN, key=lambda name: len(_NATURAL.findall(sample.decode(name, "replace"))))


def decode(data: bytes, encoding: str | None = None) -> str:
    """The text without its byte-order mark. The encoding is guessed unless it is given."""
    encoding = encoding or guess_encoding(data)
    try:
        return data.decode(encoding).removeprefix("\ufeff")
    except UnicodeDecodeError as error:
        raise InputError(
            _("The file is not text in the encoding {encoding}.").format(encoding=encoding),
            _("Save it again as UTF-8."),
            place=line_place(data.count(b"\n", 0, error.start) + 1),
        ) from None
    except (LookupError, ValueError):
        raise InputError(
            _('The encoding "{encoding}" is not known.').format(encoding=encoding),
            _("Save it again as UTF-8."),
        ) from None


def no_formula(field: str) -> str:
    """An apostrophe keeps a spreadsheet that opens the file from running a name as a formula."""
    return f"'{field}" if field.startswith(FORMULA_STARTS) else field


def line_count(text: str) -> int:
    """Quick enough for checking a limit before the text is split."""
    return max(text.count("\n"), text.count("\r") - text.count("\r\r\n"))


def line_place(number: int) -> str:
    """The `place` of a notice about a line, counted from 1."""
    return _("line {number}").format(number=number)
