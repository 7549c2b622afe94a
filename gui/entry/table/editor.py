"""Typing in a cell, with names completed as in a spreadsheet."""

import re
from collections.abc import Callable, Sequence

from PySide6.QtCore import QAbstractItemModel, QEvent, QRect, QStringListModel, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QPainter
from PySide6.QtWidgets import (
    QCompleter,
    QLineEdit,
    QListView,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QWidget,
)

from engine.weekly.edits.names import folded
from gui import theme
from gui.entry.sheets.base import AnySheet, Shape
from gui.entry.table.model import EDIT, Index

MOST_OFFERS = 200
LEAVING = (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Tab, Qt.Key.Key_Backtab)


class NameEdit(QLineEdit):
    """Offers the names that hold what is typed. The only one that begins so is filled in, selected."""

    finished = Signal()
    """A name was clicked, or a command such as Save is about to act and must see what was typed."""

    def __init__(self, choices: Sequence[str], several: bool, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._choices = choices
        self._several = several
        self._head = ""
        self._offers = QStringListModel(self)
        self._list = QCompleter(self._offers, self)
        self._list.setCompletionMode(QCompleter.CompletionMode.UnfilteredPopupCompletion)
        self._list.setWidget(self)
        self._list.setMaxVisibleItems(10)
        if isinstance(popup := self._list.popup(), QListView):
            popup.setSpacing(2)
        self._list.highlighted.connect(self._take)
        self._list.activated.connect(self._take)
        self._list.activated.connect(self.finished)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self.list_is_open() and event.key() in (*LEAVING, Qt.Key.Key_Escape):
            event.ignore()
            return
        before = self.text(), self.selectedText()
        super().keyPressEvent(event)
        if event.key() == Qt.Key.Key_Down and event.modifiers() & Qt.KeyboardModifier.AltModifier:
            self.offer_all()
            event.accept()
        elif (self.text(), self.selectedText()) != before and event.text():
            self._suggest(fill=event.text().isprintable() and self.cursorPosition() == len(self.text()))

    def list_is_open(self) -> bool:
        popup = self._list.popup()
        return popup is not None and popup.isVisible()

    def close_list(self) -> None:
        if popup := self._list.popup():
            popup.hide()

    def offer_all(self) -> None:
        self._head = ""
        self._show(self._choices)

    def _suggest(self, fill: bool) -> None:
        text = self.text()
        typed = re.split(r"[,;|]\s*", text)[-1] if self._several else text
        self._head, wanted = text[: len(text) - len(typed)], folded(typed)
        holding = [choice for choice in self._choices if wanted in folded(choice)]
        beginning = [choice for choice in holding if folded(choice[: len(typed)]) == wanted]
        if fill and wanted and len(beginning) == 1 and len(beginning[0]) > len(typed):
            self.setText(text + beginning[0][len(typed) :])
            self.setSelection(len(self.text()), len(text) - len(self.text()))
        self._show(list(dict.fromkeys(beginning + holding)) if len(holding) > len(beginning[:1]) else [])

    def _show(self, offers: Sequence[str]) -> None:
        self._offers.setStringList(offers[:MOST_OFFERS])
        if offers and self.isVisible():
            self._list.blockSignals(True)
            self._list.complete()
            if popup := self._list.popup():
                popup.setCurrentIndex(self._offers.index(-1))
            self._list.blockSignals(False)
        else:
            self.close_list()

    def _take(self, choice: str) -> None:
        if choice:
            self.setText(self._head + choice)


class CellEdit(NameEdit):
    left = Signal(int)
    """By this key."""

    def leaves(self, event: QKeyEvent) -> bool:
        arrow = event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down) and not self.list_is_open()
        alt = event.modifiers() & Qt.KeyboardModifier.AltModifier
        return event.type() == QEvent.Type.KeyPress and (event.key() in LEAVING or (arrow and not alt))

    def event(self, event: QEvent) -> bool:
        # An open list hands keys straight to this method, past the delegate's filter.
        if isinstance(event, QKeyEvent) and self.leaves(event):
            self.close_list()
            event.accept()
            self.left.emit(event.key())
            return True
        handled = super().event(event)
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride:
            command = (
                event.modifiers() & ~Qt.KeyboardModifier.ShiftModifier == Qt.KeyboardModifier.ControlModifier
            )
            letter = Qt.Key.Key_0 <= event.key() <= Qt.Key.Key_Z
            if not event.isAccepted() and (
                (command and letter) or Qt.Key.Key_F1 <= event.key() <= Qt.Key.Key_F12
            ):
                self.finished.emit()
        return handled


class CellDelegate(QStyledItemDelegate):
    left = Signal(int)

    def __init__(self, sheet: AnySheet, typed: Callable[[int, int, str], None], parent: QWidget) -> None:
        super().__init__(parent)
        self._sheet, self._typed = sheet, typed

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        super().paint(painter, option, index)
        if self._sheet.columns[index.column()].shape is Shape.FLAG and index.data(EDIT) is not None:
            box, colours = QRect(0, 0, 15, 15), theme.colours()
            box.moveCenter(option.rect.center())
            painter.save()
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QColor(colours.accent if index.data(EDIT) else colours.muted))
            painter.setBrush(QColor(colours.accent if index.data(EDIT) else colours.surface))
            painter.drawRoundedRect(box.toRectF().adjusted(0.5, 0.5, -0.5, -0.5), 3, 3)
            if index.data(EDIT):
                theme.icon("check", colours.on_accent).paint(painter, box)
            painter.restore()

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        column = self._sheet.columns[index.column()]
        editor = CellEdit(column.choices() if column.choices else (), column.shape is Shape.LIST, parent)
        editor.setMaxLength(10**6)
        editor.setAccessibleName(column.title)
        editor.left.connect(self._leave)
        editor.finished.connect(self._finish)
        return editor

    def _finish(self) -> None:
        editor = self.sender()
        self.commitData.emit(editor)
        self.closeEditor.emit(editor, QStyledItemDelegate.EndEditHint.NoHint)

    def _leave(self, key: int) -> None:
        self._finish()
        self.left.emit(key)

    def eventFilter(self, editor: object, event: QEvent) -> bool:
        if isinstance(editor, CellEdit):
            if isinstance(event, QKeyEvent) and editor.leaves(event):
                return False
            if event.type() == QEvent.Type.FocusOut and editor.list_is_open():
                return False
            return super().eventFilter(editor, event)
        return False

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        # A change elsewhere in the document must not wipe what is being typed.
        if isinstance(editor, CellEdit) and editor.property("original") is None:
            editor.setText(index.data(EDIT) or "")
            editor.setProperty("original", editor.text())

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        if isinstance(editor, CellEdit) and (
            editor.isModified() or editor.text() != editor.property("original")
        ):
            editor.setModified(False)
            editor.setProperty("original", editor.text())
            self._typed(index.row(), index.column(), editor.text())
