"""Which room suits a lesson."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from engine.i18n import N_, _, listing
from engine.weekly.model import Atom, Course, Kind, Problem, Resource, Week
from engine.weekly.primitives import (
    Basis,
    Breach,
    ChoiceCost,
    Layout,
    Limits,
    Measure,
    Primitive,
    StartCost,
    Tally,
    Track,
)
from engine.weekly.rules import windows
from engine.weekly.rules.audience import ForRooms
from engine.weekly.rules.base import CourseRule, Topic
from engine.weekly.rules.lookups import most_periods, roles_of
from engine.weekly.rules.memo import kept
from engine.weekly.rules.settings import Sort, setting
from engine.weekly.rules.windows import NO_TIMES, Windows
from engine.weekly.rules.wording import day_names, held_names, one_lesson


class _RoomCost(CourseRule):
    """A cost for each period in each room, whether the room is fixed or chosen."""

    topic = Topic.ROOM

    def cost(self, problem: Problem, target: Course, rooms: Sequence[Resource]) -> int:
        """A course's fixed rooms are judged together, and each chosen room by itself."""
        raise NotImplementedError

    def lower(self, problem: Problem, target: Course) -> Iterator[Primitive]:
        if (fixed := problem.fixed(target, Kind.ROOM)) and (cost := self.cost(problem, target, fixed)):
            yield StartCost(target.id, windows.marks(problem.week, NO_TIMES, cost, cost), Basis.PERIODS)
        for position, role in roles_of(target, Kind.ROOM):
            costs = {
                x: cost
                for x in role.candidates
                if (cost := self.cost(problem, target, [problem.resource[x]]))
            }
            if costs:
                yield ChoiceCost(target.id, position, costs, by_length=True)

    def words(self, layout: Layout, breach: Breach) -> dict[str, str]:
        return {"room": held_names(layout, breach, Kind.ROOM), **one_lesson(layout, breach)}


def _spare_seats(problem: Problem, course: Course, rooms: Sequence[Resource]) -> int:
    """Negative if seats are lacking; 0 where a size is not known."""
    attendance = problem.attendance(course)
    if not attendance or any(room.size is None for room in rooms):
        return 0
    return sum(room.size or 0 for room in rooms) - attendance


@dataclass(frozen=True, kw_only=True)
class RoomCapacity(_RoomCost):
    name = "room-capacity"
    title = N_("Rooms are large enough")
    summary = N_("Counts each student without a seat, in each period.")

    by_seat: bool = setting(Sort.FLAG, N_("Count each student, not just the period"), True)

    def cost(self, problem: Problem, target: Course, rooms: Sequence[Resource]) -> int:
        lacking = max(0, -_spare_seats(problem, target, rooms))
        return lacking if self.by_seat else min(1, lacking)

    def explain(self, layout: Layout, target: Course, breach: Breach) -> str:
        return _("{room} is too small for the {count} students of {course} on {when}.").format(
            count=layout.problem.attendance(target), **self.words(layout, breach)
        )


class EmptySeats(_RoomCost):
    name = "empty-seats"
    title = N_("Few empty seats")
    summary = N_("Counts each empty seat, in each period.")

    def cost(self, problem: Problem, target: Course, rooms: Sequence[Resource]) -> int:
        return max(0, _spare_seats(problem, target, rooms))

    def explain(self, layout: Layout, target: Course, breach: Breach) -> str:
        return _("{room} is larger than {course} needs on {when}.").format(**self.words(layout, breach))


class RoomFeatures(_RoomCost):
    name = "room-features"
    title = N_("Rooms have what lessons need")
    summary = N_("Counts each period in a room that lacks a feature which the course needs.")

    def cost(self, problem: Problem, target: Course, rooms: Sequence[Resource]) -> int:
        return int(bool(target.features.difference(*(room.tags for room in rooms))))

    def explain(self, layout: Layout, target: Course, breach: Breach) -> str:
        return _("{course} on {when} needs a room with {features}, which {room} is not.").format(
            features=listing(sorted(target.features)), **self.words(layout, breach)
        )


