"""Decides what goes on each page, and draws a page when it is asked for. Lengths are in points."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial

from PySide6.QtCore import QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QImage, QPainter

from engine.i18n import _
from engine.reports import paging
from engine.reports.page_setup import PAPERS, Setup
from engine.reports.shapes import Chapter, Grid, Listing, Report
from gui.printing.grid_painter import COLUMN, GridPainter
from gui.printing.lettering import Lettering, Text
from gui.printing.list_painter import ListPainter

MARGIN, HEADER, FOOTER, NOTE, GAP, CAPTION = 28.0, 46.0, 16.0, 26.0, 12.0, 17.0
SMALLEST, LARGEST, ON_A_WALL, SHARING = 6.5, 13.0, 12.0, 5.5
"""Sizes of type: the least in which a grid is kept on one page, and so on."""
POSTER_PAPERS = ("a3", "a2", "a1", "a0")


@dataclass(frozen=True)
class Page:
    size: QSizeF
    title: str
    body: Callable[[QPainter, QRectF], None]
    note: str = ""
    zoom: float = 1.0
    """Of its header and footer, which grow with a poster."""

    @property
    def paper(self) -> str:
        return next(
            name for name, sides in PAPERS.items() if {*sides} == {self.size.width(), self.size.height()}
        )


class Booklet:
    def __init__(self, report: Report, setup: Setup) -> None:
        self.report, self.setup = report, setup
        self._lettering = Lettering()
        self._grids = GridPainter(self._lettering, report.tints)
        self._logo = QImage.fromData(report.details.logo)
        if not report.tints and not self._logo.isNull():
            self._logo = _in_grey(self._logo)
        self.pages = [page for chapter in report.chapters for page in self._chapter(chapter)]

    def draw(self, painter: QPainter, number: int) -> None:
        """One page, counted from 0, on a painter whose unit is the point."""
        page, details, write = self.pages[number], self.report.details, self._lettering.draw
        painter.save()
        painter.setPen(QColor("black"))
        painter.scale(page.zoom, page.zoom)
        sheet = QRectF(0, 0, page.size.width() / page.zoom, page.size.height() / page.zoom)
        inner = sheet.adjusted(MARGIN, MARGIN, -MARGIN, -MARGIN)
        names = QRectF(inner.left(), inner.top(), inner.width(), HEADER - 8)
        if not self._logo.isNull():
            size = QSizeF(self._logo.size()).scaled(110, names.height(), Qt.AspectRatioMode.KeepAspectRatio)
            painter.drawImage(QRectF(names.topLeft(), size), self._logo)
            names.setLeft(names.left() + size.width() + 10)
        title = Text(page.title, True)
        taken = min(self._lettering.width(title, 22) + 1, names.width() * (0.55 if self.report.title else 1))
        write(painter, names.adjusted(names.width() - taken, 0, 0, 0), [title], 22, 1)
        school = [Text(self.report.school, True), Text(details.heading, False, 0.85)]
        write(painter, names.adjusted(0, 0, -taken - GAP, 0), school, 12, 0)
        write(
            painter,
            QRectF(inner.left(), inner.top() + HEADER, inner.width(), NOTE - 4),
            [Text(page.note)],
            9,
            0,
        )
        foot = QRectF(inner.left(), inner.bottom() - FOOTER + 4, inner.width(), FOOTER - 4)
        write(painter, foot.adjusted(0, 0, -60, 0), [Text(details.footer)], 8, 0)
        if len(self.pages) > 1:
            write(painter, foot, [Text(f"{number + 1} / {len(self.pages)}")], 8, 1)
        painter.restore()
        page.body(painter, _body(page.size, page.note, page.zoom))

    def _chapter(self, chapter: Chapter) -> Iterator[Page]:
        for listing in chapter.listings:
            yield from self._listing(listing)
        if self.setup.layout == "poster":
            for grid in chapter.grids:
                yield from self._poster(grid)
        elif self.setup.layout == "several" and self.setup.per_page > 1 and chapter.grids:
            yield from self._several(chapter)
        else:
            for grid in chapter.grids:
                yield from self._alone(grid)

    def _sheets(self, paper: str, landscape_first: bool = True) -> list[QSizeF]:
        """The ways in which the paper may be turned."""
        short, long = PAPERS["a4" if paper == "auto" else paper]
        turned = {"landscape": QSizeF(long, short), "portrait": QSizeF(short, long)}
        if self.setup.orientation in turned:
            return [turned[self.setup.orientation]]
        return list(turned.values())[:: 1 if landscape_first else -1]

    def _listing(self, listing: Listing) -> Iterator[Page]:
        sheet = self._sheets(self.setup.paper, landscape_first=False)[0]
        box = _body(sheet, listing.note)
        table = ListPainter(self._lettering, listing, box.width(), bool(self.report.tints))
        for rows in table.runs(box.height()):
            yield Page(sheet, listing.title, partial(table.draw, rows), listing.note)

    def _alone(self, grid: Grid) -> list[Page]:
        """A week lies on its side unless that takes more pages; everybody's goes as it is read best."""
        ways = (self._cut(grid, sheet, SMALLEST) for sheet in self._sheets(self.setup.paper))
        first = next(ways)
        if len(first[0]) == 1 and not grid.has_sections:
            return first[0]
        return _best([first, *ways])

    def _poster(self, grid: Grid) -> list[Page]:
        def holds(sheet: QSizeF) -> bool:
            box = _body(sheet, grid.note, _zoom(sheet))
            return self._grids.height(grid, box.width(), ON_A_WALL) <= box.height()

        paper = self.setup.paper
        if paper == "auto":
            fitting = (each for each in POSTER_PAPERS if any(map(holds, self._sheets(each))))
            paper = next(fitting, POSTER_PAPERS[-1])
        return _best(self._cut(grid, sheet, ON_A_WALL, wall=True) for sheet in self._sheets(paper))

    def _cut(self, grid: Grid, sheet: QSizeF, least: float, wall: bool = False) -> tuple[list[Page], float]:
        """The pages that a grid takes in type no smaller than `least`, and the size that it gets."""
        painter, zoom = self._grids, _zoom(sheet)
        box, most = _body(sheet, grid.note, zoom), LARGEST * zoom
        pieces = [(grid, "")]
        size = painter.best_size(grid, box.width(), box.height(), least, most)
        if size is None:
            room = box.width() - painter.label_width(grid, least)
            runs = paging.column_runs(len(grid.columns), int(room / ((COLUMN + 1) * least)))
            pieces = []
            for across, columns in enumerate(runs, 1):
                strip, column = paging.piece(grid, range(len(grid.rows)), columns), room / len(runs[0])
                measured = grid if wall else strip  # Sheets that hang side by side must hold the same rows.
                height = box.height() - painter.heading_height(measured, column, least)
                if across == 1 or not wall:
                    cuts = paging.row_runs(measured, painter.row_heights(measured, column, least), height)
                for down, rows in enumerate(cuts, 1):
                    place = _("row {row}, column {column}").format(row=down, column=across)
                    pieces.append((paging.piece(strip, rows, range(len(columns))), place))
            sizes = (
                painter.best_size(each, box.width(), box.height(), least, 1.4 * least) for each, _at in pieces
            )
            size = min(each or least for each in sizes)
        pages = []
        for count, (each, place) in enumerate(pieces, 1):
            title = (
                f"{grid.title} ({place if wall else f'{count}/{len(pieces)}'})" if pieces[1:] else grid.title
            )
            pages.append(Page(sheet, title, partial(self._draw_grid, each, size), grid.note, zoom))
        return pages, size

    def _draw_grid(self, grid: Grid, size: float, painter: QPainter, box: QRectF) -> None:
        self._grids.draw(painter, grid, box, size)

    def _several(self, chapter: Chapter) -> Iterator[Page]:
        """Fewer go on a page where so many could not be read, and one that is too large gets its own."""
        sheet, across, down = self._arrangement(chapter.grids)
        box = _body(sheet)
        width, height = _share(box, across, down)
        sized = [
            (grid, None if grid.has_sections else self._grids.best_size(grid, width, height, SHARING, 11))
            for grid in chapter.grids
        ]
        shared = [(grid, size) for grid, size in sized if size]
        for start in range(0, len(shared), across * down):
            yield Page(
                sheet,
                chapter.title,
                partial(self._draw_several, shared[start:][: across * down], across, down),
            )
        for grid in (grid for grid, size in sized if not size):
            yield from self._alone(grid)

    def _arrangement(self, grids: Sequence[Grid]) -> tuple[QSizeF, int, int]:
        typical = sorted(grids, key=lambda grid: (len(grid.rows), sum(len(c.entries) for c in grid.cells)))
        sample, sheets = typical[len(typical) * 3 // 4], self._sheets(self.setup.paper, landscape_first=False)

        def size(way: tuple[QSizeF, int, int]) -> float:
            return self._grids.best_size(sample, *_share(_body(way[0]), *way[1:]), SHARING, 11) or 0

        for count in range(self.setup.per_page, 1, -1):
            ways = [(s, n, count // n) for s in sheets for n in range(1, count + 1) if count % n == 0]
            if size(best := max(ways, key=size)):
                return best
        return sheets[0], 1, 1

    def _draw_several(
        self, sized: Sequence[tuple[Grid, float]], across: int, down: int, painter: QPainter, box: QRectF
    ) -> None:
        width, height = _share(box, across, down)
        for at, (grid, size) in enumerate(sized):
            left = box.left() + at % across * (width + GAP)
            top = box.top() + at // across * (height + GAP + CAPTION)
            caption, title = QRectF(left, top, width, CAPTION - 2), Text(grid.title, True)
            painter.setPen(QColor("black"))
            self._lettering.draw(painter, caption, [title], 12, 0)
            rest = caption.adjusted(self._lettering.width(title, 12) + GAP, 0, 0, 0)
            self._lettering.draw(painter, rest, [Text(grid.note)], 7, 1)
            self._grids.draw(painter, grid, QRectF(left, top + CAPTION, width, height), size)


def _best(ways: Iterable[tuple[list[Page], float]]) -> list[Page]:
    """The fewest pages, and then the largest type."""
    return min(ways, key=lambda way: (len(way[0]), -way[1]))[0]


def _zoom(sheet: QSizeF) -> float:
    return math.sqrt(max(sheet.width() * sheet.height() / math.prod(PAPERS["a4"]), 1))


def _body(sheet: QSizeF, note: str = "", zoom: float = 1.0) -> QRectF:
    side, top, bottom = MARGIN * zoom, (MARGIN + HEADER + NOTE * bool(note)) * zoom, (MARGIN + FOOTER) * zoom
    return QRectF(side, top, sheet.width() - 2 * side, sheet.height() - top - bottom)


def _share(box: QRectF, across: int, down: int) -> tuple[float, float]:
    return (box.width() + GAP) / across - GAP, (box.height() + GAP) / down - GAP - CAPTION


def _in_grey(image: QImage) -> QImage:
    """On white, or what is transparent would turn black."""
    white = QImage(image.size(), QImage.Format.Format_RGB32)
    white.fill(QColor("white"))
    with QPainter(white) as painter:
        painter.drawImage(white.rect(), image)
    return white.convertToFormat(QImage.Format.Format_Grayscale8)
