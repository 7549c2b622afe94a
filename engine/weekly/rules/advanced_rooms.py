"""An advanced rule on who may use a room when."""

from collections.abc import Iterator
from dataclasses import dataclass

from engine.i18n import N_, _
from engine.weekly.model import Course, Kind, Problem, Slot
from engine.weekly.primitives import AtOnce, Breach, Layout, Primitive, Track
from engine.weekly.rules import windows
from engine.weekly.rules.base import CourseRule, Topic
from engine.weekly.rules.settings import Sort, setting
from engine.weekly.rules.wording import one_lesson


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
