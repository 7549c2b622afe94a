import csv
from dataclasses import replace
from fractions import Fraction
from functools import cache

import pytest

import engine
import resources
from engine.errors import InputError
from engine.formats.interface import OpenQuestions
from engine.i18n import speaking
from engine.project import Project
from engine.weekly.model import Course, Kind, Lesson, Problem, Resource, Role, Slot, Timetable, Week
from engine.weekly.rules.compact import TeacherGaps
from tests.support.curricula import SAMPLES, SESSION, sample

NAMES = ("curricula.ectt", "enrolments.tim", "exams.crs", "exams.csv")
SOLUTION = {"curricula.ectt": "x.sol", "enrolments.tim": "x.sln", "exams.crs": "x.sol", "exams.csv": "x.sol"}


@cache
def solved(name):
    project = sample(name)
    result = engine.solve(project, first=True, workers=1)
    assert result.score.hard == 0
    return project.with_timetable(result.timetable)


def costs(project):
    return {rule: cost for rule, cost in engine.check(project).score.rules.items() if any(cost)}


def test_curriculum_costs_equal_the_official_validator(shared_data):
    folder = shared_data / "cbctt"
    with (folder / "solutions" / "costs.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    assert len(rows) == 61
    for row in rows:
        project = engine.load(folder / row["instance"], solution=folder / "solutions" / row["solution"])
        assert engine.check(project).score.cost == (int(row["hard"]), int(row["soft"])), row
    extended = engine.load(folder / "comp01.ectt", solution=folder / "solutions" / "comp01-UD2.sol")
    assert engine.check(extended).score.cost == (0, 5)


@pytest.mark.parametrize(
    ("name", "periods", "total"),
    [
        ("car-f-92", 32, 68287),
        ("ear-f-83", 24, 36705),
        ("hec-s-92", 18, 28331),
        ("kfu-s-93", 20, 69008),
        ("pur-s-93", 42, 134874),
        ("sta-f-83", 13, 95947),
        ("tre-s-92", 23, 33647),
        ("yor-f-83", 21, 32661),
    ],
)
def test_toronto_sums(shared_data, name, periods, total):
    path = shared_data / "toronto" / f"{name}.stu"
    project = engine.load(path, answers={"periods": str(periods)}, solution=path.with_suffix(".sol"))
    assert engine.check(project).score.cost == (0, total)


def test_each_cost_of_enrolments(tmp_path):
    events = range(6)
    rows = [
        [6, 2, 1, 2],
        [2, 1],
        [1, 1, 1, 1, 1, 1],
        [0, 0, 0, 0, 1, 1],
        [0, 1],
        [1, 0, 0, 0, 0, 0],
        *([int((e, t) != (1, 1)) for t in range(45)] for e in events),
        *([{(3, 2): 1, (2, 3): -1}.get((a, b), 0) for b in events] for a in events),
    ]
    (tmp_path / "a.tim").write_text("\n".join(" ".join(map(str, row)) for row in rows), encoding="utf-8")
    (tmp_path / "a.sln").write_text("0 0\n1 0\n2 0\n3 0\n17 1\n-1 -1\n", encoding="utf-8")
    assert costs(engine.load(tmp_path / "a.tim", solution=tmp_path / "a.sln")) == {
        "all-placed": (2, 0),
        "room-capacity": (1, 0),
        "room-features": (1, 0),
        "course-avoid-periods": (1, 0),
        "ordered": (1, 0),
        "not-last": (0, 2),
        "class-max-in-a-row": (0, 2),
        "class-single-lesson": (0, 2),
    }


def test_the_extra_fields_of_ectt_are_rules_switched_off():
    off = [rule.name for rule in sample("curricula.ectt").problem.rules if not rule.enabled]
    assert set(off) == {
        "class-min-daily",
        "class-max-daily",
        "same-day-adjacent",
        "class-travel-time",
        "avoid-rooms",
    }


@pytest.mark.parametrize("name", NAMES[:3])
def test_data_is_written_back_with_its_timetable_beside_it(name, tmp_path):
    project, path = solved(name), tmp_path / name
    notices = engine.save(project, path)
    beside = path.with_suffix(SOLUTION[name][1:])
    again = engine.load(path, answers=SESSION, solution=beside)
    assert (again.problem, again.timetable) == (project.problem, project.timetable)
    assert beside.name in notices[-1].message
    assert not any("differ" in notice.message or "all of" in notice.message for notice in notices)


@pytest.mark.parametrize("through", ["x.horarium", "x.xlsx"])
@pytest.mark.parametrize("name", NAMES)
def test_a_project_and_a_workbook_lose_nothing(name, through, tmp_path):
    project = solved(name)
    engine.save(project, tmp_path / through)
    again = engine.load(tmp_path / through)
    assert again.problem == project.problem
    engine.save(again, tmp_path / SOLUTION[name])
    back = engine.load(SAMPLES / name, answers=SESSION, solution=tmp_path / SOLUTION[name])
    assert costs(back) == costs(again) == costs(project)


def test_what_a_format_cannot_hold_is_reported(tmp_path):
    project = sample("curricula.ectt")
    rules = (replace(project.problem.rules[0], weight=Fraction(3)), *project.problem.rules[1:], TeacherGaps())
    (notice,) = engine.save(
        replace(project, problem=replace(project.problem, rules=rules)), tmp_path / "a.ctt"
    )
    assert "Rooms are large enough and Few gaps for teachers" in notice.message
    with pytest.raises(InputError, match="only courses of one period"):
        engine.save(project, tmp_path / "a.tim")


def test_a_school_is_written_as_curricula(tmp_path):
    school = engine.load(SAMPLES / "school.horarium")
    assert engine.save(school, tmp_path / "a.ctt")
    again = engine.load(tmp_path / "a.ctt")
    assert [c.periods for c in again.problem.courses] == [c.periods for c in school.problem.courses]


def test_blocks_come_back_from_a_solution(tmp_path):
    project = sample("curricula.ectt")
    course = replace(project.problem.courses[0], blocks=(1, 2, 1))
    problem = replace(project.problem, courses=(course,), rules=())
    lessons = tuple(Lesson(course.id, Slot(day, 1), n, ("room:A1",)) for day, n in enumerate(course.blocks))
    for name in ("a.horarium", "a.sol"):
        engine.save(replace(project, problem=problem, timetable=Timetable(lessons)), tmp_path / name)
    assert engine.load(tmp_path / "a.horarium", solution=tmp_path / "a.sol").timetable.lessons == lessons


def damaged(tmp_path, name, change):
    for file in SAMPLES.glob(name.split(".")[0] + ".*"):
        text = file.read_text(encoding="utf-8")
        (tmp_path / file.name).write_text(change(text) if file.name == name else text, encoding="utf-8")
    with pytest.raises(InputError) as caught:
        engine.load(tmp_path / name, answers=SESSION)
    return str(caught.value)


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("curricula.ectt", "Courses: 18", "Courses: 19", "line 2: The header promises 19"),
        ("curricula.ectt", "Days: 5", "Days: 0", "line 4: Days must be a whole number"),
        ("curricula.ectt", "Days: 5", "Dias: 5", 'line 4: "Dias:" is not a header'),
        ("curricula.ectt", "Algebra Tanaka 3", "Calculus1 Tanaka 3", 'line 13: "Calculus1" is listed twice'),
        ("curricula.ectt", "Okafor 4 2 84", "Okafor 4 84", "line 14: This line should have 6 values"),
        ("curricula.ectt", "Compilers Seminar", "Compilers Sem", 'line 44: There is no course "Sem"'),
        ("curricula.ectt", "Calculus1 4 0", "Calculus1 5 0", "line 47: The day must be"),
        ("enrolments.tim", "20 14 11", "20 x 11", "line 2: A value of the sizes"),
        ("enrolments.tim", "30 3 2 36", "30 3 2 35", "line "),
        ("exams.stu", "0001", "0099", 'There is no exam "0099"'),
        ("exams.crs", "0002", "1", 'exams.crs, line 2: "1" is listed twice'),
    ],
)
def test_a_fault_names_its_line(tmp_path, name, old, new, message):
    assert message in damaged(tmp_path, name, lambda text: text.replace(old, new, 1))


