from typing import Any

from engine.weekly.exact.columns.tables import Tables

FORBIDDEN: int

class WeekPricer:
    def __init__(self, tables: Tables) -> None: ...
    def cheapest(self, prices: Any, tolerance: int, nodes: int) -> tuple[int, int | None, list[int]]: ...
