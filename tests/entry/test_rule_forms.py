from dataclasses import replace
from fractions import Fraction

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from engine.errors import InputError
from engine.reports import rule_phrases as wording
from engine.weekly.model import Slot
from engine.weekly.rules.base import Curve
from engine.weekly.rules.catalogue import RULES
from engine.weekly.rules.presets import PRESETS
from engine.weekly.rules.selection import Selection
from engine.weekly.rules.settings import Sort, settings_of
from gui.entry.rules import importance
from gui.entry.rules.dialogs import PresetDialog, RuleDialog
from gui.entry.rules.form import RuleForm
from gui.entry.rules.picker import Picker
from gui.entry.sheets.lookups import Lookups
from tests.support.entering import select, small_school, texts, view_of

UNUSUAL = {
    Sort.COUNT: 2,
    Sort.OPTIONAL_COUNT: 2,
    Sort.COUNTS: (2, 2),
    Sort.TEXT: "some text",
    Sort.SLOTS: frozenset({Slot(0, 1), Slot(3, 2)}),
    Sort.WINDOWS: (frozenset({Slot(0, 1)}), frozenset({Slot(1, 1)})),
    Sort.RESOURCES: ("lab",),
    Sort.COURSES: Selection(subjects=("Art",)),
}


def test_every_rule_comes_out_of_its_form_as_it_went_in(qtbot):
    lookups, usable = Lookups(small_school().problem), 0
    for kind in RULES.values():
        values = {
            s.name: not s.default if s.sort is Sort.FLAG else UNUSUAL.get(s.sort, s.default)
            for s in settings_of(kind)
        }
        who = Selection(("ana",), ("maths", "art"))
        rule = kind(who=who, weight=Fraction("4.667"), curve=Curve.STEP, note="why", **values)
        form = RuleForm(rule, lookups)
        qtbot.addWidget(form)
        assert wording.settings(lookups, rule) or not values
        if any(rule.faults(lookups.problem)):
            with pytest.raises(InputError):
                form.rule()
        else:
            assert form.rule() == rule
            usable += 1
    assert usable > 0.9 * len(RULES)


@pytest.mark.parametrize(
    ("hard", "weight", "text"),
    [
        (True, 1, "Required"),
        (True, 2, "Required (2)"),
        (False, 9, "Very important"),
        (False, "4.5", "Important (4.5)"),
    ],
)
def test_importance_reads_back(hard, weight, text):
    rule = RULES["teacher-days"](hard=hard, weight=Fraction(weight))
    assert importance.text(rule) == text
    assert importance.entered(RULES["teacher-days"](), text) == rule


def tick(picker, tab, row):
    picker.tabs.setCurrentIndex(
        [picker.tabs.tabText(at).split(" (")[0] for at in range(picker.tabs.count())].index(tab)
    )
    listed = picker.tabs.currentWidget()
    QTest.mouseClick(
        listed.viewport(), Qt.MouseButton.LeftButton, pos=listed.visualItemRect(listed.item(row)).center()
    )


def adding(window, name):
    view_of(window, "rules")
    window.page("rules").add.click()
    dialog = window.findChild(RuleDialog)
    dialog.tree.setCurrentItem(dialog.items[name])
    return dialog


def test_a_rule_is_found_filled_in_and_added(school):
    dialog = adding(school, "teacher-max-days")
    dialog.search.setText("working day")
    assert not dialog.items["teacher-max-days"].isHidden()
    assert dialog.items["room-capacity"].isHidden()
    dialog.form.fields["most"].widget.setValue(3)
    dialog.form.level.setCurrentIndex(0)
    dialog.form.who.choose.click()
    picker = dialog.findChild(Picker)
    tick(picker, "Teachers", 1)
    assert picker.summary.text() == "This picks: Rui."
    picker.accept()
    dialog.accept()
    assert school.document.problem.rules[-1] == RULES["teacher-max-days"](
        who=Selection(("rui",)), hard=True, most=3
    )
    rules = view_of(school, "rules")
    assert [rules.rows.text(rules.currentIndex().row(), at) for at in (2, 3, 4)] == [
        "Rui",
        "At most: 3",
        "Required",
    ]


def test_lessons_keep_the_order_in_which_they_are_ticked(school):
    dialog = adding(school, "ordered")
    dialog.form.who.choose.click()
    picker = dialog.findChild(Picker)
    tick(picker, "Lessons", 2)
    tick(picker, "Lessons", 0)
    assert picker.selection.courses == ("art", "maths")


def test_a_form_with_a_fault_stays_open_and_says_why(school):
    dialog = adding(school, "teacher-max-days")
    dialog.form.weight.setText("lots")
    dialog.accept()
    assert dialog.isVisible()
    assert '"lots" is not a number' in dialog.fault.text()
    assert not school.document.modified


def test_removing_from_a_filtered_list_removes_those_rules_only(school):
    entries = tuple(
        RULES["teacher-max-days"](who=Selection((x,)), note=str(n)) for n, x in enumerate(["rui", "ana"] * 3)
    )
    school.document.set_problem("", replace(school.document.problem, rules=entries))
    rules = view_of(school, "rules")
    school.page("rules").table.filter.setText("ana")
    select(rules, 0, 1)
    QTest.keyClick(rules, Qt.Key.Key_Delete)
    assert texts(rules, "Note") == ["3", "5"]
    assert [rule.note for rule in school.document.problem.rules] == ["0", "2", "3", "4", "5"]


def test_a_rule_that_picks_nothing_is_flagged(school):
    idle = RULES["not-last"](who=Selection(subjects=("Latin",)))
    school.document.set_problem("", replace(school.document.problem, rules=(idle,)))
    assert view_of(school, "rules").rows.index(0, 2).data() == "⚠ Latin"


def test_enter_in_the_search_shows_the_first_rule_found(qtbot, school):
    school.show_page("rules")
    page = school.page("rules")
    page.add.click()
    dialog = page.findChild(RuleDialog)
    dialog.search.setFocus()
    qtbot.keyClicks(dialog.search, "cleaning")
    qtbot.keyClick(dialog.search, Qt.Key.Key_Return)
    assert dialog.isVisible()
    assert dialog.form.rule().name == "room-cleaning"


def test_a_ready_made_set_shows_its_rules_and_is_used(school):
    school.show_page("rules")
    page = school.page("rules")
    page.presets.click()
    dialog = page.findChild(PresetDialog)
    dialog.choices.setCurrentRow(list(PRESETS).index("spread-out"))
    assert "Three lessons of a course on a day: required" in dialog.contents.text()
    dialog.keep.setChecked(False)
    dialog.accept()
    assert school.document.problem.rules == PRESETS["spread-out"].rules
