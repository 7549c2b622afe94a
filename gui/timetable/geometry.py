"""Where things are in a grid: one owner's week with days across, or a row for each owner."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, QSize

from engine.editing import Card, Frame, Span

LEAST_DAY, LEAST_BAND, MOST_BAND = 70, 40, 96
"""In pixels, for one owner's week."""
USUAL_BANDS = 5
"""Fewer bands may share the height that so many would have."""
NARROW, FLATTEST = 64, 3
"""Simultaneous cards narrower than this are tiled, in tiles about so many times as wide as high."""
ROW, LEAST_COLUMN = 30, 30
"""For the whole school."""


class Cell(NamedTuple):
    row: int
    span: Span


class Piece(NamedTuple):
    """One meeting of a card, in one of the lanes that simultaneous cards share."""

    card: Card
    span: Span
    lane: int = 0
    lanes: int = 1
    alike: bool = False
    """All that share the lanes have this very span, as the exams of one period do."""


@dataclass(frozen=True)
class Geometry:
    """Coordinates start below and beside the headings, before scrolling."""

    frame: Frame
    rows: int
    overview: bool
    left: int
    top: int
    day: float
    tick: float
    row: float

    @staticmethod
    def fitted(frame: Frame, rows: int, overview: bool, room: QSize, zoom: float, names: int) -> "Geometry":
        """`names` is the width of the headings at the left."""
        days, bands = max(len(frame.days), 1), len(frame.bands)
        ticks = sum(band.length for band in frame.bands)
        width = room.width() - names - 1
        if overview:
            day = max(width / days, LEAST_COLUMN * bands) * zoom
            row = min(max((room.height() - 45) // max(rows, 1), ROW), 1.5 * ROW) * zoom
            return Geometry(frame, rows, True, names, 44, day, day / ticks, row)
        height = min(max(room.height() - 31, LEAST_BAND * bands), MOST_BAND * max(bands, USUAL_BANDS)) * zoom
        return Geometry(
            frame, rows, False, names, 30, max(width / days, LEAST_DAY) * zoom, height / ticks, height
        )

    @property
    def width(self) -> float:
        return self.day * len(self.frame.days)

    @property
    def height(self) -> float:
        return self.row * self.rows

    @property
    def first(self) -> int:
        return self.frame.bands[0].start

    def rect(self, row: int, span: Span) -> QRectF:
        along, length = (span.start - self.first) * self.tick, span.length * self.tick
        if self.overview:
            return QRectF(span.day * self.day + along, row * self.row, length, self.row)
        return QRectF(span.day * self.day, along, self.day, length)

    def piece_rect(self, row: int, piece: Piece) -> QRectF:
        rect = self.rect(row, piece.span)
        if self.overview:
            rect.setHeight(rect.height() / piece.lanes)
            return rect.translated(0, piece.lane * rect.height())
        across = piece.lanes
        if piece.alike and rect.width() < NARROW * across:
            across = _columns(piece.lanes, rect.width(), rect.height())
        if across < piece.lanes:
            # Or the last tile of one period would seem to belong with the first of the next.
            margin = min(rect.height() / 16, 7)
            rect.adjust(0, margin, 0, -margin)
        down, along = divmod(piece.lane, across)
        width, height = rect.width() / across, rect.height() / math.ceil(piece.lanes / across)
        return QRectF(rect.left() + along * width, rect.top() + down * height, width, height)

    def cell_at(self, point: QPointF) -> Cell | None:
        if not (0 <= point.x() < self.width and 0 <= point.y() < self.height):
            return None
        day, within = divmod(point.x(), self.day)
        tick = (within if self.overview else point.y()) // self.tick
        return Cell(int(point.y() // self.row), Span(int(day), self.first + int(tick)))

    def rows_in(self, area: QRectF) -> range:
        return range(max(int(area.top() // self.row), 0), min(int(area.bottom() // self.row) + 1, self.rows))

    def days_in(self, area: QRectF) -> range:
        last = min(int(area.right() // self.day) + 1, len(self.frame.days))
        return range(max(int(area.left() // self.day), 0), last)


@lru_cache(maxsize=256)
def _columns(count: int, width: float, height: float) -> int:
    """That give so many tiles the most room for a line of text."""
    return max(range(1, count + 1), key=lambda n: min(width / n, FLATTEST * height / math.ceil(count / n)))


def in_lanes(cards: Sequence[Card]) -> list[Piece]:
    pieces = sorted((Piece(card, span) for card in cards for span in card.spans), key=lambda p: p.span)
    found: list[Piece] = []
    for cluster in _clusters(pieces):
        ends: list[int] = []
        lanes = []
        for piece in cluster:
            lane = next((at for at, end in enumerate(ends) if end <= piece.span.start), len(ends))
            ends[lane : lane + 1] = [piece.span.end]
            lanes.append(lane)
        alike = cluster[0].span == cluster[-1].span
        found += (
            Piece(p.card, p.span, lane, len(ends), alike) for p, lane in zip(cluster, lanes, strict=True)
        )
    return found


def _clusters(pieces: list[Piece]) -> Iterator[list[Piece]]:
    cluster: list[Piece] = []
    reach = -1, 0
    for piece in pieces:
        if cluster and (piece.span.day, piece.span.start) >= reach:
            yield cluster
            cluster = []
        cluster.append(piece)
        reach = max(reach, (piece.span.day, piece.span.end))
    if cluster:
        yield cluster
