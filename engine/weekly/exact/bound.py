"""The highest lower bound on the soft cost that can be proven in the time.

Column generation comes first, or for a university the bounds of `curricula`. The soft demands that it
leaves out are bounded in parts and added to it.
Last, the whole integer model is tried if it stands a chance.
"""

import threading
from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction

from engine.mip import Request, Stopped, TooLarge, Values, Verdict, solve
from engine.solving.job import Mode, Outcome
from engine.solving.stop import Stop
from engine.weekly.exact import explain
from engine.weekly.exact.columns.blocks import owning_kinds
from engine.weekly.exact.columns.generation import Generation
from engine.weekly.exact.counts import quick_causes
from engine.weekly.exact.curricula import automatic as by_curricula
from engine.weekly.exact.domains import Domains, Impossible, binding
from engine.weekly.exact.incumbent import Incumbent, WeeklyJob, WeeklyOutcome
from engine.weekly.exact.linear.cuts import add_cuts, cost_cuts
from engine.weekly.exact.linear.whole import hard_model
from engine.weekly.exact.parts import Partition
from engine.weekly.exact.size import estimate
from engine.weekly.exact.target import Target
from engine.weekly.exact.tuning import for_proofs
from engine.weekly.lowering import Demand, demands, soft_scale
from engine.weekly.model import Kind

TINY = 4_000
"""Up to this size the whole model may beat column generation on the same demands."""
LARGEST_ALONE = 1_000_000
LARGEST_BESIDE = 100_000
"""Beside a search, which is what `Mode.IMPROVE` means here, a larger problem is not worth a core."""
MOST_OF_THE_COST = Fraction(9, 10)
PATIENCE_SECONDS = 2.0
"""Beside a search, or after columns, the whole model is dropped once its bound stands still so long."""


def run(job: WeeklyJob, priced: Callable[[Generation], None] = lambda _generation: None) -> WeeklyOutcome:
    """`priced` is given a column generation that holds most of what a valid start costs, if any does."""
    best = Incumbent(job)
    best.prove(Fraction(0))
    try:
        _Proof(job, best, priced).run()
    except (Stopped, TooLarge):
        pass
    except Impossible:
        return Outcome(infeasible=True, causes=explain.run(job).causes)
    return best.outcome()


class _Proof:
    def __init__(self, job: WeeklyJob, best: Incumbent, priced: Callable[[Generation], None]) -> None:
        self._job, self._best, self._priced = job, best, priced
        self._beside = job.mode is Mode.IMPROVE
        lowered = demands(job.problem)
        self._soft = [x for x in lowered if not x.rule.hard and x.primitive.factor]
        self._size = estimate(job.problem, lowered)
        if self._beside and self._size > LARGEST_ALONE:
            raise TooLarge
        self._target = Target(job)
        self._domains = Domains(job.problem, binding(lowered), job.stop)

    @property
    def _met(self) -> bool:
        return self._best.proven or self._best.bound == self._target.of(self._soft)

    def run(self) -> None:
        job, best = self._job, self._best
        if not self._target.valid and quick_causes(job.problem, job.stop):
            raise Impossible
        rest = [] if self._met else by_curricula.run(job, best.prove, lambda: self._met)
        if rest is None:
            rest = self._by_columns()
        base = best.bound or Fraction(0)
        if self._met or (self._beside and self._size > LARGEST_BESIDE):
            return
        whole = self._size <= (LARGEST_ALONE if rest else TINY)
        if rest or whole:
            partition = Partition(job, self._domains, rest, self._target)
            seconds = job.stop.remaining * (0.2 if self._beside else 0.6 if whole else 1)
            partition.run(job.stop.part(seconds), lambda bound: best.prove(base + bound))
            if whole and not self._met:
                self._by_whole_model(partition, impatient=self._beside or not rest)

    def _by_columns(self) -> list[Demand]:
        """Returns the soft demands of which it has proven nothing."""
        job, rest = self._job, self._soft
        kinds = owning_kinds(job.problem, rest)
        for position, kind in enumerate(kinds):
            if rest and self._target.of(rest) != 0:
                share = 0.9 / (len(kinds) - position)
                rest = self._by_weeks_of(kind, rest, job.stop.part(job.stop.remaining * share))
        return rest

    def _by_weeks_of(self, kind: Kind, soft: list[Demand], stop: Stop) -> list[Demand]:
        base, counted = self._best.bound or Fraction(0), set[int]()
        with suppress(Stopped, TooLarge):
            generation = Generation(self._domains, soft, kind, self._job.start, stop)
            counted = generation.weeks.counted
            target = self._target.of(x for x in soft if id(x) in counted)
            if target and target >= MOST_OF_THE_COST * (self._target.of(self._soft) or 0):
                self._priced(generation)
            generation.run(lambda bound: self._best.prove(base + bound), target, hurry=self._beside)
        return [x for x in soft if self._best.bound == base or id(x) not in counted]

    def _by_whole_model(self, partition: Partition, impatient: bool) -> None:
        job, best = self._job, self._best
        scale, paid = soft_scale(demands(job.problem)), self._target.of(self._soft)
        formulation = hard_model(job.problem, job.start, job.stop, largest=2 * LARGEST_ALONE)
        partition.state(formulation, self._soft, partition.parts, None if paid is None else int(paid * scale))
        add_cuts(formulation.tracks, cost_cuts(formulation.tracks, demands(job.problem)))
        stop = job.stop.part()
        timers: list[threading.Timer] = []

        def gained() -> None:
            if self._met:
                stop.cancel()
            elif impatient:
                for timer in timers:
                    timer.cancel()
                timers[:] = [threading.Timer(PATIENCE_SECONDS, stop.cancel)]
                timers[0].start()

        def raised(value: int) -> None:
            bound = Fraction(value, scale) if paid is None else min(paid, Fraction(value, scale))
            if bound > (best.bound or 0):
                best.prove(bound)
                gained()

        def found(values: Values) -> None:
            if best.offer(formulation.decisions.timetable(values)) and self._met:
                stop.cancel()

        gained()
        request = Request(workers=job.workers, seed=job.seed, on_solution=found, on_bound=raised)
        try:
            answer = solve(formulation.model.problem, stop, for_proofs(request))
        finally:
            for timer in timers:
                timer.cancel()
        if answer.verdict is Verdict.INFEASIBLE:
            if paid is None:
                raise Impossible
            best.prove(paid)
