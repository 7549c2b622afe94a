"""Writes a school for FET, with each placed lesson pinned to its time and room.

A school whose data is as it came from FET is written as its original file, constraint for constraint. Any
other is written from the model, together with what the original held beyond the model.
"""

from collections.abc import Iterable, Iterator
from xml.etree.ElementTree import Element, tostring

from engine.errors import InputError
from engine.formats import safe_xml
from engine.formats.fet import original
from engine.formats.fet.activities import Activities, Grid, Part, room_needs, room_pin, subject_of, time_pin
from engine.formats.fet.fields import SPELLINGS, Fields
from engine.formats.fet.markup import DECLARATION, Markup, constraint, counted, elements
from engine.formats.fet.people import People, Places
from engine.formats.fet.reader import OFFICIAL, READ_FROM, Reading
from engine.formats.fet.school import QUALIFIED
from engine.formats.interface import Target
from engine.i18n import _, listing
from engine.project import Project
from engine.weekly.model import Kind, Problem, Timetable
from engine.weekly.rules.lookups import roles_of

VERSION = "6.8.5"
"""The release of FET against which the output is tested."""

OPTIONS = "Timetable_Generation_Options_List"
REFERENCES = {
    "Preferred_Room": "Room",
    "Real_Room": "Room",
    "Interval_Start_Hour": "Hour",
    "Interval_End_Hour": "Hour",
}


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


def _overfull(problem: Problem) -> Iterator[str]:
    """FET never lets a lesson into a room that is too small, so such a room must not state its size."""
    for course in problem.courses:
        offered = (room for _position, role in roles_of(course, Kind.ROOM) for room in role.candidates)
        for room in (*problem.fixed(course, Kind.ROOM), *map(problem.resource.__getitem__, offered)):
            if room.size is not None and room.size < problem.attendance(course):
                yield room.id


def _copied(found: Iterable[Element]) -> str:
    return "".join(tostring(element, encoding="unicode").strip() + "\n" for element in found)


class Leftovers:
    """What the original held beyond the model. An element goes on only if all that it names still exists."""

    def __init__(self, reading: Reading | None) -> None:
        self.root = reading.root if reading else Element("fet")
        aside = reading.constraints.inactive + reading.constraints.unsupported if reading else []
        self._aside = set(map(id, aside))
        self.activities = reading.school.inactive if reading else []
        self.known: dict[str, set[str]] = {}
        self.dropped: list[str] = []

    def names(self, path: str) -> list[str]:
        return [element.text or "" for element in self.root.iterfind(f"{path}/Name")]

    def surviving(self, found: Iterable[Element]) -> list[Element]:
        kept = []
        for element in found:
            if all(self._exists(inner) for inner in element.iter() if inner.text and not len(inner)):
                kept.append(element)
            else:
                self.dropped.append(element.tag)
        return kept

    def _exists(self, reference: Element) -> bool:
        tag = SPELLINGS.get(reference.tag) or REFERENCES.get(reference.tag, reference.tag)
        known = self.known.get("Activity_Id" if tag.endswith("Activity_Id") else tag)
        return known is None or reference.text in known

    def constraints(self, tag: str) -> str:
        return _copied(self.surviving(x for x in self.root.iterfind(f"{tag}/*") if id(x) in self._aside))


def _described(rest: Leftovers, path: str, names: Iterable[str]) -> Markup:
    """The original's subjects, tags or buildings, and then the new ones."""
    old = rest.names(path)
    new = [{"Name": name} for name in dict.fromkeys(names) if name not in old]
    return Markup(_copied(rest.root.iterfind(path)) + elements({path.partition("/")[2]: new}))


def _from_model(project: Project[Problem, Timetable], reading: Reading | None, target: Target) -> str:
    from engine.formats.fet.export_rules import Export  # An unedited file does not wait for it.

    problem, rest = project.problem, Leftovers(reading)
    grid, people, places = Grid(problem), People(problem), Places(problem, _overfull(problem))
    rest.known = {"Teacher": set(people.teachers.values()), "Students": set(people.students.values())}
    inactive = rest.surviving(rest.activities)
    others = [(x.number("Id", most=safe_xml.LARGEST_INTEGER), *_part_of(x)) for x in map(Fields, inactive)]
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
    listed += ((Fields(x).text("Id").strip(), Markup(_copied([x]))) for x in inactive)
    qualified = (dict(x.extras).get(QUALIFIED, "").splitlines() for x in problem.resources)
    subjects = (*map(subject_of, problem.courses), *(name for names in qualified for name in names))
    buildings = filter(None, (room.building for room in problem.of_kind(Kind.ROOM)))
    time = (constraint("BasicCompulsoryTime", {}), breaks, *rules.time, rest.constraints(original.LISTS[0]))
    space = (constraint("BasicCompulsorySpace", {}), *rules.space, rest.constraints(original.LISTS[1]))
    head = {"Mode": rest.root.findtext("Mode") or OFFICIAL, "Institution_Name": problem.name}
    body = {
        "Days_List": counted("Day", ({"Name": name} for name in grid.days)),
        "Hours_List": counted("Hour", ({"Name": name} for name in grid.hours)),
        "Subjects_List": _described(rest, "Subjects_List/Subject", subjects),
        "Activity_Tags_List": _described(rest, "Activity_Tags_List/Activity_Tag", activities.tags.taken),
        "Teachers_List": {"Teacher": list(people.staff())},
        "Students_List": {"Year": people.years},
        "Activities_List": Markup("".join(x for _id, x in sorted(listed, key=lambda pair: int(pair[0])))),
        "Buildings_List": _described(rest, "Buildings_List/Building", buildings),
        "Rooms_List": {"Room": list(places.rooms())},
        original.LISTS[0]: Markup("".join((*time, *pins))),
        original.LISTS[1]: Markup("".join((*space, *needs))),
        OPTIONS: Markup(_copied(rest.surviving(rest.root.iterfind(f"{OPTIONS}/*")))),
    }
    lost = [*map(_, rules.left_out), *rest.dropped, *(() if reading else project.unsupported)]
    _warn(problem, target, list(dict.fromkeys(lost)), rules.reweighed)
    settings = _copied(element for element in rest.root if "Term" in element.tag or element.tag == "Comments")
    return f'<fet version="{VERSION}">\n{elements(head)}{settings}{elements(body)}</fet>\n'


def _part_of(activity: Fields) -> tuple[int, int]:
    return activity.number("Activity_Group_Id", 0, most=safe_xml.LARGEST_INTEGER), activity.number(
        "Duration", 1
    )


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
