"""A heuristic's settings: a dataclass whose fields the user can give as `key=value`."""

import math
from collections.abc import Mapping
from dataclasses import Field, dataclass, field, fields
from typing import Any, TypeVar

from engine.errors import InputError
from engine.i18n import _
from engine.weekly.search.loops.colouring import ORDERS

LARGEST = 1_000_000
_OF_OTHER_METHODS = {"solver"}
"""The window sends these whatever the method."""

Number = TypeVar("Number", int, float)


def number(default: Number, least: Number, most: float = LARGEST) -> Number:
    """A whole number if the default is one."""
    return field(default=default, metadata={"limits": (least, most)})


def one_of(*choices: str) -> str:
    """The first is the default."""
    return field(default=choices[0], metadata={"choices": choices})


@dataclass(frozen=True)
class Settings:
    start: str = one_of(*ORDERS)


S = TypeVar("S", bound=Settings)


def read(kind: type[S], options: Mapping[str, str]) -> S:
    known = {setting.name.replace("_", "-"): setting for setting in fields(kind)}
    values = {}
    for key, text in options.items():
        if key in known:
            values[known[key].name] = _value(known[key], key, text)
        elif key not in _OF_OTHER_METHODS:
            raise InputError(_('This method has no setting "{key}".').format(key=key), _choose(tuple(known)))
    return kind(**values)


def _choose(names: tuple[str, ...]) -> str:
    return _("Choose one of: {names}.").format(names=", ".join(names))


def _value(setting: "Field[Any]", key: str, text: str) -> Any:
    if choices := setting.metadata.get("choices"):
        if text in choices:
            return text
        remedy = _choose(choices)
    else:
        least, most = setting.metadata["limits"]
        whole = isinstance(setting.default, int)
        try:
            value = int(text) if whole else float(text.replace(",", "."))
        except ValueError:
            value = math.nan
        if least <= value <= most:
            return value
        remedy = (
            _("Give a whole number from {least} to {most}.")
            if whole
            else _("Give a number from {least} to {most}.")
        ).format(least=least, most=most)
    raise InputError(_('The option {key} cannot be "{value}".').format(key=key, value=text), remedy)
