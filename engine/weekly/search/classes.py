"""The weeks that the class-by-class methods work on."""

from engine.i18n import _
from engine.weekly.kernel.numbering import Numbering
from engine.weekly.model import Kind, Problem


def courses_by_class(problem: Problem) -> list[tuple[str, ...]]:
    """The courses of each class, or of each group of a divided one. With no classes, of each teacher."""
    for kind in (Kind.CLASS, Kind.TEACHER):
        atoms = (atom for resource in problem.of_kind(kind) for atom in problem.atoms_of[resource.id])
        if found := [courses for courses in dict.fromkeys(problem.courses_on[x] for x in atoms) if courses]:
            return found
    return []


def lessons_by_class(numbering: Numbering) -> list[list[int]]:
    return [
        [lesson for course in courses for lesson in numbering.of_course[course]]
        for courses in courses_by_class(numbering.problem)
    ]


def refusal(problem: Problem) -> str | None:
    if problem.courses and not courses_by_class(problem):
        return _("This method works on one class or teacher at a time, and no lesson here has either.")
    return None
