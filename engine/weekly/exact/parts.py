"""A lower bound for any problem: the soft demands are shared out among parts, each solved by itself.

A part has its own copy of the courses that its demands depend on, and those hard demands that hold without
the other courses. Every valid timetable is a solution of each part, so their optima add up to a bound.
Parts begin as one teacher or class each, and are then joined in pairs for as long as that gains anything.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

from engine.mip import Model, Request, Stopped, TooLarge, Verdict, solve, total
from engine.mip.matrix import look
from engine.solving.stop import Stop
from engine.weekly.exact.domains import Domains, Impossible, binding
from engine.weekly.exact.incumbent import WeeklyJob
from engine.weekly.exact.linear.cuts import add_cuts, cost_cuts, full_cuts
from engine.weekly.exact.linear.formulation import Formulation, shaped_tracks
from engine.weekly.exact.scope import Scope
from engine.weekly.exact.target import Target
from engine.weekly.exact.tuning import for_proofs
from engine.weekly.lowering import Demand, demands, soft_scale
from engine.weekly.model import Kind, Lesson

LARGEST_PART = 150_000
SHORTEST_SECONDS = 0.5
MOST_SHARING = 60
"""An atom that more parts than this share says little about which of them belong together."""


@dataclass(eq=False)
class Part:
    soft: list[Demand]
    courses: set[str]
    halves: tuple["Part", ...] = ()
    bound: int = 0
    """In units of the soft scale."""
    settled: bool = False
    """The bound is its optimum."""

    def proven(self) -> Iterator["Part"]:
        """Itself and the parts within it, where they were proven to cost more than their halves."""
        for half in self.halves:
            yield from half.proven()
        if self.bound > sum(half.bound for half in self.halves):
            yield self


class Partition:
    """Raises `Stopped`, and `Impossible` with a proof."""

    def __init__(self, job: WeeklyJob, domains: Domains, soft: Sequence[Demand], target: Target) -> None:
        self._job, self._domains, self._target = job, domains, target
        self._scale = soft_scale(demands(job.problem))
        self._scope = Scope(domains, binding(demands(job.problem)))
        self._lessons: dict[str, list[Lesson]] = defaultdict(list)
        for lesson in job.start.lessons:
            self._lessons[lesson.course].append(lesson)
        owned: dict[tuple[str, str], Part] = {}
        for demand in soft:
            look(job.stop)
            part = owned.setdefault(self._owner(demand), Part([], set()))
            part.soft.append(demand)
            part.courses |= self._scope.courses(demand)
        self.parts = list(owned.values())

    def _owner(self, demand: Demand) -> tuple[str, str]:
        problem = self._job.problem
        atoms, courses = demand.primitive.watched()
        for atom in atoms:
            return "atom", atom
        for course in sorted(courses):
            teachers = (x for x in problem.atoms_in[course] if problem.atom[x].kind is Kind.TEACHER)
            return next((("atom", x) for x in teachers), ("course", course))
        return "", ""

    @property
    def bound(self) -> Fraction:
        return Fraction(sum(part.bound for part in self.parts), self._scale)

    def run(self, stop: Stop, report: Callable[[Fraction], None]) -> None:
        fruitless = 0
        while fruitless < 2 and not stop.expired:
            before = self.bound
            waiting = sorted((x for x in self.parts if not x.settled), key=lambda x: len(x.courses))
            for position, part in enumerate(waiting):
                share = stop.remaining / (2 * (len(waiting) - position))
                self._solve(part, stop.part(min(10.0, max(SHORTEST_SECONDS, share))))
                report(self.bound)
                if stop.expired:
                    return
            fruitless = 0 if self.bound > before else fruitless + 1
            if len(self.parts) <= 2 or 2 * sum(x.settled for x in waiting) < len(waiting):
                return
            self._join()

    def _solve(self, part: Part, stop: Stop) -> None:
        paid = self._target.of(part.soft)
        ceiling = None if paid is None else int(paid * self._scale)
        if part.bound == ceiling:
            part.settled = True
            return
        lessons = [lesson for course in sorted(part.courses) for lesson in self._lessons[course]]
        hard = self._scope.valid_for(part.courses)
        try:
            formulation = Formulation(
                Model(stop, LARGEST_PART), self._domains, lessons, None, shaped_tracks(part.soft)
            )
            formulation.state(hard, 1)
            add_cuts(formulation.tracks, full_cuts(formulation.tracks))
            self.state(formulation, part.soft, [part], ceiling)
            add_cuts(formulation.tracks, cost_cuts(formulation.tracks, part.soft))
        except (Stopped, TooLarge):
            return
        answer = solve(formulation.model.problem, stop, for_proofs(Request(workers=self._job.workers)))
        if answer.verdict is Verdict.INFEASIBLE:
            if ceiling is None:
                raise Impossible
            part.bound = ceiling
        elif answer.bound is not None:
            part.bound = max(part.bound, answer.bound if ceiling is None else min(ceiling, answer.bound))
        part.settled = answer.verdict in (Verdict.OPTIMAL, Verdict.INFEASIBLE)

    def state(
        self, formulation: Formulation, soft: Sequence[Demand], parts: Sequence[Part], ceiling: int | None
    ) -> None:
        """Sets the objective, below a ceiling, with what has been proven of some parts as cuts."""
        model = formulation.model
        costs = {id(demand): formulation.state([demand], self._scale) for demand in soft}
        for inner in (x for part in parts for x in part.proven()):
            model.at_least(total(costs[id(demand)] for demand in inner.soft), inner.bound)
        objective = total(costs.values())
        if ceiling is not None:
            model.at_most(objective, ceiling - 1)
        model.minimise(objective)

    def _join(self) -> None:
        """Pairs the parts that compete most for the same teachers, classes and rooms."""
        problem = self._job.problem
        users: dict[str, dict[int, int]] = defaultdict(Counter)
        for position, part in enumerate(self.parts):
            look(self._job.stop)
            for course in sorted(part.courses):
                for atom in problem.atoms_in[course]:
                    users[atom][position] += problem.course[course].periods
        ties: Counter[tuple[int, int]] = Counter()
        for loads in users.values():
            look(self._job.stop)
            for a, b in ((a, b) for a in loads for b in loads if a < b) if len(loads) <= MOST_SHARING else ():
                ties[a, b] += min(loads[a], loads[b])
        single, joined = dict(enumerate(self.parts)), []
        for (a, b), _weight in ties.most_common():
            if a in single and b in single:
                one, other = single.pop(a), single.pop(b)
                both = Part(one.soft + other.soft, one.courses | other.courses, (one, other))
                both.bound = one.bound + other.bound
                joined.append(both)
        self.parts = [*joined, *single.values()]
