"""Reads and writes a solution. A class with no `days` is unplaced, and may still have students."""

from collections.abc import Sequence
from xml.etree.ElementTree import Element

from engine.formats import safe_xml
from engine.formats.interface import Source, Target
from engine.formats.itc2019.instance import DOCTYPE, add
from engine.formats.itc2019.masks import read_mask, start_attributes
from engine.formats.itc2019.reader import refuse_strangers
from engine.formats.safe_xml import ElementError, integer, value
from engine.i18n import _
from engine.project import Project
from engine.semester.model import Class, Placement, Problem, Room, Student, Timetable


def _foreign(element: Element, message: str) -> ElementError:
    return ElementError(element, message, _("Check that the timetable was made for this term."))


def _positions(items: Sequence[Class | Room | Student]) -> dict[str, int]:
    return {item.id: position for position, item in enumerate(items)}


def _find(element: Element, name: str, known: dict[str, int]) -> int:
    if (key := value(element, f"@{name}")) not in known:
        message = _('{name} refers to "{key}", which the term does not have.')
        raise _foreign(element, message.format(name=name, key=key[:60]))
    return known[key]


def _placement(problem: Problem, section: Class, element: Element, rooms: dict[str, int]) -> Placement | None:
    if not any(map(element.get, ("days", "weeks", "start"))):
        return None
    days, weeks = read_mask(element, "days", problem.days), read_mask(element, "weeks", problem.weeks)
    wanted = days, weeks, integer(element, "@start")
    length = integer(element, "@length", 0)
    for position, _penalty in section.times:
        time = problem.times[position]
        if (time.days, time.weeks, time.start) == wanted and length in (0, time.length):
            break
    else:
        raise _foreign(element, _("This is not one of the times allowed for the class."))
    room = _find(element, "room", rooms) if element.get("room") else None
    if room is not None and room not in section.room_penalties:
        raise _foreign(element, _("This is not one of the rooms allowed for the class."))
    return Placement(position, room)


def timetable_of(problem: Problem, root: Element) -> Timetable:
    refuse_strangers(root, {"solution": ("class",), "class": ("student",)})
    if problem.name and value(root, "@name", "") not in ("", problem.name):
        raise _foreign(root, _('This is not a timetable of the term "{name}".').format(name=problem.name))
    classes, rooms = _positions(problem.classes), _positions(problem.rooms)
    students = _positions(problem.students)
    placements: dict[int, Placement | None] = {}
    enrolments: list[list[int]] = [[] for _student in problem.students]
    for element in root:
        if (c := _find(element, "id", classes)) in placements:
            raise ElementError(element, _("This id is empty or is used twice."))
        placements[c] = _placement(problem, problem.classes[c], element, rooms)
        for student in element:
            enrolments[_find(student, "id", students)].append(c)
    return Timetable(
        tuple(map(placements.get, classes.values())), tuple(tuple(sorted(taken)) for taken in enrolments)
    )


def read_solution(source: Source, project: Project[Problem, Timetable]) -> Timetable:
    return timetable_of(project.problem, source.xml)


def _times_and_room(problem: Problem, section: Class, place: Placement) -> dict[str, object]:
    time = problem.times[place.time]
    others = (problem.times[position] for position, _penalty in section.times if position != place.time)
    # The format has no length. It is added only where nothing else tells two of the class's times apart.
    twin = any((each.days, each.weeks, each.start) == (time.days, time.weeks, time.start) for each in others)
    room = None if place.room is None else problem.rooms[place.room].id
    return {**start_attributes(problem, time), "length": time.length if twin else None, "room": room}


def write(project: Project[Problem, Timetable], target: Target) -> bytes:
    problem, timetable = project.problem, project.timetable
    if timetable.locks:
        target.warn(_("An ITC2019 solution does not hold locks."), _("Save a Horarium project to keep them."))
    defaults = {"runtime": "0", "cores": "1", "technique": "Horarium"}
    credits = {
        name: target.options.get(name, defaults.get(name, ""))
        for name in (*defaults, "author", "institution", "country")
    }
    root = Element("solution", {"name": problem.name, **credits})
    for section, place, roster in zip(problem.classes, timetable.placements, timetable.rosters, strict=True):
        if place or roster:
            where = _times_and_room(problem, section, place) if place else {}
            element = add(root, "class", id=section.id, **where)
            for student in roster:
                add(element, "student", id=problem.students[student].id)
    return safe_xml.to_bytes(root, DOCTYPE.format(root="solution"))
