"""A lower bound from ever larger parts of the term.

The classes are split into parts, and whatever joins two parts is dropped. No cost is negative, so the sum
of the parts' bounds is a bound of the term. Parts that are closely tied are then merged and solved again.
Of the students, only the conflicts between classes that they cannot avoid are counted, until the last
step, which is the complete model.
"""

from collections import Counter, defaultdict
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import combinations, count

from engine.mip import Model, Stopped, TooLarge, Verdict, solve
from engine.semester import sections
from engine.semester.exact import crowds, ilp, lagrangian
from engine.semester.exact.formulation import LARGEST, Formulation
from engine.semester.model import Kind, Problem, Timetable
from engine.semester.preprocess import DeadEnd
from engine.semester.search import forward
from engine.semester.search.crew import Crew, together
from engine.semester.task import Task, TermJob, TermOutcome
from engine.solving.stop import Stop

MOST_PLACES = 20_000
"""Pairs of a time and a room in a part, beyond which its classes may share rooms."""
SMALL_MODEL = 50_000
FIRST_MERGES, MERGES = 4, 2
"""How often the parts are paired off before the first and each later round."""
ROUND_SHARE = 0.5
CROWDS_SHARE = PRICING_SHARE = 0.3
"""Of the time left, for two other bounds that come first. The highest counts."""


@dataclass
class Part:
    classes: list[int]
    bound: int
    solved: bool = False
    """Its bound is its optimum."""


def run(job: TermJob) -> TermOutcome:
    ilp.request_for(job)
    task = Task(job)
    task.bounding = True
    forward.construct(Crew(task))
    if ilp.size(task.problem) > SMALL_MODEL:
        crowds.raise_floor(task, job.stop.part(job.stop.remaining * CROWDS_SHARE))
        lagrangian.raise_floor(task, job.stop.part(job.stop.remaining * PRICING_SHARE))
        raise_floor(task, job.stop)
    if ilp.refusal(task.problem) is None:
        with suppress(TooLarge):
            ilp.solve_whole(task, job.stop)
    return task.outcome()


def raise_floor(task: Task, stop: Stop) -> None:
    problem = task.problem
    certain = [sections.unavoidable(course) for course in problem.courses]
    enrolments = (
        tuple(sorted(c for k in student.courses for c in certain[k])) for student in problem.students
    )
    base = replace(Timetable.empty(problem), enrolments=tuple(enrolments))
    ties = _ties(problem, base)
    parts = [Part([c], floor) for c, floor in enumerate(task.tables.floor.tolist())]
    merges = FIRST_MERGES
    while len(parts) > 1 and not (task.done or task.impossible or stop.expired):
        for _merge in range(merges):
            parts = _merged(parts, ties)
        merges = MERGES
        last = len(parts) == 1 and ilp.refusal(problem) is not None
        _solve_all(task, base, parts, stop.part(stop.remaining * (1 if last else ROUND_SHARE)))


def _solve_all(task: Task, base: Timetable, parts: list[Part], stop: Stop) -> None:
    waiting = sorted((part for part in parts if not part.solved), key=lambda part: len(part.classes))
    turns = count()

    def work(_worker: int, stop: Stop) -> None:
        while not (stop.expired or task.impossible) and (turn := next(turns)) < len(waiting):
            share = min(1.0, 2 * task.job.workers / (len(waiting) - turn + 1))
            _solve(task, base, waiting[turn], stop.part(stop.remaining * share))
            task.prove(sum(each.bound for each in parts))

    together(task.job.workers, work, stop)


def _solve(task: Task, base: Timetable, part: Part, stop: Stop) -> None:
    classes = [task.problem.classes[c] for c in part.classes]
    crowded = sum(len(each.times) * len(each.rooms) for each in classes) > MOST_PLACES
    try:
        model = Model(stop, LARGEST // task.job.workers)
        model.minimise(Formulation(model, task.reduced, base, part.classes, crowded=crowded).soft_cost())
    except (Stopped, TooLarge, DeadEnd):
        return
    answer = solve(model.problem, stop, replace(ilp.request_for(task.job), workers=1))
    task.impossible |= answer.verdict is Verdict.INFEASIBLE
    part.bound, part.solved = max(part.bound, answer.bound or 0), answer.verdict is Verdict.OPTIMAL


def _ties(problem: Problem, base: Timetable) -> dict[tuple[int, int], float]:
    """A guess at how much is lost by putting two classes in different parts."""
    weights = problem.weights
    ties: dict[tuple[int, int], float] = defaultdict(float)
    hard = 4 * max(weights.time, weights.distribution, weights.student, 1)
    for rule in problem.distributions:
        strength = hard if rule.penalty is None else rule.penalty * weights.distribution
        loose = rule.kind in (Kind.NOT_OVERLAP, Kind.SAME_ATTENDEES)
        for pair in combinations(sorted(rule.classes), 2):
            ties[pair] += strength * (1 if loose else 3) / (len(rule.classes) - 1)
    for classes, students in Counter(base.enrolments).items():
        for pair in combinations(classes, 2):
            ties[pair] += students * weights.student / 4
    users: dict[int, list[int]] = defaultdict(list)
    for c, section in enumerate(problem.classes):
        if section.rooms:
            users[min(section.rooms, key=lambda option: option[1])[0]].append(c)
    for classes_there in users.values():
        for pair in combinations(classes_there[:200], 2):
            ties[pair] += hard / len(classes_there) / max(len(problem.classes[c].rooms) for c in pair)
    return ties


def _merged(parts: list[Part], ties: dict[tuple[int, int], float]) -> list[Part]:
    """Pairs the parts off, the most closely tied first."""
    home = {c: position for position, part in enumerate(parts) for c in part.classes}
    between: dict[tuple[int, int], float] = defaultdict(float)
    for (a, b), strength in ties.items():
        if home[a] != home[b]:
            between[min(home[a], home[b]), max(home[a], home[b])] += strength
    single = dict(enumerate(parts))
    pairs = []
    for a, b in sorted(between, key=lambda pair: -between[pair]):
        if a in single and b in single:
            pairs.append((single.pop(a), single.pop(b)))
    left = sorted(single.values(), key=lambda part: len(part.classes))
    pairs += zip(left[::2], left[1::2], strict=False)
    merged = [Part(first.classes + second.classes, first.bound + second.bound) for first, second in pairs]
    return merged + left[len(left) // 2 * 2 :]
