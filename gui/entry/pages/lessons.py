"""The page of lessons, with the running load of every class and teacher beside it."""

from collections.abc import Sequence

from PySide6.QtCore import QItemSelection, QItemSelectionModel, QModelIndex, Qt, Signal
from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QTableView, QWidget

from engine.i18n import _
from engine.weekly.model import Kind
from gui.entry.desk import Desk
from gui.entry.pages.step import StepPage
from gui.entry.sheets.lessons import Lessons
from gui.entry.sheets.resources import Classes, ResourceSheet, Teachers
from gui.entry.sheets.subjects import Choices, Subjects
from gui.entry.table.model import SheetModel
from gui.entry.table.panel import SheetPanel
from gui.widgets import EmptyState, button, column, row
from gui.window import Window


class LoadList(QTableView):
    picked = Signal(str)
    """With a name."""

    def __init__(self, sheet: ResourceSheet, desk: Desk) -> None:
        super().__init__()
        self._desk = desk
        sheet.columns, sheet.blank = sheet.columns[:2], ""
        self.rows = SheetModel(sheet, desk.lookups)
        self.rows.setParent(self)
        self.setModel(self.rows)
        self.setAccessibleName(sheet.title)
        self.setToolTip(_("Click a name to see only its lessons."))
        self.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.setColumnWidth(1, self.fontMetrics().horizontalAdvance("⚠ 000 of 000 "))
        self.setFixedWidth(32 * self.fontMetrics().horizontalAdvance("n"))
        self.clicked.connect(self._pick)

    def point_at(self, identities: Sequence[str]) -> None:
        self.rows.refresh(self._desk.lookups)
        selection = QItemSelection()
        for position, key in enumerate(self.rows.keys):
            if key in identities:
                selection.select(self.rows.index(position, 0), self.rows.index(position, 1))
                self.scrollTo(self.rows.index(position, 0))
        self.selectionModel().select(selection, QItemSelectionModel.SelectionFlag.ClearAndSelect)

    def _pick(self, index: QModelIndex) -> None:
        self.picked.emit(self.rows.text(index.row(), 0))


class LessonsPanel(QWidget):
    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self._desk = desk
        text = _(
            "One row for each subject of each class: type the class, the subject, the teacher and the "
            "lessons a week, with Tab between them. Or copy those columns in Excel and press Paste rows."
        )
        duplicate = button(_("Duplicate rows"), self._duplicate, "copy")
        duplicate.setToolTip(_("Copies the selected rows, for another class with the same subjects."))
        self.table = SheetPanel(
            Lessons(), desk, duplicate, empty=EmptyState("lesson", _("No lessons yet"), text)
        )
        self.loads = {Kind.CLASS: LoadList(Classes(), desk), Kind.TEACHER: LoadList(Teachers(), desk)}
        for loads in self.loads.values():
            loads.picked.connect(self._filter)
        self.table.view.chosen.connect(self._follow)
        self.setLayout(row(self.table, column(*self.loads.values()), spacing=12))
        self.setFocusProxy(self.table)

    def refresh(self) -> None:
        self.table.refresh()

    def _duplicate(self) -> None:
        self.table.view.commands["duplicate"].trigger()

    def _filter(self, name: str) -> None:
        self.table.filter.setText("" if self.table.filter.text() == name else name)

    def _follow(self) -> None:
        view = self.table.view
        course = self._desk.problem.course.get(view.rows.key(view.currentIndex().row()))
        for loads in self.loads.values():
            loads.point_at(course.resources if course else ())


class LessonsPage(StepPage):
    def __init__(self, window: Window) -> None:
        super().__init__(window, "lessons", _("Who teaches what to each class, and how many times a week."))
        self.panel = LessonsPanel(self.desk)
        subjects = EmptyState("lesson", _("No subjects yet"), _("They appear here as you type the lessons."))
        text = _(
            "To let generating pick a room or a teacher, tick More columns under the lessons and list them."
        )
        self.set_tabs(
            (_("Lessons"), self.panel),
            (_("Subjects"), SheetPanel(Subjects(), self.desk, empty=subjects)),
            (
                _("Choices of room and teacher"),
                SheetPanel(
                    Choices(), self.desk, empty=EmptyState("swap", _("Nothing is left to choose"), text)
                ),
            ),
        )
