"""Paints one frame of a grid: the ground, the cards, what is singled out, and the headings."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QFont, QPainter, QPen

from engine.editing import Span
from gui import theme
from gui.timetable.artist import CENTRE, LEFT, Look, tone

if TYPE_CHECKING:
    from gui.timetable.grid import Grid


class Canvas:
    def __init__(self, grid: "Grid", painter: QPainter) -> None:
        self.grid, self.painter, self.scene, self.shape = grid, painter, grid.scene, grid.shape
        self.frame = grid.shape.frame
        self.area = QRectF(grid.viewport().rect()).translated(-grid.origin)
        self.rows, self.days = self.shape.rows_in(self.area), self.shape.days_in(self.area)

    def paint(self) -> None:
        self.painter.fillRect(self.grid.viewport().rect(), QColor(tone("surface")))
        self.painter.translate(self.grid.origin)
        for row in self.rows:
            self._ground(row)
        self._lines()
        self.painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for row in self.rows:
            self._cards(row)
            self._signs(row)
        if self.grid.hasFocus() and self.grid.keyed and self.rows:
            self._outline(self.shape.rect(*self.grid.place), "text", Qt.PenStyle.DotLine)
        self.painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        self._headings()

    def _ground(self, row: int) -> None:
        painter, owner = self.painter, self.grid.owners[row].id
        for span in self.frame.closed:
            painter.fillRect(self.shape.rect(row, span), QColor(tone("hover")))
        for target in self.grid.targets(row):
            self.grid.artist.cue_ground(painter, self.shape.rect(row, target.span), target.drops[0].verdict)
        for shade in self.scene.board.editor.shades(owner, self.grid.week):
            pattern = Qt.BrushStyle.DiagCrossPattern if shade.hard else Qt.BrushStyle.Dense7Pattern
            painter.fillRect(
                self.shape.rect(row, shade.span), QBrush(theme.faded(tone("muted"), 0.35), pattern)
            )

    def _lines(self) -> None:
        shape = self.shape
        bottom = min(shape.height, self.area.bottom())
        thin: list[QLineF] = []
        thick: list[QLineF] = []
        for day in self.days:
            edge = QLineF((day + 1) * shape.day, self.area.top(), (day + 1) * shape.day, bottom)
            (thick if shape.overview else thin).append(edge)
            for band in self.frame.bands:
                cell = shape.rect(0, Span(day, band.start, band.length))
                if shape.overview:
                    thin.append(QLineF(cell.right(), self.area.top(), cell.right(), bottom))
                else:
                    (thick if band.break_after else thin).append(
                        QLineF(cell.bottomLeft(), cell.bottomRight())
                    )
        thin += [QLineF(0, (row + 1) * shape.row, shape.width, (row + 1) * shape.row) for row in self.rows]
        for lines, pen in (
            (thin, QPen(QColor(tone("line")))),
            (thick, QPen(theme.faded(tone("muted"), 0.7), 2)),
        ):
            self.painter.setPen(pen)
            self.painter.drawLines(lines)

    def _cards(self, row: int) -> None:
        scene, name = self.scene, self.grid.owners[row].name
        cued = bool(self.grid.targets(row))
        aside = self.shape.overview and scene.hand is not None and not cued
        # A week in which nothing is pointed at must not be faded all over.
        lit = self.shape.overview or any(scene.lights(piece.card) for piece in self.grid.pieces(row))
        for piece in self.grid.pieces(row):
            if piece.span.day in self.days:
                selected = not scene.selection.isdisjoint(piece.card.lessons)
                mark = None if cued else scene.mark(piece.card)
                faded = aside or (lit and not scene.lights(piece.card)) or not scene.matches(piece.card, name)
                look = Look(mark, selected, faded, cued, self.shape.overview)
                self.grid.artist.card(self.painter, self.shape.piece_rect(row, piece), piece.card, look)

    def _signs(self, row: int) -> None:
        owner, hand, spotlight = self.grid.owners[row].id, self.scene.hand, self.scene.spotlight
        for target in self.grid.targets(row):
            self.grid.artist.cue_sign(self.painter, self.shape.rect(row, target.span), target.drops[0])
        if hand and hand.aim and (hand.aim[0] == owner or owner in hand.owners):
            for span in hand.aim[1].drops[0].spans:
                self._outline(self.shape.rect(row, span), "text")
        if spotlight and owner in spotlight.owners:
            for span in spotlight.spots:
                self._outline(
                    self.shape.rect(row, span).adjusted(2, 2, -2, -2), "warning", Qt.PenStyle.DashLine
                )

    def _outline(self, rect: QRectF, colour: str, style: Qt.PenStyle = Qt.PenStyle.SolidLine) -> None:
        self.painter.setPen(QPen(QColor(tone(colour)), 2, style))
        self.painter.setBrush(Qt.BrushStyle.NoBrush)
        self.painter.drawRoundedRect(rect.adjusted(1, 1, -1, -1), 5, 5)

    def _headings(self) -> None:
        shape, area, ground = self.shape, self.area, QColor(tone("window"))
        self.painter.fillRect(QRectF(area.left(), area.top(), shape.left, area.height()), ground)
        for row in self.rows if shape.overview else ():
            rect = QRectF(area.left() + 8, row * shape.row, shape.left - 10, shape.row)
            self._text(rect, self.grid.owners[row].name, align=LEFT)
        for band in () if shape.overview else self.frame.bands:
            cell = shape.rect(0, Span(0, band.start, band.length))
            middle = cell.top() + 8 if self.frame.clock else cell.center().y()
            rect = QRectF(area.left(), middle - 15, shape.left, 16)
            noted = bool(band.note) and cell.height() > 30
            self._text(rect.translated(0, 0 if noted else 7), band.label, bold=True)
            self._text(rect.translated(0, 15), band.note if noted else "", small=True)
        self.painter.fillRect(QRectF(area.left(), area.top(), area.width(), shape.top), ground)
        for day in self.days:
            rect = QRectF(day * shape.day, area.top(), shape.day, 26 if shape.overview else shape.top)
            seen = rect.intersected(area.adjusted(shape.left, 0, 0, 0))
            self._text(seen if shape.overview else rect, self.frame.days[day], bold=True)
            for at, band in enumerate(self.frame.bands if shape.overview else (), 1):
                cell = shape.rect(0, Span(day, band.start, band.length))
                fits = self.grid.fontMetrics().horizontalAdvance(band.label) < cell.width()
                text = band.label if fits else band.label.partition(":")[0] if ":" in band.label else str(at)
                place = QRectF(cell.left(), area.top() + 24, cell.width(), 18)
                self._text(place, text, small=True, align=LEFT if self.frame.clock else CENTRE)
        self.painter.fillRect(QRectF(area.left(), area.top(), shape.left, shape.top), ground)
        self.painter.setPen(QColor(tone("line")))
        x, y = area.left() + shape.left, area.top() + shape.top
        self.painter.drawLines(
            [QLineF(x, area.top(), x, area.bottom()), QLineF(area.left(), y, area.right(), y)]
        )

    def _text(
        self,
        rect: QRectF,
        text: str,
        bold: bool = False,
        small: bool = False,
        align: Qt.AlignmentFlag = CENTRE,
    ) -> None:
        font = QFont(self.grid.font())
        font.setWeight(QFont.Weight.DemiBold if bold else QFont.Weight.Normal)
        font.setPointSizeF(font.pointSizeF() * (0.8 if small else 1))
        self.painter.setFont(font)
        self.painter.setPen(QColor(tone("muted" if small else "text")))
        text = self.painter.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, int(rect.width()))
        self.painter.drawText(rect, align, text)
