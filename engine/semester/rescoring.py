"""Scores a timetable that differs little from a scored one, with the plain evaluator's own parts."""

from itertools import compress, count
from operator import is_not

from engine.semester.evaluate import ENROLMENT_RULES, PARTS, class_violations, enrolment_violations, evaluate
from engine.semester.model import Problem, Timetable
from engine.solving.score import Cost, Score, Violation


def affected(before: Timetable, after: Timetable) -> set[int]:
    """The classes that moved, or gained or lost a student."""
    candidates = compress(count(), map(is_not, before.placements, after.placements))
    classes = {c for c in candidates if before.placements[c] != after.placements[c]}
    for student in compress(count(), map(is_not, before.enrolments, after.enrolments)):
        old, new = before.enrolments[student], after.enrolments[student]
        if old != new:
            classes |= set(old) ^ set(new) or set(old)
    return classes


def price(problem: Problem, before: Timetable, after: Timetable) -> Cost:
    """The change in cost."""
    focus = affected(before, after)
    students = [s for s, taken in enumerate(after.enrolments) if taken is not before.enrolments[s]]
    old, new = (
        Score([*class_violations(problem, each, focus), *enrolment_violations(problem, each, students)])
        for each in (before, after)
    )
    return Cost(new.hard - old.hard, new.soft - old.soft)


def rescore(problem: Problem, before: Timetable, score: Score, after: Timetable) -> Score:
    """The score of `after`, which shares the violations that have not changed with that of `before`."""
    focus = affected(before, after)
    if 4 * len(focus) > len(problem.classes) + 16:
        return evaluate(problem, after)
    groups = {
        e for c in focus for e in problem.distributions_of[c] if not problem.distributions[e].kind.pairwise
    }
    reseated = before.enrolments != after.enrolments

    def stands(violation: Violation) -> bool:
        if violation.rule in ENROLMENT_RULES:
            return not reseated
        return focus.isdisjoint(violation.lessons) and violation.entry not in groups

    enrolments = enrolment_violations(problem, after) if reseated else ()
    return Score(
        (*filter(stands, score.violations), *class_violations(problem, after, focus), *enrolments), PARTS
    )
