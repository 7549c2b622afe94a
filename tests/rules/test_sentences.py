"""Sentences that must agree with what was counted."""

from fractions import Fraction

import pytest

from engine.weekly.evaluator import evaluate
from tests.support.notation import build, people, rule


def sentences(lessons, entry, **school):
    problem, timetable, _marked = build(lessons, [entry], **school)
    return [violation.message for violation in evaluate(problem, timetable).violations]


@pytest.mark.parametrize(
    ("name", "ending"),
    [("two-in-a-row", "2 lessons in a row on Mon."), ("two-on-a-day", "2 or more lessons on Mon.")],
)
def test_subjects_that_count_as_one_course_are_named_together(name, ending):
    lessons = {"Maths 7A Ana": "Tue1", "Art 7A Ana": "Mon1 Mon2"}
    assert sentences(lessons, rule(name, by_teacher=True)) == [f"Maths (7A) + Art (7A) has {ending}"]


@pytest.mark.parametrize(
    ("load", "sentence"),
    [
        ("20.25", "Ana has a load of 21; the most allowed is 20."),
        ("19.75", "Ana has a load of 19; the least wanted is 20."),
    ],
)
def test_a_load_just_outside_its_limits_is_not_rounded_into_them(load, sentence):
    entry = rule("contract-hours", who=people("Ana"), least=20, most=20)
    changes = {"Maths": {"workload": Fraction(load)}}
    assert sentences({"Maths 7A Ana": "Mon1"}, entry, changes=changes) == [sentence]
