"""Changes to one course that keep its numbers in step with each other."""

from collections.abc import Sequence
from dataclasses import replace

from engine.i18n import _
from engine.weekly.edits.draft import Draft
from engine.weekly.model import Course, Kind, Role

USUAL_MOST_A_DAY = 2


def with_periods(draft: Draft, course: Course, periods: int) -> Course:
    """Fixed blocks are cut short, or go on in the length of the longest."""
    blocks: list[int] = []
    while course.blocks and sum(blocks) < periods:
        length = course.blocks[len(blocks)] if len(blocks) < len(course.blocks) else max(course.blocks)
        blocks.append(min(length, periods - sum(blocks)))
    return with_blocks(draft, replace(course, periods=periods), blocks)


def with_blocks(draft: Draft, course: Course, blocks: Sequence[int]) -> Course:
    """Its periods become the sum of the blocks, and its most a day rises to what lets them fit."""
    periods = sum(blocks) or course.periods
    most = course.max_per_day
    longest = 1 if course.flexible else max(blocks, default=1)
    least = max(-(-periods // len(draft.week.days)), longest)
    if most is not None and most < least:
        most = least
        draft.notes.append(
            _("Max per day was raised to {count}, so that the lessons fit.").format(count=most)
        )
    doubles = min(course.doubles, periods // 2)
    return replace(course, periods=periods, blocks=tuple(blocks), max_per_day=most, doubles=doubles)


def with_fixed(draft: Draft, course: Course, kind: Kind, identities: Sequence[str]) -> Course:
    """Sets those of one kind that every lesson has. Naming the one teacher or room ends the choice of it."""
    others = [x for x in course.resources if draft.resources[x].kind is not kind]
    had_none = len(others) == len(course.resources)
    resources = tuple(dict.fromkeys((*others, *identities)))
    roles = course.roles
    if had_none:
        roles = tuple(r for r in roles if r.kind is not kind or set(identities).isdisjoint(r.candidates))
    gone = set(course.resources).difference(resources)
    workloads = tuple(pair for pair in course.workloads if pair[0] not in gone)
    return replace(course, resources=resources, roles=roles, workloads=workloads)


def with_candidates(course: Course, kind: Kind, candidates: Sequence[Sequence[str]]) -> Course:
    """One list for each role of that kind. A fixed teacher or room that is listed becomes a candidate."""
    waiting = [tuple(dict.fromkeys(listed)) for listed in candidates if listed]
    listed = {identity for role in waiting for identity in role}
    roles = []
    for role in course.roles:
        if role.kind is not kind:
            roles.append(role)
        elif waiting:
            roles.append(replace(role, candidates=waiting.pop(0)))
    roles += (Role(kind, rest) for rest in waiting)
    return replace(
        course, roles=tuple(roles), resources=tuple(x for x in course.resources if x not in listed)
    )
