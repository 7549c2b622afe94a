"""The six ways in which fix-and-optimize picks the classes and students to set free."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from random import Random
from typing import NamedTuple

from engine.semester.model import Problem


class Freed(NamedTuple):
    classes: list[int]
    students: list[int]


class Neighbourhoods:
    def __init__(self, problem: Problem, random: Random) -> None:
        self.problem, self.random = problem, random
        self.all: tuple[Callable[[int], Freed], ...] = (
            self.at_random,
            self.classes_sharing_students,
            self.students_sharing_courses,
            self.classes_of_random_students,
            self.students_of_random_classes,
            self.by_distributions,
        )
        if not any(student.courses for student in problem.students):
            self.all = (self.at_random, self.by_distributions)

    def at_random(self, size: int) -> Freed:
        return Freed(self._every_class()[:size], self._every_student()[:size])

    def classes_sharing_students(self, size: int) -> Freed:
        return self._with_students(_spread(self._every_class(), self._fellow_classes, size), size)

    def students_sharing_courses(self, size: int) -> Freed:
        return self._with_classes(_spread(self._every_student(), self._fellow_students, size), size)

    def classes_of_random_students(self, size: int) -> Freed:
        return self._with_classes(self._every_student()[:size], size)

    def students_of_random_classes(self, size: int) -> Freed:
        return self._with_students(self._every_class()[:size], size)

    def by_distributions(self, size: int) -> Freed:
        return self._with_students(_spread(self._every_class(), self._bound_classes, size), size)

    def _shuffled(self, items: Iterable[int]) -> list[int]:
        shuffled = list(items)
        self.random.shuffle(shuffled)
        return shuffled

    def _every_class(self) -> list[int]:
        return self._shuffled(range(len(self.problem.classes)))

    def _every_student(self) -> list[int]:
        return self._shuffled(range(len(self.problem.students)))

    def _students_of(self, c: int) -> list[int]:
        return self._shuffled(self.problem.students_of[self.problem.course_of[c]])

    def _classes_of(self, student: int) -> list[int]:
        courses = self._shuffled(self.problem.students[student].courses)
        return [c for course in courses for c in self.problem.courses[course].classes]

    def _fellow_classes(self, c: int) -> Iterator[int]:
        return (other for student in self._students_of(c) for other in self._classes_of(student))

    def _fellow_students(self, student: int) -> Iterator[int]:
        courses = self._shuffled(self.problem.students[student].courses)
        return (other for course in courses for other in self._shuffled(self.problem.students_of[course]))

    def _bound_classes(self, c: int) -> Iterator[int]:
        entries = self._shuffled(self.problem.distributions_of[c])
        return (other for entry in entries for other in self.problem.distributions[entry].classes)

    def _with_students(self, classes: list[int], size: int) -> Freed:
        return Freed(classes, _first((student for c in classes for student in self._students_of(c)), size))

    def _with_classes(self, students: list[int], size: int) -> Freed:
        return Freed(_first((c for student in students for c in self._classes_of(student)), size), students)


def _first(candidates: Iterable[int], size: int) -> list[int]:
    found: dict[int, None] = {}
    for candidate in candidates:
        found[candidate] = None
        if len(found) == size:
            break
    return list(found)


def _spread(seeds: list[int], neighbours: Callable[[int], Iterable[int]], size: int) -> list[int]:
    """Breadth first, going on from the next seed when nothing more can be reached."""

    def reached() -> Iterator[int]:
        seen: set[int] = set()
        for seed in seeds:
            queue = deque([iter([seed])])
            while queue:
                for item in queue.popleft():
                    if item not in seen:
                        seen.add(item)
                        yield item
                        queue.append(iter(neighbours(item)))

    return _first(reached(), size)
