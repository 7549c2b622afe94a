"""Named versions of the timetable, any two of them side by side."""

from dataclasses import replace
from functools import partial
from itertools import permutations
from typing import Any

from PySide6.QtCore import QDateTime, QLocale, Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QComboBox, QInputDialog, QStackedLayout, QWidget

from engine.editing import Change
from engine.i18n import _, language, number
from engine.project import Version
from gui.document import AnyBoard, editor_for
from gui.jobs import Latest
from gui.timetable.pane import Pane
from gui.timetable.scene import Scene, Spotlight
from gui.timetable.session import PAGE, Review, review
from gui.widgets import EmptyState, button, column, label, row, tool
from gui.window import Window
from gui.year.changes import ChangeList, summary
from gui.year.keeping import free_name, keep_version, use_timetable

Comparison = tuple[Review, Review, list[Change], list[Change]]


def _ask_name(window: Window, title: str, name: str) -> str:
    typed, accepted = QInputDialog.getText(window, title, _("Name of the version:"), text=name)
    return typed.strip() if accepted else ""


def keep_current(window: Window) -> None:
    document = window.document
    suggestion = _("Version {number}").format(number=len(document.project.versions) + 1)
    if name := _ask_name(window, _("Keep this version"), suggestion):
        name = keep_version(document, name, document.problem, document.timetable)
        window.statusBar().showMessage(_('Kept as the version "{name}".').format(name=name), 5000)


class Half(QWidget):
    """One of the two timetables, under the choice of which it is."""

    def __init__(self, board: AnyBoard) -> None:
        super().__init__()
        self.scene = Scene(self, board)
        self.which, self.figures, self.pane = QComboBox(), label(role="muted"), Pane(self.scene)
        self.which.setAccessibleName(_("Version"))
        self.which.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.bar = row(self.which)
        self.bar.setStretch(0, 1)
        self.bar.addStrut(32)
        layout = column(column(self.bar, self.figures, margin=6, spacing=4), self.pane, spacing=0)
        layout.setStretchFactor(self.pane, 1)
        self.setLayout(layout)

    def show_review(self, found: Review, changes: list[Change]) -> None:
        scene = self.scene
        scene.board, scene.marks, scene.spotlight = found.board, found.marks, None
        scene.board_changed.emit()
        scene.select({lesson for change in changes for lesson in change.lessons})
        broken = sum(violation.hard for violation in found.violations)
        text = _("Problems to solve: {broken} · Cost of preferences: {cost}")
        self.figures.setText(text.format(broken=broken, cost=number(found.cost.soft, 2)))


