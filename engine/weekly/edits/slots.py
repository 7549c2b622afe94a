"""Carries everything that names a period from one week to the next."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from engine.weekly.model import Lesson, Resource, Slot, Timetable, Week
from engine.weekly.rules.advanced_groups import BlocksPerRange
from engine.weekly.rules.base import Rule
from engine.weekly.rules.disliked import ClassDislikedDay
from engine.weekly.rules.settings import Sort, settings_of
from engine.weekly.rules.windows import days_a_week


class Move:
    """`sources` gives, for a slot of the new week, the old slot that it continues or copies."""

    def __init__(self, old: Week, new: Week, sources: Mapping[Slot, Slot]) -> None:
        self.changes_nothing = old.slots == new.slots and all(sources.get(s) == s for s in new.slots)
        self._old, self._new = old, new
        self._heirs: dict[Slot, list[Slot]] = defaultdict(list)
        for slot in sorted(sources):
            self._heirs[sources[slot]].append(slot)
        self._fresh = {slot: _peers(new, sources, slot) for slot in new.slots if slot not in sources}

    def slots(self, slots: Iterable[Slot]) -> frozenset[Slot]:
        return frozenset(heir for slot in slots for heir in self._heirs.get(slot, ()))

    def resource(self, resource: Resource) -> Resource:
        if not (resource.unavailable or resource.disliked):
            return resource
        return replace(
            resource, unavailable=self._marks(resource.unavailable), disliked=self._marks(resource.disliked)
        )

    def _marks(self, slots: frozenset[Slot]) -> frozenset[Slot]:
        """Who is away for a whole day or shift is also away in a period that is added to it."""
        kept = self.slots(slots)
        return kept.union(slot for slot, peers in self._fresh.items() if peers and peers <= kept)

    def rule(self, rule: Rule) -> Rule | None:
        """None if all the periods that it named are gone."""
        if isinstance(rule, ClassDislikedDay):
            day = self._weekday(rule.day)
            return None if day is None else replace(rule, day=day)
        if isinstance(rule, BlocksPerRange):
            rule = rule.with_limits_of([bool(self.slots(window)) for window in rule.windows])
        values: dict[str, Any] = {}
        for field in settings_of(type(rule)):
            value = getattr(rule, field.name)
            if field.sort is Sort.SLOTS and value:
                values[field.name] = self.slots(value)
            elif field.sort is Sort.WINDOWS and value:
                values[field.name] = tuple(filter(None, map(self.slots, value)))
        return replace(rule, **values) if all(values.values()) else None

    def _weekday(self, number: int) -> int | None:
        """Counted from 1. A number that names no day before or after, as a preset's Saturday may, stays."""
        length = days_a_week(self._new)
        if number > days_a_week(self._old):
            return number
        heirs = self.slots(slot for slot in self._old.slots if slot.day == number - 1)
        if heirs:
            return min(heirs).day % length + 1
        return number if number > length else None

    def timetable(self, timetable: Timetable) -> Timetable:
        return Timetable(tuple(map(self._lesson, timetable.lessons)))

    def _lesson(self, lesson: Lesson) -> Lesson:
        if lesson.start is None:
            return lesson
        day, first = lesson.start
        heirs = [self._heirs.get(Slot(day, first + step), [])[:1] for step in range(lesson.length)]
        if heirs[0]:
            start = heirs[0][0]
            if heirs == [[Slot(start.day, start.period + step)] for step in range(lesson.length)]:
                return replace(lesson, start=start)
        return replace(lesson, start=None, locked=False)


def _peers(week: Week, sources: Mapping[Slot, Slot], slot: Slot) -> frozenset[Slot]:
    """The open periods of its shift that were there before: on its day, or else on any."""
    shift = week.periods[week.time(slot)].shift
    kin = [
        other
        for other, period in zip(week.slots, week.periods, strict=True)
        if other in sources and period.shift == shift and not period.closed
    ]
    return frozenset([other for other in kin if other.day == slot.day] or kin)
