"""Reads what is typed in a cell, or refuses it with a remedy."""

import re
from collections.abc import Collection, Iterable
from fractions import Fraction

from engine.errors import InputError
from engine.i18n import _, listing
from engine.weekly.edits import Draft
from engine.weekly.edits.names import folded, join_names, split_names
from engine.weekly.model import Kind
from engine.weekly.rules.settings import LARGEST_NUMBER

YES = {"yes", "y", "true", "x", "1", "sim", "s", "verdadeiro", "✓"}
NO = {"", "no", "n", "false", "0", "nao", "falso", "-"}


def decimal(text: str) -> Fraction:
    if not re.fullmatch(r"[0-9]{1,7}([.,][0-9]{0,6})?|[.,][0-9]{1,6}", text):
        raise InputError(
            _('"{text}" is not a number that can be used here.').format(text=text),
            _("Type a number from 0 up, in digits."),
        )
    return Fraction(text.replace(",", "."))


def whole(text: str, least: int = 0, most: int = LARGEST_NUMBER) -> int:
    # "1.200" is a thousand and more to some and a fraction to others, so only ".0" and ".00" pass.
    found = re.fullmatch(r"([0-9]{1,9})([.,]00?)?", text)
    if not found or not least <= int(found[1]) <= most:
        message = _('"{text}" cannot be used here.').format(text=text) if text else _("This cannot be empty.")
        raise InputError(
            message, _("Type a whole number from {least} to {most}.").format(least=least, most=most)
        )
    return int(found[1])


def optional_whole(text: str, least: int = 0, most: int = LARGEST_NUMBER) -> int | None:
    return whole(text, least, most) if text else None


def digits(value: int | None) -> str:
    return "" if value is None else str(value)


def flag(text: str) -> bool:
    if folded(text) not in YES | NO:
        raise InputError(_('"{text}" cannot be used here.').format(text=text), _("Type yes or no."))
    return folded(text) in YES


def tick(value: bool) -> str:
    return _("yes") if value else ""


def minutes(text: str) -> int | None:
    """From "7:30", "07h30", "730", "7" or "1:30 PM"."""
    if not text:
        return None
    found = re.fullmatch(r"([0-9]{1,2}?)(?:\s*[:h.]?\s*([0-5][0-9])(?::00|min)?|h)?\s*([ap]m)?", text.lower())
    if not found or int(found[1]) > (12 if found[3] else 23):
        raise InputError(
            _('"{text}" is not a time of day.').format(text=text), _("Type it like 7:30 or 13:00.")
        )
    hour = int(found[1]) % 12 + 12 * (found[3] == "pm") if found[3] else int(found[1])
    return 60 * hour + int(found[2] or 0)


def clock(value: int | None) -> str:
    return "" if value is None else f"{value // 60:02}:{value % 60:02}"


def spelled(text: str, known: Iterable[str]) -> str:
    """As it is already written elsewhere, so that "maths" does not become a second subject."""
    listed = list(known)
    return text if text in listed else next((x for x in listed if folded(x) == folded(text)), text)


def tags(text: str, known: Collection[str]) -> frozenset[str]:
    return frozenset(spelled(name, known) for name in split_names(text, known.__contains__))


def tag_text(names: Iterable[str]) -> str:
    return join_names(sorted(names, key=folded))


def one_of(text: str, choices: Collection[str]) -> str:
    found = spelled(text, choices)
    if found not in choices:
        raise InputError(
            _('"{text}" cannot be used here.').format(text=text),
            _("Choose one of: {names}.").format(names=", ".join(choices)),
        )
    return found


def resources(draft: Draft, kind: Kind, text: str, create: bool = True) -> list[str]:
    """The ids of those named. A name that is new is added to the school, and a note says so."""
    found = []
    for name in split_names(text, lambda name: draft.names.matching(kind, name)):
        matching = draft.names.matching(kind, name)
        if len(matching) > 1:
            labels = [draft.names.label(resource.id) for resource in matching]
            raise InputError(
                _('"{text}" could be any of {names}.').format(text=name, names=listing(labels)),
                _("Type the one that you mean in full."),
            )
        if not matching and not create:
            raise InputError(
                _('"{text}" is not in the list.').format(text=name), _("Check the spelling, or add it first.")
            )
        found.append(matching[0].id if matching else _create(draft, kind, name))
    return list(dict.fromkeys(found))


def _create(draft: Draft, kind: Kind, name: str) -> str:
    outer, _slash, inner = name.rpartition(" / ")
    parents = draft.names.matching(kind, outer) if kind is Kind.CLASS and inner else []
    if len(parents) == 1:
        return draft.add_resource(kind, inner, parents[0].id).id
    return draft.add_resource(kind, name).id
