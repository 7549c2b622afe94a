"""SA-ILS: simulated annealing and iterated local search, in turns.

Fonseca's method, with the settings of table 6 in
Silva and Campos, "Programação Inteira para Timetabling em uma Universidade Privada".
"""

from dataclasses import asdict, dataclass

from engine.solving.job import Job, Outcome
from engine.weekly.model import Problem, Timetable
from engine.weekly.search.loops import sa_ils
from engine.weekly.search.settings import Settings, number, read
from engine.weekly.search.worker import Worker, solve

SHARES = {
    "swap": 25, "eject": 43, "rechoose": 20, "new_room": 10, "chain": 2,
    "beside": 2, "block": 2, "split": 10, "rechoose_group": 5,
}  # fmt: skip
"""The first five are the paper's. The rest serve blocks and shared rooms, which its moves do not cover."""


@dataclass(frozen=True)
class SaIlsSettings(Settings):
    turns: int = number(200, 1)
    """A turn lasts at most the allowance divided by this."""
    cooling: float = number(0.935, 0.01, 0.9999)
    temperature: float = number(1.0, 0)
    moves: int = number(150, 1)
    """At each temperature."""
    reheats: int = number(500, 0)
    tries: int = number(30, 0)
    least_shake: int = number(3, 1)
    most_shake: int = number(10, 1)
    patience: int = number(2, 1)
    """Sweeps without a gain that end a climb."""


def run(job: Job[Problem, Timetable]) -> Outcome[Problem, Timetable]:
    settings = read(SaIlsSettings, job.options)

    def work(worker: Worker) -> None:
        worker.start(settings.start, shares=SHARES)
        sa_ils.run(worker.walk, asdict(settings))

    return solve(job, work)
