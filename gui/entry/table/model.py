"""A sheet's rows as the view sees them: filtered, sorted, and with a blank one last."""

import html
import re
from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QColor

from engine.weekly.edits.names import folded, natural
from gui import theme
from gui.entry.sheets.base import AnySheet, Shape
from gui.entry.sheets.lookups import Lookups

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
TOP = QModelIndex()
DISPLAY, EDIT, TIP = Role.DisplayRole.value, Role.EditRole.value, Role.ToolTipRole.value
ALIGNMENT, FOREGROUND = Role.TextAlignmentRole.value, Role.ForegroundRole.value
SPOKEN = Role.AccessibleTextRole.value
ANSWERED = {DISPLAY, EDIT, TIP, ALIGNMENT, FOREGROUND, SPOKEN}
READ_ONLY = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
EDITABLE = READ_ONLY | Qt.ItemFlag.ItemIsEditable


def plain_tip(text: str) -> str | None:
    """A tool tip that wraps, and shows a name as it is whatever it looks like."""
    return f"<p>{html.escape(text)}</p>" if text else None


class SheetModel(QAbstractTableModel):
    """As in a spreadsheet, an edit neither sorts again nor hides the row that was edited."""

    def __init__(self, sheet: AnySheet, lookups: Lookups) -> None:
        super().__init__()
        self.sheet = sheet
        sheet.lookups = lookups
        self.keys: list[Any] = list(sheet.rows())
        self.order: tuple[int, bool] | None = None
        """The column sorted by, and whether it descends."""
        self._hidden: set[Any] = set()
        self._words: list[re.Pattern[str]] = []
        self._flags = [
            EDITABLE if c.enter and c.shape is not Shape.FLAG else READ_ONLY for c in sheet.columns
        ]

    def refresh(self, lookups: Lookups) -> None:
        self.sheet.lookups = lookups
        rows = self.sheet.rows()
        if self.sheet.numbered and len(rows) != len(self.keys) + len(self._hidden):
            self._arrange()
            return
        self._hidden.intersection_update(rows)  # A new row may be given the key of one that has gone.
        keys = [key for key in rows if key not in self._hidden]
        if self.order:
            rank = {key: position for position, key in enumerate(self.keys)}
            keys.sort(key=lambda key: rank.get(key, len(rank)))
        count = len(self.keys)
        if keys[:count] != self.keys:
            self._reset(keys)
            return
        if len(keys) > count:
            # The blank row turns into the first new one, so that the cursor stays where the user typed.
            first = count + bool(self.sheet.blank)
            self.beginInsertRows(TOP, first, first + len(keys) - count - 1)
            self.keys = keys
            self.endInsertRows()
        if self.rowCount():
            self.dataChanged.emit(self.index(0, 0), self.index(self.rowCount() - 1, self.columnCount() - 1))
            self.headerDataChanged.emit(Qt.Orientation.Vertical, 0, self.rowCount() - 1)

    def filter(self, text: str) -> None:
        """Keeps the rows in which each of its words begins a word."""
        self._words = [re.compile(rf"(?<!\w){re.escape(word)}") for word in folded(text).split()]
        self._arrange()

    def order_by(self, order: tuple[int, bool] | None) -> None:
        self.order = order
        self._arrange()

    def _arrange(self) -> None:
        rows, columns = self.sheet.rows(), [c for c in self.sheet.columns if c.shape is not Shape.NUMBER]

        def matches(key: Any) -> bool:
            text = " ".join([folded(column.show(key)) for column in columns])
            return all(word.search(text) for word in self._words)

        keys = [key for key in rows if not self._words or matches(key)]
        self._hidden = set(rows).difference(keys)
        if self.order:
            show = self.sheet.columns[self.order[0]].show
            keys.sort(key=lambda key: natural(show(key)), reverse=self.order[1])
        self._reset(keys)

    def _reset(self, keys: Sequence[Any]) -> None:
        self.beginResetModel()
        self.keys = list(keys)
        self.endResetModel()

    def key(self, row: int) -> Any:
        """None for the blank row and beyond."""
        return self.keys[row] if 0 <= row < len(self.keys) else None

    def text(self, row: int, column: int) -> str:
        return self.sheet.columns[column].show(self.keys[row]) if 0 <= row < len(self.keys) else ""

    def rowCount(self, parent: Index = TOP) -> int:
        return 0 if parent.isValid() else len(self.keys) + bool(self.sheet.blank)

    def columnCount(self, parent: Index = TOP) -> int:
        return 0 if parent.isValid() else len(self._flags)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return self._flags[index.column()]

    def data(self, index: Index, role: int = DISPLAY) -> Any:
        if role not in ANSWERED:
            return None
        row, column = index.row(), self.sheet.columns[index.column()]
        if role == ALIGNMENT:
            side = (
                Qt.AlignmentFlag.AlignHCenter if column.shape is Shape.NUMBER else Qt.AlignmentFlag.AlignLeft
            )
            return side | Qt.AlignmentFlag.AlignVCenter
        if row >= len(self.keys):
            if role == FOREGROUND:
                return QColor(theme.colours().muted)
            return self.sheet.blank if role in (DISPLAY, SPOKEN) and index.column() == 0 else None
        key = self.keys[row]
        warning = column.warning(key) if column.warning and role != EDIT else ""
        if role == FOREGROUND:
            return QColor(theme.colours().bad) if warning else None
        text = column.show(key)
        if role == DISPLAY:
            return None if column.shape is Shape.FLAG else f"⚠ {text}" if warning else text
        if role == TIP:
            return plain_tip(warning or (text if len(text) > column.width else ""))
        return f"{text} {warning}" if warning else text

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = DISPLAY) -> Any:
        if orientation is Qt.Orientation.Vertical:
            return (str(section + 1) if section < len(self.keys) else "+") if role == DISPLAY else None
        column = self.sheet.columns[section]
        return column.title if role == DISPLAY else plain_tip(column.hint) if role == TIP else None
