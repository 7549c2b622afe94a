"""The plain evaluator: the reference for every cost, and the source of what the window lists."""

from collections import defaultdict
from functools import cached_property, partial

from engine.solving.score import Score, Violation
from engine.weekly.lowering import Demand, demands
from engine.weekly.model import Atom, Problem, Timetable
from engine.weekly.primitives import Breach, Layout
from engine.weekly.rules.base import Curve


def evaluate(problem: Problem, timetable: Timetable) -> Score:
    return Evaluator(problem).score(timetable)


class Evaluator:
    """Scores timetables of one problem, looking again only at what differs from the one before."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.demands = demands(problem)
        self._names = tuple(dict.fromkeys(demand.rule.name for demand in self.demands))
        self._last: Timetable | None = None
        self._found: dict[int, list[Violation]] = {}

    def score(self, timetable: Timetable) -> Score:
        layout = Layout(self.problem, timetable)
        last, self._last = self._last, timetable
        if last is None or [x.course for x in last.lessons] != [x.course for x in timetable.lessons]:
            stale = set(range(len(self.demands)))
        else:
            stale = self.affected(last, timetable)
        for position in stale:
            if found := violations(self.demands[position], layout):
                self._found[position] = found
            else:
                self._found.pop(position, None)
        return Score((v for position in sorted(self._found) for v in self._found[position]), self._names)

    def affected(self, before: Timetable, after: Timetable) -> set[int]:
        """The positions of the demands whose cost may differ between two timetables of the same lessons."""
        by_atom, by_course = self._watchers
        found: set[int] = set()
        for old, new in zip(before.lessons, after.lessons, strict=True):
            if old is not new and old != new:
                chosen = (x for x in (*old.chosen, *new.chosen) if x is not None)
                atoms = [atom for resource in chosen for atom in self.problem.atoms_of[resource]]
                found.update(
                    by_course[old.course], *(by_atom[x] for x in (*atoms, *self.problem.atoms_in[old.course]))
                )
        return found

    @cached_property
    def _watchers(self) -> tuple[dict[str, list[int]], dict[str, list[int]]]:
        by_atom: dict[str, list[int]] = defaultdict(list)
        by_course: dict[str, list[int]] = defaultdict(list)
        for position, demand in enumerate(self.demands):
            atoms, courses = demand.primitive.watched()
            for atom in atoms:
                by_atom[atom].append(position)
            for course in courses:
                by_course[course].append(position)
        return by_atom, by_course


def violations(demand: Demand, layout: Layout) -> list[Violation]:
    breaches = list(demand.primitive.breaches(layout))
    if not breaches:
        return []
    rule, target = demand.rule, demand.target
    # A cost that is not linear belongs to the breaches together.
    groups = [[breach] for breach in breaches] if rule.curve is Curve.LINEAR else [breaches]
    return [
        Violation(
            rule.name,
            rule.hard,
            demand.weight * rule.curve.of(sum(breach.amount for breach in group)),
            partial(_sentences, demand, layout, group),
            tuple(dict.fromkeys(lesson for breach in group for lesson in breach.lessons)),
            target.owners if isinstance(target, Atom) else (),
            tuple(dict.fromkeys(time for breach in group for time in breach.times)),
            demand.entry,
        )
        for group in groups
    ]


def _sentences(demand: Demand, layout: Layout, breaches: list[Breach]) -> str:
    return " ".join(dict.fromkeys(demand.rule.explain(layout, demand.target, breach) for breach in breaches))
