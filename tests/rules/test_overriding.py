"""Whom an entry selects, and which entry wins where several do."""

from fractions import Fraction

import pytest

from engine.errors import InputError
from engine.weekly.rules.base import Curve
from engine.weekly.rules.selection import Selection
from tests.support.notation import cost_of, courses, people, rule, slots

GAPS = {"Maths 7A Ana": "Mon1 Mon3", "Art 7B Rui #easy": "Mon1 Mon4"}
"""Ana has one gap and Rui has two."""


def gaps(weight, **fields):
    return rule("teacher-gaps", weight=Fraction(weight), **fields)


@pytest.mark.parametrize(
    ("entries", "cost"),
    [
        ([gaps(1), gaps(10, who=people("Ana"))], (0, 12)),
        ([gaps(10, who=people("Ana")), gaps(1)], (0, 12)),
        ([gaps(1), gaps(5)], (0, 15)),
        ([gaps(1), gaps(0, who=people("Rui"))], (0, 1)),
        ([gaps(1), gaps(1, who=people("Rui"), hard=True)], (2, 1)),
        ([gaps(1), gaps(10, who=people("Ana"), stacks=True)], (0, 13)),
        ([gaps(1), gaps(10, who=people("Ana"), enabled=False)], (0, 3)),
        ([gaps(1, who=Selection(subjects=("Art",)))], (0, 2)),
        ([gaps(1, curve=Curve.QUADRATIC)], (0, 5)),
        ([gaps(1, curve=Curve.STEP)], (0, 2)),
        ([gaps("4.667")], (0, Fraction("14.001"))),
    ],
)
def test_the_narrowest_entry_wins_and_then_the_latest(entries, cost):
    assert cost_of(GAPS, *entries) == cost


def test_a_hard_limit_and_a_tighter_wish_both_stand():
    entries = rule("teacher-max-daily", hard=True, most=3), rule("teacher-max-daily", most=2)
    assert cost_of({"Maths Ana": "Mon1-4"}, *entries) == (1, 2)


@pytest.mark.parametrize("named", ["Maths", "Art"])
def test_an_exception_for_any_of_a_teachers_joined_subjects_overrides_for_them_all(named):
    general = rule("two-on-a-day", by_teacher=True)
    exception = rule("two-on-a-day", by_teacher=True, who=courses(named), weight=Fraction(5))
    lessons = {"Maths 7A Ana": "Mon1", "Art 7A Ana": "Mon3", "Sport 7A Rui": "Tue1"}
    assert cost_of(lessons, general, exception) == (0, 5)


def test_entries_about_different_periods_do_not_override():
    entries = (rule("teacher-avoid-periods", slots=slots(text)) for text in ("Mon1", "Mon3"))
    assert cost_of(GAPS, *entries) == (0, 3)


def test_an_entry_softens_a_rule_that_always_applies_for_its_selection_alone():
    lessons = {"Maths 7A Ana": "Mon1", "Art 7A Ana": "Mon1"}
    assert cost_of(lessons, rule("no-clashes", who=people("Ana"), weight=Fraction(7))) == (1, 7)


def test_tags_select_courses_for_a_course_rule_and_people_for_theirs():
    assert cost_of(GAPS, rule("course-min-days", who=Selection(tags=("easy",)))) == (0, 1)
    changes = {"Ana": {"tags": frozenset({"easy"})}}
    assert cost_of(GAPS, gaps(1, who=Selection(tags=("easy",))), changes=changes) == (0, 1)


def test_a_rule_between_lessons_asks_nothing_until_courses_are_chosen():
    assert cost_of(GAPS, rule("not-overlapping")) == (0, 0)
    assert cost_of(GAPS, rule("not-overlapping", who=courses("Maths", "Art"))) == (0, 1)


@pytest.mark.parametrize(
    ("entry", "fault"),
    [
        (gaps(-1), "The weight must be from 0"),
        (gaps("1.5", hard=True), "whole number"),
        (gaps(1, who=people("Zoe")), '"Zoe", which does not exist'),
        (rule("avoid-rooms", rooms=("Attic",)), '"Attic", which does not exist'),
        (rule("subject-max-daily", only=courses("Latin")), '"Latin", which does not exist'),
        (rule("class-max-in-a-row", most=0), '"0" is not possible for "At most"'),
        (rule("contract-hours", least=9, most=4), "9.* is more than .*4"),
        (rule("block-lengths", shortest=3, longest=2), "3.* is more than .*2"),
        (rule("home-room", rooms=("Ana",)), '"Ana" is not possible for "Rooms"'),
    ],
)
def test_an_unusable_entry_is_refused_by_its_number(entry, fault):
    with pytest.raises(InputError, match=rf"rule 1 \({entry.name}\): .*{fault}"):
        cost_of(GAPS, entry)
