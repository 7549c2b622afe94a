"""The plain evaluator: every violation of a timetable. The kernel and the integer model are held to it.

Soft costs are listed under the competition's four parts, and hard ones under the rule that is broken.
A violation's `lessons` are the positions of its classes.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import lru_cache, partial
from itertools import combinations

from engine.semester import sections, sentences
from engine.semester.distributions import can_attend, excess, excess_cost, passes
from engine.semester.model import Distribution, Kind, Placement, Problem, Time, Timetable
from engine.solving.score import Score, Violation

TIME, ROOM = "time-penalty", "room-penalty"
DISTRIBUTION, STUDENT = "distribution-penalty", "student-conflicts"
PARTS = (TIME, ROOM, DISTRIBUTION, STUDENT)
RULE_NAMES = {kind: re.sub(r"(?<!^)(?=[A-Z])", "-", kind).lower() for kind in Kind}

_amount = lru_cache(maxsize=4096)(Fraction)


def evaluate(problem: Problem, timetable: Timetable) -> Score:
    return Score(
        (
            *placement_violations(problem, timetable),
            *room_clashes(problem, timetable),
            *distribution_violations(problem, timetable),
            *enrolment_violations(problem, timetable),
            *student_conflicts(problem, timetable),
        ),
        PARTS,
    )


def _hard(rule: str, describe: Callable[[], str], *classes: int, count: int = 1) -> Violation:
    return Violation(rule, True, _amount(count), describe, classes)


def _soft(rule: str, cost: int, describe: Callable[[], str], *classes: int) -> Violation:
    return Violation(rule, False, _amount(cost), describe, classes)


def placement_violations(problem: Problem, timetable: Timetable) -> Iterator[Violation]:
    for c, place in enumerate(timetable.placements):
        yield from own_violations(problem, c, place)


def own_violations(problem: Problem, c: int, place: Placement | None) -> Iterator[Violation]:
    """What is wrong with one class's place, wherever the others are."""

    def say(text: str, **values: int) -> Callable[[], str]:
        return partial(sentences.about_class, text, problem, c, place, **values)

    if place is None:
        yield _hard("unplaced", say(sentences.UNPLACED), c)
        return
    section = problem.classes[c]
    penalty = section.time_penalties.get(place.time)
    if penalty is None:
        yield _hard("forbidden-time", say(sentences.FORBIDDEN_TIME), c)
    elif cost := penalty * problem.weights.time:
        yield _soft(TIME, cost, say(sentences.TIME_PENALTY, penalty=penalty), c)
    if place.room is None:
        if section.rooms:
            yield _hard("no-room", say(sentences.NO_ROOM), c)
        return
    penalty = section.room_penalties.get(place.room)
    if penalty is None:
        yield _hard("forbidden-room", say(sentences.FORBIDDEN_ROOM), c)
    elif cost := penalty * problem.weights.room:
        yield _soft(ROOM, cost, say(sentences.ROOM_PENALTY, penalty=penalty), c)
    if any(map(problem.times[place.time].overlaps, problem.rooms[place.room].unavailable)):
        yield _hard("room-unavailable", say(sentences.UNAVAILABLE), c)


def room_clashes(problem: Problem, timetable: Timetable) -> Iterator[Violation]:
    rooms: dict[int, list[tuple[Time, sentences.Placed]]] = defaultdict(list)
    for c, place in enumerate(timetable.placements):
        if place and place.room is not None:
            rooms[place.room].append((problem.times[place.time], (c, place)))
    for meetings in rooms.values():
        for (a, first), (b, second) in combinations(meetings, 2):
            if a.days & b.days and a.overlaps(b):
                describe = partial(sentences.room_clash, problem, first, second)
                yield _hard("room-clash", describe, first[0], second[0])


def distribution_violations(problem: Problem, timetable: Timetable) -> Iterator[Violation]:
    for entry, rule in enumerate(problem.distributions):
        placed = [(c, place) for c in rule.classes if (place := timetable.placements[c])]
        name = RULE_NAMES[rule.kind] if rule.required else DISTRIBUTION
        for cost, describe, classes in _breaches(problem, rule, placed):
            if cost:
                yield Violation(name, rule.required, _amount(cost), describe, classes, entry=entry)


