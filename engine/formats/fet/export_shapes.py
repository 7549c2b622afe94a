"""Says primitives as FET's constraints, for the rules that FET does not have by name."""

from collections.abc import Iterable, Iterator, Sequence

from engine.formats.fet import kinds
from engine.formats.fet.export_activities import Activities
from engine.formats.fet.export_names import Grid
from engine.formats.fet.export_people import People
from engine.formats.fet.export_rooms import Places, preferred_rooms
from engine.formats.fet.markup import Children
from engine.formats.saying import Unsayable, courses_of
from engine.weekly import model
from engine.weekly import primitives as p
from engine.weekly.model import Problem, Slot
from engine.weekly.primitives import Edge, Limits, Measure, Track
from engine.weekly.rules.base import Rule
from engine.weekly.rules.lookups import roles_of

Said = tuple[str, Children]
"""A constraint's kind and its own children."""


class Shapes:
    def __init__(self, activities: Activities, people: People, places: Places, grid: Grid) -> None:
        self.problem: Problem = activities.problem
        self.activities, self.people, self.places, self.grid = activities, people, places, grid

    def _selected(self, slots: Iterable[Slot]) -> Children:
        return self.grid.times(kinds.SELECTED, slots, "Selected_")

    def _not_available(self, identity: str, slots: Iterable[Slot]) -> Said:
        times = self.grid.times("Not_Available_Time", slots)
        if identity in self.people.students:
            return "StudentsSetNotAvailableTimes", {"Students": self.people.students[identity], **times}
        if identity in self.people.teachers:
            return "TeacherNotAvailableTimes", {"Teacher": self.people.teachers[identity], **times}
        return "RoomNotAvailableTimes", {
            "Room": self.places.name[self.problem.atom[identity].owners[0]],
            **times,
        }

    def _min_days(self, ids: Sequence[str], least: int, adjacent: bool) -> Iterator[Said]:
        if least and len(self.activities.ids(ids)) > 1:
            children = {"Consecutive_If_Same_Day": adjacent, **self.activities.listed(ids), "MinDays": least}
            yield "MinDaysBetweenActivities", children

    def _say(self, rule: Rule, primitive: p.Primitive) -> Iterator[Said]:
        week = self.problem.week
        match primitive:
            case p.StartCost():
                yield from self._starts(rule, primitive)
            case p.ChoiceCost():
                yield from self._choices(rule, primitive)
            case p.AtOnce(track=Track(str(atom), None, Edge.WHOLE), most=0, times=frozenset(times)) if (
                rule.hard or self.problem.atom[atom].kind is model.Kind.ROOM
            ):
                yield self._not_available(atom, map(week.slots.__getitem__, times))
            case _ if not rule.hard:
                raise Unsayable
            case p.Unplaced() | p.BlockCount() | p.Workload():
                pass  # Every activity is placed, with the length and the teachers that it has now.
            case p.AtOnce(track=Track(str(), None, Edge.WHOLE), most=1, times=None):
                pass
            case p.AtOnce():
                slots = week.slots if primitive.times is None else [week.slots[x] for x in primitive.times]
                yield (
                    "ActivitiesMaxSimultaneousInSelectedTimeSlots",
                    {
                        **self.activities.listed(courses_of(self.problem, primitive.track)),
                        **self._selected(slots),
                        "Max_Number_of_Simultaneous_Activities": primitive.most,
                    },
                )
            case p.Tally(measure=Measure.BUSY | Measure.LOAD) if primitive.total == p.NONE:
                yield from self._tally(primitive)
            case _:
                raise Unsayable

    def _starts(self, rule: Rule, cost: p.StartCost) -> Iterator[Said]:
        week, hours = self.problem.week, len(self.grid.hours)
        for identity, lesson in self.activities.of[cost.course]:
            possible = [
                time
                for time, slot in enumerate(week.slots)
                if slot.period + lesson.length <= min(hours, len(week.days[slot.day].periods))
                and week.closed.isdisjoint(range(time, time + lesson.length))
            ]
            least = 0 if rule.hard else min((cost.cost(x, lesson.length) for x in possible), default=0)
            free = [week.slots[time] for time in possible if cost.cost(time, lesson.length) == least]
            if len(free) < len(possible):
                times = self.grid.times("Preferred_Starting_Time", free, "Preferred_Starting_")
                yield "ActivityPreferredStartingTimes", {"Activity_Id": identity, **times}

    def _choices(self, rule: Rule, cost: p.ChoiceCost) -> Iterator[Said]:
        course = self.problem.course[cost.course]
        role = course.roles[cost.role]
        if role.kind is not model.Kind.ROOM:
            return  # The teachers are written as they have been chosen, which is reported.
        if len(list(roles_of(course, model.Kind.ROOM))) > 1 or self.problem.fixed(course, model.Kind.ROOM):
            raise Unsayable
        least = 0 if rule.hard else min(map(cost.cost, role.candidates), default=0)
        free = [room for room in role.candidates if cost.cost(room) == least]
        if not free or (role.optional and rule.hard and not cost.empty and len(free) < len(role.candidates)):
            raise Unsayable
        if len(free) < len(role.candidates) or (role.optional and cost.empty):
            for identity in self.activities.ids([course.id]):
                yield preferred_rooms(identity, map(self.places.name.__getitem__, free))

    def _tally(self, tally: p.Tally) -> Iterator[Said]:
        problem, ids = self.problem, courses_of(self.problem, tally.track)
        lengths = {part.lesson.length for course in ids for part in self.activities.of[course]}
        starts = tally.track.edge is Edge.FIRST or lengths <= {1}
        daily = tally.measure is Measure.LOAD and starts and tally.windows == problem.week.by_day
        if daily and tally.each == Limits(0, 1):
            yield from self._min_days(ids, 1, False)
            return
        apart = tally.track.atom or (ids and set.intersection(*(set(problem.atoms_in[x]) for x in ids)))
        if (tally.track.edge is not Edge.WHOLE and lengths - {1}) or not (
            apart or tally.measure is Measure.BUSY
        ):
            raise Unsayable
        periods = sum(problem.course[course].periods for course in ids)
        for position, window in enumerate(tally.windows):
            least, most = tally.limits(position)
            common = {**self.activities.listed(ids), **self._selected(problem.week.slots[x] for x in window)}
            if least > tally.skip_empty:
                if tally.skip_empty or not ids:
                    raise Unsayable
                yield (
                    "ActivitiesOccupyMinTimeSlotsFromSelection",
                    common | {"Min_Number_of_Occupied_Time_Slots": least},
                )
            if most is not None and most < min(len(window), periods):
                yield (
                    "ActivitiesOccupyMaxTimeSlotsFromSelection",
                    common | {"Max_Number_of_Occupied_Time_Slots": most},
                )
