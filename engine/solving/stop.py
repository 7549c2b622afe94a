"""When a solver must give up and hand over its best."""

import math
import threading
import time


class Stop:
    """A time limit, an iteration limit and a cancel switch. The clock starts when it is made."""

    def __init__(
        self,
        seconds: float | None = None,
        iterations: int | None = None,
        first: bool = False,
        parent: "Stop | None" = None,
    ) -> None:
        self.seconds = seconds
        self.iterations = iterations
        """Steps of one worker. A method paced by steps repeats its result for a seed."""
        self.first = first
        """Stop at the first timetable that breaks no hard rule."""
        self._parent = parent
        self._cancel = threading.Event()
        self._started = time.perf_counter()

    def cancel(self) -> None:
        """Safe to call from any thread."""
        self._cancel.set()

    @property
    def cancelled(self) -> bool:
        return self._cancel.is_set() or (self._parent is not None and self._parent.cancelled)

    @property
    def elapsed(self) -> float:
        return time.perf_counter() - self._started

    @property
    def remaining(self) -> float:
        """Seconds left: infinite with no limit, and none once cancelled."""
        if self._cancel.is_set():
            return 0.0
        own = math.inf if self.seconds is None else max(0.0, self.seconds - self.elapsed)
        return own if self._parent is None else min(own, self._parent.remaining)

    @property
    def expired(self) -> bool:
        return self.remaining <= 0

    def part(self, seconds: float | None = None) -> "Stop":
        """The stop rule of one stage: it ends with this one, or sooner, and can be cancelled alone."""
        return Stop(seconds, self.iterations, self.first, parent=self)
