"""Moving students between the sections of a course."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import partial
from itertools import combinations, islice, product
from typing import TYPE_CHECKING

from engine.editing import Move
from engine.i18n import _
from engine.semester import sections, words
from engine.semester.distributions import can_attend
from engine.semester.evaluate import enrolment_violations
from engine.semester.model import Problem, Timetable
from engine.solving.score import Cost
from engine.solving.stop import Stop

if TYPE_CHECKING:
    from engine.semester.editing.board import TermBoard

Way = tuple[int, ...]
"""The classes that a student takes in one course."""

MOST_WAYS = 500
MOST_OFFERED = 30
MOST_PARTNERS = 20


def has_choice(problem: Problem, c: int) -> bool:
    course = problem.courses[problem.course_of[c]]
    return len(sections.unavoidable(course)) < len(course.classes)


class Seating:
    """The enrolments in one course, changed a student at a time while all else stays."""

    def __init__(self, problem: Problem, timetable: Timetable, course: int) -> None:
        self.problem, self.timetable, self.course = problem, timetable, course
        self.load = {c: len(set(timetable.rosters[c])) for c in problem.courses[course].classes}
        self.ways = [
            tuple(sorted(way))
            for way in islice(sections.choices(problem, problem.courses[course]), MOST_WAYS)
        ]
        self.changed: dict[int, tuple[int, ...]] = {}

    def way(self, student: int) -> Way:
        return tuple(
            c for c in self.changed.get(student, self.timetable.enrolments[student]) if c in self.load
        )

    def _rest(self, student: int) -> Way:
        return tuple(c for c in self.timetable.enrolments[student] if c not in self.load)

    def cost(self, student: int, way: Way) -> int:
        """Of the conflicts that these classes give the student."""
        places = self.timetable.placements
        own, rest = (
            [place for c in set(classes) if (place := places[c])] for classes in (way, self._rest(student))
        )
        pairs = (*combinations(own, 2), *product(own, rest))
        return self.problem.weights.student * sum(not can_attend(self.problem, a, b) for a, b in pairs)

    def overflow(self, student: int, way: Way) -> int:
        """By how much the change raises the number of students beyond the limits."""
        old, classes = set(self.way(student)), self.problem.classes
        joined = sum(self.load[c] >= classes[c].limit for c in set(way) - old)
        return joined - sum(self.load[c] > classes[c].limit for c in old - set(way))

    def best(self, student: int, ways: Iterable[Way]) -> Way | None:
        """Of equals, the one that changes the fewest classes."""
        old = set(self.way(student))
        return min(
            ways,
            key=lambda way: (self.overflow(student, way), self.cost(student, way), len(old ^ set(way))),
            default=None,
        )

    def seat(self, student: int, way: Way) -> None:
        for sign, classes in ((-1, self.way(student)), (1, way)):
            for c in set(classes):
                self.load[c] += sign
        self.changed[student] = (*self._rest(student), *way)

    def move(self, text: str, ways: dict[int, Way]) -> Move[Timetable]:
        """Of one student, or of two who trade places."""
        soft = sum(
            self.cost(student, way) - self.cost(student, self.way(student)) for student, way in ways.items()
        )
        hard = self.overflow(*next(iter(ways.items()))) if len(ways) == 1 else 0
        changes = {student: (*self._rest(student), *way) for student, way in ways.items()}
        make = partial(self.timetable.enrolling, changes)
        if any(self.way(student) not in self.ways for student in ways):
            for sign, timetable in ((-1, self.timetable), (1, make())):
                hard += sign * sum(int(v.cost) for v in enrolment_violations(self.problem, timetable, ways))
        classes = tuple(next(iter(ways.values())))
        current = all(way == self.way(student) for student, way in ways.items())
        return Move(text, Cost(hard, Fraction(soft)), make, lessons=classes, current=current)

    def entry(self, student: int, way: Way, text: str) -> Move[Timetable]:
        """Where a class is full, by trading places with the student who minds least."""
        own = self.way(student)
        if self.overflow(student, way) > 0:
            partners = (other for other in self.timetable.rosters[way[0]] if self.way(other) == way)
            gains = {
                other: self.cost(other, own) - self.cost(other, way)
                for other in islice(partners, MOST_PARTNERS)
            }
            if gains and own in self.ways:
                partner = min(gains, key=gains.__getitem__)
                name = words.student_name(self.problem, partner)
                text = _("{move}, trading with {student}").format(move=text, student=name)
                return self.move(text, {student: way, partner: own})
        return self.move(text, {student: way})

    def describe(self, way: Way) -> str:
        """Leaves out the classes that every student takes."""
        problem, places = self.problem, self.timetable.placements
        telling = [c for c in way if c not in sections.unavoidable(problem.courses[self.course])] or way
        names = (
            words.placed_name(problem, c, p) if (p := places[c]) else words.class_name(problem, c)
            for c in telling
        )
        return " + ".join(names)


def other_sections(board: "TermBoard", student: int, c: int) -> list[Move[Timetable]]:
    seating = Seating(board.problem, board.timetable, board.problem.course_of[c])
    own = set(seating.way(student))
    ways = sorted(
        seating.ways, key=lambda way: (set(way) != own, seating.cost(student, way), len(own ^ set(way)))
    )
    moves = [seating.entry(student, way, seating.describe(way)) for way in ways[:MOST_OFFERED]]
    return sorted(moves, key=lambda move: (not move.current, move.price))


def leavers(board: "TermBoard", c: int) -> list[Move[Timetable]]:
    """The best other section for each student of a class, those in conflict first."""
    problem = board.problem
    seating = Seating(problem, board.timetable, problem.course_of[c])
    ways = [way for way in seating.ways if c not in way] or seating.ways
    students = sorted(set(board.timetable.rosters[c]), key=lambda s: -seating.cost(s, seating.way(s)))
    moves = []
    for student in students[:MOST_OFFERED]:
        own = seating.way(student)
        if way := seating.best(student, (way for way in ways if way != own)):
            new = tuple(each for each in way if each not in own)
            text = f"{words.student_name(problem, student)} → {seating.describe(new)}"
            moves.append(seating.entry(student, way, text))
    return sorted(moves, key=lambda move: move.price)


def reseatings(
    board: "TermBoard", courses: Iterable[int], students: Iterable[int], stop: Stop
) -> Iterator[Timetable]:
    """For each course, the timetable in which each of the students who can do better in it does."""
    students = list(students)
    for course in courses:
        seating = Seating(board.problem, board.timetable, course)
        for student in students:
            if stop.expired:
                break
            wanted = course in board.problem.students[student].courses
            way = seating.best(student, seating.ways) if wanted else ()
            if way is not None and way != seating.way(student):
                seating.seat(student, way)
        if seating.changed:
            yield board.timetable.enrolling(seating.changed)
