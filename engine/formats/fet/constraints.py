"""Turns constraints into rules, availability, room wishes and placements."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable
from fractions import Fraction
from functools import cached_property, partial
from itertools import combinations, product
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element

from engine.formats.fet import kinds
from engine.formats.fet.fields import HARD, Fields
from engine.formats.fet.kinds import Kind
from engine.formats.fet.rooms import Rooms, Wish
from engine.formats.fet.school import Activity, School
from engine.weekly.model import Slot
from engine.weekly.rules import between, disliked, placing
from engine.weekly.rules.advanced_day import NotAtOnceWith
from engine.weekly.rules.advanced_rooms import RoomClosedTo
from engine.weekly.rules.base import GroupRule, Rule
from engine.weekly.rules.daily import ClassMinDaily
from engine.weekly.rules.rooms import PreferredRooms
from engine.weekly.rules.selection import Selection

ONE = Fraction(1)
OUT_OF_REACH, FULL_SIZE = 1e-5, 100
"""The chance that leaves `fet-cl` drawing for many seconds on so many activities; fewer are faster."""


class Unsupported(Exception):
    """The constraint is well formed, but no rule says it."""


class Pin(NamedTuple):
    start: Slot
    locked: bool


def _ids(activities: Iterable[Activity | None]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(activity.id for activity in activities if activity))


class Constraints:
    def __init__(self, school: School, rooms: Rooms) -> None:
        self.school, self.rooms = school, rooms
        self.breaks: set[Slot] = set()
        self.unavailable: dict[str, frozenset[Slot]] = defaultdict(frozenset)
        self.closed_virtual: list[tuple[Element, tuple[str, ...], frozenset[Slot]]] = []
        self.pins: dict[str, Pin] = {}
        self.placed_rooms: dict[str, str] = {}
        """By activity: its room in a timetable of ours."""
        self.room_locks: dict[str, tuple[Element, tuple[str, ...]]] = {}
        """By activity: a lock on its room that is not permanent."""
        self.placements: list[Element] = []
        """The constraints that say no more than the timetable does."""
        self.inactive: list[Element] = []
        self.unsupported: list[Element] = []
        self._entries: dict[Hashable, tuple[type[Rule], dict[str, Any], list[Selection]]] = {}
        self._repeats: Counter[Hashable] = Counter()
        self._percentage, self._note = Fraction(HARD), ""

    def read(self, element: Element) -> None:
        fields = Fields(element)
        name = element.tag.removeprefix("Constraint")
        reader = READERS.get(kinds.OLD_NAMES.get(name, name))
        if not fields.flag("Active", True):
            self.inactive.append(element)
        elif reader is None:
            self.unsupported.append(element)
        else:
            self._percentage, self._note = fields.percentage(), fields.text("Comments", "")
            try:
                reader(self, fields)
            except Unsupported:
                self.unsupported.append(element)

    @property
    def _hard(self) -> bool:
        return self._percentage == HARD

    def add(
        self, rule: type[Rule], who: Selection, percentage: Fraction | None = None, **settings: Any
    ) -> None:
        """Entries that differ only in whom they name are joined, which shortens the list of rules."""
        weight = self._percentage if percentage is None else percentage
        if not weight:
            return
        hard = weight == HARD
        key: Hashable = (rule, weight.numerator, weight.denominator, *settings.values())
        if issubclass(rule, GroupRule) or who.subjects or who.tags or who.everyone:
            key = (key, who)
        else:
            key = (key, bool(who.resources), self._note)
        if not hard:
            self._repeats[key, who] += 1
            key = (key, self._repeats[key, who])
        if key not in self._entries:
            settings.update(hard=hard, weight=ONE if hard else weight, stacks=True, note=self._note)
            self._entries[key] = (rule, settings, [])
        self._entries[key][2].append(who)

    def add_plain(
        self, rule: type[Rule], courses: Iterable[str], percentage: Fraction, **settings: Any
    ) -> None:
        """For what several constraints imply together."""
        self._note = ""
        for course in courses:
            self.add(rule, Selection(courses=(course,)), percentage, **settings)

    def rules(self) -> list[Rule]:
        found = []
        for rule, settings, whom in self._entries.values():
            who = whom[0]
            if any(other != who for other in whom[1:]):
                resources = dict.fromkeys(x for other in whom for x in other.resources)
                who = Selection(
                    tuple(resources), tuple(dict.fromkeys(x for other in whom for x in other.courses))
                )
            found.append(rule(who=who, **settings))
        return found

    def _setting(self, fields: Fields, tag: str, kind: Kind) -> Any:
        if tag == kinds.INTERVAL:
            return self.school.between(fields, tag, "Interval_End_Hour")
        if tag == kinds.SELECTED:
            return self.school.listed_slots(fields)
        if tag in kinds.TAGS:
            return Selection(tags=(fields.one(tag, self.school.tags),))
        if tag in kinds.FLAGS:
            return fields.flag(tag, kinds.FLAGS[tag] and kind.rule is not ClassMinDaily)
        if tag == kinds.EXCEPTION:
            return int(fields.flag(tag, False))
        return fields.number(tag, least=kind.least)

    def _add_kind(self, fields: Fields, kind: Kind, who: Selection) -> None:
        settings = {name: self._setting(fields, tag, kind) for name, tag in kind.fields.items()}
        if settings.get("slots", True):
            self.add(kind.rule, who, **settings, **kind.given)
        elif settings.get("least"):
            raise Unsupported

    def _person(self, fields: Fields, teacher: bool) -> str:
        school = self.school
        return fields.one("Teacher", school.teachers) if teacher else fields.one("Students", school.students)

    def on_people(self, fields: Fields, kind: Kind, teacher: bool, everyone: bool) -> None:
        if "only" in kind.fields and fields.number("Minimum_Days_Per_Week", 0):
            raise Unsupported
        who = Selection() if everyone else Selection((self._person(fields, teacher),))
        self._add_kind(fields, kind, who)
        if kind.may_be_soft and not (teacher or self._hard) and (pupils := self._never_yielded(fields, who)):
            self._percentage = Fraction(HARD)
            self._add_kind(fields, kind, Selection(pupils))

    def _never_yielded(self, fields: Fields, who: Selection) -> tuple[str, ...]:
        """The subgroups for which a soft limit on hours is in effect a hard one.

        FET breaks it only by a draw that each subgroup of an activity must win, even if the activity is
        locked. Where that is out of reach, it neither makes nor accepts a timetable that breaks it.
        """
        fewest: dict[str, int] = {}
        for activity in self._matching(None, fields.optional("Activity_Tag", self.school.tags)):
            pupils = set().union(*map(self._pupils_of.__getitem__, activity.students))
            fewest.update((pupil, min(len(pupils), fewest.get(pupil, len(pupils)))) for pupil in pupils)
        chance = float(1 - self._percentage / HARD)
        reach = OUT_OF_REACH * min(1, len(self.school.active) / FULL_SIZE)
        named = self._pupils_of[who.resources[0]] if who.resources else fewest
        return tuple(sorted(x for x in named if x in fewest and chance ** fewest[x] <= reach))

    def _listed(self, fields: Fields) -> tuple[str, ...]:
        activities = fields.each("Activity_Id", self.school.activities)
        fields.check_count("Number_of_Activities", len(activities))
        return _ids(activities)

    def on_activities(self, fields: Fields, kind: Kind) -> None:
        if kind.ids:
            courses = _ids(fields.one(tag, self.school.activities) for tag in kind.ids)
        else:
            courses = self._listed(fields)
        if courses and len(courses) >= len(kind.ids):
            self._add_kind(fields, kind, Selection(courses=courses))

    def min_days(self, fields: Fields) -> None:
        """Whatever its weight, no three may share a day, and two that do may have to touch."""
        who, least = Selection(courses=self._listed(fields)), fields.number("MinDays")
        adjacent = fields.flag("Consecutive_If_Same_Day", False)
        if least and len(who.courses) > 1:
            self.add(between.MinDaysApart, who, least=least)
            if not self._hard and (adjacent or len(who.courses) > 2):
                self.add(between.OnOneDay, who, Fraction(HARD), most=2, adjacent=adjacent)

    def two_sets_ordered(self, fields: Fields) -> None:
        sets = [fields.all(f"{which}_Activities_Ids_Set") for which in ("First", "Second")]
        if not all(sets):
            raise Unsupported
        for pair in product(*(self._listed(Fields(found[0])) for found in sets)):
            self.add(between.Ordered, Selection(courses=pair), only_same_day=False)

    def tags_not_overlapping(self, fields: Fields) -> None:
        tags = fields.each("Activity_Tag", self.school.tags)
        for first, second in combinations(dict.fromkeys(tags), 2):
            if self._tagged[first] and self._tagged[second]:
                self.add(NotAtOnceWith, Selection(tags=(first,)), others=Selection(tags=(second,)))

    @cached_property
    def _tagged(self) -> dict[str, list[Activity]]:
        found = defaultdict(list)
        for activity in self.school.active:
            for tag in activity.tags:
                found[tag].append(activity)
        return found

    @cached_property
    def _of_subject(self) -> dict[str, list[Activity]]:
        found = defaultdict(list)
        for activity in self.school.active:
            found[activity.subject].append(activity)
        return found

    def _matching(self, subject: str | None, tag: str | None) -> list[Activity]:
        if subject is None:
            return self.school.active if tag is None else self._tagged[tag]
        return [x for x in self._of_subject[subject] if tag is None or tag in x.tags]

    def _pupils(self, students: str) -> set[str]:
        members = self.school.resources[students].members
        return set().union(*map(self._pupils, members)) if members else {students}

    @cached_property
    def _pupils_of(self) -> dict[str, set[str]]:
        return {students: self._pupils(students) for students in self.school.students.values()}

    def _whom(self, fields: Fields) -> Selection | None:
        """One activity, or those that match a filter, where a students set matches all that share pupils."""
        school = self.school
        if fields.element.tag.startswith("ConstraintActivity"):
            courses = _ids([fields.one("Activity_Id", school.activities)])
            return Selection(courses=courses) if courses else None
        teacher, students = (
            fields.optional("Teacher", school.teachers),
            fields.optional("Students", school.students),
        )
        subject, tag = (
            fields.optional("Subject", school.subjects),
            fields.optional("Activity_Tag", school.tags),
        )
        part = fields.number("Component_Number", least=1) if "Subactivities" in fields.element.tag else None
        if part is None and not (teacher and students):
            given = (teacher or students, None, subject, tag)
            return Selection(*(() if name is None else (name,) for name in given))
        pupils = self._pupils_of
        courses = _ids(
            activity
            for activity in self._matching(subject, tag)
            if part in (None, activity.component)
            and teacher in (None, *activity.teachers)
            and (not students or any(not pupils[students].isdisjoint(pupils[x]) for x in activity.students))
        )
        return Selection(courses=courses) if courses else None

    def day_edge(self, fields: Fields, kind: Kind) -> None:
        if who := self._whom(fields):
            self.add(kind.rule, who)

    def preferred_times(self, fields: Fields, rule: type[Rule]) -> None:
        slots, length = self.school.listed_slots(fields), fields.number("Duration", 0, least=1) or None
        if (who := self._whom(fields)) and slots:
            self.add(rule, who, slots=slots, length=length)
        elif who and length is None:
            self.add(placing.CourseAvoidPeriods, who, slots=self.school.slots)
        elif who:
            raise Unsupported

    def starting_time(self, fields: Fields) -> None:
        """A lock. One that FET calls permanent is a rule as well, so that unlocking does not forget it."""
        school, who = self.school, self._whom(fields)
        day, hour = fields.optional("Day", school.days), fields.optional("Hour", school.hours)
        if who is None:
            return
        if day is None or hour is None:
            slots = frozenset(x for x in school.slots if day in (None, x.day) and hour in (None, x.period))
            self.add(placing.PreferredStarts, who, slots=slots, length=None)
            return
        course, start = who.courses[0], Slot(day, hour)
        activity, other = school.activities[course], self.pins.get(course)
        room = len(school.hours) - hour
        if self._note == kinds.PIN and self._hard:
            room += (len(school.days) - 1 - day) * len(school.hours)  # Ours may be a broken timetable.
        holds = self._hard and activity is not None and activity.duration <= room
        if holds and self._note == kinds.PIN:
            if other and other.locked and other.start != start:
                slots = frozenset({other.start})
                self.add_plain(placing.PreferredStarts, [course], Fraction(HARD), slots=slots, length=None)
            self.pins[course] = other if other and other.start == start else Pin(start, False)
            self.placements.append(fields.element)
            return
        holds = holds and not (other and other.locked and other.start != start)
        if holds:
            self.pins[course] = Pin(start, True)
        if holds and not fields.flag("Permanently_Locked", False):
            self.placements.append(fields.element)
        else:
            self.add(placing.PreferredStarts, who, slots=frozenset({start}), length=None)

    def break_times(self, fields: Fields) -> None:
        if not self._hard:
            raise Unsupported
        self.breaks |= self.school.listed_slots(fields)

    def _away(self, fields: Fields, resource: str, soft: type[Rule]) -> None:
        slots = self.school.listed_slots(fields)
        if self._hard:
            self.unavailable[resource] |= slots
        else:
            self.add(soft, Selection((resource,)), slots=slots)

    def not_available(self, fields: Fields, teacher: bool) -> None:
        soft = disliked.TeacherAvoidPeriods if teacher else disliked.ClassAvoidPeriods
        self._away(fields, self._person(fields, teacher), soft)

    def room_not_available(self, fields: Fields) -> None:
        rooms = fields.one("Room", self.rooms.named)
        if rooms and not self.school.resources[rooms[0]].members:
            self._away(fields, rooms[0], disliked.RoomAvoidPeriods)
        elif self._hard:
            self.closed_virtual.append((fields.element, rooms, self.school.listed_slots(fields)))
        else:
            raise Unsupported

    def teacher_room_not_available(self, fields: Fields) -> None:
        who, room = Selection((self._person(fields, True),)), fields.one("Room", self.rooms.named)
        if fields.text("Room") not in self.rooms.real:
            raise Unsupported
        self.add(RoomClosedTo, who, rooms=room, slots=self.school.listed_slots(fields))

    def home_rooms(self, fields: Fields, teacher: bool) -> None:
        self.rooms.homes[self._person(fields, teacher)].append(
            Wish(self._percentage, self.rooms.listed(fields))
        )

    def _wish(self, fields: Fields, activities: Iterable[Activity], who: Selection) -> None:
        wish = Wish(self._percentage, self.rooms.listed(fields))
        for activity in activities:
            self.rooms.preferred[activity.id].append(wish)
        if not self._hard:
            self.add(PreferredRooms, who, rooms=wish.rooms)

    def activity_rooms(self, fields: Fields) -> None:
        activity = fields.one("Activity_Id", self.school.activities)
        if activity is None:
            return
        passing = self._hard and fields.all("Room") and not fields.flag("Permanently_Locked", True)
        if passing and self._note == kinds.PIN and len(rooms := self.rooms.listed(fields)) == 1:
            self.placed_rooms[activity.id] = rooms[0]
            self.placements.append(fields.element)
        elif passing and activity.id not in self.room_locks:
            self.room_locks[activity.id] = (fields.element, self.rooms.listed(fields))
        else:
            self._wish(fields, [activity], Selection(courses=(activity.id,)))

    def subject_rooms(self, fields: Fields, by_subject: bool, by_tag: bool) -> None:
        subject = fields.one("Subject", self.school.subjects) if by_subject else None
        tag = fields.one("Activity_Tag", self.school.tags) if by_tag else None
        who = Selection(subjects=() if subject is None else (subject,), tags=() if tag is None else (tag,))
        self._wish(fields, self._matching(subject, tag), who)


def _readers() -> dict[str, Callable[[Constraints, Fields], None]]:
    own = Constraints
    found: dict[str, Callable[[Constraints, Fields], None]] = {
        "BasicCompulsoryTime": lambda _constraints, _fields: None,
        "BasicCompulsorySpace": lambda _constraints, _fields: None,
        "BreakTimes": own.break_times,
        "RoomNotAvailableTimes": own.room_not_available,
        "MinDaysBetweenActivities": own.min_days,
        "ActivityPreferredStartingTime": own.starting_time,
        "ActivityPreferredDay": own.starting_time,
        "TeacherRoomNotAvailableTimes": own.teacher_room_not_available,
        "TwoSetsOfActivitiesOrdered": own.two_sets_ordered,
        "ActivityTagsNotOverlapping": own.tags_not_overlapping,
    }
    for teacher, (one, everyone) in zip((True, False), kinds.AUDIENCES, strict=True):
        found[f"{one}NotAvailableTimes"] = partial(own.not_available, teacher=teacher)
        found[f"{one}HomeRoom"] = found[f"{one}HomeRooms"] = partial(own.home_rooms, teacher=teacher)
        for (ending, both), prefix in product(kinds.ON_PEOPLE.items(), (one, everyone)):
            if kind := both[not teacher]:
                found[prefix + ending] = partial(
                    own.on_people, kind=kind, teacher=teacher, everyone=prefix != one
                )
    found.update((name, partial(own.on_activities, kind=kind)) for name, kind in kinds.ON_ACTIVITIES.items())
    for names, kind in kinds.ON_DAY_EDGES.items():
        found.update(dict.fromkeys(names, partial(own.day_edge, kind=kind)))
    for prefix in ("Activity", "Activities", "Subactivities"):
        found[f"{prefix}PreferredStartingTimes"] = partial(own.preferred_times, rule=placing.PreferredStarts)
        found[f"{prefix}PreferredTimeSlots"] = partial(own.preferred_times, rule=placing.PreferredPeriods)
    for ending in ("PreferredRoom", "PreferredRooms"):
        found[f"Activity{ending}"] = own.activity_rooms
        for prefix in ("Subject", "ActivityTag", "SubjectActivityTag"):
            found[prefix + ending] = partial(
                own.subject_rooms, by_subject="Subject" in prefix, by_tag="Tag" in prefix
            )
    return found


READERS = _readers()
