"""Asks how long to generate and from where. The methods wait under Advanced."""

import random
from collections.abc import Sequence
from functools import partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QLayout,
    QRadioButton,
    QSpinBox,
    QToolButton,
    QWidget,
)

from engine.i18n import N_, _
from engine.solving.job import Cause, Mode, default_workers
from engine.solving.method import Method
from gui import preferences, theme
from gui.generating.causes import explain
from gui.generating.runner import Request
from gui.jobs import Latest, in_background
from gui.timetable.wording import wording
from gui.widgets import button, column, label, row
from gui.window import Window

DURATIONS = {
    10: N_("Quick: up to 10 seconds"),
    60: N_("Normal: up to 1 minute"),
    300: N_("Thorough: up to 5 minutes"),
    1800: N_("Very thorough: up to 30 minutes"),
}
SOLVER_TITLES = {"cp-sat": "CP-SAT", "highs": "HiGHS", "gurobi": "Gurobi", "cplex": "CPLEX"}
USUAL = 60
SECONDS_KEY = "generate-seconds"
MOST_SECONDS = 7 * 24 * 3600


def usual_seconds() -> int:
    stored = preferences.get(SECONDS_KEY)
    return int(stored) if stored.isdigit() and int(stored) in DURATIONS else USUAL


class GenerateDialog(QDialog):
    def __init__(self, window: Window) -> None:
        super().__init__(window)
        self.setWindowTitle(_("Generate"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.project, board = window.document.project, window.document.board
        self.fresh = QRadioButton(_("Make a new timetable"))
        self.fresh.setChecked(True)
        self.improve = QRadioButton(_("Improve the current timetable"))
        self.duration = QComboBox()
        for seconds, text in DURATIONS.items():
            self.duration.addItem(_(text), seconds)
        self.duration.setCurrentIndex(self.duration.findData(usual_seconds()))
        self.refusal = label(role="warning")
        self.refusal.setMargin(8)
        self.doubt, self._why = label(role="warning"), button(_("Find out why"), self._explain, role="link")
        self.doubt.setMargin(8)
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.go = self.buttons.addButton(_("Generate"), QDialogButtonBox.ButtonRole.AcceptRole)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        self.advanced, self._form = QToolButton(), self._advanced_form()
        self.advanced.setText(_("Advanced"))
        self.advanced.setCheckable(True)
        self.advanced.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.advanced.toggled.connect(self._unfold)
        note = label(_(wording(board).locked_stay), "muted")
        note.setMinimumWidth(440)
        heading = label(_("Generate the timetable"), "heading")
        parts = (
            heading,
            note,
            self.fresh,
            self.improve,
            self.duration,
            self.advanced,
            self._form,
            self.refusal,
        )
        layout = column(*parts, self.doubt, row(self._why, None), self.buttons, margin=16, spacing=10)
        layout.setSizeConstraint(QLayout.SizeConstraint.SetFixedSize)
        self.setLayout(layout)
        if board.is_blank():
            self.fresh.hide()
            self.improve.hide()
        self._checker = Latest(self)
        self._unfold(False)
        self._checked(None)
        self._window = window
        self._counted([])
        if self.project.kind == "weekly":
            in_background(self, partial(_quick_causes, self.project.problem), self._counted)
        self.go.setDefault(True)
        self.go.setFocus()

    def _advanced_form(self) -> QWidget:
        self.method, self.solver = QComboBox(), QComboBox()
        for method in self.project.family.solvers:
            self.method.addItem(_(method.title), method.name)
        self.method.setMaxVisibleItems(20)
        self.method.currentIndexChanged.connect(self._check)
        self.solver.addItem(_("Automatic (recommended)"), "")
        self.seconds = QSpinBox(minimum=1, maximum=MOST_SECONDS, value=usual_seconds(), suffix=" s")
        self.duration.activated.connect(lambda: self.seconds.setValue(self.duration.currentData()))
        self.seconds.valueChanged.connect(
            lambda value: self.duration.setCurrentIndex(self.duration.findData(value))
        )
        self.duration.setPlaceholderText(_("As set under Advanced"))
        self.workers = QSpinBox(minimum=1, maximum=max(default_workers(), 64), value=default_workers())
        self.seed = QSpinBox(minimum=0, maximum=2**31 - 1)
        self.seed.setSpecialValueText(_("Different each time"))
        self.first = QCheckBox(_("Stop as soon as no required rule is broken"))
        form = QWidget()
        layout = QFormLayout(form)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addRow(_("Method"), self.method)
        layout.addRow(_("Integer solver"), self.solver)
        layout.addRow(_("Time limit"), self.seconds)
        layout.addRow(_("Processor cores"), self.workers)
        layout.addRow(_("Random seed"), self.seed)
        layout.addRow(self.first)
        return form

    def _unfold(self, shown: bool) -> None:
        self.advanced.setIcon(theme.icon("arrow" if shown else "right"))
        self._form.setVisible(shown)
        if shown and self.solver.count() == 1:
            Latest(self).ask(_integer_solvers, self._list_solvers)

    def _list_solvers(self, solvers: dict[str, str]) -> None:
        for name, title in solvers.items():
            if self.solver.findData(name) < 0:
                self.solver.addItem(title, name)

    @property
    def chosen(self) -> Method[Any, Any]:
        return self.project.family.solvers[self.method.currentIndex()]

    def _check(self) -> None:
        self.go.setEnabled(False)
        self._checker.ask(partial(self.chosen.refusal, self.project.problem), self._checked)

    def _checked(self, refusal: str | None) -> None:
        self.refusal.setText(refusal or "")
        self.refusal.setVisible(bool(refusal))
        self.go.setEnabled(not refusal)

    def _counted(self, causes: Sequence[Cause[Any]]) -> None:
        """Generating stays possible: the closest timetable shows where the trouble is."""
        self._causes = causes
        if causes:
            self.doubt.setText(_("No timetable is possible yet: {reason}").format(reason=causes[0].message))
        self.doubt.setVisible(bool(causes))
        self._why.setVisible(bool(causes))

    def _explain(self) -> None:
        explain(self._window, self._causes)
        self.reject()

    def request(self) -> Request:
        if self.seconds.value() in DURATIONS:
            preferences.put(SECONDS_KEY, str(self.seconds.value()))
        return Request(
            _("Generate"),
            self.chosen,
            self.seconds.value(),
            Mode.IMPROVE if self.improve.isChecked() else Mode.FRESH,
            self.seed.value() or random.randrange(2**31),
            self.workers.value(),
            self.first.isChecked(),
            {"solver": self.solver.currentData()} if self.solver.currentData() else {},
        )


def _quick_causes(problem: Any) -> Sequence[Cause[Any]]:
    from engine.weekly.exact.counts import quick_causes

    return quick_causes(problem)


def _integer_solvers() -> dict[str, str]:
    from engine import mip

    return {name: SOLVER_TITLES.get(name, name) for name in mip.installed_solvers()}
