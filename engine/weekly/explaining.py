"""`explain` for a weekly problem: a short search settles most possible ones, and shows where others fail."""

from dataclasses import replace

from engine.solving.job import Job, Mode, Outcome
from engine.solving.stop import Stop
from engine.weekly.exact import explain
from engine.weekly.model import Problem, Timetable
from engine.weekly.search import auto

SEARCH_SHARE = 0.25
STEPS_A_LESSON = 300


def run(job: Job[Problem, Timetable]) -> Outcome[Problem, Timetable]:
    return explain.run(job, _nearly_valid)


def _nearly_valid(job: Job[Problem, Timetable]) -> Timetable:
    steps = STEPS_A_LESSON * len(job.start.lessons)
    stop = Stop(job.stop.remaining * SEARCH_SHARE, steps, first=True, parent=job.stop)
    return auto.run(replace(job, stop=stop, mode=Mode.IMPROVE)).timetable or job.start
