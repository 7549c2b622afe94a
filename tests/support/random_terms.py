"""Tiny random university terms, and their optimum by trying everything."""

from itertools import product
from random import Random

from engine.semester import sections
from engine.semester.evaluate import class_violations, evaluate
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
    Timetable,
    Weights,
)
from engine.semester.validation import validate

PARAMETERS = {
    Kind.WORK_DAY: [(3, 7)],
    Kind.MIN_GAP: [(0, 3)],
    Kind.MAX_DAYS: [(1, 2)],
    Kind.MAX_DAY_LOAD: [(2, 5)],
    Kind.MAX_BREAKS: [(0, 1), (0, 2)],
    Kind.MAX_BLOCK: [(1, 5), (0, 2)],
}


def random_time(random):
    return Time(
        random.choice((1, 1, 1, 2, 3, 5)),
        random.choice((7, 7, 1, 3, 6)),
        random.randrange(9),
        random.randint(1, 3),
    )


def random_rule(random, kind, classes, required):
    members = random.sample(range(classes), random.randint(2 if kind.pairwise else 3, min(classes, 4)))
    parameters = tuple(random.randint(*limits) for limits in PARAMETERS.get(kind, ()))
    return Distribution(kind, tuple(members), parameters, None if required else random.randint(1, 5))


def _courses(random, count):
    """The courses, and each class's parent."""
    courses, parents = [], []
    while len(parents) < count:
        configurations = []
        while len(parents) < count and (not configurations or random.random() < 0.25):
            subparts = []
            while len(parents) < count and (not subparts or random.random() < 0.5):
                size, first = min(random.randint(1, 2), count - len(parents)), len(parents)
                above = random.choice(subparts).classes if subparts and random.random() < 0.6 else (None,)
                parents += [random.choice(above) for _ in range(size)]
                subparts.append(Subpart(f"s{first}", tuple(range(first, first + size))))
            configurations.append(Configuration(f"f{len(parents)}", tuple(subparts)))
        courses.append(Course(f"K{len(courses)}", tuple(configurations)))
    return tuple(courses), parents


def random_term(seed, classes=4, students=0, rules=(), choices=3, rooms=3):
    """`rules` lists each rule's type and whether it is required."""
    random = Random(seed)
    times = tuple(dict.fromkeys(random_time(random) for _ in range(8 * choices)))
    courses, parents = _courses(random, classes)

    def options(count, most):
        return tuple((each, random.choice((0, 0, 1, 3))) for each in random.sample(range(count), most))

    problem = Problem(
        f"random {seed}",
        3,
        3,
        24,
        Weights(*(random.randint(1, 3) for _ in range(4))),
        times,
        tuple(
            Room(
                f"R{room}",
                9,
                tuple(random_time(random) for _ in range(random.random() < 0.3)),
                tuple((other, random.randint(0, 3)) for other in range(room)),
            )
            for room in range(rooms)
        ),
        tuple(
            Class(
                f"C{c}",
                random.randint(students // 2 + 1, students + 2),
                options(len(times), random.randint(choices - 1, choices)),
                options(rooms, random.choice((0, 1, 1, 2, 2))),
                parents[c],
            )
            for c in range(classes)
        ),
        courses,
        tuple(random_rule(random, kind, classes, required) for kind, required in rules),
        tuple(
            Student(
                f"S{s}", tuple(random.sample(range(len(courses)), random.randint(1, min(3, len(courses)))))
            )
            for s in range(students)
        ),
    )
    validate(problem)
    return problem


def busy_term(seed, classes=14, students=8):
    """With every type of rule soft, and a few required."""
    required = [(kind, True) for kind in Random(seed).sample(list(Kind), 3)]
    return random_term(seed, classes, students, [*((kind, False) for kind in Kind), *required], 7, 5)


def places_of(section):
    return [Placement(time, room) for time, _ in section.times for room in section.room_penalties or [None]]


def random_timetable(problem, random):
    """It breaks all manner of rules."""
    placements = tuple(random.choice([None, *places_of(section)]) for section in problem.classes)
    ways = [[(), course.classes[:1], *sections.choices(problem, course)] for course in problem.courses]
    enrolments = (sorted(c for k in s.courses for c in random.choice(ways[k])) for s in problem.students)
    return Timetable(placements, tuple(map(tuple, enrolments)))


def valid_timetables(problem):
    """Each with its soft cost."""
    ways = [list(sections.choices(problem, course)) for course in problem.courses]
    wishes = [
        [tuple(sorted(sum(way, ()))) for way in product(*(ways[k] for k in s.courses))]
        for s in problem.students
    ]
    partial = [Timetable.empty(problem)]
    for c, section in enumerate(problem.classes):
        longer = (each.placing({c: place}) for each in partial for place in places_of(section))
        partial = [
            each
            for each in longer
            if not any(v.hard and v.rule != "max-breaks" for v in class_violations(problem, each, [c]))
        ]
    for placed in partial:
        for enrolments in product(*wishes):
            timetable = Timetable(placed.placements, enrolments)
            if not (score := evaluate(problem, timetable)).hard:
                yield timetable, score.soft


def optimum(problem):
    return min((cost for _, cost in valid_timetables(problem)), default=None)
