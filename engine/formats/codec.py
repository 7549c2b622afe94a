"""Frozen dataclasses to JSON values and back, led by their annotations.

Decoding trusts nothing: every value is checked against its type. A field that is empty by default is left
out while it is empty; every other field is written, so that a changed default cannot alter old files.
"""

import base64
import re
import types
import typing
from collections.abc import Callable, Mapping
from dataclasses import MISSING, fields, is_dataclass
from datetime import date, time
from enum import Enum
from fractions import Fraction
from itertools import repeat
from typing import Any, Literal, NamedTuple

from engine.i18n import _

TAG = "rule"
"""The key that names which subclass an object is."""

_FRACTION = re.compile(r"-?\d{1,18}(/\d{1,18}|\.\d{1,18})?")
_SURROGATE = re.compile("[\ud800-\udfff]")


class Mismatch(Exception):
    """A value that does not fit its type. `path` gathers the keys above it as it rises."""

    def __init__(self, message: str) -> None:
        super().__init__(message)
        self.path: list[str] = []

    def under(self, key: object) -> "Mismatch":
        self.path.insert(0, str(key)[:60])
        return self


class Form(NamedTuple):
    encode: Callable[[Any], Any]
    decode: Callable[[Any], Any]


class Codec:
    def __init__(self, subclasses: Mapping[type, Mapping[str, type]]) -> None:
        """`subclasses` gives, for a base class, the classes that may stand in its place, by stored name."""
        self._subclasses = subclasses
        self._forms: dict[object, Form] = dict(_SCALARS)

    def form(self, annotation: Any) -> Form:
        if annotation not in self._forms:
            self._forms[annotation] = self._build(annotation)
        return self._forms[annotation]

    def _build(self, annotation: Any) -> Form:
        origin, arguments = typing.get_origin(annotation), typing.get_args(annotation)
        if origin in (types.UnionType, typing.Union) and len(arguments) == 2 and type(None) in arguments:
            return _optional(self.form(next(one for one in arguments if one is not type(None))))
        if origin is Literal:
            return _choice({value: value for value in arguments})
        if origin is frozenset or (origin is tuple and arguments[-1] is Ellipsis):
            return _collection(origin, self.form(arguments[0]))
        if origin is tuple:
            return _row(tuple, [*map(self.form, arguments)])
        if origin in (dict, Mapping) and arguments[0] is str:
            return _mapping(self.form(arguments[1]))
        if annotation in self._subclasses:
            named = self._subclasses[annotation]
            return _tagged(named, lambda name: self.form(named[name]))
        if isinstance(annotation, type):
            if issubclass(annotation, Enum):
                return _choice({member.value: member for member in annotation})
            names = {base.__name__: base for base in self._subclasses}
            forms = {
                key: self.form(hint)
                for key, hint in typing.get_type_hints(annotation, localns=names).items()
                if typing.get_origin(hint) is not typing.ClassVar
            }
            if is_dataclass(annotation):
                return _record(annotation, forms)
            if issubclass(annotation, tuple):
                named_tuple: Any = annotation
                return _row(lambda values: named_tuple(*values), [*forms.values()])
        raise TypeError(f"A field of type {annotation} cannot be stored.")


def _unfit(value: object) -> Mismatch:
    shown = "[…]" if isinstance(value, list) else "{…}" if isinstance(value, dict) else ascii(value)[:60]
    return Mismatch(_("The value {value} is not possible here.").format(value=shown))


def _integer(value: object) -> int:
    if type(value) is not int or not -(2**63) <= value < 2**63:
        raise _unfit(value)
    return value


def _text(value: object) -> str:
    if type(value) is not str:
        raise _unfit(value)
    return value if value.isascii() else _SURROGATE.sub("\ufffd", value)


def _fraction(value: object) -> Fraction:
    if not _FRACTION.fullmatch(str(value)):
        raise ValueError
    return Fraction(str(value))


def _parsed(parse: Callable[[Any], object], *accepted: type) -> Callable[[object], object]:
    def decode(value: object) -> object:
        try:
            if type(value) in accepted:
                return parse(value)
        except (ValueError, ArithmeticError):
            pass
        raise _unfit(value)

    return decode


def _exact(value: Fraction | float) -> int | str:
    number = Fraction(str(value))
    return number.numerator if number.denominator == 1 else str(number)


