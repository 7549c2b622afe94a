"""The days, people, rooms and activities of a file, before its constraints are applied."""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from xml.etree.ElementTree import Element

from engine import limits
from engine.formats.fet.fields import Fields, refer
from engine.formats.safe_xml import LARGEST_INTEGER, ElementError, child
from engine.i18n import _
from engine.weekly.model import Day, Extras, Kind, Period, Resource, Slot, Week

COMMENTS, GROUP, VIRTUAL, TARGET, QUALIFIED = (
    f"fet.{key}" for key in ("comments", "group", "virtual", "target", "qualified")
)
"""Keys of `extras`."""
UNLIMITED = 30000
"""The capacity that FET gives a room unless the user does."""
CLOCK = re.compile(r"\s*([01]?\d|2[0-3])[:.h]([0-5]\d)\s*[-–]\s*([01]?\d|2[0-3])[:.h]([0-5]\d)\s*")


@dataclass(slots=True)
class Activity:
    id: str
    subject: str
    duration: int
    teachers: tuple[str, ...]
    students: tuple[str, ...]
    tags: frozenset[str]
    size: int | None
    attendance: int
    component: int
    """Its number among the parts of a split activity, from 1."""
    extras: Extras

    @property
    def people(self) -> tuple[tuple[str, ...], tuple[str, ...]]:
        return self.teachers, self.students


def kept(**texts: str) -> Extras:
    return tuple((f"fet.{key}", text) for key, text in texts.items() if text)


def extra(resource: Resource | None, key: str) -> str:
    return dict(resource.extras).get(key, "") if resource else ""


def _used_twice(element: Element, name: str) -> ElementError:
    return ElementError(element, _('The id "{id}" is used twice.').format(id=name[:60]))


def by_name(elements: Iterable[Element]) -> dict[str, Fields]:
    found: dict[str, Fields] = {}
    for element in elements:
        fields = Fields(element)
        name = (element.text or "") if element.tag == "Name" else fields.text("Name")
        if found.setdefault(name, fields) is not fields:
            raise _used_twice(element, name)
    return found


def _numbered(root: Element, tag: str) -> dict[str, int]:
    """Days or hours, which old files list as bare names."""
    parent = child(root, f"{tag}s_List")
    names = by_name(element for element in parent if element.tag in (tag, "Name"))
    for count in ("Number", f"Number_of_{tag}s"):
        Fields(parent).check_count(count, len(names))
    return {name: position for position, name in enumerate(names)}


def _period(label: str) -> Period:
    if clock := CLOCK.fullmatch(label):
        starts, ends = (int(clock[hour]) * 60 + int(clock[hour + 1]) for hour in (1, 3))
        if starts < ends:
            return Period(label, starts, ends)
    return Period(label)


