"""A made-up evening college in which the generator also chooses the teachers."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from engine.project import Details, Project
from engine.weekly.model import Course, Day, Kind, Period, Problem, Resource, Role, Slot, Timetable, Week
from engine.weekly.rules.base import Rule
from engine.weekly.rules.presets import EVENING_COLLEGE
from engine.weekly.rules.selection import Selection
from engine.weekly.rules.staffing import ContractHours, WantedHours


class Lecturer(NamedTuple):
    name: str
    preferred: tuple[str, ...]
    qualified: tuple[str, ...]
    """Beside the preferred subjects."""
    wanted_hours: int
    contract_hours: int
    days_away: tuple[int, ...] = ()


LECTURERS = (
    Lecturer("Adriana", ("Calculus", "Algebra"), ("Statistics", "Logic"), 12, 16),
    Lecturer("Bruno", ("Statistics", "Financial Maths"), ("Calculus", "Algebra"), 12, 16, (4,)),
    Lecturer("Camila", ("Programming", "Algorithms"), ("Databases", "Logic"), 8, 16, (5,)),
    Lecturer("Diego", ("Databases", "Software Design"), ("Programming", "Information Systems"), 8, 12, (0,)),
    Lecturer("Estela", ("Networks", "Operating Systems"), ("Algorithms", "Security"), 8, 12, (2,)),
    Lecturer("Felipe", ("Security", "Information Systems"), ("Networks", "Software Design"), 8, 12, (1, 5)),
    Lecturer("Glória", ("Accounting", "Finance"), ("Financial Maths", "Economics"), 8, 12, (3,)),
    Lecturer("Hugo", ("Management", "Strategy"), ("Marketing", "Projects", "Logistics"), 12, 16),
    Lecturer("Isabel", ("Marketing", "Writing"), ("Management", "Ethics"), 12, 16, (0, 5)),
    Lecturer("Jonas", ("Economics", "Logistics", "Projects"), ("Finance", "Strategy"), 12, 16, (4,)),
    Lecturer("Lívia", ("Law", "Ethics"), ("Writing",), 8, 12, (1, 3)),
)
CURRICULA = {
    "Computing 1": {"Calculus": 4, "Programming": 4, "Logic": 4, "Algebra": 4, "Writing": 2},
    "Computing 2": {"Algorithms": 4, "Databases": 4, "Statistics": 4, "Operating Systems": 4, "Ethics": 2},
    "Computing 3": {"Networks": 4, "Software Design": 4, "Security": 4, "Projects": 4},
    "Business 1": {"Management": 4, "Economics": 4, "Calculus": 4, "Accounting": 4, "Writing": 4},
    "Business 2": {"Marketing": 4, "Statistics": 4, "Financial Maths": 4, "Law": 4, "Ethics": 2},
    "Business 3": {"Strategy": 4, "Finance": 4, "Logistics": 4, "Information Systems": 4},
}
DEMANDING = ("Calculus", "Algebra", "Algorithms", "Statistics", "Financial Maths", "Finance")


def _day(name: str, first_bell: int, shift: str) -> Day:
    starts = (first_bell + minutes for minutes in (0, 50, 115, 165))
    periods = (
        Period(starts=start, ends=start + 50, shift=shift, break_after="Break" if number == 2 else None)
        for number, start in enumerate(starts, 1)
    )
    return Day(name, tuple(periods))


def _resources() -> Iterator[Resource]:
    for lecturer in LECTURERS:
        away = frozenset(Slot(day, period) for day in lecturer.days_away for period in range(4))
        tags = frozenset(lecturer.preferred)
        yield Resource(f"teacher:{lecturer.name}", Kind.TEACHER, lecturer.name, away, tags=tags)
    for name in CURRICULA:
        yield Resource(f"class:{name}", Kind.CLASS, name)


def _courses() -> Iterator[Course]:
    for name, subjects in CURRICULA.items():
        for subject, periods in subjects.items():
            able = tuple(f"teacher:{x.name}" for x in LECTURERS if subject in x.preferred + x.qualified)
            yield Course(
                f"{name}-{subject}",
                subject,
                periods,
                (f"class:{name}",),
                (Role(Kind.TEACHER, able),),
                blocks=(2,) * (periods // 2),
                tags=frozenset({"demanding"} if subject in DEMANDING else ()),
            )


def _who_has(field: str) -> dict[int, Selection]:
    """The lecturers with each number of hours."""
    return {
        hours: Selection(tuple(f"teacher:{x.name}" for x in LECTURERS if getattr(x, field) == hours))
        for hours in sorted({getattr(lecturer, field) for lecturer in LECTURERS})
    }


def _rules() -> Iterator[Rule]:
    for rule in EVENING_COLLEGE.rules:
        if isinstance(rule, WantedHours):
            yield from (replace(rule, who=who, most=hours) for hours, who in _who_has("wanted_hours").items())
        else:
            yield rule
    for hours, who in _who_has("contract_hours").items():
        yield ContractHours(hard=True, who=who, most=hours)


def evening_college() -> Project[Problem, Timetable]:
    evenings = (
        _day(name, 19 * 60, "Evening") for name in ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday")
    )
    week = Week((*evenings, _day("Saturday", 8 * 60, "Morning")))
    name = "Jacarandá Evening College (made up)"
    problem = Problem(week, tuple(_resources()), tuple(_courses()), tuple(_rules()), name)
    details = Details(footer="The college and its people are made up.")
    return Project(problem, Timetable.empty(problem), details=details)
