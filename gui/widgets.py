"""Small pieces that every screen uses."""

from collections.abc import Callable
from typing import TypeVar

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QComboBox,
    QCompleter,
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QLabel,
    QLayout,
    QPushButton,
    QScrollArea,
    QSizePolicy,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from gui import theme

L = TypeVar("L", bound=QBoxLayout)
Item = QWidget | QLayout | None
"""None is a stretch."""


def label(text: str = "", role: str = "", wrap: bool = True) -> QLabel:
    """Always plain text, whatever a name in it looks like."""
    result = QLabel(text)
    result.setTextFormat(Qt.TextFormat.PlainText)
    result.setWordWrap(wrap)
    result.setProperty("role", role)
    return result


def picture(icon: str, size: int, colour: str = "") -> QLabel:
    result = QLabel()
    result.setPixmap(theme.icon(icon, colour).pixmap(size, size))
    return result


def button(text: str, run: Callable[[], object], icon: str = "", role: str = "") -> QPushButton:
    result = QPushButton(text)
    result.setProperty("role", role)
    result.setAutoDefault(False)
    if icon:
        result.setIcon(theme.icon(icon, theme.colours().on_accent if role == "primary" else ""))
    result.clicked.connect(lambda: run())
    return result


def tool(icon: str, tip: str, run: Callable[[], object]) -> QToolButton:
    """A button that is only an icon."""
    result = QToolButton()
    result.setIcon(theme.icon(icon))
    result.setToolTip(tip)
    result.setAccessibleName(tip)
    result.clicked.connect(lambda: run())
    return result


def ok_and_cancel(dialog: QDialog) -> QDialogButtonBox:
    buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
    buttons.accepted.connect(dialog.accept)
    buttons.rejected.connect(dialog.reject)
    return buttons


def plain(text: str) -> str:
    """For a menu or a button, where an ampersand would mark a shortcut."""
    return text.replace("&", "&&")


def searchable(box: QComboBox) -> QComboBox:
    """Typing any part of an item's text finds it."""
    box.setEditable(True)
    box.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    box.setMinimumContentsLength(16)
    completer, field = box.completer(), box.lineEdit()
    assert completer is not None and field is not None
    completer.setCompletionMode(QCompleter.CompletionMode.PopupCompletion)
    completer.setFilterMode(Qt.MatchFlag.MatchContains)
    field.editingFinished.connect(lambda: box.setEditText(box.itemText(box.currentIndex())))
    box.currentIndexChanged.connect(lambda: field.setCursorPosition(0))
    return box


def scroller() -> QScrollArea:
    area = QScrollArea(widgetResizable=True)
    area.setFrameShape(QScrollArea.Shape.NoFrame)
    return area


def row(*items: Item, margin: int = 0, spacing: int = 8) -> QHBoxLayout:
    return _filled(QHBoxLayout(), items, margin, spacing)


def column(*items: Item, margin: int = 0, spacing: int = 8) -> QVBoxLayout:
    return _filled(QVBoxLayout(), items, margin, spacing)


def _filled(layout: L, items: tuple[Item, ...], margin: int, spacing: int) -> L:
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(spacing)
    for item in items:
        if item is None:
            layout.addStretch(1)
        elif isinstance(item, QLayout):
            layout.addLayout(item)
        else:
            layout.addWidget(item)
    return layout


class Line(QLabel):
    """Text that is cut short where there is no room, so that it never moves its neighbours."""

    def __init__(self, role: str = "") -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setProperty("role", role)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)

    def paintEvent(self, _event: QPaintEvent) -> None:
        text = self.fontMetrics().elidedText(self.text(), Qt.TextElideMode.ElideRight, self.width())
        with QPainter(self) as painter:
            painter.drawText(self.rect(), self.alignment(), text)


class EmptyState(QWidget):
    """Says why there is nothing here, and what to do about it."""

    def __init__(self, icon: str, title: str, text: str, *buttons: QWidget) -> None:
        super().__init__()
        self.title, self.text = label(title, "heading"), label(text, "muted")
        parts = picture(icon, 48, theme.colours().muted), self.title, self.text
        for part in parts:
            part.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.setLayout(column(None, *parts, row(None, *buttons, None), None, margin=20, spacing=10))