_SCALARS: dict[object, Form] = {
    bool: Form(bool, _parsed(bool, bool)),
    int: Form(int, _integer),
    float: Form(float, _parsed(float, int, float)),
    str: Form(str, _text),
    bytes: Form(
        lambda data: base64.b64encode(data).decode(),
        _parsed(lambda text: base64.b64decode(text, validate=True), str),
    ),
    Fraction: Form(_exact, _parsed(_fraction, int, float, str)),
    date: Form(date.isoformat, _parsed(date.fromisoformat, str)),
    time: Form(time.isoformat, _parsed(time.fromisoformat, str)),
}


def _optional(inner: Form) -> Form:
    return Form(
        lambda value: None if value is None else inner.encode(value),
        lambda value: None if value is None else inner.decode(value),
    )


def _choice(members: Mapping[Any, Any]) -> Form:
    def decode(value: object) -> object:
        if type(value) not in (str, int) or value not in members:
            raise _unfit(value)
        return members[value]

    return Form(lambda member: getattr(member, "value", member), decode)


def _decode_each(forms: typing.Iterable[Form], values: list[object]) -> list[object]:
    decoded: list[object] = []
    try:
        for form, value in zip(forms, values, strict=False):
            decoded.append(form.decode(value))
    except Mismatch as mismatch:
        raise mismatch.under(len(decoded)) from None
    return decoded


def _collection(build: Callable[[list[object]], object], item: Form) -> Form:
    def decode(values: object) -> object:
        if type(values) is not list:
            raise _unfit(values)
        return build(_decode_each(repeat(item), values))

    order = sorted if build is frozenset else list  # The same document always gives the same file.
    return Form(lambda values: order(map(item.encode, values)), decode)


def _row(build: Callable[[list[object]], object], forms: list[Form]) -> Form:
    def decode(values: object) -> object:
        if type(values) is not list or len(values) != len(forms):
            raise _unfit(values)
        return build(_decode_each(forms, values))

    return Form(
        lambda values: [form.encode(value) for form, value in zip(forms, values, strict=True)], decode
    )


def _decode_items(form_of: Callable[[str], Form], items: object) -> dict[str, Any]:
    if type(items) is not dict:
        raise _unfit(items)
    decoded = {}
    for key, value in items.items():
        try:
            decoded[_text(key)] = form_of(key).decode(value)
        except Mismatch as mismatch:
            raise mismatch.under(_text(key)) from None
    return decoded


def _mapping(item: Form) -> Form:
    return Form(
        lambda items: {key: item.encode(value) for key, value in items.items()},
        lambda items: _decode_items(lambda _key: item, items),
    )


def _unknown(name: object) -> Mismatch:
    return Mismatch(_("This version of Horarium does not know {name}.").format(name=ascii(name)[:60]))


def _record(build: Any, forms: Mapping[str, Form]) -> Form:
    stored = [field for field in fields(build) if field.init]
    known = {field.name: forms[field.name] for field in stored}
    defaults = {f.name: f.default if f.default_factory is MISSING else f.default_factory() for f in stored}
    required = {name for name, default in defaults.items() if default is MISSING}
    empty = {name: default for name, default in defaults.items() if not default}

    def encode(record: object) -> dict[str, object]:
        values = ((name, getattr(record, name)) for name in known)
        return {
            name: known[name].encode(value) for name, value in values if value != empty.get(name, MISSING)
        }

    def form_of(name: str) -> Form:
        if name not in known:
            raise _unknown(name)
        return known[name]

    def decode(items: object) -> object:
        values = _decode_items(form_of, items)
        if absent := required - values.keys():
            raise Mismatch(_("{name} is missing.").format(name=min(absent)))
        return build(**values)

    return Form(encode, decode)


def _tagged(named: Mapping[str, type], form_of: Callable[[str], Form]) -> Form:
    name_of = {subclass: name for name, subclass in named.items()}

    def encode(record: object) -> dict[str, object]:
        name = name_of[type(record)]
        return {TAG: name, **form_of(name).encode(record)}

    def decode(items: object) -> object:
        if type(items) is not dict or type(name := items.get(TAG)) is not str:
            raise _unfit(items)
        if name not in named:
            raise _unknown(name)
        return form_of(name).decode({key: value for key, value in items.items() if key != TAG})

    return Form(encode, decode)
