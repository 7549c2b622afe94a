"""What the window draws and offers, in terms that fit a school's periods and a university's clock.

A day is measured in *ticks*: a period of a school, or a five-minute slot of a term. A *lesson* is a
position in the timetable, as in `Violation.lessons`. All text here is already translated.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import cached_property
from typing import Any, Generic, NamedTuple

from engine.solving.job import T
from engine.solving.score import Cost


class Span(NamedTuple):
    """Some ticks of one day."""

    day: int
    start: int
    length: int = 1

    @property
    def end(self) -> int:
        return self.start + self.length

    def overlaps(self, other: "Span") -> bool:
        return self.day == other.day and self.start < other.end and other.start < self.end


class Band(NamedTuple):
    """A labelled row of the grid: a period, or an hour."""

    start: int
    length: int
    label: str
    note: str = ""
    """Smaller, under the label: a period's clock time."""
    break_after: bool = False


@dataclass(frozen=True)
class Frame:
    """The empty grid."""

    days: tuple[str, ...]
    bands: tuple[Band, ...]
    """At least one, in order, each starting where the one before ends. Every card lies within them."""
    closed: tuple[Span, ...] = ()
    """Where nobody has lessons."""
    weeks: tuple[str, ...] = ()
    """The names in the week selector; none if all weeks are alike."""
    clock: bool = False
    """A band's label is the time at which it starts, and cards start anywhere within it."""


class Owner(NamedTuple):
    """Someone or something with a timetable of its own: a class, teacher, room, course or student."""

    id: str
    """Unique across perspectives."""
    name: str


class Perspective(NamedTuple):
    """One way of looking at the timetable: one owner's week, or a row for each of them."""

    key: str
    title: str
    """Such as "Class"."""
    everyone: str
    """Such as "All classes"."""
    owners: tuple[Owner, ...]


class Shade(NamedTuple):
    """A time that an owner cannot have, or would rather not."""

    span: Span
    hard: bool = True


@dataclass(frozen=True)
class Card:
    """What is picked up as one: a lesson, a double, or a class with all its meetings."""

    lessons: tuple[int, ...]
    title: str
    spans: tuple[Span, ...] = ()
    """None while it is unplaced."""
    lines: tuple[str, ...] = ()
    """Under the title, the most useful first, leaving out the owner in whose week it is drawn."""
    colour: str = ""
    """Cards with the same text here have the same colour."""
    locked: bool = False
    brief: str = ""
    """What to write where there is room for only one word. By default, the title."""
    note: str = ""
    """What tells it from others that read the same while it is unplaced, such as "2 periods"."""


class Verdict(Enum):
    BETTER = auto()
    SAME = auto()
    WORSE = auto()
    FORBIDDEN = auto()

    @staticmethod
    def of(price: Cost) -> "Verdict":
        if price.hard:
            return Verdict.FORBIDDEN if price.hard > 0 else Verdict.BETTER
        if price.soft:
            return Verdict.WORSE if price.soft > 0 else Verdict.BETTER
        return Verdict.SAME


@dataclass(frozen=True)
class Move(Generic[T]):
    """A change that is priced before it is made."""

    text: str
    price: Cost
    """The change in cost."""
    make: Callable[[], T] = field(compare=False, repr=False)
    steps: tuple[str, ...] = ()
    """For a chain, a line for each card that moves."""
    lessons: tuple[int, ...] = ()
    """Those that move, as positions in the resulting timetable."""
    current: bool = False
    """Among `Choices`, the one in force."""
    problem: Callable[[], Any] | None = field(default=None, compare=False, repr=False)
    """Gives the new problem, for a choice that changes the data too. Such a move has no price."""

    @cached_property
    def timetable(self) -> T:
        return self.make()

    @property
    def verdict(self) -> Verdict:
        return Verdict.of(self.price)


@dataclass(frozen=True)
class Drop(Generic[T]):
    """A place where a card can be put down."""

    spans: tuple[Span, ...]
    move: Move[T]
    verdict: Verdict
    """Usually the move's; but placing a card on a clash is forbidden even though it places the card."""


class Choices(NamedTuple):
    """A submenu of a card, such as its rooms. With no title, the moves go in the card's menu itself."""

    title: str
    moves: Callable[[], list[Move[Any]]]


class Change(NamedTuple):
    """One difference between two timetables."""

    what: str
    before: str
    after: str
    whom: tuple[str, ...] = ()
    """The names of those who must be told."""
    lessons: tuple[int, ...] = ()
    """Positions in the later timetable."""

    def __str__(self) -> str:
        return f"{self.what}: {self.before} → {self.after}"


class Table(NamedTuple):
    """Figures for each owner, so that unfairness shows."""

    columns: tuple[str, ...]
    """The first heads the owners' names."""
    rows: tuple[tuple[Owner, tuple[float, ...]], ...]
