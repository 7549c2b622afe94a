"""A list of wrapped sentences, each with an optional sign before it and a smaller line beneath."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QRect, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QColor, QFont, QFontMetrics, QKeyEvent, QPainter
from PySide6.QtWidgets import QListWidget, QStyle, QStyledItemDelegate, QStyleOptionViewItem

from gui import theme
from gui.timetable.artist import draw_mark, tone

Index = QModelIndex | QPersistentModelIndex
WRAP = Qt.TextFlag.TextWordWrap
PAD, SIGN = 5, 22


class Entry(NamedTuple):
    text: str
    detail: str = ""
    value: Any = None
    """An entry with none cannot be chosen."""
    sign: str = ""
    """"hard", "soft", or an icon."""
    colour: str = "text"
    bold: bool = False


class Sentences(QListWidget):
    chosen = Signal(object)
    confirmed = Signal(object)

    def __init__(self, name: str) -> None:
        super().__init__()
        self.entries: list[Entry] = []
        self.setAccessibleName(name)
        self.setItemDelegate(_Delegate(self))
        self.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.currentRowChanged.connect(lambda: self.chosen.emit(self.value))
        self.clicked.connect(lambda: self.chosen.emit(self.value))
        self.doubleClicked.connect(self._confirm)

    @property
    def value(self) -> Any:
        return self.entries[self.currentRow()].value if self.currentRow() >= 0 else None

    def fill(self, entries: Iterable[Entry]) -> None:
        scrolled = self.verticalScrollBar().value()
        self.blockSignals(True)
        self.clear()
        self.entries = list(entries)
        self.addItems([f"{entry.text} {entry.detail}".strip() for entry in self.entries])
        for at, entry in enumerate(self.entries):
            if entry.value is None:
                self.item(at).setFlags(Qt.ItemFlag.NoItemFlags)
        self.blockSignals(False)
        if scrolled:
            self.doItemsLayout()
            self.verticalScrollBar().setValue(scrolled)

    def _confirm(self) -> None:
        if self.value is not None:
            self.confirmed.emit(self.value)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._confirm()
        else:
            super().keyPressEvent(event)


class _Delegate(QStyledItemDelegate):
    def __init__(self, view: Sentences) -> None:
        super().__init__(view)
        self.view = view

    def _parts(self, entry: Entry) -> list[tuple[str, QFont, str, QRect]]:
        # Room is always left for a scroll bar, so that its coming does not wrap the text anew.
        left, top = PAD + SIGN * bool(entry.sign), PAD
        width = self.view.width() - left - PAD - 14
        strong = QFont(self.view.font())
        strong.setWeight(QFont.Weight.DemiBold if entry.bold else QFont.Weight.Normal)
        parts = []
        colour = "accent" if entry.colour == "accent" else "text"
        for text, font, ink in ((entry.text, strong, colour), (entry.detail, self.view.font(), "muted")):
            if text:
                height = QFontMetrics(font).boundingRect(QRect(0, 0, width, 0), WRAP, text).height()
                parts.append((text, font, ink, QRect(left, top, width, height)))
                top += height + 1
        return parts

    def sizeHint(self, _option: QStyleOptionViewItem, index: Index) -> QSize:
        parts = self._parts(self.view.entries[index.row()])
        return QSize(10, (parts[-1][3].bottom() if parts else 0) + PAD + 1)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        entry, rect = self.view.entries[index.row()], option.rect
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(rect, QColor(tone("accent_tint")))
        elif entry.value is None and entry.bold:
            painter.fillRect(rect, QColor(tone("window")))
        painter.translate(rect.topLeft())
        if entry.sign in ("hard", "soft"):
            draw_mark(painter, QRectF(PAD, PAD, 15, 15), entry.sign == "hard")
        elif entry.sign:
            theme.icon(entry.sign, tone(entry.colour)).paint(painter, QRect(PAD, PAD, 16, 16))
        for text, font, ink, place in self._parts(entry):
            painter.setFont(font)
            painter.setPen(QColor(tone(ink)))
            painter.drawText(place, WRAP, text)
        painter.restore()
