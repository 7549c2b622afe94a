"""HySST: a hyper-heuristic that alternates mutation under a rising threshold with hill climbing.

Kheiri and others' method, with the settings of table 5 in
Silva and Campos, "Programação Inteira para Timetabling em uma Universidade Privada".
"""

from dataclasses import dataclass

from engine.solving.job import Job, Outcome
from engine.weekly.model import Problem, Timetable
from engine.weekly.search.loops import hysst
from engine.weekly.search.settings import Settings, number, read
from engine.weekly.search.worker import Worker, solve


@dataclass(frozen=True)
class HysstSettings(Settings):
    levels: int = number(5, 1)
    threshold: float = number(1.0, 0)
    rise: float = number(10.0, 0)
    """Of the threshold, from one level to the next."""
    mutations: int = number(3, 1)
    """Sweeps in a stage of mutation."""
    climbs: int = number(10, 1)
    """Sweeps without a gain that end a stage of hill climbing."""


def run(job: Job[Problem, Timetable]) -> Outcome[Problem, Timetable]:
    settings = read(HysstSettings, job.options)

    def work(worker: Worker) -> None:
        worker.start(settings.start)
        hysst.run(
            worker.walk,
            settings.levels,
            settings.threshold,
            settings.rise,
            settings.mutations,
            settings.climbs,
        )

    return solve(job, work)