@dataclass(frozen=True, kw_only=True)
class AvoidRooms(_RoomCost):
    name = "avoid-rooms"
    title = N_("Rooms to avoid")
    summary = N_("Counts each period in one of the chosen rooms.")

    rooms: tuple[str, ...] = setting(Sort.RESOURCES, N_("Rooms"), (), kind=Kind.ROOM, distinguishes=True)

    def cost(self, problem: Problem, target: Course, rooms: Sequence[Resource]) -> int:
        return int(any(room.id in self.rooms for room in rooms))

    def explain(self, layout: Layout, target: Course, breach: Breach) -> str:
        return _("{course} on {when} is in {room}, a room to avoid.").format(**self.words(layout, breach))


def preference(problem: Problem, course: Course, kind: Kind, wanted: tuple[str, ...]) -> Iterator[Primitive]:
    """Each placed lesson without one of `wanted`, in the first role that offers one."""
    if not wanted or not set(wanted).isdisjoint(course.resources):
        return
    roles = sorted(roles_of(course, kind), key=lambda pair: set(wanted).isdisjoint(pair[1].candidates))
    if roles:
        position, role = roles[0]
        if role.optional or not set(wanted).issuperset(role.candidates):
            yield ChoiceCost(course.id, position, dict.fromkeys(wanted, 0), other=1, empty=1)
    elif problem.fixed(course, kind):
        yield StartCost(course.id, windows.marks(problem.week, NO_TIMES, 1, 1))


@dataclass(frozen=True, kw_only=True)
class PreferredRooms(CourseRule):
    name = "preferred-rooms"
    title = N_("Allowed or preferred rooms")
    summary = N_("Counts each lesson that takes a room and is not in one of those chosen.")
    topic = Topic.ROOM

    rooms: tuple[str, ...] = setting(Sort.RESOURCES, N_("Rooms"), (), kind=Kind.ROOM)

    def lower(self, problem: Problem, target: Course) -> Iterator[Primitive]:
        return preference(problem, target, Kind.ROOM, self.rooms)

    def explain(self, layout: Layout, target: Course, breach: Breach) -> str:
        rooms = listing([layout.problem.resource[room].name for room in self.rooms])
        return _("{course} on {when} is not in one of its rooms: {rooms}.").format(
            rooms=rooms, **one_lesson(layout, breach)
        )


class HomeRoom(PreferredRooms):
    name = "home-room"
    title = N_("Home room")
    summary = N_(
        "Counts each lesson of a class or teacher away from the home room, unless the course cannot take "
        "that room or needs a feature that it lacks."
    )

    def lower(self, problem: Problem, target: Course) -> Iterator[Primitive]:
        offered = {room for _position, role in roles_of(target, Kind.ROOM) for room in role.candidates}
        homes = tuple(x for x in self.rooms if x in offered and target.features <= problem.resource[x].tags)
        return preference(problem, target, Kind.ROOM, homes)


@kept
def _cleaning_days(week: Week, away: frozenset[int], least: int) -> tuple[Windows, tuple[Limits, ...]]:
    days = tuple(day for day in windows.open_days(week, away) if day)
    return days, tuple(Limits(0, max(0, len(day) - least)) for day in days)


@dataclass(frozen=True, kw_only=True)
class RoomCleaning(ForRooms):
    name = "room-cleaning"
    title = N_("A free period a day for cleaning")
    summary = N_(
        "Counts each free period that a room lacks on a day. Closed and unavailable ones do not serve."
    )

    least: int = setting(Sort.COUNT, N_("At least"), 1, least=1)

    def lower(self, problem: Problem, target: Atom) -> Iterator[Primitive]:
        if most_periods(problem, target.id):
            days, limits = _cleaning_days(problem.week, problem.unavailable[target.id], self.least)
            yield Tally(Track(target.id), Measure.BUSY, days, limits)

    def explain(self, layout: Layout, target: Atom, breach: Breach) -> str:
        return _("{name} has too little free time for cleaning on {day}.").format(
            name=target.name, day=day_names(layout, breach.times)
        )
