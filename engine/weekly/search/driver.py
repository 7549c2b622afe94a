"""What every heuristic on the kernel shares: the compiled problem, its threads, and the best found."""

import threading
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

from engine.errors import InputError
from engine.i18n import _
from engine.solving.job import Cause, Job, Mode, Outcome, Progress
from engine.solving.score import Cost
from engine.weekly.evaluator import evaluate
from engine.weekly.kernel.compiler import compile_for_search
from engine.weekly.kernel.mover import Mover
from engine.weekly.kernel.numbering import Plan
from engine.weekly.kernel.state import State
from engine.weekly.lowering import Demand
from engine.weekly.model import Problem, Timetable

REPORT_EVERY = 0.25


class Search:
    def __init__(self, job: Job[Problem, Timetable], demands: Sequence[Demand] | None = None) -> None:
        """With `demands`, costs are of those and not of the problem's rules."""
        if job.mode is Mode.FEWEST_CHANGES and demands is None:
            raise InputError(_("This method cannot replan with fewest changes."), _("Choose another method."))
        self.job = job
        start = job.start.only_locked() if job.mode is Mode.FRESH else job.start
        self.compiled = compile_for_search(job.problem, start, demands)
        self.stop = job.stop.part()
        """Cancelled once there is nothing left to gain."""
        self.cost: Cost | None = None
        self.plan = self.compiled.empty
        """The best that any worker has offered."""
        self.bound = Fraction(0)
        self.valid = threading.Event()
        self.causes: tuple[Cause[Problem], ...] | None = None
        """Once it is proven that no timetable is valid."""
        self._given: tuple[Cost, Timetable] | None = None
        self._lock = threading.Lock()
        self._unreported, self._next_report = False, 0.0
        if job.mode is Mode.IMPROVE and demands is None:
            self.consider(job.start)

    def mover(self, worker: int) -> Mover:
        """A state of its own with the locked lessons, and all that it can keep of a start to improve."""
        mover = Mover(State(self.compiled.instance, self.compiled.empty, self.job.seed * 1009 + worker))
        mover.restore(self.compiled.wish)
        return mover

    def in_parallel(self, work: Callable[[int], None]) -> None:
        """Runs one worker a thread, this thread too. A failure in one stops the others."""

        def guarded(worker: int) -> None:
            try:
                work(worker)
            except BaseException:
                self.stop.cancel()
                raise

        with ThreadPoolExecutor(self.job.workers) as pool:
            others = [pool.submit(guarded, worker) for worker in range(1, self.job.workers)]
            guarded(0)
            for other in others:
                other.result()

    def offer(self, state: State) -> None:
        """Takes a worker's best if it beats all so far. Call it after every slice of work."""
        with self._lock:
            hard = state.best_hard + self.compiled.locked_hard
            if self.cost is None or hard <= self.cost.hard:
                if state.with_soft:
                    self._take(self.compiled.cost(state.best_hard, state.best_soft), state)
                elif self.cost is None or hard < self.cost.hard:
                    self._take(self.compiled.cost(state.best_hard, state.soft_of_best()), state)
            if self._unreported and self.stop.elapsed >= self._next_report:
                self._report()

    def prove(self, bound: Fraction) -> None:
        with self._lock:
            if bound > self.bound:
                self.bound = bound
                self.job.report(Progress(bound=bound))
                self._stop_if_done()

    def consider(self, timetable: Timetable) -> None:
        """A timetable that no worker found, which is the result unless one of them beats it."""
        cost = evaluate(self.job.problem, timetable).cost
        with self._lock:
            if self._given is None or cost < self._given[0]:
                self._given = cost, timetable
                self._improved()

    @property
    def lowest(self) -> Cost | None:
        return self._given[0] if self._given and self._given_leads else self.cost

    def timetable(self) -> Timetable:
        return (
            self._given[1]
            if self._given and self._given_leads
            else self.compiled.numbering.timetable(self.plan)
        )

    def outcome(self) -> Outcome[Problem, Timetable]:
        """No cost is below nothing, so a valid timetable that costs nothing needs no other proof."""
        bound = self.bound if self.bound or self.lowest == Cost() else None
        return Outcome(self.timetable(), bound, self.causes is not None, self.causes or ())

    @property
    def _given_leads(self) -> bool:
        return self._given is not None and (self.cost is None or self._given[0] <= self.cost)

    def _take(self, cost: Cost, state: State) -> None:
        if self.cost is None or cost < self.cost:
            self.cost, self.plan = cost, Plan(*state.best_plan())
            self._improved()

    def _improved(self) -> None:
        self._unreported = True
        if self.lowest and self.lowest.hard == 0 and not self.valid.is_set():
            self._report()
            self.valid.set()
        self._stop_if_done()

    def _stop_if_done(self) -> None:
        lowest = self.lowest
        if lowest and lowest.hard == 0 and (self.stop.first or lowest.soft <= self.bound):
            self.stop.cancel()

    def _report(self) -> None:
        began = self.stop.elapsed
        self.job.report(Progress(self.lowest, self.timetable()))
        spent = self.stop.elapsed - began
        self._unreported, self._next_report = False, began + max(REPORT_EVERY, 50 * spent)
