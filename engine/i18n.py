"""Translation of everything a user reads, for the engine and the window alike.

English text is its own key. The catalogues are the `.po` files of `resources/translations/<language>`,
one for each part of the program, read as they are so that no build step can go stale.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from fractions import Fraction
from functools import cache

import resources

LANGUAGES = {"en": "English", "pt-BR": "Português (Brasil)"}

_language = "en"
_override: ContextVar[str | None] = ContextVar("language", default=None)


def closest_language(locale_name: str | None) -> str:
    """Our language for a system locale such as `pt_PT.UTF-8` or `Portuguese_Brazil`."""
    return "pt-BR" if (locale_name or "").lower().startswith(("pt", "portug")) else "en"


def set_language(code: str) -> None:
    global _language
    if code not in LANGUAGES:
        raise ValueError(f"Unknown language {code!r}; choose one of {', '.join(LANGUAGES)}.")
    _language = code


def language() -> str:
    return _override.get() or _language


@contextmanager
def speaking(code: str) -> Iterator[None]:
    """Uses another language for a while, on this thread only."""
    token = _override.set(code)
    try:
        yield
    finally:
        _override.reset(token)


@cache
def catalogue(code: str) -> dict[str, tuple[str, ...]]:
    """English text → its translation, followed by the plural where it has one."""
    if code == "en":
        return {}
    import polib

    entries: dict[str, tuple[str, ...]] = {}
    for path in sorted((resources.FOLDER / "translations" / code.replace("-", "_")).glob("*.po")):
        for entry in polib.pofile(path.read_text(encoding="utf-8")).translated_entries():
            plurals = tuple(text for _index, text in sorted(entry.msgstr_plural.items()))
            if plurals or entry.msgid not in entries:
                entries[entry.msgid] = plurals or (entry.msgstr,)
    return entries


def _(text: str) -> str:
    """Translates text. Fill placeholders afterwards: `_("Sheet {name}").format(name=name)`."""
    return catalogue(language()).get(text, (text,))[0]


def ngettext(singular: str, plural: str, count: int) -> str:
    """Translates text that depends on a count."""
    forms = catalogue(language()).get(singular, (singular, plural))
    return forms[0] if count == 1 else forms[-1]


def N_(text: str) -> str:
    """Marks text that is defined now and passed to `_` when it is shown."""
    return text


def number(value: Fraction | float, decimals: int = 3) -> str:
    """A number with no trailing zeros and the language's decimal mark."""
    text = f"{float(value):.{decimals}f}"
    if "." in text:
        text = text.rstrip("0").rstrip(".")
    return text.replace(".", ",") if language() == "pt-BR" else text


def listing(names: list[str] | tuple[str, ...], most: int = 6) -> str:
    """Names as a phrase: "Ana, Rui and Bia"."""
    if len(names) > most:
        rest = _("{count} more").format(count=len(names) - most + 1)
        names = [*names[: most - 1], rest]
    if len(names) < 2:
        return "".join(names)
    return _("{first} and {last}").format(first=", ".join(names[:-1]), last=names[-1])
