"""Finds requirements that cannot hold together, and drops all that the conflict does not need.

A set counts as a conflict only once CP-SAT has refuted it, so stopping early leaves a longer proof, never a
wrong one.
"""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import replace

from engine.mip import Answer, Matrix, Model, Request, Stopped, TooLarge, Verdict, solve, total
from engine.solving.stop import Stop
from engine.weekly.exact.causes.requirements import Requirement, goes_without_saying, requirements
from engine.weekly.exact.domains import Domains, binding
from engine.weekly.exact.incumbent import WeeklyJob
from engine.weekly.exact.linear.cuts import add_cuts, full_cuts
from engine.weekly.exact.linear.formulation import Formulation
from engine.weekly.exact.linear.whole import any_solution
from engine.weekly.exact.scope import Scope
from engine.weekly.exact.size import LARGEST
from engine.weekly.exact.tuning import with_relaxation
from engine.weekly.lowering import Demand, demands
from engine.weekly.model import Lesson, Timetable
from engine.weekly.rules.always import AllPlaced

Conflict = list[Requirement]

EFFORT = 0.5
"""For one trial while a conflict shrinks."""


class Trials:
    """Any method may raise `Stopped` or `TooLarge`."""

    def __init__(self, job: WeeklyJob) -> None:
        self._job = job
        self.problem = job.problem
        self.hard = binding(demands(job.problem))
        self._given = [x for x in self.hard if goes_without_saying(x)]
        self._scope = Scope(Domains(job.problem, self._given, job.stop), self.hard)
        self.everything = requirements(self.hard, job.start.lessons)

    def among(self, courses: Collection[str]) -> Conflict:
        """The requirements that can be tried on some courses alone."""
        valid = set(map(id, self._scope.valid_for(courses)))
        return [
            x
            for x in self.everything
            if (x.lock.course in courses if x.lock else not valid.isdisjoint(map(id, x.demands)))
            and self._scope.needed(x.demands).issubset(courses)
        ]

    def whole(self, stop: Stop) -> Timetable | bool:
        """A valid timetable, or else whether there is proven to be none."""
        formulation, answer = self._try(self.hard, self._job.start.lessons, stop)
        if answer.values is not None:
            return formulation.decisions.timetable(answer.values)
        return answer.verdict is Verdict.INFEASIBLE

    def refutes(self, asked: Conflict, stop: Stop) -> bool:
        lessons, given = self.stage(asked)
        hard = [*given, *(demand for x in asked for demand in x.demands)]
        return self._try(hard, lessons, stop)[1].verdict is Verdict.INFEASIBLE

    def _try(
        self, hard: Sequence[Demand], lessons: Sequence[Lesson], stop: Stop
    ) -> tuple[Formulation, Answer]:
        formulation = Formulation(Model(stop, LARGEST), Domains(self.problem, hard, stop), lessons)
        formulation.state(hard, 1)
        add_cuts(formulation.tracks, full_cuts(formulation.tracks))
        return formulation, any_solution(formulation, stop, Request(seed=self._job.seed))

    def stage(self, asked: Conflict) -> tuple[list[Lesson], list[Demand]]:
        """The lessons that some requirements need, and what goes without saying for those."""
        courses = self._scope.needed(demand for x in asked for demand in x.demands)
        courses.update(x.lock.course for x in asked if x.lock)
        locks = {id(x.lock) for x in asked}
        lessons = [
            x if id(x) in locks or not x.locked else replace(x, locked=False)
            for x in self._job.start.lessons
            if x.course in courses
        ]
        return lessons, list(filter(goes_without_saying, self._scope.valid_for(courses)))


class _Switchboard:
    """One model in which each requirement holds only while its switch is on."""

    def __init__(self, trials: Trials, asked: Conflict, stop: Stop) -> None:
        self.size = len(asked)
        self._stop = stop
        self._assuming = True
        lessons, given = trials.stage(asked)
        model = Model(stop, LARGEST)
        unlocked = [replace(lesson, locked=False) for lesson in lessons]
        formulation = Formulation(model, Domains(trials.problem, given, stop), unlocked)
        formulation.state(given, 1)
        self._switch = {}
        alike: Counter[Lesson] = Counter()
        for requirement in asked:
            switch = model.binary("on")
            self._switch[requirement] = switch.variable
            for demand in requirement.demands:
                formulation.require(demand, switch)
            if lock := requirement.lock:
                alike[lock] += 1
                model.at_least(total(formulation.decisions.standing_for(lock)), switch * alike[lock])
        self._matrix = Matrix(model.problem, stop)

    def refuted(self, asked: Conflict) -> Conflict | None:
        """Those to blame, if it is proven that some are."""
        on = [self._switch[x] for x in asked]
        off = dict.fromkeys(set(self._switch.values()).difference(on), 0)
        if self._assuming:
            request = with_relaxation(Request(assumptions=on, fixed=off, effort=EFFORT))
            answer = solve(self._matrix, self._stop, request)
            if answer.verdict is not Verdict.UNKNOWN:
                core = set(answer.core)
                return None if answer.values else [x for x in asked if self._switch[x] in core]
            self._assuming = False
        # Switches that are simply set let presolve work, though nothing then says which were to blame.
        request = with_relaxation(Request(fixed=off | dict.fromkeys(on, 1), effort=EFFORT))
        return asked if solve(self._matrix, self._stop, request).verdict is Verdict.INFEASIBLE else None


def narrowed(trials: Trials, conflict: Conflict, stop: Stop) -> Conflict:
    """First whole requirements go, and then single periods of unavailability."""
    conflict = _shrunk(trials, conflict, stop)
    pieces = [piece for requirement in conflict for piece in requirement.pieces()]
    if len(pieces) == len(conflict) or stop.expired:
        return conflict
    return _shrunk(trials, pieces, stop, needed=set(conflict))


def _shrunk(trials: Trials, conflict: Conflict, stop: Stop, needed: Collection[Requirement] = ()) -> Conflict:
    # Courses go first: each one less makes the model smaller, and takes the rules about it along.
    untried = sorted((x for x in conflict if x not in needed), key=lambda x: not x.of(AllPlaced))
    step, board = 0, None
    try:
        while untried and not stop.expired:
            if board is None or 2 * len(conflict) < board.size:
                board = _Switchboard(trials, conflict, stop)
            dropped = set(untried[:step])
            core = board.refuted([x for x in conflict if x not in dropped])
            if core is not None:
                conflict, kept = core, set(core)
                untried = [x for x in untried if x in kept]
                step = max(1, min(2 * step, len(untried) // 2))
            elif step == 1:
                del untried[0]
            else:
                step = step // 2 or max(1, len(untried) // 4)
    except (Stopped, TooLarge):
        pass
    return conflict