class School:
    """Each mapping leads from a name in the file to what stands for it in the model."""

    def __init__(self, root: Element) -> None:
        self.days, self.hours = _numbered(root, "Day"), _numbered(root, "Hour")
        limits.PERIODS.check(len(self.days) * len(self.hours), "<Hours_List>")
        self.slots = frozenset(Slot(day, hour) for day in self.days.values() for hour in self.hours.values())
        self.subjects = {name: name for name in by_name(root.iterfind("Subjects_List/Subject"))}
        tags = (*root.iterfind("Activity_Tags_List/*"), *root.iterfind("Subject_Tags_List/*"))
        self.tags = {name: name for name in by_name(tags)}
        self.resources: dict[str, Resource] = {}
        self.teachers: dict[str, str] = {}
        self.students: dict[str, str] = {}
        for name, fields in by_name(root.iterfind("Teachers_List/Teacher")).items():
            self._teacher(name, fields)
        self._members: dict[str, dict[str, None]] = {}
        self._levels: dict[str, str] = {}
        for year in root.iterfind("Students_List/Year"):
            self._students(year, ("Group", "Subgroup"))
        for identity, members in self._members.items():
            self.resources[identity] = replace(self.resources[identity], members=tuple(members))
        limits.RESOURCES.check(len(self.resources), "<Students_List>")
        self.activities: dict[str, Activity | None] = {}
        """None for an inactive one."""
        self.inactive: list[Element] = []
        for element in root.iterfind("Activities_List/Activity"):
            self._activity(Fields(element))
        self.active = [activity for activity in self.activities.values() if activity]
        limits.LESSONS.check(sum(activity.duration for activity in self.active), "<Activities_List>")

    def _teacher(self, name: str, fields: Fields) -> None:
        subjects = fields.element.iterfind("Qualified_Subjects/Qualified_Subject")
        extras = kept(
            comments=fields.text("Comments", ""),
            target=str(fields.number("Target_Number_of_Hours", 0) or ""),
            qualified="\n".join(subject.text or "" for subject in subjects),
        )
        self.teachers[name] = identity = f"teacher:{name}"
        self.resources[identity] = Resource(identity, Kind.TEACHER, name, extras=extras)

    def _students(self, element: Element, below: tuple[str, ...]) -> str:
        """A group may be in several years, and a subgroup in several groups."""
        name = element.findtext("Name")
        if name is None or name not in self.students:
            fields = Fields(element)
            name = fields.text("Name")
            self.students[name] = identity = f"class:{name}"
            size, extras = fields.number("Number_of_Students", 0), kept(comments=fields.text("Comments", ""))
            self.resources[identity] = Resource(identity, Kind.CLASS, name, size=size or None, extras=extras)
        identity = self.students[name]
        if self._levels.setdefault(name, element.tag) != element.tag:
            raise _used_twice(element, name)
        for part in element.findall(below[0]) if below else ():
            self._members.setdefault(identity, {})[self._students(part, below[1:])] = None
        return identity

    def _activity(self, fields: Fields) -> None:
        number = fields.number("Id", most=LARGEST_INTEGER)
        if (identity := str(number)) in self.activities:
            raise _used_twice(fields.element, identity)
        if not fields.flag("Active", True):
            self.activities[identity] = None
            self.inactive.append(fields.element)
            return
        group = fields.number("Activity_Group_Id", 0, most=LARGEST_INTEGER)
        students = tuple(dict.fromkeys(fields.each("Students", self.students)))
        size = fields.number("Number_of_Students") if fields.all("Number_of_Students") else None
        self.activities[identity] = Activity(
            identity,
            fields.one("Subject", self.subjects),
            fields.number("Duration", least=1),
            tuple(dict.fromkeys(fields.each("Teacher", self.teachers))),
            students,
            frozenset(fields.each("Activity_Tag", self.tags)),
            size,
            sum(self.resources[x].size or 0 for x in students) if size is None else size,
            number - group + 1 if group else 1,
            kept(group=str(group or ""), comments=fields.text("Comments", "")),
        )

    def week(self, breaks: set[Slot]) -> Week:
        periods = list(map(_period, self.hours))
        return Week(
            tuple(
                Day(name, tuple(replace(x, closed=(day, hour) in breaks) for hour, x in enumerate(periods)))
                for name, day in self.days.items()
            )
        )

    def listed_slots(self, fields: Fields) -> frozenset[Slot]:
        """A constraint's list of times, under whatever tag. Old files give one day and a range of hours."""
        if fields.all("Start_Hour"):
            day = fields.one("Day", self.days)
            return frozenset(x for x in self.between(fields, "Start_Hour", "End_Hour") if x.day == day)
        found = []
        for entry in fields.element:
            if len(entry) == 2 and entry[0].tag.endswith("Day") and entry[1].tag.endswith("Hour"):
                found.append(Slot(refer(entry[0], self.days), refer(entry[1], self.hours)))
            elif len(entry) or entry.tag.endswith(("_Time", "_Time_Slot")):
                time = Fields(entry)
                found.append(Slot(time.one("Day", self.days), time.one("Hour", self.hours)))
        for entry in fields.element:
            if entry.tag.startswith("Number_of_") and entry.tag.endswith(("_Times", "_Slots")):
                fields.check_count(entry.tag, len(found))
        return frozenset(found)

    def between(self, fields: Fields, start: str, end: str) -> frozenset[Slot]:
        """On every day, from one hour up to but without another. An empty end is the end of the day."""
        first, last = fields.one(start, self.hours), fields.optional(end, self.hours)
        hours = range(first, len(self.hours) if last is None else last)
        if not hours:
            raise fields.refusal(end)
        return frozenset(slot for slot in self.slots if slot.period in hours)

    def person(self, fields: Fields, teacher: bool) -> str:
        return fields.one("Teacher", self.teachers) if teacher else fields.one("Students", self.students)

    @cached_property
    def _tagged(self) -> dict[str, list[Activity]]:
        found = defaultdict(list)
        for activity in self.active:
            for tag in activity.tags:
                found[tag].append(activity)
        return found

    @cached_property
    def _of_subject(self) -> dict[str, list[Activity]]:
        found = defaultdict(list)
        for activity in self.active:
            found[activity.subject].append(activity)
        return found

    def matching(self, subject: str | None, tag: str | None) -> list[Activity]:
        if subject is None:
            return self.active if tag is None else self._tagged[tag]
        return [x for x in self._of_subject[subject] if tag is None or tag in x.tags]

    def _pupils(self, students: str) -> set[str]:
        members = self.resources[students].members
        return set().union(*map(self._pupils, members)) if members else {students}

    @cached_property
    def pupils_of(self) -> dict[str, set[str]]:
        return {students: self._pupils(students) for students in self.students.values()}
