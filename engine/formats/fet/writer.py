"""Writes a school for FET, with each placed lesson pinned to its time and room.

A school whose data is as it came from FET is written as its original file, constraint for constraint. Any
other is written from the model, together with what the original held beyond the model.
"""

from functools import partial

from engine.errors import InputError
from engine.formats import safe_xml
from engine.formats.fet import original
from engine.formats.fet.export_activities import Activities, Part, room_pin, time_pin
from engine.formats.fet.export_leftovers import Leftovers, copied
from engine.formats.fet.export_names import Grid
from engine.formats.fet.export_people import People
from engine.formats.fet.export_rooms import Places, overfull_rooms, room_needs
from engine.formats.fet.fields import Fields
from engine.formats.fet.markup import DECLARATION, Markup, constraint, counted, elements
from engine.formats.fet.reader import OFFICIAL, READ_FROM, Reading
from engine.formats.fet.school import QUALIFIED
from engine.formats.interface import Target
from engine.i18n import _, listing
from engine.project import Project
from engine.weekly.model import Kind, Problem, Timetable

VERSION = "6.8.5"
"""The release of FET against which the output is tested."""

OPTIONS = "Timetable_Generation_Options_List"


def write(project: Project[Problem, Timetable], target: Target) -> bytes:
    text, reading = original.unpack(project), None
    if text is not None and vars(project.problem).get(READ_FROM) != project.extras[original.KEY]:
        try:
            reading = Reading(safe_xml.parse(text))
        except InputError:
            text = None
    if text is not None and (reading is None or reading.problem == project.problem):
        return (DECLARATION + _with_timetable(text, project)).encode()
    return (DECLARATION + _from_model(project, reading, target)).encode(errors="replace")


def _with_timetable(text: str, project: Project[Problem, Timetable]) -> str:
    days, places = project.problem.week.days, Places(project.problem)
    times: list[Markup] = []
    rooms: list[Markup] = []
    for lesson in project.timetable.lessons:
        if lesson.start is not None:
            part, day = Part(int(lesson.course), lesson), days[lesson.start.day]
            times.append(time_pin(part, day.name, day.periods[lesson.start.period].label))
            rooms += (room_pin(part, places.one(room)) for room in lesson.chosen if room is not None)
    for tag, pins in zip(original.LISTS, (times, rooms), strict=True):
        before, end, after = text.rpartition(f"</{tag}>")
        text = "".join((before, *pins, end, after))
    return text


def _from_model(project: Project[Problem, Timetable], reading: Reading | None, target: Target) -> str:
    from engine.formats.fet.export_rules import Export  # An unedited file does not wait for it.

    problem, rest = project.problem, Leftovers(reading)
    grid, people, places = Grid(problem), People(problem), Places(problem, overfull_rooms(problem))
    rest.known = {"Teacher": set(people.teachers.values()), "Students": set(people.students.values())}
    inactive = rest.surviving(rest.activities)
    others = [_id_group_and_length(Fields(activity)) for activity in inactive]
    activities = Activities(problem, project.timetable, (identity for identity, *_more in others))
    rules = Export(activities, people, places, grid, project.origin == "fet")
    needs = [
        x for course in problem.courses for x in room_needs(problem, course, activities.of[course.id], places)
    ]
    parts = [part for own in activities.of.values() for part in own]
    pins = [time_pin(x, grid.days[at.day], grid.hours[at.period]) for x in parts if (at := x.lesson.start)]
    breaks = constraint("BreakTimes", grid.times("Break_Time", grid.breaks)) if grid.breaks else ""
    rest.known |= {"Day": set(grid.days), "Hour": set(grid.hours), "Room": set(places.names.taken)}
    rest.known["Activity_Id"] = {*activities.kept, *(str(identity) for identity, *_more in others)}

    listed = [(str(x["Id"]), elements({"Activity": x})) for x in activities.written(people, others)]
    listed += ((Fields(x).text("Id").strip(), Markup(copied([x]))) for x in inactive)
    qualified = (dict(x.extras).get(QUALIFIED, "").splitlines() for x in problem.resources)
    subjects = (*(x.title for x in problem.courses), *(name for names in qualified for name in names))
    buildings = filter(None, (room.building for room in problem.of_kind(Kind.ROOM)))
    time = (constraint("BasicCompulsoryTime", {}), breaks, *rules.time, rest.constraints(original.LISTS[0]))
    space = (constraint("BasicCompulsorySpace", {}), *rules.space, rest.constraints(original.LISTS[1]))
    head = {"Mode": rest.root.findtext("Mode") or OFFICIAL, "Institution_Name": problem.name}
    body = {
        "Days_List": counted("Day", ({"Name": name} for name in grid.days)),
        "Hours_List": counted("Hour", ({"Name": name} for name in grid.hours)),
        "Subjects_List": rest.described("Subjects_List/Subject", subjects),
        "Activity_Tags_List": rest.described("Activity_Tags_List/Activity_Tag", activities.tags.taken),
        "Teachers_List": {"Teacher": list(people.staff())},
        "Students_List": {"Year": people.years},
        "Activities_List": Markup("".join(x for _id, x in sorted(listed, key=lambda pair: int(pair[0])))),
        "Buildings_List": rest.described("Buildings_List/Building", buildings),
        "Rooms_List": {"Room": list(places.rooms())},
        original.LISTS[0]: Markup("".join((*time, *pins))),
        original.LISTS[1]: Markup("".join((*space, *needs))),
        OPTIONS: Markup(copied(rest.surviving(rest.root.iterfind(f"{OPTIONS}/*")))),
    }
    lost = [*map(_, rules.left_out), *rest.dropped, *(() if reading else project.unsupported)]
    _warn(problem, target, list(dict.fromkeys(lost)), rules.reweighed)
    settings = copied(element for element in rest.root if "Term" in element.tag or element.tag == "Comments")
    return f'<fet version="{VERSION}">\n{elements(head)}{settings}{elements(body)}</fet>\n'


def _id_group_and_length(activity: Fields) -> tuple[int, int, int]:
    number = partial(activity.number, most=safe_xml.LARGEST_INTEGER)
    return number("Id"), number("Activity_Group_Id", 0), activity.number("Duration", 1)


def _warn(problem: Problem, target: Target, lost: list[str], reweighed: bool) -> None:
    if lost:
        message = _("FET cannot say these rules, so they were left out: {names}.")
        target.warn(message.format(names=listing(lost, 100)), _("Keep a copy as a Horarium project."))
    if not all(rule.enabled for rule in problem.rules):
        target.warn(_("Rules that are switched off were left out."))
    if reweighed:
        target.warn(_("FET has percentages in place of weights, so each soft rule was written as 95%."))
    if any(role.kind is not Kind.ROOM for course in problem.courses for role in course.roles):
        target.warn(_("FET does not choose teachers, so each lesson keeps those that it has now."))
    if any(course.flexible for course in problem.courses):
        target.warn(_("FET does not split courses, so each keeps the blocks that it has now."))
