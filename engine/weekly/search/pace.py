"""How far a worker is through its allowance, by the clock or, to repeat a result, by its steps."""

import math
from typing import Protocol

from engine.solving.stop import Stop

SLICE = 3_000_000
"""Units of the kernel's work between looks at the clock: a few hundredths of a second."""
ENDLESS = 2**62


class Stepper(Protocol):
    @property
    def steps(self) -> int: ...


class Pace:
    def __init__(self, stop: Stop) -> None:
        self.stop = stop
        self._seconds = stop.remaining
        self._began = stop.elapsed
        self._earlier = 0
        self._stepper: Stepper | None = None
        self._base = 0

    def count(self, stepper: Stepper) -> None:
        """From now on the steps are this one's."""
        self._earlier, self._stepper, self._base = self.steps, stepper, stepper.steps

    @property
    def steps(self) -> int:
        return self._earlier + (self._stepper.steps - self._base if self._stepper else 0)

    @property
    def steps_left(self) -> int:
        return ENDLESS if self.stop.iterations is None else max(0, self.stop.iterations - self.steps)

    @property
    def over(self) -> bool:
        return self.stop.expired or not self.steps_left

    @property
    def endless(self) -> bool:
        return self.stop.iterations is None and math.isinf(self._seconds)

    @property
    def used(self) -> float:
        """From 0 to 1. With no limit it stays at 0."""
        if self.stop.iterations is not None:
            return self.steps / max(1, self.stop.iterations)
        if self.endless:
            return 0.0
        return min(1.0, (self.stop.elapsed - self._began) / max(self._seconds, 1e-9))
