"""From the names in cells to teachers, classes, rooms and students."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import count
from typing import Any

from engine.formats.importing import values, words
from engine.formats.importing.fields import FIELD_OF, TOPIC_OF, Topic
from engine.formats.importing.fields import Field as F
from engine.formats.importing.inquiry import Inquiry
from engine.formats.importing.names import Spellings, closest, loose_key, overlapped, same_key
from engine.formats.importing.tables import Row, Table, rows_of
from engine.formats.importing.values import split
from engine.formats.sheets import Cell
from engine.formats.sheets.cells import tidy
from engine.formats.workbook.labels import SUBJECTS, Labels
from engine.formats.workbook.memory import Memory
from engine.i18n import _
from engine.weekly.edits import Draft
from engine.weekly.model import Kind, Resource

_LIST = re.compile(r"\s*[/+&,]\s*|\s+(?:e|y|and)\s+")


def kind_named(text: str) -> Kind | None:
    return next((kind for kind, field in FIELD_OF.items() if words.fold(text) in field.spellings[:2]), None)


class Roster:
    def __init__(self, draft: Draft, inquiry: Inquiry, memory: Memory) -> None:
        self._draft, self._inquiry = draft, inquiry
        labels = Labels(draft.before)
        self._ids: dict[Kind, dict[str, str]] = {kind: {} for kind in Kind}
        self._loose: dict[tuple[Kind, str], list[str]] = {}
        for resource in draft.before.resources:
            self._note(resource.kind, labels.resource[resource.id], resource.id)
        self._kept = {(kept.kind, kept.label): kept for kept in memory.resources}
        self._reserved = {kept.id for kept in memory.resources}
        self.spellings = {kind.value: Spellings(inquiry, kind, self._ids[kind]) for kind in Kind}
        self.spellings[SUBJECTS] = Spellings(inquiry, SUBJECTS, {c.subject for c in draft.before.courses})
        self._new_classes: dict[str, Cell] = {}
        self.mentioned: set[str] = set()
        """The ids of those whom the file gives lessons or lists."""

    def _note(self, kind: Kind, label: str, identity: str) -> None:
        self._ids[kind][label] = identity
        self._loose.setdefault((kind, loose_key(label)), []).append(label)

    def vote(self, rows: Iterable[Row]) -> None:
        """Of the spellings of one name, the best is kept."""
        for row in rows:
            for kind, field in (*FIELD_OF.items(), (SUBJECTS, F.SUBJECT)):
                for cell in row.every(field):
                    self.spellings[kind].vote(cell.text)

    def subject(self, cell: Cell) -> str | None:
        """None while there is a question about it."""
        text = "" if values.is_blank(cell) else self._inquiry.name(cell, SUBJECTS)
        return text and self._inquiry.exact(self.spellings[SUBJECTS].best(text, cell), SUBJECTS)

    def is_vacancy(self, kind: Kind, text: str) -> bool:
        return kind is Kind.TEACHER and words.is_vacancy(text) and not self.spellings[kind].is_settled(text)

    def names(self, kind: Kind, cells: Iterable[Cell]) -> list[tuple[str, Cell]] | None:
        """Each name in the cells. None while there is a question about one."""
        found: list[tuple[str, Cell]] = []
        for cell in cells:
            if values.is_blank(cell):
                continue
            if (text := self._inquiry.name(cell, kind)) is None:
                return None
            if not (kind is Kind.ROOM and self._is_any_room(text, cell)):
                items = self._lines(kind, text, cell) or split(text)
                found += [(name, cell) for item in items for name in self._parts(kind, item, cell)]
        return found

    def _is_any_room(self, text: str, cell: Cell) -> bool:
        """As one room, it would let only one of its lessons meet at a time."""
        spellings = self.spellings[Kind.ROOM]
        if words.fold(text) not in words.ANY_ROOM or spellings.is_settled(text) or self.find(Kind.ROOM, text):
            return False
        message = _('"{text}" was taken to mean that no particular room is needed.').format(text=text)
        self._inquiry.warn_once(cell.place, message, _("If it is one room, list it on a sheet of rooms."))
        return True

    def _lines(self, kind: Kind, text: str, cell: Cell) -> list[str]:
        """The names of a cell that has one to a line. A long name may have been broken by hand instead."""
        lines = [*filter(None, map(tidy, str(cell.value).splitlines()))] if text == cell.text else []
        spellings = self.spellings[kind]
        if len(lines) < 2 or ";" in text or spellings.is_settled(text):
            return []
        if all(map(spellings.has, lines)) or (kind is Kind.CLASS and all(map(words.is_like_class, lines))):
            return lines
        if kind is Kind.TEACHER:
            self._taken_for_one(text, cell)
        return []

    def _taken_for_one(self, text: str, cell: Cell) -> None:
        message = _('"{text}" was taken for one name.').format(text=text)
        self._inquiry.warn_once(cell.place, message, _("Put a semicolon between two names."))

    def _parts(self, kind: Kind, text: str, cell: Cell) -> list[str]:
        """Semicolons always part names. Other signs do where the parts show it: "Silva, Ana" is one."""
        parts = _LIST.split(text)
        spellings = self.spellings[kind]
        if len(parts) < 2 or not all(parts) or spellings.is_settled(text) or self.is_vacancy(kind, text):
            return [text]
        if kind is Kind.CLASS and (stem := re.fullmatch(r"(\d.*?)[A-Z]", parts[0])):
            parts = [stem[1] + part if re.fullmatch("[A-Z]", part) else part for part in parts]
        if all(map(spellings.has, parts)):
            return parts
        if kind is Kind.CLASS:
            return parts if all(map(words.is_like_class, parts)) else [text]
        if kind is Kind.TEACHER and re.search("[/+&]", text) and all(len(part) > 2 for part in parts):
            return parts
        if kind is Kind.TEACHER and ("," not in text or len(parts) > 2 or any(map(spellings.has, parts))):
            self._taken_for_one(text, cell)
        return [text]

    def add(self, kind: Kind, text: str, cell: Cell, lesson: str = "") -> str:
        """The id of the one so named, who may be new. Each `lesson` with a vacancy is its own post."""
        vacancy = self.is_vacancy(kind, text)
        label = f"{text} ({lesson})" if vacancy else self.spellings[kind].best(text, cell)
        if label not in self._ids[kind]:
            kept = self._kept.get((kind, label))
            vacant = vacancy or (kind is Kind.TEACHER and not kept and words.is_vacant_post(label))
            identity = kept.id if kept and kept.id not in self._draft.resources else self._new_id(kind, label)
            name, extras = self._inquiry.exact(label, kind), kept.extras if kept else ()
            self._draft.put_resource(Resource(identity, kind, name, vacant=vacant, extras=extras))
            self._note(kind, label, identity)
            if kind is Kind.CLASS and not self.spellings[kind].is_settled(label):
                self._new_classes[identity] = cell
        self.mentioned.add(self._ids[kind][label])
        return self._ids[kind][label]

    def report_overlaps(self) -> None:
        """Nothing keeps the lessons of "6A (girls)" or "6A a 6C" from meeting while 6A does."""
        classes = [x for x in self._draft.resources.values() if x.kind is Kind.CLASS]
        known = {loose_key(x.name): x.name for x in classes}
        tied = {y for x in classes if x.parent or x.members for y in (x.id, x.parent, *x.members)}
        for one in (x for x in classes if x.id in self._new_classes and x.id not in tied):
            if other := overlapped(one.name, known):
                message = _('"{name}" was taken for a class of its own, which may meet while "{other}" does.')
                remedy = _(
                    "If they share pupils, list the classes with semicolons between them, "
                    "or make one a group of the other."
                )
                place = self._new_classes[one.id].place
                self._inquiry.warn(place, message.format(name=one.name, other=other), remedy)

    def _new_id(self, kind: Kind, label: str) -> str:
        tries = (f"{kind}:{label}" + (f"#{number}" if number > 1 else "") for number in count(1))
        return next(x for x in tries if x not in self._draft.resources and x not in self._reserved)

    def find(self, kind: Kind, text: str) -> str | None:
        """Someone already met, under any spelling that is certainly theirs."""
        return self._ids[kind].get(text) or self._ids[kind].get(self.spellings[kind].lookup(text))

    def guess(self, kind: Kind, text: str, cell: Cell) -> str | None:
        """Like `find`, and with a warning also without accents or "Prof."."""
        if (found := self.find(kind, text)) is not None:
            return found
        labels = self._loose.get((kind, loose_key(text)), [])
        if len(labels) != 1:
            return None
        message = _('"{name}" was taken to be "{other}".').format(name=text, other=labels[0])
        self._inquiry.warn_once(cell.place, message)
        return self._ids[kind][labels[0]]

    def insist(self, kind: Kind, text: str, cell: Cell) -> str | None:
        """Like `guess`, and asks about a name that is like others. A stranger is reported."""
        key = same_key(kind, text)
        if key in self._inquiry.open:
            return None
        if (found := self.guess(kind, text, cell)) is not None:
            return found
        if near := closest(text, self._ids[kind]):
            message = _('Nobody with lessons is named "{name}". Who is meant?').format(name=text)
            choices = {name: name for name in near} | {text: _("None of these")}
            if self._inquiry.ask(key, message, cell.place, choices) is None:
                return None
        message = _('"{name}" has no lessons, so what is said here was not used.').format(name=text)
        self._inquiry.warn_once(cell.place, message, _("Check the spelling."))
        return None

    def anyone(self, text: str, first: Kind | None = None) -> str | None:
        """From "Ana" or "Teacher: Ana". A name that several kinds have is of the kind `first`, or unknown."""
        prefix, _colon, rest = text.partition(": ")
        if rest and (kind := kind_named(prefix)) and (found := self.find(kind, rest)) is not None:
            return found
        matches = {kind: found for kind in Kind if (found := self.find(kind, text)) is not None}
        return next(iter(matches.values())) if len(matches) == 1 else matches.get(first) if first else None

    def everyone(self, cell: Cell, first: Kind | None = None) -> tuple[str, ...] | None:
        """Those that a cell lists, all of whom must exist."""

        def parse(cell: Cell) -> tuple[str, ...] | None:
            found = [self.anyone(text, first) for text in split(cell.text)]
            return None if None in found else tuple(x for x in found if x is not None)

        def trouble() -> str:
            name = next(text for text in split(cell.text) if self.anyone(text, first) is None)
            return _('"{name}" is not the name of exactly one teacher, class or room.').format(name=name)

        return () if values.is_blank(cell) else self._inquiry.settle(cell, parse, trouble)

    def read_lists(self, tables: Sequence[Table]) -> list[tuple[str, Row]]:
        """The sheets of teachers, classes and rooms. Gives each row with the id that it is about."""
        listed = []
        for kind, topic in TOPIC_OF.items():
            for row in rows_of(tables, topic):
                cell = row[FIELD_OF[kind]] if row[FIELD_OF[kind]].text else row[F.NAME]
                if not cell.text:
                    self._inquiry.may_skip(row.anchor, _("This row has no name."))
                elif (name := self._inquiry.name(cell, kind)) and not self.is_vacancy(kind, name):
                    listed.append((self.add(kind, name, cell), row))
        return listed

    def describe(self, identity: str, row: Row) -> None:
        """Once all are known, since one may name another."""
        inquiry, resource = self._inquiry, self._draft.resources[identity]
        readers: dict[F, tuple[str, Any]] = {
            F.SIZE: ("size", inquiry.optional_count),
            F.TAGS: ("tags", lambda cell: frozenset(inquiry.texts(cell))),
            F.BUILDING: ("building", inquiry.text),
            F.DIVISION: ("division", inquiry.text),
            F.VACANT: ("vacant", inquiry.flag),
            F.MEMBERS: ("members", lambda cell: self.everyone(cell, resource.kind) or ()),
            F.PARENT: ("parent", lambda cell: self._parent(cell, resource.kind)),
        }
        given = {name: read(row[field]) for field, (name, read) in readers.items() if field in row}
        self._draft.put_resource(replace(resource, **given))

    def _parent(self, cell: Cell, kind: Kind) -> str | None:
        whole = self.anyone(cell.text, kind) if cell.text else None
        return whole if whole is not None else next(iter(self.everyone(cell, kind) or ()), None)


def is_plain(table: Table, topic: Topic) -> bool:
    """It stands on the sheet that the plain workbook has for it."""
    return table.topic is topic and Topic.named(table.corner.sheet) is topic
