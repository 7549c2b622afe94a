"""Reads the workbook."""

from collections import defaultdict
from dataclasses import replace

from engine.errors import InputError, Notice
from engine.formats.importing.values import flag
from engine.formats.interface import Source
from engine.formats.itc2019.reader import distribution_type
from engine.formats.semester_workbook import cells, memory
from engine.formats.semester_workbook.layout import WHEN, Column, Item, Page, Word
from engine.formats.semester_workbook.tables import Row, Tables, fault
from engine.formats.sheets import Cell, read_sheets
from engine.formats.sheets.cells import sheet_place
from engine.i18n import _
from engine.project import Project
from engine.semester import model
from engine.semester.model import (
    Class,
    Configuration,
    Course,
    Distribution,
    Placement,
    Problem,
    Room,
    Student,
    Subpart,
    Time,
    Timetable,
    Weights,
)
from engine.semester.validation import parent_faults, validate


def read(source: Source) -> Project[Problem, Timetable]:
    sheets = read_sheets(source)
    tables = Tables(sheets)
    kept = memory.recall(sheets, tables.notices)
    problem, timetable = _Reader(tables).read()
    return replace(kept, problem=problem, timetable=timetable, notices=tuple(dict.fromkeys(tables.notices)))


def _bare_term(tables: Tables) -> Problem:
    given: dict[Item, Cell] = {}

    def take(row: Row) -> None:
        if (item := Item.named(row[Column.ITEM].text)) is None or item in given:
            remedy = _("Choose one of: {names}.").format(names=", ".join(each.label for each in Item))
            raise fault(row[Column.ITEM], _("This item is unknown or is given twice."), remedy)
        given[item] = row[Column.VALUE]

    def number(item: Item, default: int, least: int = 0, most: int = model.LARGEST_NUMBER) -> int:
        if item in given:
            return cells.number(given[item], None, least, most)
        message = _('"{item}" is not given, so it is taken as {value}.').format(
            item=item.label, value=default
        )
        tables.notices.append(Notice(message, place=sheet_place(Page.TERM.label)))
        return default

    tables.each(Page.TERM, take)
    tables.check()
    sizes = (
        number(Item.DAYS, 7, 1, model.MOST_DAYS),
        number(Item.WEEKS, 1, 1, model.MOST_WEEKS),
        number(Item.SLOTS, 288, 1, model.MOST_SLOTS),
    )
    weights = Weights(*(number(item, 1) for item in (Item.TIME, Item.ROOM, Item.DISTRIBUTION, Item.STUDENT)))
    return Problem(given[Item.NAME].text if Item.NAME in given else "", *sizes, weights, (), (), (), ())


def _twice(cell: Cell) -> InputError:
    return fault(cell, _("This repeats an earlier row."), _("Delete one of the two."))


