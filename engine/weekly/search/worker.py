"""One thread of a heuristic from the papers: its timetable, its allowance, and how it gets a valid start."""

from collections.abc import Callable, Mapping
from functools import cached_property

from engine.solving.job import Job, Outcome
from engine.weekly.kernel.repairer import Repairer
from engine.weekly.model import Problem, Timetable
from engine.weekly.search.classes import lessons_by_class
from engine.weekly.search.driver import Search
from engine.weekly.search.loops.colouring import Colouring
from engine.weekly.search.loops.cycles import Cycles
from engine.weekly.search.loops.walk import Walk
from engine.weekly.search.pace import SLICE, Pace
from engine.weekly.search.repair import repair

SHARES: Mapping[str, int] = {
    "chain": 50, "beside": 15, "block": 12, "blocks": 3, "swap": 5, "eject": 3, "split": 12,
    "rechoose": 15, "rechoose_group": 5, "new_room": 10,
}  # fmt: skip
"""How often each kind of move is drawn, of those for which the problem has a use."""
BRIEF = 10 * SLICE
"""The work that a side step, such as tidying a start, may take."""


class Worker:
    def __init__(self, search: Search, number: int) -> None:
        self.search = search
        self._mover, self._pace = search.mover(number), Pace(search.stop)
        self.state = self._mover.s
        self.walk = Walk(self._mover, self._watch, SLICE)
        self._pace.count(self.walk)
        search.offer(self.state)

    @cached_property
    def classes(self) -> list[list[int]]:
        return lessons_by_class(self.search.compiled.numbering)

    @cached_property
    def cycles(self) -> Cycles:
        return Cycles(self.walk, self.classes)

    def start(
        self, order: str, slack: float = 0, by_cycles: bool = False, shares: Mapping[str, int] = SHARES
    ) -> None:
        """Colours the unplaced lessons, repairs what that leaves broken, and readies the walk."""
        Colouring(self.walk).run(order, slack)
        if by_cycles:
            self.cycles.run(repair_only=True, work=BRIEF)
        if self.state.hard and not self.walk.over:
            self._repair()
        self.walk.prepare(shares)

    def _repair(self) -> None:
        if self.search.valid.is_set():
            self._repair_alone()
        repair(self.search, self._mover, self._pace)
        self._pace.count(self.walk)

    def _repair_alone(self) -> None:
        """A short try, since `repair` would give this start up for the valid timetable that is known."""
        state, pace = self.state, self._pace
        state.count_soft(False)
        repairer, end = Repairer(self._mover), state.work + BRIEF
        pace.count(repairer)
        while state.hard and state.work < end and not pace.over:
            repairer.run(SLICE, pace.steps_left)

    def _watch(self) -> tuple[float, int]:
        self.search.offer(self.state)
        return self._pace.used, 0 if self._pace.over else self._pace.steps_left


def solve(job: Job[Problem, Timetable], work: Callable[[Worker], None]) -> Outcome[Problem, Timetable]:
    """The workers search apart, each from its own seed."""
    search = Search(job)
    search.in_parallel(lambda number: work(Worker(search, number)))
    return search.outcome()
