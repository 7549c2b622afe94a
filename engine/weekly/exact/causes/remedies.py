"""Changes that take a cause away. Each is meant for the problem in which the cause was found."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction

from engine.i18n import _, ngettext
from engine.solving.job import Remedy
from engine.weekly.edits.courses import with_periods
from engine.weekly.edits.draft import Draft
from engine.weekly.exact.causes.wording import atom_names, rule_name, target_name, when
from engine.weekly.lowering import Demand
from engine.weekly.model import Atom, Course, Problem
from engine.weekly.rules.always import ALWAYS
from engine.weekly.rules.base import Rule
from engine.weekly.rules.selection import Selection

Mending = Remedy[Problem]

PREFERENCE = 10
"""A rule that stops being hard weighs so many times the heaviest soft rule."""
_HEAVIEST = 100_000


def free(problem: Problem, atoms: Sequence[str], times: Collection[int]) -> Mending:
    owners = {owner for atom in atoms for owner in problem.atom[atom].owners}
    slots = {problem.week.slots[time] for time in times}

    def apply(given: Problem) -> Problem:
        freed = (
            replace(x, unavailable=x.unavailable - slots) if x.id in owners else x for x in given.resources
        )
        return replace(given, resources=tuple(freed))

    text = _("Make {names} available on {when}.")
    return Remedy(text.format(names=atom_names(problem, atoms), when=when(problem.week, times)), apply)


def _changing(text: str, course: Course) -> Mending:
    return Remedy(text, lambda given: given.with_course(course))


def allow_a_day(problem: Problem, course: Course, most: int) -> Mending:
    text = ngettext(
        "Allow {count} lesson of {course} a day.", "Allow {count} lessons of {course} a day.", most
    )
    return _changing(
        text.format(count=most, course=problem.course_name(course)), replace(course, max_per_day=most)
    )


def shorten(problem: Problem, course: Course, periods: int) -> Mending:
    text = ngettext("Cut {course} to {count} lesson.", "Cut {course} to {count} lessons.", periods)
    shorter = with_periods(Draft(problem), course, periods)
    return _changing(text.format(count=periods, course=problem.course_name(course)), shorter)


def unblock(problem: Problem, course: Course) -> Mending:
    text = _("Teach {course} in single lessons.").format(course=problem.course_name(course))
    return _changing(text, replace(course, blocks=(), flexible=False))


def is_basic(demand: Demand) -> bool:
    """Whether it comes of the school's data, so that the data is what a remedy changes."""
    return any(type(demand.rule) is type(rule) for rule in ALWAYS)


def soften_all(problem: Problem, hard: Iterable[Demand]) -> Iterator[Mending]:
    asked = {(x.entry, id(x.target)): x for x in hard if not is_basic(x)}
    return (soften(problem, demand) for demand in asked.values())


def soften(problem: Problem, demand: Demand) -> Mending:
    """Makes a rule a preference: for the demand's target alone, where an exception can say that."""
    rule, entry = demand.rule, demand.entry
    heaviest = max((x.weight for x in problem.rules if x.enabled and not x.hard), default=Fraction(1))
    softer = replace(
        rule, hard=False, weight=min(PREFERENCE * max(heaviest, Fraction(1)), Fraction(_HEAVIEST))
    )
    exception = _exception(problem, demand, softer)

    def apply(given: Problem) -> Problem:
        rules = list(given.rules)
        if exception is not None or entry is None:
            rules.append(exception or softer)
        else:
            rules[entry] = softer
        return replace(given, rules=tuple(rules))

    if exception is None and len(rule.targets(problem)) > 1:
        return Remedy(_("Make the rule {rule} a preference.").format(rule=rule_name(demand)), apply)
    text = _("Make the rule {rule} a preference for {name}.")
    return Remedy(text.format(rule=rule_name(demand), name=target_name(problem, demand)), apply)


def _exception(problem: Problem, demand: Demand, softer: Rule) -> Rule | None:
    """An entry overrides another only if it selects fewer."""
    target = demand.target
    if demand.rule.stacks or not isinstance(target, Atom | Course):
        return None
    if isinstance(target, Course):
        who = Selection(courses=(target.id,))
    else:
        who = Selection(resources=(min(target.owners, key=lambda x: len(problem.atoms_of[x])),))
    narrow = replace(softer, who=who)
    fewer = len(narrow.targets(problem)) < len(demand.rule.targets(problem))
    return narrow if fewer or demand.entry is None else None
