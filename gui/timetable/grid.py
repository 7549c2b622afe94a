"""A scrolling grid of cards. It only shows a scene; `pointer` and `keyboard` make it editable."""

import math
from collections.abc import Collection, Sequence

from PySide6.QtCore import QPoint, QPointF, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QFont, QPainter, QPaintEvent, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QAbstractScrollArea, QFrame

from engine.editing import Card, Editor, Owner, Span
from engine.i18n import _
from gui.timetable.artist import Artist
from gui.timetable.canvas import Canvas
from gui.timetable.geometry import Cell, Geometry, Piece, in_lanes
from gui.timetable.hand import Target
from gui.timetable.scene import Scene

WIDEST_NAMES = 170


class Grid(QAbstractScrollArea):
    turned = Signal(int)
    """The user asks for the next owner's week, or the one before."""
    opened = Signal(str)
    """The user asks for the week of one row's owner."""

    shape: Geometry
    artist: Artist

    def __init__(self, scene: Scene) -> None:
        super().__init__()
        self.scene = scene
        self.owners: Sequence[Owner] = ()
        self.overview, self.week = False, 0
        self.place = Cell(0, Span(0, 0))
        """Where the keyboard is."""
        self.keyed = False
        self._names = 0
        self._pieces: dict[int, list[Piece]] = {}
        self._editor: Editor[object, object] | None = None
        self._zoom = scene.zoom
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleName(_("Timetable"))
        self.viewport().setMouseTracking(True)
        scene.board_changed.connect(self._board_changed)
        scene.look_changed.connect(self._look_changed)
        self._board_changed()

    def show_owners(self, owners: Sequence[Owner], overview: bool, week: int = 0) -> None:
        self.owners, self.overview, self.week = owners, overview, week
        self._pieces = {}
        self._measure_names()
        self._arrange()

    def _board_changed(self) -> None:
        self._pieces = {}
        if self._editor is not self.scene.board.editor:
            self._editor = self.scene.board.editor
            self._frame, self._colours = self._editor.frame(), self._editor.colours()
            self._new_artist()
            self.show_owners((), self.overview)
        self.viewport().update()

    def _look_changed(self) -> None:
        if self._zoom != self.scene.zoom:
            self._zoom = self.scene.zoom
            self._new_artist()
            self._arrange()
        self.viewport().update()

    def _new_artist(self) -> None:
        font = QFont(self.font())
        font.setPointSizeF(font.pointSizeF() * self._zoom**0.5)
        self.artist = Artist(self._colours, font, self.devicePixelRatioF())

    def _measure_names(self) -> None:
        width = self.fontMetrics().horizontalAdvance
        if self.overview:
            widths = [width(name) for name in sorted((o.name for o in self.owners), key=len)[-20:]]
        else:
            widths = [max(int(1.15 * width(b.label)), int(0.8 * width(b.note))) for b in self._frame.bands]
        self._names = min(max([24, *widths]) + 18, WIDEST_NAMES)

    def _arrange(self) -> None:
        # The room does not depend on the scroll bars now shown, which could otherwise flicker for ever.
        room = self.maximumViewportSize()
        across, down = self.horizontalScrollBar(), self.verticalScrollBar()
        shape = self._fitted(room.width(), room.height())
        width = room.width() - down.sizeHint().width() * (shape.top + shape.height > room.height())
        height = room.height() - across.sizeHint().height() * (shape.left + shape.width > room.width())
        self.shape = shape = self._fitted(width, height)
        for bar, content, seen in (
            (across, shape.left + shape.width, width),
            (down, shape.top + shape.height, height),
        ):
            bar.setRange(0, max(math.ceil(content - seen), 0))
            bar.setPageStep(seen)
            bar.setSingleStep(24)
        row, span = self.place
        band = next((b for b in self._frame.bands if span.start < b.start + b.length), self._frame.bands[-1])
        day = max(min(span.day, len(self._frame.days) - 1), 0)
        self.place = Cell(max(min(row, shape.rows - 1), 0), Span(day, band.start, band.length))
        self.viewport().update()

    def _fitted(self, width: int, height: int) -> Geometry:
        room = QSize(width, height)
        return Geometry.fitted(self._frame, len(self.owners), self.overview, room, self._zoom, self._names)

    @property
    def origin(self) -> QPointF:
        """Where the first cell's corner is in the viewport."""
        across, down = self.horizontalScrollBar().value(), self.verticalScrollBar().value()
        return QPointF(self.shape.left - across, self.shape.top - down)

    def pieces(self, row: int) -> list[Piece]:
        if row not in self._pieces:
            self._pieces[row] = in_lanes(self.scene.board.cards(self.owners[row].id, self.week))
        return self._pieces[row]

    def targets(self, row: int) -> list[Target]:
        hand = self.scene.hand
        return hand.priced.get((self.owners[row].id, self.week), []) if hand else []

    def row_of(self, owners: Collection[str]) -> int | None:
        """The keyboard's row if it is one of theirs, or else the first that is."""
        rows = [row for row, owner in enumerate(self.owners) if owner.id in owners]
        return self.place.row if self.place.row in rows else next(iter(rows), None)

    def cell_at(self, point: QPoint) -> Cell | None:
        if point.x() < self.shape.left or point.y() < self.shape.top:
            return None
        return self.shape.cell_at(QPointF(point) - self.origin)

    def heading_at(self, point: QPoint) -> tuple[int | None, int | None]:
        """The row and the day whose heading is there."""
        inner = QPointF(point) - self.origin
        if point.y() < self.shape.top:
            day = int(inner.x() // self.shape.day)
            return None, day if point.x() >= self.shape.left and day < len(self._frame.days) else None
        row = int(inner.y() // self.shape.row)
        return row if point.x() < self.shape.left and row < self.shape.rows else None, None

    def card_at(self, point: QPoint) -> Card | None:
        cell, inner = self.cell_at(point), QPointF(point) - self.origin
        for piece in self.pieces(cell.row) if cell else ():
            if cell and self.shape.piece_rect(cell.row, piece).contains(inner):
                return piece.card
        return None

    def cards_in(self, cell: Cell) -> list[Card]:
        pieces = self.pieces(cell.row) if self.owners else ()
        return [piece.card for piece in pieces if piece.span.overlaps(cell.span)]

    def lessons_in(self, row: int | None = None, day: int | None = None) -> set[int]:
        rows = range(len(self.owners)) if row is None else (row,)
        pieces = (piece for each in rows for piece in self.pieces(each) if day in (None, piece.span.day))
        return {lesson for piece in pieces for lesson in piece.card.lessons}

    def rect_of(self, cell: Cell) -> QRectF:
        return self.shape.rect(*cell).translated(self.origin)

    def bring_into_view(self, cell: Cell) -> None:
        rect, seen = self.rect_of(cell), self.viewport().rect()
        for bar, near, far in (
            (self.horizontalScrollBar(), rect.left() - self.shape.left, rect.right() - seen.width()),
            (self.verticalScrollBar(), rect.top() - self.shape.top, rect.bottom() - seen.height()),
        ):
            bar.setValue(bar.value() + math.floor(min(near, max(far + 1, 0))))

    def paintEvent(self, _event: QPaintEvent) -> None:
        if self.artist.ratio != self.devicePixelRatioF():
            self._new_artist()
        with QPainter(self.viewport()) as painter:
            Canvas(self, painter).paint()

    def resizeEvent(self, _event: QResizeEvent) -> None:
        self._arrange()

    def wheelEvent(self, event: QWheelEvent) -> None:
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier and event.angleDelta().y():
            self.scene.step_zoom(1 if event.angleDelta().y() > 0 else -1)
        else:
            super().wheelEvent(event)
