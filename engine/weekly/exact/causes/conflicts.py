"""Finds requirements that cannot hold together, and drops all that the conflict does not need.

A set counts as a conflict only once it has been refuted, so stopping early leaves a longer proof, never a
wrong one.
"""

from collections import Counter, defaultdict, deque
from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property

from engine.mip import Answer, Matrix, Model, Request, Stopped, TooLarge, Verdict, solve, total
from engine.mip.matrix import look
from engine.mip.refuter import Refuter
from engine.solving.stop import Stop
from engine.weekly.exact.causes.requirements import Requirement, goes_without_saying, requirements
from engine.weekly.exact.domains import Domains, binding
from engine.weekly.exact.incumbent import WeeklyJob
from engine.weekly.exact.linear.cuts import add_cuts, full_cuts
from engine.weekly.exact.linear.formulation import Formulation
from engine.weekly.exact.linear.whole import RELAXATION_SECONDS, any_solution
from engine.weekly.exact.scope import Scope
from engine.weekly.exact.size import LARGEST
from engine.weekly.exact.tuning import for_validity, with_relaxation
from engine.weekly.lowering import Demand, demands
from engine.weekly.model import Lesson, Timetable
from engine.weekly.rules.always import AllPlaced

Conflict = list[Requirement]

EFFORT = 0.2
"""For one trial while a conflict shrinks."""
READABLE = 30
"""So many requirements, besides courses, can be shown as they are."""
POLISH = 500_000
"""The sizes of the models that one pass may try, added up, once the conflict is readable."""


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
        self._tunings = [for_validity, with_relaxation]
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
        self.work = model.size

    @cached_property
    def _refuter(self) -> Refuter:
        return Refuter(self._matrix, list(self._switch.values()))

    def counted_out(self, asked: Conflict) -> Conflict | None:
        """Those to blame, if the linear relaxation proves that some are."""
        stop = self._stop.part(min(RELAXATION_SECONDS, self._stop.remaining / 2))
        core = self._refuter.core([self._switch[x] for x in asked], stop)
        return None if core is None else [x for x in asked if self._switch[x] in core]

    def refuted(self, asked: Conflict) -> Conflict | None:
        """Those to blame, if CP-SAT proves that some are. A way to search that fails once is given up."""
        on = [self._switch[x] for x in asked]
        off = dict.fromkeys(set(self._switch.values()).difference(on), 0)
        while self._tunings:
            request = self._tunings[0](Request(assumptions=on, fixed=off, effort=EFFORT))
            answer = solve(self._matrix, self._stop, request)
            if answer.verdict is not Verdict.UNKNOWN:
                core = set(answer.core)
                return None if answer.values else [x for x in asked if self._switch[x] in core]
            del self._tunings[0]
        # Switches that are simply set let presolve work, though nothing then says which were to blame.
        request = with_relaxation(Request(fixed=off | dict.fromkeys(on, 1), effort=EFFORT))
        return asked if solve(self._matrix, self._stop, request).verdict is Verdict.INFEASIBLE else None


def narrowed(trials: Trials, conflict: Conflict, stop: Stop) -> Conflict:
    """Whole requirements go first, and then single periods of unavailability."""
    narrowing = _Narrowing(trials, conflict, stop)
    with suppress(Stopped, TooLarge):
        narrowing.run()
    return narrowing.conflict


class _Narrowing:
    def __init__(self, trials: Trials, conflict: Conflict, stop: Stop) -> None:
        self.conflict = conflict
        self._trials, self._stop = trials, stop
        self._work = 0
        self._board: _Switchboard | None = None

    def run(self) -> None:
        # Most conflicts are counts, which the relaxation sees in a moment and clause learning hardly at all.
        counting = self._drop((), counting=True)
        if not counting:
            self._drop((), counting=False)
        self._shrink(self.conflict, counting)
        whole = set(self.conflict)
        self.conflict, self._board = [piece for x in self.conflict for piece in x.pieces()], None
        self._shrink([x for x in self.conflict if x not in whole], counting)
        if counting and len(self.conflict) <= 2 * READABLE:
            self._shrink(self.conflict, counting=False)

    def _drop(self, dropped: Collection[Requirement], counting: bool) -> bool:
        look(self._stop)
        if self._board is None or 2 * len(self.conflict) < self._board.size:
            self._board = _Switchboard(self._trials, self.conflict, self._stop)
        self._work += self._board.work
        asked = [x for x in self.conflict if x not in dropped]
        core = self._board.counted_out(asked) if counting else self._board.refuted(asked)
        if core is not None:
            self.conflict = core
        return core is not None

    def _shrink(self, candidates: Conflict, counting: bool) -> None:
        """Drops runs of alike requirements, halving a run that holds one that is needed."""
        runs: dict[type, Conflict] = defaultdict(list)
        for requirement in sorted(candidates, key=lambda x: x.of(AllPlaced)):
            runs[type(requirement.demands[0].rule if requirement.demands else None)].append(requirement)
        waiting, enough = deque(runs.values()), self._work + POLISH
        while waiting:
            if self._work > enough and sum(not x.of(AllPlaced) for x in self.conflict) <= READABLE:
                return
            left = set(self.conflict)
            run = [x for x in waiting.popleft() if x in left]
            if run and not self._drop(set(run), counting) and len(run) > 1:
                waiting += run[: len(run) // 2], run[len(run) // 2 :]
