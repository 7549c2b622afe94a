import json
import socket
from argparse import Namespace
from dataclasses import replace
from datetime import date, time
from pathlib import Path
from random import Random

import highspy
import openpyxl
import pytest

import engine
import resources
from engine import i18n
from engine.cli import commands
from engine.errors import InputError
from engine.project import Details, Project, Version
from engine.semester.evaluate import evaluate
from engine.semester.model import Kind, Timetable
from tests.support.random_terms import busy_term, optimum, random_term, random_timetable
from tools import sample_term

SAMPLE = resources.FOLDER / "samples" / "university-term.horarium"
TERM = """<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE problem PUBLIC "-//ITC 2019//DTD Problem Format/EN" "competition-format.dtd">
<problem name="tiny" nrDays="7" slotsPerDay="288" nrWeeks="2">
<optimization time="2" room="1" distribution="3" student="5"/>
<rooms><room id="1" capacity="9"><travel room="2" value="2"/></room><room id="2" capacity="9"/></rooms>
<courses><course id="1"><config id="1">
<subpart id="1"><class id="1" limit="5"><room id="1" penalty="1"/>
<time days="1010000" start="96" length="10" weeks="11" penalty="4"/></class></subpart>
<subpart id="2"><class id="2" limit="5" parent="1" room="false">
<time days="0100000" start="96" length="10" weeks="10" penalty="0"/></class></subpart>
</config></course></courses>
<distributions><distribution type="MaxDays(2)" penalty="1"><class id="1"/><class id="2"/></distribution>
</distributions>
<students><student id="7"><course id="1"/></student></students>
</problem>"""
SOLUTION = """<solution name="tiny">
<class id="1" days="1010000" start="96" weeks="11" room="1"><student id="7"/></class>
<class id="2" days="0100000" start="96" weeks="10"><student id="7"/></class>
</solution>"""


def written(folder, name, text):
    (folder / name).write_text(text, "utf-8")
    return folder / name


def through(project, path, **how):
    engine.save(project, path, **how)
    return engine.load(path)


def test_a_solution_is_scored_and_no_dtd_is_fetched(tmp_path, monkeypatch):
    monkeypatch.setattr(socket, "socket", None)
    written(tmp_path, "competition-format.dtd", "not a DTD, so reading it would fail")
    project = engine.load(written(tmp_path, "a.xml", TERM), solution=written(tmp_path, "b.xml", SOLUTION))
    assert engine.check(project).score.cost == (0, 2 * 4 + 1 + 3)
    engine.save(project, tmp_path / "c.xml")
    assert engine.load(tmp_path / "a.xml", solution=tmp_path / "c.xml") == project
    assert through(project, tmp_path / "d.xml", format="itc2019-instance").problem == project.problem


@pytest.mark.parametrize(
    ("old", "new", "named"),
    [
        ('days="1010000"', 'days="101"', "time"),
        ('<room id="1" penalty="1"/>', '<room id="3" penalty="1"/>', "room"),
        ("MaxDays(2)", "MaxDays", "distribution"),
        ("MaxDays(2)", "Often", "distribution"),
        ('parent="1"', 'parent="2"', "class"),
        ('<class id="2" limit', '<class id="1" limit', "class"),
        ('limit="5"><room', 'limit="-5"><room', "class"),
        ('<course id="1"/>', '<corse id="1"/>', "corse"),
        ('nrWeeks="2"', 'nrWeeks="2000"', "problem"),
    ],
)
def test_a_malformed_instance_names_its_element(tmp_path, old, new, named):
    with pytest.raises(InputError) as refusal:
        engine.load(written(tmp_path, "a.xml", TERM.replace(old, new)))
    assert named in refusal.value.notices[0].place
    assert "line" in refusal.value.notices[0].place


@pytest.mark.parametrize(
    ("old", "new", "named"),
    [
        ("tiny", "other", "solution"),
        ('id="2"', 'id="9"', "class"),
        ('"96"', '"97"', "class"),
        ('"7"', '"8"', "student"),
    ],
)
def test_another_terms_solution_names_its_element(tmp_path, old, new, named):
    with pytest.raises(InputError, match="made for this term") as refusal:
        engine.load(
            written(tmp_path, "a.xml", TERM), solution=written(tmp_path, "b.xml", SOLUTION.replace(old, new))
        )
    assert named in refusal.value.notices[0].place


