"""Draws the guide's and the README's pictures, on the sample school: `python -m tools.guide_pictures`."""

import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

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
from gui.timetable.page import TimetablePage, timetable_page
from gui.window import Window

README_PICTURE = Path(__file__).resolve().parents[1] / "docs" / "images" / "window.png"
PICTURE_WIDTH = 800
SETTLING_MS = 1500
FLAT_COLOURS = 64


def settle() -> None:
    loop = QEventLoop()
    QTimer.singleShot(SETTLING_MS, loop, loop.quit)
    loop.exec()


def hold_a_card(page: TimetablePage) -> None:
    """Over a period where it breaks a rule that further moves can mend."""
    settle()
    grid = page.first.grid
    card = next(piece.card for piece in grid.pieces(0) if piece.span.length == 1)
    page.carrier.pick_up(card, grid)
    barred = [t for t in grid.targets(0) if [drop.verdict for drop in t.drops] == [Verdict.FORBIDDEN]]
    barred.sort(key=lambda t: (t.drops[0].move.price.hard, t.span.start))
    cell = Cell(0, next(t.span for t in barred if page.session.board.chains(card, t.drops[0], Stop(1))))
    middle = grid.viewport().mapTo(page, grid.rect_of(cell).center().toPoint())
    page.carrier.aim(grid, cell, middle)


def scenes(window: Window) -> Iterator[tuple[str, QWidget]]:
    window.show_page("teachers")
    teachers = window.document.problem.of_kind(Kind.TEACHER)
    table = window.page("teachers").findChildren(QTableView)[0]
    table.setCurrentIndex(table.model().index(next(at for at, t in enumerate(teachers) if t.unavailable), 0))
    yield "teachers", window.page("teachers")
    window.show_page("timetable")
    page = timetable_page(window)
    hold_a_card(page)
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


def sample_window(code: str, width: int, height: int) -> Window:
    language.apply(code)
    window = make_window()
    theme.apply("light")
    window.resize(width, height)
    window.show()
    window.trigger("sample")
    return window


def draw_readme_picture() -> None:
    window = sample_window("en", 1366, 730)
    window.trigger("two-views")
    hold_a_card(timetable_page(window))
    settle()
    _with_palette(window.grab().toImage()).save(str(README_PICTURE))
    window.close()


def main() -> int:
    application()
    for code in LANGUAGES:
        window = sample_window(code, 1000, 680)
        for name, widget in scenes(window):
            save(widget, name)
        window.document.history.setClean()
        window.close()
    draw_readme_picture()
    jobs.finish_all()
    return 0


if __name__ == "__main__":
    sys.exit(main())
