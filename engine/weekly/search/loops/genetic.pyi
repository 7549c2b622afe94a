from collections.abc import Mapping, Sequence

from engine.weekly.search.loops.walk import Walk

class Population:
    def __init__(
        self, walk: Walk, classes: Sequence[Sequence[int]], settings: Mapping[str, object]
    ) -> None: ...
    def run(self) -> None: ...
