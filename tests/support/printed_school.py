"""A made-up school with two shifts, a break, a double, a split class and a lesson that is not placed."""

from dataclasses import replace
from datetime import date

from engine.project import Details, Project
from engine.weekly.model import Course, Day, Kind, Lesson, Period, Problem, Resource, Slot, Timetable, Week
from engine.weekly.rules.catalogue import RULES

PERIODS = (
    Period("", 420, 470, "Morning"),
    Period("", 470, 520, "Morning", break_after="Recreio"),
    Period("", 540, 590, "Morning"),
    Period("", 780, 830, "Afternoon"),
    Period("", 830, 880, "Afternoon"),
)
AWKWARD = {
    "Ana": "=1+1",
    "Rui": "con",
    "6A": "<b>7/A</b> & [x]:*?",
    "7B": "<B>7\\a</B> & [x]:*?",
    "Maths": '=HYPERLINK("x")',
    "Art": "<script>alert(1)</script>",
    "French": "Fran\x07ces;\nEND:VEVENT",
    "Lab": "@" + "Laboratório de Ciências da Natureza " * 12,
    "Made-up School": "R&D <i>School</i> &P",
}


def school(names=None, days=("Monday", "Tuesday"), cycle=1):
    def name(plain):
        return (names or {}).get(plain, plain)

    resources = (
        *(Resource(x, Kind.TEACHER, name(x)) for x in ("Ana", "Rui", "Idle")),
        *(Resource(x, Kind.CLASS, name(x)) for x in ("6A", "7B")),
        *(Resource(x, Kind.CLASS, x, parent="6A", division="Languages") for x in ("G1", "G2")),
        Resource("Lab", Kind.ROOM, name("Lab")),
    )
    courses = (
        Course("maths", name("Maths"), 3, ("Ana", "6A", "Lab")),
        Course("french", name("French"), 1, ("Ana", "G1")),
        Course("german", "German", 1, ("Rui", "G2")),
        Course("art", name("Art"), 3, ("Ana", "7B"), blocks=(2, 1)),
    )
    week = Week(tuple(Day(day, PERIODS) for day in days), cycle)
    problem = Problem(week, resources, courses, (RULES["teacher-gaps"](),), name("Made-up School"))
    lessons = (
        *(Lesson("maths", Slot(0, period)) for period in range(3)),
        Lesson("french", Slot(1, 0)),
        Lesson("german", Slot(1, 0)),
        Lesson("art", Slot(len(days) - 1, 3), 2),
    )
    details = Details("First term", "The office", term_start=date(2027, 2, 2), term_end=date(2027, 3, 1))
    return Project(problem, Timetable(lessons).fitted(problem), details=details)


def with_problem(project, **changes):
    return replace(project, problem=replace(project.problem, **changes))


def crowded(classes, periods=6):
    """Every class is busy all week, each lesson with a subject that no other has."""
    resources = tuple(Resource(f"c{n}", Kind.CLASS, f"Class{n}") for n in range(classes))
    week = Week.regular(("Mon", "Tue", "Wed", "Thu", "Fri"), periods)
    pairs = [
        (f"S{each.id}x{time}z", each.id, slot) for each in resources for time, slot in enumerate(week.slots)
    ]
    problem = Problem(week, resources, tuple(Course(name, name, 1, (group,)) for name, group, _slot in pairs))
    return Project(problem, Timetable(tuple(Lesson(name, slot) for name, _group, slot in pairs)))


def term():
    """A lecture on Monday and Wednesday of weeks 1 and 3, and a seminar that overlaps it."""
    from engine.semester import model

    times = (model.Time(0b101, 0b101, 96, 18), model.Time(0b1, 0b111, 108, 12))
    classes = (model.Class("Lecture", 9, ((0, 0),), ((0, 0),)), model.Class("Seminar", 9, ((1, 0),)))
    subparts = (model.Subpart("a", (0,)), model.Subpart("b", (1,)))
    courses = (model.Course("Logic", (model.Configuration("c", subparts),)),)
    problem = model.Problem(
        "Term", 7, 3, 288, model.Weights(), times, (model.Room("Hall"),), classes, courses
    )
    timetable = model.Timetable((model.Placement(0, 0), model.Placement(1)))
    return Project(problem, timetable, details=Details(term_start=date(2027, 2, 1)))
