"""A rule from its row, led by the rule's own fields."""

import re
from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any

from engine.formats.importing import values
from engine.formats.importing.fields import Field as F
from engine.formats.importing.fields import Topic
from engine.formats.importing.inquiry import Inquiry
from engine.formats.importing.names import closest
from engine.formats.importing.tables import Row, Table, rows_of
from engine.formats.importing.values import split
from engine.formats.importing.words import fold
from engine.formats.sheets import Cell
from engine.formats.workbook.labels import COURSES, SUBJECTS
from engine.formats.workbook.reading.calendar import Calendar
from engine.formats.workbook.reading.courses import Courses
from engine.formats.workbook.reading.roster import Roster
from engine.formats.workbook.terms import Growth, Word
from engine.i18n import LANGUAGES, _, catalogue
from engine.weekly.model import Problem, Slot
from engine.weekly.rules.base import Curve, Rule
from engine.weekly.rules.catalogue import RULES
from engine.weekly.rules.selection import Selection
from engine.weekly.rules.settings import Setting, Sort, settings_of


def _spellings(name: str, text: str) -> set[str]:
    return {fold(name), *(fold(catalogue(code).get(text, (text,))[0]) for code in LANGUAGES)}


@cache
def _by_title() -> dict[str, type[Rule] | None]:
    """None for a title that several rules have."""
    found: dict[str, type[Rule] | None] = {}
    for rule in RULES.values():
        for spelling in _spellings(rule.name, rule.title):
            found[spelling] = None if spelling in found else rule
    return found


