"""Importing into an open project, and an export that comes back edited."""

import io
import json
import zipfile
from dataclasses import replace

import pytest

from engine import api
from engine.cli.main import main
from engine.formats.interface import OpenQuestions
from engine.formats.workbook import importer
from engine.i18n import speaking
from engine.weekly.model import Slot, Timetable
from tests.support.spreadsheets import (
    away,
    loads,
    opened,
    placed,
    read,
    said,
    saved,
    source,
    workbook,
    written,
)
from tests.support.workbook_schools import Schools

LESSONS = """
Class|Subject|Teacher|Lessons|Max per day|Blocks
6A|Maths|Ana|3|2|2+1
6A|Art|Bia|1|1
7A|Art|Bia|2|2
7A|Music|José|1|2"""
TIMETABLE = """
Day|Period|Class|Subject|Locked
Monday|1|6A|Maths
Monday|2|6A|Maths
Tuesday|3|6A|Maths
Monday|3|6A|Art
Monday|1|7A|Art
Tuesday|1|7A|Art
Tuesday|2|7A|Music|yes"""
HEAD = "Turma|Disciplina|Professor|Aulas"


@pytest.fixture
def school():
    sheets = {
        "Lessons": LESSONS,
        "Unavailable": "Teacher|Day|Period\nJosé|Monday|1",
        "Week": "Day|Periods\nMonday|3\nTuesday|3\nWednesday|3",
        "Rules": "Rule|Weight|For\nteacher-gaps|7|Bia",
        "Timetable": TIMETABLE,
    }
    return read(sheets)


def attempt(base, data, answers=None):
    return importer.attempt(importer.from_source(source(data)), answers or {}, base)


def merged(base, data, answers=None):
    outcome = attempt(base, data, answers)
    assert outcome.error is None
    return outcome.school, [change.text for change in outcome.changes]


def edited(data, sheet, **cells):
    """A value that is the address of a cell is what that cell held."""
    book = opened(data)
    page = book[sheet]
    held = {cell.coordinate: cell.value for row in page.iter_rows() for cell in row}
    for area in list(page.merged_cells.ranges):
        if any(address in area for address in cells):
            page.unmerge_cells(str(area))
    for address, value in cells.items():
        page[address] = held.get(value, value)
    return saved(book)


@pytest.mark.parametrize("seed", range(4))
def test_an_unchanged_export_is_no_change(seed):
    project = Schools(seed).project()
    project = project.with_timetable(project.timetable.fitted(project.problem))
    assert merged(project, written(project)) == (project, [])


@pytest.mark.parametrize("language", ["en", "pt-BR"])
def test_unchanged_printed_grids_are_no_change(school, language):
    with speaking(language):
        data = written(school, "grids")
    assert merged(school, data) == (school, [])


def test_a_new_load_sheet_keeps_rules_locks_and_placements(school):
    after, changes = merged(
        school,
        {"P": f"{HEAD}\n6A|Maths|Rui|4\n6A|ART|BIA|1\n7A|Music|José|1\n7A|Drama|Bia|2\n7A|Latin|Ana|1"},
    )
    assert after.problem.rules == school.problem.rules
    assert after.problem.week == school.problem.week
    assert away(after) == away(school)
    assert [entry[:3] for entry in placed(after)] == [entry[:3] for entry in placed(school)]
    assert sum(lesson.locked for lesson in after.timetable.lessons) == 1
    assert [course.max_per_day for course in after.problem.courses[:2]] == [2, 1]
    assert changes == [
        "Rui",
        "Maths (6A): Teacher: Ana → Rui; Lessons: 3 → 4; Blocks: 2+1 → 2+1+1",
        "Drama (7A): Subject: Art → Drama",
        "Latin (7A), Ana, 1 lesson",
    ]


def test_a_file_speaks_only_for_the_classes_that_it_names(school):
    sheets = {"P": f"{HEAD}\n7A|Art|Bia|2"}
    assert loads(merged(school, sheets)[0]) == [row for row in loads(school) if row[1] != "Music"]
    assert merged(school, sheets, {"missing": "keep"})[1] == []


def test_the_files_rules_are_taken_only_on_request(school):
    data = edited(written(school), "Rules", B2=1)
    assert merged(school, data)[0].problem.rules == school.problem.rules
    assert merged(school, data, {"rules": "file"})[0].problem.rules[0].weight == 1


