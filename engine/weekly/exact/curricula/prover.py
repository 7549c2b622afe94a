"""Solves parts side by side, and keeps the best sum of their proven bounds."""

import math
import threading
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from engine.mip import Model, Request, Stopped, TooLarge, Values, Verdict, check_solver, solve
from engine.weekly.exact.curricula.facts import Facts
from engine.weekly.exact.curricula.models import PartModel
from engine.weekly.exact.curricula.parts import Part, Rooms
from engine.weekly.exact.domains import Impossible
from engine.weekly.exact.incumbent import WeeklyJob
from engine.weekly.exact.size import LARGEST
from engine.weekly.exact.tuning import LIGHT_PRESOLVE, for_proofs
from engine.weekly.model import Timetable

_POLL_SECONDS = 0.02
_BY_CORES = {"optimize_with_core": True, "linearization_level": 0, **LIGHT_PRESOLVE}
"""The linear relaxation of lone lectures is weak, and their costs are small, so cores do better."""
_SEARCHES = ("core", "default_lp", "max_lp", "quick_restart_no_lp", "lb_tree_search", "probing")


@dataclass(eq=False)
class Work:
    """A part, and how far its proof has come."""

    part: Part
    bound: Fraction = Fraction(0)
    """In the facts' scale."""
    tried: float = 0.0
    """The seconds of its longest turn."""
    running: bool = False
    solved: bool = False
    too_large: bool = False
    solution: tuple[PartModel, Values] | None = None

    @property
    def waiting(self) -> bool:
        return not (self.running or self.solved or self.too_large)

    def timetable(self, start: Timetable) -> Timetable | None:
        return self.solution[0].timetable(self.solution[1], start) if self.solution else None


Turn = tuple[Work, float]
"""With its seconds."""
Chooser = Callable[[], Turn | None]
"""Gives the next turn, or none if there is nothing to do until a running one ends."""


class Prover:
    def __init__(
        self, job: WeeklyJob, facts: Facts, prove: Callable[[Fraction], None], largest: int = LARGEST
    ) -> None:
        """`largest` limits the size of all the models that are in memory at once."""
        self.stop = job.stop.part()
        self.threads = 1
        """Of the solver, for each part."""
        self.keeps_solutions = False
        self._job, self._facts, self._prove, self._largest = job, facts, prove, largest
        self._solver = check_solver(job.options.get("solver", "cp-sat"))
        self._plans: list[Sequence[Work]] = []
        self._errors: list[Exception] = []
        self._running = 0
        self._lock = threading.RLock()

    def add(self, plan: Sequence[Work]) -> None:
        """The parts of one plan must be such that their bounds add up."""
        with self._lock:
            self._plans.append(plan)

    def run(self, choose: Chooser) -> None:
        """Raises `Impossible`. It returns as soon as the stop rule fires, while the solvers wind down."""
        count = max(1, self._job.workers // self.threads)
        threads = [
            threading.Thread(target=self._serve, args=(choose, count), name="curriculum bound")
            for _ in range(count)
        ]
        for thread in threads:
            thread.start()
        try:
            for thread in threads:
                while thread.is_alive() and not self.stop.expired:
                    thread.join(_POLL_SECONDS)
        finally:
            with self._lock:
                self.stop.cancel()
        if self._errors:
            raise self._errors[0]

    def _serve(self, choose: Chooser, count: int) -> None:
        pause = threading.Event()
        try:
            while not self.stop.expired:
                with self._lock:
                    if turn := choose():
                        turn[0].running = True
                        self._running += 1
                    elif not self._running:
                        return
                if turn:
                    self._take_turn(*turn, self._largest // count)
                else:
                    pause.wait(5 * _POLL_SECONDS)
        except Exception as error:
            self._errors.append(error)
            self.stop.cancel()

    def _take_turn(self, work: Work, seconds: float, largest: int) -> None:
        try:
            self._solve(work, seconds, PartModel(Model(self.stop, largest), self._facts, work.part))
        except TooLarge:
            work.too_large = True
        except Stopped:
            pass
        with self._lock:
            work.running, work.tried = False, max(work.tried, seconds)
            self._running -= 1

    def _solve(self, work: Work, seconds: float, model: PartModel) -> None:
        def raised(bound: int) -> None:
            with self._lock:
                if not self.stop.cancelled and Fraction(bound, model.unit) > work.bound:
                    work.bound = Fraction(bound, model.unit)
                    # Every timetable's cost is whole in this scale, so the sum may be rounded up.
                    best = max(math.ceil(sum(each.bound for each in plan)) for plan in self._plans)
                    self._prove(Fraction(best, self._facts.scale))

        def found(values: Values) -> None:
            work.solution = model, values

        request = Request(self._solver, self.threads, self._job.seed, on_bound=raised)
        if self.keeps_solutions:
            request = replace(request, on_solution=found)
        answer = solve(model.model.problem, self.stop.part(seconds), self._tuned(request, work.part.rooms))
        if answer.verdict is Verdict.INFEASIBLE:
            raise Impossible
        work.solved = answer.verdict is Verdict.OPTIMAL

    def _tuned(self, request: Request, rooms: Rooms) -> Request:
        if request.solver != "cp-sat" or rooms is Rooms.ALONE:
            return for_proofs(request)
        several: dict[str, Any] = {
            **LIGHT_PRESOLVE,
            "subsolvers": _SEARCHES,
            "num_full_subsolvers": min(len(_SEARCHES), self.threads),
        }
        return replace(request, parameters=_BY_CORES if self.threads == 1 else several)
