"""Locked classes: what they leave to choose, and what they break by themselves."""

from collections.abc import Mapping
from dataclasses import replace

from engine.semester.evaluate import RULE_NAMES, class_violations
from engine.semester.model import Kind, Placement, Problem, Timetable
from engine.solving.score import Violation


def with_locks(problem: Problem, locks: Mapping[int, Placement]) -> Problem:
    """The problem in which each locked class has no other choice."""
    classes = list(problem.classes)
    for c, place in locks.items():
        section = replace(classes[c], times=((place.time, classes[c].time_penalties.get(place.time, 0)),))
        if place.room is not None:
            section = replace(section, rooms=((place.room, section.room_penalties.get(place.room, 0)),))
        classes[c] = section
    return replace(problem, classes=tuple(classes)) if locks else problem


def lock_faults(problem: Problem, locks: Mapping[int, Placement]) -> list[Violation]:
    """The hard violations that every timetable with these locks has."""

    def lasting(violation: Violation) -> bool:
        if violation.rule == RULE_NAMES[Kind.MAX_BREAKS] and violation.entry is not None:
            return len(violation.lessons) == len(problem.distributions[violation.entry].classes)
        return violation.rule != "no-room"

    alone = Timetable.empty(problem).placing(dict(locks))
    return [found for found in class_violations(problem, alone, locks) if found.hard and lasting(found)]
