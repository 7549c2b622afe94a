"""Scores and prices for one problem, safe to ask for from several threads."""

import threading
from collections.abc import Mapping
from functools import cached_property
from typing import TYPE_CHECKING

from engine.solving.score import Cost, Score
from engine.weekly.evaluator import Evaluator
from engine.weekly.model import Lesson, Problem, Timetable

if TYPE_CHECKING:
    from engine.weekly.kernel.pricing import Pricer

Changes = Mapping[int, Lesson]
"""Lessons, by position, that take the place of a timetable's."""


class Judge:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self._scoring, self._pricing = threading.Lock(), threading.Lock()
        self._loaded: Timetable | None = None

    @cached_property
    def _evaluator(self) -> Evaluator:
        return Evaluator(self.problem)

    @cached_property
    def _pricer(self) -> "Pricer":
        from engine.weekly.kernel.pricing import Pricer

        return Pricer(self.problem)

    def score(self, timetable: Timetable) -> Score:
        with self._scoring:
            return self._evaluator.score(timetable)

    def price(self, timetable: Timetable, changes: Changes) -> Cost:
        with self._pricing:
            if self._loaded is not timetable:
                self._follow(timetable)
            return self._pricer.price(changes)

    def _follow(self, timetable: Timetable) -> None:
        last, self._loaded = self._loaded, None
        if last is not None and last.shape() == timetable.shape():
            pairs = enumerate(zip(last.lessons, timetable.lessons, strict=True))
            self._pricer.apply({at: new for at, (old, new) in pairs if old is not new})
        else:
            self._pricer.load(timetable)
        self._loaded = timetable
