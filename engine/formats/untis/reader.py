"""Rebuilds courses from the lines of a timetable.

The lines that share a lesson number are a coupling: they run together. Each subject of a coupling becomes a
course, and a class that is in several of them is divided into as many groups.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field

from engine import limits
from engine.errors import Notice
from engine.formats import finished
from engine.formats.interface import Source
from engine.formats.untis.lines import Line, read_lines
from engine.i18n import _, listing
from engine.project import Project
from engine.weekly.model import Course, Day, Kind, Lesson, Period, Problem, Resource, Slot, Timetable, Week
from engine.weekly.rules.base import Rule
from engine.weekly.rules.between import Together
from engine.weekly.rules.selection import Selection

NUMBER = "untis.number"
"""The key in `extras` of a course's lesson number."""
MOST_COMBINATIONS = 200
"""Of one class's groups. Beyond it, all of its couplings share one division."""


@dataclass
class Strand:
    """The lines of a coupling that make one course."""

    lines: list[Line] = field(default_factory=list)

    def names(self, what: str) -> list[str]:
        return list(dict.fromkeys(filter(None, (getattr(line, what) for line in self.lines))))

    def uses(self) -> set[object]:
        """What no other course can have at the same time."""
        rooms = ((room, line.day, line.period) for line in self.lines for room in line.rooms)
        return {*self.names("teacher"), *rooms}


def _couplings(lines: list[Line]) -> Iterator[list[Line]]:
    """Those of one number, apart from periods in which other people attend it."""
    periods: dict[tuple[int, int, int], list[Line]] = defaultdict(list)
    for line in dict.fromkeys(lines):
        periods[line.number, line.day, line.period].append(line)
    found: dict[frozenset[object], list[Line]] = defaultdict(list)
    for own in periods.values():
        found[frozenset(line[:4] for line in own)] += own
    return iter(found.values())


def _strands(coupling: list[Line]) -> list[Strand]:
    classes: dict[tuple[str, str], set[str]] = defaultdict(set)
    for line in coupling:
        classes[line.teacher, line.subject].add(line.group)
    alike: dict[tuple[str, frozenset[str]], Strand] = defaultdict(Strand)
    for line in coupling:
        alike[line.subject, frozenset(classes[line.teacher, line.subject])].lines.append(line)
    found: list[tuple[Strand, set[object]]] = []
    for strand in alike.values():
        uses = strand.uses()
        sharing = [other.lines for other, used in found if not uses.isdisjoint(used)]
        joined = Strand([line for lines in (*sharing, strand.lines) for line in lines])
        found = [*(pair for pair in found if uses.isdisjoint(pair[1])), (joined, joined.uses())]
    return [strand for strand, _uses in found]


