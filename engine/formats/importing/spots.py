"""A grid as its spots: each cell with the day, the period and the owner that its headers give it."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from statistics import median

from engine.formats.importing import titles, values, words
from engine.formats.importing.fields import Field
from engine.formats.importing.titles import Known
from engine.formats.importing.values import When
from engine.formats.sheets import Cell
from engine.i18n import N_

LAYOUT = N_("grid")


@dataclass(frozen=True)
class Label:
    """What the headers of a row or a column say."""

    when: When | None = None
    owner: Cell | None = None
    pause: str | None = None
    """The name of the break that it is."""
    subject: Cell | None = None
    """Of all the lessons in a teacher's row."""
    first_row: int | None = None
    """Where a period takes several rows, such as one for the subject and one for the teacher."""

    def __or__(self, other: "Label") -> "Label":
        when = self.when | other.when if self.when and other.when else self.when or other.when
        return Label(
            when, self.owner or other.owner, self.pause or other.pause, self.subject or other.subject
        )

    @property
    def is_period(self) -> bool:
        return self.when is not None and (self.when.number, self.when.starts) != (None, None)


@dataclass
class Spot:
    day: Cell
    label: Label
    cell: Cell
    beside: list[Cell] = field(default_factory=list)
    """Where a day has a column for the subject and another for the teacher."""


@dataclass
class Grid:
    corner: Cell
    titles: tuple[Cell, ...]
    owners: Field | None
    """What the header over the owners calls them."""
    spots: list[Spot]


def label_of(cell: Cell, known: Known) -> Label:
    if not cell.text:
        return Label()
    numbers = known.periods.get(words.fold(str(cell.value).partition("\n")[0]), ())
    if len(numbers) == 1:
        return Label(When(min(numbers)))
    name = re.split(r"\n| · ", str(cell.value))[0]
    if (
        name != cell.value
        and known.fields(name) & set(titles.OWNERS)
        and not known.fields(cell.text)
        and not name.isdecimal()
    ):
        return Label(owner=cell.holding(name))  # The rest is a note, such as the class's room.
    if cell.text[0].isalpha() and known.fields(cell.text) & set(titles.OWNERS):
        return Label(owner=cell)  # A teacher may be called T1.
    if when := values.period(cell):
        return Label(when)
    if shift := words.shift(cell.text):
        return Label(When(shift=shift))
    return Label(pause=break_name(cell.text)) if words.is_break(cell.text) else Label(owner=cell)


def break_name(text: str) -> str:
    name = (
        " ".join(
            word for word in text.split() if word.isalpha() and word.lower() not in ("às", "as", "a", "to")
        )
        or text
    )
    name = text.replace(" ", "") if all(len(word) == 1 for word in text.split()) else name
    return name.capitalize() if name.isupper() else name


def numbered(grid: Grid) -> Iterator[Spot]:
    """Without the breaks, which pass to the period before them, and with a number for every period."""
    days: dict[tuple[str, str], list[Spot]] = defaultdict(list)
    contents: dict[tuple[str, When | None], list[Cell]] = defaultdict(list)
    for spot in grid.spots:
        days[spot.day.text, spot.label.owner.text if spot.label.owner else ""].append(spot)
        if spot.cell.text:
            contents[spot.day.text, spot.label.when].append(spot.cell)
    lengths = [
        when.ends - when.starts
        for spot in grid.spots
        if (when := spot.label.when) and when.starts is not None and when.ends
    ]
    short = 0.6 * median(lengths) if lengths else 0
    titled = titles.shift_of(grid.titles, grid.corner)

    def pause(spot: Spot) -> str | None:
        when, cells = spot.label.when or When(), contents[spot.day.text, spot.label.when]
        if spot.label.pause is None and cells and all(words.is_break(cell.text) for cell in cells):
            return break_name(cells[0].text)
        if (
            spot.label.pause is None
            and not cells
            and when.starts is not None
            and when.ends
            and when.ends - when.starts < short
        ):
            return ""
        return spot.label.pause

    for spots in days.values():
        kept: list[Spot] = []
        before = When(0)
        for spot in spots:
            if (name := pause(spot)) is not None:
                if kept:
                    kept[-1].label = replace(kept[-1].label, when=replace(before, break_after=name))
                continue
            if spot.label.is_period and spot.label.when:
                before = _following(before, spot.label.when, titled)
                spot.label = replace(spot.label, when=before)
            elif spot.label.when is None and len(spots) > 1:
                if not spot.cell.text:
                    continue
                before = _following(before, When(), titled)
                spot.label = replace(spot.label, when=before)
            kept.append(spot)
        yield from kept


def _following(before: When, when: When, titled: words.Shift | None) -> When:
    """Numbers that begin again begin the next shift."""
    shift = when.shift or before.shift or titled
    if when.shift is None and when.number is not None and when.number <= (before.number or 0):
        order = list(words.Shift)
        shift = (
            words.Shift.at(when.starts)
            if when.starts is not None
            else order[min(order.index(before.shift or order[0]) + 1, 2)]
        )
    number = (
        when.number if when.number is not None else (before.number or 0) + 1 if shift == before.shift else 1
    )
    return replace(when, number=number, shift=shift)
