"""The week as a grid to paint on, with the mouse or the keyboard."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QRect, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter, QPen
from PySide6.QtWidgets import QHeaderView, QStyle, QStyledItemDelegate, QStyleOptionViewItem, QTableView

from engine.weekly.model import Slot, Week
from gui import theme
from gui.entry.sheets.values import clock
from gui.entry.table.model import DISPLAY, READ_ONLY, SPOKEN, TIP, TOP, Index, plain_tip


@dataclass(frozen=True)
class Look:
    """Of one cell. Every state has a sign as well as a colour."""

    name: str
    icon: str = ""
    colour: str = ""
    tint: str = ""


class _Slots(QAbstractTableModel):
    def __init__(self, parent: QTableView) -> None:
        super().__init__(parent)
        self.week = Week(())
        self.look: Callable[[Slot], Look] = lambda _slot: Look("")

    def slot(self, index: Index) -> Slot | None:
        """None where there is no period, or a closed one."""
        slot = Slot(index.column(), index.row())
        return slot if self.week.has(slot) and self.week.time(slot) not in self.week.closed else None

    def rowCount(self, parent: Index = TOP) -> int:
        return 0 if parent.isValid() else max((len(day.periods) for day in self.week.days), default=0)

    def columnCount(self, parent: Index = TOP) -> int:
        return 0 if parent.isValid() else len(self.week.days)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return READ_ONLY

    def data(self, index: Index, role: int = DISPLAY) -> Any:
        if role in (TIP, SPOKEN) and (slot := self.slot(index)):
            text = f"{self.week.describe(self.week.time(slot))}: {self.look(slot).name}"
            return plain_tip(text) if role == TIP else text
        return None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = DISPLAY) -> Any:
        days = self.week.days
        if role != DISPLAY:
            return None
        if orientation is Qt.Orientation.Horizontal:
            short = [" ".join(word[:3] for word in day.name.split()) for day in days]
            return short[section] if short.count(short[section]) == 1 else days[section].name
        period = max((day.periods for day in days), key=len)[section]
        return (period.label or f"{section + 1}  {clock(period.starts)}").strip()[:16]


class _Painter(QStyledItemDelegate):
    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        model, colours, area = index.model(), theme.colours(), option.rect
        assert isinstance(model, _Slots)
        slot = model.slot(index)
        painter.save()
        if slot is None:
            painter.fillRect(area, QColor(colours.window))
        else:
            look = model.look(slot)
            painter.fillRect(area, QColor(look.tint or colours.surface))
            if look.icon:
                sign = QRect(0, 0, 16, 16)
                sign.moveCenter(area.center())
                theme.icon(look.icon, look.colour).paint(painter, sign)
            periods = model.week.days[slot.day].periods[slot.period : slot.period + 2]
            if periods[0].shift != periods[-1].shift or periods[0].break_after is not None:
                painter.setPen(QPen(QColor(colours.muted), 1 if periods[0].shift == periods[-1].shift else 4))
                painter.drawLine(area.bottomLeft(), area.bottomRight())
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(area, theme.faded(colours.accent, 0.25))
        if option.state & QStyle.StateFlag.State_HasFocus:
            painter.setPen(QPen(QColor(colours.accent), 2))
            painter.drawRect(area.adjusted(1, 1, -1, -1))
        painter.restore()


class WeekGrid(QTableView):
    """A click, a drag or a click on a heading is a stroke; so is Space on the selected cells."""

    stroked = Signal(object)
    """With its slots."""
    left = Signal()
    """By Ctrl+Tab."""
    keyed = Signal(object, int)
    """A digit was typed on these slots. Delete counts as 1."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self._slots = _Slots(self)
        self.setModel(self._slots)
        self.setItemDelegate(_Painter(self))
        self.setAccessibleName(name)
        self.setTabKeyNavigation(False)
        self.viewport().setCursor(Qt.CursorShape.PointingHandCursor)
        for header, least in ((self.horizontalHeader(), 46), (self.verticalHeader(), 24)):
            header.setMinimumSectionSize(least)
            header.setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
            header.setHighlightSections(False)
        self.horizontalHeader().sectionClicked.connect(lambda day: self._stroke_line(day, None))
        self.verticalHeader().sectionClicked.connect(lambda period: self._stroke_line(None, period))
        self.setCornerButtonEnabled(False)

    def show_week(self, week: Week, look: Callable[[Slot], Look]) -> None:
        self._slots.look = look
        if week != self._slots.week:
            self._slots.beginResetModel()
            self._slots.week = week
            self._slots.endResetModel()
            self.setMaximumHeight(34 + 44 * self._slots.rowCount())
        self.viewport().update()

    def _selected(self) -> frozenset[Slot]:
        indexes = self.selectedIndexes() or [self.currentIndex()]
        return frozenset(slot for index in indexes if (slot := self._slots.slot(index)))

    def _stroke_line(self, day: int | None, period: int | None) -> None:
        week = self._slots.week
        line = (s for s in week.slots if s.day == day or s.period == period)
        self._stroke(frozenset(slot for slot in line if week.time(slot) not in week.closed))

    def _stroke(self, slots: frozenset[Slot]) -> None:
        self.clearSelection()
        if slots:
            self.stroked.emit(slots)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        if event.button() == Qt.MouseButton.LeftButton and self.selectedIndexes():
            self._stroke(self._selected())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space:
            self._stroke(self._selected())
        elif event.key() == Qt.Key.Key_Tab and event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.left.emit()
        elif event.text() in ("1", "2", "3") or event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            slots = self._selected()
            self.clearSelection()
            self.keyed.emit(slots, int(event.text()) if event.text().isdigit() else 1)
        else:
            super().keyPressEvent(event)
