"""BT-PPTC: tabu search with random tenure, aspiration, and memories of transition and residence.

From Santos and Souza, "Programação de Horários em Instituições Educativas", 3.4.1.1.
"""

from dataclasses import dataclass

from engine.solving.job import Job, Outcome
from engine.weekly.model import Problem, Timetable
from engine.weekly.search.loops.tabu import Tabu
from engine.weekly.search.settings import Settings, number, one_of, read
from engine.weekly.search.worker import BRIEF, Worker, solve


@dataclass(frozen=True)
class ShortTerm(Settings):
    candidates: float = number(0.35, 0.01, 100)
    """Moves compared in an iteration, for each lesson."""
    tenure: int = number(3, 0)
    spread: float = number(0.5, 0, 1)


@dataclass(frozen=True)
class TabuSettings(ShortTerm):
    memory: str = one_of("both", "transition", "residence", "none")
    diversify_after: int = number(2000, 1)
    diversify_for: int = number(1, 1)


def run(job: Job[Problem, Timetable]) -> Outcome[Problem, Timetable]:
    settings = read(TabuSettings, job.options)

    def work(worker: Worker) -> None:
        worker.start(settings.start, by_cycles=True)
        worker.cycles.run(work=BRIEF)
        Tabu(
            worker.walk,
            worker.cycles,
            settings.candidates,
            settings.tenure,
            settings.spread,
            by_transition=settings.memory in ("both", "transition"),
            by_residence=settings.memory in ("both", "residence"),
            calm=settings.diversify_after,
            stirred=settings.diversify_for,
        ).run()

    return solve(job, work)
