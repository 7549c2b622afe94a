"""The whole problem as one integer model.

With the rules that they ask for, it is the class-teacher model, F1 of Santos and Souza with their cuts, and
the model that chooses teachers. Hard rules are solved first, alone, which is far quicker and gives a start.
"""

import math
from collections import Counter
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from typing import Any

from engine.errors import InputError
from engine.i18n import _
from engine.mip import (
    Answer,
    Request,
    Stopped,
    TooLarge,
    Values,
    Verdict,
    check_solver,
    effort_of,
    solve,
    total,
)
from engine.solving.job import Mode, Outcome, Progress
from engine.solving.stop import Stop
from engine.weekly.exact import explain
from engine.weekly.exact.columns.generation import Generation
from engine.weekly.exact.counts import quick_causes
from engine.weekly.exact.domains import Domains, binding
from engine.weekly.exact.incumbent import Incumbent, WeeklyJob, WeeklyOutcome
from engine.weekly.exact.linear.formulation import Formulation
from engine.weekly.exact.linear.whole import add_costs, any_solution, hard_model
from engine.weekly.exact.size import refusal, too_large
from engine.weekly.exact.tuning import for_optimum
from engine.weekly.lowering import demands, soft_scale
from engine.weekly.model import Kind, Timetable
from engine.weekly.primitives import Unplaced

__all__ = ["refusal", "run"]

COLUMNS_SHARE = 0.1
FIRST_SHARE = 0.15
PARTS_SHARE = 0.7
"""Of the time left, for the column bound, a first try at the whole model, and its parts."""
PARTIAL_SECONDS = 5.0
"""For placing what can be placed of an impossible problem."""


def run(job: WeeklyJob) -> WeeklyOutcome:
    search = _Search(job)
    try:
        return search.run()
    except Stopped:
        return search.best.outcome()
    except TooLarge:
        raise InputError(too_large(), _("Choose another method.")) from None


class _Search:
    def __init__(self, job: WeeklyJob) -> None:
        self.job = job
        self.best = Incumbent(job)
        solver = check_solver(job.options.get("solver", "cp-sat"))
        self._request = Request(solver, job.workers, job.seed, effort=effort_of(job.stop))
        self._hard = binding(demands(job.problem))

    def run(self) -> WeeklyOutcome:
        job, best = self.job, self.best
        best.offer(job.start.only_locked() if job.mode is Mode.FRESH else job.start)
        if best.valid and (job.stop.first or job.mode is Mode.FEWEST_CHANGES):
            return best.outcome()
        if not best.valid and quick_causes(job.problem, job.stop):
            return self._impossible()
        formulation = hard_model(job.problem, job.start, job.stop)
        if job.mode is Mode.FEWEST_CHANGES:
            return self._mend(formulation)
        if not best.valid:
            answer = any_solution(formulation, job.stop, self._request)
            if answer.verdict is Verdict.INFEASIBLE:
                return self._impossible()
            if answer.values is not None:
                best.offer(formulation.decisions.timetable(answer.values))
        if best.valid and not job.stop.first:
            self._bound_by_columns()
            if not best.proven:
                add_costs(formulation)
                self._minimise(formulation, FIRST_SHARE)
            if not best.proven and math.isfinite(job.stop.remaining):
                self._improve_in_parts()
                if not best.proven:
                    self._minimise(formulation, 1)
        return best.outcome()

    def _improve_in_parts(self) -> None:
        """Parts of the model give a far better start than the solver finds in the whole of it."""
        from engine.weekly.exact import fix_and_optimize  # It imports this module.

        job, best = self.job, self.best
        if best.timetable is None or job.stop.expired:
            return
        stop = job.stop.part(job.stop.remaining * PARTS_SHARE)

        def report(progress: Progress[Timetable]) -> None:
            if progress.timetable is not None:
                best.offer(progress.timetable)
            if best.proven:
                stop.cancel()

        found = fix_and_optimize.run(
            replace(job, start=best.timetable, stop=stop, mode=Mode.IMPROVE, report=report)
        )
        report(Progress(timetable=found.timetable))
        if found.bound is not None:
            best.prove(found.bound)

    def _bound_by_columns(self) -> None:
        """The same model with whole teacher-weeks as its columns has a far tighter relaxation."""
        job = self.job
        stop = job.stop.part(job.stop.remaining * COLUMNS_SHARE)
        soft = [x for x in demands(job.problem) if not x.rule.hard]
        with suppress(Stopped, TooLarge):
            generation = Generation(
                Domains(job.problem, self._hard, stop), soft, Kind.TEACHER, job.start, stop
            )
            generation.run(self.best.prove, None, hurry=True)

    def _minimise(self, formulation: Formulation, share: float) -> None:
        best, scale = self.best, soft_scale(demands(self.job.problem))
        stop = self.job.stop.part(self.job.stop.remaining * share)

        def found(values: Values) -> None:
            best.offer(formulation.decisions.timetable(values))
            if best.proven:
                stop.cancel()

        with suppress(Stopped):
            self._solve(
                formulation,
                stop,
                on_solution=found,
                on_bound=lambda bound: best.prove(Fraction(max(0, bound), scale)),
                parameters=for_optimum(self._request).parameters,
            )

    def _solve(self, formulation: Formulation, stop: Stop, **settings: Any) -> Answer:
        best, decisions = self.best, formulation.decisions
        settings.setdefault("on_solution", lambda values: best.offer(decisions.timetable(values)))
        start = decisions.values_of(best.timetable) if best.timetable and best.valid else {}
        return solve(formulation.model.problem, stop, replace(self._request, start=start, **settings))

    def _mend(self, formulation: Formulation) -> WeeklyOutcome:
        """Moves the fewest lessons. It proves nothing about the soft cost, which only breaks ties."""
        model, decisions, stop = formulation.model, formulation.decisions, self.job.stop
        placed = Counter(x for x in self.job.start.lessons if x.start is not None and not x.locked)
        kept = total(
            count - model.positive(count - total(decisions.standing_for(x))) for x, count in placed.items()
        )
        model.minimise(-kept)
        answer = self._solve(formulation, stop, on_solution=None, first=stop.first)
        if answer.verdict is Verdict.INFEASIBLE:
            return self._impossible()
        if answer.values is not None:
            self.best.offer(decisions.timetable(answer.values))
            if not stop.first:
                model.at_least(kept, answer.values[kept])
                add_costs(formulation)
                self._solve(formulation, stop)
        return self.best.outcome()

    def _impossible(self) -> WeeklyOutcome:
        job = self.job
        causes = explain.run(replace(job, stop=job.stop.part(job.stop.remaining / 2))).causes
        stop = job.stop.part(PARTIAL_SECONDS)
        try:
            others = [x for x in self._hard if not isinstance(x.primitive, Unplaced)]
            formulation = hard_model(job.problem, job.start, stop, others)
            unplaced = (formulation.cost(x) for x in self._hard if isinstance(x.primitive, Unplaced))
            formulation.model.minimise(total(unplaced))
            self._solve(formulation, stop)
        except (Stopped, TooLarge):
            pass
        return Outcome(self.best.timetable, infeasible=True, causes=causes)
