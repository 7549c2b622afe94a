"""Picks an instance and a solution out of an archive."""

import json
from dataclasses import replace
from xml.etree.ElementTree import Element

from engine.errors import InputError, Notice
from engine.formats.interface import SOLUTION_NUMBER, OpenQuestions, Question, Source
from engine.formats.safe_xml import lookup, value
from engine.formats.xhstt.instance import Instance, by_id, name_of
from engine.formats.xhstt.originals import METADATA, NAMES, instance_id, time_ids
from engine.formats.xhstt.school import read_problem
from engine.formats.xhstt.solution import read_lessons, splits_otherwise
from engine.i18n import _
from engine.project import Project
from engine.weekly.model import Lesson, Problem, Timetable
from engine.weekly.model.validation import validate

INSTANCE = "instance"
"""The option that picks among several instances, by id."""


def solutions(archive: Element) -> list[Element]:
    return archive.findall("SolutionGroups/SolutionGroup/Solution")


def _numbered(source: Source) -> Element | None:
    found = solutions(source.xml)
    if not found and SOLUTION_NUMBER in source.options:
        raise InputError(_("This file holds no solution."), _("Leave the solution number out."))
    number = source.options.integer(SOLUTION_NUMBER, 1, len(found))
    return None if number is None else found[number - 1]


def _first_of(source: Source, instance: str) -> Element | None:
    return next((x for x in solutions(source.xml) if value(x, "@Reference") == instance), None)


def _pick(source: Source) -> tuple[Element, Element | None]:
    archive = source.xml
    instances = by_id([archive] if archive.tag == "Instance" else archive.iterfind("Instances/Instance"))
    if not instances:
        raise InputError(
            _("This file holds a timetable without the data that it belongs to."),
            _("Open the problem's file first, and give this one as its solution."),
        )
    if (solution := _numbered(source)) is not None:
        return lookup(solution, "@Reference", instances), solution
    question = _("This file holds several schools. Which one?")
    if len(instances) > 1 and INSTANCE not in source.options:
        choices = tuple((key, value(x, "MetaData/Name", "") or key) for key, x in instances.items())
        raise OpenQuestions([Question(INSTANCE, question, choices)])
    chosen = source.options.choice(INSTANCE, tuple(instances), question)
    for other in solutions(archive):
        lookup(other, "@Reference", instances)
    return instances[chosen], _first_of(source, chosen)


def _timetable(problem: Problem, lessons: dict[str, list[Lesson]]) -> Timetable:
    return Timetable(tuple(lesson for pieces in lessons.values() for lesson in pieces)).fitted(problem)


def read(source: Source) -> Project[Problem, Timetable]:
    element, solution = _pick(source)
    instance = Instance(element)
    problem, unsupported = read_problem(instance)
    validate(problem)
    lessons = read_lessons(solution, problem, instance.times)
    # A solution that breaks the hard limits on blocks must still be shown and scored as it is.
    loose = {course.id for course in problem.courses if splits_otherwise(course, lessons[course.id])}
    if loose:
        courses = (replace(x, flexible=True) if x.id in loose else x for x in problem.courses)
        problem = replace(problem, courses=tuple(courses))
    notices = []
    if (
        (count := len(solutions(source.xml))) > 1
        and solution is not None
        and SOLUTION_NUMBER not in source.options
    ):
        message = _("This file holds {count} solutions, and the first was opened.").format(count=count)
        notices.append(Notice(message, _("Give a solution number to open another.")))
    extras = {
        METADATA: {x.tag: value(x, ".") for x in element.iterfind("MetaData/*")},
        NAMES: {value(x, "@Id"): name_of(x) for x in element.iterfind("Constraints/*")},
    }
    return Project(
        problem,
        _timetable(problem, lessons),
        notices=tuple(notices),
        unsupported=unsupported,
        extras={key: json.dumps(kept, ensure_ascii=False) for key, kept in extras.items()},
    )


def read_solution(source: Source, project: Project[Problem, Timetable]) -> Timetable:
    problem = project.problem
    identity = instance_id(problem)
    solution = _numbered(source)
    if solution is None:
        solution = _first_of(source, identity)
    if solution is None or value(solution, "@Reference") != identity:
        raise InputError(_("This timetable belongs to other data."), _("Check this file by itself instead."))
    lessons = read_lessons(solution, problem, {key: time for time, key in enumerate(time_ids(problem))})
    for course in problem.courses:
        if splits_otherwise(course, lessons[course.id]):
            raise InputError(
                _("This timetable splits {course} in a way that its hard rules forbid.").format(
                    course=course.id
                ),
                _("Check this file by itself instead."),
            )
    return _timetable(problem, lessons)
