"""Walk Down Jump Up: climbs until it stagnates, then raises a ceiling on the cost and lowers it again.

Wilke and Killer's method, with the settings of table 4 in
Silva and Campos, "Programação Inteira para Timetabling em uma Universidade Privada".
"""

from dataclasses import dataclass

from engine.solving.job import Job, Outcome
from engine.weekly.model import Problem, Timetable
from engine.weekly.search.loops import wdju
from engine.weekly.search.settings import Settings, number, read
from engine.weekly.search.worker import Worker, solve


@dataclass(frozen=True)
class WdjuSettings(Settings):
    stagnation: int = number(10, 1)
    """Sweeps without a gain before a jump."""
    jump: float = number(0.002, 0, 1)
    """Of the best cost. Each jump that leads to no record makes the next that much higher."""


def run(job: Job[Problem, Timetable]) -> Outcome[Problem, Timetable]:
    settings = read(WdjuSettings, job.options)

    def work(worker: Worker) -> None:
        worker.start(settings.start)
        wdju.run(worker.walk, settings.stagnation, settings.jump)

    return solve(job, work)
