"""Workbooks made from rows of values, and schools reduced to what a person would compare."""

import io
from pathlib import Path

import openpyxl

from engine.formats import registry
from engine.formats.interface import Options, Source, Target
from engine.weekly.model import Kind


def rows(text):
    """From lines such as "6A | Arte | 2". Whole numbers become numbers, and a backslash a line break."""
    lines = (
        [cell.strip().replace("\\", "\n") for cell in line.split("|")]
        for line in text.strip("\n").split("\n")
    )
    return [[int(cell) if cell.isdigit() else cell or None for cell in line] for line in lines]


def workbook(sheets, merged=()):
    """`merged` holds ranges such as "Aulas!A2:A4"."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, content in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows(content) if isinstance(content, str) else content:
            sheet.append(row)
    for area in merged:
        name, cells = area.split("!")
        book[name].merge_cells(cells)
    return saved(book)


def saved(book):
    packed = io.BytesIO()
    book.save(packed)
    return packed.getvalue()


def opened(data):
    return openpyxl.load_workbook(io.BytesIO(data))


def source(data, answers=None, name="school.xlsx"):
    return Source(Path(name), workbook(data) if isinstance(data, dict) else data, Options(answers))


def read(data, answers=None):
    return registry.read_source(source(data, answers))


def written(project, name=None):
    (data,) = registry.render(project, Target(Path("school.xlsx")), name).values()
    return data


def _names(problem, course, kind):
    return "+".join(sorted(resource.name for resource in problem.fixed(course, kind)))


def _key(problem, course):
    return _names(problem, course, Kind.CLASS), course.subject, _names(problem, course, Kind.TEACHER)


def loads(project):
    return sorted((*_key(project.problem, course), course.periods) for course in project.problem.courses)


def away(project, marked="unavailable"):
    return {r.name: set(getattr(r, marked)) for r in project.problem.resources if getattr(r, marked)}


def placed(project):
    problem = project.problem
    return sorted(
        (lesson.start.day, lesson.start.period + step, *_key(problem, problem.course[lesson.course]))
        for lesson in project.timetable.lessons
        if lesson.start
        for step in range(lesson.length)
    )


def said(project):
    return "\n".join(map(str, project.notices))
