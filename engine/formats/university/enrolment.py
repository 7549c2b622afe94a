"""Post-enrolment timetabling, track 2 of the International Timetabling Competition 2007."""

from collections.abc import Iterator
from itertools import combinations
from pathlib import Path

from engine import limits
from engine.errors import InputError
from engine.formats.interface import Source, Target
from engine.formats.university import building, enrolment_solution, holding, lines
from engine.formats.university.building import Weekly, identity
from engine.formats.university.lines import Line
from engine.i18n import _
from engine.weekly.model import Course, Kind, Problem, Resource, Role
from engine.weekly.model.validation import MOST_LESSON_PERIODS
from engine.weekly.rules.base import Rule
from engine.weekly.rules.between import Ordered
from engine.weekly.rules.presets import POST_ENROLMENT
from engine.weekly.rules.selection import Selection
from engine.weekly.rules.settings import LARGEST_NUMBER

DAYS, PERIODS = 5, 9
_MOST_FEATURES = 10_000


def recognises(source: Source) -> bool:
    first = lines.opening(source)
    if not first:
        return False
    numbers = all(lines.is_integer(word) for words in first[:2] for word in words)
    shaped = len(first) > 1 and len(first[0]) == 4 and len(first[1]) != 4
    return (numbers and shaped) or (lines.ends_with(source, ".tim") and lines.is_integer(first[0][0]))


class _Numbers:
    """The file's integers in order, however they are spread over lines."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._words = lines.words_of(source)
        self.position = 0

    @property
    def finished(self) -> bool:
        return self.position == len(self._words)

    def line(self, position: int) -> Line:
        return lines.line_of_word(self._source, position)

    def take(self, count: int, table: str, least: int = 0, most: int = 1) -> list[int]:
        first, self.position = self.position, self.position + count
        words = self._words[first : self.position]
        values = {w: int(w) for w in set(words) if lines.is_integer(w) and least <= int(w) <= most}
        for position, word in enumerate(words, first):
            if word not in values:
                self.line(position).integer(0, _("A value of {table}").format(table=table), least, most)
        if len(words) < count:
            raise self.line(len(self._words) - 1).cut_short(_("the end of {table}").format(table=table))
        return [values[word] for word in words]

    def table(self, rows: int, columns: int, name: str, least: int = 0) -> list[list[int]]:
        values = self.take(rows * columns, name, least)
        return [values[row * columns : (row + 1) * columns] for row in range(rows)]


def read(source: Source) -> Weekly:
    numbers = _Numbers(source)
    events, rooms, features, students = (
        numbers.take(1, _("the first line"), 0, most)[0]
        for most in (MOST_LESSON_PERIODS, limits.RESOURCES.most, _MOST_FEATURES, limits.RESOURCES.most)
    )
    seats = numbers.take(rooms, _("the sizes of the rooms"), 0, LARGEST_NUMBER)
    attends = numbers.table(students, events, _("the events of the students"))
    offers = numbers.table(rooms, features, _("the features of the rooms"))
    needs = numbers.table(events, features, _("the features of the events"))

    def tags(marks: list[int]) -> frozenset[str]:
        return frozenset(_("feature {number}").format(number=at) for at, mark in enumerate(marks, 1) if mark)

    places = [
        Resource(
            identity(Kind.ROOM, str(at)),
            Kind.ROOM,
            _("Room {number}").format(number=at),
            tags=tags(marks),
            size=size,
        )
        for at, (size, marks) in enumerate(zip(seats, offers, strict=True), 1)
    ]
    people = [building.numbered_student(at) for at in range(1, students + 1)]
    roles = (Role(Kind.ROOM, tuple(room.id for room in places)),)
    courses = [
        Course(
            f"event:{at + 1}",
            _("Event {number}").format(number=at + 1),
            1,
            tuple(student.id for student, marks in zip(people, attends, strict=True) if marks[at]),
            roles,
            features=tags(needs[at]),
        )
        for at in range(events)
    ]
    week, rules, notices = building.week_of(DAYS, PERIODS), list(POST_ENROLMENT.rules), []
    if numbers.finished and events:
        message = _(
            "The file ends here, as those of 2002 do: every period is allowed, in any order of events."
        )
        notices.append(numbers.line(numbers.position - 1).notice(message))
    else:
        allowed = numbers.table(events, week.size, _("the periods of the events"))
        rules += building.barring(
            {
                course.id: [slot for slot, mark in zip(week.slots, marks, strict=True) if not mark]
                for course, marks in zip(courses, allowed, strict=True)
            }
        )
        rules += _precedences(numbers, courses)
    if not numbers.finished:
        raise numbers.line(numbers.position).fault(
            _("There are more numbers than the first line calls for."),
            _("Correct the first line, or the tables."),
        )
    problem = Problem(week, (*people, *places), tuple(courses), tuple(rules), source.path.stem)
    return building.finished(problem, notices)


def _precedences(numbers: _Numbers, courses: list[Course]) -> Iterator[Rule]:
    """1 puts the row's event first and -1 the column's. Files state each pair both ways."""
    first, count = numbers.position, len(courses)
    pairs: dict[tuple[int, int], None] = {}
    for row, marks in enumerate(numbers.table(count, count, _("the order of the events"), -1)):
        for column in (column for column, mark in enumerate(marks) if mark):
            pair = (row, column) if marks[column] == 1 else (column, row)
            pairs[pair] = None
            if pair[::-1] in pairs:
                raise numbers.line(first + row * count + column).fault(
                    _("{first} must come both before and after {second}.").format(
                        first=courses[row].subject, second=courses[column].subject
                    )
                )
    for before, after in pairs:
        yield Ordered(hard=True, who=Selection(courses=(courses[before].id, courses[after].id)))


def write(project: Weekly, target: Target) -> dict[Path, bytes]:
    problem = project.problem
    holding.need_single_lessons(problem)
    if [len(day.periods) for day in problem.week.days] != [PERIODS] * DAYS:
        raise InputError(
            _("This format holds only weeks of five days of nine periods."), _("Use another format.")
        )
    courses, rooms, students = problem.courses, problem.of_kind(Kind.ROOM), holding.pupils(problem)
    tags = {tag for room in rooms for tag in room.tags}.union(*(course.features for course in courses))
    features = sorted(tags, key=lambda tag: (len(tag), tag))
    largest = max(map(problem.attendance, courses), default=0)
    order = {
        (a.id, b.id)
        for rule in problem.rules
        if isinstance(rule, Ordered) and rule.enabled and rule.hard and rule.weight and not rule.only_same_day
        for chosen in rule.targets(problem)
        for a, b in combinations(chosen, 2)
    }
    attended = [set(problem.courses_on[student]) for student in students]
    values = [
        *(largest if room.size is None else room.size for room in rooms),
        *(course.id in own for own in attended for course in courses),
        *(feature in room.tags for room in rooms for feature in features),
        *(feature in course.features for course in courses for feature in features),
        *(
            times >> time & 1
            for times in holding.open_times(problem).values()
            for time in range(DAYS * PERIODS)
        ),
        *(((a.id, b.id) in order) - ((b.id, a.id) in order) for a in courses for b in courses),
    ]
    head = len(courses), len(rooms), len(features), len(students)
    content = lines.joined([head, *((int(value),) for value in values)])
    holding.warn_of_losses(problem, read(Source(target.path, content)).problem, target)
    return {target.path: content, **holding.beside(project, target, ".sln", enrolment_solution.write)}