def test_an_old_export_does_not_undo_later_moves(school):
    data = edited(written(school), "Lessons", E3=2)
    later = school.with_timetable(
        school.timetable.changed({2: replace(school.timetable.lessons[2], start=Slot(2, 0))})
    )
    after, changes = merged(later, data)
    assert (placed(after), changes) == (placed(later), ["Art (6A): Max per day: 1 → 2"])
    assert placed(merged(later, data, {"timetable": "file"})[0]) == placed(school)
    assert placed(merged(school.with_timetable(Timetable.empty(school.problem)), data)[0]) == placed(school)


@pytest.mark.parametrize("kind", ["workbook", "grids"])
@pytest.mark.parametrize(
    ("sheet", "cells"), [("By class", {"D3": "B5", "B5": None}), ("By teacher", {"D9": "B11", "B11": None})]
)
def test_a_lesson_moved_in_a_grid_comes_back_moved(school, kind, sheet, cells):
    data = edited(written(school, kind), sheet, **cells)
    after, changes = merged(school, data)
    assert changes == ["Art (6A) moves from Monday 3 to Wednesday 1."]
    if kind == "workbook":
        assert placed(read(data)) == placed(after)


def test_a_double_moved_by_typing_stays_a_double(school):
    after, changes = merged(school, edited(written(school), "By class", B3=None, D4="maths", D5="Maths"))
    assert changes == ["Maths (6A) moves from Monday 1, 2 to Wednesday 2, 3."]
    assert (Slot(2, 1), 2) in [(lesson.start, lesson.length) for lesson in after.timetable.lessons]


def test_an_old_export_removes_only_what_was_deleted_from_it(school):
    book = opened(written(school))
    book["Lessons"].delete_rows(5)
    later = merged(school, {"P": f"{HEAD}\n8A|Art|Rui|2"})[0]
    assert merged(later, saved(book))[1] == ["José", "Music (7A), José, 1 lesson"]


def test_a_swap_and_a_cleared_cell(school):
    assert len(merged(school, edited(written(school), "By class", B5="C5", C5="B5"))[1]) == 2
    assert merged(school, edited(written(school), "By class", B5=None))[1] == [
        "Art (6A) is taken off Monday 3."
    ]


def test_a_row_edited_in_the_list_wins_over_the_untouched_grids(school):
    data = edited(written(school), "Timetable", A5="Wednesday")
    assert merged(school, data)[1] == ["Art (6A) moves from Monday 3 to Wednesday 3."]


def test_sheets_that_disagree_are_asked_about(school):
    data = edited(edited(written(school), "By class", D3="B5", B5=None), "By teacher", D10="B11", B11=None)
    (question,) = attempt(school, data).error.questions
    assert merged(school, data, {question.key: "by-teacher:D10"})[1] == [
        "Art (6A) moves from Monday 3 to Wednesday 2."
    ]


def test_moving_a_locked_lesson_is_asked_about(school):
    data = edited(written(school), "By class", D9="C10", C10=None)
    assert isinstance(attempt(school, data).error, OpenQuestions)
    assert merged(school, data, {"locked": "keep"})[1] == []
    after = merged(school, data, {"locked": "move"})[0]
    assert [lesson.start for lesson in after.timetable.lessons if lesson.locked] == [Slot(2, 0)]


def test_a_deleted_row_of_lessons_takes_its_placements_with_it(school):
    book = opened(written(school))
    book["Lessons"].delete_rows(5)
    back = read(saved(book))
    assert placed(back) == [entry for entry in placed(school) if entry[3] != "Music"]
    assert 'No row of lessons matches "Music, 7A"' in said(back)


def test_a_subject_renamed_among_the_lessons_keeps_its_places(school):
    back = read(edited(written(school), "Lessons", B2="Algebra"))
    assert [entry[:3] for entry in placed(back)] == [entry[:3] for entry in placed(school)]
    assert said(back) == ""


def test_a_copied_row_does_not_take_the_originals_id(school):
    book = opened(written(school))
    lessons = book["Lessons"]
    lessons.insert_rows(2)
    for new, old in zip(lessons[2], lessons[3], strict=True):
        new.value = old.value
    lessons["A2"] = "8A"
    back = read(saved(book))
    assert back.problem.courses[1:] == school.problem.courses
    assert placed(back) == placed(school)


