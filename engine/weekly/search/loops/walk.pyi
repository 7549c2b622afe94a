from collections.abc import Callable, Mapping

from engine.weekly.kernel.mover import Mover

class Walk:
    steps: int
    over: bool
    def __init__(self, mover: Mover, watcher: Callable[[], tuple[float, int]], slice: int) -> None: ...
    def prepare(self, shares: Mapping[str, int]) -> None: ...
