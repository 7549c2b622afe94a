"""Puts a file's school and constraints together as a project."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from fractions import Fraction
from xml.etree.ElementTree import Element

from engine.errors import Notice
from engine.formats.fet import original
from engine.formats.fet.constraints import Constraints
from engine.formats.fet.fields import HARD, Fields
from engine.formats.fet.rooms import Rooms, Wish
from engine.formats.fet.school import Activity, School
from engine.formats.interface import Source
from engine.formats.safe_xml import value
from engine.i18n import _, ngettext
from engine.project import Project
from engine.weekly.model import Course, Lesson, Problem, Timetable
from engine.weekly.model.validation import validate
from engine.weekly.rules.placing import CourseAvoidPeriods
from engine.weekly.rules.rooms import HomeRoom

OFFICIAL = "Official"
READ_FROM = "_fet_original"
"""Marks a problem, as a cached property would, with the packed file of which it is the unedited reading."""


def mode_of(root: Element) -> str:
    """Before FET 6 the other modes were separate programs, which marked their version."""
    version = value(root, "@version", "")
    return value(root, "Mode", "") or (
        version if any(map(str.isalpha, version.split("-snapshot")[0])) else OFFICIAL
    )


def _lesson(activity: Activity, constraints: Constraints) -> tuple[Course, Lesson]:
    rooms, pin = constraints.space.rooms, constraints.time.pins.get(activity.id)
    role, chosen = rooms.role(activity), constraints.space.placed_rooms.get(activity.id)
    if activity.id in constraints.space.room_locks:
        element, held = constraints.space.room_locks[activity.id]
        # A lock holds the room as well. A room that is pinned in any other way is the only one allowed.
        if role and pin and pin.locked and len(held) == 1 and held[0] in role.candidates:
            chosen = chosen or held[0]
            constraints.placements.append(element)
        else:
            rooms.preferred[activity.id].append(Wish(Fraction(HARD), held))
            role = rooms.role(activity)
    if role and pin and not role.optional and len(role.candidates) == 1:
        chosen = chosen or role.candidates[0]
    course = Course(
        activity.id,
        activity.subject,
        activity.duration,
        activity.teachers + activity.students,
        (role,) if role else (),
        (activity.duration,) if activity.duration > 1 else (),
        tags=activity.tags,
        size=activity.size,
        extras=activity.extras,
    )
    if role and role.optional and activity.id not in rooms.preferred and (home := rooms.home(activity)):
        constraints.add_plain(HomeRoom, [activity.id], home.percentage, rooms=home.rooms)
    start, locked = pin or (None, False)
    return course, Lesson(activity.id, start, activity.duration, (chosen,) if role else (), locked)


def _close_virtual_rooms(constraints: Constraints, courses: Iterable[Course]) -> None:
    """A room of rooms has no availability apart from theirs, so the lessons that need it avoid the times."""
    roles = {course.id: course.roles[0] for course in courses if course.roles}
    for element, rooms, slots in constraints.space.closed_virtual:
        users = [course for course, role in roles.items() if not set(rooms).isdisjoint(role.candidates)]
        if any(roles[x].optional or not set(rooms).issuperset(roles[x].candidates) for x in users):
            constraints.unsupported.append(element)
        else:
            constraints.add_plain(CourseAvoidPeriods, users, Fraction(HARD), slots=slots)


class Reading:
    """The model of a file, and the elements that are not part of it."""

    def __init__(self, root: Element) -> None:
        self.root = root
        school = self.school = School(root)
        constraints = self.constraints = Constraints(school, Rooms(root, school))
        # A combination of real rooms that the file names must be among those that every wish offers.
        for element in root.iterfind("Space_Constraints_List/ConstraintActivityPreferredRoom[Real_Room]"):
            if (fields := Fields(element)).flag("Active", True):
                constraints.space.rooms.listed(fields)
        for tag in original.LISTS:
            for element in root.iterfind(f"{tag}/*"):
                constraints.read(element)
        pairs = [_lesson(activity, constraints) for activity in school.active]
        courses = tuple(course for course, _lesson in pairs)
        _close_virtual_rooms(constraints, courses)
        for identity, slots in constraints.unavailable.items():
            school.resources[identity] = replace(school.resources[identity], unavailable=slots)
        self.problem = Problem(
            school.week(constraints.time.breaks),
            tuple(school.resources.values()),
            courses,
            tuple(constraints.rules()),
            value(root, "Institution_Name", ""),
        )
        self.timetable = Timetable(tuple(lesson for _course, lesson in pairs))


def _notices(mode: str, left: Counter[str], inactive: int) -> Iterator[Notice]:
    remedy = _("No timetable counts as valid for this file. It is kept when you save as FET.")
    if mode != OFFICIAL:
        message = _('This file is in FET\'s mode "{mode}", but only the official mode is understood.')
        yield Notice(message.format(mode=mode), remedy)
    for tag, count in left.items():
        message = ngettext(
            "{count} constraint of this kind is not honoured.",
            "{count} constraints of this kind are not honoured.",
            count,
        )
        yield Notice(message.format(count=count), remedy, place=f"<{tag}>")
    if inactive:
        message = _("Inactive activities and constraints, which were skipped: {count}.")
        yield Notice(message.format(count=inactive))


def read(source: Source) -> Project[Problem, Timetable]:
    reading = Reading(source.xml)
    problem, constraints = reading.problem, reading.constraints
    validate(problem)
    mode, left = mode_of(source.xml), Counter(element.tag for element in constraints.unsupported)
    inactive = len(reading.school.inactive) + len(constraints.inactive)
    packed = vars(problem)[READ_FROM] = original.pack(source.text, source.xml, constraints.placements)
    return Project(
        problem,
        reading.timetable,
        notices=(*_notices(mode, left, inactive), *constraints.space.rooms.notices),
        unsupported=(*([] if mode == OFFICIAL else [f"Mode: {mode}"]), *left),
        extras={original.KEY: packed},
    )
