"""A university term and a timetable for it.

Everything is immutable. One part refers to another by its position in the problem's tuples; an `id` is
the name that files and users know it by. The fields are stored in project files: add, but never rename.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import cached_property

MOST_DAYS = 31
MOST_WEEKS = 63
MOST_SLOTS = 1440
LARGEST_NUMBER = 1_000_000
"""Of a weight, a penalty, a limit or a parameter, so that sums of their products fit in 64 bits."""


def bits(mask: int) -> list[int]:
    """The days or weeks of a mask, counted from 0."""
    return [position for position in range(mask.bit_length()) if mask >> position & 1]


@dataclass(frozen=True, slots=True)
class Time:
    """The same stretch of slots on some days of some weeks. Bit 0 is the first day or week."""

    days: int
    weeks: int
    start: int
    length: int

    @property
    def end(self) -> int:
        return self.start + self.length

    def shares_day(self, other: "Time") -> bool:
        return bool(self.days & other.days and self.weeks & other.weeks)

    def gap(self, other: "Time") -> int:
        """Slots between the two on the clock; negative where they overlap."""
        return max(self.start - other.start - other.length, other.start - self.start - self.length)

    def overlaps(self, other: "Time") -> bool:
        return self.shares_day(other) and self.gap(other) < 0


@dataclass(frozen=True)
class Room:
    id: str
    capacity: int = 0
    unavailable: tuple[Time, ...] = ()
    travel: tuple[tuple[int, int], ...] = ()
    """Another room and the slots it takes to get there, or back."""


@dataclass(frozen=True)
class Class:
    """One section of a subpart, such as a lecture or one of the laboratory groups."""

    id: str
    limit: int
    times: tuple[tuple[int, int], ...]
    """Each allowed time and its penalty."""
    rooms: tuple[tuple[int, int], ...] = ()
    """Each allowed room and its penalty; empty for a class that needs none."""
    parent: int | None = None

    @cached_property
    def time_penalties(self) -> dict[int, int]:
        return dict(self.times)

    @cached_property
    def room_penalties(self) -> dict[int, int]:
        return dict(self.rooms)


@dataclass(frozen=True)
class Subpart:
    id: str
    classes: tuple[int, ...]


@dataclass(frozen=True)
class Configuration:
    id: str
    subparts: tuple[Subpart, ...]


@dataclass(frozen=True)
class Course:
    """A student takes one class from every subpart of one configuration."""

    id: str
    configurations: tuple[Configuration, ...]

    @cached_property
    def classes(self) -> tuple[int, ...]:
        return tuple(c for each in self.configurations for subpart in each.subparts for c in subpart.classes)


class Kind(StrEnum):
    """The distribution types. The kernel numbers them in this order."""

    SAME_ATTENDEES = "SameAttendees"
    NOT_OVERLAP = "NotOverlap"
    SAME_ROOM = "SameRoom"
    DIFFERENT_ROOM = "DifferentRoom"
    SAME_START = "SameStart"
    SAME_TIME = "SameTime"
    DIFFERENT_TIME = "DifferentTime"
    SAME_DAYS = "SameDays"
    DIFFERENT_DAYS = "DifferentDays"
    SAME_WEEKS = "SameWeeks"
    DIFFERENT_WEEKS = "DifferentWeeks"
    OVERLAP = "Overlap"
    PRECEDENCE = "Precedence"
    WORK_DAY = "WorkDay"
    MIN_GAP = "MinGap"
    MAX_DAYS = "MaxDays"
    MAX_DAY_LOAD = "MaxDayLoad"
    MAX_BREAKS = "MaxBreaks"
    MAX_BLOCK = "MaxBlock"

    @property
    def pairwise(self) -> bool:
        """Whether it judges its classes two at a time rather than all together."""
        return not self.startswith("Max")

    @property
    def parameter_count(self) -> int:
        if self in (Kind.MAX_BREAKS, Kind.MAX_BLOCK):
            return 2
        return int(self in (Kind.WORK_DAY, Kind.MIN_GAP, Kind.MAX_DAYS, Kind.MAX_DAY_LOAD))


@dataclass(frozen=True, slots=True)
class Distribution:
    kind: Kind
    classes: tuple[int, ...]
    parameters: tuple[int, ...] = ()
    penalty: int | None = None
    """None makes it a hard rule."""

    @property
    def required(self) -> bool:
        return self.penalty is None

    @property
    def parameter(self) -> int:
        """The first parameter, or 0 for a type that has none."""
        return self.parameters[0] if self.parameters else 0

    @property
    def label(self) -> str:
        """As the competition writes it: `MaxBlock(24,6)`."""
        return f"{self.kind}({','.join(map(str, self.parameters))})" if self.parameters else str(self.kind)


@dataclass(frozen=True, slots=True)
class Student:
    id: str
    courses: tuple[int, ...]


@dataclass(frozen=True)
class Weights:
    time: int = 1
    room: int = 1
    distribution: int = 1
    student: int = 1


@dataclass(frozen=True)
class Problem:
    name: str
    days: int
    weeks: int
    slots: int
    """In a day of 24 hours."""
    weights: Weights
    times: tuple[Time, ...]
    """Each time that some class may take, once."""
    rooms: tuple[Room, ...]
    classes: tuple[Class, ...]
    courses: tuple[Course, ...]
    distributions: tuple[Distribution, ...] = ()
    students: tuple[Student, ...] = ()

    @cached_property
    def travel_slots(self) -> dict[tuple[int | None, int | None], int]:
        slots: dict[tuple[int | None, int | None], int] = {}
        for here, room in enumerate(self.rooms):
            for there, value in room.travel:
                slots[here, there] = slots[there, here] = value
        return slots

    def travel(self, room: int | None, other: int | None) -> int:
        return self.travel_slots.get((room, other), 0)

    @cached_property
    def course_of(self) -> dict[int, int]:
        return {c: position for position, course in enumerate(self.courses) for c in course.classes}

    @cached_property
    def subpart_of(self) -> dict[int, Subpart]:
        return {c: subpart for subpart in self.subparts() for c in subpart.classes}

    @cached_property
    def distributions_of(self) -> list[list[int]]:
        """For each class, the distributions that name it."""
        found: list[list[int]] = [[] for _ in self.classes]
        for position, distribution in enumerate(self.distributions):
            for c in distribution.classes:
                found[c].append(position)
        return found

    @cached_property
    def students_of(self) -> list[list[int]]:
        """For each course, the students who ask for it."""
        found: list[list[int]] = [[] for _ in self.courses]
        for position, student in enumerate(self.students):
            for course in student.courses:
                found[course].append(position)
        return found

    def subparts(self) -> Iterator[Subpart]:
        for course in self.courses:
            for configuration in course.configurations:
                yield from configuration.subparts

    def minutes(self, slots: int) -> int:
        return round(slots * 1440 / self.slots)


@dataclass(frozen=True, slots=True)
class Placement:
    time: int
    room: int | None = None
    locked: bool = False


@dataclass(frozen=True)
class Timetable:
    placements: tuple[Placement | None, ...]
    """One for each class; none while it is unplaced."""
    enrolments: tuple[tuple[int, ...], ...] = ()
    """For each student, the classes taken, in ascending order."""

    @staticmethod
    def empty(problem: Problem) -> "Timetable":
        return Timetable((None,) * len(problem.classes), ((),) * len(problem.students))

    @cached_property
    def rosters(self) -> list[list[int]]:
        """For each class, its students."""
        found: list[list[int]] = [[] for _ in self.placements]
        for student, classes in enumerate(self.enrolments):
            for c in classes:
                found[c].append(student)
        return found

    @property
    def locks(self) -> dict[int, Placement]:
        return {c: place for c, place in enumerate(self.placements) if place and place.locked}

    def placing(self, changes: dict[int, Placement | None]) -> "Timetable":
        placed = replace(self, placements=tuple(changes.get(c, old) for c, old in enumerate(self.placements)))
        if "rosters" in vars(self):
            vars(placed)["rosters"] = self.rosters  # They take long to list, and have not changed.
        return placed

    def enrolling(self, changes: dict[int, tuple[int, ...]]) -> "Timetable":
        if not changes:
            return self
        enrolments = list(self.enrolments)
        for student, classes in changes.items():
            enrolments[student] = tuple(sorted(classes))
        return replace(self, enrolments=tuple(enrolments))
