"""Finished timetables from aSc and Untis, in and out. The schools are made up."""

from collections import Counter
from pathlib import Path

import pytest

import engine
from engine.errors import InputError
from engine.formats import finished
from engine.formats.interface import OpenQuestions
from engine.project import Project
from engine.weekly.model import Course, Day, Kind, Lesson, Period, Problem, Resource, Slot, Timetable, Week

SAMPLE = Path(engine.__file__).parents[1] / "resources" / "samples" / "school.horarium"

MODERN = """<?xml version="1.0" encoding="UTF-8"?>
<timetable ascttversion="2021.6.2" importtype="database">
 <periods>
  <period name="0" period="0" starttime="7:00" endtime="7:45"/>
  <period name="1" period="1" starttime="7:45" endtime="8:30"/>
  <period name="2" period="2" starttime="8:50" endtime="9:35"/>
 </periods>
 <breaks><break break="2" name="Recreio" starttime="8:30" endtime="8:50"/></breaks>
 <daysdefs>
  <daysdef id="X" name="Any" days="100,010,001"/><daysdef id="M" name="Seg" days="100"/>
  <daysdef id="T" name="Ter" days="010"/><daysdef id="W" name="Qua" days="001"/>
 </daysdefs>
 <weeksdefs><weeksdef id="ALL" name="All" weeks="1"/></weeksdefs>
 <subjects><subject id="S1" name="Maths"/><subject id="S2" name="Sport"/></subjects>
 <teachers><teacher id="T1" name="João" short="JO"/><teacher id="T2" name="Rui"/></teachers>
 <classrooms>
  <classroom id="R1" name="Gym" capacity="*"/><classroom id="R2" name="Lab" capacity="30"/>
 </classrooms>
 <classes><class id="C1" name="7A"/><class id="C2" name="7B"/></classes>
 <groups>
  <group id="G0" classid="C1" name="Entire class" entireclass="1" divisiontag="0"/>
  <group id="G1" classid="C1" name="Boys" entireclass="0" divisiontag="1"/>
  <group id="G2" classid="C1" name="Girls" entireclass="0" divisiontag="1"/>
  <group id="G3" classid="C1" name="Unused" entireclass="0" divisiontag="2"/>
 </groups>
 <lessons>
  <lesson id="L1" subjectid="S1" classids="C1,C2" groupids="G0" teacherids="T1,T2" periodspercard="2"
   periodsperweek="4.0" daysdefid="X" weeksdefid="ALL"/>
  <lesson id="L2" subjectid="S2" classids="C1" groupids="G1" teacherids="T1" classroomids="R1,R2"
   periodspercard="1" periodsperweek="1.0" daysdefid="T"/>
  <lesson id="L3" subjectid="S2" classids="C1" groupids="G2" teacherids="T2" periodsperweek="1.0"/>
 </lessons>
 <cards>
  <card lessonid="L1" period="2" days="001" weeks="1" terms="1"/>
  <card lessonid="L1" period="1" days="001" weeks="1" terms="1"/>
  <card lessonid="L2" period="0" days="010" weeks="1" terms="1" classroomids="R2"/>
  <card lessonid="L3" period="0" days="010" weeks="1" terms="1" classroomids=""/>
 </cards>
</timetable>"""

OLD = """<?xml version="1.0" encoding="windows-1252"?>
<timetable ascttversion="2008.10.1" importtype="database" options="idprefix:XML">
 <days><day day="0" name="Segunda"/><day day="1" name="Terça"/></days>
 <periods><period period="1"/><period period="2"/></periods>
 <subjects><subject id="*1" name="Ciências"/></subjects>
 <teachers><teacher id="*1" name="João"/></teachers>
 <classes><class id="*1" name="1º A"/></classes>
 <classrooms><classroom id="*1" name="Sala 1"/></classrooms>
 {}
 <cards>
  <card day="1" period="2" subjectid="*1" teacherid="*1" classids="*1" classroomid="*1"/>
  <card day="0" period="1" subjectid="*1" teacherid="*1" classids="*1" classroomid=""/>
 </cards>
</timetable>"""

OLD_LESSONS = """<lessons>
  <lesson id="*1" subjectid="*1" teacherid="*1" classids="*1" periodsperweek="3,0"/>
 </lessons>"""

UNTIS = [
    (1, "7A", "Müller", "M", "101", 1, 1),
    (1, "7A", "Müller", "M", "102", 1, 2),
    (2, "7A", "Rui", "F", "101", 2, 1),
    (2, "7B", "Rui", "F", "101", 2, 1),
    (2, "7A", "Bia", "L", "", 2, 1),
    (3, "7B", "Rui", "SP", "Gym", 6, 3),
    (3, "7B", "Bia", "SP", "Gym", 6, 3),
    (4, "", "Bia", "Duty", "", 3, 1),
]


