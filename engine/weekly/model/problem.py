"""A whole school, and the look-ups that rules and solvers need of it."""

from collections import defaultdict
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

from engine.weekly.model.course import Course
from engine.weekly.model.resource import Atom, Extras, Kind, Resource, find_atoms
from engine.weekly.model.week import Week

if TYPE_CHECKING:
    from engine.weekly.rules.base import Rule


@dataclass(frozen=True)
class Problem:
    week: Week
    resources: tuple[Resource, ...] = ()
    courses: tuple[Course, ...] = ()
    rules: "tuple[Rule, ...]" = ()
    """Beside those that always apply (see `rules.always`), which an entry of the same name overrides."""
    name: str = ""
    extras: Extras = ()

    @cached_property
    def resource(self) -> dict[str, Resource]:
        return {resource.id: resource for resource in self.resources}

    @cached_property
    def course(self) -> dict[str, Course]:
        return {course.id: course for course in self.courses}

    @cached_property
    def atom(self) -> dict[str, Atom]:
        return {atom.id: atom for atom in find_atoms(self.resources)}

    @cached_property
    def atoms_of(self) -> dict[str, tuple[str, ...]]:
        """By resource."""
        found: dict[str, list[str]] = {resource.id: [] for resource in self.resources}
        for atom in self.atom.values():
            for owner in atom.owners:
                found[owner].append(atom.id)
        return {resource: tuple(atoms) for resource, atoms in found.items()}

    @cached_property
    def atoms_in(self) -> dict[str, tuple[str, ...]]:
        """By course: the atoms that its every lesson occupies."""
        return {
            course.id: tuple(
                dict.fromkeys(a for resource in course.resources for a in self.atoms_of[resource])
            )
            for course in self.courses
        }

    @cached_property
    def courses_on(self) -> dict[str, tuple[str, ...]]:
        """By atom: the courses whose every lesson occupies it."""
        found: dict[str, list[str]] = {atom: [] for atom in self.atom}
        for course, atoms in self.atoms_in.items():
            for atom in atoms:
                found[atom].append(course)
        return {atom: tuple(courses) for atom, courses in found.items()}

    @cached_property
    def roles_for(self) -> dict[str, tuple[tuple[str, int], ...]]:
        """By resource: each course and role in which it is a candidate."""
        found: dict[str, list[tuple[str, int]]] = defaultdict(list)
        for course in self.courses:
            for position, role in enumerate(course.roles):
                for candidate in role.candidates:
                    found[candidate].append((course.id, position))
        return {resource.id: tuple(found[resource.id]) for resource in self.resources}

    @cached_property
    def unavailable(self) -> dict[str, frozenset[int]]:
        """By atom: the times at which any of its owners is unavailable."""
        own = {r.id: self.week.times(r.unavailable) for r in self.resources if r.unavailable}
        return {
            atom.id: frozenset().union(*(own[owner] for owner in atom.owners if owner in own))
            for atom in self.atom.values()
        }

    def with_course(self, course: Course) -> "Problem":
        """With a course in the place of the one that has its id."""
        return replace(self, courses=tuple(course if each.id == course.id else each for each in self.courses))

    def of_kind(self, kind: Kind) -> tuple[Resource, ...]:
        return tuple(resource for resource in self.resources if resource.kind == kind)

    def fixed(self, course: Course, kind: Kind) -> tuple[Resource, ...]:
        """A course's own resources of one kind."""
        return tuple(r for r in map(self.resource.__getitem__, course.resources) if r.kind == kind)

    def attendance(self, course: Course) -> int:
        if course.size is not None:
            return course.size
        pupils = sum(group.size or 0 for group in self.fixed(course, Kind.CLASS))
        return pupils + sum(student.size or 1 for student in self.fixed(course, Kind.STUDENT))

    def course_name(self, course: Course) -> str:
        """Such as "Maths (7A)"."""
        named = self.fixed(course, Kind.CLASS) or self.fixed(course, Kind.TEACHER)
        names = ", ".join(resource.name for resource in named[:3]) + ("…" if len(named) > 3 else "")
        subject = course.title
        return f"{subject} ({names})" if names else subject