class Builder:
    def __init__(self, lines: list[Line]) -> None:
        self.first = min(1, *(line.period for line in lines))
        numbers = range(self.first, max(line.period for line in lines) + 1)
        periods = tuple(Period("" if self.first else str(number)) for number in numbers)
        days = range(max(5, *(line.day for line in lines)))
        self.week = Week(tuple(Day(finished.day_name(day), periods) for day in days))
        self.resources: dict[str, Resource] = {}
        self.courses: list[Course] = []
        self.lessons: list[Lesson] = []
        self.rules: list[Rule] = []
        couplings = [_strands(coupling) for coupling in _couplings(lines)]
        self._ways: dict[str, set[int]] = defaultdict(set)
        """By class: the numbers of groups into which it is divided."""
        for strands in couplings:
            for name, count in Counter(x for strand in strands for x in strand.names("group")).items():
                self._ways[name].add(count)
        for name, ways in self._ways.items():
            self._ways[name] = ways if math.prod(ways) <= MOST_COMBINATIONS else {max(ways)}
        self._taken: Counter[int] = Counter()
        for strands in couplings:
            self._coupling(strands)

    def _resource(self, kind: Kind, name: str) -> str:
        return self.resources.setdefault(f"{kind}:{name}", Resource(f"{kind}:{name}", kind, name)).id

    def _pupils(self, name: str, position: int, count: int) -> list[str]:
        whole = self._resource(Kind.CLASS, name)
        if count == 1:
            return [whole]
        way = min(way for way in self._ways[name] if way >= count)
        groups = [f"group:{name}:{number + 1}/{way}" for number in range(way)]
        for number, group in enumerate(groups, 1):
            shown = f"{name} {number}/{way}"
            self.resources.setdefault(
                group, Resource(group, Kind.CLASS, shown, parent=whole, division=str(way))
            )
        return groups[position::count]

    def _coupling(self, strands: list[Strand]) -> None:
        counts = Counter(name for strand in strands for name in strand.names("group"))
        seen: Counter[str] = Counter()
        for strand in strands:
            names = strand.names("group")
            self._course(strand, [x for name in names for x in self._pupils(name, seen[name], counts[name])])
            seen.update(names)
        if len(strands) > 1:
            linked = tuple(course.id for course in self.courses[-len(strands) :])
            self.rules.append(Together(who=Selection(courses=linked), hard=True))

    def _course(self, strand: Strand, pupils: list[str]) -> None:
        number = strand.lines[0].number
        self._taken[number] += 1
        identity = str(number) if self._taken[number] == 1 else f"{number}.{self._taken[number]}"
        rooms = self._rooms(strand)
        lessons = [Lesson(identity, slot, 1, chosen) for slot, chosen in rooms.items()]
        doubles: list[Slot] = []
        for slot in rooms:
            if Slot(slot.day, slot.period + 1) in rooms and Slot(slot.day, slot.period - 1) not in doubles:
                doubles.append(slot)
        course = Course(
            identity,
            " / ".join(strand.names("subject")),
            len(lessons),
            (*(self._resource(Kind.TEACHER, name) for name in strand.names("teacher")), *pupils),
            finished.room_roles(lessons),
            doubles=len(doubles),
            extras=((NUMBER, str(number)),),
        )
        self.courses.append(finished.with_daily_limit(course, lessons, self.week))
        self.lessons += lessons
        limits.LESSONS.check(len(self.lessons))

    def _rooms(self, strand: Strand) -> dict[Slot, tuple[str | None, ...]]:
        """By period, in order: the rooms, which keep the order of their teachers."""
        order = {name: position for position, name in enumerate(strand.names("teacher"))}
        own: dict[Slot, dict[str, dict[str, None]]] = defaultdict(dict)
        for line in sorted(
            strand.lines, key=lambda line: (line.day, line.period, order.get(line.teacher, 0))
        ):
            held = own[Slot(line.day - 1, line.period - self.first)].setdefault(line.teacher, {})
            held.update(dict.fromkeys(self._resource(Kind.ROOM, room) for room in line.rooms))
        found = {}
        for slot, teachers in own.items():
            chosen: list[str | None] = []
            for held in teachers.values():
                chosen += [room for room in held if room not in chosen] if held else [None]
            while chosen and chosen[-1] is None:
                chosen.pop()
            found[slot] = tuple(chosen)
        return found


def _parallel(lines: list[Line]) -> Iterator[Notice]:
    numbers: dict[tuple[str, int, int], int] = {}
    crowded = (x.group for x in lines if numbers.setdefault((x.group, x.day, x.period), x.number) != x.number)
    if names := list(dict.fromkeys(filter(None, crowded))):
        yield Notice(
            _("These classes have two lessons at once, which show as clashes: {names}.").format(
                names=listing(names, 10)
            ),
            _("If different pupils attend them, divide the class into groups."),
        )


def read(source: Source) -> Project[Problem, Timetable]:
    lines = read_lines(source)
    built = Builder(lines)
    problem = Problem(built.week, tuple(built.resources.values()), tuple(built.courses), tuple(built.rules))
    return finished.project_of(problem, built.lessons, _parallel(lines))
