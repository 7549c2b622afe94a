"""Reading and writing FET's files, on made-up ones."""

from dataclasses import replace
from xml.etree import ElementTree

import pytest

import engine
from engine.cli.main import main
from engine.errors import InputError
from engine.weekly.model import Slot, Timetable
from tests.support.peers_fet import activity, constraint, ids, pin, pin_room, school, tags, times

TWO = [activity(1), activity(2)]
ROOMS = constraint(
    "SubjectPreferredRooms", Subject="Maths", Number_of_Preferred_Rooms=2, Preferred_Room=["R1", "V"]
)
STRANGE = constraint("TeacherNeedsCoffee", Teacher="Ana")


def broken(project):
    return {name: cost.hard for name, cost in engine.check(project).score.rules.items() if cost.hard}


def kinds_in(path):
    return [
        element.tag.removeprefix("Constraint")
        for element in ElementTree.parse(path).iterfind("*/*[Weight_Percentage]")
    ]


def renamed(project):
    return replace(project, problem=replace(project.problem, name="Edited"))


@pytest.mark.parametrize(("other", "clashes"), [("A2", 0), ("B", 0), ("A", 1), ("Y", 1)])
def test_students_sets_clash_where_they_share_pupils(opened, other, clashes):
    lessons = [activity(1, "Ana", "A1"), activity(2, "Rui", other)]
    project = opened(school(lessons, [pin(1, 0, 0), pin(2, 0, 0)]))
    assert engine.check(project).score.hard == clashes


@pytest.mark.parametrize(
    ("between", "gaps"),
    [
        ("", 1),
        (constraint("BreakTimes", **times("Break_Time", [(0, 1)])), 0),
        (constraint("TeacherNotAvailableTimes", Teacher="Ana", **times("Not_Available_Time", [(0, 1)])), 0),
    ],
)
def test_a_break_or_an_absence_is_no_gap(opened, between, gaps):
    time = [pin(1, 0, 0), pin(2, 0, 2), constraint("TeachersMaxGapsPerWeek", Max_Gaps=0), between]
    assert engine.check(opened(school(TWO, time))).score.hard == gaps


@pytest.mark.parametrize(
    ("starts", "hard", "soft"),
    [
        ([(0, 0), (1, 0), (2, 0)], 0, 0),
        ([(0, 0), (0, 1), (2, 0)], 0, 95),
        ([(0, 0), (0, 2), (2, 0)], 1, 95),
        ([(0, 0), (0, 1), (0, 2)], 1, 190),
    ],
)
def test_a_wish_for_different_days_has_hard_limits(opened, starts, hard, soft):
    wish = constraint("MinDaysBetweenActivities", 95, Consecutive_If_Same_Day=True, **ids(1, 2, 3), MinDays=1)
    pins = [pin(number, *start) for number, start in enumerate(starts, 1)]
    score = engine.check(opened(school([*TWO, activity(3)], [wish, *pins]))).score
    assert (score.hard, score.soft) == (hard, soft)


@pytest.mark.parametrize(("students", "hard"), [("B", 0), ("Y", 3)])
def test_a_soft_limit_is_hard_where_fet_would_never_yield(opened, students, hard):
    limit = constraint("StudentsMaxHoursDaily", 99.9, Maximum_Hours_Daily=1)
    project = opened(school([activity(1, students=students, duration=2)], [pin(1, 0, 0), limit]))
    assert engine.check(project).score.hard == hard


def test_a_virtual_room_takes_its_real_rooms(opened):
    lessons = [activity(1), activity(2, "Rui", "B")]
    real = {"Number_of_Real_Rooms": 2, "Real_Room": ["R1", "R3"]}
    for room, expected in (("R1", {"no-clashes": 1}), ("R2", {})):
        space = [pin_room(1, "V", **real), pin_room(2, room)]
        assert broken(opened(school(lessons, [pin(1, 0, 0), pin(2, 0, 0)], space))) == expected


