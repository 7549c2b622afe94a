"""Adding a rule, changing one, and starting from a ready-made set."""

from fractions import Fraction

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QLineEdit,
    QListWidget,
    QScrollArea,
    QTreeWidget,
    QTreeWidgetItem,
    QWidget,
)

from engine.errors import InputError
from engine.i18n import _
from engine.weekly.edits import Draft, rules
from engine.weekly.edits.names import folded
from engine.weekly.rules.base import Rule, Topic
from engine.weekly.rules.catalogue import RULES, TOPICS
from engine.weekly.rules.presets import PRESETS, Preset
from gui import theme
from gui.entry.desk import Desk
from gui.entry.form_dialog import FormDialog, check_box
from gui.entry.rules import importance
from gui.entry.rules.form import RuleForm
from gui.widgets import EmptyState, column, label, row

NAME = Qt.ItemDataRole.UserRole
USUAL_WEIGHT = Fraction(3)


class RuleDialog(FormDialog):
    def __init__(self, parent: QWidget, desk: Desk, position: int | None = None) -> None:
        super().__init__(parent, desk, _("Add a rule") if position is None else _("Change a rule"))
        self._position = position
        self.form: RuleForm | None = None
        self._area = theme.styled(QScrollArea(widgetResizable=True), "plain")
        if position is None:
            self.set_body(row(self._catalogue(), self._area, spacing=16))
            self._area.setWidget(
                EmptyState("rules", _("Pick a rule"), _("Open a topic on the left, or search."))
            )
            self.resize(1060, 600)
        else:
            self.set_body(row(self._area))
            form = self._show(desk.problem.rules[position])
            self.resize(720, min(form.sizeHint().height() + 150, 620))

    def _catalogue(self) -> QWidget:
        self.search = QLineEdit(placeholderText=_("Search, such as gaps or days"), clearButtonEnabled=True)
        self.search.textChanged.connect(self._filter)
        self.tree = QTreeWidget()
        self.tree.setHeaderHidden(True)
        self.tree.setIndentation(14)
        self.tree.setExpandsOnDoubleClick(False)
        self.tree.setAccessibleName(_("Rules"))
        self.items: dict[str, QTreeWidgetItem] = {}
        topics = sorted(TOPICS, key=lambda topic: topic in (Topic.ALWAYS, Topic.ADVANCED))
        self._topics = {topic: QTreeWidgetItem(self.tree, [_(TOPICS[topic])]) for topic in topics}
        bold = self.font()
        bold.setBold(True)
        for heading in self._topics.values():
            heading.setFont(0, bold)
        for name, rule in RULES.items():
            self.items[name] = QTreeWidgetItem(self._topics[rule.topic], [_(rule.title)])
            self.items[name].setData(0, NAME, name)
            self.items[name].setToolTip(0, _(rule.title))
        for item in (*self._topics.values(), *self.items.values()):
            item.setSizeHint(0, QSize(0, self.fontMetrics().height() + 8))
        self.tree.itemClicked.connect(lambda item: item.setExpanded(not item.isExpanded()))
        self.tree.currentItemChanged.connect(self._picked)
        side = QWidget()
        side.setLayout(column(self.search, self.tree))
        side.setFixedWidth(400)
        return side

    def _filter(self, text: str) -> None:
        # Without its last letter, a word finds both its singular and its plural.
        stems = [word[:-1] if len(word) > 3 else word for word in folded(text).split()]
        for name, item in self.items.items():
            rule = RULES[name]
            about = folded(f"{_(rule.title)} {_(rule.summary)} {_(TOPICS[rule.topic])} {name}")
            item.setHidden(not all(stem in about for stem in stems))
        for topic, heading in self._topics.items():
            heading.setHidden(
                all(item.isHidden() for name, item in self.items.items() if RULES[name].topic is topic)
            )
            heading.setExpanded(bool(stems))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """From the search, Down and Enter go to the first rule found."""
        searching = self._position is None and self.focusWidget() is self.search
        if not (searching and event.key() in (Qt.Key.Key_Down, Qt.Key.Key_Return, Qt.Key.Key_Enter)):
            super().keyPressEvent(event)
            return
        listed = (
            item for topic in self._topics.values() for item in self.items.values() if item.parent() is topic
        )
        if first := next((item for item in listed if not item.isHidden()), None):
            self.tree.setCurrentItem(first)
            self.tree.setFocus()

    def _picked(self, item: QTreeWidgetItem | None) -> None:
        if item is not None and (name := item.data(0, NAME)):
            self._show(RULES[name](weight=USUAL_WEIGHT))

    def _show(self, rule: Rule) -> RuleForm:
        self.form = RuleForm(rule, self.desk.lookups)
        self._area.setWidget(self.form)
        self.fault.hide()
        return self.form

    def change(self, draft: Draft) -> None:
        if self.form is None:
            raise InputError(_("Pick a rule") + ".", _("Open a topic on the left, or search."))
        if self._position is None:
            rules.add(draft, self.form.rule())
        else:
            draft.rules[self._position] = self.form.rule()


class PresetDialog(FormDialog):
    def __init__(self, parent: QWidget, desk: Desk) -> None:
        super().__init__(parent, desk, _("Use a ready-made set of rules"))
        self.choices = QListWidget()
        self.choices.setSpacing(3)
        self.choices.setAccessibleName(self.windowTitle())
        self.choices.addItems([_(preset.title) for preset in PRESETS.values()])
        self.choices.setFixedWidth(self.choices.sizeHintForColumn(0) + 40)
        self._about, self.contents = label(), label(role="muted")
        self.keep = check_box(_("Keep the rules that I have added"), True)
        self.choices.currentRowChanged.connect(self._describe)
        self.choices.setCurrentRow(0)
        words = column(self._about, self.contents, None, spacing=12)
        self.set_body(column(row(self.choices, words, spacing=16), self.keep, spacing=12))
        self.resize(820, 460)

    def _preset(self) -> Preset:
        return list(PRESETS.values())[self.choices.currentRow()]

    def _describe(self) -> None:
        self._about.setText(_(self._preset().description))
        lines = (f"• {_(rule.title)}: {importance.text(rule).lower()}" for rule in self._preset().rules)
        self.contents.setText("\n".join(lines))

    def change(self, draft: Draft) -> None:
        if not self.keep.isChecked():
            draft.rules = []
        rules.use_preset(draft, self._preset())
