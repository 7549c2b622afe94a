"""A made-up university as large as the competition's largest, built around a hidden valid timetable."""

from collections import defaultdict
from itertools import accumulate
from random import Random

from engine.semester.distributions import can_attend, excess, passes
from engine.semester.model import (
    Class,
    Configuration,
    Course,
    Distribution,
    Kind,
    Placement,
    Problem,
    Room,
    Student,
    Subpart,
    Time,
    Weights,
)

WEEKS = 15
TERM, FIRST_HALF, SECOND_HALF = 2**15 - 1, 2**7 - 1, 2**15 - 2**8
CLASSES_PER_DEPARTMENT = 150
ROOMS_PER_DEPARTMENT = 13
TIMES_PER_CLASS, ROOMS_PER_CLASS = 14, 9
COURSES_PER_STUDENT = 5
TEACHING_LOAD = 4


def _patterns() -> list[list[Time]]:
    """Each list holds the times that one class may choose among."""
    shapes = (
        ((0b10101,), 10, 12),
        ((0b01010, 0b00101), 15, 18),
        ((1, 2, 4, 8, 16), 22, 24),
        ((1, 2, 4, 8, 16), 10, 12),
    )
    return [
        [Time(day, weeks, start, length) for day in days for start in range(90, 234 - length, step)]
        for weeks in (TERM, TERM, TERM, TERM, FIRST_HALF, SECOND_HALF)
        for days, length, step in shapes
    ]


class _Builder:
    def __init__(self, seed: int, departments: int) -> None:
        self.random = Random(seed)
        self.patterns = _patterns()
        self.times = {
            time: n for n, time in enumerate(dict.fromkeys(t for each in self.patterns for t in each))
        }
        self.room_count = departments * ROOMS_PER_DEPARTMENT
        self.busy: dict[int, list[Time]] = defaultdict(list)
        self.hidden: list[Placement] = []
        self.classes: list[Class] = []
        self.courses: list[Course] = []
        self.rules: list[Distribution] = []

    def rooms(self) -> tuple[Room, ...]:
        def travel(room: int) -> tuple[tuple[int, int], ...]:
            apart = (abs(room - other) // (3 * ROOMS_PER_DEPARTMENT) for other in range(room))
            return tuple((other, min(far, 3)) for other, far in enumerate(apart) if far)

        return tuple(Room(str(room + 1), 120, (), travel(room)) for room in range(self.room_count))

    def add_class(self, department: int, pattern: list[Time], limit: int, parent: int | None) -> int:
        random = self.random
        near = [
            (department * ROOMS_PER_DEPARTMENT + n) % self.room_count
            for n in range(-4, ROOMS_PER_DEPARTMENT + 4)
        ]
        for _attempt in range(200):
            time, room = random.choice(pattern), random.choice(near)
            if not any(map(time.overlaps, self.busy[room])):
                self.busy[room].append(time)
                rooms = sorted({room, *random.sample(near, ROOMS_PER_CLASS - 1)})
                break
        else:
            rooms = []
        times = {
            self.times[each] for each in (time, *random.sample(pattern, min(len(pattern), TIMES_PER_CLASS)))
        }
        self.hidden.append(Placement(self.times[time], room if rooms else None))
        options = (
            tuple((each, random.choice((0, 0, 0, 1, 4))) for each in own) for own in (sorted(times), rooms)
        )
        self.classes.append(Class(str(len(self.classes) + 1), limit, next(options), next(options), parent))
        return len(self.classes) - 1

    def add_course(self, department: int, demand: int, lectures: int, groups: int) -> None:
        """Each lecture has so many groups under it. The limits leave about a tenth of the seats spare."""
        pattern, limit = self.random.choice(self.patterns), int(1.1 * demand / lectures) + 1
        parts = [[self.add_class(department, pattern, limit, None) for _ in range(lectures)]]
        if groups:
            pattern, limit = self.patterns[self.random.choice((2, 3))], limit // groups + 1
            parts.append(
                [self.add_class(department, pattern, limit, up) for up in parts[0] for _ in range(groups)]
            )
        subparts = tuple(Subpart(str(part[0] + 1), tuple(part)) for part in parts)
        name = str(len(self.courses) + 1)
        self.courses.append(Course(name, (Configuration(name, subparts),)))

    def add_rules(self, problem: Problem, classes: list[int]) -> None:
        """A rule is required only if the hidden timetable keeps it."""
        random, hidden = self.random, self.hidden
        teachers: list[list[int]] = []
        for c in random.sample(classes, len(classes)):
            free = (
                t
                for t in teachers
                if len(t) < TEACHING_LOAD and all(can_attend(problem, hidden[c], hidden[x]) for x in t)
            )
            if teacher := next(free, None):
                teacher.append(c)
            else:
                teachers.append([c])
        for own in (tuple(own) for own in teachers if len(own) > 1):
            self.rules.append(Distribution(Kind.SAME_ATTENDEES, own))
            kind, parameters = random.choice(
                ((Kind.MAX_DAY_LOAD, (60,)), (Kind.MAX_BLOCK, (48, 3)), (Kind.MAX_DAYS, (4,)))
            )
            broken = excess(Distribution(kind, own, parameters), [problem.times[hidden[c].time] for c in own])
            self.rules.append(Distribution(kind, own, parameters, 2 if broken else None))
        for c in classes:
            if (parent := self.classes[c].parent) is not None:
                kind = random.choice(
                    (Kind.SAME_ATTENDEES, Kind.SAME_ATTENDEES, Kind.PRECEDENCE, Kind.DIFFERENT_DAYS)
                )
                kept = passes(problem, Distribution(kind, (parent, c)), hidden[parent], hidden[c])
                self.rules.append(Distribution(kind, (parent, c), (), None if kept else 3))


def university(classes: int = 9_000, students: int = 38_000, seed: int = 1) -> Problem:
    departments = max(2, classes // CLASSES_PER_DEPARTMENT)
    builder = _Builder(seed, departments)
    random = builder.random
    shapes: list[tuple[int, int]] = []
    left = classes
    while left:
        lectures, groups = random.choice(((1, 0),) * 6 + ((2, 0), (3, 0), (1, 2), (1, 4), (2, 3), (4, 4)))
        shapes.append((lectures, groups) if lectures * (1 + groups) <= left else (1, 0))
        left -= shapes[-1][0] * (1 + shapes[-1][1])
    offered = [range(department, len(shapes), departments) for department in range(departments)]
    popularity = [list(accumulate(shapes[k][0] * max(1, shapes[k][1]) for k in own)) for own in offered]
    demand, wishes = [0] * len(shapes), []
    for _student in range(students):
        home = random.randrange(departments)
        schools = (
            home if random.random() < 0.7 else random.randrange(departments)
            for _ in range(COURSES_PER_STUDENT)
        )
        wishes.append(sorted({random.choices(offered[d], cum_weights=popularity[d])[0] for d in schools}))
        for course in wishes[-1]:
            demand[course] += 1
    for course, shape in enumerate(shapes):
        builder.add_course(course % departments, demand[course], *shape)
    parts = tuple(builder.times), builder.rooms(), tuple(builder.classes), tuple(builder.courses)
    bare = Problem("made-up-university", 7, WEEKS, 288, Weights(2, 1, 10, 5), *parts)
    for own in offered:
        builder.add_rules(bare, [c for course in own for c in builder.courses[course].classes])
    people = tuple(Student(str(number), tuple(wish)) for number, wish in enumerate(wishes, 1))
    return Problem(bare.name, 7, WEEKS, 288, bare.weights, *parts, tuple(builder.rules), people)
