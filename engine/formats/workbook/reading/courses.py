"""Makes courses of the rows, continuing those that an open project has."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial
from itertools import count

from engine.formats.importing.fields import Field as F
from engine.formats.importing.fields import Topic
from engine.formats.importing.inquiry import Inquiry
from engine.formats.importing.names import strict_key
from engine.formats.importing.tables import Row, Table, rows_of
from engine.formats.importing.values import split
from engine.formats.sheets import Cell
from engine.formats.workbook.labels import COURSES
from engine.formats.workbook.memory import Memory
from engine.formats.workbook.reading.entries import Entry
from engine.formats.workbook.reading.roster import Roster, kind_named
from engine.i18n import _
from engine.weekly.edits import Draft
from engine.weekly.edits.courses import USUAL_MOST_A_DAY, with_periods
from engine.weekly.model import Course, Kind, Role

Key = tuple[frozenset[str], str, frozenset[str]]
"""Classes, subject and teachers."""


class Courses:
    def __init__(self, draft: Draft, roster: Roster, inquiry: Inquiry, memory: Memory) -> None:
        self._draft, self._roster, self._inquiry = draft, roster, inquiry
        self._kept = {kept.id: kept for kept in memory.courses}
        self.read: dict[str, Entry] = {}
        """By id, in the order of the file."""
        self._unlimited: list[str] = []
        """New, and given no most a day."""

    def put(self, entries: Sequence[Entry]) -> None:
        continued = self._continued(entries)
        self._settle_copies(entries)
        wanted = {entry.id for entry in entries}
        for position, entry in enumerate(entries):
            course = continued.get(position)
            if course is None:
                course = self._new(entry, wanted)
            elif course.periods != entry.periods and "blocks" not in entry.given:
                course = with_periods(self._draft, course, entry.periods)
            course = replace(course, subject=entry.subject, periods=entry.periods, **entry.given)
            self._draft.put_course(self._staffed(course, entry))
            self.read[course.id] = entry

    def _settle_copies(self, entries: Sequence[Entry]) -> None:
        """A copied row brings its id along. The id stays with the row that is most like the one written."""
        alike: dict[str, list[Entry]] = defaultdict(list)
        for entry in entries:
            if entry.id is not None:
                alike[entry.id].append(entry)
        for identity, copies in alike.items():
            written = set(self._kept[identity].resources if identity in self._kept else ())
            copies.sort(key=lambda entry: -sum(len(written.intersection(x)) for x in entry.fixed.values()))
            for copy in copies[1:]:
                copy.id = None

    def _continued(self, entries: Sequence[Entry]) -> dict[int, Course]:
        """The open project's course for each entry, by ever weaker likeness."""
        before = self._draft.before
        free = dict(before.course)
        old: dict[str, Key] = {}
        for course in before.courses:
            classes, teachers = (
                frozenset(r.id for r in before.fixed(course, k)) for k in (Kind.CLASS, Kind.TEACHER)
            )
            old[course.id] = (classes, course.subject, teachers)
        likenesses: list[Callable[[str | None, Key], object]] = [
            lambda identity, key: (identity, key),
            lambda _identity, key: key,
            lambda identity, key: key[:2] if key[0] else (identity, key[1]),
            lambda identity, key: (identity, key[0]),
            lambda identity, key: (identity, key[1:]),
            lambda identity, key: (key[0], key[2]) if key[0] and key[2] else (identity, key),
        ]
        found: dict[int, Course] = {}
        for likeness in likenesses if free else ():
            waiting: dict[object, list[str]] = defaultdict(list)
            for identity in reversed(free):
                waiting[likeness(identity, old[identity])].append(identity)
            for position, entry in enumerate(entries):
                key = (entry.of(Kind.CLASS), entry.subject, entry.of(Kind.TEACHER))
                if position not in found and (alike := waiting[likeness(entry.id, key)]):
                    found[position] = free.pop(alike.pop())
        return found

    def _new(self, entry: Entry, wanted: set[str | None]) -> Course:
        draft, identity = self._draft, entry.id
        if identity is None or identity in draft.courses:
            classes, teachers = (
                "+".join(draft.resources[x].name for x in entry.fixed.get(kind, ()))
                for kind in (Kind.CLASS, Kind.TEACHER)
            )
            stem = "/".join(filter(None, (classes, entry.subject, teachers))) or "course"
            tries = (stem + (f"#{number}" if number > 1 else "") for number in count(1))
            identity = next(x for x in tries if x not in draft.courses and x not in wanted)
        if "max_per_day" not in entry.given:
            self._unlimited.append(identity)
        kept = self._kept.get(identity)
        return Course(identity, entry.subject, entry.periods, extras=kept.extras if kept else ())

    def _staffed(self, course: Course, entry: Entry) -> Course:
        """A kind for which the table has no column stays as it is."""
        resources = self._draft.resources
        fixed = [x for named in entry.fixed.values() for x in named]
        fixed += [x for x in course.resources if resources[x].kind not in entry.fixed]
        roles = list(course.roles)
        for kind, candidates in entry.candidates.items():
            at = next((at for at, role in enumerate(roles) if role.kind is kind), len(roles))
            if candidates:
                roles[at : at + 1] = [replace((*roles, Role(kind, ()))[at], candidates=candidates)]
            else:
                del roles[at : at + 1]
        newcomers = set(fixed).difference(course.resources)
        roles = [r for r in roles if r.kind in entry.candidates or newcomers.isdisjoint(r.candidates)]
        return replace(course, resources=tuple(fixed), roles=tuple(roles))

    def named(self, cell: Cell) -> tuple[str, ...] | None:
        """The ids that a cell lists."""

        def parse(cell: Cell) -> tuple[str, ...] | None:
            found = tuple(self._inquiry.exact(text, COURSES) for text in split(cell.text))
            return found if all(x in self._draft.courses for x in found) else None

        message = _('"{text}" names an id that no row of lessons has.')
        return self._inquiry.settle(cell, parse, lambda: message.format(text=cell.text[:60]))

    def read_choices(self, tables: Sequence[Table]) -> None:
        inquiry, courses = self._inquiry, self._draft.courses
        roles: dict[str, list[Role]] = defaultdict(list)
        message = _('"{text}" is not a kind such as teacher or room.')
        for row in rows_of(tables, Topic.CHOICES):
            cell, identity = row[F.KIND], inquiry.exact(row[F.COURSE].text, COURSES)
            kind = inquiry.settle(cell, lambda c: kind_named(c.text), partial(message.format, text=cell.text))
            candidates = self._roster.everyone(row[F.CANDIDATES], kind)
            if identity not in self.read:
                inquiry.warn(
                    row[F.COURSE].place, _("No row of lessons has this id, so this row was not used.")
                )
            elif kind and candidates is not None:
                name, optional = inquiry.text(row[F.NAME]), inquiry.flag(row[F.OPTIONAL])
                roles[identity].append(
                    Role(kind, candidates, name, optional, inquiry.optional_fraction(row[F.WORKLOAD]))
                )
        for identity, listed in roles.items():
            plain = [Role(kind, named) for kind, named in self.read[identity].candidates.items() if named]
            courses[identity] = replace(courses[identity], roles=(*plain, *listed))

    def enrol(self, listed: Iterable[tuple[str, Row]]) -> None:
        """Each student takes the courses beside their name: by id, or by a subject that one course has."""
        draft = self._draft
        rows = [(x, row) for x, row in listed if draft.resources[x].kind is Kind.STUDENT and F.COURSES in row]
        if not rows:
            return
        by_subject: dict[str, list[str]] = defaultdict(list)
        for course in draft.courses.values():
            by_subject[strict_key(course.subject)].append(course.id)
        students: dict[str, dict[str, None]] = defaultdict(dict)
        for student, row in rows:
            for cell in row.every(F.COURSES):
                for text in split(cell.text):
                    identity = self._inquiry.exact(text, COURSES)
                    found = [identity] if identity in draft.courses else by_subject[strict_key(text)]
                    if len(found) == 1:
                        students[found[0]][student] = None
                    else:
                        message = _('"{text}" is not exactly one row of lessons, and was not used.')
                        self._inquiry.warn_once(cell.place, message.format(text=text), _("Give its id."))
        enrolled = {student for student, _row in rows}
        for course in list(draft.courses.values()):
            others = (x for x in course.resources if x not in enrolled)
            draft.put_course(replace(course, resources=(*others, *students[course.id])))

    def finish(self) -> None:
        """Once the week and the availability are known."""
        draft = self._draft
        for course in list(draft.courses.values()):
            earlier = draft.before.course.get(course.id) or self._kept.get(course.id)
            if earlier and set(earlier.resources) == set(course.resources):
                draft.put_course(replace(course, resources=earlier.resources))
        for course in (draft.courses[x] for x in self._unlimited if x in draft.courses):
            draft.put_course(replace(course, max_per_day=self._least_that_fits(course)))

    def _least_that_fits(self, course: Course) -> int:
        week = self._draft.week
        away = frozenset().union(*(self._draft.resources[x].unavailable for x in course.resources))
        lost = Counter(slot.day for slot in away)
        room = [len(day.periods) - lost[at] for at, day in enumerate(week.days)]
        most = max(USUAL_MOST_A_DAY, *course.lengths, 0)
        if sum(room) < course.periods:
            return max(most, -(-course.periods // max(len(week.days), 1)))
        while sum(min(most, free) for free in room) < course.periods:
            most += 1
        return most