@pytest.mark.parametrize("name", ["curricula.ectt", "enrolments.tim", "exams.crs", "exams.stu"])
@pytest.mark.parametrize("share", [0.1, 0.5, 0.97])
def test_a_file_cut_short_names_a_line(tmp_path, name, share):
    assert "line " in damaged(tmp_path, name, lambda text: text[: int(len(text) * share)])


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("curricula.ectt", "Ethics A1 0 0\nEthics A1 1 0", "line 2: Ethics has more lectures"),
        ("curricula.ectt", "Ethics Z9 0 0", 'line 1: There is no room "Z9"'),
        ("curricula.ectt", "Ethics A1 0 4", "line 1: The period must be"),
        ("enrolments.tim", "0 0\n1 1\n", "line 2: The file ends here, before Event 3"),
        ("enrolments.tim", "0 0\n" * 31, "line 31: There are more lines"),
        ("exams.crs", "1 0\n0001 2", "line 2"),
        ("exams.crs", "1 9", "line 1: The period must be a whole number from 0 to 8"),
    ],
)
def test_a_bad_solution_names_its_line(tmp_path, name, text, message):
    (tmp_path / SOLUTION[name]).write_text(text, encoding="utf-8")
    with pytest.raises(InputError, match=message):
        engine.load(SAMPLES / name, answers=SESSION, solution=tmp_path / SOLUTION[name])


