"""What one worker of `auto` takes time off for: a lower bound, or the reason why nothing is valid."""

import math
from dataclasses import replace
from typing import TYPE_CHECKING

from engine.solving.job import Job, Mode, Outcome, Progress
from engine.weekly.model import Problem, Timetable
from engine.weekly.search.driver import Search

if TYPE_CHECKING:
    from engine.weekly.exact.columns.generation import Generation

BOUND_SHARE = (0.12, 0.35)
EXPLAIN_SHARE = (0.12, 0.3)
"""Of the time left, for a worker that is alone and for one that has company."""
LONGEST_SECONDS = 120
COUNT_AFTER_SECONDS = 1
EXPLAIN_AFTER_SECONDS = 3
LAST_CALL = 0.65
"""A worker that is alone explains only when this share of the time has gone."""


class Proofs:
    """The integer solvers are imported when needed: most schools are valid before they would have loaded."""

    def __init__(self, search: Search) -> None:
        self._search = search
        self._alone = search.job.workers == 1
        self._counted = self._explained = False
        self.columns: Generation | None = None
        """Once the bound is done, if whole weeks of teachers hold most of the soft cost."""
        # A run that is limited only by steps must repeat itself, and proofs go by the clock.
        self._timed = search.stop.iterations is None

    def bound(self) -> None:
        search = self._search
        if not self._timed or search.stop.expired or not search.valid.is_set():
            return
        from engine.weekly.exact import bound

        def report(progress: Progress[Timetable]) -> None:
            if progress.bound is not None:
                search.prove(progress.bound)

        found: list[Generation] = []
        job = replace(self._job(BOUND_SHARE, search.stop.remaining), report=report)
        self._take(bound.run(job, found.append))
        self.columns = found[0] if found else None

    def explain_if_stuck(self) -> None:
        search, stop = self._search, self._search.stop
        if search.valid.is_set() or stop.expired or not self._timed:
            return
        if not self._counted and stop.elapsed > COUNT_AFTER_SECONDS:
            self.count()
        late = stop.elapsed > LAST_CALL * (stop.elapsed + min(stop.remaining, LONGEST_SECONDS))
        if late or (not self._alone and stop.elapsed > EXPLAIN_AFTER_SECONDS):
            self.explain()

    def count(self) -> None:
        from engine.weekly.exact.counts import lock_causes, quick_causes

        self._counted, job = True, self._search.job
        if causes := lock_causes(job.problem, job.start) or quick_causes(job.problem):
            self._search.causes = tuple(causes)

    def explain(self) -> None:
        search = self._search
        if self._explained or search.valid.is_set() or search.stop.expired or search.causes is not None:
            return
        self._explained = True
        if not self._timed:
            self.count()
            return
        from engine.weekly.exact import explain

        self._take(explain.run(self._job(EXPLAIN_SHARE, search.stop.elapsed + search.stop.remaining)))

    def _job(self, shares: tuple[float, float], seconds: float) -> Job[Problem, Timetable]:
        search = self._search
        seconds = (
            LONGEST_SECONDS
            if math.isinf(seconds)
            else min(LONGEST_SECONDS, seconds * shares[not self._alone])
        )
        return Job(
            search.job.problem, search.timetable(), search.stop.part(seconds), Mode.IMPROVE, search.job.seed
        )

    def _take(self, outcome: Outcome[Problem, Timetable]) -> None:
        if outcome.infeasible:
            self._search.causes = outcome.causes
        if outcome.timetable is not None:
            self._search.consider(outcome.timetable)
        if outcome.bound is not None:
            self._search.prove(outcome.bound)
