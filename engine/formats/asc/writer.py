"""Writes the lists that aSc imports: lessons, and a card for each placed period."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import TypeAlias
from xml.etree.ElementTree import Element, SubElement

from engine.formats import finished
from engine.formats.asc.reader import LISTS, SHORT
from engine.formats.interface import Target
from engine.formats.safe_xml import to_bytes
from engine.i18n import _
from engine.project import Project
from engine.weekly.model import Kind, Lesson, Problem, Resource, Slot, Timetable
from engine.weekly.rules.lookups import PUPILS, roles_of

Row: TypeAlias = Mapping[str, object]

HEAD = {
    "importtype": "database",
    "options": "idprefix:Horarium,groupstype1,decimalseparatordot",
    "defaultexport": "1",
}
ANY = "any"
"""The id of "any day" and "any week"."""


def _table(root: Element, path: str, rows: Iterable[Row]) -> None:
    plural, tag = path.split("/")
    if listed := list(rows):
        parent = SubElement(root, plural, options="canadd", columns=",".join(listed[0]))
        for row in listed:
            SubElement(parent, tag, {name: str(text) for name, text in row.items()})


def _mask(position: int, count: int) -> str:
    return "".join("01"[other == position] for other in range(count))


def _definitions(what: str, names: list[str], anyone: str) -> Iterator[Row]:
    masks = [_mask(position, len(names)) for position in range(len(names))]
    yield {"id": ANY, "name": anyone, "short": "X", what: ",".join(masks)}
    for name, mask in zip(names, masks, strict=True) if len(names) > 1 or what == "days" else ():
        yield {"id": f"{what}{mask.index('1') + 1}", "name": name, "short": name[:3], what: mask}


def _clock(minutes: int | None) -> str:
    return "" if minutes is None else f"{minutes // 60}:{minutes % 60:02}"


class Tables:
    def __init__(self, problem: Problem) -> None:
        self.problem, week = problem, problem.week
        self.weeks = week.cycle if len(week.days) % week.cycle == 0 else 1
        self.days = len(week.days) // self.weeks
        self.subjects = {
            name: f"S{n}" for n, name in enumerate(dict.fromkeys(x.title for x in problem.courses), 1)
        }
        self.ids = {
            resource.id: f"{resource.kind[0].upper()}{n}" for n, resource in enumerate(problem.resources, 1)
        }
        self.groups: list[Row] = []
        self.groups_of: dict[str, list[str]] = defaultdict(list)
        self._parts: dict[str, list[Resource]] = defaultdict(list)
        for resource in problem.resources:
            if resource.parent is not None:
                self._parts[finished.whole_class(problem, resource.id)].append(resource)
        for whole in self.plain(*PUPILS):
            self._divide(whole)

    def plain(self, *kinds: Kind) -> list[Resource]:
        return [x for x in self.problem.resources if x.kind in kinds and x.parent is None and not x.members]

    def _group(
        self, whole: Resource, name: str, division: int, size: int | None, users: Iterable[str]
    ) -> None:
        identity = f"G{len(self.groups) + 1}"
        row = {"id": identity, "classid": self.ids[whole.id], "name": name, "entireclass": int(not division)}
        self.groups.append(row | {"divisiontag": division, "studentcount": size or ""})
        for user in users:
            self.groups_of[user].append(identity)

    def _divide(self, whole: Resource) -> None:
        self._group(whole, _("Entire class"), 0, whole.size, [whole.id])
        parts = self._parts[whole.id]
        if all(part.parent == whole.id for part in parts):
            divisions = list(dict.fromkeys(part.division for part in parts))
            for part in parts:
                self._group(whole, part.name, divisions.index(part.division) + 1, part.size, [part.id])
            return
        # aSc has no groups within groups, so the pupils who are never parted become the groups.
        inner = {part.id for part in parts}
        for atom in map(self.problem.atom.__getitem__, self.problem.atoms_of[whole.id]):
            self._group(whole, atom.name, 1, None, inner.intersection(atom.owners))

    def calendar(self, root: Element) -> None:
        week = self.problem.week
        longest = max(range(len(week.days)), key=lambda day: len(week.days[day].periods))
        periods = week.days[longest].periods
        rows, breaks = [], []
        for at, period in enumerate(periods):
            names = dict.fromkeys(("name", "short"), week.period_name(Slot(longest, at)))
            rows.append(
                {
                    "period": at + 1,
                    **names,
                    "starttime": _clock(period.starts),
                    "endtime": _clock(period.ends),
                }
            )
            if period.break_after is not None and period.ends is not None and at + 1 < len(periods):
                times = {"starttime": _clock(period.ends), "endtime": _clock(periods[at + 1].starts)}
                breaks.append({"break": at + 2, "name": period.break_after, **times})
        _table(root, "periods/period", rows)
        _table(root, "breaks/break", breaks)
        days = [day.name for day in week.days[: self.days]]
        days = [re.sub(r" \(.*\)$", "", name) for name in days] if self.weeks > 1 else days
        _table(root, "daysdefs/daysdef", _definitions("days", days, _("Any day")))
        weeks = [str(number + 1) for number in range(self.weeks)]
        _table(root, "weeksdefs/weeksdef", _definitions("weeks", weeks, _("Any week")))
        _table(root, "termsdefs/termsdef", _definitions("terms", [""], _("Whole year")))

    def people_and_places(self, root: Element) -> None:
        def named(resource: Resource) -> dict[str, object]:
            short = dict(resource.extras).get(SHORT, resource.name)
            return {"id": self.ids[resource.id], "name": resource.name, "short": short}

        rooms = self.plain(Kind.ROOM)
        buildings = {
            name: f"B{n}" for n, name in enumerate(dict.fromkeys(x.building for x in rooms if x.building), 1)
        }
        _table(
            root,
            "subjects/subject",
            ({"id": x, "name": name, "short": name} for name, x in self.subjects.items()),
        )
        _table(root, LISTS[Kind.TEACHER], map(named, self.plain(Kind.TEACHER)))
        _table(root, "buildings/building", ({"id": x, "name": name} for name, x in buildings.items()))
        rows = (
            named(x) | {"capacity": x.size or "*", "buildingid": buildings.get(x.building, "*")}
            for x in rooms
        )
        _table(root, LISTS[Kind.ROOM], rows)
        _table(root, LISTS[Kind.CLASS], map(named, self.plain(*PUPILS)))
        _table(root, "groups/group", self.groups)

    def _joined(self, resources: Iterable[str]) -> str:
        return ",".join(dict.fromkeys(self.ids[finished.whole_class(self.problem, x)] for x in resources))

    def lesson(self, identity: str, lessons: list[Lesson]) -> Row:
        problem, first = self.problem, lessons[0]
        course, pupils = problem.course[first.course], finished.held(problem, first, *PUPILS)
        offered = [x for _position, role in roles_of(course, Kind.ROOM) for x in role.candidates]
        rooms = [*(room.id for room in problem.fixed(course, Kind.ROOM)), *offered]
        return {
            "id": identity,
            "subjectid": self.subjects[course.title],
            "classids": self._joined(pupils),
            "groupids": ",".join(dict.fromkeys(group for x in pupils for group in self.groups_of[x])),
            "teacherids": self._joined(finished.held(problem, first, Kind.TEACHER)),
            "classroomids": self._joined(leaf for room in rooms for leaf in finished.leaves(problem, room)),
            "periodspercard": first.length,
            "periodsperweek": round(first.length * len(lessons) / self.weeks, 4),
            **dict.fromkeys(("daysdefid", "weeksdefid", "termsdefid"), ANY),
        }

    def cards(self, identity: str, lesson: Lesson) -> Iterator[Row]:
        if lesson.start is None:
            return
        week, rooms = self.problem.week, self._joined(finished.held(self.problem, lesson, Kind.ROOM))
        for day, period in week.slots[week.time(lesson.start) :][: lesson.length]:
            masks = {"days": _mask(day % self.days, self.days), "weeks": _mask(day // self.days, self.weeks)}
            yield {"lessonid": identity, "period": period + 1, **masks, "terms": 1, "classroomids": rooms}


def write(project: Project[Problem, Timetable], target: Target) -> bytes:
    problem = project.problem
    root, tables = Element("timetable", HEAD), Tables(problem)
    tables.calendar(root)
    tables.people_and_places(root)
    # One lesson of aSc's has one length of block and one set of teachers.
    alike: dict[tuple[object, ...], list[Lesson]] = defaultdict(list)
    for lesson in project.timetable.lessons:
        alike[lesson.course, lesson.length, *finished.held(problem, lesson, Kind.TEACHER, *PUPILS)].append(
            lesson
        )
    numbered = {f"L{number}": lessons for number, lessons in enumerate(alike.values(), 1)}
    _table(root, "lessons/lesson", (tables.lesson(*pair) for pair in numbered.items()))
    _table(
        root,
        "cards/card",
        (card for key, own in numbered.items() for x in own for card in tables.cards(key, x)),
    )
    finished.warn_of_losses(project, target)
    return to_bytes(root)
