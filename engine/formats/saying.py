"""What the writers share that say our rules as another program's constraints."""

from engine.weekly.model import Problem
from engine.weekly.primitives import Track


class Unsayable(Exception):
    """The format has no constraint that means the same."""


def courses_of(problem: Problem, track: Track) -> list[str]:
    """Those of a track whose lessons do not depend on what the solver chooses."""
    if track.atom is None:
        return sorted(track.courses or ())
    if any(problem.roles_for[owner] for owner in problem.atom[track.atom].owners):
        raise Unsayable
    return [x for x in problem.courses_on[track.atom] if track.courses is None or x in track.courses]
