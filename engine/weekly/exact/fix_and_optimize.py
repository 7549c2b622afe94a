"""Frees a few classes, teachers or days, solves their integer model with all else fixed, and repeats.

After Dorneles, Araújo and Buriol. Each neighbourhood grows while its models are solved to no avail, and
shrinks when they are not solved. While hard rules are broken, those alone are the objective.
"""

import random
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import replace
from itertools import count

from engine.mip import Model, Request, Stopped, TooLarge, Verdict, check_solver, effort_of, solve, weighted
from engine.solving.job import Mode, Outcome
from engine.weekly.evaluator import violations
from engine.weekly.exact import explain, ilp
from engine.weekly.exact.counts import quick_causes
from engine.weekly.exact.domains import Domains, binding
from engine.weekly.exact.incumbent import Incumbent, WeeklyJob, WeeklyOutcome
from engine.weekly.exact.linear.formulation import Formulation, shaped_tracks
from engine.weekly.exact.linear.whole import any_solution, hard_model
from engine.weekly.exact.neighbourhoods import Neighbourhoods
from engine.weekly.exact.size import estimate
from engine.weekly.exact.tuning import with_relaxation
from engine.weekly.lowering import demands, soft_scale
from engine.weekly.model import Timetable
from engine.weekly.primitives import Layout

LARGEST_START = 200_000
"""Up to this size, the first timetable comes from the whole model's hard rules."""
LARGEST_PART = 200_000
EFFORT = 0.15
"""For one part, in CP-SAT's repeatable measure."""


def run(job: WeeklyJob) -> WeeklyOutcome:
    if job.mode is Mode.FEWEST_CHANGES:
        return ilp.run(job)
    search = _Search(job)
    with suppress(Stopped):
        search.run()
    if search.impossible:
        causes = explain.run(job).causes
        return Outcome(search.best.timetable, infeasible=True, causes=causes or search.causes)
    return search.best.outcome()


class _Search:
    def __init__(self, job: WeeklyJob) -> None:
        self.job = job
        self.best = Incumbent(job)
        self.impossible = False
        self.causes = tuple(quick_causes(job.problem))
        self._request = Request(check_solver(job.options.get("solver", "cp-sat")), seed=job.seed)
        self._lowered = demands(job.problem)
        self._hard = binding(self._lowered)
        self._domains = Domains(job.problem, self._hard)
        self._patterned = shaped_tracks(self._lowered)
        self._scale = soft_scale(self._lowered)
        self._stop = job.stop.part()
        self._merging = threading.Lock()

    def run(self) -> None:
        job, best = self.job, self.best
        best.offer(job.start.only_locked() if job.mode is Mode.FRESH else job.start)
        self.impossible = bool(self.causes)
        if not best.valid and not self.impossible and estimate(job.problem, self._hard) <= LARGEST_START:
            with suppress(Stopped, TooLarge):
                self._begin()
        if self.impossible:
            self._stop = job.stop.part(min(ilp.PARTIAL_SECONDS, job.stop.remaining / 2))
        with ThreadPoolExecutor(job.workers, "fix-and-optimize") as pool:
            try:
                list(pool.map(self._work, range(job.workers)))
            finally:
                self._stop.cancel()

    def _begin(self) -> None:
        job = self.job
        stop = job.stop.part(job.stop.remaining / 2)
        formulation = hard_model(job.problem, job.start, stop)
        answer = any_solution(
            formulation, stop, replace(self._request, workers=job.workers, effort=effort_of(stop))
        )
        self.impossible = answer.verdict is Verdict.INFEASIBLE
        if answer.values is not None:
            self.best.offer(formulation.decisions.timetable(answer.values))

    def _finished(self) -> bool:
        best = self.best
        if best.valid and best.cost is not None and not best.cost.soft:
            best.prove(best.cost.soft)
        return self._stop.expired or best.proven or (best.valid and self._stop.first)

    def _work(self, worker: int) -> None:
        rng = random.Random(f"{self.job.seed}/{worker}")
        neighbourhoods = Neighbourhoods(self.job.problem, rng)
        for step in count():
            current = self.best.timetable
            if self._finished() or step == self._stop.iterations or not current or not current.lessons:
                return
            neighbourhood = neighbourhoods.choose()
            free = neighbourhoods.free(neighbourhood, current, self.best.offenders())
            try:
                found, solved = self._solve(current, free, rng.randrange(2**31))
            except TooLarge:
                found, solved = None, False
            gained = found is not None and self._merge(current, found)
            neighbourhood.learn(solved, gained, len(current.lessons))
            if solved and len(free) == len(current.lessons) and self._ends(current):
                self._stop.cancel()

    def _ends(self, solved_from: Timetable) -> bool:
        """With every lesson free, the part was the whole problem, and its optimum is a proof."""
        best = self.best
        if self._broken(solved_from):
            self.impossible = not best.valid
            return self.impossible
        if best.cost is not None:
            best.prove(best.cost.soft)
        return True

    def _broken(self, timetable: Timetable) -> set[int]:
        layout = Layout(self.job.problem, timetable)
        return {id(demand) for demand in self._hard if violations(demand, layout)}

    def _solve(self, current: Timetable, free: set[int], seed: int) -> tuple[Timetable | None, bool]:
        problem, request = self.job.problem, self._request
        broken = set() if self.best.valid and current is self.best.timetable else self._broken(current)
        kept = [x for x in self._hard if id(x) not in broken]
        domains, patterned = (Domains(problem, kept), set()) if broken else (self._domains, self._patterned)
        model = Model(self._stop, LARGEST_PART)
        formulation = Formulation(model, domains, current.lessons, free, patterned)
        if broken:
            formulation.state(filter(formulation.undecided, kept), 1)
            mending = (x for x in self._hard if id(x) in broken and formulation.undecided(x))
            model.minimise(weighted((formulation.cost(x), int(x.weight)) for x in mending))
        else:
            model.minimise(formulation.state(filter(formulation.undecided, self._lowered), self._scale))
        request = replace(request, seed=seed, effort=EFFORT, start=formulation.decisions.values_of(current))
        answer = solve(model.problem, self._stop, with_relaxation(request))
        found = None if answer.values is None else formulation.decisions.timetable(answer.values)
        return found, answer.verdict is Verdict.OPTIMAL

    def _merge(self, before: Timetable, after: Timetable) -> bool:
        """Another worker may have gained meanwhile. Both gains are kept where they agree."""
        with self._merging:
            now = self.best.timetable
            if now is not None and now is not before and now.shape() == before.shape() == after.shape():
                pairs = enumerate(zip(before.lessons, after.lessons, strict=True))
                if self.best.offer(now.changed({x: new for x, (old, new) in pairs if new != old})):
                    self.best.offer(after)
                    return True
            return self.best.offer(after)
