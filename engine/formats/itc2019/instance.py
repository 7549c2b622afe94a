"""Writes an instance."""

from dataclasses import asdict
from xml.etree.ElementTree import Element, SubElement

from engine.formats import safe_xml
from engine.formats.interface import Target
from engine.formats.itc2019.masks import start_attributes
from engine.project import Project
from engine.semester.model import Class, Problem, Time, Timetable

DOCTYPE = (
    '<!DOCTYPE {root} PUBLIC "-//ITC 2019//DTD Problem Format/EN"'
    ' "http://www.itc2019.org/competition-format.dtd">'
)


def write(project: Project[Problem, Timetable], _target: Target) -> bytes:
    return safe_xml.to_bytes(tree(project.problem), DOCTYPE.format(root="problem"))


def add(outer: Element, tag: str, /, **attributes: object) -> Element:
    """Adds an element with those of the attributes that have a value."""
    return SubElement(outer, tag, {name: str(text) for name, text in attributes.items() if text is not None})


def _add_time(problem: Problem, outer: Element, tag: str, time: Time, penalty: int | None = None) -> None:
    add(outer, tag, **start_attributes(problem, time), length=time.length, penalty=penalty)


def _add_class(problem: Problem, subpart: Element, section: Class) -> None:
    parent = None if section.parent is None else problem.classes[section.parent].id
    needs_room = None if section.rooms else "false"
    element = add(subpart, "class", id=section.id, limit=section.limit, parent=parent, room=needs_room)
    for room, penalty in section.rooms:
        add(element, "room", id=problem.rooms[room].id, penalty=penalty)
    for time, penalty in section.times:
        _add_time(problem, element, "time", problem.times[time], penalty)


def tree(problem: Problem) -> Element:
    sizes = {"nrDays": str(problem.days), "slotsPerDay": str(problem.slots), "nrWeeks": str(problem.weeks)}
    root = Element("problem", {"name": problem.name, **sizes})
    add(root, "optimization", **asdict(problem.weights))
    rooms = add(root, "rooms")
    for room in problem.rooms:
        element = add(rooms, "room", id=room.id, capacity=room.capacity)
        for other, slots in room.travel:
            add(element, "travel", room=problem.rooms[other].id, value=slots)
        for time in room.unavailable:
            _add_time(problem, element, "unavailable", time)
    courses = add(root, "courses")
    for course in problem.courses:
        element = add(courses, "course", id=course.id)
        for configuration in course.configurations:
            config = add(element, "config", id=configuration.id)
            for subpart in configuration.subparts:
                part = add(config, "subpart", id=subpart.id)
                for c in subpart.classes:
                    _add_class(problem, part, problem.classes[c])
    distributions = add(root, "distributions")
    for rule in problem.distributions:
        required = "true" if rule.required else None
        element = add(distributions, "distribution", type=rule.label, required=required, penalty=rule.penalty)
        for c in rule.classes:
            add(element, "class", id=problem.classes[c].id)
    students = add(root, "students")
    for student in problem.students:
        element = add(students, "student", id=student.id)
        for wanted in student.courses:
            add(element, "course", id=problem.courses[wanted].id)
    return root
