"""Each rule blames the offending lessons, spares the innocent ones, costs exactly so much and says why."""

import importlib
import re
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest

from engine.i18n import catalogue, speaking
from engine.weekly.evaluator import evaluate
from engine.weekly.model import Problem, Timetable
from engine.weekly.rules.catalogue import RULES, TOPICS
from engine.weekly.rules.presets import PRESETS
from engine.weekly.rules.settings import settings_of
from tests.support.notation import WEEK, build

CASES = [
    case
    for file in sorted(Path(__file__).with_name("cases").glob("*.py"))
    for case in importlib.import_module(f"tests.rules.cases.{file.stem}").CASES
]
each_case = pytest.mark.parametrize("case", CASES, ids=lambda case: case.rule.name)
each_rule = pytest.mark.parametrize("rule", RULES.values(), ids=RULES)


def judged(case, **fields):
    problem, timetable, marked = build(case.lessons, [replace(case.rule, **fields)], case.week, case.changes)
    found = [v for v in evaluate(problem, timetable).violations if v.entry == 0]
    return found, marked, len(timetable.lessons)


@each_case
def test_cost_and_blame(case):
    found, marked, count = judged(case, weight=Fraction(3, 2))
    assert sum(violation.cost for violation in found) == case.cost * Fraction(3, 2)
    assert {lesson for violation in found for lesson in violation.lessons} == marked
    assert 0 < len(marked) < count, "a case needs an offending lesson and an innocent one"


@each_case
def test_sentence(case):
    found, *_rest = judged(case, hard=True)
    english = [violation.message for violation in found]
    assert case.sentence in " ".join(english)
    with speaking("pt-BR"):
        for violation, original in zip(found, english, strict=True):
            assert violation.message != original
            assert not re.search(r"[{}]|None|\(\)|  ", violation.message + original)


def test_no_rule_lacks_a_case():
    assert set(RULES) == {case.rule.name for case in CASES}


@each_rule
def test_is_named_and_translated(rule):
    assert re.fullmatch(r"[a-z]+(-[a-z]+)*", rule.name)
    labels = [setting.label for setting in settings_of(rule)]
    assert {rule.title, rule.summary, TOPICS[rule.topic], *labels} <= set(catalogue("pt-BR"))


def test_titles_tell_rules_apart():
    """A workbook may name a rule by its title, in either language."""
    assert len({rule.title for rule in RULES.values()}) == len(RULES)
    assert len({catalogue("pt-BR")[rule.title] for rule in RULES.values()}) == len(RULES)


@each_rule
def test_a_fresh_entry_is_usable(rule):
    """As the form first offers it, on a school with no lessons and on one with a little of everything."""
    assert evaluate(Problem(WEEK, rules=(rule(),)), Timetable()).hard == 0
    problem, timetable, _marked = build(
        {"Maths 7A Ana": "Mon1-2@R1 Mon4@Lab Fri6@ -", "Art 7A Leo R2": "Mon1@Rui Wed3@Bia"}, [rule()]
    )
    for violation in evaluate(problem, timetable).violations:
        assert violation.cost > 0
        assert violation.message.endswith(".")


@pytest.mark.parametrize("preset", PRESETS.values(), ids=PRESETS)
def test_a_preset_fits_any_school(preset):
    problem, timetable, _marked = build({"Maths 7A Ana": "Mon1 Mon3", "Art 7A Rui": "Mon5"}, preset.rules)
    assert evaluate(problem, timetable).hard == 0
    assert {preset.title, preset.description} <= set(catalogue("pt-BR"))