class VersionsPage(QWidget):
    def __init__(self, window: Window) -> None:
        super().__init__()
        self._window, self.document = window, window.document
        self._comparer, self._listed = Latest(self), 0
        self.left, self.right = Half(self.document.board), Half(self.document.board)
        self.left.bar.addWidget(button(_("Restore"), self.restore, "undo"))
        self.left.bar.addWidget(tool("edit", _("Rename this version"), self.rename))
        self.left.bar.addWidget(tool("remove", _("Delete this version"), self.delete))
        self.changes, self.summary = ChangeList(self.right.scene), label(role="strong")
        keep = partial(
            button, _("Keep this version…"), partial(window.trigger, "keep-version"), "add", "primary"
        )
        side, compared = QWidget(maximumWidth=270), QWidget()
        note = label(_("Lessons that differ are outlined."), "muted")
        side.setLayout(column(keep(), self.summary, note, self.changes, margin=6))
        layout = row(self.left, self.right, side, spacing=6)
        for half in (self.left, self.right):
            layout.setStretchFactor(half, 1)
            half.which.activated.connect(self._compare)
        compared.setLayout(layout)
        text = _(
            "Keep the timetable under a name before you change it. Later you can compare the two, or go back."
        )
        self._states = QStackedLayout(self)
        self._states.addWidget(EmptyState("versions", _("No version has been kept"), text, keep()))
        self._states.addWidget(compared)
        self.left.pane.changed.connect(partial(_mirror, self.left.pane, self.right.pane))
        self.right.pane.changed.connect(partial(_mirror, self.right.pane, self.left.pane))
        for one, other in permutations((self.left.pane.grid, self.right.pane.grid)):
            one.horizontalScrollBar().valueChanged.connect(other.horizontalScrollBar().setValue)
            one.verticalScrollBar().valueChanged.connect(other.verticalScrollBar().setValue)
        self.right.scene.revealed.connect(self._reveal)
        self.document.changed.connect(self._refill)

    def showEvent(self, _event: QShowEvent) -> None:
        self._refill()

    @property
    def versions(self) -> tuple[Version[Any, Any], ...]:
        return self.document.project.versions

    def _refill(self) -> None:
        if not self.isVisible():
            return
        names = [_dated(version) for version in self.versions]
        same, self._listed = self._listed == len(names), len(names)
        for half, items in ((self.left, names), (self.right, [*names, _("The current timetable")])):
            at = half.which.currentIndex() if same else len(items) - 1
            half.which.clear()
            half.which.addItems(items)
            half.which.setCurrentIndex(at)
        self._states.setCurrentIndex(int(bool(names)))
        if names:
            self._compare()

    def _board(self, at: int) -> AnyBoard:
        if at == len(self.versions):
            return self.document.board
        version = self.versions[at]
        if version.problem is self.document.problem:
            return self.document.board.editor.board(version.timetable)
        return editor_for(replace(self.document.project, problem=version.problem)).board(version.timetable)

    def _compare(self) -> None:
        boards = self._board(self.left.which.currentIndex()), self._board(self.right.which.currentIndex())
        self._comparer.ask(partial(_compared, *boards), self._show, patience=0.1)

    def _show(self, comparison: Comparison) -> None:
        first, second, backward, forward = comparison
        self.left.show_review(first, backward)
        self.right.show_review(second, forward)
        self.summary.setText(summary(forward))
        self.changes.show_changes(forward)

    def _reveal(self, spotlight: Spotlight) -> None:
        self.right.pane.reveal(spotlight)
        self.right.scene.spotlight = None

    def restore(self) -> None:
        version = self.versions[self.left.which.currentIndex()]
        text = _('Restore the version "{name}"').format(name=version.name)
        use_timetable(self.document, text, version.problem, version.timetable)
        self._window.show_page(PAGE)
        if version.problem != self.document.problem:
            note = _("The data has changed since this version was kept. Only the timetable was restored.")
            self._window.notify(
                note, "info", _("Restore its data too"), partial(self._restore_data, text, version)
            )

    def _restore_data(self, text: str, kept: Version[Any, Any]) -> None:
        self.document.change(
            text, replace(self.document.project, problem=kept.problem, timetable=kept.timetable)
        )
        self._window.banner.hide()

    def rename(self) -> None:
        version = self.versions[self.left.which.currentIndex()]
        name = _ask_name(self._window, _("Rename this version"), version.name)
        if name and name != version.name:
            self._replace(_("Rename this version"), replace(version, name=free_name(self.document, name)))

    def delete(self) -> None:
        self._replace(_("Delete this version"))

    def _replace(self, text: str, *others: Version[Any, Any]) -> None:
        at = self.left.which.currentIndex()
        versions = (*self.versions[:at], *others, *self.versions[at + 1 :])
        self.document.change(text, replace(self.document.project, versions=versions))


def _compared(first: AnyBoard, second: AnyBoard) -> Comparison:
    return review(first), review(second), list(first.changes_from(second)), list(second.changes_from(first))


def _mirror(source: Pane, other: Pane) -> None:
    view = source.key, source.overview, source.owner_id
    if view != (other.key, other.overview, other.owner_id) or source.grid.week != other.grid.week:
        other.blockSignals(True)
        other.week.setCurrentIndex(source.week.currentIndex())
        other.show_view(*view)
        other.blockSignals(False)


def _dated(version: Version[Any, Any]) -> str:
    when = QDateTime.fromString(version.saved, Qt.DateFormat.ISODate)
    locale = QLocale() if language() == "en" else QLocale(language())
    return (
        f"{version.name} · {locale.toString(when, QLocale.FormatType.ShortFormat)}"
        if when.isValid()
        else version.name
    )
