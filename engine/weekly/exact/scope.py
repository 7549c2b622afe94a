"""Which demands still hold when a model leaves most courses out, so that a small part can prove something."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence

from engine.mip.matrix import look
from engine.weekly.exact.domains import Domains
from engine.weekly.lowering import Demand
from engine.weekly.primitives import (
    AtOnce,
    ChoiceCost,
    Distinct,
    Measure,
    Pair,
    Primitive,
    StartCost,
    Succession,
    Tally,
    Workload,
)

_GROWING = (
    Measure.BUSY,
    Measure.USED,
    Measure.LOAD,
    Measure.SPAN,
    Measure.BEYOND_RUN,
    Measure.BLOCKS,
    Measure.SETS,
)


def only_grows(primitive: Primitive) -> bool:
    """Whether its deviation never falls when a lesson is added."""
    match primitive:
        case Tally():
            leasts = (primitive.limits(position).least for position in range(len(primitive.windows)))
            return primitive.measure in _GROWING and not primitive.total.least and not any(leasts)
        case Pair():
            return not primitive.outermost
        case Workload():
            return not primitive.limits.least
    return isinstance(primitive, AtOnce | StartCost | ChoiceCost | Distinct | Succession)


class Scope:
    """Raises `Stopped` with the domains' stop rule."""

    def __init__(self, domains: Domains, indexed: Sequence[Demand] = ()) -> None:
        problem = domains.problem
        self._domains = domains
        self._may_occupy = {atom: set(courses) for atom, courses in problem.courses_on.items()}
        for course in problem.courses:
            look(domains.stop)
            for role in range(len(course.roles)):
                for resource in domains.choices(course, role):
                    for atom in () if resource is None else problem.atoms_of[resource]:
                        self._may_occupy[atom].add(course.id)
        self._indexed = indexed
        self._needs: list[Collection[str]] = []
        self._by_course: dict[str, list[int]] = defaultdict(list)
        for position, demand in enumerate(indexed):
            look(domains.stop)
            courses = self.courses(demand)
            self._needs.append(() if only_grows(demand.primitive) and not _of_two(demand) else courses)
            for identity in courses:
                self._by_course[identity].append(position)

    def courses(self, demand: Demand) -> set[str]:
        """Those whose lessons can change its deviation."""
        atoms, courses = demand.primitive.watched()
        found = set(courses).union(*(self._may_occupy[atom] for atom in atoms))
        track = getattr(demand.primitive, "track", None)
        return found & track.courses if track and track.courses is not None else found

    def valid_for(self, courses: Collection[str]) -> list[Demand]:
        """The indexed demands on some courses that every valid timetable keeps with these alone."""
        touched = sorted({position for course in courses for position in self._by_course.get(course, ())})
        return [self._indexed[x] for x in touched if all(course in courses for course in self._needs[x])]

    def needed(self, lowered: Iterable[Demand]) -> set[str]:
        """The courses that bear on some demands even while none of their lessons is placed."""
        bearing = (
            x for x in lowered if not only_grows(x.primitive) or getattr(x.primitive, "unplaced_too", False)
        )
        return set[str]().union(*map(self.courses, bearing))


def _of_two(demand: Demand) -> bool:
    """With one of its two courses left out it says nothing."""
    return isinstance(demand.primitive, Pair)
