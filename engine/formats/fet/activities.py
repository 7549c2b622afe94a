"""Any school's lessons as FET's activities, with the rooms that they may take and where they stand."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import count
from typing import NamedTuple

from engine.formats.fet import kinds
from engine.formats.fet.markup import Children, Markup, constraint, counted
from engine.formats.fet.people import STAFF, People, Places, Unique
from engine.formats.fet.school import COMMENTS, GROUP
from engine.formats.safe_xml import LARGEST_INTEGER
from engine.weekly.model import Course, Kind, Lesson, Problem, Slot, Timetable
from engine.weekly.rules.lookups import PUPILS, roles_of
from engine.weekly.rules.selection import Selection


class Part(NamedTuple):
    """A lesson, with its activity's id."""

    id: int
    lesson: Lesson


def _number(text: str) -> int | None:
    fits = text.isascii() and text.isdecimal() and len(text) < 11 and text == str(int(text))
    return int(text) if fits and int(text) <= LARGEST_INTEGER else None


@lru_cache(maxsize=1024)
def _pin(kind: str, note: str, *where: tuple[str, object]) -> tuple[str, str, str]:
    """Cut where the id goes, since thousands of pins differ in nothing else."""
    children = {tag: list(x) if isinstance(x, tuple) else x for tag, x in where}
    text = constraint(kind, {"Activity_Id": "", **children, "Permanently_Locked": False}, note=note)
    return text.partition("</Activity_Id>")


def time_pin(part: Part, day: str, hour: str) -> Markup:
    note = "" if part.lesson.locked else kinds.PIN
    before, end, after = _pin(
        "ActivityPreferredStartingTime", note, ("Preferred_Day", day), ("Preferred_Hour", hour)
    )
    return Markup(f"{before}{part.id}{end}{after}")


def room_pin(part: Part, room: Children) -> Markup:
    where = ((tag, tuple(x) if isinstance(x, list) else x) for tag, x in room.items())
    before, end, after = _pin("ActivityPreferredRoom", kinds.PIN, *where)
    return Markup(f"{before}{part.id}{end}{after}")


class Grid:
    """The names of days and hours. Shorter days are filled up with breaks."""

    def __init__(self, problem: Problem) -> None:
        week = problem.week
        longest = max(range(len(week.days)), key=lambda day: len(week.days[day].periods))
        hours = range(len(week.days[longest].periods))
        self.days = list(map(Unique(), (day.name for day in week.days)))
        self.hours = list(map(Unique(), (week.period_name(Slot(longest, hour)) for hour in hours)))
        every = (Slot(day, hour) for day in range(len(week.days)) for hour in hours)
        self.breaks = [slot for slot in every if not week.has(slot) or week.time(slot) in week.closed]

    def times(self, tag: str, slots: Iterable[Slot], prefix: str = "") -> Children:
        inside = (x for x in sorted(slots) if 0 <= x.day < len(self.days) and 0 <= x.period < len(self.hours))
        listed = ({f"{prefix}Day": self.days[day], f"{prefix}Hour": self.hours[hour]} for day, hour in inside)
        return counted(tag, listed)


