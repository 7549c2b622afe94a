"""The last check of a problem from a file, so that no solver meets a contradiction.

Readers name the cell or element of what they can. What passes here is safe to evaluate and to solve.
"""

from collections import Counter
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter

from engine.errors import InputError, Notice
from engine.i18n import _
from engine.weekly.model.course import Course
from engine.weekly.model.problem import Problem
from engine.weekly.model.week import MOST_PERIODS_A_DAY

MOST_PERIODS_A_WEEK = 1024
MOST_LESSON_PERIODS = 60_000
"""The kernel numbers lessons in 16 bits."""
MOST_GROUP_DEPTH = 16


def validate(problem: Problem) -> None:
    """Raises `InputError` with everything that is wrong."""
    notices = [*_sizes(problem), *_resources(problem)]
    for course in problem.courses:
        notices += _course(problem, course)
    if not notices:
        for position, rule in enumerate(problem.rules, 1):
            place = _("rule {number} ({name})").format(number=position, name=rule.name)
            notices += (
                Notice(fault, _("Correct or remove the rule."), place=place) for fault in rule.faults(problem)
            )
    if notices:
        raise InputError.of(notices)


def _sizes(problem: Problem) -> Iterator[Notice]:
    week = problem.week
    if not week.size or week.cycle < 1:
        yield Notice(_("The week has no periods."), _("Give it at least one day with one period."))
    longest = max((len(day.periods) for day in week.days), default=0)
    for count, limit, message in (
        (longest, MOST_PERIODS_A_DAY, _("A day has {count} periods; the limit is {limit}.")),
        (
            max(week.size, len(week.days)),
            MOST_PERIODS_A_WEEK,
            _("The week has {count} periods; the limit is {limit}."),
        ),
        (
            sum(course.periods for course in problem.courses),
            MOST_LESSON_PERIODS,
            _("There are {count} periods of lessons; the limit is {limit}."),
        ),
    ):
        if count > limit:
            yield Notice(message.format(count=count, limit=limit), _("Look for a mistyped number."))
    for items in (problem.resources, problem.courses):
        for identity, count in Counter(item.id for item in items).items():
            if count > 1:
                yield Notice(_('The id "{id}" is used twice.').format(id=identity), _("Give each its own."))


def _resources(problem: Problem) -> Iterator[Notice]:
    above: dict[str, list[str]] = {resource.id: [] for resource in problem.resources}
    for resource in problem.resources:
        parent = problem.resource.get(resource.parent or "")
        if (resource.members and resource.parent is not None) or (parent and parent.members):
            yield Notice(
                _("{name} mixes groups with members.").format(name=resource.name),
                _("A class is either divided into groups or made of members."),
            )
        for other in (*resource.members, *([] if resource.parent is None else [resource.parent])):
            if other not in above:
                yield _unknown(resource.name, other)
            elif other == resource.parent:
                above[resource.id].append(other)
            else:
                above[other].append(resource.id)
    depth: dict[str, int] = {}
    try:
        for identity in TopologicalSorter(above).static_order():
            depth[identity] = 1 + max((depth[other] for other in above[identity]), default=0)
    except CycleError as error:
        name = problem.resource[error.args[1][0]].name
        yield Notice(_("{name} is part of itself.").format(name=name), _("Correct its groups or members."))
    if max(depth.values(), default=0) > MOST_GROUP_DEPTH:
        yield Notice(
            _("Groups are nested more than {limit} deep.").format(limit=MOST_GROUP_DEPTH),
            _("Correct its groups or members."),
        )


def _course(problem: Problem, course: Course) -> Iterator[Notice]:
    name = course.title
    numbers = (course.periods, course.doubles, course.max_per_day or 0, course.size or 0)
    if min(numbers) < 0 or max(numbers) > 10**6:
        yield Notice(
            _("{name} has a number that is negative or too large.").format(name=name),
            _("Look for a mistyped number."),
        )
    if course.blocks and (sum(course.blocks) != course.periods or min(course.blocks) < 1):
        yield Notice(
            _("The blocks of {name} do not add up to its {count} periods.").format(
                name=name, count=course.periods
            ),
            _("Change the blocks or the number of periods."),
        )
    for other in (*course.resources, *(other for role in course.roles for other in role.candidates)):
        if other not in problem.resource:
            yield _unknown(name, other)


def _unknown(name: str, other: str) -> Notice:
    return Notice(
        _('{name} refers to "{id}", which does not exist.').format(name=name, id=other),
        _("Add it, or remove the reference."),
    )
