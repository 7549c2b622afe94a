"""The best timetable and bound so far, judged by the plain evaluator and reported as they improve."""

import threading
from fractions import Fraction

from engine.solving.job import Job, Outcome, Progress
from engine.solving.score import Cost, Score
from engine.weekly.evaluator import Evaluator
from engine.weekly.model import Problem, Timetable

WeeklyJob = Job[Problem, Timetable]
WeeklyOutcome = Outcome[Problem, Timetable]


class Incumbent:
    """Safe to use from several threads."""

    def __init__(self, job: WeeklyJob) -> None:
        self.timetable: Timetable | None = None
        self.cost: Cost | None = None
        self.bound: Fraction | None = None
        self._score = Score(())
        self._job = job
        self._evaluator = Evaluator(job.problem)
        self._lock = threading.RLock()

    @property
    def valid(self) -> bool:
        return self.cost is not None and self.cost.hard == 0

    @property
    def proven(self) -> bool:
        return self.bound is not None and self.cost == Cost(0, self.bound)

    def offer(self, timetable: Timetable) -> bool:
        """Keeps a timetable that is no worse, and says whether it is better."""
        with self._lock:
            score = self._evaluator.score(timetable)
            cost = score.cost
            better = self.cost is None or cost < self.cost
            if better or cost == self.cost:
                self.timetable, self.cost, self._score = timetable, cost, score
            if better:
                self._job.report(Progress(cost, timetable))
            return better

    def offenders(self) -> list[int]:
        """The lessons that break hard rules or, if none does, soft ones."""
        violations = self._score.violations
        return [x for found in violations if found.hard or self.valid for x in found.lessons]

    def prove(self, bound: Fraction) -> None:
        with self._lock:
            if self.bound is None or bound > self.bound:
                self.bound = bound
                self._job.report(Progress(bound=bound))

    def outcome(self) -> WeeklyOutcome:
        return Outcome(self.timetable, self.bound)
