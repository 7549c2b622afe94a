"""Advanced limits on the wait between lessons of a day, and on who may use a room when."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations_with_replacement

from engine.i18n import N_, _
from engine.weekly.model import Course, Kind, Problem, Slot
from engine.weekly.primitives import AtOnce, Breach, Layout, Pair, Primitive, Track
from engine.weekly.primitives.relations import Numbers, Relation, Span
from engine.weekly.rules import windows
from engine.weekly.rules.base import CourseRule, Topic
from engine.weekly.rules.between import Between, Courses
from engine.weekly.rules.lookups import most_lessons
from engine.weekly.rules.settings import Sort, at_most, setting
from engine.weekly.rules.wording import one_lesson


@dataclass(frozen=True)
class MostGap(Relation):
    """Each period too many between two lessons of one day, in either order."""

    periods: int

    def amount(self, a: Span, b: Span) -> Numbers:
        after, before = b.start - a.end - self.periods, a.start - b.end - self.periods
        return (a.day == b.day) * (after * (after > 0) + before * (before > 0))


@dataclass(frozen=True, kw_only=True)
class MaxGap(Between):
    name = "max-gap"
    title = N_("Most periods between lessons")
    summary = N_("Counts each period too many between any two of the lessons on one day.")
    sentence = N_("Lessons of {courses} are too far apart on {day}.")

    most: int = at_most(1)

    def lower(self, problem: Problem, target: Courses) -> Iterator[Primitive]:
        for first, second in combinations_with_replacement(target, 2):
            if first is not second or most_lessons(first) > 1:
                yield Pair(first.id, second.id, MostGap(self.most))


@dataclass(frozen=True, kw_only=True)
class RoomClosedTo(CourseRule):
    name = "room-closed-to"
    title = N_("Rooms closed to some lessons at times")
    summary = N_("Counts each period of a lesson that is in one of the rooms during the chosen periods.")
    topic = Topic.ADVANCED

    rooms: tuple[str, ...] = setting(Sort.RESOURCES, N_("Rooms"), (), kind=Kind.ROOM, distinguishes=True)
    slots: frozenset[Slot] = setting(Sort.SLOTS, N_("Periods"), frozenset())

    def lower(self, problem: Problem, target: Course) -> Iterator[Primitive]:
        times = windows.times_of(problem.week, self.slots)
        possible = (*target.resources, *(room for role in target.roles for room in role.candidates))
        reached = {atom for resource in possible for atom in problem.atoms_of[resource]}
        for atom in dict.fromkeys(atom for room in self.rooms for atom in problem.atoms_of[room]):
            if times and atom in reached:
                yield AtOnce(Track(atom, frozenset({target.id})), 0, times)

    def explain(self, layout: Layout, target: Course, breach: Breach) -> str:
        return _("{course} is in a room that is closed to it on {when}.").format(**one_lesson(layout, breach))
