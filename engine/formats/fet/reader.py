"""Puts a file's school and constraints together as a project."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from fractions import Fraction
from xml.etree.ElementTree import Element, tostring

from engine.errors import Notice
from engine.formats.fet.constraints import Constraints
from engine.formats.fet.fields import HARD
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
MODE, REST = "fet.mode", "fet.rest"
"""Keys of `extras`. The second holds, as XML, all that is written back without being part of the model."""
CONSTRAINT_LISTS = ("Time_Constraints_List", "Space_Constraints_List")
COPIED = (
    "Comments",
    "Subjects_List",
    "Activity_Tags_List",
    "Buildings_List",
    "Timetable_Generation_Options_List",
)


def _mode(root: Element) -> str:
    """Before FET 6 the other modes were separate programs, which marked their version."""
    version = value(root, "@version", "")
    return value(root, "Mode", "") or (
        version if any(map(str.isalpha, version.split("-snapshot")[0])) else OFFICIAL
    )


def _lesson(activity: Activity, constraints: Constraints) -> tuple[Course, Lesson]:
    rooms, pin = constraints.rooms, constraints.pins.get(activity.id)
    held, ours = constraints.room_pins.get(activity.id, ((), False))
    role = rooms.role(activity)
    # A lock holds the room as well. A room that is pinned in any other way is the only one allowed.
    settled = (
        role is not None and len(held) == 1 and (ours or (pin and pin.locked and held[0] in role.candidates))
    )
    if held and not settled:
        rooms.preferred[activity.id].append(Wish(Fraction(HARD), held))
        role = rooms.role(activity)
    if role and not role.optional and not settled:
        held = role.candidates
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
    if activity.id not in rooms.preferred and (home := rooms.home(activity)) and home.percentage < HARD:
        constraints.add_plain(HomeRoom, [activity.id], home.percentage, rooms=home.rooms)
    chosen = ((held[0] if len(held) == 1 and (settled or pin) else None),) if role else ()
    return course, Lesson(activity.id, pin and pin.start, activity.duration, chosen, bool(pin and pin.locked))


def _close_virtual_rooms(constraints: Constraints, courses: Iterable[Course]) -> None:
    """A room of rooms has no availability apart from theirs, so the lessons that need it avoid the times."""
    roles = {course.id: course.roles[0] for course in courses if course.roles}
    for element, rooms, slots in constraints.closed_virtual:
        users = [course for course, role in roles.items() if not set(rooms).isdisjoint(role.candidates)]
        if any(roles[x].optional or not set(rooms).issuperset(roles[x].candidates) for x in users):
            constraints.unsupported.append(element)
        else:
            constraints.add_plain(CourseAvoidPeriods, users, Fraction(HARD), slots=slots)


def _rest(root: Element, school: School, constraints: Constraints) -> str:
    rest = Element("fet")
    rest.extend(element for element in root if element.tag in COPIED)
    aside = set(map(id, (*school.inactive, *constraints.inactive, *constraints.unsupported)))
    for tag in ("Activities_List", *CONSTRAINT_LISTS):
        rest.append(holder := Element(tag))
        holder.extend(element for element in root.iterfind(f"{tag}/*") if id(element) in aside)
    for element in rest.iter():
        element.tail = None
        element.text = None if len(element) else element.text
    return tostring(rest, encoding="unicode")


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
    root = source.xml
    school = School(root)
    constraints = Constraints(school, Rooms(root, school))
    for tag in CONSTRAINT_LISTS:
        for element in root.iterfind(f"{tag}/*"):
            constraints.read(element)
    pairs = [_lesson(activity, constraints) for activity in school.active]
    courses = tuple(course for course, _lesson in pairs)
    _close_virtual_rooms(constraints, courses)
    for identity, slots in constraints.unavailable.items():
        school.resources[identity] = replace(school.resources[identity], unavailable=slots)
    problem = Problem(
        school.week(constraints.breaks),
        tuple(school.resources.values()),
        courses,
        tuple(constraints.rules()),
        value(root, "Institution_Name", ""),
    )
    validate(problem)
    mode, left = _mode(root), Counter(element.tag for element in constraints.unsupported)
    inactive = len(school.inactive) + len(constraints.inactive)
    return Project(
        problem,
        Timetable(tuple(lesson for _course, lesson in pairs)).fitted(problem),
        notices=(*_notices(mode, left, inactive), *constraints.rooms.notices),
        unsupported=(*([] if mode == OFFICIAL else [f"Mode: {mode}"]), *left),
        extras={MODE: value(root, "Mode", OFFICIAL), REST: _rest(root, school, constraints)},
    )