class Activities:
    """A course that came from FET keeps its id. Any other is split into an activity for each lesson."""

    def __init__(self, problem: Problem, timetable: Timetable, reserved: Iterable[int] = ()) -> None:
        self.problem = problem
        lessons: dict[str, list[Lesson]] = {course.id: [] for course in problem.courses}
        for lesson in timetable.lessons:
            lessons[lesson.course].append(lesson)
        numbers = {course: _number(course) for course, own in lessons.items() if len(own) == 1}
        taken = set(reserved)
        kept = {course: n for course, n in numbers.items() if n is not None and n not in taken}
        taken.update(kept.values())
        fresh = count(max(taken, default=0) + 1)
        self.of = {
            course: [Part(kept[course] if course in kept else next(fresh), lesson) for lesson in own]
            for course, own in lessons.items()
        }
        self.kept = kept
        """The ids that courses brought with them."""
        self.tags = Unique(sorted({tag for course in problem.courses for tag in course.tags}))
        self._made: dict[frozenset[str], str] = {}

    def ids(self, courses: Iterable[str]) -> list[int]:
        return [part.id for course in courses for part in self.of[course]]

    def listed(self, courses: Iterable[str]) -> Children:
        return counted("Activity_Id", self.ids(courses), "Activities")

    def tag(self, selection: Selection) -> str:
        """A tag that just these courses have, made up if there is none."""
        if len(selection.tags) == 1 and selection == Selection(tags=selection.tags):
            self.tags.taken[selection.tags[0]] = None
            return selection.tags[0]
        chosen = selection.pick_courses(self.problem)
        courses = frozenset(course.id for course in chosen)
        if courses not in self._made:
            self._made[courses] = self.tags(", ".join(list(dict.fromkeys(x.subject for x in chosen))[:3]))
        return self._made[courses]

    def _groups(self, others: Sequence[tuple[int, int, int]]) -> dict[int, tuple[int, int]]:
        """By id: its group and the group's length. FET wants a group's ids to run on from the group's own."""
        members: dict[int, dict[int, int]] = defaultdict(dict)
        for identity, group, length in others:
            members[group][identity] = length
        for course in self.problem.courses:
            parts = self.of[course.id]
            if course.id in self.kept:
                group = _number(dict(course.extras).get(GROUP, "")) or 0
            else:
                group = parts[0].id if len(parts) > 1 else 0
            members[group].update((part.id, part.lesson.length) for part in parts)
        found: dict[int, tuple[int, int]] = {}
        for group, lengths in members.items():
            if group and len(lengths) > 1 and sorted(lengths) == list(range(group, group + len(lengths))):
                found.update(dict.fromkeys(lengths, (group, sum(lengths.values()))))
        return found

    def written(self, people: People, others: Sequence[tuple[int, int, int]]) -> Iterator[dict[str, object]]:
        """`others` are the id, group and length of each inactive activity."""
        problem, groups = self.problem, self._groups(others)
        made: dict[str, list[str]] = defaultdict(list)
        for courses, tag in self._made.items():
            for tagged in courses:
                made[tagged].append(tag)
        for course in problem.courses:
            for identity, lesson in self.of[course.id]:
                held = [problem.resource[x] for x in (*course.resources, *lesson.chosen) if x is not None]
                staff = dict.fromkeys(a for x in held if x.kind in STAFF for a in problem.atoms_of[x.id])
                group, total = groups.get(identity, (0, lesson.length))
                yield {
                    "Teacher": [people.teachers[atom] for atom in staff if atom in people.teachers],
                    "Subject": subject_of(course),
                    "Activity_Tag": [*sorted(course.tags), *made[course.id]],
                    "Students": list(dict.fromkeys(people.students[x.id] for x in held if x.kind in PUPILS)),
                    "Duration": lesson.length,
                    "Total_Duration": total,
                    "Id": identity,
                    "Activity_Group_Id": group,
                    "Number_Of_Students": [] if course.size is None else course.size,
                    "Active": True,
                    "Comments": dict(course.extras).get(COMMENTS, ""),
                }


def subject_of(course: Course) -> str:
    return course.subject or course.id


def preferred_rooms(identity: int, names: Iterable[str]) -> tuple[str, Children]:
    listed = list(dict.fromkeys(names))
    if len(listed) == 1:
        return "ActivityPreferredRoom", {
            "Activity_Id": identity,
            "Room": listed[0],
            "Permanently_Locked": True,
        }
    return "ActivityPreferredRooms", {"Activity_Id": identity, **counted("Preferred_Room", listed)}


def room_needs(problem: Problem, course: Course, parts: Sequence[Part], places: Places) -> Iterator[Markup]:
    """The rooms that each lesson may take, and the one that it has."""
    fixed = [room.id for room in problem.fixed(course, Kind.ROOM)]
    roles = list(roles_of(course, Kind.ROOM))
    for part in parts:
        chosen = [part.lesson.chosen[position] for position, _role in roles]
        if len(fixed) + len(roles) == 1:
            rooms = fixed or roles[0][1].candidates
            if rooms:
                kind, children = preferred_rooms(part.id, map(places.name.__getitem__, rooms))
                yield constraint(kind, children, 0 if roles and roles[0][1].optional else 100)
            if chosen and chosen[0] and part.lesson.start:
                yield room_pin(part, places.one(chosen[0]))
            continue
        # Of several rooms, a hall or an optional one is written as it has been chosen.
        held = [real for room in fixed for real in places.real(room)]
        sets: list[tuple[str, ...]] = [(real,) for real in held]
        for (_position, role), choice in zip(roles, chosen, strict=True):
            own = () if choice is None else places.real(choice)
            plain = not role.optional and not any(problem.resource[x].members for x in role.candidates)
            sets += [role.candidates] if plain and role.candidates else [(real,) for real in own]
            held += own
        if sets:
            names = [places.joint(sets)] if len(sets) > 1 else [places.name[room] for room in sets[0]]
            yield constraint(*preferred_rooms(part.id, names))
            if roles and part.lesson.start and len(set(held)) == len(held) == len(sets):
                real = [places.name[room] for room in held]
                room = (
                    {"Room": names[0], **counted("Real_Room", real)} if len(real) > 1 else {"Room": real[0]}
                )
                yield room_pin(part, room)
