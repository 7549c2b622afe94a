"""The form of one rule."""

from dataclasses import replace
from fractions import Fraction

from PySide6.QtWidgets import QCheckBox, QComboBox, QFormLayout, QLineEdit, QWidget

from engine.errors import InputError
from engine.i18n import N_, _, number
from engine.reports import rule_phrases as wording
from engine.weekly.rules.base import Curve, Rule, Topic
from engine.weekly.rules.settings import Sort, settings_of
from gui.entry.rules import importance
from gui.entry.rules.fields import field_for
from gui.entry.rules.importance import LEVELS
from gui.entry.rules.picker import Scope, SelectionField
from gui.entry.sheets import values
from gui.entry.sheets.lookups import Lookups
from gui.widgets import button, column, label, row

CURVES = {
    Curve.LINEAR: N_("In step with how far it is missed"),
    Curve.QUADRATIC: N_("With the square of how far it is missed"),
    Curve.STEP: N_("The same however far it is missed"),
}


class RuleForm(QWidget):
    def __init__(self, rule: Rule, lookups: Lookups) -> None:
        super().__init__()
        self._rule, self._lookups = rule, lookups
        kinds = wording.kinds_of(type(rule))
        self.who = SelectionField(
            lookups, Scope(kinds, False, wording.everyone(kinds)), rule.who, _("Applies to")
        )
        form = QFormLayout()
        form.setVerticalSpacing(10)
        form.addRow(_("Applies to"), self.who)
        self.fields = {s.name: field_for(s, getattr(rule, s.name), lookups) for s in settings_of(type(rule))}
        for setting in sorted(settings_of(type(rule)), key=lambda setting: setting.sort is Sort.FLAG):
            widget = self.fields[setting.name].widget
            if setting.sort in (Sort.COUNT, Sort.OPTIONAL_COUNT):
                widget.setMaximumWidth(110)
            title = label("" if setting.sort is Sort.FLAG else _(setting.label))
            title.setBuddy(widget)
            form.addRow(title, widget)
        self.level = QComboBox()
        self.level.setAccessibleName(_("Importance"))
        self.level.addItems(importance.words())
        self.level.setCurrentIndex(LEVELS.index(importance.level_of(rule.hard, rule.weight)))
        self._meaning = label(_(LEVELS[self.level.currentIndex()].meaning), "muted")
        self.level.currentIndexChanged.connect(self._level_chosen)
        beside = row(self.level, self._meaning)
        beside.setStretch(1, 1)
        form.addRow(_("Importance"), beside)
        self.note = QLineEdit(rule.note, placeholderText=_("why it is here, for whoever comes after you"))
        form.addRow(_("Note"), self.note)
        self._form, self._first_advanced = form, form.rowCount()
        self._add_advanced(form)
        self._more = button(_("Advanced…"), lambda: self._show_advanced(True), role="link")
        heading = column(label(_(rule.title), "heading"), label(_(rule.summary), "muted"), spacing=4)
        self.setLayout(column(heading, form, row(self._more, None), None, spacing=12))
        usual = rule.weight == LEVELS[self.level.currentIndex()].weight
        self._show_advanced(not usual or rule.curve is not Curve.LINEAR or rule.stacks)

    def _add_advanced(self, form: QFormLayout) -> None:
        self.weight = QLineEdit(number(self._rule.weight, 6))
        self.weight.setMaximumWidth(110)
        self.weight.textEdited.connect(self._weight_typed)
        self.curve = QComboBox()
        self.curve.addItems([_(text) for text in CURVES.values()])
        self.curve.setCurrentIndex(list(CURVES).index(self._rule.curve))
        self.stacks = QCheckBox(_("Adds to other rules of this kind, instead of replacing them"))
        self.stacks.setChecked(self._rule.stacks)
        form.addRow(_("Weight"), self.weight)
        form.addRow(_("The cost grows"), self.curve)
        form.addRow("", self.stacks)

    def _show_advanced(self, wanted: bool) -> None:
        for position in range(self._first_advanced, self._form.rowCount()):
            self._form.setRowVisible(position, wanted)
        self._more.setVisible(not wanted)

    def _level_chosen(self, position: int) -> None:
        self._meaning.setText(_(LEVELS[position].meaning))
        if not self.weight.hasFocus():
            self.weight.setText(str(LEVELS[position].weight))

    def _weight_typed(self, text: str) -> None:
        try:
            level = importance.level_of(False, values.decimal(text.strip()))
        except InputError:
            return
        if self.level.currentIndex():
            self.level.setCurrentIndex(LEVELS.index(level))

    def rule(self) -> Rule:
        """Raises `InputError` if it could not be used."""
        typed = self.weight.text().strip()
        weight: Fraction = (
            self._rule.weight if typed == number(self._rule.weight, 6) else values.decimal(typed)
        )
        rule = replace(
            self._rule,
            who=self.who.who,
            hard=LEVELS[self.level.currentIndex()].hard if weight else self._rule.hard,
            weight=weight,
            curve=list(CURVES)[self.curve.currentIndex()],
            stacks=self.stacks.isChecked(),
            note=self.note.text().strip(),
            **{name: field.value() for name, field in self.fields.items()},
        )
        if rule.topic is Topic.BETWEEN and rule.who.everyone and rule.hard and rule != self._rule:
            raise InputError(
                _("This would bind every lesson of the school."), _("Choose the lessons that it is about.")
            )
        if fault := next(rule.faults(self._lookups.problem), None):
            raise InputError(fault)
        return rule
