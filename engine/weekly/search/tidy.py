"""Tidy up: Intraturmas-Interturmas alone, first to repair and then to improve. It ends when no cycle helps.

From Santos and Souza, "Programação de Horários em Instituições Educativas", 3.3.
"""

from dataclasses import replace

from engine.solving.job import Job, Outcome
from engine.weekly.model import Problem, Timetable
from engine.weekly.search.classes import refusal
from engine.weekly.search.settings import Settings, read
from engine.weekly.search.worker import Worker, solve

__all__ = ["refusal", "run"]


def run(job: Job[Problem, Timetable]) -> Outcome[Problem, Timetable]:
    settings = read(Settings, job.options)

    def work(worker: Worker) -> None:
        worker.start(settings.start, by_cycles=True)
        worker.cycles.run()

    return solve(replace(job, workers=1), work)
