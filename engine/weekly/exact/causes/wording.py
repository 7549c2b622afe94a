"""Names for sets of times, atoms and courses, and for what a demand applies to."""

from collections.abc import Iterable
from itertools import groupby

from engine.i18n import _, listing
from engine.weekly.lowering import Demand
from engine.weekly.model import Atom, Course, Problem, Week
from engine.weekly.rules.settings import Sort, settings_of


def when(week: Week, times: Iterable[int]) -> str:
    """Such as "Monday; Friday, periods 4 and 5"."""
    parts = []
    for day, found in groupby(sorted(times), key=lambda time: week.slots[time].day):
        some, name = list(found), week.days[day].name
        if len(some) == 1:
            parts.append(week.describe(some[0]))
        elif week.closed.union(some).issuperset(week.by_day[day]):
            parts.append(name)
        else:
            periods = listing([week.period_name(week.slots[time]) for time in some], most=12)
            parts.append(_("{day}, periods {periods}").format(day=name, periods=periods))
    return "; ".join(parts)


def atom_names(problem: Problem, atoms: Iterable[str]) -> str:
    return listing(list(dict.fromkeys(problem.atom[atom].name for atom in atoms)))


def course_names(problem: Problem, courses: Iterable[Course]) -> str:
    return listing(list(dict.fromkeys(map(problem.course_name, courses))))


def target_name(problem: Problem, demand: Demand) -> str:
    target = demand.target
    if isinstance(target, Atom):
        return target.name
    return course_names(problem, [target] if isinstance(target, Course) else target)


def rule_name(demand: Demand) -> str:
    """Its title in quotes, with its numbers."""
    rule = demand.rule
    kind: type = type(rule)
    counts = (x for x in settings_of(kind) if x.sort in (Sort.COUNT, Sort.OPTIONAL_COUNT))
    numbers = [f"{_(x.label).lower()}: {value}" for x in counts if (value := getattr(rule, x.name))]
    return f"“{_(rule.title)}”" + (f" ({', '.join(numbers)})" if numbers else "")
