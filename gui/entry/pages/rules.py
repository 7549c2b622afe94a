"""The page of rules."""

from engine.i18n import _
from gui.entry.pages.step import StepPage
from gui.entry.rules.dialogs import PresetDialog, RuleDialog
from gui.entry.sheets.rules import Rules
from gui.entry.table.panel import SheetPanel
from gui.widgets import EmptyState, button
from gui.window import Window


class RulesPage(StepPage):
    def __init__(self, window: Window) -> None:
        text = _("What makes a timetable good for your school. Clashes and unavailable periods need no rule.")
        super().__init__(window, "rules", text)
        self.add = button(_("Add a rule…"), self._add, "add")
        self._change = button(_("Change…"), self._change_current, "edit")
        self.presets = button(_("Ready-made sets…"), lambda: PresetDialog(self, self.desk).open(), "rules")
        text = _("Any timetable without clashes will do. For a better one, start from a ready-made set.")
        empty = EmptyState("rules", _("No rules"), text)
        self.table = SheetPanel(Rules(), self.desk, self.add, self.presets, self._change, empty=empty)
        self.table.view.opened.connect(self.open_rule)
        self.table.view.chosen.connect(self._follow)
        self.followers.append(self.table.refresh)
        self.set_body(self.table)
        self.setFocusProxy(self.table)

    def open_rule(self, position: int) -> None:
        RuleDialog(self, self.desk, position).open()

    def _add(self) -> None:
        dialog, before = RuleDialog(self, self.desk), self.desk.problem.rules
        dialog.accepted.connect(lambda: self._point_at_new(before))
        dialog.open()

    def _point_at_new(self, before: tuple[object, ...]) -> None:
        rules = self.desk.problem.rules
        if changed := [at for at, rule in enumerate(rules) if at >= len(before) or rule is not before[at]]:
            self.table.reveal(changed[0], 1)

    def _change_current(self) -> None:
        self.open_rule(self.table.view.cells().keys[0])

    def _follow(self) -> None:
        self._change.setEnabled(len(self.table.view.cells().keys) == 1)
