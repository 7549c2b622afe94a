"""The integer model of a term, or of only those classes and students that are set free.

The others stay where a base timetable has them. A class that is neither free nor placed is left out, and
with it each rule that its absence could make dearer, so that what remains is a relaxation.
"""

from collections.abc import Collection, Iterator, Mapping
from itertools import combinations

from engine.mip import Linear, Model, Values, total, weighted
from engine.mip.linear import Variable
from engine.semester.evaluate import pair_cost
from engine.semester.exact import cliques, groups
from engine.semester.exact.enrolments import Enrolments
from engine.semester.exact.pairs import Pairs, highest
from engine.semester.exact.places import Places
from engine.semester.model import Distribution, Kind, Placement, Timetable
from engine.semester.preprocess import Reduced

LARGEST = 3_000_000
"""Variables and coefficients together. With its solver, a model of this size takes about 2 GB."""


class Formulation:
    """States the hard rules. Raises `DeadEnd`, and whatever the model does."""

    def __init__(
        self,
        model: Model,
        reduced: Reduced,
        base: Timetable,
        classes: Collection[int],
        students: Collection[int] = (),
        crowded: bool = False,
    ) -> None:
        self.model, self.problem, self.base = model, reduced.problem, base
        self.places = Places(model, reduced, base, classes, crowded)
        self.pairs = Pairs(self.places)
        entries = sorted({entry for c in classes for entry in self.problem.distributions_of[c]})
        self._rules = [rule for entry in entries if self._holds(rule := self.problem.distributions[entry])]
        self._require([rule for rule in self._rules if rule.required])
        self.enrolments = Enrolments(self.pairs, reduced, students)

    def _holds(self, rule: Distribution) -> bool:
        # One more class can bridge a break, or join two overlong blocks into one.
        eased = rule.kind is Kind.MAX_BREAKS or (rule.kind is Kind.MAX_BLOCK and not rule.required)
        return not eased or all(c in self.places for c in rule.classes)

    def _open_pairs(self, rule: Distribution) -> Iterator[tuple[int, int]]:
        free = self.places.free
        present = (c for c in rule.classes if c in self.places)
        return ((a, b) for a, b in combinations(present, 2) if a in free or b in free)

    def _require(self, rules: list[Distribution]) -> None:
        apart = []
        for rule in rules:
            if not rule.kind.pairwise:
                self.model.at_most(groups.excess(self.places, rule), 0)
                continue
            for a, b in self._open_pairs(rule):
                if rule.kind in (Kind.SAME_ATTENDEES, Kind.NOT_OVERLAP):
                    apart.append((a, b))
                if rule.kind is Kind.SAME_ATTENDEES:
                    self.pairs.compatible.add((min(a, b), max(a, b)))
                    triggers = list(self.pairs.attending(a, b, overlaps=False))
                else:
                    triggers = [] if rule.kind is Kind.NOT_OVERLAP else self.pairs.of_rule(rule, a, b)
                for trigger in triggers:
                    self.model.at_most(trigger, 0)
        # The times that overlap a fixed class have no variables.
        for clique in cliques.cover(pair for pair in apart if self.places.free.issuperset(pair)):
            options = (
                (c, self.problem.times[time], chosen)
                for c in clique
                for time, chosen in zip(self.places[c].times, self.places[c].at, strict=True)
            )
            cliques.keep_apart(self.model, options)

    def soft_cost(self) -> Linear:
        """Of all that involves a free class or student. It is exact where it is pushed down."""
        weights = self.problem.weights
        costs = [self.places.penalties(c) for c in sorted(self.places.free)]
        costs += [self._cost(rule) for rule in self._rules if rule.penalty and weights.distribution]
        if weights.student:
            costs.append(self.enrolments.conflicts() * weights.student)
        return total(costs)

    def _cost(self, rule: Distribution) -> Linear:
        if not rule.kind.pairwise:
            divisor = 1 if rule.kind is Kind.MAX_DAYS else self.problem.weeks
            points = self.model.quotient(groups.excess(self.places, rule) * (rule.penalty or 0), divisor)
            return points * self.problem.weights.distribution
        broken = (
            self.pairs.clash(a, b)
            if rule.kind is Kind.SAME_ATTENDEES
            else highest(self.model, self.pairs.of_rule(rule, a, b))
            for a, b in self._open_pairs(rule)
        )
        return weighted((each, pair_cost(self.problem, rule)) for each in broken)

    def moves(self, homes: Mapping[int, Placement]) -> Linear:
        """How many of the free classes are away from their homes."""
        return total(1 - self.places.is_at(c, home) for c, home in homes.items() if c in self.places.free)

    def values_of(self, timetable: Timetable) -> dict[Variable, int]:
        chosen = (*self.places.values_of(timetable), *self.enrolments.values_of(timetable))
        return {each.variable: int(value) for each, value in chosen if each.terms}

    def timetable(self, values: Values, onto: Timetable | None = None) -> Timetable:
        """The base, or a later timetable, with those free classes and students that the solution moves."""
        places: dict[int, Placement | None] = {c: self.places.placement(c, values) for c in self.places.free}
        classes = {s: tuple(sorted(self.enrolments.classes(s, values))) for s in self.enrolments.free}
        moved = {c: place for c, place in places.items() if place != self.base.placements[c]}
        reseated = {s: taken for s, taken in classes.items() if taken != self.base.enrolments[s]}
        return (onto or self.base).placing(moved).enrolling(reseated)