@pytest.mark.parametrize(
    "damage",
    [
        lambda d: d["problem"].update(weeks=0),
        lambda d: d["problem"]["classes"][0].update(times=[[9999, 0]]),
        lambda d: d["problem"]["classes"][0].update(rooms=[[-1, 0]]),
        lambda d: d["problem"]["classes"][0].update(parent=9999),
        lambda d: d["problem"]["courses"].pop(0),
        lambda d: d["problem"]["times"][0].update(days=0),
        lambda d: d["problem"]["distributions"][0].update(classes=[0, 0]),
        lambda d: d["problem"]["distributions"][1].update(parameters=[]),
        lambda d: d["timetable"]["placements"].pop(),
        lambda d: d["timetable"]["enrolments"][0].append(9999),
    ],
)
def test_a_damaged_project_is_refused(tmp_path, damage):
    document = json.loads(SAMPLE.read_text("utf-8"))
    damage(document)
    with pytest.raises(InputError):
        engine.load(written(tmp_path, "a.horarium", json.dumps(document)))


def test_a_misspelt_attribute_is_told(tmp_path):
    assert not engine.load(written(tmp_path, "a.xml", TERM)).notices
    (notice,) = engine.load(written(tmp_path, "a.xml", TERM.replace("parent=", "parnet="))).notices
    assert ("parnet" in notice.message, notice.place) == (True, '<class id="2">')


def test_the_sample_is_current_and_valid():
    project = engine.load(SAMPLE)
    assert project.problem == sample_term.term(), "run python -m tools.sample_term"
    assert engine.check(project).status == "feasible"


@pytest.mark.parametrize("language", ["en", "pt-BR"])
@pytest.mark.parametrize("ending", [".horarium", ".xlsx"])
def test_nothing_is_lost(tmp_path, ending, language):
    project = engine.load(SAMPLE)
    first = project.timetable.placements[0]
    project = replace(
        project,
        timetable=project.timetable.placing({0: replace(first, locked=True), 1: None}).enrolling(
            {0: (), 1: (0, 0)}
        ),
        versions=(Version("Draft", project.problem, project.timetable),),
        details=Details("Spring", logo=b"\x89PNG", term_start=date(2030, 2, 4)),
        origin="itc2019",
    )
    with i18n.speaking(language):
        engine.save(project, tmp_path / f"período 1{ending}")
    again = engine.load(tmp_path / f"período 1{ending}")
    assert (again, again.notices) == (project, ())


@pytest.mark.parametrize("slots", [24, 100, 1440])
def test_odd_terms_survive_a_workbook(tmp_path, slots):
    problem = replace(busy_term(slots), days=9, slots=slots)
    problem = replace(
        problem,
        rooms=(replace(problem.rooms[0], id="=1+1"), replace(problem.rooms[1], id="007"), *problem.rooms[2:]),
    )
    project = Project(problem, random_timetable(problem, Random(1)))
    again = through(project, tmp_path / "a.xlsx")
    assert (again.problem.rooms, again.problem.courses) == (problem.rooms, problem.courses)
    assert evaluate(again.problem, again.timetable).rules == evaluate(problem, project.timetable).rules


def edited(tmp_path, changes):
    engine.save(
        engine.load(written(tmp_path, "a.xml", TERM), solution=written(tmp_path, "b.xml", SOLUTION)),
        tmp_path / "a.xlsx",
    )
    book = openpyxl.load_workbook(tmp_path / "a.xlsx")
    for (sheet, cell), value in changes.items():
        book[sheet][cell] = value
    book.save(tmp_path / "b.xlsx")
    return tmp_path / "b.xlsx"


def test_a_workbook_may_be_retyped(tmp_path):
    changes = {
        ("Allowed times", "B2"): "segunda-feira e quarta",
        ("Allowed times", "C2"): time(8),
        ("Allowed times", "D2"): "8h50",
        ("Allowed times", "E2"): "1 - 2",
        ("Allowed times", "F2"): " 4 ",
        ("Distributions", "A2"): "maxdays (2)",
        ("Distributions", "C2"): "1; 2",
        ("Distributions", "D2"): None,
        ("Students", "E1"): "Notes",
        ("Students", "E2"): "part time",
    }
    again = engine.load(edited(tmp_path, changes))
    assert again == engine.load(tmp_path / "a.xlsx")
    assert [notice.place for notice in again.notices] == ["sheet Students, cell E1"]


