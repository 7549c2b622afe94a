"""Measures and draws one grid. Lengths and sizes are in points."""

import math
from collections.abc import Mapping
from itertools import accumulate

from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from engine.reports import paging, tints
from engine.reports.shapes import Cell, Entry, Grid
from gui.printing.lettering import LEADING, Lettering, Text, tall

DETAIL = 0.88
"""The size of an entry's other lines, against its title's."""
COLUMN = 6.5
"""The least width of a column, in sizes of type. So are the next ones measured."""
SHARE = 5.5
"""The least width of a lesson that stands beside another."""
PADDING = 0.22
SECTION = 1.9
MOST_LINES = 4.5
"""A lesson with a very long list of names is set smaller rather than given more height than this."""


def ruled(painter: QPainter, box: QRectF, fill: str = "", width: float = 0.5) -> None:
    """Leaves the pen black, for text."""
    if fill:
        painter.fillRect(box, QColor(f"#{fill}"))
    painter.setPen(QPen(QColor("black"), width, j=Qt.PenJoinStyle.MiterJoin))
    painter.drawRect(box)


class GridPainter:
    def __init__(self, lettering: Lettering, colours: Mapping[str, str]) -> None:
        self.lettering, self.colours = lettering, colours

    def label_width(self, grid: Grid, size: float) -> float:
        texts = [text for row in grid.rows if not row.is_break for text in _label(row.label, row.clock)]
        widest = max(self.lettering.width(text, size) for text in [Text(grid.corner, False, 0.8), *texts])
        return min(widest, 7 * size) + size * (0.8 + SECTION * grid.has_sections)

    def heading_height(self, grid: Grid, column: float, size: float) -> float:
        lines = (
            len(self.lettering.wrapped([Text(name, True)], column - size / 2, size)) for name in grid.columns
        )
        return size * (LEADING * min(max(lines, default=1), 3) + 0.6)

    def row_heights(self, grid: Grid, column: float, size: float) -> list[float]:
        def lines(cell: Cell) -> float:
            across = _across(cell, column, size)
            width = column / across - 2 * PADDING * size
            each = (
                tall(self.lettering.wrapped(_texts(e, cell, across), width, size), 1) for e in cell.entries
            )
            return (min(max(each) / LEADING, MOST_LINES) + 0.25) * math.ceil(len(cell.entries) / across)

        return [LEADING * size * count for count in paging.row_lines(grid, lines, 2.1)]

    def height(self, grid: Grid, width: float, size: float) -> float:
        """What it needs at that width, or infinity if its columns would be too narrow for that size."""
        column = (width - self.label_width(grid, size)) / len(grid.columns)
        if column < COLUMN * size:
            return math.inf
        return self.heading_height(grid, column, size) + sum(self.row_heights(grid, column, size))

    def best_size(self, grid: Grid, width: float, height: float, least: float, most: float) -> float | None:
        """The largest type in which it fits the box, if any does."""
        size = most
        while self.height(grid, width, size) > height:
            if size <= least:
                return None
            size = max(size * 0.9, least)
        return size

    def draw(self, painter: QPainter, grid: Grid, box: QRectF, size: float) -> None:
        label = self.label_width(grid, size)
        column = min((box.width() - label) / len(grid.columns), 22 * size)
        heading = self.heading_height(grid, column, size)
        heights = _evened(grid, self.row_heights(grid, column, size), box.height() - heading, 5.5 * size)
        tops = list(accumulate(heights, initial=box.top() + heading))
        left, body, width = box.left(), box.left() + label, label + column * len(grid.columns)
        section = SECTION * size * grid.has_sections
        shade = tints.HEADING if self.colours else ""

        def put(area: QRectF, texts: list[Text], fill: str) -> None:
            ruled(painter, area, fill)
            self._write(painter, area, texts, size)

        put(QRectF(left, box.top(), label, heading), [Text(grid.corner, False, 0.8)], shade)
        for at, name in enumerate(grid.columns):
            put(QRectF(body + at * column, box.top(), column, heading), [Text(name, True)], shade)
        for row, top, height in zip(grid.rows, tops, heights, strict=False):
            if row.is_break:
                area = QRectF(left + section, top, width - section, height)
                put(area, [Text(row.caption, False, 0.8)], tints.BREAK if self.colours else "")
            else:
                put(QRectF(left + section, top, label - section, height), _label(row.label, row.clock), shade)
        for cell in grid.cells:
            top, bottom = tops[cell.row], tops[cell.row + cell.height]
            self._cell(painter, cell, QRectF(body + cell.column * column, top, column, bottom - top), size)
        for name, rows in grid.sections():
            top, height = tops[rows.start], tops[rows.stop] - tops[rows.start]
            if name:
                painter.save()
                painter.translate(left, top + height)
                painter.rotate(-90)
                put(QRectF(0, 0, height, section), [Text(name, True)], shade)
                painter.restore()
            ruled(painter, QRectF(left, top, width, height), width=1.3)
        ruled(painter, QRectF(left, box.top(), width, heading), width=1.3)

    def _cell(self, painter: QPainter, cell: Cell, box: QRectF, size: float) -> None:
        across = _across(cell, box.width(), size)
        down = math.ceil(len(cell.entries) / across)
        for at, entry in enumerate(cell.entries):
            row, place = divmod(at, across)
            width = box.width() / min(across, len(cell.entries) - row * across)
            area = QRectF(
                box.left() + place * width, box.top() + row * box.height() / down, width, box.height() / down
            )
            ruled(painter, area, self.colours.get(entry.colour, ""), 0.2)
            self._write(
                painter, area, _texts(entry, cell, across), size * (1 if len(cell.entries) == 1 else 0.9)
            )
        ruled(painter, box, tints.CLOSED if cell.closed and self.colours else "")
        if cell.closed:
            painter.drawLine(QLineF(box.bottomLeft(), box.topRight()))

    def _write(self, painter: QPainter, box: QRectF, texts: list[Text], size: float) -> None:
        side, end = min(PADDING * size, box.width() / 10), min(0.1 * size, box.height() / 10)
        self.lettering.draw(painter, box.adjusted(side, end, -side, -end), texts, size)


def _label(label: str, clock: str) -> list[Text]:
    return [Text(label, True), Text(clock, False, 0.75)]


def _across(cell: Cell, width: float, size: float) -> int:
    """How many of a cell's lessons stand side by side."""
    count = len(cell.entries)
    most = max(1, min(count, int(width / (SHARE * size))))
    return math.ceil(count / math.ceil(count / most)) if count else 1


def _texts(entry: Entry, cell: Cell, across: int) -> list[Text]:
    lines = [line for line in (*entry.lines, cell.clock) if line]
    if len(cell.entries) > across:
        lines = [" · ".join(lines)]
    return [Text(entry.title, True), *(Text(line, False, DETAIL) for line in lines)]


def _evened(grid: Grid, heights: list[float], room: float, most: float) -> list[float]:
    """Raises the lowest rows, up to `most`, until the room is used; or lowers them all if it is too small."""
    if sum(heights) >= room:
        return [height * room / sum(heights) for height in heights]

    def raised(least: float) -> list[float]:
        return [own if row.is_break else max(own, least) for row, own in zip(grid.rows, heights, strict=True)]

    low, high = 0.0, most
    for _step in range(12):
        middle = (low + high) / 2
        low, high = (middle, high) if sum(raised(middle)) <= room else (low, middle)
    return raised(low)
