"""Reads one solution as lessons."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from xml.etree.ElementTree import Element

from engine.formats.safe_xml import ElementError, integer, lookup, value
from engine.formats.xhstt.instance import check_fits, check_type, reference
from engine.formats.xhstt.originals import HOLDER, TYPE, role_name
from engine.i18n import _
from engine.weekly.model import Course, Lesson, Problem, Slot
from engine.weekly.rules.advanced_courses import FixedStart


def read_lessons(
    solution: Element | None, problem: Problem, times: Mapping[str, int]
) -> dict[str, list[Lesson]]:
    """By course. With no solution, only what is preassigned is placed."""
    fixed = {
        course.id: min(rule.slots)
        for rule in problem.rules
        if isinstance(rule, FixedStart) and rule.enabled and rule.hard and len(rule.slots) == 1
        for course in rule.who.pick_courses(problem)
    }
    pieces: dict[str, list[Lesson]] = {course.id: [] for course in problem.courses}
    left = {course.id: course.periods for course in problem.courses}
    for element in () if solution is None else solution.iterfind("Events/Event"):
        course = lookup(element, "@Reference", problem.course)
        length = integer(element, "Duration", course.periods, least=1)
        left[course.id] -= length
        if left[course.id] < 0:
            message = _("The lessons of {course} add up to more than its {count} periods.")
            raise ElementError(element, message.format(course=course.id, count=course.periods))
        start = fixed.get(course.id)
        if (time := element.find("Time")) is not None:
            check_fits(element, lookup(time, "@Reference", times), length, problem.week.size)
            start = problem.week.slots[lookup(time, "@Reference", times)]
        pieces[course.id].append(Lesson(course.id, start, length, _chosen(element, problem, course)))
    for course in problem.courses:
        lessons, start = pieces[course.id], fixed.get(course.id)
        if left[course.id]:
            lengths = course.lengths if solution is None else (left[course.id],)
            lessons += (Lesson(course.id, start, length, (None,) * len(course.roles)) for length in lengths)
        if not course.blocks and not course.flexible:
            lessons[:] = [single for lesson in lessons for single in _singles(problem, lesson)]
        if start is not None:
            # A lock would also hold the teachers and rooms that one solution happened to choose.
            lessons[:] = [replace(x, locked=x.start == start and not any(x.chosen)) for x in lessons]
    return pieces


def _singles(problem: Problem, lesson: Lesson) -> Iterator[Lesson]:
    week = problem.week
    for step in range(lesson.length):
        start: Slot | None = lesson.start and week.slots[week.time(lesson.start) + step]
        yield Lesson(lesson.course, start, 1, lesson.chosen)


def _chosen(piece: Element, problem: Problem, course: Course) -> tuple[str | None, ...]:
    roles = {role_name(course, position): role for position, role in enumerate(course.roles)}
    chosen: dict[str, str | None] = dict.fromkeys(roles)
    for element in piece.iterfind("Resources/Resource"):
        name, resource = value(element, "Role"), problem.resource[reference(element, problem.resource)]
        role = roles.get(name)
        if role is not None and chosen[name] in (None, resource.id):
            model = problem.resource[role.candidates[0]] if role.candidates else resource
            types = (dict(x.extras).get(TYPE, x.kind.value) for x in (resource, model))
            check_type(element, resource.id, *types)
            check_type(element, resource.id, resource.kind, role.kind)
            chosen[name] = resource.id
        elif (HOLDER + name, resource.id) not in course.extras:
            message = _('{course} has no open role "{role}".')
            raise ElementError(element, message.format(course=course.id, role=name))
    return tuple(chosen.values())


def splits_otherwise(course: Course, lessons: list[Lesson]) -> bool:
    return not course.flexible and sorted(lesson.length for lesson in lessons) != sorted(course.lengths)
