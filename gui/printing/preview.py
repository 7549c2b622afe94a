"""Shows a booklet one page at a time, so that a thousand pages open as fast as one."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPalette, QResizeEvent
from PySide6.QtWidgets import QScrollArea, QSpinBox, QWidget

from engine.i18n import _
from gui.printing.pages import Booklet
from gui.widgets import column, label, row, tool

BORDER = 14
ZOOM_STEP, MOST_ZOOM = 1.5, 8.0


class Paper(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.booklet: Booklet | None = None
        self.number = 0
        self.message = ""

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), self.palette().color(QPalette.ColorRole.Mid))
            if not (self.booklet and self.booklet.pages):
                painter.drawText(
                    self.rect(), Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap, self.message
                )
                return
            size = self.booklet.pages[self.number].size
            scale = min(
                (self.width() - 2 * BORDER) / size.width(), (self.height() - 2 * BORDER) / size.height()
            )
            painter.setRenderHints(
                QPainter.RenderHint.Antialiasing | QPainter.RenderHint.SmoothPixmapTransform
            )
            painter.translate(
                (self.width() - scale * size.width()) / 2, (self.height() - scale * size.height()) / 2
            )
            painter.scale(scale, scale)
            painter.fillRect(QRectF(0, 0, size.width(), size.height()), QColor("white"))
            self.booklet.draw(painter, self.number)


class Preview(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._zoom = 1.0
        self.paper = Paper()
        self._area = QScrollArea(widgetResizable=True)
        self._area.setWidget(self.paper)
        self.page = QSpinBox(minimum=1, maximum=1)
        self.page.setButtonSymbols(QSpinBox.ButtonSymbols.NoButtons)
        self.page.setAccessibleName(_("Page"))
        self.page.valueChanged.connect(self._turn)
        self._count, self._sheet = label(wrap=False), label(role="muted", wrap=False)
        back, on = (
            tool("left", _("Previous page"), self.page.stepDown),
            tool("right", _("Next page"), self.page.stepUp),
        )
        back.setShortcut(Qt.Key.Key_PageUp)
        on.setShortcut(Qt.Key.Key_PageDown)
        smaller = tool("zoom-out", _("Zoom out"), lambda: self._magnify(1 / ZOOM_STEP))
        larger = tool("zoom-in", _("Zoom in"), lambda: self._magnify(ZOOM_STEP))
        self.setLayout(
            column(row(back, self.page, self._count, on, None, self._sheet, smaller, larger), self._area)
        )

    def show_booklet(self, booklet: Booklet | None, otherwise: str = "") -> None:
        count = len(booklet.pages) if booklet else 0
        self.paper.booklet, self.paper.message, self.paper.number = booklet, otherwise, 0
        self.page.setValue(1)
        self.page.setMaximum(max(count, 1))
        self._count.setText(f"/ {count}")
        self._turn()

    def _turn(self) -> None:
        self.paper.number = self.page.value() - 1
        booklet = self.paper.booklet
        self._sheet.setText(
            booklet.pages[self.paper.number].paper.capitalize() if booklet and booklet.pages else ""
        )
        self.paper.update()

    def _magnify(self, factor: float) -> None:
        self._zoom = min(max(self._zoom * factor, 1.0), MOST_ZOOM)
        self.paper.setMinimumSize(self._area.size() * (self._zoom if self._zoom > 1.01 else 0))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._magnify(1)
