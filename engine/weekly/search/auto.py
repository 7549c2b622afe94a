"""The default method: repair until nothing hard is broken, then anneal."""

import statistics

from engine.solving.job import Job, Outcome
from engine.weekly.kernel.annealer import Annealer
from engine.weekly.kernel.repairer import Repairer
from engine.weekly.model import Problem, Timetable
from engine.weekly.search.driver import Search
from engine.weekly.search.pace import SLICE, Pace


def run(job: Job[Problem, Timetable]) -> Outcome[Problem, Timetable]:
    search = Search(job)
    search.in_parallel(lambda worker: _work(search, worker))
    return search.outcome()


def _work(search: Search, worker: int) -> None:
    mover, pace = search.mover(worker), Pace(search.stop)
    state = mover.s
    state.count_soft(False)
    repairer = Repairer(mover)
    pace.count(repairer)
    search.offer(state)
    while state.hard and not pace.over and pace.used < 0.5:
        repairer.run(SLICE, pace.steps_left)
        search.offer(state)
    state.return_to_best()
    state.count_soft(True)
    rises = sorted(Annealer(mover, 1).rises(5000)) or [1]
    hot, cold, began = statistics.median(rises) / 4, rises[0] / 5, pace.used
    annealer = Annealer(mover, 20 * hot)
    pace.count(annealer)
    while not pace.over:
        annealer.run(hot * (cold / hot) ** ((pace.used - began) / (1 - began)), SLICE, pace.steps_left)
        search.offer(state)
