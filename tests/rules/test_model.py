"""Divided classes, fitting a timetable to changed data, and the last check of a problem."""

from dataclasses import replace

import pytest

from engine.errors import InputError
from engine.weekly.evaluator import evaluate
from engine.weekly.model import Course, Kind, Lesson, Problem, Resource, Role, Slot, Timetable, Week
from engine.weekly.model.validation import validate
from tests.support.notation import DAYS, WEEK, build, week_with


def group(name, parent=None, division="", **fields):
    return Resource(name, Kind.CLASS, name, parent=parent, division=division, **fields)


DIVIDED = (
    group("7A"),
    *(group(name, "7A", "language") for name in ("French", "German")),
    *(group(name, "7A", "sport") for name in ("Swim", "Run")),
    group("7B"),
    group("Year 7", members=("7A", "7B")),
)


def test_a_divided_class_has_an_atom_for_each_combination_of_groups():
    problem = Problem(WEEK, DIVIDED)
    counts = {name: len(atoms) for name, atoms in problem.atoms_of.items()}
    assert counts == {"7A": 4, "French": 2, "German": 2, "Swim": 2, "Run": 2, "7B": 1, "Year 7": 5}
    assert problem.atom[problem.atoms_of["French"][0]].name == "7A (French, Swim)"


@pytest.mark.parametrize(
    ("first", "second", "clash"),
    [
        ("French", "German", False),
        ("French", "Swim", True),
        ("French", "7A", True),
        ("French", "7B", False),
        ("Run", "Year 7", True),
    ],
)
def test_groups_clash_unless_they_are_of_one_division(first, second, clash):
    problem = Problem(WEEK, DIVIDED, tuple(Course(name, name, 1, (name,)) for name in (first, second)))
    timetable = Timetable(tuple(Lesson(name, Slot(0, 0)) for name in (first, second)))
    assert (evaluate(problem, timetable).hard > 0) == clash


def test_a_group_is_away_when_its_year_is():
    resources = (*DIVIDED[:-1], replace(DIVIDED[-1], unavailable=frozenset({Slot(1, 0)})))
    assert set(Problem(WEEK, resources).unavailable.values()) == {frozenset({6})}


def test_too_many_combinations_are_refused():
    groups = (group(f"{division}{half}", "7A", str(division)) for division in range(13) for half in "ab")
    with pytest.raises(InputError, match="combine in 8192 ways") as caught:
        _atoms = Problem(WEEK, (group("7A"), *groups)).atom
    assert "share no pupil" in caught.value.notices[0].remedy


def test_breaks_and_closed_periods_cut_a_day():
    week = week_with(p1={"break_after": ""}, p4={"closed": True})
    assert week.by_stretch[:3] == ((0,), (1, 2), (4, 5))
    assert week.by_shift[0] == (0, 1, 2, 4, 5)


def refitted(text, locked=(), week=WEEK, **changes):
    problem, timetable, _marked = build({"Maths 7A": text})
    timetable = timetable.changed({x: replace(timetable.lessons[x], locked=True) for x in locked})
    changed = replace(problem, week=week, courses=(replace(problem.courses[0], **changes),))
    return timetable.fitted(changed).lessons


def places(lessons):
    return [(lesson.start, lesson.length) for lesson in lessons]


def test_more_periods_arrive_unplaced():
    assert places(refitted("Mon1", periods=2)) == [((0, 0), 1), (None, 1)]


def test_fewer_periods_drop_unplaced_lessons_first_and_locked_ones_last():
    assert places(refitted("- Mon1 Tue1", periods=2)) == [((0, 0), 1), ((1, 0), 1)]
    assert places(refitted("- Mon1 Tue1", locked=[2], periods=1)) == [((1, 0), 1)]


def test_new_blocks_keep_the_lessons_that_still_fit():
    assert places(refitted("Mon1 Tue1 Wed1", blocks=(2, 1))) == [((0, 0), 1), (None, 2)]
    assert places(refitted("Mon1-2", blocks=())) == [((0, 0), 1), ((0, 1), 1)]


def test_a_block_that_overhangs_its_day_comes_apart_into_periods_that_exist():
    assert places(refitted("Mon6-7", blocks=())) == [((0, 5), 1), (None, 1)]


def test_a_lesson_on_a_removed_day_is_unplaced_and_unlocked():
    assert refitted("Fri1", locked=[0], week=Week.regular(DAYS[:4], 6)) == (Lesson("Maths"),)


def test_a_choice_of_the_wrong_kind_is_emptied():
    assert refitted("Mon1@R1", roles=(Role(Kind.TEACHER, ("Ana",)),))[0].chosen == (None,)


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"week": Week(())}, "no periods"),
        ({"week": Week.regular(["Mon"], 65)}, "A day has 65 periods"),
        ({"resources": (group("7A"), group("7A"))}, '"7A" is used twice'),
        ({"resources": (group("A", "B"), group("B", "A"))}, "part of itself"),
        ({"resources": (group("A", "Nobody"),)}, '"Nobody", which does not exist'),
        ({"resources": (*DIVIDED, group("Half", "Year 7"))}, "mixes groups with members"),
        ({"courses": (Course("m", "Maths", 3, blocks=(2, 2)),)}, "do not add up to its 3 periods"),
        ({"courses": (Course("m", "Maths", -1),)}, "negative or too large"),
        ({"courses": (Course("m", "Maths", 1, ("Ana",)),)}, 'Maths refers to "Ana"'),
        ({"courses": (Course("m", "Maths", 70_000),)}, "70000 periods of lessons"),
    ],
)
def test_a_contradiction_is_refused_with_a_remedy(fields, message):
    with pytest.raises(InputError, match=message) as caught:
        validate(replace(Problem(WEEK), **fields))
    assert all(notice.remedy for notice in caught.value.notices)
