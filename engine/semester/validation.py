"""What must hold of a term and its timetable before anything else may see them."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import astuple
from graphlib import CycleError
from itertools import islice

from engine import limits
from engine.errors import InputError, Notice
from engine.i18n import _
from engine.semester import model
from engine.semester.model import Class, Course, Problem, Room, Student, Time, Timetable
from engine.semester.sections import parents_first

MOST_ROOMS = limits.Limit(5_000, limits.RESOURCES.what)
"""Travel times are held for every pair of rooms."""
MOST_REPORTED = 20


def validate(problem: Problem) -> None:
    MOST_ROOMS.check(len(problem.rooms))
    limits.LESSONS.check(len(problem.classes))
    limits.RESOURCES.check(len(problem.students))
    # Each check relies on those before it.
    for check in (_calendar, _ids, _parts, _courses):
        _refuse(check(problem))
    _refuse(
        Notice(text, place=_place("classes", problem.classes[c].id)) for c, text in parent_faults(problem)
    )


def validate_timetable(problem: Problem, timetable: Timetable) -> None:
    sizes = len(timetable.placements), len(timetable.enrolments)
    places = [place for place in timetable.placements if place]
    if (
        sizes != (len(problem.classes), len(problem.students))
        or not _within((place.time for place in places), len(problem.times))
        or not _within((place.room for place in places if place.room is not None), len(problem.rooms))
        or not _within((c for taken in timetable.enrolments for c in taken), len(problem.classes))
    ):
        raise InputError(
            _("The timetable does not belong to this term."),
            _("Use another copy of the file."),
            place="timetable",
        )


def parent_faults(problem: Problem) -> Iterator[tuple[int, str]]:
    """Each class whose parent no student could take with it, and why."""
    for configuration in (each for course in problem.courses for each in course.configurations):
        members = {c for subpart in configuration.subparts for c in subpart.classes}
        strays = [
            c for c in sorted(members) if (up := problem.classes[c].parent) is not None and up not in members
        ]
        for c in strays:
            yield c, _("The parent must be a class of another subpart of the same configuration.")
        if strays:
            continue
        try:
            parents_first(problem, configuration)
        except CycleError as cycle:
            c = next(c for c in cycle.args[1][0].classes if problem.classes[c].parent is not None)
            yield c, _("Following the parents from this class leads back to its own subpart.")


def _refuse(notices: Iterable[Notice]) -> None:
    if found := list(islice(notices, MOST_REPORTED)):
        raise InputError.of(found)


def _place(part: str, name: object) -> str:
    return f"{part}/{str(name)[:60]}"


def _fault(part: str, name: object) -> Notice:
    message = _("A value here is out of range, is repeated, or refers to something that does not exist.")
    return Notice(message, _("Use another copy of the file."), place=_place(part, name))


def _within(values: Iterable[int], count: int = model.LARGEST_NUMBER + 1) -> bool:
    return all(0 <= value < count for value in values)


def _distinct(values: Sequence[int], count: int) -> bool:
    return len(set(values)) == len(values) and _within(values, count)


def _options(options: Sequence[tuple[int, int]], count: int) -> bool:
    return _distinct([key for key, _penalty in options], count) and _within(p for _key, p in options)


def _fits(problem: Problem, time: Time) -> bool:
    masks = 0 <= time.days < 1 << problem.days and 0 <= time.weeks < 1 << problem.weeks
    return masks and 0 <= time.start < problem.slots and time.start < time.end <= 2 * problem.slots


def _calendar(problem: Problem) -> Iterator[Notice]:
    for name, most in (("days", model.MOST_DAYS), ("weeks", model.MOST_WEEKS), ("slots", model.MOST_SLOTS)):
        if not 1 <= getattr(problem, name) <= most:
            yield _fault("problem", name)
    if not _within(astuple(problem.weights)):
        yield _fault("problem", "weights")


def _ids(problem: Problem) -> Iterator[Notice]:
    for part in ("rooms", "classes", "courses", "students"):
        items: Sequence[Room | Class | Course | Student] = getattr(problem, part)
        for name, count in Counter(item.id for item in items).items():
            if count > 1 or not name:
                yield Notice(_("This id is empty or is used twice."), place=_place(part, name))


def _parts(problem: Problem) -> Iterator[Notice]:
    for position, time in enumerate(problem.times):
        if not (time.days and time.weeks and _fits(problem, time)):
            yield _fault("times", position)
    for room in problem.rooms:
        trips = all(0 <= other < len(problem.rooms) and _within([slots]) for other, slots in room.travel)
        if not (trips and room.capacity >= 0 and all(_fits(problem, time) for time in room.unavailable)):
            yield _fault("rooms", room.id)
    for section in problem.classes:
        options = _options(section.times, len(problem.times)) and _options(section.rooms, len(problem.rooms))
        if not (section.times and options and _within([section.limit])):
            yield _fault("classes", section.id)
    for position, rule in enumerate(problem.distributions):
        numbers = len(rule.parameters) == rule.kind.parameter_count and _within(rule.parameters)
        if not (numbers and _within([rule.penalty or 0]) and _distinct(rule.classes, len(problem.classes))):
            yield _fault("distributions", position)
    for student in problem.students:
        if not _distinct(student.courses, len(problem.courses)):
            yield _fault("students", student.id)


def _courses(problem: Problem) -> Iterator[Notice]:
    for course in problem.courses:
        filled = all(
            each.subparts and all(p.classes for p in each.subparts) for each in course.configurations
        )
        if not (course.configurations and filled and _within(course.classes, len(problem.classes))):
            yield _fault("courses", course.id)
    homes = Counter(c for course in problem.courses for c in course.classes)
    for c, section in enumerate(problem.classes):
        if homes[c] != 1:
            yield Notice(
                _("A class must belong to exactly one subpart."), place=_place("classes", section.id)
            )
