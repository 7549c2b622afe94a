"""A genetic algorithm with tournaments and partially mapped crossover, whose children climb.

After AG-MaxHorário, with the settings of table 3 in
Silva and Campos, "Programação Inteira para Timetabling em uma Universidade Privada".
"""

from dataclasses import asdict, dataclass

from engine.solving.job import Job, Outcome
from engine.weekly.model import Problem, Timetable
from engine.weekly.search.loops.genetic import Population
from engine.weekly.search.settings import Settings, number, read
from engine.weekly.search.worker import Worker, solve


@dataclass(frozen=True)
class GeneticSettings(Settings):
    population: int = number(20, 2, 1000)
    tournament: int = number(4, 1, 1000)
    crossover: float = number(0.2, 0, 1)
    mutation: float = number(0.15, 0, 1)
    mutations: int = number(2, 1)
    """Moves in one mutation."""
    patience: int = number(5, 1)
    """Sweeps without a gain that end a child's climb."""


def run(job: Job[Problem, Timetable]) -> Outcome[Problem, Timetable]:
    settings = read(GeneticSettings, job.options)

    def work(worker: Worker) -> None:
        worker.start(settings.start)
        layers = worker.classes or [list(range(len(worker.search.compiled.numbering.lessons)))]
        Population(worker.walk, layers, asdict(settings)).run()

    return solve(job, work)
