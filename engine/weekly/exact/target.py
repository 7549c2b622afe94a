"""What a valid start pays for each soft demand. No bound can pass that, so it says when to stop trying."""

from collections.abc import Iterable
from fractions import Fraction

from engine.mip.matrix import look
from engine.weekly.evaluator import violations
from engine.weekly.exact.incumbent import WeeklyJob
from engine.weekly.lowering import Demand, demands
from engine.weekly.primitives import Layout


class Target:
    """Raises `Stopped`."""

    def __init__(self, job: WeeklyJob) -> None:
        self.valid = True
        self._paid: dict[int, Fraction] = {}
        layout = Layout(job.problem, job.start)
        for demand in demands(job.problem):
            look(job.stop)
            if cost := sum((found.cost for found in violations(demand, layout)), Fraction()):
                self._paid[id(demand)] = cost
                if demand.rule.hard:
                    self.valid = False
                    break

    def of(self, soft: Iterable[Demand]) -> Fraction | None:
        """None where the start is not valid."""
        return sum(filter(None, map(self._paid.get, map(id, soft))), Fraction()) if self.valid else None
