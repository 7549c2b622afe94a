from engine.weekly.search.loops.walk import Walk

ORDERS: tuple[str, ...]

class Colouring:
    def __init__(self, walk: Walk) -> None: ...
    def run(self, order: str, slack: float = 0) -> list[int]: ...
