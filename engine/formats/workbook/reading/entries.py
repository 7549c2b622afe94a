"""What one row of lessons says."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any

from engine.formats.importing import values, words
from engine.formats.importing.fields import FIELD_OF, ROLE_COLUMNS, Topic
from engine.formats.importing.fields import Field as F
from engine.formats.importing.inquiry import Inquiry, cell_key
from engine.formats.importing.tables import Row, Table, rows_of
from engine.formats.importing.values import join, split
from engine.formats.sheets import Cell
from engine.formats.workbook.labels import COURSES
from engine.formats.workbook.reading.roster import Roster
from engine.formats.workbook.terms import Word
from engine.i18n import _, number
from engine.weekly.model import Kind
from engine.weekly.model.validation import MOST_PERIODS_A_WEEK

NAMED = (Kind.CLASS, Kind.TEACHER, Kind.ROOM, Kind.OTHER)
_OR = re.compile(r"\s+(?:ou|or)\s+")
Names = dict[Kind, tuple[str, ...]]


@dataclass
class Entry:
    row: Row
    id: str | None
    subject: str
    periods: int
    fixed: Names
    """For each kind that the table has a column for, as are the `candidates`."""
    candidates: Names = field(default_factory=dict)
    given: dict[str, Any] = field(default_factory=dict)
    """Further fields of `Course`."""

    def of(self, kind: Kind) -> frozenset[str]:
        return frozenset(self.fixed.get(kind, ()))


def read_entries(tables: Sequence[Table], roster: Roster, inquiry: Inquiry) -> list[Entry]:
    entries = [entry for row in rows_of(tables, Topic.LESSONS) for entry in _entries(row, roster, inquiry)]
    for entry in entries:
        if F.WORKLOADS in entry.row:
            entry.given["workloads"] = _workloads(entry.row[F.WORKLOADS], roster, inquiry)
    return list(_without_repeats(entries, inquiry))


def _entries(row: Row, roster: Roster, inquiry: Inquiry) -> Iterator[Entry]:
    identity = inquiry.exact(row[F.COURSE].text, COURSES) if row[F.COURSE].text else None
    ours = row[F.COURSE].text in inquiry.written.get(COURSES, ())
    row = row if ours else _with_alternatives(row)
    subject = roster.subject(row[F.SUBJECT])
    names = {kind: roster.names(kind, row.every(FIELD_OF[kind])) for kind in NAMED if FIELD_OF[kind] in row}
    blocks = _load(row[F.LESSONS], inquiry)
    given = _details(row, blocks or (), inquiry)
    if subject is None or blocks is None or None in names.values():
        return
    if not sum(blocks) and not ours:
        inquiry.warn(row[F.LESSONS].place, _("This row has no lessons, and was not used."))
        return
    if not ours and F.CLASS in row and not row[F.CLASS].text and not words.is_planning(subject):
        message = _('No class is named. Give the class, "-" for hours without one, or "skip".')
        typed = inquiry.ask_or_skip(cell_key(row[F.CLASS]), message, row[F.CLASS].place)
        if typed is None:
            return
        names[Kind.CLASS] = roster.names(Kind.CLASS, [row[F.CLASS].holding(typed)])
    if not ours and not row.every(F.TEACHER) and not row[F.POSSIBLE_TEACHERS].text:
        warn = inquiry.warn if F.TEACHER in row else inquiry.warn_once
        warn(row[F.TEACHER].place, _("No teacher is named for these lessons."))
    if not ours and not subject and not row[F.SUBJECT].text:
        inquiry.warn_once(row[F.SUBJECT].place, _("Lessons with no subject begin here."))
    lesson = ", ".join(filter(None, (subject, *(name for name, _cell in names.get(Kind.CLASS) or ()))))

    def identities(kind: Kind, found: list[tuple[str, Cell]] | None) -> tuple[str, ...]:
        return tuple(dict.fromkeys(roster.add(kind, name, cell, lesson) for name, cell in found or ()))

    fixed = {kind: identities(kind, found) for kind, found in names.items()}
    candidates = {
        kind: identities(kind, roster.names(kind, [row[column]]))
        for kind, column in ROLE_COLUMNS.items()
        if column in row
    }
    entry = Entry(row, identity, subject, sum(blocks), fixed, candidates, given)
    if len(entry.of(Kind.CLASS)) > 1 and _are_apart(row[F.CLASS], inquiry):
        for one in fixed[Kind.CLASS]:
            yield replace(entry, fixed=fixed | {Kind.CLASS: (one,)}, given=dict(given))
    else:
        yield entry


def _with_alternatives(row: Row) -> Row:
    """ "Lab 1 or Lab 2" leaves the choice to the solver."""
    for kind, column in ROLE_COLUMNS.items():
        cell = row.cells.get(FIELD_OF[kind])
        if cell and len(names := _OR.split(cell.text)) > 1 and not row[column].text:
            row = replace(
                row, cells=row.cells | {FIELD_OF[kind]: cell.holding("-"), column: cell.holding(join(names))}
            )
    return row


def _are_apart(cell: Cell, inquiry: Inquiry) -> bool:
    """In the plain workbook, classes between semicolons meet together."""
    if ";" in cell.text and Topic.named(cell.sheet) is Topic.LESSONS:
        return False
    message = _('"{text}" names several classes. Do they have these lessons together?').format(text=cell.text)
    choices = {"together": _("Together, in one room"), "apart": _("Each class has its own")}
    return inquiry.ask("several-classes", message, cell.place, choices) != "together"


def _load(cell: Cell, inquiry: Inquiry) -> tuple[int, ...] | None:
    """The number of lessons, or their blocks."""

    def parse(cell: Cell) -> tuple[int, ...] | None:
        numbers = (0,) if cell.text in words.NOTHING else values.wholes(cell, "+")
        return numbers if numbers and sum(numbers) <= MOST_PERIODS_A_WEEK else None

    def trouble() -> str:
        part = values.fraction(cell)
        if not cell.text:
            return _("The number of lessons is missing.")
        if part is not None and part.denominator > 1:
            message = _(
                "{number} is not a whole number of lessons. Is it {less} one week and {more} the next?"
            )
            return message.format(number=number(part), less=int(part), more=int(part) + 1)
        if part is not None and part > MOST_PERIODS_A_WEEK:
            message = _("{number} lessons in a week is past the limit of {most}.")
            return message.format(number=cell.text[:60], most=MOST_PERIODS_A_WEEK)
        return _('"{text}" is not a number of lessons in a week.').format(text=cell.text[:60])

    return inquiry.settle(cell, parse, trouble)


def _details(row: Row, load: tuple[int, ...], inquiry: Inquiry) -> dict[str, Any]:
    def tags(cell: Cell) -> frozenset[str]:
        return frozenset(inquiry.texts(cell))

    readers: dict[F, tuple[str, Callable[[Cell], Any]]] = {
        F.DOUBLES: ("doubles", lambda cell: _doubles(cell, sum(load), inquiry)),
        F.BLOCKS: ("blocks", lambda cell: _blocks(cell, sum(load), inquiry)),
        F.FLEXIBLE: ("flexible", inquiry.flag),
        F.CROSSES_BREAKS: ("crosses_breaks", inquiry.flag),
        F.TAGS: ("tags", tags),
        F.SIZE: ("size", inquiry.optional_count),
        F.FEATURES: ("features", tags),
        F.WORKLOAD: ("workload", inquiry.optional_fraction),
    }
    given = {name: read(row[column]) for column, (name, read) in readers.items() if column in row.cells}
    if len(load) > 1:
        given["blocks"] = tuple(filter(None, load))
    if not values.is_blank(most := row[F.MAX_PER_DAY]):
        least = 0 if inquiry.own else 1
        given["max_per_day"] = None if Word.named(most.text) is Word.NO_LIMIT else inquiry.count(most, least)
    return given


def _doubles(cell: Cell, periods: int, inquiry: Inquiry) -> int:
    """ "Yes" asks for as many as there can be, and "2+2+1" for two."""
    if values.whole(cell) is None:
        if (wanted := values.flag(cell)) is not None:
            return periods // 2 if wanted else 0
        if (blocks := values.wholes(cell, "+")) and sum(blocks) == periods:
            return sum(length // 2 for length in blocks)
    count = inquiry.count(cell) or 0
    if periods and count > periods // 2 and not inquiry.own:
        message = _("{count} doubles do not fit in {periods} lessons.").format(count=count, periods=periods)
        inquiry.warn(cell.place, message, _("Count each pair of lessons as one double."))
    return count


def _blocks(cell: Cell, periods: int, inquiry: Inquiry) -> tuple[int, ...]:
    def parse(cell: Cell) -> tuple[int, ...] | None:
        blocks = values.wholes(cell)
        return blocks if blocks and min(blocks) > 0 and sum(blocks) == periods else None

    if values.is_blank(cell) or not periods:
        return ()
    message = _('"{text}" are not blocks, such as 2+2+1, that add up to {count} lessons.')
    return inquiry.settle(cell, parse, lambda: message.format(text=cell.text[:60], count=periods)) or ()


def _workloads(cell: Cell, roster: Roster, inquiry: Inquiry) -> tuple[tuple[str, Fraction], ...]:
    def parse(cell: Cell) -> tuple[tuple[str, Fraction], ...] | None:
        pairs = []
        for name, _sign, load in (item.rpartition("=") for item in split(cell.text)):
            identity, amount = roster.anyone(name.strip()), values.fraction(cell.holding(load))
            if identity is None or amount is None:
                return None
            pairs.append((identity, amount))
        return tuple(pairs)

    return inquiry.settle(cell, parse, lambda: _('This is not a list such as "Ana = 2; Rui = 1".')) or ()


def _without_repeats(entries: Sequence[Entry], inquiry: Inquiry) -> Iterator[Entry]:
    seen: dict[object, Entry] = {}
    for entry in entries:
        key = (entry.id, entry.subject, *map(entry.of, NAMED))
        first, here = seen.setdefault(key, entry), entry.row.anchor
        if first is entry:
            yield entry
            continue
        there = first.row.anchor
        if first.periods != entry.periods:
            message = _("These lessons also stand at {place}, with another number. Both rows were counted.")
            inquiry.warn(here.place, message.format(place=there.place), _("Delete one if it is a mistake."))
            yield entry
            continue
        if inquiry.offer("repeats", _("Count repeated rows too"), "count", "skip", default=False):
            yield entry
            continue
        if there.sheet == here.sheet and there.row != here.row:
            message = _("Row {row} repeats row {first}, and was not counted.").format(
                row=here.row, first=there.row
            )
        else:
            message = _("This repeats {place}, and was not counted.").format(place=there.place)
        remedy = _("To count both, give the answer {answer}.").format(answer="repeats=count")
        inquiry.warn(here.place, message, remedy)
