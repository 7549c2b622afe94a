from dataclasses import replace

import pytest

import engine
from engine.reports import paging
from engine.reports.contents import Contents
from engine.weekly.model import Day, Kind, Period, Resource, Slot, Week
from tests.support.printed_school import PERIODS, crowded, school, term, with_problem


def grids(project, part):
    return {grid.title: grid for grid in Contents(project).chapter(part).grids}


def filled(grid):
    return {cell[:3]: [entry.texts for entry in cell.entries] for cell in grid.cells if cell.entries}


def test_a_class_gets_only_its_shift_with_the_break_by_name():
    made = grids(school(), "class")
    assert [row.caption for row in made["6A"].rows] == [
        "1  07:00–07:50",
        "2  07:50–08:40",
        "Recreio  08:40–09:00",
        "3  09:00–09:50",
    ]
    assert [row.label for row in made["7B"].rows] == ["4", "5"]


def test_a_teacher_of_both_shifts_gets_both_and_an_idle_one_no_page():
    made = grids(school(), "teacher")
    assert [row.label for row in made["Ana"].rows] == ["1", "2", "Recreio", "3", "Afternoon", "4", "5"]
    assert list(made) == ["Ana", "Rui"]


def test_a_double_is_one_cell_but_not_across_a_break_and_groups_share_a_cell():
    assert filled(grids(school(), "class")["6A"]) == {
        (0, 0, 2): [("Maths", "Ana", "Lab")],
        (3, 0, 1): [("Maths", "Ana", "Lab")],
        (0, 1, 1): [("French", "G1", "Ana"), ("German", "G2", "Rui")],
    }


def test_what_is_not_placed_is_said():
    made = grids(school(), "class")
    assert (made["7B"].note, made["6A"].note) == ("Not placed: Art", "")


def test_periods_at_which_a_class_is_never_there_are_left_out():
    project = with_problem(school(), week=Week.regular(("Monday", "Tuesday"), 5))
    mornings = frozenset(Slot(day, period) for day in range(2) for period in range(3))
    resources = (replace(r, unavailable=mornings) if r.id == "7B" else r for r in project.problem.resources)
    made = grids(with_problem(project, resources=tuple(resources)), "class")
    assert (len(made["6A"].rows), [row.label for row in made["7B"].rows]) == (5, ["4", "5"])


def test_a_day_with_other_bells_says_so_and_a_short_day_is_closed():
    late = (Period("", 480, 525, "Morning"),)
    week = Week((Day("Monday", PERIODS), Day("Tuesday", late), Day("Wednesday", PERIODS)))
    grid = grids(with_problem(school(days="abc"), week=week), "class")["6A"]
    assert grid.rows[0].clock == "07:00–07:50"
    assert [cell[:2] for cell in grid.cells if cell.closed] == [(1, 1), (3, 1)]
    assert {cell[:2]: cell.clock for cell in grid.cells if cell.clock} == {(0, 1): "08:00–08:45"}


def test_the_whole_school_has_a_grid_for_each_shift():
    made = grids(school(), "school")
    assert {title: grid.columns for title, grid in made.items()} == {
        "Whole school · Morning": ("6A",),
        "Whole school · Afternoon": ("7B",),
    }
    assert [name for name, _rows in made["Whole school · Morning"].sections()] == ["Monday", "Tuesday"]


def test_classes_are_handed_out_rather_than_their_subgroups():
    project = crowded(4)
    above = (
        Resource("a", Kind.CLASS, "5a", members=("c0", "c1")),
        Resource("b", Kind.CLASS, "5b", members=("c2", "c3")),
        Resource("l", Kind.CLASS, "Latin", members=("c0", "c2")),
        Resource("y", Kind.CLASS, "5", members=("a", "b", "l")),
    )
    project = with_problem(project, resources=project.problem.resources + above)
    assert (list(grids(project, "class")), list(grids(project, "year"))) == (["5a", "5b"], ["5"])
    assert "Latin" in grids(project, "group")


