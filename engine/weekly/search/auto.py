"""The default method: each worker repairs until nothing hard is broken, then anneals.

One also proves, and where the proof gives prices to bargain with, half of them bargain.
"""

from engine.solving.job import Job, Mode, Outcome
from engine.weekly.model import Problem, Timetable
from engine.weekly.search.annealing import Annealing
from engine.weekly.search.driver import Search
from engine.weekly.search.pace import Pace
from engine.weekly.search.proofs import Proofs
from engine.weekly.search.repair import repair

TIDYING_SECONDS = 1.5
"""What is still spent on a timetable that is proven never to be valid."""


def run(job: Job[Problem, Timetable]) -> Outcome[Problem, Timetable]:
    if job.mode is Mode.FEWEST_CHANGES:
        from engine.weekly.search import replan

        return replan.run(job)
    search = Search(job)
    proofs = Proofs(search)

    def work(worker: int) -> None:
        mover, pace = search.mover(worker), Pace(search.stop)
        proving = worker == job.workers - 1
        to_prove, to_bargain = proving, worker >= job.workers // 2

        def pause() -> None:
            nonlocal to_prove, to_bargain
            if to_prove:
                to_prove = False
                proofs.bound()
            if to_bargain and proofs.columns:
                from engine.weekly.search.bargaining import bargain

                to_bargain = False
                bargain(search, proofs.columns, worker)

        repair(search, mover, pace, proofs.explain_if_stuck if proving else lambda: None)
        if proving:
            proofs.explain()
        if search.causes is not None and search.stop.iterations is None:
            pace = Pace(search.stop.part(TIDYING_SECONDS))
        if not pace.over:
            Annealing(search, mover, pace).run(pause)

    search.in_parallel(work)
    return search.outcome()
