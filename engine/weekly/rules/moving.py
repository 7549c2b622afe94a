"""Staying in one room, and moving between rooms and buildings."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations

from engine.i18n import N_, _
from engine.weekly.model import Atom, Course, Kind, Problem, Week
from engine.weekly.primitives import Breach, Distinct, Layout, Primitive, Track, Travel
from engine.weekly.rules.audience import ForClasses, ForTeachers
from engine.weekly.rules.base import CourseRule, ResourceRule, Topic
from engine.weekly.rules.between import Between, Courses
from engine.weekly.rules.lookups import most_lessons, possible_courses, roles_of, track_of
from engine.weekly.rules.memo import kept
from engine.weekly.rules.settings import Sort, at_most, setting
from engine.weekly.rules.wording import day_names, held_names, names_of


def _few_rooms(problem: Problem, courses: Sequence[Course], most: int) -> Iterator[Primitive]:
    roles = [(course.id, *role) for course in courses for role in roles_of(course, Kind.ROOM)]
    fixed = frozenset(room.id for course in courses for room in problem.fixed(course, Kind.ROOM))
    possible = len(fixed.union(*(role.candidates for _course, _position, role in roles)))
    choices = sum(most_lessons(problem.course[course]) for course, _position, _role in roles)
    if min(possible, len(fixed) + choices) > most:
        yield Distinct(tuple((course, position) for course, position, _role in roles), fixed, most)


def _too_many_rooms(name: str, breach: Breach, most: int) -> str:
    return _("The lessons of {name} are in {count} different rooms; the most wanted is {most}.").format(
        name=name, count=breach.value, most=most
    )


@dataclass(frozen=True, kw_only=True)
class CourseOneRoom(CourseRule):
    name = "course-one-room"
    title = N_("One room for a course")
    summary = N_("Counts each different room of a course beyond the most allowed.")
    topic = Topic.ROOM

    most: int = setting(Sort.COUNT, N_("At most"), 1, least=1)

    def lower(self, problem: Problem, target: Course) -> Iterator[Primitive]:
        return _few_rooms(problem, [target], self.most)

    def explain(self, layout: Layout, target: Course, breach: Breach) -> str:
        return _too_many_rooms(layout.problem.course_name(target), breach, self.most)


@dataclass(frozen=True, kw_only=True)
class _OneRoom(ResourceRule):
    summary = N_(
        "Counts each different room beyond the most allowed, leaving out courses that need features."
    )

    most: int = setting(Sort.COUNT, N_("At most"), 1, least=1)

    def lower(self, problem: Problem, target: Atom) -> Iterator[Primitive]:
        courses = (problem.course[course] for course in problem.courses_on[target.id])
        return _few_rooms(problem, [course for course in courses if not course.features], self.most)

    def explain(self, layout: Layout, target: Atom, breach: Breach) -> str:
        return _too_many_rooms(target.name, breach, self.most)


class ClassOneRoom(ForClasses, _OneRoom):
    name = "class-one-room"
    title = N_("One room for a class")
    topic = Topic.ROOM


class TeacherOneRoom(ForTeachers, _OneRoom):
    name = "teacher-one-room"
    title = N_("One room for a teacher")
    topic = Topic.ROOM


@dataclass(frozen=True, kw_only=True)
class MaxRooms(Between):
    name = "max-rooms"
    title = N_("Most different rooms for some courses")
    summary = N_("Counts each different room of the courses together, beyond the most allowed.")
    topic = Topic.ROOM

    most: int = setting(Sort.COUNT, N_("At most"), 1, least=1)

    def lower(self, problem: Problem, target: Courses) -> Iterator[Primitive]:
        return _few_rooms(problem, target, self.most)

    def explain(self, layout: Layout, target: Courses, breach: Breach) -> str:
        return _too_many_rooms(names_of(layout, target), breach, self.most)


@kept
def _places(problem: Problem, by_room: bool) -> dict[str, int]:
    numbers: dict[str, int] = {}
    places = ((room.id, room.id if by_room else room.building) for room in problem.of_kind(Kind.ROOM))
    return {room: numbers.setdefault(place, len(numbers)) for room, place in places if place}


@kept
def _places_of(problem: Problem, course: str, by_room: bool) -> frozenset[int]:
    places, found = _places(problem, by_room), problem.course[course]
    rooms = (*found.resources, *(candidate for role in found.roles for candidate in role.candidates))
    return frozenset(places[room] for room in rooms if room in places)


def _may_move(problem: Problem, courses: Iterable[str], by_room: bool) -> bool:
    seen: set[int] = set()
    for course in courses:
        seen |= _places_of(problem, course, by_room)
        if len(seen) > 1:
            return True
    return False


class SameRoomIfConsecutive(Between):
    name = "same-room-if-consecutive"
    title = N_("Adjacent lessons stay in one room")
    summary = N_("Counts each change of room between two of the lessons in adjacent periods.")
    topic = Topic.ROOM
    sentence = N_("Adjacent lessons of {courses} on {day} are in different rooms.")

    def lower(self, problem: Problem, target: Courses) -> Iterator[Primitive]:
        # A track is in one place at a time, so courses that can meet at once are compared two by two.
        atoms = [set(problem.atoms_in[course.id]) for course in target]
        apart = len(target) < 3 or set.intersection(*atoms)
        for courses in [target] if apart else combinations(target, 2):
            if _may_move(problem, (course.id for course in courses), True):
                yield Travel(track_of(courses), _places(problem, True), within=1)


@dataclass(frozen=True, kw_only=True)
class _Changes(ResourceRule):
    """A lesson with no room, or in a room with no building, is passed over."""

    by_room: bool = setting(
        Sort.FLAG, N_("Count changes of room, not of building"), False, distinguishes=True
    )

    def travel(self, week: Week, track: Track, places: dict[str, int]) -> Travel:
        raise NotImplementedError

    def lower(self, problem: Problem, target: Atom) -> Iterator[Primitive]:
        if _may_move(problem, possible_courses(problem, target.id), self.by_room):
            yield self.travel(problem.week, Track(target.id), _places(problem, self.by_room))

    def explain(self, layout: Layout, target: Atom, breach: Breach) -> str:
        return _("{name} moves too often on {day}, between {rooms}.").format(
            name=target.name, day=day_names(layout, breach.times), rooms=held_names(layout, breach, Kind.ROOM)
        )


@dataclass(frozen=True, kw_only=True)
class _ChangesPerDay(_Changes):
    summary = N_("Counts each change of building on a day beyond the most allowed.")

    most: int = at_most(1)

    def travel(self, week: Week, track: Track, places: dict[str, int]) -> Travel:
        return Travel(track, places, most_a_day=self.most)


@dataclass(frozen=True, kw_only=True)
class _ChangesPerWeek(_Changes):
    summary = N_(
        "Counts each change of building during a day beyond the most allowed a week. "
        "The weeks of a cycle share their allowance."
    )

    most: int = at_most(3)

    def travel(self, week: Week, track: Track, places: dict[str, int]) -> Travel:
        return Travel(track, places, most=self.most * week.cycle)


@dataclass(frozen=True, kw_only=True)
class _TravelTime(_Changes):
    summary = N_("Counts each change of building with too few periods in which to make it.")

    least: int = setting(Sort.COUNT, N_("Least periods between them"), 1)

    def travel(self, week: Week, track: Track, places: dict[str, int]) -> Travel:
        return Travel(track, places, within=self.least)

    def explain(self, layout: Layout, target: Atom, breach: Breach) -> str:
        return _("{name} has too little time on {day} to move between {rooms}.").format(
            name=target.name, day=day_names(layout, breach.times), rooms=held_names(layout, breach, Kind.ROOM)
        )


class TeacherBuildingChangesPerDay(ForTeachers, _ChangesPerDay):
    name = "teacher-building-changes-per-day"
    title = N_("Most changes of building a day for a teacher")
    topic = Topic.ROOM


class TeacherBuildingChangesPerWeek(ForTeachers, _ChangesPerWeek):
    name = "teacher-building-changes-per-week"
    title = N_("Most changes of building a week for a teacher")
    topic = Topic.ROOM


class TeacherTravelTime(ForTeachers, _TravelTime):
    name = "teacher-travel-time"
    title = N_("Time to change building for a teacher")
    topic = Topic.ROOM


class ClassBuildingChangesPerDay(ForClasses, _ChangesPerDay):
    name = "class-building-changes-per-day"
    title = N_("Most changes of building a day for a class")
    topic = Topic.ROOM


class ClassBuildingChangesPerWeek(ForClasses, _ChangesPerWeek):
    name = "class-building-changes-per-week"
    title = N_("Most changes of building a week for a class")
    topic = Topic.ROOM


class ClassTravelTime(ForClasses, _TravelTime):
    name = "class-travel-time"
    title = N_("Time to change building for a class")
    topic = Topic.ROOM
