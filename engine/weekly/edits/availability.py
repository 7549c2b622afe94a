"""When teachers, classes and rooms are free."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from enum import Enum, auto

from engine.weekly.edits.draft import Draft
from engine.weekly.model import Resource, Slot, Week


class Mark(Enum):
    FREE = auto()
    DISLIKED = auto()
    UNAVAILABLE = auto()


def mark_of(resource: Resource, slot: Slot) -> Mark:
    if slot in resource.unavailable:
        return Mark.UNAVAILABLE
    return Mark.DISLIKED if slot in resource.disliked else Mark.FREE


def paint(draft: Draft, identities: Iterable[str], slots: Collection[Slot], mark: Mark) -> None:
    def marked(present: frozenset[Slot], own: Mark) -> frozenset[Slot]:
        return present.union(slots) if mark is own else present.difference(slots)

    for resource in map(draft.resources.__getitem__, identities):
        draft.put_resource(
            replace(
                resource,
                unavailable=marked(resource.unavailable, Mark.UNAVAILABLE),
                disliked=marked(resource.disliked, Mark.DISLIKED),
            )
        )


def shifts(week: Week) -> dict[str, frozenset[Slot]]:
    """The open slots of each named shift."""
    found: dict[str, list[Slot]] = {}
    for slot, period in zip(week.slots, week.periods, strict=True):
        if period.shift and not period.closed:
            found.setdefault(period.shift, []).append(slot)
    return {name: frozenset(slots) for name, slots in found.items()}


def keep_to_shifts(draft: Draft, identity: str, names: Collection[str]) -> None:
    """Unavailable in every other shift. What was painted within a shift that it keeps stays."""
    for name, slots in shifts(draft.week).items():
        if name not in names:
            paint(draft, [identity], slots, Mark.UNAVAILABLE)
        elif slots <= draft.resources[identity].unavailable:
            paint(draft, [identity], slots, Mark.FREE)
