"""Costs that tie the lessons of different courses to each other."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import combinations, product

from engine.weekly.primitives.base import Breach, Layout, Primitive, Track, lessons_at
from engine.weekly.primitives.relations import Relation, span


@dataclass(frozen=True, slots=True)
class Pair(Primitive):
    """A relation between each placed lesson of one course and each of another.

    Where the two are one course, each pair of its lessons counts once, the earlier as the first (and of
    two that start together, the shorter).
    """

    first: str
    second: str
    relation: Relation
    outermost: bool = False
    """Only the first's lesson that ends last and the second's that starts first, once all are placed."""

    def breaches(self, layout: Layout) -> Iterator[Breach]:
        firsts, seconds = (
            sorted(
                (start, layout.lessons[x].length, x)
                for x in layout.of_course[course]
                if (start := layout.starts[x]) is not None
            )
            for course in (self.first, self.second)
        )
        pairs = combinations(firsts, 2) if self.first == self.second else product(firsts, seconds)
        if self.outermost:
            lessons = len(layout.of_course[self.first]) + len(layout.of_course[self.second])
            if not (firsts and seconds and len(firsts) + len(seconds) == lessons):
                return
            pairs = product([max(firsts, key=lambda x: (x[0] + x[1], x[0]))], seconds[:1])
        for (a, a_length, a_lesson), (b, b_length, b_lesson) in pairs:
            if amount := int(
                self.relation.amount(span(layout.week, a, a_length), span(layout.week, b, b_length))
            ):
                yield Breach(amount, (a_lesson, b_lesson), (a, b), amount)

    def watched(self) -> tuple[Iterable[str], Iterable[str]]:
        return (), (self.first, self.second)


@dataclass(frozen=True, slots=True)
class Linked(Primitive):
    """Each time at which some of the courses run, but not all."""

    courses: tuple[str, ...]

    def breaches(self, layout: Layout) -> Iterator[Breach]:
        tracks = [layout.on(Track.of(course)) for course in self.courses]
        times = sorted({time for on in tracks for time in on if not all(time in other for other in tracks)})
        if times:
            lessons = tuple(lesson for on in tracks for lesson in lessons_at(on, times))
            yield Breach(len(times), lessons, tuple(times), len(times))

    def watched(self) -> tuple[Iterable[str], Iterable[str]]:
        return (), self.courses
