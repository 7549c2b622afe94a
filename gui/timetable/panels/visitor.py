"""A panel that takes the side for a while."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QWidget

from engine.i18n import _
from gui.timetable.session import Session
from gui.widgets import column, label, row, tool


class Visitor(QWidget):
    """What it says is about one timetable, so it leaves when that changes."""

    left = Signal()

    def __init__(self, session: Session, title: str, text: str) -> None:
        super().__init__()
        self.session = session
        self.title, self.text = label(title, "heading"), label(text, "muted")
        heading = row(self.title, tool("close", _("Close"), self.leave))
        heading.setStretchFactor(self.title, 1)
        self.body = column(heading, self.text, margin=8)
        self.setLayout(self.body)
        session.document.timetable_changed.connect(self.leave)

    def leave(self) -> None:
        self.left.emit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.leave()
        else:
            super().keyPressEvent(event)
