"""Runs a solver over a snapshot of the document, and makes its result one undo step."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from PySide6.QtCore import QObject, Signal

from engine.solving.job import Job, Mode, Progress, default_workers
from engine.solving.method import Method
from engine.solving.result import Result, run
from engine.solving.stop import Stop
from gui import jobs
from gui.document import AnyBoard
from gui.timetable.record import Record
from gui.timetable.session import session_of
from gui.window import Window


@dataclass(frozen=True)
class Request:
    title: str
    """The name of the undo step."""
    method: Method[Any, Any]
    seconds: float
    mode: Mode = Mode.FRESH
    seed: int = 0
    workers: int = field(default_factory=default_workers)
    first: bool = False
    options: Mapping[str, str] = field(default_factory=dict)
    free: frozenset[int] | None = None
    """The only lessons that may move."""
    whole: bool = True
    """Whether it searches among all timetables, so that its bound, or its failure, says something of them."""
    proving: bool = False
    """The method is one of the family's bounds."""


@dataclass(frozen=True)
class Run:
    request: Request
    board: AnyBoard
    """The document's, when the run began."""
    stop: Stop


class Runner(QObject):
    state_changed = Signal()
    finished = Signal(object, object)
    """The run and its result."""

    def __init__(self, window: Window) -> None:
        super().__init__(window)
        self.window, self.document, self.session = window, window.document, session_of(window)
        self.run: Run | None = None
        self.document.opened.connect(self._abandon)
        window.closed.connect(self._abandon)

    def start(self, request: Request) -> None:
        board, family = self.document.board, self.document.project.family
        start = board.timetable
        if request.free is not None:
            start = board.locked([x for x in board.lessons() if x not in request.free], True)
        self.run = current = Run(request, board, Stop(request.seconds, first=request.first))
        report = jobs.on_window_thread(self, partial(self._progressed, current))
        job = Job(
            board.editor.problem,
            start,
            current.stop,
            request.mode,
            request.seed,
            request.workers,
            report,
            request.options,
        )
        record = Record(proving=request.proving)
        if request.proving:
            record.costs.append((0, board.score.cost))
            record.bounds.append((0, self.session.record.bound(board)))
        self.session.record = record
        self._announce()
        work = partial(run, family, request.method, job)
        jobs.in_background(self, work, partial(self._done, current), partial(self._failed, current))

    def stop(self) -> None:
        """The solver then hands over its best."""
        if self.run:
            self.run.stop.cancel()
            self.state_changed.emit()

    def is_stale(self, current: Run) -> bool:
        then = current.board.editor.problem, current.board.timetable
        return then != (self.document.problem, self.document.timetable)

    def _announce(self) -> None:
        self.session.generating = self.run is not None
        self.session.show(None)
        self.session.record_changed.emit()
        self.state_changed.emit()
        self.window.menus.refresh()

    def _abandon(self) -> None:
        if self.run:
            self.stop()
            self.run = None
            self._announce()

    def _progressed(self, current: Run, progress: Progress[Any]) -> None:
        if current is not self.run:
            return
        record = self.session.record
        record.seconds = current.stop.elapsed
        if progress.cost is not None and not record.proving:
            record.costs.append((record.seconds, progress.cost))
        if progress.bound is not None and current.request.whole:
            known = record.bounds[-1][1] if record.bounds else progress.bound
            record.bounds.append((record.seconds, max(known, progress.bound)))
        if progress.timetable is not None and not (record.proving or self.is_stale(current)):
            self.session.show(self.document.board.editor.board(progress.timetable))
        self.session.record_changed.emit()

    def _done(self, current: Run, result: Result[Any, Any]) -> None:
        if current is self.run:
            self._progressed(
                current, Progress(result.score.cost if result.score else None, None, result.bound)
            )
            self.run = None
            self.session.generating = False
            self.finished.emit(current, result)
            if self.run is None:
                self.session.record_changed.emit()
                self.state_changed.emit()
                self.window.menus.refresh()

    def _failed(self, current: Run, error: Exception) -> None:
        if current is self.run:
            self._abandon()
            jobs.report(self.window, error)


def runner_of(window: Window) -> Runner:
    return window.findChild(Runner) or Runner(window)