def test_a_term_has_a_row_for_each_start_and_names_the_weeks():
    grid = grids(term(), "course")["Logic"]
    assert [row.label for row in grid.rows] == ["08:00", "09:00"]
    titles = {place: [texts[0] for texts in entries] for place, entries in filled(grid).items()}
    assert titles == {(0, 0, 1): ["Lecture"], (1, 0, 1): ["Lecture", "Seminar"], (0, 2, 2): ["Lecture"]}
    assert filled(grid)[0, 0, 1][0][1:] == ("08:00–09:30", "Hall", "weeks 1, 3")


@pytest.mark.parametrize("project", [school(), term()], ids=["school", "term"])
def test_cells_cover_every_grid_and_every_piece_of_it_exactly_once(project):
    contents = Contents(project)
    for whole in (
        grid for chapter in contents.report(list(contents.parts)).chapters for grid in chapter.grids
    ):
        for grid in (whole, paging.piece(whole, range(1, len(whole.rows)), range(1))):
            covered = sorted((c.row + step, c.column) for c in grid.cells for step in range(c.height))
            rows = [at for at, row in enumerate(grid.rows) if not row.is_break]
            assert covered == [(at, column) for at in rows for column in range(len(grid.columns))]


def test_pages_are_cut_between_days_and_evenly():
    (grid,) = grids(crowded(1, periods=4), "school").values()
    assert paging.row_runs(grid, [1.0] * 20, 17) == [range(12), range(12, 20)]
    assert all(len(run) <= 3 for run in paging.row_runs(grid, [1.0] * 20, 3))
    assert paging.column_runs(13, 12) == [range(7), range(7, 13)]


def test_the_reviews_list_rules_and_what_is_broken():
    contents = Contents(school())
    (rules,), (broken,) = (contents.chapter(part).listings for part in ("rules", "violations"))
    assert rules.rows[-1][1:] == ("All teachers", "", "Weight 1", 0)
    assert [(row[0], "Art" in row[2]) for row in broken.rows] == [("Must hold", True)]


def test_without_classes_the_usual_handout_is_a_list_by_day():
    project = crowded(1, periods=2)
    courses = tuple(replace(course, resources=()) for course in project.problem.courses)
    contents = Contents(with_problem(project, resources=(), courses=courses))
    assert contents.usual("school", "class", "teacher") == ["list"]
    assert contents.chapter("list").listings[0].rows[1:3] == (("Mon", "2", "Sc0x1z"), ("Tue", "1", "Sc0x2z"))
    assert Contents(term()).chapter("list").listings[0].rows[1][:3] == ("Mon", "09:00–10:00", "Seminar")


def test_frames_of_a_school():
    project = school()
    moved = replace(project.timetable.lessons[3], start=Slot(1, 2))
    frames = engine.frames(
        project.with_timetable(project.timetable.changed({1: replace(moved, course="maths")}))
    )
    timetable, statistics = frames["timetable"], frames["statistics"].set_index("name")
    assert (len(timetable), timetable["day"].isna().sum()) == (8, 1)
    assert list(timetable.iloc[0]) == [
        "Monday",
        1,
        "07:00",
        "07:50",
        "6A",
        "Maths",
        "Ana",
        "Lab",
        False,
        "maths",
    ]
    assert list(statistics.loc["Ana"]) == ["teacher", 6, 1, 2, 4, 2, 0, 2]
    assert frames["violations"].groupby("rule")["cost"].sum()["teacher-gaps"] == 2


def test_frames_of_a_term():
    timetable = engine.frames(term())["timetable"]
    assert list(timetable["class"]) == ["Lecture", "Seminar", "Lecture"]
    assert list(timetable.iloc[2]) == ["Wed", "08:00", "09:30", (1, 3), "Logic", "Lecture", "Hall", 0, False]
