"""The `.sln` of enrolments: `period room` for each event in turn, counted from 0, or `-1 -1`."""

from engine.formats.interface import Source, Target
from engine.formats.university import holding, lines
from engine.formats.university.building import Weekly
from engine.i18n import _
from engine.weekly.model import Kind, Lesson, Timetable

NOWHERE = -1


def recognises(source: Source) -> bool:
    first = lines.opening(source)
    pairs = all(len(words) == 2 and all(map(lines.is_integer, words)) for words in first[:3])
    return lines.ends_with(source, ".sln") or (bool(first) and pairs)


def read_solution(source: Source, project: Weekly) -> Timetable:
    problem, found = project.problem, lines.lines_of(source)
    holding.need_single_lessons(problem)
    rooms, slots = (*problem.of_kind(Kind.ROOM), None), (*problem.week.slots, None)
    lessons = []
    for line, course in zip(found, problem.courses, strict=False):
        line.expect(2, _("period, room"))
        slot = slots[line.integer(0, _("The period"), NOWHERE, len(slots) - 2)]
        room = rooms[line.integer(1, _("The room"), NOWHERE, len(rooms) - 2)]
        lessons.append(Lesson(course.id, slot, 1, holding.choosing(course, slot and room)))
    if len(found) < len(problem.courses):
        last = found[-1] if found else lines.Line(1, [])
        raise last.cut_short(problem.courses[len(found)].subject)
    if len(found) > len(lessons):
        raise found[len(lessons)].fault(
            _("There are more lines than the {count} events.").format(count=len(lessons)),
            _("Remove the line, or use the right file."),
        )
    return Timetable(tuple(lessons))


def write(project: Weekly, target: Target) -> bytes:
    problem = project.problem
    holding.need_single_lessons(problem)
    holding.warn_of_lost_choices(project, target)
    rooms = {room.id: position for position, room in enumerate(problem.of_kind(Kind.ROOM))}
    return lines.joined(
        [
            (NOWHERE, NOWHERE)
            if lesson.start is None
            else (problem.week.time(lesson.start), rooms.get(holding.room_of(problem, lesson) or "", NOWHERE))
            for lesson in project.timetable.fitted(problem).lessons
        ]
    )