def test_a_room_that_is_too_small_is_no_candidate(opened):
    wish = constraint("ActivityPreferredRooms", Activity_Id=1, Preferred_Room=["Small", "R1"])
    assert opened(school(TWO, space=[wish])).problem.course["1"].roles[0].candidates == ("room:R1",)


@pytest.mark.parametrize(
    ("text", "named"),
    [(school(TWO, [STRANGE]), "ConstraintTeacherNeedsCoffee"), (school(TWO, mode="Terms"), "Terms")],
    ids=["constraint", "mode"],
)
def test_what_is_not_honoured_is_named_and_never_solved(text, named, tmp_path, capsys, opened, saved):
    (tmp_path / "in.fet").write_text(text, encoding="utf-8")
    assert (
        main(["solve", str(tmp_path / "in.fet"), "-o", str(tmp_path / "out.fet"), "--first", "--json"]) == 1
    )
    printed = capsys.readouterr()
    assert named in printed.err
    assert '"incomplete"' in printed.out
    project = engine.load(tmp_path / "out.fet")
    assert named in " ".join(project.unsupported)
    assert engine.load(saved(renamed(project), ".fet")[0]).unsupported == project.unsupported


def test_inactive_things_are_skipped_and_kept(opened, saved):
    idle = constraint("TeachersMaxHoursDaily", Maximum_Hours_Daily=1, Active=False)
    project = opened(school([*TWO, activity(3, Active=False)], [idle, pin(3, 0, 0)]))
    assert ([course.id for course in project.problem.courses], project.problem.rules) == (["1", "2"], ())
    path, _warnings = saved(renamed(project), ".fet")
    assert [x.text for x in ElementTree.parse(path).iterfind("*/Activity/Id")] == ["1", "2", "3"]
    assert "TeachersMaxHoursDaily" in kinds_in(path)


def test_a_leftover_that_names_someone_removed_is_reported(opened, saved):
    project = opened(school([activity(1, "Rui")], [STRANGE]))
    others = tuple(x for x in project.problem.resources if x.name != "Ana")
    path, warnings = saved(replace(project, problem=replace(project.problem, resources=others)), ".fet")
    assert "ConstraintTeacherNeedsCoffee" in warnings
    assert "TeacherNeedsCoffee" not in kinds_in(path)


def test_a_leftover_does_not_pass_to_a_new_lesson_that_gets_its_id(opened, saved):
    project = opened(school(TWO, [constraint("ActivityNeedsCoffee", Activity_Id=2)]))
    first, second = project.problem.courses
    problem = replace(project.problem, courses=(first, replace(second, id="new", subject="Art")))
    path, warnings = saved(replace(project, problem=problem, timetable=Timetable.empty(problem)), ".fet")
    assert "ConstraintActivityNeedsCoffee" in warnings
    assert "ActivityNeedsCoffee" not in kinds_in(path)


def test_a_leftover_that_ends_at_a_removed_hour_is_reported(opened, saved):
    hours = {"Interval_Start_Hour": "H0", "Interval_End_Hour": "H4"}
    idle = constraint("TeachersIntervalMaxDaysPerWeek", **hours, Max_Days_Per_Week=1, Active=False)
    project = opened(school(TWO, [idle]))
    shorter = opened(school(TWO, hours=4)).problem
    assert "IntervalMaxDaysPerWeek" in saved(replace(project, problem=shorter), ".fet")[1]


def test_a_room_closed_to_a_teacher_is_written_once_for_all_their_lessons(opened, saved):
    when = times("Not_Available_Time", [(0, 0)])
    closed = constraint("TeacherRoomNotAvailableTimes", 80, Teacher="Ana", Room="R1", **when)
    path, _warnings = saved(renamed(opened(school(TWO, space=[ROOMS, closed]))), ".fet")
    assert kinds_in(path).count("TeacherRoomNotAvailableTimes") == 1


