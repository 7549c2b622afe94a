"""Running totals: how many periods each teacher, class and room has, and how many it could have."""

from typing import NamedTuple

from engine.weekly.model import Problem


class Load(NamedTuple):
    periods: int
    available: int
    possible: int
    """Further periods for which it is one of the candidates."""

    @property
    def excess(self) -> int:
        return self.periods - self.available


def loads(problem: Problem) -> dict[str, Load]:
    """By resource. That of a class with groups is the load of its busiest pupils."""
    week = problem.week
    by_atom = {
        atom: Load(
            sum(problem.course[course].periods for course in courses),
            week.size - len(week.closed | problem.unavailable[atom]),
            0,
        )
        for atom, courses in problem.courses_on.items()
    }
    found = {}
    for identity, atoms in problem.atoms_of.items():
        busiest = max((by_atom[atom] for atom in atoms), key=lambda load: load.excess, default=Load(0, 0, 0))
        offered = {course for course, _role in problem.roles_for[identity]}
        found[identity] = busiest._replace(possible=sum(problem.course[x].periods for x in offered))
    return found
