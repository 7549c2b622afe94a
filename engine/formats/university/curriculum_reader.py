"""Reads `.ctt` and `.ectt`. A curriculum becomes a class, and every lecture chooses among all the rooms."""

import re
from collections import defaultdict
from dataclasses import replace

from engine import limits
from engine.errors import Notice
from engine.formats.university import building
from engine.formats.university.building import Weekly, alike, identity
from engine.formats.university.lines import Line, counted_once
from engine.i18n import _
from engine.weekly.model import Course, Kind, Problem, Resource, Role, Slot
from engine.weekly.model.validation import MOST_LESSON_PERIODS
from engine.weekly.model.week import MOST_PERIODS_A_DAY
from engine.weekly.rules.base import Rule
from engine.weekly.rules.courses import CourseMinDays, SameDayAdjacent
from engine.weekly.rules.daily import ClassMaxDaily, ClassMinDaily
from engine.weekly.rules.moving import ClassTravelTime
from engine.weekly.rules.presets import CURRICULA
from engine.weekly.rules.rooms import AvoidRooms
from engine.weekly.rules.selection import Selection

HEADERS = {
    "Name": ("name",),
    "Courses": ("courses",),
    "Rooms": ("rooms",),
    "Days": ("days",),
    "Periods_per_day": ("periodsperday", "periods"),
    "Curricula": ("curricula", "curriculums"),
    "Constraints": ("constraints", "unavailabilityconstraints"),
    "Min_Max_Daily_Lectures": ("minmaxdailylectures",),
    "RoomConstraints": ("roomconstraints",),
}
"""Each with its spellings, in small letters and nothing else. A section is titled as its count is."""
_HEADER = {spelling: name for name, spellings in HEADERS.items() for spelling in spellings}
_SECTIONS = ("Courses", "Rooms", "Curricula", "Constraints", "RoomConstraints")
_MIN_DAYS = next(rule for rule in CURRICULA.rules if isinstance(rule, CourseMinDays))


def header_in(words: list[str]) -> tuple[str, list[str]] | None:
    """The header or section that a line names, and the values after it."""
    title, colon, rest = " ".join(words).partition(":")
    name = _HEADER.get(re.sub(r"[\s_-]", "", title.lower())) if colon or len(words) == 1 else None
    return None if name is None else (name, rest.split())


