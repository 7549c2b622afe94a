"""Reads aSc's lessons as courses, and its cards as their placed lessons."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import TypeVar
from xml.etree.ElementTree import Element

from engine import limits
from engine.errors import Notice
from engine.formats import finished
from engine.formats.asc.calendar import Calendar, name_of
from engine.formats.interface import Source
from engine.formats.safe_xml import ElementError, by_id, integer, label, lookup, value
from engine.i18n import _
from engine.project import Project
from engine.weekly.model import Course, Kind, Lesson, Problem, Resource, Slot, Timetable
from engine.weekly.rules.advanced_groups import BlocksPerRange
from engine.weekly.rules.base import Rule
from engine.weekly.rules.placing import PreferredPeriods
from engine.weekly.rules.selection import Selection

V = TypeVar("V")

SHORT = "asc.short"
"""The key in `extras` of an abbreviation."""
LISTS = {Kind.TEACHER: "teachers/teacher", Kind.CLASS: "classes/class", Kind.ROOM: "classrooms/classroom"}
ROUNDING = 0.051
"""Of `periodsperweek`, which has one decimal."""


def _by_id(root: Element, path: str) -> dict[str, Element]:
    return by_id(root.iterfind(path), "@id")


def _listed(element: Element, what: str, known: Mapping[str, V]) -> list[V]:
    """A comma list, under the attribute's plural or its singular."""
    name = f"{what}ids" if value(element, f"@{what}ids", "") else f"{what}id"
    keys = [key for part in element.get(name, "").split(",") if (key := part.strip())]
    for key in keys:
        if key not in known:
            message = _('{name} refers to "{key}", which the file does not define.')
            raise ElementError(element, message.format(name=name, key=key[:60]))
    return [known[key] for key in dict.fromkeys(keys)]


def _count(element: Element, name: str) -> int | None:
    """None for aSc's "*", which is no limit."""
    text = value(element, name, "")
    return (int(text) or None) if text.isascii() and text.isdecimal() and len(text) < 7 else None


@dataclass
class Entry:
    """A lesson of the file or, for cards that have none, a stand-in."""

    id: str
    element: Element
    subject: str
    resources: tuple[str, ...]
    cards: list[tuple[Slot, tuple[str, ...]]] = field(default_factory=list)
    """Each a period, and its rooms."""


