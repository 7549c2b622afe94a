"""How large an integer model would be, known before it is built."""

from collections.abc import Iterable

from engine.i18n import _
from engine.weekly.lowering import Demand, demands
from engine.weekly.model import Course, Problem
from engine.weekly.primitives import Pair

LARGEST = 3_000_000
"""Variables and coefficients together. With its solver, a model of this size takes about 2 GB."""


def estimate(problem: Problem, lowered: Iterable[Demand]) -> int:
    """Roughly its variables and coefficients."""
    size = problem.week.size
    longest = max((len(day) for day in problem.week.by_day), default=0)

    def lengths(course: Course) -> Iterable[int]:
        return range(1, min(course.periods, longest, 4) + 1) if course.flexible else set(course.lengths)

    found = 0
    for course in problem.courses:
        candidates = sum(len(role.candidates) for role in course.roles)
        atoms = len(problem.atoms_in[course.id])
        found += size * sum(3 + length * 2 * atoms + (2 + length) * candidates for length in lengths(course))
    for demand in lowered:
        if isinstance(demand.primitive, Pair):
            found += size * (6 if demand.rule.hard else longest + 6)
    return found


def too_large() -> str:
    return _("This problem is too large for a single integer model.")


def refusal(problem: Problem) -> str | None:
    return too_large() if estimate(problem, demands(problem)) > LARGEST else None