@pytest.mark.parametrize("through", [".fet", ".horarium", ".xlsx"])
def test_an_unedited_school_is_written_with_its_own_constraints(through, opened, saved):
    project = opened(school([*TWO, activity(3, "Rui", "B", duration=2)], [pin(2, 1, 1)], [ROOMS]), ".fet")
    project = project.with_timetable(engine.solve(project, first=True, workers=1).timetable)
    again = engine.load(saved(project, through)[0])
    assert (again.problem, again.timetable) == (project.problem, project.timetable)
    assert [lesson.locked for lesson in again.timetable.lessons] == [False, True, False]
    path, warnings = saved(again, ".fet")
    assert not warnings
    assert kinds_in(path) == [
        "BasicCompulsoryTime",
        *["ActivityPreferredStartingTime"] * 3,
        "BasicCompulsorySpace",
        "SubjectPreferredRooms",
        *["ActivityPreferredRoom"] * 3,
    ]


@pytest.mark.parametrize(("permanent", "expected"), [(False, {}), (True, {"preferred-starts": 1})])
def test_only_a_permanent_lock_outlasts_unlocking(permanent, expected, opened, saved):
    project = opened(school(TWO[:1], [pin(1, 0, 0, permanent)]))
    moved = replace(project.timetable.lessons[0], start=Slot(1, 1), locked=False)
    again = engine.load(saved(project.with_timetable(project.timetable.changed({0: moved})), ".fet")[0])
    assert again.timetable.lessons == (moved,)
    assert broken(again) == expected


def test_a_spoilt_original_costs_only_its_arrangement(opened, saved):
    project = opened(school(TWO, [pin(1, 0, 0)], [ROOMS]))
    again = engine.load(saved(replace(project, extras={"fet.original": "é?"}), ".fet")[0])
    assert again.problem.courses == project.problem.courses


def test_a_damaged_byte_does_not_garble_the_accents(tmp_path):
    data = school(TWO).replace("Ana", "João").encode().replace(b"Made-up", b"Made\xffup")
    (tmp_path / "in.fet").write_bytes(data)
    with pytest.raises(InputError, match="line 2"):
        engine.load(tmp_path / "in.fet")


def test_names_are_taken_as_typed(opened, saved):
    text = school(TWO).replace("Ana", "Ana &amp; &lt;Zé&gt; ").replace("UTF-8", "ISO-8859-1")
    project = opened(text, encoding="latin-1")
    for version in (project, renamed(project)):
        assert engine.load(saved(version, ".fet")[0]).problem.resources[0].name == "Ana & <Zé> "


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (school([activity(1, "Nobody")]), ["<Teacher>", '"Nobody"']),
        (school([activity(1), activity(1)]), ["<Activity>", "twice"]),
        (school([activity(1, duration=0)]), ["<Duration>", '"0"']),
        (school(TWO, [pin(9, 0, 0)]), ["<Activity_Id>", '"9"']),
        (school(TWO, [pin(1, 7, 0)]), ["<Preferred_Day>", '"D7"']),
        (school(TWO, [constraint("TeachersMaxGapsPerDay", 120, Max_Gaps=1)]), ["Weight_Percentage", "120"]),
        (school(TWO, [constraint("TeachersMaxGapsPerDay")]), ["<Max_Gaps>", "missing"]),
        (
            school(TWO, [constraint("ActivitiesNotOverlapping", Number_of_Activities=3, Activity_Id=[1, 2])]),
            ["says 3"],
        ),
        (school(TWO, space=[pin_room(1, "V", Real_Room=["R1", "R2"])]), ["Real_Room"]),
        (school(TWO).replace(tags(Number_of_Days=3), tags(Number_of_Days=4)), ["<Days_List>", "says 4"]),
        (school(TWO)[:-300], ["damaged"]),
    ],
    ids=lambda value: value[0] if isinstance(value, list) else "",
)
def test_a_fault_names_the_file_and_the_element(opened, text, words):
    with pytest.raises(InputError) as raised:
        opened(text, ".fet")
    for word in ("given0.fet", "line 2", *words):
        assert word in str(raised.value)
