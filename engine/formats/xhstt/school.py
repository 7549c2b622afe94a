"""Builds the weekly problem of an instance."""

import json
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache

from engine.formats.safe_xml import lookup, value
from engine.formats.xhstt.constraints import Constraints
from engine.formats.xhstt.days import read_week
from engine.formats.xhstt.instance import Event, Instance, name_of
from engine.formats.xhstt.originals import HOLDER, ID, NAME, TIMES, TYPE
from engine.formats.xhstt.splits import allowed_splits
from engine.weekly.model import Course, Problem, Resource, Role, Week
from engine.weekly.primitives import BlockCount, Limits
from engine.weekly.rules.advanced_base import Slots
from engine.weekly.rules.advanced_courses import (
    BlockLimits,
    BlocksOfLength,
    BlockStarts,
    FixedStart,
    RoleAssigned,
    RoleChoices,
)
from engine.weekly.rules.advanced_groups import BlocksPerRange
from engine.weekly.rules.advanced_resources import KeepFree
from engine.weekly.rules.always import AllPlaced, FitsTheDay, NoClashes, RolesFilled, Unavailable
from engine.weekly.rules.base import GroupRule, Rule
from engine.weekly.rules.selection import Selection


def read_problem(instance: Instance) -> tuple[Problem, tuple[str, ...]]:
    """The problem, and the constraints that it does not honour."""
    week = read_week(instance)
    constraints = Constraints(instance, week)
    rules, unavailable = _mark_unavailable(constraints.rules)
    about: dict[str, list[Rule]] = defaultdict(list)
    for rule in rules:
        for event in rule.who.courses if rule.weight else ():
            about[event].append(rule)
    courses = tuple(_course(instance, event, about[event.id]) for event in instance.events.values())
    resources = tuple(
        Resource(
            identity,
            instance.kinds[instance.type_of[identity]],
            name_of(element),
            unavailable.get(identity, frozenset()),
            tags=frozenset(instance.groups_of[identity]),
            extras=((TYPE, instance.type_of[identity]),),
        )
        for identity, element in instance.resources.items()
    )
    rules = [*_always(instance, courses, rules, unavailable), *_fixed_starts(instance, week)]
    problem = Problem(
        week,
        resources,
        courses,
        tuple(_shorten(instance, rule) for rule in rules),
        value(instance.element, "MetaData/Name", "") or value(instance.element, "@Id"),
        ((ID, value(instance.element, "@Id")), (TIMES, json.dumps(list(instance.times), ensure_ascii=False))),
    )
    return problem, tuple(dict.fromkeys(constraints.unsupported))


def _mark_unavailable(rules: Sequence[Rule]) -> tuple[list[Rule], dict[str, Slots]]:
    """Each resource's first hard list of unavailable times goes where the window shows and edits it."""
    marked: dict[str, Slots] = {}
    found: list[Rule] = []
    for rule in rules:
        if isinstance(rule, KeepFree) and rule.hard and rule.weight:
            first = tuple(resource for resource in rule.who.resources if resource not in marked)
            others = tuple(resource for resource in rule.who.resources if resource in marked)
            marked.update(dict.fromkeys(first, rule.slots))
            if first:
                found.append(replace(rule, who=Selection(first), slots=frozenset(), unavailable=True))
            if others:
                found.append(replace(rule, who=Selection(others)))
        else:
            found.append(rule)
    return found, marked


