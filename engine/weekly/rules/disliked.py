"""Periods in which a teacher, a class or a room would rather have no lesson."""

from collections.abc import Iterator
from dataclasses import dataclass

from engine.i18n import N_, _
from engine.weekly.model import Atom, Problem, Slot, Week
from engine.weekly.primitives import AtOnce, Breach, Layout, Primitive, Track
from engine.weekly.rules import windows
from engine.weekly.rules.audience import ForClasses, ForRooms, ForTeachers
from engine.weekly.rules.base import ResourceRule, Topic
from engine.weekly.rules.lookups import most_periods
from engine.weekly.rules.memo import kept
from engine.weekly.rules.settings import Sort, setting
from engine.weekly.rules.wording import course_names


class _KeepFree(ResourceRule):
    def times(self, problem: Problem, target: Atom) -> frozenset[int]:
        raise NotImplementedError

    def lower(self, problem: Problem, target: Atom) -> Iterator[Primitive]:
        if (times := self.times(problem, target)) and most_periods(problem, target.id):
            yield AtOnce(Track(target.id), 0, times)

    def explain(self, layout: Layout, target: Atom, breach: Breach) -> str:
        return _("{name} has {lessons} on {when}, which is better kept free.").format(
            name=target.name, lessons=course_names(layout, breach), when=layout.week.describe(breach.times[0])
        )


class DislikedPeriods(_KeepFree):
    name = "disliked-periods"
    title = N_("Disliked periods are kept free")
    summary = N_("Counts each lesson in a period marked as disliked for its teacher, class or room.")
    topic = Topic.TEACHER

    def times(self, problem: Problem, target: Atom) -> frozenset[int]:
        slots = frozenset().union(*(problem.resource[owner].disliked for owner in target.owners))
        return windows.times_of(problem.week, slots)


@dataclass(frozen=True, kw_only=True)
class _AvoidPeriods(_KeepFree):
    summary = N_("Counts each lesson in the chosen periods.")

    slots: frozenset[Slot] = setting(Sort.SLOTS, N_("Periods"), frozenset(), distinguishes=True)

    def times(self, problem: Problem, target: Atom) -> frozenset[int]:
        return windows.times_of(problem.week, self.slots)


class TeacherAvoidPeriods(ForTeachers, _AvoidPeriods):
    name = "teacher-avoid-periods"
    title = N_("Periods to avoid for a teacher")


class ClassAvoidPeriods(ForClasses, _AvoidPeriods):
    name = "class-avoid-periods"
    title = N_("Periods to avoid for a class")


class RoomAvoidPeriods(ForRooms, _AvoidPeriods):
    name = "room-avoid-periods"
    title = N_("Periods to avoid for a room")


@kept
def _weekday(week: Week, number: int) -> frozenset[int]:
    length = windows.days_a_week(week)
    return frozenset(time for time, slot in enumerate(week.slots) if slot.day % length + 1 == number)


@dataclass(frozen=True, kw_only=True)
class ClassDislikedDay(ForClasses, _KeepFree):
    name = "class-disliked-day"
    title = N_("A day to avoid, such as Saturday")
    summary = N_("Counts each lesson period that a class has on that day of the week.")

    day: int = setting(Sort.COUNT, N_("Day of the week (1 is the first)"), 6, least=1, distinguishes=True)

    def times(self, problem: Problem, target: Atom) -> frozenset[int]:
        return _weekday(problem.week, self.day)


class ClassLastPeriod(ForClasses, _KeepFree):
    name = "class-last-period"
    title = N_("The last period is kept free")
    summary = N_("Counts each lesson in the last period of a day in which the class or student is available.")

    def times(self, problem: Problem, target: Atom) -> frozenset[int]:
        return windows.last_times(problem.week, problem.unavailable[target.id], 1)