class _Reader:
    """Each sheet has a method that takes one of its rows."""

    def __init__(self, tables: Tables) -> None:
        self.tables = tables
        self.term = _bare_term(tables)
        self.calendar = cells.Calendar(self.term)
        self.rooms: dict[str, int] = {}
        self.classes: dict[str, int] = {}
        self.students: dict[str, int] = {}
        self.courses: dict[str, int] = {}
        self.times: dict[Time, int] = {}
        self.seats: dict[int, int] = {}
        self.sections: list[Row] = []
        self.limits: dict[int, int] = {}
        self.parents: dict[int, int] = {}
        self.tree: dict[str, dict[str, dict[str, list[int]]]] = {}
        self.closed: dict[int, list[Time]] = defaultdict(list)
        self.trips: dict[int, dict[int, int]] = defaultdict(dict)
        self.class_times: dict[int, dict[int, int]] = defaultdict(dict)
        self.class_rooms: dict[int, dict[int, int]] = defaultdict(dict)
        self.rules: list[Distribution] = []
        self.wishes: dict[int, dict[int, None]] = defaultdict(dict)
        self.places: dict[int, Placement] = {}
        self.taken: dict[int, list[int]] = defaultdict(list)

    def read(self) -> tuple[Problem, Timetable]:
        for page, take in (
            (Page.ROOMS, self._room),
            (Page.SECTIONS, self._section),
            (Page.SECTIONS, self._parent),
            (Page.UNAVAILABLE, self._unavailable),
            (Page.TRAVEL, self._trip),
            (Page.TIMES, self._class_time),
            (Page.CLASS_ROOMS, self._class_room),
            (Page.DISTRIBUTIONS, self._distribution),
            (Page.STUDENTS, self._student),
            (Page.TIMETABLE, self._placement),
            (Page.ENROLMENTS, self._enrolment),
        ):
            self.tables.each(page, take)
        self.tables.check()
        problem = self._problem()
        timeless = _("This class has no row in the sheet {sheet}.").format(sheet=Page.TIMES.label)
        self.tables.faults += [
            *(
                Notice(text, place=self.sections[c][Column.PARENT].place)
                for c, text in parent_faults(problem)
            ),
            *(
                Notice(timeless, place=row[Column.CLASS].place)
                for c, row in enumerate(self.sections)
                if not self.class_times[c]
            ),
        ]
        self.tables.check()
        validate(problem)
        enrolments = (tuple(sorted(self.taken[student])) for student in self.students.values())
        return problem, Timetable(tuple(map(self.places.get, self.classes.values())), tuple(enrolments))

    def _problem(self) -> Problem:
        def configuration(name: str, subparts: dict[str, list[int]]) -> Configuration:
            return Configuration(name, tuple(Subpart(part, tuple(own)) for part, own in subparts.items()))

        def section(name: str, c: int) -> Class:
            times, rooms = tuple(self.class_times[c].items()), tuple(self.class_rooms[c].items())
            return Class(name, self.limits[c], times, rooms, self.parents.get(c))

        return replace(
            self.term,
            times=tuple(self.times),
            rooms=tuple(
                Room(name, self.seats[at], tuple(self.closed[at]), tuple(self.trips[at].items()))
                for name, at in self.rooms.items()
            ),
            classes=tuple(section(*each) for each in self.classes.items()),
            courses=tuple(
                Course(name, tuple(configuration(*each) for each in own.items()))
                for name, own in self.tree.items()
            ),
            distributions=tuple(self.rules),
            students=tuple(Student(name, tuple(self.wishes[at])) for name, at in self.students.items()),
        )

    def _new(self, cell: Cell, among: dict[str, int]) -> int:
        if cells.name(cell) in among:
            raise _twice(cell)
        return among.setdefault(cell.text, len(among))

    def _known_room(self, row: Row, column: Column = Column.ROOM) -> int:
        return cells.known(row.filled(column), self.rooms, Page.ROOMS.label)

    def _known_class(self, row: Row, column: Column = Column.CLASS) -> int:
        return cells.known(row.filled(column), self.classes, Page.SECTIONS.label)

    def _meeting(self, row: Row) -> int:
        time = self.calendar.time(row)
        if not (time.days and time.weeks):
            raise fault(
                row[Column.WEEKS if time.days else Column.DAYS], _("This time has no day or no week.")
            )
        return self.times.setdefault(time, len(self.times))

    def _room(self, row: Row) -> None:
        room = self._new(row.filled(Column.ROOM), self.rooms)
        self.seats[room] = cells.number(row[Column.SEATS], 0, most=10**15)

    def _section(self, row: Row) -> None:
        c = self._new(row.filled(Column.CLASS), self.classes)
        self.sections.append(row)
        course = cells.name(row.filled(Column.COURSE))
        self.courses.setdefault(course, len(self.courses))
        configuration = self.tree.setdefault(course, {}).setdefault(
            cells.name(row.filled(Column.CONFIGURATION)), {}
        )
        configuration.setdefault(cells.name(row.filled(Column.SUBPART)), []).append(c)
        self.limits[c] = cells.number(row[Column.LIMIT])

    def _parent(self, row: Row) -> None:
        if row[Column.PARENT].text and (c := self.classes.get(row[Column.CLASS].text)) is not None:
            self.parents[c] = self._known_class(row, Column.PARENT)

    def _unavailable(self, row: Row) -> None:
        self.closed[self._known_room(row)].append(self.calendar.time(row))

    def _trip(self, row: Row) -> None:
        here, there, cell = (
            self._known_room(row),
            self._known_room(row, Column.OTHER_ROOM),
            row[Column.MINUTES],
        )
        slots = self.calendar.slots(cell, cells.number(cell, most=self.term.minutes(model.LARGEST_NUMBER)))
        if {self.trips[here].get(there, slots), self.trips[there].get(here, slots)} != {slots}:
            raise fault(cell, _("These two rooms are given two different travel times."))
        self.trips[here][there] = slots

    def _option(self, row: Row, options: dict[int, int], option: int) -> None:
        if option in options:
            raise _twice(row[Column.CLASS])
        options[option] = cells.number(row[Column.PENALTY], 0)

    def _class_time(self, row: Row) -> None:
        self._option(row, self.class_times[self._known_class(row)], self._meeting(row))

    def _class_room(self, row: Row) -> None:
        self._option(row, self.class_rooms[self._known_class(row)], self._known_room(row))

    def _distribution(self, row: Row) -> None:
        cell, weight = row.filled(Column.TYPE), row[Column.PENALTY]
        try:
            kind, parameters = distribution_type(cell.text)
        except InputError as error:
            raise fault(cell, error.notices[0].message, error.notices[0].remedy) from None
        penalty = None if Word.named(weight.text) is Word.HARD else cells.number(weight)
        classes = dict.fromkeys(cells.several(row.repeated, self.classes, Page.SECTIONS.label))
        self.rules.append(Distribution(kind, tuple(classes), parameters, penalty))

    def _student(self, row: Row) -> None:
        """A student may have several rows."""
        student = self.students.setdefault(cells.name(row.filled(Column.STUDENT)), len(self.students))
        self.wishes[student] |= dict.fromkeys(cells.several(row.repeated, self.courses, Page.SECTIONS.label))

    def _placement(self, row: Row) -> None:
        if (c := self._known_class(row)) in self.places:
            raise _twice(row[Column.CLASS])
        if (locked := flag(row[Column.LOCKED])) is None:
            raise fault(
                row[Column.LOCKED], _("Write {yes}, or leave the cell empty.").format(yes=Word.YES.label)
            )
        if any(row[column].text for column in (*WHEN, Column.ROOM)):
            room = self._known_room(row) if row[Column.ROOM].text else None
            self.places[c] = Placement(self._meeting(row), room, locked)

    def _enrolment(self, row: Row) -> None:
        student = cells.known(row.filled(Column.STUDENT), self.students, Page.STUDENTS.label)
        self.taken[student] += cells.several(row.repeated, self.classes, Page.SECTIONS.label)
