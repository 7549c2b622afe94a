"""`horarium --self-test`: the main job, in the real window, to show that an installed copy is whole."""

import sys
import tempfile
import traceback
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import get_args

from PySide6.QtCore import QEventLoop, QPoint, QTimer

import engine
import resources
from engine.formats.catalogue import FORMATS
from engine.project import Kind
from engine.solving.method import choose
from engine.solving.stop import Stop
from gui import generating, jobs, start
from gui.generating.runner import Request, runner_of
from gui.parts import make_window
from gui.timetable.geometry import Cell
from gui.timetable.page import timetable_page
from gui.window import Window

SECONDS = 120
"""For each solver, which stops at its first valid timetable: seconds even on a slow computer."""
SMALL_SAMPLE = "evening-college.horarium"


class Failure(Exception):
    pass


def self_test() -> int:
    window = make_window()
    # An error in a slot would otherwise open a dialog, and wait for ever for someone to close it.
    faults: list[BaseException] = []
    hook, sys.excepthook = sys.excepthook, lambda _kind, error, _trace: faults.append(error)
    window.show()
    try:
        with tempfile.TemporaryDirectory() as folder:
            for name, step in _steps(window, Path(folder)):
                step()
                window.grab()
                if faults:
                    break
                print(f"ok  {name}", flush=True)
    except Exception as error:
        faults.append(error)
    sys.excepthook = hook
    window.document.open(None)
    window.close()
    jobs.finish_all()
    for fault in faults:
        print("".join(traceback.format_exception(fault)), file=sys.stderr)
    return int(bool(faults))


def _steps(window: Window, folder: Path) -> list[tuple[str, Callable[[], object]]]:
    small = resources.FOLDER / "samples" / SMALL_SAMPLE
    return [
        ("load every format and method", _load_everything),
        ("open the sample college", lambda: window.open_project(engine.load(small))),
        ("generate with the integer solver", lambda: _generate(window, "ilp")),
        ("open the sample school", lambda: window.open_project(engine.load(start.sample_file()))),
        ("generate with the search", lambda: _generate(window, "auto")),
        ("move a lesson", lambda: _move(window)),
        ("export a workbook", lambda: _workbook(window, folder / "horário.xlsx")),
        ("export a PDF", lambda: _pdf(window, folder / "horário.pdf")),
    ]


def _expect(holds: object, otherwise: str) -> None:
    if not holds:
        raise Failure(otherwise)


def _load_everything() -> None:
    """They are imported by name when first used, so nothing else would miss them."""
    for known in FORMATS:
        _expect(known.code, known.name)
    for kind in get_args(Kind):
        family = import_module(f"engine.{kind}.family").FAMILY
        for method in (*family.solvers, *family.bounds, family.explainer):
            import_module(method.module)


def _generate(window: Window, name: str) -> None:
    document = window.document
    document.set_timetable("", document.board.unplaced(document.board.lessons()))
    _expect(document.board.score.hard, "the timetable was not cleared")
    method = choose(document.project.family.solvers, name)
    generating.start(window, Request(name, method, SECONDS, first=True))
    loop, patience = QEventLoop(), Stop(2 * SECONDS)
    while runner_of(window).run and not patience.expired:
        QTimer.singleShot(50, loop, loop.quit)
        loop.exec()
    _expect(not document.board.score.hard, f"{name} gave no valid timetable")


def _move(window: Window) -> None:
    page, before = timetable_page(window), window.document.timetable
    grid = page.first.grid
    card = grid.pieces(0)[0].card
    page.carrier.pick_up(card, grid)
    target = grid.targets(0)[-1]
    page.carrier.aim(grid, Cell(0, target.span))
    page.carrier.put_down(QPoint())
    board = window.document.board
    _expect(board.timetable != before, "the lesson did not move")
    promised = board.editor.board(before).score.soft + target.drops[0].move.price.soft
    _expect(board.score.soft == promised, "the move did not cost what was shown")


def _workbook(window: Window, path: Path) -> None:
    engine.save(window.document.project, path)
    cost = engine.check(engine.load(path)).score
    _expect(cost and cost.cost == window.document.board.score.cost, "the workbook reads back differently")


def _pdf(window: Window, path: Path) -> None:
    engine.save(window.document.project, path)
    _expect(path.read_bytes().startswith(b"%PDF"), "the PDF is not one")
