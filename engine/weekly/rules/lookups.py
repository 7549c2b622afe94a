"""What rules ask of a problem, beyond the problem's own look-ups."""

from collections.abc import Iterable, Iterator

from engine.weekly.model import Atom, Course, Kind, Problem, Role
from engine.weekly.primitives import Track
from engine.weekly.rules.memo import kept
from engine.weekly.rules.selection import Selection

PUPILS = (Kind.CLASS, Kind.STUDENT)


@kept
def possible_courses(problem: Problem, atom: str) -> tuple[str, ...]:
    """Those that occupy an atom, and those that may choose it."""
    offers = (course for owner in problem.atom[atom].owners for course, _role in problem.roles_for[owner])
    return tuple(dict.fromkeys((*problem.courses_on[atom], *offers)))


def periods_of(problem: Problem, courses: Iterable[str]) -> int:
    return sum(problem.course[course].periods for course in courses)


@kept
def most_periods(problem: Problem, atom: str) -> int:
    """The most for which an atom can be busy."""
    return periods_of(problem, possible_courses(problem, atom))


def most_lessons(course: Course) -> int:
    return course.periods if course.flexible else len(course.lengths)


@kept
def selected(problem: Problem, selection: Selection) -> frozenset[str]:
    return frozenset(course.id for course in selection.pick_courses(problem))


def selected_on(problem: Problem, atom: Atom, selection: Selection) -> frozenset[str]:
    """The selected courses that an atom may have."""
    return selected(problem, selection).intersection(possible_courses(problem, atom.id))


def track_of(courses: Iterable[Course]) -> Track:
    return Track.of(*(course.id for course in courses))


def pupils_in(problem: Problem, course: Course) -> list[str]:
    """The atoms of its classes and students."""
    return [atom for atom in problem.atoms_in[course.id] if problem.atom[atom].kind in PUPILS]


def share_an_atom(problem: Problem, courses: tuple[Course, ...]) -> bool:
    """If so, any overlap between them is already a clash."""
    first, *rest = (problem.atoms_in[course.id] for course in courses)
    return bool(set(first).intersection(*rest))


def roles_of(course: Course, kind: Kind) -> Iterator[tuple[int, Role]]:
    return ((position, role) for position, role in enumerate(course.roles) if role.kind == kind)
