"""Writes the placed lessons as Untis does by default: commas, quoted texts and the Windows code page."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import count
from operator import itemgetter

from engine.errors import InputError
from engine.formats import finished
from engine.formats.interface import Target
from engine.formats.text import no_formula
from engine.formats.untis.lines import MOST_DAYS, MOST_PERIODS, SEVERAL
from engine.formats.untis.reader import NUMBER
from engine.i18n import _, ngettext
from engine.project import Project
from engine.weekly.model import Kind, Lesson, Problem, Slot, Timetable
from engine.weekly.rules.lookups import PUPILS

SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t"}


def _text(text: str) -> str:
    guarded = no_formula(" ".join(text.split()))
    return guarded and '"{}"'.format(guarded.replace('"', '""'))


def _classes(problem: Problem, lesson: Lesson) -> list[str]:
    return list(
        dict.fromkeys(finished.whole_class(problem, x) for x in finished.held(problem, lesson, *PUPILS))
    )


def _couplings(problem: Problem, lessons: list[Lesson]) -> list[list[Lesson]]:
    """Of one period. Untis knows that groups of a class may meet at once only from a shared number."""
    found: list[tuple[list[Lesson], set[str], set[str]]] = []
    for lesson in lessons:
        own = dict(problem.course[lesson.course].extras).get(NUMBER)
        joined, ties = [lesson], {*_classes(problem, lesson), *([f"\x1f{own}"] if own else [])}
        atoms = {a for x in finished.held(problem, lesson, *Kind) for a in problem.atoms_of[x]}
        for other in list(found):
            if not ties.isdisjoint(other[1]) and atoms.isdisjoint(other[2]):
                found.remove(other)
                joined, ties, atoms = other[0] + joined, ties | other[1], atoms | other[2]
        found.append((joined, ties, atoms))
    return [joined for joined, _ties, _atoms in found]


def _names(problem: Problem) -> dict[str, str]:
    """The file tells people apart by name alone."""
    taken: dict[tuple[Kind, str], int] = defaultdict(int)
    names = {}
    for resource in problem.resources:
        key = (resource.kind, " ".join(resource.name.split()))
        taken[key] += resource.parent is None
        name = resource.name.replace(SEVERAL, "-") if resource.kind is Kind.ROOM else resource.name
        names[resource.id] = name if taken[key] <= 1 else f"{name} ({taken[key]})"
    return names


def _lines(problem: Problem, lesson: Lesson, names: dict[str, str]) -> Iterator[tuple[str, ...]]:
    """Class, teacher, subject and room. As many rooms as teachers are one for each."""
    course = problem.course[lesson.course]
    teachers = [names[x] for x in finished.held(problem, lesson, Kind.TEACHER)] or [""]
    rooms = [names[x] for x in finished.held(problem, lesson, Kind.ROOM)]
    roles = [
        names.get(x or "", "")
        for x, role in zip(lesson.chosen, course.roles, strict=True)
        if role.kind is Kind.ROOM
    ]
    if len(roles) == len(teachers) and list(filter(None, roles)) == rooms:
        rooms = roles
    elif len(rooms) != len(teachers):
        rooms = [SEVERAL.join(rooms)] * len(teachers)
    for teacher, room in zip(teachers, rooms, strict=True):
        for group in [names[x] for x in _classes(problem, lesson)] or [""]:
            yield group, teacher, course.title, room


def write(project: Project[Problem, Timetable], target: Target) -> bytes:
    problem, week = project.problem, project.problem.week
    separator = SEPARATORS[target.options.choice("separator", tuple(SEPARATORS))]
    placed: dict[Slot, list[Lesson]] = defaultdict(list)
    for lesson in project.timetable.lessons:
        for slot in week.slots[week.time(lesson.start) :][: lesson.length] if lesson.start else ():
            placed[slot].append(lesson)
    if not placed:
        raise InputError(
            _("No lesson is placed, and this format holds only placed lessons."),
            _("Generate the timetable first."),
        )
    if any(slot.day >= MOST_DAYS or slot.period >= MOST_PERIODS for slot in placed):
        message = _("This format holds at most {days} days of {periods} periods.")
        raise InputError(message.format(days=MOST_DAYS, periods=MOST_PERIODS), _("Save it as a workbook."))
    periods: dict[tuple[str, ...], list[tuple[Slot, list[Lesson]]]] = defaultdict(list)
    for slot, lessons in sorted(placed.items()):
        for coupling in _couplings(problem, lessons):
            periods[tuple(lesson.course for lesson in coupling)].append((slot, coupling))
    kept = {x.id: text for x in problem.courses if (text := dict(x.extras).get(NUMBER, "")).isdecimal()}
    kept_numbers = {course: int(text) for course, text in kept.items() if text.isascii() and len(text) < 9}
    fresh, names = count(max(kept_numbers.values(), default=0) + 1), _names(problem)
    first = int(not all(day.periods and day.periods[0].label == "0" for day in week.days))
    rows: list[tuple[object, ...]] = []
    for courses, own in periods.items():
        number = kept_numbers[courses[0]] if courses[0] in kept_numbers else next(fresh)
        for slot, coupling in own:
            lines = (line for lesson in coupling for line in _lines(problem, lesson, names))
            rows += [(number, *map(_text, line), slot.day + 1, slot.period + first, "", "") for line in lines]
    _warn(project, target)
    text = "".join(separator.join(map(str, row)) + "\r\n" for row in sorted(rows, key=itemgetter(0)))
    return _encoded(text, target)


def _encoded(text: str, target: Target) -> bytes:
    if target.options.choice("encoding", ("windows-1252", "utf-8")) == "utf-8":
        return text.encode(errors="replace")
    try:
        return text.encode("cp1252")
    except UnicodeEncodeError:
        target.warn(_("Some names need UTF-8. Choose it when you import the file into Untis."))
        return text.encode(errors="replace")


def _warn(project: Project[Problem, Timetable], target: Target) -> None:
    finished.warn_of_losses(project, target)
    if unplaced := sum(lesson.start is None for lesson in project.timetable.lessons):
        message = ngettext(
            "{count} lesson is not placed, so it was left out.",
            "{count} lessons are not placed, so they were left out.",
            unplaced,
        )
        target.warn(message.format(count=unplaced), _("Generate the timetable first."))
    if project.problem.week.cycle > 1:
        target.warn(_("The days of later weeks are numbered on from those of the first."))
