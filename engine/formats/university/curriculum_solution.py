"""The `.sol` of curricula: `course room day period` for each lecture, counted from 0."""

from collections import defaultdict

from engine.formats.interface import Source, Target
from engine.formats.university import holding, lines
from engine.formats.university.building import Weekly
from engine.formats.university.curriculum_reader import course_named, room_named
from engine.formats.university.lines import Line
from engine.i18n import _
from engine.weekly.model import Course, Kind, Lesson, Slot, Timetable

NO_ROOM = "-"


def recognises(source: Source) -> bool:
    first = lines.opening(source)
    if lines.ends_with(source, ".sol"):
        return len(first) < 2 or any(len(words) > 2 for words in first)
    return bool(first) and all(len(w) == 4 and all(map(lines.is_integer, w[2:])) for w in first[:3])


def read_solution(source: Source, project: Weekly) -> Timetable:
    problem, days = project.problem, project.problem.week.days
    courses, rooms = holding.course_words(problem), holding.resource_words(problem, Kind.ROOM)
    found: dict[str, list[tuple[Line, Lesson]]] = defaultdict(list)
    for line in lines.lines_of(source):
        line.expect(4, _("course, room, day, period"))
        course, word = course_named(line, line.words[0], courses), line.words[1]
        room = rooms.get(word) if word == NO_ROOM else room_named(line, word, rooms)
        day = line.integer(2, _("The day"), 0, len(days) - 1)
        slot = Slot(day, line.integer(3, _("The period"), 0, len(days[day].periods) - 1))
        if len(found[course.id]) == course.periods:
            raise line.fault(
                _("{course} has more lectures here than the {count} in the data.").format(
                    course=line.words[0], count=course.periods
                ),
                _("Remove the line, or use the right file."),
            )
        found[course.id].append((line, Lesson(course.id, slot, 1, holding.choosing(course, room))))
    lessons = (x for course, periods in found.items() for x in _in_blocks(problem.course[course], periods))
    return Timetable(tuple(lessons)).fitted(problem)


def _in_blocks(course: Course, periods: list[tuple[Line, Lesson]]) -> list[Lesson]:
    """Joins adjacent lines into the blocks of a course that has some, the longest that fits first."""
    if not course.blocks and not course.flexible:
        return [lesson for _line, lesson in periods]
    free = list(range(1, course.periods + 1)) * course.periods if course.flexible else list(course.blocks)
    lessons = []
    while periods:
        line, first = periods[0]
        day, period = first.start or Slot(0, 0)
        run = 1
        while run < len(periods) and periods[run][1].start == (day, period + run):
            run += 1
        length = max((length for length in free if length <= run), default=0)
        if not length:
            raise line.fault(
                _("This lecture is in none of the blocks of {course}.").format(course=line.words[0])
            )
        free.remove(length)
        lessons.append(Lesson(course.id, first.start, length, first.chosen))
        periods = periods[length:]
    return lessons


def write(project: Weekly, target: Target) -> bytes:
    problem, week = project.problem, project.problem.week
    courses = {course.id: word for word, course in holding.course_words(problem).items()}
    rooms = {room.id: word for word, room in holding.resource_words(problem, Kind.ROOM).items()}
    holding.warn_of_lost_choices(project, target)
    return lines.joined(
        [
            (courses[lesson.course], rooms.get(holding.room_of(problem, lesson) or "", NO_ROOM), *slot)
            for lesson in project.timetable.lessons
            if lesson.start is not None
            for slot in week.slots[week.time(lesson.start) :][: lesson.length]
        ]
    )
