"""The table of lessons: who teaches what to whom, and how often."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

from engine.errors import InputError
from engine.i18n import _, ngettext, number
from engine.weekly.edits import Draft, courses, rules
from engine.weekly.edits.names import folded
from engine.weekly.model import Course, Kind, Problem
from engine.weekly.model.validation import MOST_PERIODS_A_WEEK
from engine.weekly.rules.compact import MissingDoubles
from engine.weekly.rules.lookups import PUPILS
from gui.entry.sheets import values
from gui.entry.sheets.base import Column, Shape, Sheet
from gui.entry.sheets.newcomers import newcomers

Change = Callable[[Draft, Course, str], Course]


class Lessons(Sheet[str]):
    duplicates = True

    def __init__(self) -> None:
        self.title, self.blank = _("Lessons"), _("Type a class…")
        self._spellings: tuple[Draft | None, dict[str, str]] = (None, {})
        number_of = {"shape": Shape.NUMBER, "width": 7}
        self.columns = (
            self._fixed(
                _("Class"),
                Kind.CLASS,
                _("Several, with commas, have the lesson together. Leave it empty for planning hours."),
            ),
            self._subject(_("Subject"), _("The subject is missing.")),
            self._fixed(_("Teacher"), Kind.TEACHER, _("Several, with commas, teach it together."), width=18),
            self._column(
                _("Lessons"),
                lambda c: str(c.periods),
                _set_periods,
                hint=_("Periods a week."),
                presumed=True,
                **number_of,
            ),
            self._field(
                _("Max per day"),
                "max_per_day",
                lambda text: values.optional_whole(text, 1, MOST_PERIODS_A_WEEK),
                values.digits,
                hint=_("The most periods on one day. Leave it empty for no limit."),
                presumed=True,
                **number_of,
            ),
            self._column(
                _("Doubles"),
                lambda course: values.digits(course.doubles or None),
                _set_doubles,
                hint=_("How many times a week you would like two periods in a row."),
                **number_of,
            ),
            self._fixed(_("Room"), Kind.ROOM, _("Only where the lesson needs a room that others use too.")),
            *self._rare_columns(),
        )

    def _rare_columns(self) -> list[Column[str]]:
        flag: dict[str, Any] = {"read": values.flag, "write": values.tick, "shape": Shape.FLAG, "width": 8}
        columns = (
            self._column(
                _("Blocks"),
                lambda course: "+".join(map(str, course.blocks)),
                _set_blocks,
                hint=_("Lengths that must be kept, such as 2+2+1."),
                width=8,
            ),
            self._candidates(_("Choice of teachers"), Kind.TEACHER),
            *self._shared_columns(),
            self._fixed(_("Students"), Kind.STUDENT, _("Those who attend by themselves, not with a class.")),
            self._field(
                _("Free blocks"), "flexible", hint=_("Generating may split and join its blocks."), **flag
            ),
            self._field(
                _("Across breaks"), "crosses_breaks", hint=_("A double may have a break in it."), **flag
            ),
            self._column(
                _("Counts as"),
                self._workloads,
                _set_workloads,
                hint=_('Hours that it adds to a contract, if not its periods: "3", or "3; Ana=1".'),
            ),
        )
        return [replace(column, rare=True) for column in columns]

    def _shared_columns(self) -> tuple[Column[str], ...]:
        """Those that exams have too."""
        return (
            self._candidates(_("Choice of rooms"), Kind.ROOM),
            self._tags(_("Room needs"), "features", lambda: self.lookups.resource_tags),
            self._tags(_("Tags"), "tags", lambda: self.lookups.course_tags),
            self._fixed(
                _("Equipment"), Kind.OTHER, _("Anything else that only one lesson can use at a time.")
            ),
            self._field(
                _("Pupils"),
                "size",
                values.optional_whole,
                values.digits,
                hint=_("How many attend, if not all of its classes."),
                shape=Shape.NUMBER,
                width=7,
            ),
        )

    def rows(self) -> list[str]:
        return list(self.problem.course)

    def changed_since(self, before: Problem) -> list[str]:
        return [course.id for course in self.problem.courses if before.course.get(course.id) is not course]

    def add(self, draft: Draft, texts: Mapping[int, str]) -> tuple[str, Mapping[int, str]]:
        return draft.put_course(replace(draft.add_course(), max_per_day=courses.USUAL_MOST_A_DAY)).id, texts

    def remove(self, draft: Draft, keys: Sequence[str]) -> None:
        draft.remove_courses(keys)

    def duplicate(self, draft: Draft, keys: Sequence[str]) -> None:
        for key in keys:
            draft.put_course(replace(draft.courses[key], id=draft.add_course().id, extras=()))
        draft.notes.append(_("The copies are selected: type a class to give them all to it."))

    def remarks(self, draft: Draft, keys: Sequence[str]) -> list[str]:
        notes = newcomers(draft) if len(draft.resources) > len(draft.before.resources) else []
        added = [draft.courses[key] for key in keys if key not in draft.before.course]
        count = sum(not any(draft.resources[x].kind in PUPILS for x in course.resources) for course in added)
        if count and len(added) > 1:  # Cells merged in Excel are copied as empty ones.
            text = ngettext(
                "{count} row has no class, and counts as planning hours.",
                "{count} rows have no class, and count as planning hours.",
                count,
            )
            notes.append(text.format(count=count))
        return notes

    def total(self, keys: Sequence[str]) -> str:
        count = sum(self.problem.course[key].periods for key in keys)
        rows = ngettext("{count} row", "{count} rows", len(keys)).format(count=len(keys))
        return f"{rows}, " + ngettext("{count} lesson a week", "{count} lessons a week", count).format(
            count=count
        )

    def _column(
        self, title: str, show: Callable[[Course], str], change: Change, **details: Any
    ) -> Column[str]:
        return Column(
            title,
            lambda key: show(self.problem.course[key]),
            lambda draft, key, text: draft.put_course(change(draft, draft.courses[key], text)),
            **details,
        )

    def _subject(self, title: str, missing: str) -> Column[str]:
        return self._column(
            title,
            lambda course: course.subject,
            self._set_subject,
            width=18,
            choices=lambda: list(self.lookups.subjects),
            warning=lambda key: "" if self.problem.course[key].subject else missing,
        )

    def _field(
        self, title: str, name: str, read: Callable[[str], Any], write: Callable[[Any], str], **details: Any
    ) -> Column[str]:
        return self._column(
            title,
            lambda course: write(getattr(course, name)),
            lambda draft, course, text: replace(course, **{name: read(text)}),
            **details,
        )

    def _tags(self, title: str, name: str, known: Callable[[], list[str]]) -> Column[str]:
        return self._field(
            title,
            name,
            lambda text: values.tags(text, known()),
            values.tag_text,
            shape=Shape.LIST,
            choices=known,
        )

    def _fixed(self, title: str, kind: Kind, hint: str, width: int = 12) -> Column[str]:
        return self._column(
            title,
            lambda course: self.lookups.names.text(r.id for r in self.problem.fixed(course, kind)),
            lambda draft, c, text: courses.with_fixed(draft, c, kind, values.resources(draft, kind, text)),
            hint=hint,
            shape=Shape.LIST,
            width=width,
            choices=lambda: self.lookups.names.labels(kind),
        )

    def _candidates(self, title: str, kind: Kind) -> Column[str]:
        def show(course: Course) -> str:
            return " | ".join(self.lookups.names.text(r.candidates) for r in course.roles if r.kind is kind)

        def change(draft: Draft, course: Course, text: str) -> Course:
            lists = [values.resources(draft, kind, part) for part in text.split("|")]
            return courses.with_candidates(course, kind, lists)

        return self._column(
            title,
            show,
            change,
            hint=_("Generating picks one of these. Where a lesson needs two, put | between two lists."),
            shape=Shape.LIST,
            width=18,
            choices=lambda: self.lookups.names.labels(kind),
        )

    def _set_subject(self, draft: Draft, course: Course, text: str) -> Course:
        if self._spellings[0] is not draft:
            self._spellings = draft, {folded(subject): subject for subject in self.lookups.subjects}
        if text not in self.lookups.subjects and folded(text) != folded(course.subject):
            text = self._spellings[1].setdefault(folded(text), text)
        return replace(course, subject=text)

    def _workloads(self, course: Course) -> str:
        general = [] if course.workload is None else [number(course.workload, 6)]
        known = (pair for pair in course.workloads if pair[0] in self.problem.resource)
        return "; ".join(general + [f"{self.lookups.names.label(x)}={number(load, 6)}" for x, load in known])


def _set_periods(draft: Draft, course: Course, text: str) -> Course:
    if "+" in text:
        return _set_blocks(draft, course, text)
    if re.fullmatch(r"\d+[.,]50?", text):
        raise InputError(
            _('"{text}" is not a whole number of lessons.').format(text=text),
            _("If it differs from one week to the next, set up two weeks and type the total of both."),
        )
    return courses.with_periods(draft, course, values.whole(text, 1, MOST_PERIODS_A_WEEK))


def _set_doubles(draft: Draft, course: Course, text: str) -> Course:
    doubles = values.whole(text or "0")
    if 2 * doubles > course.periods:
        raise InputError(
            _("That many doubles take {needed} lessons, and there are {count}.").format(
                needed=2 * doubles, count=course.periods
            ),
            _("Type how many doubles, not how many lessons in doubles."),
        )
    if doubles:
        rules.ensure(draft, MissingDoubles())
    return replace(course, doubles=doubles)


def _set_blocks(draft: Draft, course: Course, text: str) -> Course:
    longest = max(len(day.periods) for day in draft.week.days)
    blocks = [values.whole(part, 1, longest) for part in re.split(r"[\s+,;]+", text) if part]
    changed = courses.with_blocks(draft, course, blocks)
    if changed.periods != course.periods:
        draft.notes.append(
            _("The number of lessons now follows the blocks: {count}.").format(count=changed.periods)
        )
    return changed


def _set_workloads(draft: Draft, course: Course, text: str) -> Course:
    named = (*course.resources, *(x for role in course.roles for x in role.candidates))
    labels = {draft.names.label(identity): identity for identity in named}
    general: Fraction | None = None
    exceptions = {}
    for part in filter(None, map(str.strip, text.split(";"))):
        name, _sign, amount = map(str.strip, part.rpartition("="))
        if name:
            exceptions[labels[values.one_of(name, labels)]] = values.decimal(amount)
        else:
            general = values.decimal(amount)
    return replace(course, workload=general, workloads=tuple(exceptions.items()))
