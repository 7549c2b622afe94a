from collections.abc import Sequence

from engine.weekly.search.loops.walk import Walk

class Cycles:
    def __init__(self, walk: Walk, classes: Sequence[Sequence[int]]) -> None: ...
    def run(self, repair_only: bool = False, work: int = ...) -> None: ...
