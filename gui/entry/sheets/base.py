"""A table of data as text: the same code serves typing, pasting, filling, sorting and filtering."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any, Generic, TypeVar

from engine.weekly.edits import Draft
from engine.weekly.model import Problem
from gui.entry.sheets.lookups import Lookups

K = TypeVar("K", bound=Hashable)


class Shape(Enum):
    TEXT = auto()
    NUMBER = auto()
    FLAG = auto()
    """Its text is empty for no."""
    LIST = auto()
    """Names with commas between them."""


@dataclass(frozen=True)
class Column(Generic[K]):
    title: str
    show: Callable[[K], str]
    enter: Callable[[Draft, K, str], object] | None = None
    """Raises `InputError` for text that cannot be used. None where the column is calculated."""
    hint: str = ""
    shape: Shape = Shape.TEXT
    width: int = 14
    """In characters."""
    choices: Callable[[], Sequence[str]] | None = None
    """Offered while typing."""
    rare: bool = False
    """Hidden until it holds something or all columns are asked for."""
    unique: bool = False
    presumed: bool = False
    """A new row starts with something here, which an empty cell pasted into it must not leave standing."""
    warning: Callable[[K], str] | None = None


class Sheet(Generic[K]):
    """Rows are known by keys that outlive an edit."""

    title: str
    blank = ""
    """The invitation in the last row. With none, rows cannot be added by typing."""
    positional = False
    """Keys are positions, and order has a meaning: such a table is never sorted."""
    numbered = False
    """Keys are positions, which shift when a row goes; yet it may be sorted and filtered."""
    duplicates = False
    """It has `duplicate`."""
    opens = False
    """A row is changed in a form of its own."""
    columns: Sequence[Column[K]]
    lookups: Lookups

    @property
    def problem(self) -> Problem:
        return self.lookups.problem

    def rows(self) -> Sequence[K]:
        raise NotImplementedError

    def changed_since(self, before: Problem) -> Sequence[K]:
        """At least the rows in which an empty cell may have been filled."""
        return self.rows()

    def add(self, draft: Draft, texts: Mapping[int, str]) -> tuple[K, Mapping[int, str]]:
        """A new row, and which of the texts, by column, are still to be entered in it."""
        raise NotImplementedError

    def remove(self, draft: Draft, keys: Sequence[K]) -> None:
        raise NotImplementedError

    def duplicate(self, draft: Draft, keys: Sequence[K]) -> None:
        raise NotImplementedError

    def remarks(self, draft: Draft, keys: Sequence[K]) -> list[str]:
        """What to tell the user after text was entered in these rows."""
        return []

    def total(self, keys: Sequence[K]) -> str:
        """A line about the rows that are shown."""
        return ""


AnySheet = Sheet[Any]
