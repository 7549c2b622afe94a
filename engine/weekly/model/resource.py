"""Who and what a lesson occupies: teachers, classes, rooms and students."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from itertools import product

from engine.errors import InputError
from engine.i18n import _
from engine.weekly.model.week import Slot

MOST_COMBINATIONS = 5000
"""Of one class's groups. Each combination is checked as one pupil would live it."""

Extras = tuple[tuple[str, str], ...]
"""Named texts that a file format needs in order to write back what it read. Nothing else reads them."""


class Kind(StrEnum):
    TEACHER = "teacher"
    CLASS = "class"
    ROOM = "room"
    STUDENT = "student"
    OTHER = "other"


@dataclass(frozen=True)
class Resource:
    id: str
    """Unique among all resources. It stays when the name changes."""
    kind: Kind
    name: str
    unavailable: frozenset[Slot] = frozenset()
    disliked: frozenset[Slot] = frozenset()
    tags: frozenset[str] = frozenset()
    """For selecting in rules. A room's tags are also its features."""
    size: int | None = None
    """The pupils of a class or the seats of a room."""
    building: str = ""
    parent: str | None = None
    """The class of which this is a group."""
    division: str = ""
    """Groups of one division share no pupil. Groups of different divisions of a class do."""
    members: tuple[str, ...] = ()
    """Resources that this one stands for: a year's classes, or rooms joined into a hall."""
    vacant: bool = False
    """A post that nobody holds yet."""
    extras: Extras = ()


@dataclass(frozen=True)
class Atom:
    """What cannot be in two places at once: a teacher, a room, or pupils who are never parted."""

    id: str
    """The resource's own, unless it is divided into groups."""
    kind: Kind
    name: str
    owners: tuple[str, ...]
    """The resources whose lessons occupy it."""


def find_atoms(resources: Sequence[Resource]) -> tuple[Atom, ...]:
    divisions: dict[str, dict[str, list[Resource]]] = defaultdict(dict)
    containers: dict[str, list[str]] = defaultdict(list)
    for resource in resources:
        if resource.parent is not None:
            divisions[resource.parent].setdefault(resource.division, []).append(resource)
        for member in resource.members:
            containers[member].append(resource.id)

    def combinations(resource: Resource) -> list[tuple[Resource, ...]]:
        choices, count = [], 1
        for groups in divisions.get(resource.id, {}).values():
            choices.append([way for group in groups for way in combinations(group)])
            count *= len(choices[-1])
        if count > MOST_COMBINATIONS:
            raise InputError(
                _("The groups of {name} combine in {count} ways; the limit is {limit}.").format(
                    name=resource.name, count=count, limit=MOST_COMBINATIONS
                ),
                _("Put groups that share no pupil in one division."),
            )
        return [(resource, *(group for way in ways for group in way)) for ways in product(*choices)]

    atoms = []
    for resource in resources:
        if resource.parent is not None or resource.members:
            continue
        for combination in combinations(resource):
            owners = [part.id for part in combination]
            identity = "\x1f".join(owners)
            for owner in owners:  # Grows as it goes, up through years that hold classes.
                owners.extend(outer for outer in containers.get(owner, ()) if outer not in owners)
            groups = ", ".join(group.name for group in combination[1:])
            name = f"{resource.name} ({groups})" if groups else resource.name
            atoms.append(Atom(identity, resource.kind, name, tuple(owners)))
    return tuple(atoms)