class Reader:
    def __init__(self, source: Source) -> None:
        root = self.root = source.xml
        self.calendar = Calendar(root, source.options)
        self.notices: list[Notice] = []
        self.resources: dict[str, Resource] = {}
        self.subjects = {key: name_of(x) or key for key, x in _by_id(root, "subjects/subject").items()}
        self._buildings = {key: name_of(x) for key, x in _by_id(root, "buildings/building").items()}
        self.ids = {
            kind: {key: self._resource(kind, key, x) for key, x in _by_id(root, path).items()}
            for kind, path in LISTS.items()
        }
        self.groups = {key: self._group(key, x) for key, x in _by_id(root, "groups/group").items()}
        self.entries = {
            key: Entry(key, x, *self._about(x)) for key, x in _by_id(root, "lessons/lesson").items()
        }
        self._alike: dict[tuple[str, frozenset[str]], list[Entry]] = defaultdict(list)
        for entry in self.entries.values():
            self._alike[self._key(entry.subject, entry.resources)].append(entry)
        count = 0
        for card in root.iterfind("cards/card"):
            entry, rooms = self._entry(card), tuple(_listed(card, "classroom", self.ids[Kind.ROOM]))
            slots = self.calendar.slots(card)
            limits.LESSONS.check(count := count + len(slots), "<cards>")
            entry.cards += ((slot, rooms) for slot in slots)

    def _resource(self, kind: Kind, key: str, element: Element) -> str:
        identity, name, short = f"{kind}:{key}", name_of(element) or key, value(element, "@short", "")
        self.resources[identity] = Resource(
            identity,
            kind,
            name,
            size=_count(element, "@capacity" if kind is Kind.ROOM else "@studentcount"),
            building=self._buildings.get(value(element, "@buildingid", ""), ""),
            extras=((SHORT, short),) if short and short != name else (),
        )
        return identity

    def _group(self, key: str, element: Element) -> str:
        parent = lookup(element, "@classid", self.ids[Kind.CLASS])
        if value(element, "@entireclass", "0").lower() in ("1", "true"):
            return parent
        identity, division = f"group:{key}", value(element, "@divisiontag", "1")
        size, name = _count(element, "@studentcount"), name_of(element) or key
        self.resources[identity] = Resource(
            identity, Kind.CLASS, name, size=size, parent=parent, division=division
        )
        return identity

    def _about(self, element: Element) -> tuple[str, tuple[str, ...]]:
        """The subject, teachers and pupils of a lesson or a card."""
        subject = lookup(element, "@subjectid", self.subjects) if value(element, "@subjectid", "") else ""
        groups = _listed(element, "group", self.groups)
        divided = {self.resources[group].parent for group in groups}
        classes = [x for x in _listed(element, "class", self.ids[Kind.CLASS]) if x not in divided]
        teachers = _listed(element, "teacher", self.ids[Kind.TEACHER])
        return subject, tuple(dict.fromkeys((*teachers, *classes, *groups)))

    def _key(self, subject: str, resources: tuple[str, ...]) -> tuple[str, frozenset[str]]:
        """The older dialect's cards name classes where its lessons name groups."""
        return subject, frozenset(self.resources[x].parent or x for x in resources)

    def _entry(self, card: Element) -> Entry:
        if not value(card, "@subjectid", "") or value(card, "@lessonid", "") in self.entries:
            return lookup(card, "@lessonid", self.entries)
        subject, resources = self._about(card)
        alike = self._alike[self._key(subject, resources)]
        if any(self.resources[x].parent for x in resources):
            fitting = [entry for entry in alike if set(entry.resources) == set(resources)]
        else:
            fitting = alike
        if fitting:
            return next((entry for entry in fitting if len(entry.cards) < self._stated(entry)), fitting[0])
        identity = f"cards {len(self.entries) + 1}"
        alike.append(entry := self.entries.setdefault(identity, Entry(identity, card, subject, resources)))
        return entry

    def _stated(self, entry: Entry) -> float:
        """The periods of the whole cycle."""
        text = value(entry.element, "@periodsperweek", "") or "0"
        try:
            periods = float(text.replace(",", "."))
        except ValueError:
            periods = -1
        limits.PERIODS.check(periods, "periodsperweek")
        if not periods >= 0:
            message = _('"{value}" is not possible for "{field}".')
            raise ElementError(entry.element, message.format(value=text[:60], field="periodsperweek"))
        return periods * self.calendar.week.cycle

    def lessons(self, entry: Entry) -> list[Lesson]:
        element, week = entry.element, self.calendar.week
        name = "@periodspercard" if "periodspercard" in element.attrib else "@durationperiods"
        length, stated = integer(element, name, 1, least=1, most=limits.PERIODS.most), self._stated(entry)
        periods = math.ceil(stated - ROUNDING * week.cycle)
        found = list(_blocks(entry, length))
        # Some programs write one card for a whole block.
        fit = all(week.has(Slot(day, period + length - 1)) for (day, period), _rooms in entry.cards)
        if (
            fit
            and periods % length == 0
            and periods >= length * len(found)
            and len(found) == len(entry.cards)
        ):
            found = [Lesson(x.course, x.start, length, x.chosen) for x in found]
        left = max(0, periods - sum(lesson.length for lesson in found))
        found += (Lesson(entry.id, None, min(length, left - at)) for at in range(0, left, length))
        total = sum(lesson.length for lesson in found)
        if element.tag == "lesson" and abs(total - stated) > ROUNDING * week.cycle:
            message = _("This lesson asks for {stated} periods, and was given {count}.")
            self.notices.append(
                Notice(message.format(stated=f"{stated:g}", count=total), place=label(element))
            )
        return found

    def rules(self, entry: Entry, course: Course) -> Iterator[Rule]:
        calendar, who = self.calendar, Selection(courses=(entry.id,))
        if entry.element.tag != "lesson":
            return
        weeks, days = calendar.weeks.allowed(entry.element), calendar.days.allowed(entry.element)
        if len(slots := calendar.within(weeks, days)) < calendar.week.size:
            yield PreferredPeriods(who=who, slots=slots, hard=True, stacks=True)
        each, odd = divmod(len(course.lengths), len(weeks))
        if len(weeks) > 1 and not odd and len(calendar.weeks.of_lesson(entry.element)) == 1:
            windows = tuple(calendar.within([week], days) for week in weeks)
            yield BlocksPerRange(who=who, windows=windows, least=(each,), most=(each,), hard=True)

    def used_resources(self, courses: list[Course]) -> Iterator[Resource]:
        """Less the divisions that no lesson uses: aSc gives every class some, and each adds work."""
        attending = (self.resources[x] for course in courses for x in course.resources)
        used = {(resource.parent, resource.division) for resource in attending}
        return (x for x in self.resources.values() if x.parent is None or (x.parent, x.division) in used)

    def unread(self) -> Iterator[Notice]:
        if self.root.find("students/student") is not None:
            yield Notice(
                _("Single students and their choices were not read."),
                _("Seminars of one class that meet at once show as clashes until you divide it into groups."),
            )
        if any(element.get("timeoff") for element in self.root.iterfind("*/*")):
            yield Notice(_("The time off was not read."), _("Mark it as unavailable."))
        if self.calendar.week.cycle > 1:
            yield Notice(
                _("A newly generated timetable may put a weekly lesson at different times in each week.")
            )


def _blocks(entry: Entry, length: int) -> Iterator[Lesson]:
    """A block is as many cards as it has periods."""
    waiting = sorted(entry.cards)
    while waiting:
        (start, rooms), count = waiting.pop(0), 1
        while count < length and (card := (Slot(start.day, start.period + count), rooms)) in waiting:
            waiting.remove(card)
            count += 1
        yield Lesson(entry.id, start, count, rooms)


def read(source: Source) -> Project[Problem, Timetable]:
    reader = Reader(source)
    calendar = reader.calendar
    courses: list[Course] = []
    lessons: list[Lesson] = []
    rules: list[Rule] = []
    for entry in reader.entries.values():
        if not (entry.cards or calendar.term in calendar.terms.allowed(entry.element)):
            continue
        own = reader.lessons(entry)
        limits.LESSONS.check(len(lessons) + len(own), "<lessons>")
        if lengths := tuple(sorted((lesson.length for lesson in own), reverse=True)):
            roles = finished.room_roles(own, _listed(entry.element, "classroom", reader.ids[Kind.ROOM]))
            blocks = lengths if lengths[0] > 1 else ()
            course = Course(
                entry.id,
                entry.subject,
                sum(lengths),
                entry.resources,
                roles,
                blocks,
                crosses_breaks=bool(blocks),
            )
            limited = list(reader.rules(entry, course))
            courses.append(
                course
                if any(isinstance(x, PreferredPeriods) for x in limited)
                else finished.with_daily_limit(course, own, calendar.week)
            )
            lessons += own
            rules += limited
    problem = Problem(calendar.week, tuple(reader.used_resources(courses)), tuple(courses), tuple(rules))
    return finished.project_of(problem, lessons, (*reader.notices, *reader.unread()))
