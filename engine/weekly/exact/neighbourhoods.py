"""Which lessons fix-and-optimize frees: those of some classes, of some teachers, or on some days."""

import random
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from engine.weekly.model import Kind, Problem, Timetable

GROWTH = 1.1
SHRINKAGE = 0.8


@dataclass
class Neighbourhood:
    kind: Kind
    by_days: bool
    lessons: float
    """About how many it frees."""
    merit: float = 1.0
    """How often it has gained of late."""

    def learn(self, solved: bool, gained: bool, most: int) -> None:
        if not solved:
            self.lessons = max(4.0, self.lessons * SHRINKAGE)
        elif not gained:
            self.lessons = min(float(most), self.lessons * GROWTH)
        self.merit = 0.8 * self.merit + 0.2 * (1.0 if gained else 0.15)


class Neighbourhoods:
    def __init__(self, problem: Problem, rng: random.Random) -> None:
        self._problem, self._rng = problem, rng
        self._all = [
            Neighbourhood(Kind.CLASS, False, 40),
            Neighbourhood(Kind.TEACHER, False, 60),
            Neighbourhood(Kind.CLASS, True, 60),
        ]

    def choose(self) -> Neighbourhood:
        return self._rng.choices(self._all, [x.merit for x in self._all])[0]

    def free(self, neighbourhood: Neighbourhood, timetable: Timetable, around: Sequence[int]) -> set[int]:
        """It spreads from one of the lessons `around`, to those who share its teachers and classes."""
        rng, lessons, days = self._rng, timetable.lessons, list(range(len(self._problem.week.days)))
        first = lessons[rng.choice(around or range(len(lessons)))]
        if neighbourhood.by_days:
            rng.shuffle(days)
            days.sort(key=lambda day: first.start is None or day != first.start.day)
            days = days[: max(2, round(len(days) * neighbourhood.lessons / len(lessons)))]
        of_course: dict[str, list[int]] = defaultdict(list)
        for position, lesson in enumerate(lessons):
            if lesson.start is None or lesson.start.day in days:
                of_course[lesson.course].append(position)
        found: set[int] = set()
        for courses in self._spreading(first.course, neighbourhood.kind):
            found.update(position for course in courses for position in of_course[course])
            if len(found) >= neighbourhood.lessons:
                break
        return found

    def _spreading(self, course: str, kind: Kind) -> Iterator[Sequence[str]]:
        """The courses of one atom after another. One that meets many of those before it tends to be next."""
        problem, rng = self._problem, self._rng
        left = dict.fromkeys(problem.course)
        near: list[str] = []
        while left:
            atoms = [x for x in problem.atoms_in[course] if problem.atom[x].kind is kind]
            courses = [x for x in (problem.courses_on[rng.choice(atoms)] if atoms else [course]) if x in left]
            yield courses
            for taken in courses:
                del left[taken]
                met = problem.atoms_in[taken]
                near += (x for atom in rng.sample(met, min(4, len(met))) for x in problem.courses_on[atom])
            near = [x for x in near if x in left]
            if left:
                course = rng.choice(near or list(left))
