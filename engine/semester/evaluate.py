"""The plain evaluator: every violation of a timetable. The kernel and the integer model are held to it.

Soft costs are listed under the competition's four parts, and hard ones under the rule that is broken.
A violation's `lessons` are the positions of its classes.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator
from fractions import Fraction
from functools import lru_cache, partial
from itertools import combinations

from engine.semester import sections, sentences
from engine.semester.distributions import can_attend, excess, excess_cost, passes
from engine.semester.model import Distribution, Kind, Placement, Problem, Timetable
from engine.semester.sentences import Placed
from engine.solving.score import Score, Violation

TIME, ROOM = "time-penalty", "room-penalty"
DISTRIBUTION, STUDENT = "distribution-penalty", "student-conflicts"
PARTS = (TIME, ROOM, DISTRIBUTION, STUDENT)
RULE_NAMES = {kind: re.sub(r"(?<!^)(?=[A-Z])", "-", kind).lower() for kind in Kind}

ENROLMENT_RULES = (
    "student-listed-twice",
    "course-not-requested",
    "student-not-enrolled",
    "course-configuration",
    "parent-class",
)

Focus = Collection[int] | None
"""Limits a search for violations to those that involve some classes."""

_amount = lru_cache(maxsize=4096)(Fraction)


def evaluate(problem: Problem, timetable: Timetable) -> Score:
    return Score((*class_violations(problem, timetable), *enrolment_violations(problem, timetable)), PARTS)


def class_violations(problem: Problem, timetable: Timetable, focus: Focus = None) -> Iterator[Violation]:
    """All but those of the course hierarchy."""
    for c in range(len(problem.classes)) if focus is None else focus:
        yield from own_violations(problem, c, timetable.placements[c])
    for part in (room_clashes, distribution_violations, overfull_classes, student_conflicts):
        yield from part(problem, timetable, focus)


def _hard(rule: str, describe: Callable[[], str], *classes: int, count: int = 1) -> Violation:
    return Violation(rule, True, _amount(count), describe, classes)


def _soft(rule: str, cost: int, describe: Callable[[], str], *classes: int) -> Violation:
    return Violation(rule, False, _amount(cost), describe, classes)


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


def _pairs(placed: list[Placed], focus: Focus) -> Iterable[tuple[Placed, Placed]]:
    """In the order of the list."""
    if focus is None:
        return combinations(placed, 2)
    return [
        (placed[min(i, j)], placed[max(i, j)])
        for i, (c, _) in enumerate(placed)
        if c in focus
        for j, (other, _) in enumerate(placed)
        if j > i or other not in focus
    ]


def room_clashes(problem: Problem, timetable: Timetable, focus: Focus = None) -> Iterator[Violation]:
    rooms: dict[int, list[Placed]] = defaultdict(list)
    for c, place in enumerate(timetable.placements):
        if place and place.room is not None:
            rooms[place.room].append((c, place))
    for placed in rooms.values():
        for first, second in _pairs(placed, focus):
            if problem.times[first[1].time].overlaps(problem.times[second[1].time]):
                describe = partial(sentences.room_clash, problem, first, second)
                yield _hard("room-clash", describe, first[0], second[0])


def distribution_violations(
    problem: Problem, timetable: Timetable, focus: Focus = None
) -> Iterator[Violation]:
    entries: Iterable[int] = range(len(problem.distributions))
    if focus is not None:
        entries = sorted({entry for c in focus for entry in problem.distributions_of[c]})
    for entry in entries:
        rule = problem.distributions[entry]
        placed = [(c, place) for c in rule.classes if (place := timetable.placements[c])]
        name = RULE_NAMES[rule.kind] if rule.required else DISTRIBUTION
        for cost, describe, classes in _breaches(problem, rule, placed, focus):
            if cost:
                yield Violation(name, rule.required, _amount(cost), describe, classes, entry=entry)


def pair_cost(problem: Problem, rule: Distribution) -> int:
    return 1 if rule.penalty is None else rule.penalty * problem.weights.distribution


def _breaches(
    problem: Problem, rule: Distribution, placed: list[Placed], focus: Focus
) -> Iterator[tuple[int, Callable[[], str], tuple[int, ...]]]:
    if rule.kind.pairwise:
        for first, second in _pairs(placed, focus):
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


def enrolment_violations(
    problem: Problem, timetable: Timetable, among: Iterable[int] | None = None
) -> Iterator[Violation]:
    """Of all students, or of some."""
    alike: dict[tuple[tuple[int, ...], tuple[int, ...]], list[int]] = defaultdict(list)
    for student in range(len(problem.students)) if among is None else among:
        alike[problem.students[student].courses, timetable.enrolments[student]].append(student)
    faulty: dict[tuple[str, str, int, tuple[int, ...]], list[int]] = defaultdict(list)
    for (wanted, classes), students in alike.items():
        for fault in _faults(problem, wanted, classes):
            faulty[fault] += students
    for (rule, text, course, classes), students in faulty.items():
        describe = partial(sentences.about_students, text, problem, sorted(students), course, *classes)
        owner = f"course:{problem.courses[course].id}"
        yield Violation(rule, True, _amount(len(students)), describe, classes, (owner,))


def overfull_classes(problem: Problem, timetable: Timetable, focus: Focus = None) -> Iterator[Violation]:
    for c in range(len(problem.classes)) if focus is None else focus:
        limit, count = problem.classes[c].limit, len(set(timetable.rosters[c]))
        if count > limit:
            describe = partial(
                sentences.about_class, sentences.OVER_LIMIT, problem, c, limit=limit, count=count
            )
            yield _hard("class-limit", describe, c, count=count - limit)


def student_conflicts(problem: Problem, timetable: Timetable, focus: Focus = None) -> Iterator[Violation]:
    if not problem.weights.student:
        return
    concerned: Iterable[int] = range(len(problem.students))
    if focus is not None:
        concerned = {student for c in focus for student in timetable.rosters[c]}
    alike: dict[tuple[int, ...], list[int]] = defaultdict(list)
    for student in concerned:
        alike[timetable.enrolments[student]].append(student)
    torn: dict[tuple[Placed, Placed], list[int]] = defaultdict(list)
    for classes, students in alike.items():
        placed = [(c, place) for c in sorted(set(classes)) if (place := timetable.placements[c])]
        for first, second in _pairs(placed, focus):
            if not can_attend(problem, first[1], second[1]):
                torn[first, second] += students
    for (first, second), students in torn.items():
        describe = partial(sentences.student_conflict, problem, sorted(students), first, second)
        yield _soft(STUDENT, len(students) * problem.weights.student, describe, first[0], second[0])
