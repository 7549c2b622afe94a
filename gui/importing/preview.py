"""Read-only tables of what was understood."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtWidgets import QAbstractItemView, QTableView

from engine.formats.importing.fields import Field as F
from engine.formats.workbook.labels import Labels
from engine.formats.workbook.writing import cells
from engine.i18n import _
from engine.weekly.model import Kind, Problem

Index = QModelIndex | QPersistentModelIndex
Rows = Sequence[Sequence[object]]
ROOT = QModelIndex()


class _Model(QAbstractTableModel):
    headers: Sequence[str] = ()
    rows: Rows = ()

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.headers)

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        value = self.rows[index.row()][index.column()]
        return str(value) if role == Qt.ItemDataRole.DisplayRole and value is not None else None

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole
    ) -> Any:
        if role == Qt.ItemDataRole.TextAlignmentRole:
            return Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
        shown = role == Qt.ItemDataRole.DisplayRole and orientation is Qt.Orientation.Horizontal
        return self.headers[section] if shown else None


class Listing(QTableView):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.content = _Model(self)
        self.setModel(self.content)
        self.setAccessibleName(name)
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setTabKeyNavigation(False)
        self.verticalHeader().hide()
        self.horizontalHeader().setStretchLastSection(True)
        self.horizontalHeader().setResizeContentsPrecision(100)
        self.horizontalHeader().sectionResized.connect(self._fit_rows)

    def fill(self, headers: Sequence[str], rows: Rows) -> None:
        self.content.beginResetModel()
        self.content.headers, self.content.rows = headers, rows
        self.content.endResetModel()
        for column in range(len(headers) - 1):
            self.resizeColumnToContents(column)
            self.setColumnWidth(column, min(self.columnWidth(column) + 16, 320))
        self._fit_rows()

    def _fit_rows(self) -> None:
        """Long texts wrap, where there are few enough rows to measure."""
        if len(self.content.rows) <= 200:
            self.resizeRowsToContents()


def _names(problem: Problem, identities: Sequence[str], kind: Kind) -> str:
    return ", ".join(problem.resource[x].name for x in identities if problem.resource[x].kind is kind)


def lessons(problem: Problem) -> tuple[list[str], Rows]:
    fields = (F.CLASS, F.SUBJECT, F.TEACHER, F.LESSONS, F.MAX_PER_DAY, F.DOUBLES, F.ROOM)
    rows = [
        (
            *(
                _names(problem, c.resources, Kind.CLASS),
                c.subject,
                _names(problem, c.resources, Kind.TEACHER),
            ),
            *(c.periods, c.max_per_day, c.doubles or None, _names(problem, c.resources, Kind.ROOM)),
        )
        for c in problem.courses
    ]
    return [field.label for field in fields], rows


def people(problem: Problem) -> tuple[list[str], Rows]:
    """Each one's total is the quickest check that a sheet was read right."""
    labels, loads = Labels(problem), dict.fromkeys(problem.resource, 0)
    for course in problem.courses:
        for identity in course.resources:
            loads[identity] += course.periods
    rows = [
        (field.label, r.name, loads[r.id], cells.slots(labels, r.unavailable))
        for kind, field in ((Kind.TEACHER, F.TEACHER), (Kind.CLASS, F.CLASS))
        for r in problem.of_kind(kind)
    ]
    return [F.KIND.label, F.NAME.label, F.LESSONS.label, _("Cannot come")], rows
