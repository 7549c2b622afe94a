"""What moves need to know beyond costs: ties, allowed starts, first choices and likely company."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping

from engine.weekly.kernel.bundles import Bundler
from engine.weekly.kernel.invariants import Invariants, as_times, fixed_courses
from engine.weekly.kernel.numbering import Numbering
from engine.weekly.kernel.records import NOWHERE, Pool
from engine.weekly.lowering import Demand
from engine.weekly.model import Course, Kind
from engine.weekly.primitives import ChoiceCost, Distinct, Linked, Measure, Pair, Primitive, Tally, Travel
from engine.weekly.primitives import relations as r

_CLOSE = (r.SameStart(), r.Consecutive(), r.Adjacent(), r.DaysApart(0))
_MOST_COMPANIONS = 12


def _company(primitive: Primitive) -> tuple[str, ...]:
    """Courses whose lessons a primitive wants together or side by side."""
    if isinstance(primitive, Linked):
        return primitive.courses
    if isinstance(primitive, Pair) and primitive.relation in _CLOSE:
        return primitive.first, primitive.second
    if isinstance(primitive, Tally) and primitive.track.atom is None:
        courses = primitive.track.courses or frozenset()
        shapes = (Measure.BLOCKS, Measure.IDLE, Measure.RUNS, Measure.BEYOND_RUN)
        if primitive.measure in shapes and len(courses) <= _MOST_COMPANIONS:
            return tuple(sorted(courses))
    return ()


class Guidance:
    def __init__(
        self, invariants: Invariants, bundler: Bundler, numbering: Numbering, pool: Pool, scale: int
    ) -> None:
        self.invariants, self.bundles = invariants, bundler.of
        self._numbering, self._pool, self._scale = numbering, pool, scale
        self._choice_costs: dict[tuple[str, int], list[Demand]] = defaultdict(list)
        self._groups: dict[tuple[str, int], Demand] = {}
        self._neighbours: dict[tuple[str, int], int] = {}
        self._companions: dict[str, set[int]] = defaultdict(set)
        self._domains: dict[int, int] = {}
        self._choices: dict[Hashable, tuple[int, int, int, int]] = {}
        for demand in invariants.counted:
            primitive = demand.primitive
            if isinstance(primitive, ChoiceCost):
                self._choice_costs[primitive.course, primitive.role].append(demand)
            elif isinstance(primitive, Distinct):
                for role in primitive.roles:
                    if role not in self._groups or (demand.rule.hard and primitive.most == 1):
                        self._groups[role] = demand
            elif isinstance(primitive, Travel):
                if demand.rule.hard:
                    self._stay_together(primitive)
            elif id(demand) not in bundler.kept and (company := _company(primitive)):
                leaders = {self.leader(course) for course in company}
                for leader in leaders:
                    self._companions[leader].update(
                        numbering.course[x] for x in leaders if x != leader or len(company) == 1
                    )

    def _stay_together(self, travel: Travel) -> None:
        """Lessons between which there is little time to travel do well to try each other's rooms."""
        problem = self._numbering.problem
        roles = sorted(
            (course, position)
            for course in fixed_courses(problem, travel.track)
            for position, role in enumerate(problem.course[course].roles)
            if role.kind is Kind.ROOM
        )
        group = self._roles(roles)
        for role in roles:
            self._neighbours.setdefault(role, group)

    def _roles(self, roles: Iterable[tuple[str, int]]) -> int:
        return self._pool.list(x for course, role in roles for x in (self._numbering.course[course], role))

    def leader(self, course: str) -> str:
        return self.bundles[course].members[0][0].id

    def companions(self, course: Course) -> int:
        own = {self._numbering.course[course.id]} if self.bundles[course.id].allowed else set()
        return self._pool.list(sorted(self._companions[course.id] | own))

    def domains(self, course: Course) -> int:
        bundle = self.bundles[course.id]
        lengths = {*bundle.lengths, *bundle.allowed} if self.leader(course.id) == course.id else set()
        return self._pool.list(
            self._domain(bundle.starts(self.invariants, length) if length in lengths else 0)
            for length in range(1, max(lengths, default=0) + 1)
        )

    def _domain(self, starts: int) -> int:
        if starts not in self._domains:
            times = as_times(starts)
            flags = (starts >> time & 1 for time in range(self._numbering.problem.week.size))
            self._domains[starts] = self._pool.table((len(times), *times, *flags))
        return self._domains[starts]

    def role(self, course: Course, position: int) -> tuple[int, ...]:
        """The fields of its record."""
        rules = [
            (d.primitive, d.rule.hard, int(d.weight * self._scale))
            for d in self._choice_costs[course.id, position]
            if isinstance(d.primitive, ChoiceCost) and d.primitive.factor
        ]
        candidates = course.roles[position].candidates
        key = (
            candidates,
            *((tuple(p.costs.items()), p.other, p.empty, hard, weight) for p, hard, weight in rules),
        )
        if key not in self._choices:
            self._choices[key] = self._first_choices(candidates, rules)
        demand = self._groups.get((course.id, position))
        if demand is None or not isinstance(demand.primitive, Distinct):
            return *self._choices[key], self._neighbours.get((course.id, position), 0), 0
        sticky = demand.rule.hard and demand.primitive.most == 1
        return *self._choices[key], self._roles(demand.primitive.roles), sticky

    def _first_choices(
        self, candidates: tuple[str, ...], rules: list[tuple[ChoiceCost, bool, int]]
    ) -> tuple[int, int, int, int]:
        numbers: Mapping[str | None, int] = self._numbering.resource
        required = any(hard and rule.empty for rule, hard, _weight in rules)
        allowed = [
            x
            for x in dict.fromkeys(candidates)
            if not any(hard and rule.cost(x) for rule, hard, _weight in rules)
        ]
        costs = [NOWHERE] * len(numbers)
        for choice in (None, *allowed):
            costs[numbers[choice]] = min(
                NOWHERE - 1, sum(weight * rule.cost(choice) for rule, hard, weight in rules if not hard)
            )
        cheapest = min((costs[numbers[choice]] for choice in allowed), default=0)
        return (
            self._pool.list(numbers[choice] for choice in allowed),
            self._pool.table(costs),
            cheapest,
            required,
        )
