"""Slow work on other threads, with its results handed back on the window's."""

import threading
from collections.abc import Callable
from typing import Any, TypeVar

from PySide6.QtCore import QCoreApplication, QEventLoop, QObject, Qt, QTimer, Signal
from PySide6.QtWidgets import QProgressDialog, QWidget
from shiboken6 import isValid

from engine.errors import InputError
from gui.messages import show_error

R = TypeVar("R")

PATIENCE_MS = 400
"""Work that ends sooner is not worth a dialog."""


class _Courier(QObject):
    """Lives as long as the application, so that no thread ever signals a deleted object."""

    posted = Signal(object)

    def __init__(self) -> None:
        super().__init__(QCoreApplication.instance())
        self.posted.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    def _deliver(self, call: Callable[[], object]) -> None:
        call()


_couriers: list[_Courier] = []
_threads: list[threading.Thread] = []


def on_window_thread(owner: QObject, receive: Callable[[R], object]) -> Callable[[R], None]:
    """A function for any thread, whose argument reaches `receive` unless `owner` is gone by then."""
    if not (_couriers and isValid(_couriers[-1])):
        _couriers.append(_Courier())
    courier = _couriers[-1]

    def send(value: R) -> None:
        if isValid(courier):
            courier.posted.emit(lambda: isValid(owner) and receive(value))

    return send


def in_background(
    owner: QObject,
    work: Callable[[], R],
    done: Callable[[R], object],
    failed: Callable[[Exception], object] | None = None,
) -> None:
    """By default an `InputError` is shown, and any other error is raised on the window's thread."""
    succeed = on_window_thread(owner, done)
    fail = on_window_thread(owner, failed or (lambda error: report(owner, error)))

    def run() -> None:
        try:
            result = work()
        except Exception as error:
            fail(error)
        else:
            succeed(result)

    _threads[:] = [thread for thread in _threads if thread.is_alive()]
    _threads.append(threading.Thread(target=run, daemon=True))
    _threads[-1].start()


class Latest(QObject):
    """Works on one request at a time, and answers only the latest."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._busy = False
        self._wanted: tuple[Callable[[], Any], Callable[[Any], object]] | None = None

    def ask(self, work: Callable[[], R], done: Callable[[R], object], patience: float = 0) -> None:
        """An answer that takes less than `patience` seconds is given before this returns."""
        self._wanted = request = work, done
        if self._busy:
            return
        self._busy = True
        results: list[R] = []
        ready = threading.Event()

        def run() -> None:
            results.append(work())
            ready.set()

        def finish(error: Exception | None = None) -> None:
            if ready.is_set() and not results:
                return
            wanted, self._wanted, self._busy = self._wanted, None, False
            found, results[:] = results[:], []
            if wanted is request and found:
                done(found[0])
            elif wanted and wanted is not request:
                self.ask(*wanted)
            if error:
                report(self, error)

        in_background(self, run, finish, finish)
        if patience and ready.wait(patience):
            finish()

    def forget(self) -> None:
        self._wanted = None


def report(owner: QObject, error: Exception) -> None:
    if not isinstance(error, InputError):
        raise error
    show_error(owner if isinstance(owner, QWidget) else None, error)


def wait_for(parent: QWidget, text: str, work: Callable[[], R]) -> R:
    """Returns or raises what `work` does. Meanwhile the window paints but takes no input."""
    loop = QEventLoop()
    outcome: dict[str, Any] = {}

    def finish(**how: object) -> None:
        outcome.update(how)
        loop.quit()

    in_background(loop, work, lambda value: finish(value=value), lambda error: finish(error=error))
    QTimer.singleShot(PATIENCE_MS, loop, loop.quit)
    loop.exec(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
    if not outcome:
        dialog = QProgressDialog(text, "", 0, 0, parent)
        dialog.setCancelButton(None)
        dialog.setWindowModality(Qt.WindowModality.ApplicationModal)
        dialog.show()
        while not outcome:
            loop.exec(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
        dialog.hide()
        dialog.deleteLater()
    if "error" in outcome:
        raise outcome["error"]
    value: R = outcome["value"]
    return value


def finish_all(seconds: float = 5) -> None:
    """Lets stopped solvers leave their compiled code before the interpreter goes."""
    for thread in _threads:
        thread.join(seconds)