class Rules:
    def __init__(
        self, problem: Problem, roster: Roster, courses: Courses, calendar: Calendar, inquiry: Inquiry
    ) -> None:
        self._problem, self._roster, self._courses = problem, roster, courses
        self._calendar, self._inquiry = calendar, inquiry
        self._subjects = {course.subject for course in problem.courses}

    def read(self, tables: Sequence[Table]) -> Iterator[Rule]:
        for row in rows_of(tables, Topic.RULES):
            if rule := self._rule(row):
                for fault in rule.faults(self._problem):
                    self._inquiry.fault(row.anchor.place, fault, _("Correct or remove the rule."))
                yield rule

    def _rule(self, row: Row) -> Rule | None:
        inquiry, cell = self._inquiry, row[F.RULE]

        def unknown() -> str:
            message = _('There is no rule named "{name}".').format(name=cell.text[:60])
            near = closest(cell.text, RULES, 1)
            return f"{message} " + _('Is it "{name}"?').format(name=near[0]) if near else message

        kind = inquiry.settle(cell, lambda c: RULES.get(c.text) or _by_title().get(fold(c.text)), unknown)
        message = _('"{text}" is neither a weight of 0 or more nor "{hard}".')
        weight = inquiry.settle(
            row[F.WEIGHT],
            lambda c: Word.HARD if Word.named(c.text) is Word.HARD else values.fraction(c),
            lambda: message.format(text=row[F.WEIGHT].text[:60], hard=Word.HARD.label),
        )
        if kind is None:
            return None
        fields: dict[str, Any] = {"who": self._who(row), "weight": weight, **self._settings(kind, row)}
        if weight is Word.HARD:
            counted = inquiry.optional_fraction(row[F.HARD_WEIGHT])
            fields |= {"hard": True, "weight": kind.weight if counted is None else counted}
        if not values.is_blank(curve := row[F.CURVE]):
            advice = _("Choose one of: {names}.").format(names=", ".join(growth.label for growth in Growth))
            growth = inquiry.settle(curve, lambda c: Growth.named(c.text), lambda: advice)
            fields["curve"] = growth and Curve[growth.name]
        if None in fields.values():
            return None
        fields = {name: None if value is Word.NO_LIMIT else value for name, value in fields.items()}
        return kind(
            enabled=not row[F.ENABLED].text or inquiry.flag(row[F.ENABLED]),
            stacks=inquiry.flag(row[F.STACKS]),
            note=inquiry.text(row[F.NOTE]),
            **fields,
        )

    def _subject(self, text: str, cell: Cell) -> str:
        subject = self._inquiry.exact(self._roster.spellings[SUBJECTS].lookup(text), SUBJECTS)
        if subject not in self._subjects and text not in self._inquiry.written.get(SUBJECTS, ()):
            message = _('No lessons have the subject "{name}".').format(name=text)
            self._inquiry.warn(cell.place, message, _("Check the spelling."))
        return subject

    def _who(self, row: Row) -> Selection | None:
        resources = self._roster.everyone(row[F.FOR])
        courses = () if values.is_blank(row[F.COURSES]) else self._courses.named(row[F.COURSES])
        cell = row[F.SUBJECTS]
        subjects = () if values.is_blank(cell) else tuple(self._subject(x, cell) for x in split(cell.text))
        if resources is None or courses is None:
            return None
        return Selection(resources, courses, subjects, self._inquiry.texts(row[F.TAGS]))

    def _settings(self, kind: type, row: Row) -> dict[str, Any]:
        """A header names its setting in brackets, or by its label alone."""
        found = {}
        for header, cell in row.more:
            if not cell.text or not isinstance(header, str):
                continue
            name = fold(bracketed[1] if (bracketed := re.search(r"\[(\w+)\]$", header)) else header)
            setting = next((s for s in settings_of(kind) if name in _spellings(s.name, s.label)), None)
            if setting:
                found[setting.name] = self._value(setting, cell)
            else:
                message = _('The rule {rule} has no setting "{header}", so this cell was not used.')
                self._inquiry.warn(cell.place, message.format(rule=row[F.RULE].text, header=header))
        return found

    def _value(self, setting: Setting, cell: Cell) -> Any:
        inquiry, blank = self._inquiry, values.is_blank(cell)
        slots = _('This is not a list of periods such as "Monday: 1-3, 5; Friday: 2".')
        match setting.sort:
            case Sort.OPTIONAL_COUNT if blank or Word.named(cell.text) is Word.NO_LIMIT:
                return Word.NO_LIMIT
            case Sort.COUNT | Sort.OPTIONAL_COUNT:
                return inquiry.count(cell, setting.least)
            case Sort.COUNTS:
                message = _('This is not a list of whole numbers such as "2; 1".')
                return (
                    () if blank else inquiry.settle(cell, lambda c: values.wholes(c, "; "), lambda: message)
                )
            case Sort.FLAG:
                return inquiry.flag(cell)
            case Sort.TEXT:
                return inquiry.text(cell)
            case Sort.SLOTS:
                return inquiry.settle(cell, self._slots, lambda: slots)
            case Sort.WINDOWS:
                return () if blank else inquiry.settle(cell, self._windows, lambda: slots)
            case Sort.RESOURCES:
                return self._roster.everyone(cell)
        message = _('This is not a list such as "Subject: Maths; Class: 7A" of things that exist.')
        return Selection() if blank else inquiry.settle(cell, self._selection, lambda: message)

    def _slots(self, cell: Cell) -> frozenset[Slot] | None:
        slots: set[Slot] = set()
        for item in () if values.is_blank(cell) or cell.text == "()" else cell.text.split(";"):
            name, colon, periods = item.strip().rpartition(":")
            days = self._calendar.days(name if colon else periods)
            listed = cell.holding(periods if colon else "")
            for day in days or [-1]:
                positions = self._calendar.positions(day, listed) if day >= 0 else None
                if positions is None or -1 in positions:
                    return None
                slots.update(Slot(day, at) for at in positions)
        return frozenset(slots)

    def _windows(self, cell: Cell) -> tuple[frozenset[Slot], ...] | None:
        windows = [self._slots(cell.holding(text)) for text in cell.text.split("|")]
        return None if None in windows else tuple(window for window in windows if window is not None)

    def _selection(self, cell: Cell) -> Selection | None:
        resources, courses, subjects, tags = [], [], [], []
        for item in split(cell.text):
            prefix, _colon, rest = item.partition(": ")
            field = next(
                (x for x in (F.SUBJECT, F.TAGS, F.COURSE) if rest and fold(prefix) in x.spellings), None
            )
            if field is F.SUBJECT:
                subjects.append(self._subject(rest, cell))
            elif field is F.TAGS:
                tags.append(self._inquiry.exact(rest))
            elif field is F.COURSE and (course := self._inquiry.exact(rest, COURSES)) in self._problem.course:
                courses.append(course)
            elif (resource := self._roster.anyone(item)) is not None:
                resources.append(resource)
            elif self._roster.spellings[SUBJECTS].has(item):
                subjects.append(self._subject(item, cell))
            else:
                return None
        return Selection(tuple(resources), tuple(courses), tuple(subjects), tuple(tags))
