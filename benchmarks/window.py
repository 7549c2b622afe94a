"""How fast the timetable's window answers, on the given schools or on the sample."""

import argparse
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QEventLoop, QPoint, QTimer

import engine
from engine.editing import Verdict
from engine.project import AnyProject
from engine.solving.job import Mode
from engine.solving.stop import Stop
from engine.weekly.model import Kind
from gui import generating, jobs, start
from gui.document import editor_for
from gui.frame import language
from gui.generating.runner import Request, runner_of
from gui.main import application
from gui.parts import make_window
from gui.timetable.geometry import Cell
from gui.timetable.page import timetable_page
from gui.timetable.panels.suggestions import Suggestions
from gui.window import Window

TARGETS = {
    "window up, school open": 3000,
    "slot colours after picking up": 50,
    "violations after a drop": 50,
    "chains for a blocked move": 1000,
    "a frame of scrolling": 33,
    "a pause while generating": 250,
    "stop": 500,
}
"""In milliseconds, for nine samples in ten."""
MOST_MOVED = 8
OPENING = """
import sys, os
from gui import main
from gui.timetable.session import session_of
def opened(window, file, *_rest):
    sys.excepthook = lambda *error: (sys.__excepthook__(*error), os._exit(1))
    session_of(window).reviewed.connect(lambda: session_of(window).review and (window.grab(), os._exit(0)))
    window.open_file(file) or os._exit(1)
main._start = opened
main.main(sys.argv[1:])
"""
Samples = Iterator[tuple[str, float]]


def main(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path)
    parser.add_argument("--seconds", type=float, default=5, help="to generate, unless all is placed")
    parser.add_argument("--moves", type=int, default=20)
    parser.add_argument("--replans", type=int, default=0, help="times to take a period from a teacher")
    arguments = parser.parse_args(argv)
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    application()
    language.apply("en")
    met = True
    for file in arguments.files or [start.sample_file()]:
        window = make_window()
        window.show()
        window.open_project(engine.load(file))
        print(f"{file.name}: {len(window.document.board.lessons())} lessons")
        samples = [*_opening(file), *_generating(window, arguments.seconds)]
        project = window.document.project
        samples += [*_editing(window, arguments.moves), *_scrolling(window)]
        met &= _report(samples)
        if arguments.replans:
            moved = sorted(_replanning(project, arguments.replans))
            print(f"  lessons moved by replanning: {moved}, target {MOST_MOVED}")
            met &= moved[-1] <= MOST_MOVED
        window.document.history.setClean()
        window.close()
        jobs.finish_all()
    return int(not met)


def _report(samples: list[tuple[str, float]]) -> bool:
    met = True
    for name, target in TARGETS.items():
        if times := sorted(1000 * seconds for each, seconds in samples if each == name):
            most = times[int(0.9 * len(times))]
            met &= most <= target
            figures = f"median {statistics.median(times):6.0f}  90% {most:6.0f}  worst {times[-1]:6.0f} ms"
            print(f"  {name:31}{figures}  of {len(times):3}, target {target}{' MISSED' * (most > target)}")
    return met


def _timed(step: Callable[[], object]) -> float:
    began = time.perf_counter()
    step()
    return time.perf_counter() - began


def _pause(milliseconds: int = 1) -> None:
    loop = QEventLoop()
    QTimer.singleShot(milliseconds, loop, loop.quit)
    loop.exec()


def _wait(ready: Callable[[], object]) -> None:
    """Until it holds and has been painted."""
    patience = Stop(120)
    while not ready():
        if patience.expired:
            raise TimeoutError("the window did not answer")
        _pause()
    application().processEvents()


def _opening(file: Path) -> Samples:
    """From starting Python to the painted, checked timetable. It leaves nothing in the user's folders."""
    with tempfile.TemporaryDirectory() as folder:
        names = [f"XDG_{kind}_HOME" for kind in ("CONFIG", "DATA", "STATE")]
        names += [f"WIN_PD_OVERRIDE_{kind}" for kind in ("APPDATA", "LOCAL_APPDATA")]
        home = os.environ | dict.fromkeys(names, folder)
        command = [sys.executable, "-c", OPENING, str(file)]
        yield (
            "window up, school open",
            _timed(partial(subprocess.run, command, check=True, env=home, timeout=120)),
        )


def _generating(window: Window, seconds: float) -> Samples:
    document, runner = window.document, runner_of(window)
    if document.board.tray():
        generating.start(window, Request("", document.project.family.solvers[0], seconds + 1))
        clock = Stop(seconds)
        while runner.run and not clock.expired:
            yield "a pause while generating", _timed(partial(_pause, 20)) - 0.02
        runner.stop()
        yield "stop", _timed(partial(_wait, lambda: not runner.run))


def _editing(window: Window, moves: int) -> Samples:
    page, chance = timetable_page(window), random.Random(0)
    session, grid = page.session, page.first.grid
    _wait(lambda: session.review)
    jobs.finish_all(60)
    short = found = blocked = 0
    for _move in range(moves):
        page.first.turn(chance.randrange(1000))
        _pause(30)
        cards = [piece.card for piece in grid.pieces(0) if not piece.card.locked]
        if not cards:
            continue
        began = time.perf_counter()
        page.carrier.pick_up(chance.choice(cards), grid)
        _wait(lambda: True)
        yield "slot colours after picking up", time.perf_counter() - began
        target = chance.choice(grid.targets(0))
        page.carrier.aim(grid, Cell(0, target.span))
        _pause(100)
        began, before = time.perf_counter(), window.document.timetable
        page.carrier.put_down(QPoint())
        _wait(lambda: session.review)
        yield "violations after a drop", time.perf_counter() - began
        if target.drops[0].verdict is Verdict.FORBIDDEN and isinstance(
            panel := page.side.visitor, Suggestions
        ):
            _wait(lambda: panel.moves is not None or panel.searching_further)
            yield "chains for a blocked move", time.perf_counter() - began
            short += bool(panel.moves)
            _wait(lambda: panel.moves is not None)
            found, blocked = found + bool(panel.moves), blocked + 1
        window.document.set_timetable("", before)
        _wait(lambda: session.review)
    print(f"  of {blocked} blocked moves, {short} had short chains and {found - short} a longer one")


def _scrolling(window: Window) -> Samples:
    pane = timetable_page(window).first
    pane.show_view("teacher", True)
    bar = pane.grid.verticalScrollBar()
    _pause(50)
    for frame in range(100):
        # The wheel's step, down and back up.
        bar.setValue(abs((frame * 72 + bar.maximum()) % (2 * bar.maximum() + 1) - bar.maximum()))
        yield "a frame of scrolling", _timed(pane.grid.viewport().repaint)


def _replanning(project: AnyProject, times: int) -> Iterator[float]:
    """Infinite where no valid timetable came; a school that is proved impossible does not count."""
    chance, problem = random.Random(0), project.problem
    before = editor_for(project).board(project.timetable)
    for lesson in chance.sample(project.timetable.lessons, times):
        teacher = problem.fixed(problem.course[lesson.course], Kind.TEACHER)[0]
        away = replace(teacher, unavailable=teacher.unavailable | {lesson.start})
        resources = tuple(away if each is teacher else each for each in problem.resources)
        changed = replace(project, problem=replace(problem, resources=resources))
        result = engine.solve(changed, mode=Mode.FEWEST_CHANGES, time_limit=generating.SHORT_SECONDS)
        if result.score and not result.score.hard:
            yield len(editor_for(changed).board(result.timetable).changes_from(before))
        elif not engine.explain(changed, time_limit=5).causes:
            yield float("inf")
