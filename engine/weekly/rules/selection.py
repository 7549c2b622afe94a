"""Whom or what a rule applies to."""

from dataclasses import dataclass

from engine.weekly.model import Atom, Course, Kind, Problem


@dataclass(frozen=True)
class Selection:
    """Every field that is filled must match, by any of its values. With none filled, all match."""

    resources: tuple[str, ...] = ()
    courses: tuple[str, ...] = ()
    subjects: tuple[str, ...] = ()
    tags: tuple[str, ...] = ()

    @property
    def everyone(self) -> bool:
        return not (self.resources or self.courses or self.subjects or self.tags)

    def pick_courses(self, problem: Problem) -> list[Course]:
        """In the order named, if they are named. A class selects the courses of its groups too."""
        courses = [problem.course[x] for x in dict.fromkeys(self.courses)] or list(problem.courses)
        if self.resources:
            atoms = (atom for resource in self.resources for atom in problem.atoms_of[resource])
            attended = {course for atom in atoms for course in problem.courses_on[atom]}
            courses = [course for course in courses if course.id in attended]
        if self.subjects:
            courses = [course for course in courses if course.subject in self.subjects]
        return [course for course in courses if not self.tags or not course.tags.isdisjoint(self.tags)]

    def pick_atoms(self, problem: Problem, kinds: tuple[Kind, ...]) -> list[Atom]:
        """Subjects and courses select those who have lessons in them."""
        named = dict.fromkeys(atom for resource in self.resources for atom in problem.atoms_of[resource])
        atoms = [problem.atom[atom] for atom in (named if self.resources else problem.atom)]
        if self.tags:
            tagged = {r.id for r in problem.resources if not r.tags.isdisjoint(self.tags)}
            atoms = [atom for atom in atoms if not tagged.isdisjoint(atom.owners)]
        if self.courses or self.subjects:
            courses = Selection(courses=self.courses, subjects=self.subjects).pick_courses(problem)
            involved = {atom for course in courses for atom in problem.atoms_in[course.id]}
            candidates = {x for course in courses for role in course.roles for x in role.candidates}
            atoms = [atom for atom in atoms if atom.id in involved or not candidates.isdisjoint(atom.owners)]
        return [atom for atom in atoms if atom.kind in kinds]

    def unknown(self, problem: Problem) -> list[str]:
        """The ids that it names and the problem lacks."""
        resources = [x for x in self.resources if x not in problem.resource]
        return resources + [x for x in self.courses if x not in problem.course]
