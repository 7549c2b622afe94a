"""The integer model of a problem, or of a part of it."""

from collections.abc import Collection, Iterable, Sequence

from engine.mip import ONE, Linear, Model, total, weighted
from engine.weekly.exact.domains import Domains
from engine.weekly.exact.linear.decisions import Decisions
from engine.weekly.exact.linear.forms import Forms
from engine.weekly.exact.linear.tallies import COUNTS
from engine.weekly.exact.linear.tracks import Tracks
from engine.weekly.lowering import Demand
from engine.weekly.model import Lesson
from engine.weekly.primitives import Tally, Track
from engine.weekly.rules.base import Curve


def shaped_tracks(lowered: Iterable[Demand]) -> set[Track]:
    """Those of teachers and classes for which the shape of a day has a cost: where patterns pay off."""
    soft = (demand.primitive for demand in lowered if not demand.rule.hard)
    return {x.track for x in soft if isinstance(x, Tally) and x.track.atom and x.measure not in COUNTS}


class Formulation:
    """It takes for granted the hard demands behind its domains, so each of them must be stated."""

    def __init__(
        self,
        model: Model,
        domains: Domains,
        lessons: Sequence[Lesson],
        free: Collection[int] | None = None,
        patterned: Collection[Track] = (),
    ) -> None:
        self.model = model
        self.decisions = Decisions(model, domains, lessons, free)
        self.tracks = Tracks(self.decisions, patterned)
        self._forms = Forms(self.tracks)

    def undecided(self, demand: Demand) -> bool:
        """Whether anything that the model decides bears on a demand."""
        atoms, courses = demand.primitive.watched()
        return not (
            self.tracks.open_atoms.isdisjoint(atoms) and self.decisions.open_courses.isdisjoint(courses)
        )

    def require(self, demand: Demand, when: Linear = ONE) -> None:
        for excess in self._forms.excesses(demand.primitive, hard=True):
            self.model.at_most(excess, 0, when)

    def cost(self, demand: Demand) -> Linear:
        """Before its weight. It is never below the true cost, and equals it where it is minimised."""
        parts = [self.model.positive(x) for x in self._forms.excesses(demand.primitive, hard=False)]
        if demand.rule.curve is Curve.STEP:
            return self.model.any_of(parts)
        return total(parts) if demand.rule.curve is Curve.LINEAR else self.model.square(total(parts))

    def state(self, lowered: Iterable[Demand], scale: int) -> Linear:
        """Requires the hard demands, and returns the cost of the soft ones in `scale`ths."""
        costs = []
        for demand in lowered:
            if not demand.primitive.factor:
                continue
            if demand.rule.hard:
                self.require(demand)
            else:
                costs.append((self.cost(demand), int(demand.weight * scale)))
        return weighted(costs)
