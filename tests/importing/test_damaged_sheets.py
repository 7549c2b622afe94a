"""Whatever stands in the cells, reading ends in a school that can be scored or in a message."""

import os
import random
from datetime import date, time

import pytest

from engine import api
from engine.formats.interface import OpenQuestions
from engine.formats.sheets import Broken, Sheet, read_sheets
from engine.formats.workbook import importer
from tests.importing import test_availability, test_finished_grids, test_layouts
from tests.support.spreadsheets import rows, source, written
from tests.support.workbook_schools import AWKWARD, Schools

ROUNDS = 20_000 if os.environ.get("HYPOTHESIS_PROFILE") == "thorough" else 150
ODD = (
    *AWKWARD,
    0.0,
    -1.0,
    2.5,
    64.0,
    99.0,
    1e18,
    True,
    date(2027, 2, 1),
    time(7, 30),
    Broken("#N/A"),
    "X",
    "²",
    "manhã",
    "Day 999",
)


def _cells(sheets):
    return {
        name: {
            (r, c): value for r, line in enumerate(rows(text), 1) for c, value in enumerate(line, 1) if value
        }
        for name, text in sheets.items()
    }


@pytest.fixture(scope="module")
def school():
    project = Schools(1, awkward=False).project(share=20)
    return project.with_timetable(project.timetable.fitted(project.problem))


@pytest.fixture(scope="module")
def books(school):
    ours = {
        s.name: {(c.row, c.column): c.value for c in s.cells()} for s in read_sheets(source(written(school)))
    }
    theirs = [*test_layouts.LAYOUTS.values(), *test_finished_grids.LAYOUTS.values()]
    theirs += [
        {"Aulas": test_availability.LESSONS, name: text} for name, text in test_availability.LAYOUTS.values()
    ]
    return [*map(_cells, theirs), *[ours] * 10]


def damaged(book, rng):
    sheets = {name: dict(cells) for name, cells in book.items()}
    for _change in range(rng.randint(1, 4)):
        cells = rng.choice([cells for cells in sheets.values() if cells])
        place = rng.choice(list(cells))
        cells[place] = rng.choice(["", rng.choice(ODD), rng.choice(list(cells.values()))])
    return tuple(Sheet.of(name, ((*at, cells[at]) for at in sorted(cells))) for name, cells in sheets.items())


def test_no_cell_causes_a_crash(school, books):
    read = 0
    for seed in range(ROUNDS):
        rng, answers = random.Random(seed), {}
        material = importer.Material("a.xlsx", damaged(rng.choice(books), rng))
        base = rng.choice([None, None, school])
        for _round in range(3):
            outcome = importer.attempt(material, answers, base)
            if not isinstance(outcome.error, OpenQuestions):
                break
            for asked in outcome.error.questions:
                answers[asked.key] = rng.choice([key for key, _label in asked.choices] or ["skip", "2"])
        if outcome.school:
            read += api.check(outcome.school).score is not None
        else:
            assert str(outcome.error).startswith("a.xlsx")
    assert read > ROUNDS / 2
