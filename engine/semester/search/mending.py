"""The fewest changes: annealing in which moving a class costs more than all else together.

Each round starts again from the given timetable, as few classes move and the first choices decide which.
"""

from itertools import count

from engine.semester.search import forward
from engine.semester.search.cooling import Cooling, cool, temperatures
from engine.semester.search.crew import Crew
from engine.solving.stop import Stop

HOT, COLD = 0.25, 0.06
"""In costs of moving one class."""
STEPS_PER_CLASS = 200
PATIENCE = 8
"""Rounds in a row that may find nothing better."""


def mend(crew: Crew, stop: Stop) -> None:
    task = crew.task
    start = crew.encode(task.job.start)
    if task.valid and task.best()[1] == task.job.start:
        return
    steps = stop.iterations or STEPS_PER_CLASS * len(task.problem.classes)
    soft = temperatures(crew)
    last_gain = 0
    for turn in count(1):
        before = task.standing
        heat = HOT if turn % 2 == 0 else (HOT + COLD) / 2
        cool(crew, Cooling(heat * task.move_cost, COLD * task.move_cost), stop, steps)
        cool(crew, soft, stop, 1 + steps // 2)
        last_gain = last_gain if task.standing == before else turn
        if task.done or stop.expired or stop.iterations or turn - last_gain >= PATIENCE:
            return
        crew.each(lambda search, shared: forward.begin(crew, search, start, shared), stop)