def test_spellings_encodings_and_endings_do_not_matter(tmp_path):
    text = (SAMPLES / "curricula.ectt").read_text(encoding="utf-8")
    text = text.replace("Periods_per_day:", "PeriodsPerDay :").replace("ROOM_CONSTRAINTS", "Room constraints")
    (tmp_path / "a.txt").write_bytes(text.replace(" 4 ", "\t4  ").replace("\n", "\r\n").encode("utf-16"))
    assert engine.load(tmp_path / "a.txt").problem == sample("curricula.ectt").problem


def test_the_number_of_periods_is_asked_for():
    with pytest.raises(OpenQuestions) as caught:
        engine.load(SAMPLES / "exams.crs")
    assert [question.key for question in caught.value.questions] == ["periods"]


@pytest.mark.parametrize("text", ["Calculus1 A", "Calculus1\nCalculus1 A 0 1"])
def test_a_solution_that_is_short_in_its_first_line_names_it(tmp_path, text):
    (tmp_path / "a.sol").write_text(text, encoding="utf-8")
    with pytest.raises(engine.InputError, match="line 1: This line should have 4 values"):
        engine.load(resources.FOLDER / "samples" / "curricula.ectt", solution=tmp_path / "a.sol")


@pytest.mark.parametrize("name", ["curricula.ectt", "enrolments.tim"])
def test_a_workbook_made_in_another_language_serves_as_the_solution(tmp_path, name):
    file = resources.FOLDER / "samples" / name
    with speaking("pt-BR"):
        project = engine.load(file)
        solved = engine.solve(project, first=True, workers=1).timetable
        engine.save(project.with_timetable(solved), tmp_path / "a.xlsx")
    assert engine.load(file, solution=tmp_path / "a.xlsx").timetable == solved


def test_a_solution_of_another_kind_of_problem_is_called_so(tmp_path):
    (tmp_path / "a.xml").write_text('<solution name="term"/>', encoding="utf-8")
    with pytest.raises(engine.InputError, match="belongs to other data"):
        engine.load(resources.FOLDER / "samples" / "curricula.ectt", solution=tmp_path / "a.xml")


@pytest.mark.parametrize("name", ["ctt-solution", "tim-solution", "toronto-solution"])
def test_a_solution_says_that_it_drops_chosen_teachers(tmp_path, name):
    ana = Resource("ana", Kind.TEACHER, "Ana")
    course = Course("law", "Law", 1, roles=(Role(Kind.TEACHER, ("ana",)),))
    problem = Problem(Week.regular(["Mon"], 2), (ana,), (course,))
    project = Project(problem, Timetable((Lesson("law", Slot(0, 0), 1, ("ana",)),)))
    (notice,) = engine.save(project, tmp_path / "x.sol", format=name)
    assert "which rooms and teachers" in notice.message
