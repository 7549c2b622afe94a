"""A rule's typed fields. Its form, its workbook row and its line in the manual are made from them."""

from dataclasses import dataclass, field, fields
from enum import Enum, auto
from functools import cache
from typing import Any, TypeVar

from engine.i18n import N_

V = TypeVar("V")

LARGEST_NUMBER = 1_000_000
"""Of a count or a weight, so that no sum of costs overflows the kernel's integers."""


class Sort(Enum):
    """The type of a field's value."""

    COUNT = auto()
    """`int`."""
    OPTIONAL_COUNT = auto()
    """`int | None`, where none is no limit."""
    COUNTS = auto()
    """`tuple[int, ...]`."""
    FLAG = auto()
    """`bool`."""
    TEXT = auto()
    """`str`."""
    SLOTS = auto()
    """`frozenset[Slot]`, painted on the week."""
    WINDOWS = auto()
    """`tuple[frozenset[Slot], ...]`."""
    RESOURCES = auto()
    """`tuple[str, ...]` of resource ids."""
    COURSES = auto()
    """A `Selection` of courses."""


@dataclass(frozen=True)
class Setting:
    name: str
    sort: Sort
    label: str
    """Marked with `N_`."""
    default: Any
    least: int = 0
    kind: str = ""
    """For `RESOURCES`: the kind of resource to offer, if only one."""
    distinguishes: bool = False
    """Entries that differ in this field are separate demands, and neither overrides the other."""
    not_above: str = ""
    """The name of the field that is its upper counterpart."""


def setting(sort: Sort, label: str, default: V, **details: Any) -> V:
    """Declares a field of a rule. `details` are the optional fields of `Setting`."""
    return field(default=default, metadata={"sort": sort, "label": label, **details})


def settings_of(rule: type) -> tuple[Setting, ...]:
    return _settings_of(rule)  # mypy refuses a dataclass's type as the argument of a cached function.


@cache
def _settings_of(rule: type) -> tuple[Setting, ...]:
    return tuple(Setting(f.name, default=f.default, **f.metadata) for f in fields(rule) if f.metadata)


def at_most(default: int) -> int:
    return setting(Sort.COUNT, N_("At most"), default)


def at_least(default: int) -> int:
    return setting(Sort.COUNT, N_("At least"), default)