def test_the_clipboard(school):
    outcome = importer.attempt(
        importer.from_text("Turma\tDisciplina\tProfessor\tAulas\r\n8A\tArt\tBia\t2\r\n"), {}, school
    )
    assert ("8A", "Art", "Bia", 2) in loads(outcome.school)


@pytest.mark.parametrize("language", ["en", "pt-BR"])
def test_forms_go_out_and_replies_come_back(school, tmp_path, language):
    folder = tmp_path / "fichas de horário"
    with speaking(language):
        api.save(school, folder, format="forms")
    assert sorted(path.name for path in folder.iterdir()) == ["Ana.xlsx", "Bia.xlsx", "José.xlsx"]
    assert importer.into(school, [folder], {})[1] == ()
    for name, cells in (("Ana.xlsx", {"B6": "x", "C7": "?"}), ("José.xlsx", {"B6": None, "D8": "X"})):
        data = (folder / name).read_bytes()
        (folder / name).write_bytes(edited(data, opened(data).sheetnames[0], **cells))
    (folder / "Ana.xlsx").rename(folder / "resposta (1).xlsx")
    (folder / "Bia.xlsx").write_bytes(b"PK\x03\x04 cut short")
    (folder / "~$José.xlsx").write_bytes(b"lock")
    after, _changes = importer.into(school, [folder], {})
    assert away(after) == {"Ana": {(0, 0)}, "José": {(2, 2)}}
    assert away(after, "disliked") == {"Ana": {(1, 1)}}
    assert "Bia.xlsx: The file is damaged" in said(after)
    assert "There is no reply from Bia." in said(after)
    assert (loads(after), placed(after)) == (loads(school), placed(school))


def test_two_replies_from_one_teacher_are_reported(school, tmp_path):
    api.save(school, tmp_path, format="forms")
    (tmp_path / "Ana (2).xlsx").write_bytes((tmp_path / "Ana.xlsx").read_bytes())
    assert "more than one" in said(importer.into(school, [tmp_path], {})[0])


def test_forms_never_overwrite_replies(school, tmp_path):
    api.save(school, tmp_path, format="forms")
    with pytest.raises(Exception, match="already has forms"):
        api.save(school, tmp_path, format="forms")
    api.save(school, tmp_path / "all.zip", format="forms")
    assert len(zipfile.ZipFile(io.BytesIO((tmp_path / "all.zip").read_bytes())).namelist()) == 3


def test_the_command_line_lists_changes_and_exits_2_on_a_question(school, tmp_path, capsys):
    project, sheet, out = (str(tmp_path / name) for name in ("a.horarium", "b.xlsx", "c.horarium"))
    api.save(school, project)
    (tmp_path / "b.xlsx").write_bytes(workbook({"P": f"{HEAD}\n8A|Art|Bia|2,5"}))
    assert main(["import", project, sheet, "-o", out]) == 2
    assert '--answer "p:D2=…"' in capsys.readouterr().err
    assert main(["import", project, sheet, "-o", out, "--answer", "p:D2=3", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["changes"] == [
        "+ Classes: 8A",
        "+ Lessons: Art (8A), Bia, 3 lessons",
    ]
    assert ("8A", "Art", "Bia", 3) in loads(api.load(out))


@pytest.mark.parametrize("language", ["en", "pt-BR"])
def test_a_filled_template_is_a_school(tmp_path, language):
    path = tmp_path / "modelo.xlsx"
    assert main(["template", str(path), "--lang", language]) == 0
    assert main(["template", str(path)]) == 2
    book = opened(path.read_bytes())
    _help, lessons, unavailable, week = book.worksheets[:4]
    assert any(week.title in rule.formula1 for rule in unavailable.data_validations.dataValidation)
    lessons.append(["6A", "Art", "Bia", 2])
    unavailable.append(["Bia", week["A3"].value, "1 to 2"])
    project = read(saved(book))
    assert (loads(project), away(project), said(project)) == (
        [("6A", "Art", "Bia", 2)],
        {"Bia": {(1, 0), (1, 1)}},
        "",
    )
