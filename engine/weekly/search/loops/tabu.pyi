from engine.weekly.search.loops.cycles import Cycles
from engine.weekly.search.loops.walk import Walk

class Tabu:
    iterations: int
    aspirations: int
    diversions: int
    def __init__(
        self,
        walk: Walk,
        cycles: Cycles,
        candidates: float,
        tenure: int,
        spread: float,
        by_transition: bool = False,
        by_residence: bool = False,
        calm: int = 1,
        stirred: int = 0,
    ) -> None: ...
    def run(self, patience: int = ...) -> None: ...
