"""How long the data tables take to answer, on a made-up school of 5,000 rows or on a given file."""

import argparse
import os
import time
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from engine.formats import registry
from gui import jobs
from gui.entry.table.panel import SheetPanel
from gui.main import application
from gui.parts import make_window

SUBJECTS = 10


def main(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", nargs="?", type=Path)
    parser.add_argument("--rows", type=int, default=5000)
    arguments = parser.parse_args(argv)
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    app, window = application(), make_window()
    window.show()

    def timed(name: str, step: Callable[[], object]) -> None:
        began = time.thread_time()
        step()
        app.processEvents()
        print(f"{name:32}{1000 * (time.thread_time() - began):8.0f} ms of the window's thread")

    def table(key: str) -> SheetPanel:
        timed(f"{key}: show the page", lambda: window.show_page(key))
        return next(panel for panel in window.page(key).findChildren(SheetPanel) if panel.isVisible())

    if arguments.file:
        window.open_project(registry.read(arguments.file))
    else:
        window.trigger("new")
        lines = (f"C{n // SUBJECTS}\tS{n % SUBJECTS}\tT{n % 613}\t2" for n in range(arguments.rows))
        QApplication.clipboard().setText("\n".join(lines))
        timed("lessons: paste every row", table("lessons").paste_rows)
    problem = window.document.problem
    print(f"{len(problem.courses)} rows of lessons, {len(problem.rules)} rules")
    for key, column, text in (("lessons", 1, "Other"), ("teachers", 0, "Other"), ("rules", 4, "7")):
        _exercise(table(key), key, column, text, timed)
    window.document.history.setClean()
    window.close()
    jobs.finish_all()
    return 0


def _exercise(
    panel: SheetPanel, key: str, column: int, text: str, timed: Callable[[str, Callable[[], object]], None]
) -> None:
    view = panel.view
    timed(f"{key}: type in a cell", lambda: view.cells().type(0, column, text))
    timed(f"{key}: undo", view.desk.document.history.undo)
    timed(f"{key}: scroll to the end", view.scrollToBottom)
    timed(f"{key}: sort", lambda: view.horizontalHeader().setSortIndicator(2, Qt.SortOrder.AscendingOrder))
    timed(f"{key}: filter", lambda: panel.filter.setText("a"))
    timed(f"{key}: clear the filter", panel.filter.clear)
    timed(f"{key}: select all", view.selectAll)
    timed(f"{key}: copy all", view.commands["copy"].trigger)
