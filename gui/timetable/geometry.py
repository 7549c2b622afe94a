"""Where things are in a grid: one owner's week with days across, or a row for each owner."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, QSize

from engine.editing import Card, Frame, Span

LEAST_DAY, LEAST_BAND, MOST_BAND = 70, 40, 96
"""In pixels, for one owner's week."""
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
        height = min(max((room.height() - 31) / bands, LEAST_BAND), MOST_BAND) * zoom * bands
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
        rect.setWidth(rect.width() / piece.lanes)
        return rect.translated(piece.lane * rect.width(), 0)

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
        found += (Piece(p.card, p.span, lane, len(ends)) for p, lane in zip(cluster, lanes, strict=True))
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