def pair_cost(problem: Problem, rule: Distribution) -> int:
    return 1 if rule.penalty is None else rule.penalty * problem.weights.distribution


def _breaches(
    problem: Problem, rule: Distribution, placed: list[sentences.Placed]
) -> Iterator[tuple[int, Callable[[], str], tuple[int, ...]]]:
    if rule.kind.pairwise:
        for first, second in combinations(placed, 2):
            if not passes(problem, rule, first[1], second[1]):
                describe = partial(sentences.broken_pair, problem, rule, first, second)
                yield pair_cost(problem, rule), describe, (first[0], second[0])
    else:
        times = [problem.times[place.time] for _, place in placed]
        cost = excess_cost(problem, rule, excess(rule, times))
        yield cost, partial(sentences.broken_group, problem, rule, times), tuple(c for c, _ in placed)


def _faults(
    problem: Problem, wanted: tuple[int, ...], classes: tuple[int, ...]
) -> Iterator[tuple[str, str, int, tuple[int, ...]]]:
    """The rule, sentence, course and classes of each thing wrong with one student's enrolment."""
    taken: dict[int, list[int]] = {course: [] for course in wanted}
    for c, count in Counter(classes).items():
        taken.setdefault(problem.course_of[c], []).append(c)
        if count > 1:
            yield "student-listed-twice", sentences.LISTED_TWICE, problem.course_of[c], (c,)
    for course, own in taken.items():
        if course not in wanted:
            yield "course-not-requested", sentences.NOT_REQUESTED, course, tuple(own)
        elif not own:
            yield "student-not-enrolled", sentences.NOT_ENROLLED, course, ()
        elif not sections.fills_configuration(problem.courses[course], own):
            yield "course-configuration", sentences.WRONG_CLASSES, course, tuple(own)
        for c in sections.orphans(problem, own):
            yield "parent-class", sentences.NO_PARENT, course, (c,)


def enrolment_violations(problem: Problem, timetable: Timetable) -> Iterator[Violation]:
    alike: dict[tuple[tuple[int, ...], tuple[int, ...]], list[int]] = defaultdict(list)
    for position, (student, classes) in enumerate(zip(problem.students, timetable.enrolments, strict=True)):
        alike[student.courses, classes].append(position)
    faulty: dict[tuple[str, str, int, tuple[int, ...]], list[int]] = defaultdict(list)
    for (wanted, classes), students in alike.items():
        for fault in _faults(problem, wanted, classes):
            faulty[fault] += students
    for (rule, text, course, classes), students in faulty.items():
        describe = partial(sentences.about_students, text, problem, sorted(students), course, *classes)
        yield _hard(rule, describe, *classes, count=len(students))
    for c, (section, roster) in enumerate(zip(problem.classes, timetable.rosters, strict=True)):
        if (count := len(set(roster))) > section.limit:
            text = sentences.OVER_LIMIT
            describe = partial(sentences.about_class, text, problem, c, limit=section.limit, count=count)
            yield _hard("class-limit", describe, c, count=count - section.limit)


def student_conflicts(problem: Problem, timetable: Timetable) -> Iterator[Violation]:
    if not problem.weights.student:
        return
    alike: dict[tuple[int, ...], list[int]] = defaultdict(list)
    for student, classes in enumerate(timetable.enrolments):
        alike[classes].append(student)
    torn: dict[tuple[sentences.Placed, sentences.Placed], list[int]] = defaultdict(list)
    for classes, students in alike.items():
        placed = [(c, place) for c in sorted(set(classes)) if (place := timetable.placements[c])]
        for first, second in combinations(placed, 2):
            if not can_attend(problem, first[1], second[1]):
                torn[first, second] += students
    for (first, second), students in torn.items():
        describe = partial(sentences.student_conflict, problem, sorted(students), first, second)
        yield _soft(STUDENT, len(students) * problem.weights.student, describe, first[0], second[0])
