"""Finds a few classes and rules that cannot hold together.

A search has to leave a class of each such set unplaced. So ever more of the classes around those go into
an integer model, until it has no solution; then each class, rule and lock that is not needed is dropped.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import islice
from typing import TypeVar

from engine.mip import Model, Request, Stopped, TooLarge, Verdict, load_solver, solve
from engine.semester.exact import causes
from engine.semester.exact.formulation import LARGEST, Formulation
from engine.semester.exact.friction import Friction
from engine.semester.exact.ilp import CP_SAT
from engine.semester.locks import with_locks
from engine.semester.model import Distribution, Problem, Student, Timetable
from engine.semester.preprocess import DeadEnd, Reduced
from engine.semester.search import forward
from engine.semester.search.crew import Crew
from engine.semester.task import Task, TermJob, TermOutcome
from engine.solving.job import Cause, Mode
from engine.solving.stop import Stop

Item = TypeVar("Item")

SEARCH_SHARE = 0.15
"""Of the time, the most that the first search may take."""
MOST_SEEDS = 12
FIRST_SIZE, LARGEST_APART = 4, 32
"""Of a neighbourhood. Larger ones grow from all the seeds together."""
LEAD = 4
"""A model in which classes may share rooms is far quicker, so it is tried on so many times the classes."""
TRIAL_SHARE = 0.25
"""Of the time left, what one model may take."""


def run(job: TermJob) -> TermOutcome:
    """A valid timetable found on the way is returned."""
    crew = Crew(Task(replace(job, mode=Mode.IMPROVE)))
    start = crew.encode(job.start)
    first_try = job.stop.part(job.stop.remaining * SEARCH_SHARE)
    crew.each(lambda search, stop: forward.begin(crew, search, start, stop), first_try)
    investigate(crew, job.stop)
    forward.persist(crew, job.stop)
    return replace(crew.task.outcome(), bound=None)


def investigate(crew: Crew, stop: Stop) -> None:
    """After a forward search that failed, gives the task whatever causes can be proven."""
    task, job = crew.task, crew.task.job
    if task.valid:
        return
    found = list(causes.evident(job.problem, job.start))
    if not found and not stop.expired:
        load_solver()
        inquiry = _Inquiry(crew, stop)
        found = [*inquiry.courses(), *inquiry.classes()]
    task.causes = tuple(found)
    task.impossible |= bool(found)


def _needed(items: Sequence[Item], suffices: Callable[[list[Item]], bool]) -> list[Item]:
    """Drops ever shorter runs of the items, the last first, wherever the rest suffices."""
    kept, length = list(items), len(items)
    while True:
        length = (length + 1) // 2
        for end in range(len(kept), 0, -length or -1):
            if suffices(rest := kept[: max(0, end - length)] + kept[end:]):
                kept = rest
        if length <= 1:
            return kept


class _Inquiry:
    def __init__(self, crew: Crew, stop: Stop) -> None:
        self.crew, self.stop = crew, stop
        self.problem, self.locks = crew.task.job.problem, crew.task.locks
        self.best = crew.task.best()[1]

    def _impossible(
        self, problem: Problem, classes: Sequence[int], students: Sequence[int] = (), crowded: bool = False
    ) -> bool:
        """True only with a proof."""
        if self.stop.expired:
            return False
        stop = self.stop.part(self.stop.remaining * TRIAL_SHARE)
        reduced = Reduced(problem, self.crew.tables.campus)
        try:
            model = Model(stop, LARGEST)
            Formulation(model, reduced, Timetable.empty(problem), classes, students, crowded)
        except DeadEnd:
            return True
        except (Stopped, TooLarge):
            return False
        request = Request(workers=self.crew.task.job.workers, parameters=CP_SAT)
        return solve(model.problem, stop, request).verdict is Verdict.INFEASIBLE

    def _unplaceable(
        self, classes: Sequence[int], rules: Sequence[Distribution], locked: Sequence[int], crowded: bool
    ) -> bool:
        problem = with_locks(self.problem, {c: self.locks[c] for c in locked})
        return self._impossible(
            replace(problem, distributions=tuple(rules), students=()), classes, (), crowded
        )

    def courses(self) -> list[Cause[Problem]]:
        problem, found = self.problem, []
        for position, (course, students) in enumerate(zip(problem.courses, problem.students_of, strict=True)):
            if len({student for c in course.classes for student in self.best.rosters[c]}) < len(students):
                alone = replace(problem, students=(Student("", (position,)),) * len(students))
                if self._impossible(alone, (), range(len(students))):
                    found.append(causes.too_few_seats(problem, position))
        return found

    def _guesses(self) -> Iterator[tuple[list[int], bool]]:
        """Ever larger neighbourhoods of the unplaced classes, each with whether rooms may be shared."""
        trouble = self.crew.searches[0].trouble()
        unplaced = [c for c, place in enumerate(self.best.placements) if not place]
        seeds = [[c] for c in sorted(unplaced, key=lambda c: -trouble[c])[:MOST_SEEDS]]
        friction = Friction(with_locks(self.problem, self.locks), self.crew.tables.campus)
        tried: set[tuple[frozenset[int], bool]] = set()
        for doublings in range((LEAD * len(trouble)).bit_length()):
            larger = FIRST_SIZE << doublings
            for size, crowded in ((larger, True), (larger // LEAD, False)):
                for centre in seeds if size <= LARGEST_APART else [unplaced]:
                    if size < FIRST_SIZE or self.stop.expired:
                        break
                    guess = list(islice(friction.around(centre), size))
                    if (key := (frozenset(guess), crowded)) not in tried:
                        tried.add(key)
                        yield guess, crowded

    def classes(self) -> list[Cause[Problem]]:
        if all(self.best.placements):
            return []
        rules = [rule for rule in self.problem.distributions if rule.required]
        locked, stuck = list(self.locks), self.crew.task.stuck
        proven = (
            (guess, crowded)
            for guess, crowded in self._guesses()
            if self._unplaceable(guess, rules, locked, crowded)
        )
        guilty, crowded = (stuck, False) if stuck else next(proven, ((), False))
        if not guilty:
            return []
        classes = _needed(guilty, lambda rest: self._unplaceable(rest, rules, locked, crowded))
        rules = [rule for rule in rules if not set(classes).isdisjoint(rule.classes)]
        rules = _needed(rules, lambda rest: self._unplaceable(classes, rest, locked, crowded))
        locked = [c for c in classes if c in self.locks]
        locked = _needed(locked, lambda rest: self._unplaceable(classes, rules, rest, crowded))
        return [causes.cannot_be_placed(self.problem, sorted(classes), rules, sorted(locked))]
