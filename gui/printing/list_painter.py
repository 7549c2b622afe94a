"""Measures and draws a plain table over as many pages as it takes. Lengths are in points."""

from collections.abc import Iterator, Sequence

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from engine.i18n import number
from engine.reports import tints
from engine.reports.shapes import Listing
from gui.printing.grid_painter import ruled
from gui.printing.lettering import Lettering, Text, tall

SIZE, PADDING = 9.0, 3.0
HIGHEST_ROW = 200.0


class ListPainter:
    def __init__(self, lettering: Lettering, listing: Listing, width: float, coloured: bool) -> None:
        self.lettering, self.listing, self.coloured = lettering, listing, coloured
        self._rows = [[Text(name, True) for name in listing.columns]]
        self._rows += ([Text(x if isinstance(x, str) else number(x)) for x in row] for row in listing.rows)
        wanted = [
            max(lettering.width(text, SIZE) for text in column) + 2 * PADDING + 1
            for column in zip(*self._rows, strict=True)
        ]
        self._widths = _shared(wanted, width)
        self._heights = [self._height(row) for row in self._rows]

    def _height(self, row: Sequence[Text]) -> float:
        cells = zip(row, self._widths, strict=True)
        lines = (self.lettering.wrapped([text], width - 2 * PADDING, SIZE) for text, width in cells)
        return min(max(tall(each, SIZE) for each in lines) + 2 * PADDING, HIGHEST_ROW)

    def runs(self, height: float) -> Iterator[range]:
        """The rows of each page, counted from 1."""
        start, used = 1, self._heights[0]
        for at in range(1, len(self._rows)):
            if at > start and used + self._heights[at] > height:
                yield range(start, at)
                start, used = at, self._heights[0]
            used += self._heights[at]
        yield range(start, len(self._rows))

    def draw(self, rows: range, painter: QPainter, box: QRectF) -> None:
        top = box.top()
        sample = self.listing.rows[0] if self.listing.rows else self.listing.columns
        for at in (0, *rows) if rows else ():
            left = box.left()
            for text, width, value in zip(self._rows[at], self._widths, sample, strict=True):
                area = QRectF(left, top, width, self._heights[at])
                ruled(painter, area, tints.HEADING if self.coloured and not at else "", 0.3)
                inner = area.adjusted(PADDING, 0, -PADDING, 0)
                self.lettering.draw(painter, inner, [text], SIZE, 0 if isinstance(value, str) else 1)
                left += width
            top += self._heights[at]


def _shared(wanted: list[float], room: float) -> list[float]:
    """Narrow columns get what they want, and the wide ones share the rest."""
    widths = list(wanted)
    left = room
    for done, at in enumerate(sorted(range(len(wanted)), key=wanted.__getitem__)):
        widths[at] = min(wanted[at], left / (len(wanted) - done))
        left -= widths[at]
    return [width * room / sum(widths) for width in widths]
