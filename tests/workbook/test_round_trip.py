from dataclasses import replace

import pytest

from engine import api
from engine.i18n import speaking
from engine.project import Project
from engine.weekly.edits import new_school
from engine.weekly.model import Course, Timetable
from engine.weekly.rules.between import NotOverlapping
from engine.weekly.rules.selection import Selection
from tests.support.spreadsheets import opened, placed, read, saved, written
from tests.support.workbook_schools import Schools


def assert_same(back, project):
    """Part by part, so that a failure is short."""
    for part in ("resources", "courses", "rules"):
        for got, wanted in zip(getattr(back.problem, part), getattr(project.problem, part), strict=True):
            assert got == wanted
    assert back.problem.week == project.problem.week
    assert back.timetable == project.timetable
    assert back == project


@pytest.mark.parametrize("seed", range(20))
def test_any_school_survives_whole(seed):
    project = Schools(seed).project()
    with speaking("pt-BR" if seed % 3 else "en"):
        data = written(project)
    back = read(data)
    assert_same(back, project)
    backwards = any(None not in (p.starts, p.ends) and p.ends <= p.starts for p in back.problem.week.periods)
    assert {notice.message for notice in back.notices} == (
        {"It ends before it starts."} if backwards else set()
    )


@pytest.mark.parametrize("seed", range(3, 6))
def test_the_visible_sheets_alone_hold_the_school(seed):
    project = Schools(seed, awkward=False).project()
    days = project.problem.week.days
    within = [
        x
        for x in project.timetable.lessons
        if x.start and x.start.period + x.length <= len(days[x.start.day].periods)
    ]
    project = project.with_timetable(Timetable(tuple(within)).fitted(project.problem))
    book = opened(written(project))
    del book["Horarium"]
    back = read(saved(book))

    def cells(school):
        sheets = opened(written(replace(school, timetable=Timetable.empty(school.problem))))
        visible = (sheet for sheet in sheets if sheet.title != "Horarium")
        return {(sheet.title, *sorted(map(str, row))) for sheet in visible for row in sheet.values}

    assert cells(back) == cells(project)
    assert placed(back) == placed(project)


@pytest.mark.parametrize("name", ["escola", "school", "evening-college"])
def test_the_samples_survive(name):
    project = replace(api.load(f"resources/samples/{name}.horarium"), origin="workbook")
    assert_same(read(written(project)), project)


def test_an_empty_school_has_the_five_sheets():
    project = Project(new_school(), Timetable(), origin="workbook")
    data = written(project)
    headers = {sheet.title: [cell.value for cell in sheet[1]] for sheet in opened(data)}
    assert headers["Lessons"] == ["Class", "Subject", "Teacher", "Lessons", "Max per day", "Doubles"]
    assert headers["Unavailable"] == ["Teacher", "Day", "Period"]
    assert headers["Week"] == ["Day", "Periods"]
    assert headers["Rules"][:2] == ["Rule", "Weight"]
    assert headers["Timetable"] == ["Day", "Period", "Class", "Subject", "Teacher", "Room", "Locked"]
    assert read(data) == project


def test_a_list_too_long_for_a_cell_survives():
    courses = tuple(Course(f"{number} {'x' * 400}", "Exam", 1) for number in range(100))
    rule = NotOverlapping(who=Selection(courses=tuple(course.id for course in courses)))
    problem = replace(new_school(), courses=courses, rules=(rule,))
    data = written(Project(problem, Timetable.empty(problem)))
    assert "Long texts" in opened(data).sheetnames
    assert read(data).problem == problem


def test_no_cell_is_a_formula():
    books = (opened(written(Schools(seed).project())) for seed in range(3))
    cells = [cell for book in books for sheet in book for row in sheet.iter_rows() for cell in row]
    assert any(str(cell.value).startswith("=") for cell in cells)
    assert not any(cell.data_type == "f" for cell in cells)