def gpu(rows, separator=",", quote='"'):
    cells = ([f"{quote}{x}{quote}" if isinstance(x, str) and x else str(x) for x in row] for row in rows)
    return "".join(separator.join([*row, "", ""]) + "\r\n" for row in cells)


def taught(project):
    """Each period of each lesson, by names."""
    problem, found = project.problem, Counter()
    for lesson in project.timetable.lessons:
        names = [
            tuple(sorted({problem.resource[finished.whole_class(problem, x)].name for x in held}))
            for held in (
                finished.held(problem, lesson, kind) for kind in (Kind.CLASS, Kind.TEACHER, Kind.ROOM)
            )
        ]
        for step in range(lesson.length):
            start = lesson.start and (lesson.start.day, lesson.start.period + step)
            found[problem.course[lesson.course].subject, start, *names] += 1
    return found


def broken(project):
    return {name: cost.hard for name, cost in engine.check(project).score.rules.items() if cost.hard}


def test_asc_lessons_cards_and_groups(opened):
    project = opened(MODERN)
    problem, both = project.problem, (("7A", "7B"), ("João", "Rui"), ())
    assert taught(project) == {
        ("Maths", (2, 1), *both): 1,
        ("Maths", (2, 2), *both): 1,
        ("Maths", None, *both): 2,
        ("Sport", (1, 0), ("7A",), ("João",), ("Lab",)): 1,
        ("Sport", (1, 0), ("7A",), ("Rui",), ()): 1,
    }
    assert problem.course["L1"].blocks == (2, 2)
    assert len(problem.course["L2"].roles[0].candidates) == 2
    assert [day.name for day in problem.week.days] == ["Seg", "Ter", "Qua"]
    assert [(x.starts, x.break_after) for x in problem.week.days[0].periods] == [
        (420, None),
        (465, "Recreio"),
        (530, None),
    ]
    assert [x.name for x in problem.resources if x.parent] == ["Boys", "Girls"]
    assert broken(project) == {"all-placed": 2}
    assert "preferred-periods" in broken(opened(MODERN.replace('"0" days="010"', '"0" days="100"')))


def test_asc_periods_are_averaged_over_the_weeks(opened, saved):
    text = MODERN.replace('weeks="1"', 'weeks="11"').replace('"1.0"/>', '"0.5"/>')
    project = opened(text.replace('weeks="11" terms="1" classroomids=""', 'weeks="01"'))
    assert (project.problem.week.cycle, [x.periods for x in project.problem.courses]) == (2, [8, 2, 1])
    assert project.timetable.lessons[-1].start == (4, 0)
    assert taught(engine.load(saved(project, ".xml")[0])) == taught(project)


def test_asc_terms_are_asked_about(opened):
    text = MODERN.replace('terms="1" classroomids=""', 'terms="01"').replace('terms="1"', 'terms="11"')
    with pytest.raises(OpenQuestions, match="several terms"):
        opened(text)
    starts = [opened(text, answers={"term": term}).timetable.lessons[-1].start for term in "12"]
    assert starts == [None, (1, 0)]


def test_asc_cards_beyond_the_lesson_are_kept_and_reported(opened):
    project = opened(MODERN.replace('"4.0"', '"1.0"'))
    assert project.problem.course["L1"].periods == 2
    assert any('<lesson id="L1">' in str(notice) for notice in project.notices)


@pytest.mark.parametrize(
    ("lessons", "unplaced"),
    [
        ("", 0),
        (
            OLD_LESSONS,
            1,
        ),
    ],
)
def test_asc_older_dialect(opened, lessons, unplaced):
    project = opened(OLD.format(lessons), encoding="cp1252")
    who = (("1º A",), ("João",))
    assert taught(project) == Counter(
        {
            ("Ciências", (0, 0), *who, ()): 1,
            ("Ciências", (1, 1), *who, ("Sala 1",)): 1,
            ("Ciências", None, *who, ()): unplaced,
        }
    )
    assert len(project.problem.courses) == 1


