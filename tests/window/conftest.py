import pytest

from engine.project import Project
from tests.support.notation import build, rule
from tests.support.window import settle, window  # noqa: F401

LESSONS = {
    "Maths Ana 7A": "Mon1 Mon2 Wed1",
    "Art Rui 7A": "Mon3 -",
    "Maths/2 Ana 7B": "Tue1 Mon4",
    "Music Bia 7B": "Tue2@R1",
}


@pytest.fixture
def page(qtbot, window):  # noqa: F811
    """A small school's page, showing 7A. Ana has a gap on Monday, and one lesson of Art is unplaced."""
    problem, timetable, _marked = build(LESSONS, [rule("teacher-gaps", weight=3)])
    window.open_project(Project(problem, timetable))
    return settle(qtbot, window)
