"""The plain workbook."""

import io
import math
from collections import defaultdict
from fractions import Fraction
from typing import Any

from engine.formats.interface import Source
from engine.project import Project
from engine.weekly.model import Course, Day, Kind, Period, Problem, Resource, Slot, Timetable, Week
from engine.weekly.model.validation import validate
from engine.weekly.rules.compact import MissingDoubles, TeacherDays, TeacherGaps


def _tables(source: Source) -> dict[str, list[dict[str, Any]]]:
    from python_calamine import CalamineWorkbook

    book = CalamineWorkbook.from_filelike(io.BytesIO(source.data))
    sheets = {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}
    return {
        name: [dict(zip(map(str, rows[0]), row, strict=True)) for row in rows[1:]]
        for name, rows in sheets.items()
    }


def recognises(source: Source) -> bool:
    return "xl/workbook.xml" in source.zip_names and {"Lessons", "Week"} <= _tables(source).keys()


def read(source: Source) -> Project[Problem, Timetable]:
    tables = _tables(source)
    week = Week(tuple(Day(row["Day"], (Period(),) * int(row["Periods"])) for row in tables["Week"]))
    days = {day.name: position for position, day in enumerate(week.days)}
    away: dict[str, set[Slot]] = defaultdict(set)
    for row in tables.get("Unavailable", ()):
        away[row["Teacher"]].add(Slot(days[row["Day"]], int(row["Period"]) - 1))
    resources = [
        Resource(f"{kind}:{name}", kind, name, frozenset(away[name] if kind is Kind.TEACHER else ()))
        for kind, column in ((Kind.CLASS, "Class"), (Kind.TEACHER, "Teacher"))
        for name in dict.fromkeys(row[column] for row in tables["Lessons"])
    ]
    courses = [
        Course(
            f"{row['Class']}/{row['Subject']}/{row['Teacher']}",
            row["Subject"],
            int(row["Lessons"]),
            (f"class:{row['Class']}", f"teacher:{row['Teacher']}"),
            max_per_day=int(row.get("Max per day") or max(2, math.ceil(row["Lessons"] / len(days)))),
            doubles=int(row.get("Doubles") or 0),
        )
        for row in tables["Lessons"]
    ]
    known = {rule.name: rule for rule in (TeacherDays, TeacherGaps, MissingDoubles)}
    rules = [known[row["Rule"]](weight=Fraction(str(row["Weight"]))) for row in tables.get("Rules", ())]
    problem = Problem(week, tuple(resources), tuple(courses), tuple(rules))
    validate(problem)
    return Project(problem, Timetable.empty(problem))
