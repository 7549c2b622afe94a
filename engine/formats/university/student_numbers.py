"""A student's number, which a spreadsheet may have taken for a quantity and written in its own way."""

import re
import unicodedata

_GROUPED = re.compile(r"[1-9]\d{0,2}([ .,'])\d{3}(?:\1\d{3})*", re.ASCII)
_NO_DECIMALS = re.compile(r"[.,]00?$")
_EXPONENT = re.compile(r"(\d)(?:[.,](\d+))?[eE]\+(\d\d)", re.ASCII)


def plain(text: str) -> str:
    """Such as 1001 for "1,001", "1001.0" and "1.001E+03". Any other text stays as it is."""
    text = unicodedata.normalize("NFKC", text)
    if (found := _EXPONENT.fullmatch(text)) and len(found[2] or "") == int(found[3]):
        return found[1] + (found[2] or "")
    whole = _NO_DECIMALS.sub("", text)
    if found := _GROUPED.fullmatch(whole):
        return whole.replace(found[1], "")
    return whole if whole.isdecimal() else text


def is_shortened(text: str) -> bool:
    """Excel saves 202301000123 in a CSV file as "2.02301E+11"."""
    found = _EXPONENT.fullmatch(text)
    return found is not None and len(found[2] or "") < int(found[3])
