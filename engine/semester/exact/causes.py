"""Reasons why a term has no timetable, as sentences with remedies."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from engine.i18n import _, listing
from engine.semester import sections, words
from engine.semester.locks import lock_faults
from engine.semester.model import Class, Distribution, Problem, Timetable
from engine.solving.job import Cause, Remedy

MOST_REMEDIES = 6
MOST_NAMED = 12


def evident(problem: Problem, timetable: Timetable) -> Iterator[Cause[Problem]]:
    """Those that need no solver."""
    for fault in lock_faults(problem, timetable.locks):
        remedies = [_unlock(problem, fault.lessons)]
        if fault.entry is not None:
            remedies.append(_soften(problem, problem.distributions[fault.entry]))
        yield Cause(_("Locked classes break a hard rule. {why}").format(why=fault.message), tuple(remedies))
    for position, course in enumerate(problem.courses):
        wanted, seats = len(problem.students_of[position]), sections.most_students(problem, course)
        if wanted > seats:
            yield too_few_seats(problem, position, seats)


def too_few_seats(problem: Problem, course: int, seats: int | None = None) -> Cause[Problem]:
    wanted, name = len(problem.students_of[course]), words.course_name(problem, course)
    message = (
        _("The limits of the classes of {course} cannot seat all who ask for it: {wanted}.")
        if seats is None
        else _("{course} has more students ({wanted}) than the limits of its classes can seat ({seats}).")
    )
    remedies = [Remedy[Problem](_("Add a class to {course}, or take students off it.").format(course=name))]
    if seats is not None:
        text = _("Raise the limit of each class of {course} by {count}.")
        raised = partial(_with_higher_limits, problem.courses[course].classes, wanted - seats)
        remedies.insert(0, Remedy(text.format(course=name, count=wanted - seats), raised))
    return Cause(message.format(course=name, wanted=wanted, seats=seats), tuple(remedies))


def cannot_be_placed(
    problem: Problem, classes: Sequence[int], rules: Sequence[Distribution], locked: Sequence[int]
) -> Cause[Problem]:
    names = listing([words.class_name(problem, c) for c in classes], most=MOST_NAMED)
    if rules:
        message = _("There is no way to place {classes} that keeps these required distributions: {rules}.")
    elif len(classes) > 1:
        message = _("The rooms allowed for {classes} are not free for long enough to hold them all.")
    else:
        message = _("Every room allowed for {classes} is unavailable at every time allowed for it.")
    named = [_rule_name(problem, rule) for rule in rules[:MOST_NAMED]] + ["…"] * (len(rules) > MOST_NAMED)
    text = message.format(classes=names, rules="; ".join(named))
    remedies = [_soften(problem, rule) for rule in rules[:MOST_REMEDIES]]
    if locked:
        text += " " + _("Locked: {classes}.").format(classes=words.class_names(problem, locked))
        remedies.insert(0, _unlock(problem, locked))
    remedies.append(Remedy(_("Allow more times or rooms for {classes}.").format(classes=names)))
    return Cause(text, tuple(remedies))


def _rule_name(problem: Problem, rule: Distribution) -> str:
    return f"{rule.label} ({words.class_names(problem, rule.classes)})"


def _unlock(problem: Problem, classes: Sequence[int]) -> Remedy[Problem]:
    return Remedy(_("Unlock {classes}.").format(classes=words.class_names(problem, classes)))


def _soften(problem: Problem, rule: Distribution) -> Remedy[Problem]:
    text = _("Make {rule} a preference instead of a requirement.").format(rule=_rule_name(problem, rule))
    return Remedy(text, partial(_with_soft_rule, rule))


def _with_soft_rule(rule: Distribution, problem: Problem) -> Problem:
    """It gets the highest penalty that any rule has."""
    soft = replace(rule, penalty=max(each.penalty or 1 for each in problem.distributions))
    return replace(
        problem, distributions=tuple(soft if each == rule else each for each in problem.distributions)
    )


def _with_higher_limits(classes: Sequence[int], more: int, problem: Problem) -> Problem:
    def raised(c: int, section: Class) -> Class:
        return replace(section, limit=section.limit + more) if c in classes else section

    return replace(problem, classes=tuple(raised(c, section) for c, section in enumerate(problem.classes)))
