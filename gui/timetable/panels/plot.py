"""Cost and bound against time, for the last run of a solver."""

from collections.abc import Sequence

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from engine.i18n import _, number
from gui.timetable.artist import LEFT, tone
from gui.timetable.session import Session

Series = Sequence[tuple[float, float]]
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


class Plot(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.setFixedHeight(130)
        self.setAccessibleName(_("Cost while generating"))
        session.record_changed.connect(self._changed)
        self.setHidden(not session.record.costs)

    def _changed(self) -> None:
        self.setVisible(bool(self.session.record.costs))
        self.update()

    def series(self) -> list[tuple[str, str, Qt.PenStyle, Series]]:
        """Until a timetable is valid, what matters is how much is still broken."""
        record, solid = self.session.record, Qt.PenStyle.SolidLine
        valid = [(at, float(cost.soft)) for at, cost in record.costs if not cost.hard]
        if not valid:
            return [(_("Broken"), "bad", solid, [(at, cost.hard) for at, cost in record.costs])]
        lines = [(_("Cost"), "accent", solid, valid)]
        if bounds := [(at, float(bound)) for at, bound in record.bounds]:
            lines.append((_("Never below"), "good", Qt.PenStyle.DashLine, bounds))
        return list(lines)

    def paintEvent(self, _event: QPaintEvent) -> None:
        lines = self.series()
        values = [value for *_style, points in lines for _at, value in points]
        if not values:
            return
        low, high, seconds = min(values), max(values), max(self.session.record.seconds, 0.1)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            left = self.fontMetrics().horizontalAdvance(number(high, 0)) + 6
            area = QRectF(self.rect()).adjusted(left, 20, -1, -17)
            painter.setPen(QColor(tone("line")))
            painter.setBrush(QColor(tone("surface")))
            painter.drawRect(area)
            painter.setPen(QColor(tone("muted")))
            painter.drawText(QRectF(0, area.top(), left - 4, 14), RIGHT, number(high, 0))
            painter.drawText(QRectF(0, area.bottom() - 14, left - 4, 14), RIGHT, number(low, 0))
            painter.drawText(QRectF(0, area.bottom(), self.width(), 17), RIGHT, f"{number(seconds, 0)} s")
            area.adjust(0, 6, 0, -6)
            for (name, colour, style, points), align in zip(lines, (LEFT, RIGHT), strict=False):
                steps: list[QPointF] = []
                for at, value in [*points, (seconds, points[-1][1])]:
                    x = area.left() + area.width() * min(at / seconds, 1)
                    y = area.bottom() - area.height() * (value - low) / (high - low or 1)
                    steps += [QPointF(x, steps[-1].y() if steps else y), QPointF(x, y)]
                painter.setPen(QPen(QColor(tone(colour)), 2, style))
                painter.drawPolyline(steps)
                painter.drawText(QRectF(0, 0, self.width(), 18), align, f"{name}: {number(points[-1][1], 1)}")