def _always(
    instance: Instance, courses: Sequence[Course], rules: list[Rule], unavailable: dict[str, Slots]
) -> list[Rule]:
    """The rules, with those that always apply switched off wherever the file has its own say."""
    exempt: dict[type[Rule], Selection] = {
        AllPlaced: Selection(courses=tuple(instance.events)),
        NoClashes: Selection(tuple(instance.resources)),
        Unavailable: Selection(tuple(unavailable)),
        FitsTheDay: Selection(
            courses=tuple(course.id for course in courses if max(course.lengths) > 1 or course.flexible)
        ),
        RolesFilled: Selection(courses=tuple(course.id for course in courses if course.roles)),
    }
    rules = list(rules)
    for kind, who in exempt.items():
        everyone = {*who.courses, *who.resources}
        for position, rule in enumerate(rules):
            if type(rule) is kind and {*rule.who.courses, *rule.who.resources} == everyone:
                rules[position] = replace(rule, stacks=False)
                break
        else:
            if everyone:
                rules.append(kind(who=who, hard=True, weight=Fraction(0)))
    return rules


def _fixed_starts(instance: Instance, week: Week) -> Iterator[Rule]:
    events: dict[int, list[str]] = defaultdict(list)
    for event in instance.events.values():
        if event.time is not None:
            events[event.time].append(event.id)
    for time, fixed in sorted(events.items()):
        who = Selection(courses=tuple(fixed))
        yield FixedStart(who=who, slots=frozenset({week.slots[time]}), hard=True, stacks=True)


def _shorten(instance: Instance, rule: Rule) -> Rule:
    """Says "everyone" rather than list them all."""
    ordered = isinstance(rule, GroupRule) and not getattr(rule, "separately", False)
    every = (
        len(rule.who.courses) == len(instance.events) > 0
        or len(rule.who.resources) == len(instance.resources) > 0
    )
    return replace(rule, who=Selection()) if every and not ordered else rule


def _course(instance: Instance, event: Event, rules: Sequence[Rule]) -> Course:
    link = event.element.find("Course")
    name = name_of(event.element)
    subject = name if link is None else name_of(lookup(link, "@Reference", instance.event_group_elements))
    extras = [(HOLDER + role, resource) for role, resource in event.holders.items()]
    blocks, flexible = _blocks(event, rules)
    return Course(
        event.id,
        subject,
        event.duration,
        tuple(event.fixed),
        tuple(_role(instance, event, role, rules) for role in event.open),
        blocks,
        flexible,
        tags=frozenset(event.groups),
        workload=event.workload,
        workloads=tuple((resource, load) for resource, load in event.fixed.items() if load is not None),
        extras=tuple(extras if name == subject else [(NAME, name), *extras]),
    )


def _role(instance: Instance, event: Event, name: str, rules: Sequence[Rule]) -> Role:
    kind, workload = event.open[name]
    candidates, optional = instance.of_type[kind], True
    for rule in rules:
        if isinstance(rule, RoleChoices) and rule.hard and rule.role == name:
            candidates = _common(candidates, rule.choices)
        elif isinstance(rule, RoleAssigned) and rule.hard and rule.role == name:
            optional = False
    return Role(instance.kinds[kind], candidates, name, optional, workload)


@lru_cache(maxsize=256)
def _common(candidates: tuple[str, ...], choices: tuple[str, ...]) -> tuple[str, ...]:
    allowed = set(choices)
    return tuple(candidate for candidate in candidates if candidate in allowed)


def _blocks(event: Event, rules: Sequence[Rule]) -> tuple[tuple[int, ...], bool]:
    """The lengths of its lessons, and whether the solver may change them."""
    if event.duration == 1:
        return (), False
    if event.time is not None:
        return (event.duration,), False
    if not any(
        isinstance(rule, BlockLimits | BlocksOfLength | BlockStarts | BlocksPerRange) for rule in rules
    ):
        return (), False  # Nothing can tell a block from singles that adjoin.
    hard = [
        BlockCount("", rule.limits, rule.length)
        if isinstance(rule, BlocksOfLength)
        else BlockCount("", rule.limits, sizes=Limits(rule.shortest, rule.longest))
        for rule in rules
        if isinstance(rule, BlockLimits | BlocksOfLength) and rule.hard
    ]
    splits, complete = allowed_splits(event.duration, tuple(hard))
    if complete and len(splits) == 1:
        return splits[0], False
    return (splits[-1] if splits and complete else ()), True
