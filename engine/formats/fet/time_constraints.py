"""Reads the constraints on times, with all those that `kinds` lists as simply one of our rules."""

from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import partial
from itertools import combinations, product
from typing import Any, NamedTuple

from engine.formats.fet import kinds
from engine.formats.fet.fields import HARD, Fields
from engine.formats.fet.findings import Findings, Unsupported
from engine.formats.fet.kinds import Kind
from engine.formats.fet.school import Activity
from engine.weekly.model import Slot
from engine.weekly.rules import between, disliked, placing
from engine.weekly.rules.advanced_day import NotAtOnceWith
from engine.weekly.rules.base import Rule
from engine.weekly.rules.daily import ClassMinDaily
from engine.weekly.rules.selection import Selection

OUT_OF_REACH, FULL_SIZE = 1e-5, 100
"""The chance that leaves `fet-cl` drawing for many seconds on so many activities; fewer are faster."""


class Pin(NamedTuple):
    start: Slot
    locked: bool


def _ids(activities: Iterable[Activity | None]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(activity.id for activity in activities if activity))


class TimeConstraints:
    def __init__(self, found: Findings) -> None:
        self.found, self.school = found, found.school
        self.breaks: set[Slot] = set()
        self.pins: dict[str, Pin] = {}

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
            self.found.add(kind.rule, who, **settings, **kind.given)
        elif settings.get("least"):
            raise Unsupported

    def on_people(self, fields: Fields, kind: Kind, teacher: bool, everyone: bool) -> None:
        if "only" in kind.fields and fields.number("Minimum_Days_Per_Week", 0):
            raise Unsupported
        who = Selection() if everyone else Selection((self.school.person(fields, teacher),))
        self._add_kind(fields, kind, who)
        if (
            kind.may_be_soft
            and not (teacher or self.found.hard)
            and (pupils := self._never_yielded(fields, who))
        ):
            self.found.percentage = Fraction(HARD)
            self._add_kind(fields, kind, Selection(pupils))

    def _never_yielded(self, fields: Fields, who: Selection) -> tuple[str, ...]:
        """The subgroups for which a soft limit on hours is in effect a hard one.

        FET breaks it only by a draw that each subgroup of an activity must win, even if the activity is
        locked. Where that is out of reach, it neither makes nor accepts a timetable that breaks it.
        """
        fewest: dict[str, int] = {}
        for activity in self.school.matching(None, fields.optional("Activity_Tag", self.school.tags)):
            pupils = set().union(*map(self.school.pupils_of.__getitem__, activity.students))
            fewest.update((pupil, min(len(pupils), fewest.get(pupil, len(pupils)))) for pupil in pupils)
        chance = float(1 - self.found.percentage / HARD)
        reach = OUT_OF_REACH * min(1, len(self.school.active) / FULL_SIZE)
        named = self.school.pupils_of[who.resources[0]] if who.resources else fewest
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
            self.found.add(between.MinDaysApart, who, least=least)
            if not self.found.hard and (adjacent or len(who.courses) > 2):
                self.found.add(between.OnOneDay, who, Fraction(HARD), most=2, adjacent=adjacent)

    def two_sets_ordered(self, fields: Fields) -> None:
        sets = [fields.all(f"{which}_Activities_Ids_Set") for which in ("First", "Second")]
        if not all(sets):
            raise Unsupported
        for pair in product(*(self._listed(Fields(found[0])) for found in sets)):
            self.found.add(between.Ordered, Selection(courses=pair), only_same_day=False)

    def tags_not_overlapping(self, fields: Fields) -> None:
        tags = fields.each("Activity_Tag", self.school.tags)
        for first, second in combinations(dict.fromkeys(tags), 2):
            if self.school.matching(None, first) and self.school.matching(None, second):
                self.found.add(NotAtOnceWith, Selection(tags=(first,)), others=Selection(tags=(second,)))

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
        pupils = self.school.pupils_of
        courses = _ids(
            activity
            for activity in self.school.matching(subject, tag)
            if part in (None, activity.component)
            and teacher in (None, *activity.teachers)
            and (not students or any(not pupils[students].isdisjoint(pupils[x]) for x in activity.students))
        )
        return Selection(courses=courses) if courses else None

    def day_edge(self, fields: Fields, kind: Kind) -> None:
        if who := self._whom(fields):
            self.found.add(kind.rule, who)

    def preferred_times(self, fields: Fields, rule: type[Rule]) -> None:
        slots, length = self.school.listed_slots(fields), fields.number("Duration", 0, least=1) or None
        if (who := self._whom(fields)) and slots:
            self.found.add(rule, who, slots=slots, length=length)
        elif who and length is None:
            self.found.add(placing.CourseAvoidPeriods, who, slots=self.school.slots)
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
            self.found.add(placing.PreferredStarts, who, slots=slots, length=None)
            return
        course, start = who.courses[0], Slot(day, hour)
        activity, other = school.activities[course], self.pins.get(course)
        room = len(school.hours) - hour
        if self.found.note == kinds.PIN and self.found.hard:
            room += (len(school.days) - 1 - day) * len(school.hours)  # Ours may be a broken timetable.
        holds = self.found.hard and activity is not None and activity.duration <= room
        if holds and self.found.note == kinds.PIN:
            if other and other.locked and other.start != start:
                slots = frozenset({other.start})
                self.found.add_plain(
                    placing.PreferredStarts, [course], Fraction(HARD), slots=slots, length=None
                )
            self.pins[course] = other if other and other.start == start else Pin(start, False)
            self.found.placements.append(fields.element)
            return
        holds = holds and not (other and other.locked and other.start != start)
        if holds:
            self.pins[course] = Pin(start, True)
        if holds and not fields.flag("Permanently_Locked", False):
            self.found.placements.append(fields.element)
        else:
            self.found.add(placing.PreferredStarts, who, slots=frozenset({start}), length=None)

    def break_times(self, fields: Fields) -> None:
        if not self.found.hard:
            raise Unsupported
        self.breaks |= self.school.listed_slots(fields)

    def not_available(self, fields: Fields, teacher: bool) -> None:
        soft = disliked.TeacherAvoidPeriods if teacher else disliked.ClassAvoidPeriods
        self.found.add_away(fields, self.school.person(fields, teacher), soft)


def _readers() -> dict[str, Callable[[TimeConstraints, Fields], None]]:
    own = TimeConstraints
    found: dict[str, Callable[[TimeConstraints, Fields], None]] = {
        "BasicCompulsoryTime": lambda _constraints, _fields: None,
        "BreakTimes": own.break_times,
        "MinDaysBetweenActivities": own.min_days,
        "ActivityPreferredStartingTime": own.starting_time,
        "ActivityPreferredDay": own.starting_time,
        "TwoSetsOfActivitiesOrdered": own.two_sets_ordered,
        "ActivityTagsNotOverlapping": own.tags_not_overlapping,
    }
    for teacher, (one, everyone) in zip((True, False), kinds.AUDIENCES, strict=True):
        found[f"{one}NotAvailableTimes"] = partial(own.not_available, teacher=teacher)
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
    return found


READERS = _readers()
