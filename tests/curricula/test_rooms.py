import random
from dataclasses import replace
from fractions import Fraction
from itertools import product

import pytest

import engine
from engine.errors import InputError
from engine.project import Project
from engine.weekly.evaluator import evaluate
from engine.weekly.model import Course, Kind, Lesson, Problem, Resource, Role, Slot, Timetable, Week
from engine.weekly.rules.presets import ROOMS
from engine.weekly.rules.rooms import AvoidRooms, RoomFeatures
from tests.support.curricula import sample

WEEK = Week.regular(["Monday", "Tuesday"], 3)
FIRST = Slot(0, 0)


def room(name, seats, **details):
    return Resource(name, Kind.ROOM, name, size=seats, **details)


def school(rooms, lessons, rules=ROOMS.rules):
    """Each lesson is a course's name, its students, its start and, optionally, more of the course."""
    roles = (Role(Kind.ROOM, tuple(r.id for r in rooms if r.kind is Kind.ROOM)),)
    courses = {}
    for name, size, _start, *more in lessons:
        periods = sum(lesson[0] == name for lesson in lessons)
        courses[name] = replace(
            Course(name, name, periods, roles=roles, size=size), **(more[0] if more else {})
        )
    problem = Problem(WEEK, tuple(rooms), tuple(courses.values()), tuple(rules))
    placed = (Lesson(name, start, courses[name].lengths[0]) for name, _size, start, *_more in lessons)
    return Project(problem, Timetable(tuple(placed)).fitted(problem))


def assign(project, **settings):
    result = engine.solve(project, method="rooms", iterations=4000, **settings)
    assert [x.start for x in result.timetable.lessons] == [x.start for x in project.timetable.lessons]
    return result


def rooms_of(result):
    return {lesson.course: lesson.chosen[0] for lesson in result.timetable.lessons}


@pytest.mark.parametrize("seed", range(5))
def test_it_finds_the_best_rooms_under_all_the_rules(seed):
    chance = random.Random(seed)
    rooms = [room("small", 20), room("lab", 30, tags=frozenset({"lab"})), room("hall", 60)]
    lessons = []
    for name, count in zip("abc", (2, 2, 2), strict=True):
        details = {
            "features": frozenset({"lab"} if chance.random() < 0.4 else ()),
            "resources": ("7A",) * (name == "a"),
        }
        size = chance.choice((15, 18, 25, 40))
        lessons += [(name, size, slot, details) for slot in chance.sample(WEEK.slots[:3], count)]
    rules = (*ROOMS.rules, AvoidRooms(weight=Fraction(40), rooms=("hall",)))
    project = school([*rooms, Resource("7A", Kind.CLASS, "7A")], lessons, rules)
    every = (
        Timetable(tuple(replace(x, chosen=(y,)) for x, y in zip(project.timetable.lessons, way, strict=True)))
        for way in product([r.id for r in rooms], repeat=len(lessons))
    )
    best = min(evaluate(project.problem, timetable).cost for timetable in every)
    found = assign(project).score.cost
    assert found.hard == best.hard
    assert best.hard or found == best


def test_lessons_make_way_for_one_with_fewer_choices():
    rooms = [room("lab", 20, tags=frozenset({"lab"})), room("plain", 30)]
    lessons = [("Maths", 20, FIRST), ("Chemistry", 10, FIRST, {"features": frozenset({"lab"})})]
    project = school(rooms, lessons, [RoomFeatures(hard=True)])
    assert rooms_of(assign(project, first=True)) == {"Maths": "plain", "Chemistry": "lab"}


@pytest.mark.parametrize(
    ("lessons", "reason"),
    [
        ([("Art", 99, FIRST)], "it needs 99 seats, and its largest room has 40"),
        ([("Art", 5, FIRST, {"features": frozenset({"kiln"})})], "enough seats and kiln"),
        ([("Art", 30, Slot(1, 0))], "unavailable then (big)"),
        ([("Law", 40, FIRST), ("Art", 30, FIRST)], "taken (big by Law)"),
        ([("Law", 40, FIRST, {"periods": 2, "blocks": (2,)}), ("Art", 30, Slot(0, 1))], "taken (big by"),
    ],
)
def test_a_lesson_with_no_room_is_listed_with_the_reason(lessons, reason):
    rooms = [room("small", 10), room("big", 40, unavailable=frozenset({Slot(1, 0)}))]
    result = assign(school(rooms, lessons, (*ROOMS.rules, RoomFeatures(hard=True))))
    (cause,) = result.causes
    assert reason in cause.message
    assert result.score.hard == 1


def test_locked_and_fixed_rooms_are_respected():
    rooms = [room("a", 10), room("b", 20), room("c", 90)]
    fixed = {"roles": (), "resources": ("b",)}
    project = school(rooms, [("Held", 5, FIRST), ("Free", 10, FIRST), ("Own", 5, FIRST, fixed)])
    held = replace(project.timetable.lessons[0], chosen=("a",), locked=True)
    result = assign(project.with_timetable(project.timetable.changed({0: held})))
    assert result.timetable.lessons[0] == held
    assert result.timetable.lessons[1].chosen == ("c",)


def test_mending_leaves_rooms_that_serve():
    project = school([room("a", 10), room("b", 90)], [("Kept", 5, FIRST), ("New", 5, Slot(0, 1))])
    project = project.with_timetable(project.timetable.changed({0: Lesson("Kept", FIRST, 1, ("b",))}))
    assert rooms_of(assign(project, mode="fewest-changes")) == {"Kept": "b", "New": "a"}
    assert rooms_of(assign(project)) == {"Kept": "a", "New": "a"}


def test_it_needs_times_and_rooms():
    with pytest.raises(InputError, match="No lesson has a time"):
        engine.solve(sample("curricula.ectt"), method="rooms")
    with pytest.raises(InputError, match="No lesson has rooms"):
        engine.solve(sample("exams.crs"), method="rooms")