@pytest.mark.parametrize(
    ("right", "wrong", "words"),
    [
        ('teacherids="T1,T2"', 'teacherids="T1,T9"', ['<lesson id="L1">', '"T9"']),
        ('lessonid="L3"', 'lessonid="L9"', ["<card", '"L9"']),
        ('"L3" period="0"', '"L3" period="8"', ["<card", '"8"']),
        ('"2" days="001"', '"2" days="Mon"', ["<card", '"Mon"']),
        ('"4.0"', '"many"', ['<lesson id="L1">', "periodsperweek"]),
        ('<class id="C2"', '<class id="C1"', ["twice"]),
    ],
)
def test_asc_faults_name_the_element(opened, right, wrong, words):
    with pytest.raises(InputError) as raised:
        opened(MODERN.replace(right, wrong))
    for word in ("given0.xml", "line", *words):
        assert word in str(raised.value)


def test_untis_couplings(opened, saved):
    project = opened(gpu(UNTIS), ".TXT", "cp1252")
    assert taught(project) == {
        ("M", (0, 0), ("7A",), ("Müller",), ("101",)): 1,
        ("M", (0, 1), ("7A",), ("Müller",), ("102",)): 1,
        ("F", (1, 0), ("7A", "7B"), ("Rui",), ("101",)): 1,
        ("L", (1, 0), ("7A",), ("Bia",), ()): 1,
        ("SP", (5, 2), ("7B",), ("Bia", "Rui"), ("Gym",)): 1,
        ("Duty", (2, 0), (), ("Bia",), ()): 1,
    }
    assert (broken(project), project.problem.course["1"].doubles) == ({}, 1)
    assert project.problem.rules[0].who.courses == ("2", "2.2")
    assert saved(project, ".txt")[0].read_bytes() == gpu(UNTIS).encode("cp1252")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize(("separator", "quote"), [(";", '"'), ("\t", ""), (",", "'"), (" ", '"'), ("|", "")])
def test_untis_as_any_exporter_writes_it(opened, separator, quote, encoding):
    assert opened(gpu(UNTIS, separator, quote), ".dif", encoding).problem == opened(gpu(UNTIS)).problem


def test_untis_lessons_of_one_class_at_once_are_reported(opened):
    project = opened(gpu([*UNTIS, (9, "7B", "Leo", "Art", "", 6, 3)]))
    assert broken(project) == {"no-clashes": 1}
    assert "7B" in project.notices[-1].message


def test_untis_faults_are_all_named_by_line(opened):
    with pytest.raises(InputError) as raised:
        opened(gpu([*UNTIS[:2], (5, "7A", "Rui", "M", "", 0, 1), (6, "7A")]))
    assert [notice.place for notice in raised.value.notices] == ["line 3", "line 4"]


def test_untis_is_told_from_a_typed_list(opened):
    with pytest.raises(InputError, match="line 1: Lesson number"):
        opened(gpu([("x", *UNTIS[0][1:]), *UNTIS]))
    typed = "No;Class;Teacher;Subject;Notes;Lessons;Max per day\n" + "1;7A;Ana;Art;;2;1\n2;7B;Ana;Art;;2;1\n"
    assert opened(typed, ".csv").origin != "untis"


def test_untis_is_not_written_with_nothing_placed(saved, tmp_path):
    project = engine.load(SAMPLE)
    with pytest.raises(engine.InputError, match="No lesson is placed"):
        saved(project.with_timetable(Timetable.empty(project.problem)), ".txt")
    assert not list(tmp_path.iterdir())


def test_untis_names_stay_text(opened, saved):
    project = opened(gpu([(1, "7A", 'Zé ""Ω"", Jr', "=Projeto+Vida", "", 1, 1)]))
    path, warnings = saved(project, ".txt")
    assert '"=' not in path.read_text(encoding="utf-8")
    assert "UTF-8" in warnings
    assert taught(engine.load(path)) == {("=Projeto+Vida", (0, 0), ("7A",), ('Zé "Ω", Jr',), ()): 1}


@pytest.mark.parametrize(("name", "ending"), [("asc", ".xml"), ("untis", ".txt")])
def test_our_own_school_keeps_its_timetable(name, ending, saved):
    project = engine.load(SAMPLE)
    project = project.with_timetable(engine.solve(project, first=True, workers=1).timetable)
    path, warnings = saved(project, ending, format=name)
    again = engine.load(path)
    assert "no rules" in warnings
    assert (taught(again), broken(again), again.origin) == (taught(project), {}, name)


def test_untis_is_not_written_with_more_days_than_it_reads(saved):
    week = Week(tuple(Day(f"Day {number}", (Period(),)) for number in range(61)))
    problem = Problem(week, (Resource("c", Kind.CLASS, "7A"),), (Course("art", "Art", 1, ("c",)),))
    with pytest.raises(engine.InputError, match="at most 60 days"):
        saved(Project(problem, Timetable((Lesson("art", Slot(60, 0)),))), ".txt")