class Reader:
    def __init__(self, lines: list[Line]) -> None:
        self._headers: dict[str, Line] = {}
        self._sections: dict[str, list[Line]] = {}
        self._notices: list[Notice] = []
        self._last = lines[-1] if lines else Line(1, [])
        self._divide(lines)

    def _divide(self, lines: list[Line]) -> None:
        section = None
        for line in lines:
            if len(line.words) == 1 and line.words[0].upper().rstrip(".") == "END":
                if line is not self._last:
                    self._notices.append(line.notice(_("What follows END was not read.")))
                self._last = line
                return
            name, values = header_in(line.words) or ("", [])
            if name in _SECTIONS and not values:
                if name in self._sections:
                    raise line.repeated(line.words[0])
                section = self._sections[name] = []
            elif section is not None:
                section.append(line)
            elif not name:
                raise line.fault(
                    _('"{name}" is not a header of this format.').format(name=line.words[0][:60])
                )
            elif name in self._headers:
                raise line.repeated(name)
            else:
                self._headers[name] = Line(line.number, values)
        raise self._last.cut_short('"END."')

    def _number(self, name: str, least: int = 0, most: int = limits.ROWS.most) -> int:
        if name not in self._headers:
            last = max(self._headers.values(), default=self._last)
            raise last.fault(_('The header "{name}" is missing.').format(name=name), _("Add it."))
        self._headers[name].expect(1, name)
        return self._headers[name].integer(0, name, least, most)

    def _section(self, name: str) -> list[Line]:
        lines = self._sections.get(name, [])
        if (lines or name in self._headers or name != "RoomConstraints") and self._number(name) != len(lines):
            raise self._headers[name].fault(
                _("The header promises {wanted} lines for {name}, but there are {count}.").format(
                    wanted=self._number(name), name=name, count=len(lines)
                ),
                _("Correct the number, or restore the lines."),
            )
        return lines

    def project(self) -> Weekly:
        week = building.week_of(
            self._number("Days", 1, limits.DAYS.most), self._number("Periods_per_day", 1, MOST_PERIODS_A_DAY)
        )
        extended = "Min_Max_Daily_Lectures" in self._headers or "RoomConstraints" in self._headers
        rooms = self._rooms(extended)
        courses, least_days, grouped = self._courses(extended, tuple(room.id for room in rooms.values()))
        curricula, taken_by = self._curricula(courses)
        teachers = dict.fromkeys(line.words[1] for line in self._section("Courses"))
        rules = [
            *(rule for rule in CURRICULA.rules if rule is not _MIN_DAYS),
            *(replace(_MIN_DAYS, who=who, least=least) for least, who in alike(least_days) if least),
            *building.barring(self._barred(courses, len(week.days), len(week.days[0].periods))),
            *(self._extra_rules(courses, rooms, grouped) if extended else ()),
        ]
        problem = Problem(
            week,
            (
                *curricula,
                *(Resource(identity(Kind.TEACHER, name), Kind.TEACHER, name) for name in teachers),
                *rooms.values(),
            ),
            tuple(replace(c, resources=(*taken_by[c.id], *c.resources)) for c in courses.values()),
            tuple(rules),
            " ".join(self._headers.get("Name", Line(0, [])).words),
        )
        return building.finished(problem, self._notices)

    def _rooms(self, extended: bool) -> dict[str, Resource]:
        rooms: dict[str, Resource] = {}
        for line in self._section("Rooms"):
            line.expect(2 + extended, _("room, seats, building") if extended else _("room, seats"))
            name, seats = line.words[0], line.integer(1, _("The number of seats"))
            if name in rooms:
                raise line.repeated(name)
            site = line.words[2] if extended else ""
            rooms[name] = Resource(identity(Kind.ROOM, name), Kind.ROOM, name, size=seats, building=site)
        return rooms

    def _courses(
        self, extended: bool, rooms: tuple[str, ...]
    ) -> tuple[dict[str, Course], dict[str, int], list[str]]:
        """Also the least days of each, and those whose lectures of one day should be adjacent."""
        courses: dict[str, Course] = {}
        least_days, grouped = {}, []
        roles = (Role(Kind.ROOM, rooms),)
        layout = _("course, teacher, lectures, least days, students")
        for line in self._section("Courses"):
            line.expect(5 + extended, f"{layout}, 0/1" if extended else layout)
            name, teacher = line.words[:2]
            if name in courses:
                raise line.repeated(name)
            lectures = line.integer(2, _("The number of lectures"), 0, MOST_LESSON_PERIODS)
            least_days[name] = line.integer(3, _("The least number of days"))
            size = line.integer(4, _("The number of students"))
            courses[name] = Course(name, name, lectures, (identity(Kind.TEACHER, teacher),), roles, size=size)
            if extended and line.integer(5, _("The mark for double lectures"), 0, 1):
                grouped.append(name)
        return courses, least_days, grouped

    def _curricula(self, courses: dict[str, Course]) -> tuple[list[Resource], dict[str, list[str]]]:
        found: dict[str, Resource] = {}
        taken_by: dict[str, list[str]] = defaultdict(list)
        for line in self._section("Curricula"):
            name = line.words[0]
            count = line.integer(1, _("The number of courses")) if len(line.words) > 1 else 0
            line.expect(2 + count, _("curriculum, number of courses, each course"))
            if name in found:
                raise line.repeated(name)
            curriculum = found[name] = Resource(identity(Kind.CLASS, name), Kind.CLASS, name)
            for word in line.words[2:]:
                takers = taken_by[course_named(line, word, courses).id]
                if curriculum.id in takers[-1:]:
                    self._notices.append(line.notice(counted_once(word)))
                else:
                    takers.append(curriculum.id)
        return list(found.values()), taken_by

    def _barred(self, courses: dict[str, Course], days: int, periods: int) -> dict[str, list[Slot]]:
        barred: dict[str, list[Slot]] = {course: [] for course in courses}
        for line in self._section("Constraints"):
            line.expect(3, _("course, day, period"))
            course = course_named(line, line.words[0], courses)
            day, period = (
                line.integer(1, _("The day"), 0, days - 1),
                line.integer(2, _("The period"), 0, periods - 1),
            )
            barred[course.id].append(Slot(day, period))
        return barred

    def _extra_rules(
        self, courses: dict[str, Course], rooms: dict[str, Resource], grouped: list[str]
    ) -> list[Rule]:
        """What only `.ectt` has. The competition's cost ignores it, so it is switched off."""
        rules: list[Rule] = []
        if line := self._headers.get("Min_Max_Daily_Lectures"):
            line.expect(2, "Min_Max_Daily_Lectures")
            least, most = (line.integer(at, "Min_Max_Daily_Lectures") for at in range(2))
            rules += [ClassMinDaily(least=least), ClassMaxDaily(most=most)]
        if grouped:
            rules.append(SameDayAdjacent(who=Selection(courses=tuple(grouped))))
        rules.append(ClassTravelTime())
        unsuitable: dict[str, set[str]] = {course: set() for course in courses}
        for line in self._section("RoomConstraints"):
            line.expect(2, _("course, room"))
            course = course_named(line, line.words[0], courses)
            unsuitable[course.id].add(room_named(line, line.words[1], rooms).id)
        order = [room.id for room in rooms.values()]
        groups = alike({c: tuple(room for room in order if room in own) for c, own in unsuitable.items()})
        rules += (AvoidRooms(who=who, rooms=avoided) for avoided, who in groups if avoided)
        return [replace(rule, enabled=False) for rule in rules]


def course_named(line: Line, word: str, courses: dict[str, Course]) -> Course:
    return line.known(word, courses, _('There is no course "{name}".'))


def room_named(line: Line, word: str, rooms: dict[str, Resource]) -> Resource:
    return line.known(word, rooms, _('There is no room "{name}".'))
