"""Finds a few classes and rules that cannot hold together.

Forward search shows which classes are in trouble. Ever more of them go into an integer model until it
has no solution; then each class, rule and lock that is not needed for that is dropped again.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import TypeVar

from engine.mip import Model, Request, Stopped, TooLarge, Verdict, solve
from engine.semester.exact import causes
from engine.semester.exact.formulation import LARGEST, Formulation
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

FIRST_SUSPECTS = 8
FIRST_RULES = 12
TRIAL_SHARE = 0.25
"""Of the time left, what one model may take."""


def run(job: TermJob) -> TermOutcome:
    crew = Crew(Task(replace(job, mode=Mode.IMPROVE)))
    forward.construct(crew)
    investigate(crew, job.stop)
    forward.persist(crew, job.stop)
    return replace(crew.task.outcome(), bound=None)


def investigate(crew: Crew, stop: Stop) -> None:
    """After a forward search that failed, gives the task whatever causes can be proven."""
    task, job = crew.task, crew.task.job
    if task.valid:
        return
    found = list(causes.evident(job.problem, job.start))
    if not found:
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

    def _impossible(self, problem: Problem, classes: Sequence[int], students: Sequence[int] = ()) -> bool:
        """True only with a proof."""
        if self.stop.expired:
            return False
        stop = self.stop.part(self.stop.remaining * TRIAL_SHARE)
        reduced = Reduced(problem, self.crew.tables.campus)
        try:
            model = Model(stop, LARGEST)
            Formulation(model, reduced, Timetable.empty(problem), classes, students)
        except DeadEnd:
            return True
        except (Stopped, TooLarge):
            return False
        request = Request(workers=self.crew.task.job.workers, parameters=CP_SAT)
        return solve(model.problem, stop, request).verdict is Verdict.INFEASIBLE

    def _unplaceable(
        self, classes: Sequence[int], rules: Sequence[Distribution], locked: Sequence[int]
    ) -> bool:
        problem = with_locks(self.problem, {c: self.locks[c] for c in locked})
        return self._impossible(replace(problem, distributions=tuple(rules), students=()), classes)

    def courses(self) -> list[Cause[Problem]]:
        problem, found = self.problem, []
        for position, (course, students) in enumerate(zip(problem.courses, problem.students_of, strict=True)):
            if len({student for c in course.classes for student in self.best.rosters[c]}) < len(students):
                alone = replace(problem, students=(Student("", (position,)),) * len(students))
                if self._impossible(alone, (), range(len(students))):
                    found.append(causes.too_few_seats(problem, position))
        return found

    def _suspects(self) -> list[int]:
        """Every class, those that were unplaced or thrown out most often first, then their neighbours."""
        problem = self.problem
        trouble = [float(count) for count in self.crew.searches[0].trouble()]
        unplaced = [c for c, place in enumerate(self.best.placements) if not place]
        most = max(trouble) + 1
        for c in unplaced:
            trouble[c] += most
        near = [0.0] * len(trouble)
        for rule in problem.distributions:
            worst = max((trouble[c] for c in rule.classes), default=0) if rule.required else 0
            for c in rule.classes:
                near[c] = max(near[c], worst)
        demand = [0.0] * len(problem.rooms)
        for c, section in enumerate(problem.classes):
            for room in section.room_penalties:
                demand[room] = max(demand[room], trouble[c] / len(section.rooms))
        for c, place in enumerate(self.best.placements):
            if place and place.room is not None and self.crew.tables.pinned[c]:
                near[c] = max(near[c], demand[place.room])
        return sorted(range(len(trouble)), key=lambda c: -trouble[c] - near[c] / 8)

    def _guesses(self, rules: list[Distribution]) -> Iterator[Sequence[int]]:
        """The classes of each small rule that an unplaced class has, and then ever more suspects."""
        open_rules = (
            rule.classes for rule in rules if not all(self.best.placements[c] for c in rule.classes)
        )
        small = {classes for classes in open_rules if len(classes) <= 2 * FIRST_SUSPECTS}
        yield from sorted(small, key=lambda classes: (-len(classes), classes))[:FIRST_RULES]
        suspects, size = self._suspects(), FIRST_SUSPECTS
        while size < len(suspects):
            yield suspects[:size]
            size *= 2
        yield suspects

    def classes(self) -> list[Cause[Problem]]:
        if all(self.best.placements):
            return []
        rules = [rule for rule in self.problem.distributions if rule.required]
        locked = list(self.locks)
        proven = (guess for guess in self._guesses(rules) if self._unplaceable(guess, rules, locked))
        if not (guilty := self.crew.task.stuck or next(proven, ())):
            return []
        classes = _needed(guilty, lambda rest: self._unplaceable(rest, rules, locked))
        rules = [rule for rule in rules if not set(classes).isdisjoint(rule.classes)]
        rules = _needed(rules, lambda rest: self._unplaceable(classes, rest, locked))
        locked = _needed(
            [c for c in classes if c in self.locks], lambda rest: self._unplaceable(classes, rules, rest)
        )
        return [causes.cannot_be_placed(self.problem, sorted(classes), rules, sorted(locked))]
