"""A lower bound for classes that had better not overlap, and have too few times to keep apart.

The times of each such rule are split into sets that are under way at one moment. Where n of its classes
take times of one set, n (n - 1) / 2 pairs fail. That cost is convex, so its linear relaxation is tight, while
that of a variable for each pair is 0. Of the other costs, only the time penalties are modelled.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from engine.mip import Linear, Model, Stopped, TooLarge, solve, total, weighted
from engine.semester.evaluate import pair_cost
from engine.semester.exact import cliques, ilp
from engine.semester.exact.formulation import LARGEST
from engine.semester.model import Kind, Problem
from engine.semester.task import Task
from engine.solving.stop import Stop

APART = (Kind.NOT_OVERLAP, Kind.SAME_ATTENDEES, Kind.DIFFERENT_TIME, Kind.DIFFERENT_DAYS, Kind.MIN_GAP)
"""Two classes that overlap fail each of these."""


def raise_floor(task: Task, stop: Stop) -> None:
    crowds: Counter[tuple[int, ...]] = Counter()
    for rule in task.job.problem.distributions:  # The reduced problem has only their pairs.
        if rule.kind in APART and rule.penalty and len(rule.classes) > 2:
            crowds[tuple(sorted(rule.classes))] += pair_cost(task.problem, rule)
    if crowds and not (task.done or task.impossible):
        with suppress(Stopped, TooLarge):
            model = Model(stop, LARGEST)
            model.minimise(_cost(model, task.problem, crowds) + int(task.tables.floor.sum()))
            solve(model.problem, stop, replace(ilp.request_for(task.job), workers=1, on_bound=task.prove))


def _cost(model: Model, problem: Problem, crowds: Counter[tuple[int, ...]]) -> Linear:
    """Beyond each class's cheapest time and room."""
    at: dict[int, dict[int, Linear]] = {}
    costs: list[tuple[Linear, int]] = []
    for c in sorted({c for classes in crowds for c in classes}):
        penalties = problem.classes[c].time_penalties
        at[c] = {time: model.binary("time") for time in penalties}
        model.equal(total(at[c].values()), 1)
        least = min(penalties.values())
        costs += ((at[c][time], (x - least) * problem.weights.time) for time, x in penalties.items())
    for classes, cost in crowds.items():
        for times in _moments(problem, classes):
            present = [total(own) for c in classes if (own := [x for t, x in at[c].items() if t in times])]
            if len(present) > 1:
                later = [model.binary("crowding") for _other in present[1:]]
                model.at_most(total(present), total(later) + 1)
                costs += ((one, before * cost) for before, one in enumerate(later, 1))
    return weighted(costs)


def _moments(problem: Problem, classes: Sequence[int]) -> Iterator[set[int]]:
    """No time is in two. Each is the moment at which classes placed at random would be the most."""
    share: dict[int, float] = defaultdict(float)
    for c in classes:
        for time in problem.classes[c].time_penalties:
            share[time] += 1 / len(problem.classes[c].times)
    times = list(share)
    masks = cliques.simultaneous([problem.times[time] for time in times])
    left = [{times[position] for position in cliques.members(mask)} for mask in masks]
    while left:
        yield (taken := max(left, key=lambda moment: sum(share[time] for time in moment)))
        left = [rest for moment in left if (rest := moment - taken)]
