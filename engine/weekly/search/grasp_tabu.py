"""GBT-II: again and again, a partly random greedy start, Intraturmas-Interturmas and a short tabu search.

From Santos and Souza, "Programação de Horários em Instituições Educativas", 3.4.1.
"""

from dataclasses import dataclass

from engine.solving.job import Job, Outcome
from engine.weekly.model import Problem, Timetable
from engine.weekly.search.classes import refusal
from engine.weekly.search.loops.tabu import Tabu
from engine.weekly.search.settings import number, read
from engine.weekly.search.tabu import ShortTerm
from engine.weekly.search.worker import BRIEF, Worker, solve

__all__ = ["refusal", "run"]


@dataclass(frozen=True)
class GraspSettings(ShortTerm):
    slack: float = number(0.1, 0, 1)
    """How far from greedy a start is: 0 takes the cheapest period for each lesson, and 1 any."""
    patience: int = number(5000, 1)
    """Iterations without a record after which it starts again."""


def run(job: Job[Problem, Timetable]) -> Outcome[Problem, Timetable]:
    settings = read(GraspSettings, job.options)

    def work(worker: Worker) -> None:
        tabu = Tabu(worker.walk, worker.cycles, settings.candidates, settings.tenure, settings.spread)
        while not worker.walk.over:
            worker.start(settings.start, settings.slack, by_cycles=True)
            worker.cycles.run(work=BRIEF)
            tabu.run(settings.patience)
            worker.state.load(worker.search.compiled.empty)

    return solve(job, work)
