"""Fix-and-optimize: the integer model of a few classes and students at a time, the rest staying put.

Only the freed part is ever built. A neighbourhood grows by 5% when its part is solved to optimality, and
shrinks by 10% when it is not. Each worker solves parts of its own, and the evaluator prices each result
against the best timetable as it then stands.
"""

import math
import threading
from dataclasses import replace
from itertools import count
from random import Random

from engine.mip import Model, Stopped, TooLarge, Values, Verdict, solve
from engine.semester.exact.formulation import LARGEST, Formulation
from engine.semester.exact.ilp import request_for
from engine.semester.exact.neighbourhoods import Freed, Neighbourhoods
from engine.semester.rescoring import price
from engine.semester.search import forward
from engine.semester.search.crew import Crew, together
from engine.semester.task import Standing, Task, TermJob, TermOutcome
from engine.solving.stop import Stop

FIRST_SIZE = 30.0
GROWTH, SHRINKAGE = 1.05, 0.9
PART_SECONDS = (0.5, 10.0)
"""The least and the most for one part; between them, a share of the whole time."""
PART_SHARE = 0.02
PART_EFFORT = 0.5
"""Instead of seconds, where the search is paced by steps. A step is then one part."""


def run(job: TermJob) -> TermOutcome:
    request_for(job)
    crew = Crew(Task(job))
    forward.construct(crew)
    forward.persist(crew, job.stop)
    improve(crew.task, job.stop)
    return crew.task.outcome()


def improve(task: Task, stop: Stop) -> None:
    if task.valid and not task.done:
        together(task.job.workers, _Search(task, stop).work, stop)


class _Search:
    def __init__(self, task: Task, stop: Stop) -> None:
        self.task = task
        self.request = replace(
            request_for(task.job), workers=1, effort=PART_EFFORT if stop.iterations else None
        )
        least, most = PART_SECONDS
        self.seconds = None if stop.iterations else min(max(least, PART_SHARE * stop.remaining), most)
        self._merging = threading.Lock()

    def work(self, worker: int, stop: Stop) -> None:
        problem = self.task.problem
        random = Random(f"{self.task.job.seed} {worker}")
        neighbourhoods = Neighbourhoods(problem, random)
        sizes = dict.fromkeys(neighbourhoods.all, FIRST_SIZE)
        whole = max(len(problem.classes), len(problem.students))
        for step in count():
            if self.task.done or stop.expired or step >= (stop.iterations or math.inf):
                return
            choose = random.choice(list(sizes))
            size = min(sizes[choose], whole)
            freed = (neighbourhoods.at_random if size == whole else choose)(round(size))
            solved = self._solve(freed, stop.part(self.seconds), random.randrange(2**31))
            sizes[choose] = max(2, size * (GROWTH if solved else SHRINKAGE))
            self.task.report()

    def _solve(self, freed: Freed, stop: Stop, seed: int) -> bool:
        """Whether the part was solved to optimality."""
        task, base = self.task, self.task.best()[1]
        students = [student for student in freed.students if student not in task.kept_enrolments]
        try:
            model = Model(stop, LARGEST // (2 * task.job.workers))
            part = Formulation(model, task.reduced, base, freed.classes, students)
            model.minimise(part.soft_cost() + part.moves(task.homes) * task.move_cost)
        except (Stopped, TooLarge):
            return False
        answer = solve(model.problem, stop, replace(self.request, seed=seed, start=part.values_of(base)))
        if answer.values is not None:
            self._merge(part, answer.values)
        everything = len(task.problem.classes), len(task.problem.students)
        if answer.bound is not None and tuple(map(len, freed)) == everything:
            task.prove(answer.bound)
        return answer.verdict is Verdict.OPTIMAL

    def _merge(self, part: Formulation, values: Values) -> None:
        task = self.task
        with self._merging:
            standing, before = task.best()
            after = part.timetable(values, before)
            change = price(task.job.problem, before, after)
            if not change.hard:
                moving = task.moving_cost(after) - task.moving_cost(before)
                task.offer(Standing(0, standing.cost + int(change.soft) + moving), lambda: after)
