"""Runs a search while showing its progress and listening for Ctrl-C."""

import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager
from typing import Any, TypeVar

from engine.i18n import _, number
from engine.solving.job import Progress
from engine.solving.stop import Stop

R = TypeVar("R")

REFRESH_SECONDS = 0.2
PATIENCE_SECONDS = 5.0
"""A second Ctrl-C this soon after the first is taken for a slip, and does not throw the result away."""


class Watch:
    """The latest news of a search. `report` may be called from any thread."""

    def __init__(self, stop: Stop) -> None:
        self._stop = stop
        self._cost = self._bound = ""

    def report(self, progress: Progress[Any]) -> None:
        if cost := progress.cost:
            self._cost = _("hard {hard}, soft {soft}").format(hard=cost.hard, soft=number(cost.soft))
        if progress.bound is not None:
            self._bound = _("bound {bound}").format(bound=number(progress.bound))

    def run(self, work: Callable[[], R]) -> R:
        """Works on another thread, since Python handles signals only on an idle main one."""
        pool = ThreadPoolExecutor(1)
        future = pool.submit(work)
        pool.shutdown(wait=False)  # A run that is abandoned is not waited for.
        with self._bar() as refresh:
            while not wait([future], REFRESH_SECONDS).done:
                refresh()
        return future.result()

    @contextmanager
    def _bar(self) -> Iterator[Callable[[], None]]:
        if not sys.stderr.isatty():
            yield lambda: None
            return
        from tqdm import tqdm

        total = self._stop.seconds
        layout = "{percentage:3.0f}% |{bar:24}| {elapsed}  {desc}" if total else "{elapsed}  {desc}"
        with tqdm(total=total, bar_format=layout, leave=False) as bar:

            def refresh() -> None:
                bar.n = min(self._stop.elapsed, total or 0)
                news = ", ".join(filter(None, (self._cost, self._bound)))
                bar.set_description_str(_("Stopping…") if self._stop.cancelled else news)

            yield refresh


@contextmanager
def interruptible(stop: Stop) -> Iterator[None]:
    """Turns Ctrl-C, and a polite request to terminate, into a stop that keeps the best so far."""
    asked: list[float] = []

    def interrupt(_signal: int, _frame: object) -> None:
        asked.append(time.monotonic())
        stop.cancel()
        if asked[-1] - asked[0] > PATIENCE_SECONDS:
            raise KeyboardInterrupt

    signals = (signal.SIGINT, signal.SIGTERM) if threading.current_thread() is threading.main_thread() else ()
    previous = {kind: signal.signal(kind, interrupt) for kind in signals}
    try:
        yield
    finally:
        for kind, handler in previous.items():
            signal.signal(kind, handler)
