from engine.weekly.kernel.mover import Mover

class Annealer:
    steps: int
    stir: float
    price: float
    rise: float
    def __init__(self, mover: Mover, price: float) -> None: ...
    def run(self, temperature: float, work: int, steps: int = ...) -> None: ...
    def rises(self, count: int) -> list[int]: ...
