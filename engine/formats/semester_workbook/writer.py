"""Writes the workbook."""

from collections.abc import Iterator
from dataclasses import astuple

from engine import limits
from engine.formats.interface import Target
from engine.formats.semester_workbook import memory
from engine.formats.semester_workbook.layout import LAYOUTS, Column, Item, Word
from engine.formats.sheets import writing
from engine.formats.sheets.cells import tidy
from engine.formats.sheets.writing import Content
from engine.i18n import _
from engine.project import Project
from engine.semester import words
from engine.semester.model import Problem, Time, Timetable
from engine.semester.validation import validate

Rows = Iterator[list[Content]]


def write(project: Project[Problem, Timetable], target: Target) -> bytes:
    problem = project.problem
    validate(problem)
    tables = _Tables(problem, project.timetable)
    if any(
        tidy(each.id) != each.id
        for part in (problem.rooms, problem.classes, problem.courses, problem.students)
        for each in part
    ):
        target.warn(_("Stray spaces in names are dropped when this workbook is read."))
    book = writing.new_book()
    for page, layout in LAYOUTS.items():
        rows = list(getattr(tables, page.name.lower())())
        limits.ROWS.check(len(rows) + 1, page.label)
        columns = [*layout.needed, *layout.optional]
        headers = [column.label for column in columns]
        if layout.repeated:
            repeats = max(2, max(map(len, rows), default=0) - len(headers))
            limits.COLUMNS.check(repeats, page.label)
            headers += [f"{layout.repeated.label} {number}" for number in range(1, repeats + 1)]
        sheet = writing.add_table(book, page.label, headers, rows)
        if Column.WEEKS in columns:
            # Or Excel makes a date of "1-7".
            position = columns.index(Column.WEEKS) + 1
            sheet.column_dimensions[sheet.cell(1, position).coordinate[:-1]].number_format = "@"
            for row in range(2, len(rows) + 2):
                sheet.cell(row, position).number_format = "@"
    memory.HIDDEN.add_to(book, memory.encoded(project))
    return writing.to_bytes(book)


def _name(text: str) -> Content:
    """An id that is a plain number is written as one, which sorts as a user expects."""
    return int(text) if text.isascii() and text.isdecimal() and len(text) < 10 and text[0] != "0" else text


class _Tables:
    """A method for each sheet."""

    def __init__(self, problem: Problem, timetable: Timetable) -> None:
        self.problem, self.placements, self.taken = problem, timetable.placements, timetable.enrolments
        self.class_ids = [_name(section.id) for section in problem.classes]
        self.room_ids = [_name(room.id) for room in problem.rooms]
        self.when = [self._when(time) for time in problem.times]

    def _when(self, time: Time) -> list[Content]:
        problem = self.problem
        weeks = Word.ALL.label if time.weeks.bit_count() == problem.weeks else words.ranges(time.weeks)
        clock = words.clock(problem, time.start), words.clock(problem, time.end)
        return [words.day_names(problem, time.days) or Word.NONE.label, *clock, weeks or Word.NONE.label]

    def term(self) -> Rows:
        problem = self.problem
        sizes = problem.days, problem.weeks, problem.slots
        values: list[Content] = [problem.name, *sizes, *astuple(problem.weights)]
        return ([item.label, value] for item, value in zip(Item, values, strict=True))

    def timetable(self) -> Rows:
        for name, place in zip(self.class_ids, self.placements, strict=True):
            if place:
                room = None if place.room is None else self.room_ids[place.room]
                yield [name, *self.when[place.time], room, Word.YES.label if place.locked else None]

    def sections(self) -> Rows:
        homes = {
            c: [_name(course.id), _name(configuration.id), _name(subpart.id)]
            for course in self.problem.courses
            for configuration in course.configurations
            for subpart in configuration.subparts
            for c in subpart.classes
        }
        for c, section in enumerate(self.problem.classes):
            parent = None if section.parent is None else self.class_ids[section.parent]
            yield [*homes[c], self.class_ids[c], section.limit, parent]

    def times(self) -> Rows:
        for name, section in zip(self.class_ids, self.problem.classes, strict=True):
            yield from ([name, *self.when[time], penalty] for time, penalty in section.times)

    def class_rooms(self) -> Rows:
        for name, section in zip(self.class_ids, self.problem.classes, strict=True):
            yield from ([name, self.room_ids[room], penalty] for room, penalty in section.rooms)

    def rooms(self) -> Rows:
        return ([name, room.capacity] for name, room in zip(self.room_ids, self.problem.rooms, strict=True))

    def unavailable(self) -> Rows:
        for name, room in zip(self.room_ids, self.problem.rooms, strict=True):
            yield from ([name, *self._when(time)] for time in room.unavailable)

    def travel(self) -> Rows:
        for name, room in zip(self.room_ids, self.problem.rooms, strict=True):
            yield from (
                [name, self.room_ids[other], self.problem.minutes(slots)] for other, slots in room.travel
            )

    def distributions(self) -> Rows:
        for rule in self.problem.distributions:
            penalty = Word.HARD.label if rule.required else rule.penalty
            yield [rule.label, penalty, *(self.class_ids[c] for c in rule.classes)]

    def students(self) -> Rows:
        for student in self.problem.students:
            yield [_name(student.id), *(_name(self.problem.courses[course].id) for course in student.courses)]

    def enrolments(self) -> Rows:
        for student, classes in zip(self.problem.students, self.taken, strict=True):
            if classes:
                yield [_name(student.id), *(self.class_ids[c] for c in classes)]
