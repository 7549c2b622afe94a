"""The variables that give each free student classes, with the hierarchy, the limits and the conflicts."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from itertools import combinations

from engine.mip import ONE, Linear, Values, total, weighted
from engine.semester.exact.pairs import Pairs, highest
from engine.semester.model import Course, Timetable
from engine.semester.preprocess import Reduced

Seats = dict[int, Linear]
"""Whether a student takes each class of a subpart."""


class Enrolments:
    def __init__(self, pairs: Pairs, reduced: Reduced, free: Collection[int]) -> None:
        self.pairs, self.reduced, self.free = pairs, reduced, set(free)
        self.model, self.problem, self.base = pairs.model, reduced.problem, pairs.places.base
        self.seats = {
            student: [
                seats
                for k in self.problem.students[student].courses
                for seats in self._take(self.problem.courses[k])
            ]
            for student in sorted(self.free)
        }
        wanted: dict[int, list[Linear]] = defaultdict(list)
        for subparts in self.seats.values():
            for seats in subparts:
                for c, taken in seats.items():
                    wanted[c].append(taken)
        for c, takers in wanted.items():
            seated = sum(student not in self.free for student in self.base.rosters[c])
            self.model.at_most(total(takers), self.problem.classes[c].limit - seated)

    def _one_of(self, count: int, whole: Linear) -> list[Linear]:
        if count == 1:
            return [whole]
        parts = [self.model.binary("takes") for _ in range(count)]
        self.model.equal(total(parts), whole)
        return parts

    def _take(self, course: Course) -> list[Seats]:
        subparts = [
            dict(zip(subpart.classes, self._one_of(len(subpart.classes), chosen), strict=True))
            for configuration, chosen in zip(
                course.configurations, self._one_of(len(course.configurations), ONE), strict=True
            )
            for subpart in configuration.subparts
        ]
        every = {c: taken for seats in subparts for c, taken in seats.items()}
        for seats in subparts:
            children: dict[int, list[Linear]] = defaultdict(list)
            for c, taken in seats.items():
                if (parent := self.problem.classes[c].parent) is not None:
                    children[parent].append(taken)
            for parent, own in children.items():
                self.model.at_most(total(own), every[parent])
        return subparts

    def conflicts(self) -> Linear:
        """How many there are among the free students, and between a free class and any other."""
        certain: Counter[tuple[int, int]] = Counter()
        moving = self.pairs.places.free
        for student in {student for c in moving for student in self.base.rosters[c]} - self.free:
            pairs = combinations(self.base.enrolments[student], 2)
            certain.update((a, b) for a, b in pairs if a in moving or b in moving)
        open_ones = []
        for subparts in self.seats.values():
            for first, second in combinations(subparts, 2):
                if all(taken.low for taken in (*first.values(), *second.values())):
                    certain[min(first), min(second)] += 1
                else:
                    open_ones.append(highest(self.model, list(self._torn(first, second))))
        return total(open_ones) + weighted((self._clash(a, b), n) for (a, b), n in certain.items())

    def _clash(self, a: int, b: int) -> Linear:
        rivals = self.reduced.rivals[min(a, b)] >> max(a, b) & 1
        return self.pairs.clash(a, b) if rivals else Linear.of(0)

    def _torn(self, first: Seats, second: Seats) -> Iterator[Linear]:
        """A student takes one class of each subpart, so two subparts make one conflict at most."""
        for a, taken in first.items():
            clashes = [(other, self._clash(a, b)) for b, other in second.items()]
            if sure := [other for other, clash in clashes if clash.low]:
                yield taken + total(sure).within(0, 1) - 1
            yield from (taken + other + clash - 2 for other, clash in clashes if clash.high > clash.low)

    def values_of(self, timetable: Timetable) -> Iterator[tuple[Linear, bool]]:
        for student, subparts in self.seats.items():
            for seats in subparts:
                yield from ((taken, c in timetable.enrolments[student]) for c, taken in seats.items())

    def classes(self, student: int, values: Values) -> tuple[int, ...]:
        return tuple(c for seats in self.seats[student] for c, taken in seats.items() if values[taken])
