"""The keys, clicks and selection of a spreadsheet."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QEvent, QItemSelection, QItemSelectionModel, QModelIndex, Qt, QTimer, Signal
from PySide6.QtGui import QAction, QContextMenuEvent, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QMenu, QTableView, QWidget

from engine.i18n import _
from gui.entry.desk import Desk
from gui.entry.sheets import values
from gui.entry.sheets.base import AnySheet, Shape
from gui.entry.table.columns import Columns
from gui.entry.table.commands import Cells
from gui.entry.table.editor import CellDelegate, CellEdit
from gui.entry.table.model import SheetModel

Key = Qt.Key
Standard = QKeySequence.StandardKey
Select = QItemSelectionModel.SelectionFlag
Trigger = QAbstractItemView.EditTrigger
COMMAND_KEYS = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.AltModifier


class SheetView(QTableView):
    chosen = Signal()
    """The selection, or what its rows hold, has changed."""
    find_wanted = Signal()
    opened = Signal(object)
    """With the key of a row whose calculated cell was double-clicked or entered."""

    def __init__(self, sheet: AnySheet, desk: Desk) -> None:
        super().__init__()
        self.sheet, self.desk = sheet, desk
        self.rows = SheetModel(sheet, desk.lookups)
        self.rows.setParent(self)
        self.setModel(self.rows)
        self.setAccessibleName(sheet.title)
        self.columns = Columns(self, self.rows)
        self.neighbour: QWidget | None = None
        """Where Ctrl+Tab leads."""
        self._refused = False
        self._run_start: int | None = None
        """The column in which a run of Tabs began, to which Enter goes back."""
        delegate = CellDelegate(sheet, self._typed, self)
        delegate.left.connect(self._step)
        self.setItemDelegate(delegate)
        self.setEditTriggers(Trigger.DoubleClicked | Trigger.EditKeyPressed | Trigger.AnyKeyPressed)
        self.setWordWrap(False)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self._shape_headers()
        self.commands = {
            "cut": self._command(_("Cut"), Standard.Cut, self._cut),
            "copy": self._command(_("Copy"), Standard.Copy, lambda: self.cells().copy()),
            "paste": self._command(_("Paste"), Standard.Paste, lambda: self.cells().paste()),
            "fill": self._command(_("Fill down"), "Ctrl+D", lambda: self.cells().fill_down()),
            "clear": self._command(_("Clear cells"), Standard.Delete, self._delete),
            "duplicate": self._command(_("Duplicate rows"), "Ctrl+Shift+D", self._duplicate),
            "remove": self._command(_("Remove rows"), "Ctrl+-", lambda: self.cells().remove()),
            "all": self._command(_("Select all"), Standard.SelectAll, self.selectAll),
            "find": self._command(_("Filter"), Standard.Find, self.find_wanted.emit),
        }
        self.commands["duplicate"].setVisible(sheet.duplicates)
        self.commands["find"].setVisible(not sheet.positional)
        self.clicked.connect(self._clicked)
        self.doubleClicked.connect(self._double_clicked)
        self.selectionModel().selectionChanged.connect(self.chosen)
        self.setCurrentIndex(self.rows.index(0, 0))

    def _shape_headers(self) -> None:
        metrics, header = self.fontMetrics(), self.horizontalHeader()
        header.setHighlightSections(False)
        if not self.sheet.positional:
            header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
            header.setSortIndicatorShown(True)
            header.setSortIndicatorClearable(True)
            header.sortIndicatorChanged.connect(self._sort)
        self.verticalHeader().setHighlightSections(False)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setDefaultSectionSize(metrics.height() + 11)
        self.verticalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignCenter)
        self.verticalHeader().setMinimumWidth(metrics.horizontalAdvance("0000"))

    def _command(self, text: str, keys: Standard | str, run: Callable[[], object]) -> QAction:
        action = QAction(text, self)
        action.setShortcuts([QKeySequence(keys)] if isinstance(keys, str) else QKeySequence.keyBindings(keys))
        action.triggered.connect(lambda: run())
        return action

    def refresh(self) -> None:
        self.keeping_place(lambda: self.rows.refresh(self.desk.lookups))
        self.columns.refresh()
        self.chosen.emit()

    def keeping_place(self, change: Callable[[], None]) -> None:
        row, column = self.currentIndex().row(), max(self.currentIndex().column(), 0)
        key = self.rows.key(row)
        change()
        if not self.currentIndex().isValid():
            row = self.rows.keys.index(key) if key in self.rows.keys else min(row, len(self.rows.keys) - 1)
            self.setCurrentIndex(self.rows.index(max(row, 0), column))

    def go_to(self, key: Any, column: int = 0) -> None:
        """With no key, to the blank row."""
        row = self.rows.keys.index(key) if key in self.rows.keys else self.rows.rowCount() - 1
        self.selectionModel().setCurrentIndex(self.rows.index(row, column), Select.ClearAndSelect)
        self.scrollTo(self.currentIndex())
        self.setFocus()

    def cells(self) -> Cells:
        visible = self.columns.visible
        chosen: dict[int, list[int]] = {}
        selection: Any = self.selectionModel().selection()
        for area in selection:  # By ranges: asking for each index is slow on a long table.
            columns = [column for column in visible if area.left() <= column <= area.right()]
            for row in range(area.top(), area.bottom() + 1) if columns else ():
                chosen[row] = sorted({*chosen[row], *columns}) if row in chosen else columns
        return Cells(self.rows, self.desk, dict(sorted(chosen.items())), visible)

    def _typed(self, row: int, column: int, text: str) -> None:
        self._refused = not self.cells().type(row, column, text)

    def _step(self, key: int) -> None:
        """Tab passes over calculated cells. After a refusal the cursor stays, for another try."""
        if self._refused:
            self._refused = False
            return
        row, column = self.currentIndex().row(), self.currentIndex().column()
        open_columns = [c for c in self.columns.visible if self.sheet.columns[c].enter] or [0]
        if key in (Key.Key_Up, Key.Key_Down):
            row, self._run_start = row + (1 if key == Key.Key_Down else -1), None
        elif key == Key.Key_Backtab:
            earlier = [c for c in open_columns if c < column]
            row, column = (row, earlier[-1]) if earlier else (row - 1, open_columns[-1])
        elif key == Key.Key_Tab and column < open_columns[-1]:
            self._run_start = column if self._run_start is None else self._run_start
            column = next(c for c in open_columns if c > column)
        elif key == Key.Key_Tab:
            row, column, self._run_start = row + 1, open_columns[0], None
        else:
            row, column, self._run_start = (
                row + 1,
                column if self._run_start is None else self._run_start,
                None,
            )
        if self.rows.index(row, column).isValid():
            self.selectionModel().setCurrentIndex(self.rows.index(row, column), Select.ClearAndSelect)

    def _own_command(self, event: QKeyEvent) -> QAction | None:
        keys = QKeySequence(event.keyCombination())
        return next((a for a in self.commands.values() if a.isVisible() and keys in a.shortcuts()), None)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and self.state() != QAbstractItemView.State.EditingState:
            plain = not event.modifiers() & COMMAND_KEYS
            if event.type() == QEvent.Type.ShortcutOverride:
                if self._own_command(event) or (plain and event.text()):
                    event.accept()
                    return True
            elif event.type() == QEvent.Type.KeyPress and event.key() in (Key.Key_Tab, Key.Key_Backtab):
                before, self._refused = self.currentIndex(), False
                if plain:
                    self._step(event.key())
                if not plain and self.neighbour is not None and self.neighbour.isEnabled():
                    self.neighbour.setFocus()
                elif self.currentIndex() == before:
                    self.window().focusNextPrevChild(event.key() == Key.Key_Tab)
                return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        index, self._refused = self.currentIndex(), False
        if action := self._own_command(event):
            action.trigger()
        elif not index.isValid():
            super().keyPressEvent(event)
        elif event.key() == Key.Key_Space and self.sheet.columns[index.column()].shape is Shape.FLAG:
            self._toggle(index)
        elif event.key() in (Key.Key_Return, Key.Key_Enter):
            if self.sheet.opens and not self.sheet.columns[index.column()].enter:
                self._double_clicked(index)
            else:
                self._step(event.key())
        elif event.key() == Key.Key_Down and event.modifiers() & Qt.KeyboardModifier.AltModifier:
            self.edit(index)
            self._offer()
        elif event.key() == Key.Key_Backspace:
            self.cells().clear()
        else:
            if not event.text():
                self._run_start = None if event.key() in (Key.Key_Up, Key.Key_Down) else self._run_start
            super().keyPressEvent(event)

    def keyboardSearch(self, search: str) -> None:
        """Typing on a calculated cell must not move the cursor to another row."""

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.addActions(list(self.commands.values()))
        menu.insertSeparator(self.commands["duplicate"])
        menu.popup(event.globalPos())

    def _offer(self) -> None:
        editor = self.indexWidget(self.currentIndex())
        if isinstance(editor, CellEdit):
            editor.offer_all()

    def _clicked(self, index: QModelIndex) -> None:
        self._run_start = None
        if self.sheet.columns[index.column()].shape is Shape.FLAG and len(self.cells().chosen) == 1:
            self._toggle(index)

    def _double_clicked(self, index: QModelIndex) -> None:
        if not self.sheet.columns[index.column()].enter and self.rows.key(index.row()) is not None:
            self.opened.emit(self.rows.key(index.row()))
        else:
            QTimer.singleShot(0, self, self._offer)

    def _toggle(self, index: QModelIndex) -> None:
        if self.rows.key(index.row()) is not None:
            self._typed(
                index.row(), index.column(), values.tick(not self.rows.text(index.row(), index.column()))
            )

    def _cut(self) -> None:
        self.cells().copy()
        self._delete()

    def _delete(self) -> None:
        """Whole rows, or the names that rows go by, are removed; other cells are emptied."""
        cells = self.cells()
        naming = [c for c, column in enumerate(self.sheet.columns) if column.unique]
        whole = all(columns in (cells.visible, naming) for columns in cells.chosen.values())
        calculated = not any(self.sheet.columns[c].enter for cs in cells.chosen.values() for c in cs)
        if whole or (calculated and self.sheet.opens):
            cells.remove()
        else:
            cells.clear()

    def _duplicate(self) -> None:
        """The copies are selected, so that typing a class gives it all of them."""
        before = set(self.rows.keys)
        self.cells().duplicate()
        added = [row for row, key in enumerate(self.rows.keys) if key not in before]
        if added:
            self.go_to(self.rows.key(added[0]))
            area = QItemSelection(self.rows.index(added[0], 0), self.rows.index(added[-1], 0))
            self.selectionModel().select(area, Select.ClearAndSelect)

    def _sort(self, column: int, order: Qt.SortOrder) -> None:
        descending = order is Qt.SortOrder.DescendingOrder
        self.rows.order_by(None if column < 0 else (column, descending))
        self.setCurrentIndex(self.rows.index(0, max(column, 0)))
