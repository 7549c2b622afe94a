"""Draws the guide's pictures from the window, on the sample school: `python -m tools.guide_pictures`."""

import sys
from collections import Counter
from collections.abc import Iterator

from PySide6.QtCore import QEventLoop, QPoint, Qt, QTimer
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QTableView, QWidget

from engine.editing import Verdict
from engine.i18n import LANGUAGES
from engine.solving.stop import Stop
from engine.weekly.model import Kind
from gui import jobs, theme
from gui.frame import language
from gui.help import guide_file
from gui.main import application
from gui.parts import make_window
from gui.printing.print_dialog import PrintDialog
from gui.timetable.geometry import Cell
from gui.timetable.page import timetable_page
from gui.window import Window

PICTURE_WIDTH = 800
SETTLING_MS = 1500
FLAT_COLOURS = 64


def settle() -> None:
    loop = QEventLoop()
    QTimer.singleShot(SETTLING_MS, loop, loop.quit)
    loop.exec()


def scenes(window: Window) -> Iterator[tuple[str, QWidget]]:
    window.show_page("teachers")
    teachers = window.document.problem.of_kind(Kind.TEACHER)
    table = window.page("teachers").findChildren(QTableView)[0]
    table.setCurrentIndex(table.model().index(next(at for at, t in enumerate(teachers) if t.unavailable), 0))
    yield "teachers", window.page("teachers")
    window.show_page("timetable")
    page = timetable_page(window)
    settle()
    grid = page.first.grid
    card = next(piece.card for piece in grid.pieces(0) if piece.span.length == 1)
    page.carrier.pick_up(card, grid)
    barred = [t for t in grid.targets(0) if [drop.verdict for drop in t.drops] == [Verdict.FORBIDDEN]]
    barred.sort(key=lambda t: (t.drops[0].move.price.hard, t.span.start))
    cell = Cell(0, next(t.span for t in barred if page.session.board.chains(card, t.drops[0], Stop(1))))
    middle = grid.viewport().mapTo(page, grid.rect_of(cell).center().toPoint())
    page.carrier.aim(grid, cell, middle)
    yield "moving", page
    page.carrier.put_down(QPoint())
    settle()
    yield "mending", page
    window.trigger("undo")
    dialog = PrintDialog(window)
    dialog.show()
    dialog.resize(window.size())
    yield "printing", dialog
    dialog.close()


def save(widget: QWidget, name: str) -> None:
    settle()
    image = widget.grab().toImage()
    image = image.scaledToWidth(PICTURE_WIDTH, Qt.TransformationMode.SmoothTransformation)
    _with_palette(image).save(str(guide_file().with_name(f"{name}.png")))


def _with_palette(image: QImage) -> QImage:
    """For a far smaller file: the flat colours as they are, and one of each shade for the edges."""
    image = image.convertToFormat(QImage.Format.Format_RGB32)
    colours = [colour for colour, _count in Counter(memoryview(image.constBits()).cast("I")).most_common()]
    shades = {colour & 0xE0E0E0: colour for colour in reversed(colours)}
    palette = list(dict.fromkeys([*colours[:FLAT_COLOURS], *shades.values()]))
    return image.convertToFormat(QImage.Format.Format_Indexed8, palette[:256])


def main() -> int:
    application()
    for code in LANGUAGES:
        language.apply(code)
        window = make_window()
        theme.apply("light")
        window.resize(1000, 600)
        window.show()
        window.trigger("sample")
        for name, widget in scenes(window):
            save(widget, name)
        window.document.history.setClean()
        window.close()
    jobs.finish_all()
    return 0


if __name__ == "__main__":
    sys.exit(main())
