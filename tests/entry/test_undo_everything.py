"""Random edits of every kind, through the tables: the data stays sound, and undo gives it all back."""

import random
from collections import Counter
from fractions import Fraction

import pytest

from engine.weekly.edits import availability, groups, rules, week
from engine.weekly.edits.availability import Mark
from engine.weekly.edits.week import Shift
from engine.weekly.family import FAMILY
from engine.weekly.model import Kind
from engine.weekly.model.validation import validate
from engine.weekly.rules.catalogue import RULES
from engine.weekly.rules.presets import PRESETS
from engine.weekly.rules.selection import Selection
from engine.weekly.rules.settings import Sort, settings_of
from gui.document import Document
from gui.entry.desk import Desk
from gui.entry.sheets import resources
from gui.entry.sheets.base import Shape
from gui.entry.sheets.lessons import Lessons
from gui.entry.sheets.rules import Rules
from gui.entry.sheets.subjects import Choices, Subjects
from gui.entry.sheets.week import Days, Periods
from gui.entry.table.view import SheetView
from tests.support.entering import paste, select, small_school

SHEETS = (
    *(resources.Teachers, resources.Classes, resources.Rooms, resources.Students, resources.Equipment),
    *(Lessons, Lessons, Lessons, Subjects, Choices, Days, Periods, Rules),
)
WORDS = (
    "",
    "1",
    "2",
    "3",
    "2+1",
    "7:30",
    "yes",
    "Rui",
    "9A",
    "Lab, Gym",
    "Bia | Rui",
    "9A / Girls",
    "Required",
    "-",
    "<b>",
)


def edit_a_table(rng, view):
    rows, columns = view.rows.rowCount(), view.rows.columnCount()
    if not rows:
        return "nothing"
    view.columns.show_all(True)
    row, column = rng.randrange(rows), rng.randrange(columns)
    select(view, row, column, min(row + rng.randrange(2), rows - 1))
    heading = view.sheet.columns[column]
    offered = [
        *(heading.choices() if heading.choices else ()),
        *(WORDS[1:4] * 4 if heading.shape is Shape.NUMBER else ()),
    ]
    kind = rng.choice(["type"] * 6 + ["add"] * 3 + ["paste", "fill", "clear", "remove", "duplicate", "sort"])
    if kind == "type":
        view.cells().type(row, column, rng.choice([*offered, *WORDS]))
    elif kind == "add" and view.sheet.blank:
        view.go_to(None)
        view.cells().type(rows - 1, 0, rng.choice(["Bia", "9A", "8B", "Hall"]))
    elif kind == "paste":
        paste(view, "\n".join(rng.choice([*offered, *WORDS]) for _row in range(2)))
    elif kind == "sort" and not view.sheet.positional:
        view.rows.order_by((column, True))
    elif kind in view.commands and view.commands[kind].isVisible():
        view.commands[kind].trigger()
    return kind


def random_rule(rng, problem):
    def some(items):
        return tuple(rng.sample(list(items), min(len(items), rng.randrange(3))))

    kind = rng.choice(list(RULES.values()))
    made = {
        Sort.SLOTS: lambda: frozenset(some(problem.week.slots)),
        Sort.RESOURCES: lambda: some(problem.resource),
        Sort.COURSES: lambda: Selection(courses=some(problem.course)),
    }
    values = {field.name: made[field.sort]() for field in settings_of(kind) if field.sort in made}
    return kind(who=Selection(some(problem.resource), some(problem.course)), weight=Fraction(2), **values)


def other_edits(rng, problem):
    classes = [resource.id for resource in problem.of_kind(Kind.CLASS)]
    days = list(range(len(problem.week.days)))
    periods = week.bells([Shift("am", rng.randint(1, 5)), Shift("pm", rng.randint(0, 2))])
    return {
        "paint": lambda d: availability.paint(
            d, list(d.resources)[:2], problem.week.slots[::3], rng.choice(list(Mark))
        ),
        "divide": lambda d: classes and groups.divide(d, rng.choice(classes), "", ["x", "y"]),
        "rule": lambda d: rules.add(d, random_rule(rng, problem)),
        "preset": lambda d: rules.use_preset(d, rng.choice(list(PRESETS.values()))),
        "order": lambda d: week.arrange_days(d, rng.sample(days, len(days))),
        "insert": lambda d: week.insert_period(d, days, rng.randrange(4)),
        "week": lambda d: week.replace_week(
            d, week.standard_week(["Monday", "Friday"], periods, rng.randint(1, 2))
        ),
    }


@pytest.mark.parametrize("seed", range(4))
def test_undoing_random_edits_gives_the_first_document_back(qtbot, seed):
    rng, document, done = random.Random(seed), Document(), Counter()
    document.open(small_school())
    desk = Desk(document)
    views = [SheetView(sheet(), desk) for sheet in SHEETS]
    for view in views:
        qtbot.addWidget(view)
        document.changed.connect(view.refresh)
    states = [document.project]
    for _step in range(250):
        if rng.random() < 0.75:
            kind = edit_a_table(rng, rng.choice(views))
        else:
            kind, change = rng.choice(list(other_edits(rng, document.problem).items()))
            desk.edit(kind, change)
        if document.project is not states[-1]:
            states.append(document.project)
            done[kind] += 1
            problem = document.problem
            validate(problem)
            assert document.timetable.fitted(problem) == document.timetable
            assert all(
                problem.week.has(slot) for r in problem.resources for slot in r.unavailable | r.disliked
            )
            FAMILY.evaluate(problem, document.timetable)
        assert document.history.count() == len(states) - 1
    assert len(done) >= 10, done
    for state in reversed(states[:-1]):
        document.history.undo()
        assert document.project == state
    assert document.project == small_school()
    assert not document.modified
    document.history.setIndex(len(states) - 1)
    assert document.project == states[-1]