def test_numbered_columns_keep_their_order_wherever_they_stand(tmp_path):
    swapped = {"C1": "Class 2", "C2": 2, "D1": "Class 1", "D2": 1}
    again = engine.load(edited(tmp_path, {("Distributions", cell): x for cell, x in swapped.items()}))
    assert again.problem.distributions[0].classes == (0, 1)


def test_a_course_is_a_disciplina_and_a_curso_beside_it_is_not(tmp_path):
    project = engine.load(SAMPLE)
    with i18n.speaking("pt-BR"):
        engine.save(project, tmp_path / "a.xlsx")
    book = openpyxl.load_workbook(tmp_path / "a.xlsx")
    sections = book["Turmas e disciplinas"]
    assert (sections["A1"].value, book["Alunos"]["B1"].value) == ("Disciplina", "Disciplina 1")
    sections.insert_cols(1)
    for row in range(1, sections.max_row + 1):
        sections.cell(row, 1, "Engenharia" if row > 1 else "Curso")
    book.save(tmp_path / "b.xlsx")
    assert engine.load(tmp_path / "b.xlsx").problem == project.problem


def test_a_refusal_tells_what_was_assumed(tmp_path):
    with pytest.raises(InputError) as refusal:
        engine.load(edited(tmp_path, {("Term", "A4"): None, ("Term", "B4"): None, ("Timetable", "E3"): 2}))
    assert refusal.value.notices[-1].message == '"Weeks" is not given, so it is taken as 1.'


def test_every_fault_of_a_workbook_is_reported_by_its_cell(tmp_path):
    changes = {
        ("Sections", "E2"): 2.5,
        ("Allowed times", "C2"): "08:02",
        ("Allowed times", "E3"): date(2030, 7, 1),
        ("Allowed rooms", "B2"): "Annex",
        ("Distributions", "B2"): None,
        ("Timetable", "B2"): "Someday",
        ("Enrolments", "A2"): 8,
    }
    with pytest.raises(InputError) as refusal:
        engine.load(edited(tmp_path, changes))
    assert {notice.place for notice in refusal.value.notices} == {f"sheet {s}, cell {c}" for s, c in changes}


def test_a_real_term_survives_both_formats(tmp_path, shared_data):
    folder = shared_data / "itc2019"
    project = engine.load(folder / "wbg-fal10.xml", solution=folder / "solutions/wbg-fal10.a.xml")
    assert project.timetable != Timetable.empty(project.problem)
    assert through(project, tmp_path / "a.horarium") == through(project, tmp_path / "a.xlsx") == project


@pytest.mark.parametrize("ending", [".lp", ".mps"])
def test_another_solver_finds_the_optimum_of_the_exported_model(tmp_path, ending):
    problem = random_term(2, 5, 2, [(Kind.SAME_DAYS, False), (Kind.MAX_DAY_LOAD, False)])
    engine.save(Project(problem, Timetable.empty(problem)), tmp_path / f"model{ending}")
    solver = highspy.Highs()
    solver.silent()
    solver.readModel(str(tmp_path / f"model{ending}"))
    solver.run()
    assert round(solver.getObjectiveValue()) == optimum(problem) > 0


@pytest.mark.parametrize("name", ["term-1.horarium", "term-1.xlsx", "semestre-1.xlsx"])
def test_files_of_the_first_version_still_open(tmp_path, name):
    term, solution = written(tmp_path, "a.xml", TERM), written(tmp_path, "b.xml", SOLUTION)
    assert engine.load(Path(__file__).parent / "frozen" / name) == engine.load(term, solution=solution)


def test_the_command_line_keeps_time_back_for_a_long_workbook(monkeypatch):
    monkeypatch.setattr(commands, "ROW_SECONDS", 1)

    def searching(output):
        given = Namespace(output=Path(output), to=None, time_limit=9000)
        return commands.Run(given, engine.load(SAMPLE), engine.Stop(), []).search_stop(writes=True).remaining

    assert searching("term.xlsx") + len(engine.load(SAMPLE).problem.classes) < searching("term.xml")
