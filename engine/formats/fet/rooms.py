"""Rooms, and what the space constraints leave to each activity."""

import math
import random
from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import product
from operator import contains
from typing import NamedTuple
from xml.etree.ElementTree import Element

from engine.errors import Notice
from engine.formats.fet.fields import HARD, Fields
from engine.formats.fet.school import UNLIMITED, Activity, School, by_name, kept
from engine.formats.safe_xml import ElementError
from engine.i18n import _
from engine.weekly.model import Kind, Resource, Role

MOST_COMBINATIONS = 256
"""Of the real rooms of one virtual room."""


class Wish(NamedTuple):
    percentage: Fraction
    rooms: tuple[str, ...]


def _common(wishes: Sequence[Wish]) -> Sequence[str]:
    if len(wishes) == 1:
        return wishes[0].rooms
    allowed = set(wishes[0].rooms).intersection(*(wish.rooms for wish in wishes[1:]))
    return [room for room in wishes[0].rooms if room in allowed]


def _combinations(sets: Sequence[Sequence[str]]) -> Iterator[tuple[str, ...]]:
    """All of them or, where they are past counting, an even sample that is the same each time."""
    if math.prod(map(len, sets)) <= 100 * MOST_COMBINATIONS:
        return product(*sets)
    chance = random.Random(0)
    return (tuple(map(chance.choice, sets)) for _try in range(100 * MOST_COMBINATIONS))


class Rooms:
    def __init__(self, root: Element, school: School) -> None:
        self.school = school
        self.notices: list[Notice] = []
        self.named: dict[str, tuple[str, ...]] = {}
        """A real room's id, or those of a virtual room's combinations."""
        self.preferred: dict[str, list[Wish]] = defaultdict(list)
        """By activity."""
        self.homes: dict[str, list[Wish]] = defaultdict(list)
        """By teacher or students set."""
        self._roles: dict[tuple[tuple[str, ...], bool], Role] = {}
        self._known: dict[Hashable, Role | None] = {}
        self._buildings = {name: name for name in by_name(root.iterfind("Buildings_List/Building"))}
        self._fields = by_name(root.iterfind("Rooms_List/Room"))
        self.real = {name: f"room:{name}" for name, x in self._fields.items() if not x.flag("Virtual", False)}
        for name, identity in self.real.items():
            self.named[name] = (self._add(identity, name, name),)
        self._sets: dict[str, list[list[str]]] = {}
        self._combined: dict[tuple[str, frozenset[str]], str] = {}
        for name in [name for name in self._fields if name not in self.real]:
            self._virtual(name)

    def _add(self, identity: str, name: str, shown: str, members: tuple[str, ...] = ()) -> str:
        fields = self._fields[name]
        capacity = fields.number("Capacity", UNLIMITED)
        self.school.resources[identity] = Resource(
            identity,
            Kind.ROOM,
            shown,
            size=None if capacity == UNLIMITED else capacity,
            building=fields.optional("Building", self._buildings) or "",
            members=members,
            extras=kept(comments=fields.text("Comments", ""), virtual=name if members else ""),
        )
        return identity

    def _virtual(self, name: str) -> None:
        fields = self._fields[name]
        sets = self._sets[name] = [
            Fields(x).each("Real_Room", self.real) for x in fields.all("Set_of_Real_Rooms")
        ]
        if not sets or not all(sets):
            raise ElementError(fields.element, _("{name} is missing.").format(name="<Real_Room>"))
        ways = list(
            {frozenset(way): way for way in _combinations(sets) if len(set(way)) == len(way)}.values()
        )
        if len(ways) > MOST_COMBINATIONS:
            ways = random.Random(0).sample(ways, MOST_COMBINATIONS)
            message = _("Only {count} combinations of the real rooms of {name} will be tried.")
            self.notices.append(Notice(message.format(count=MOST_COMBINATIONS, name=name)))
        self.named[name] = ()
        for way in ways:
            self._combine(name, way)

    def _combine(self, name: str, rooms: tuple[str, ...]) -> str:
        key = (name, frozenset(rooms))
        if key not in self._combined:
            only = all(len(choices) == 1 for choices in self._sets[name])
            parts = " + ".join(self.school.resources[room].name for room in rooms)
            identity = f"rooms:{name}:{len(self.named[name]) + 1}"
            self._combined[key] = self._add(identity, name, name if only else f"{name} ({parts})", rooms)
            self.named[name] += (identity,)
        return self._combined[key]

    def listed(self, fields: Fields) -> tuple[str, ...]:
        """The rooms that a constraint names."""
        if not fields.all("Room"):
            found = fields.each("Preferred_Room", self.named)
            fields.check_count("Number_of_Preferred_Rooms", len(found))
            return tuple(dict.fromkeys(room for rooms in found for room in rooms))
        rooms, real = fields.one("Room", self.named), fields.each("Real_Room", self.real)
        if not real:
            return rooms
        sets = self._sets.get(fields.text("Room"), [])
        fits = len(set(real)) == len(real) == len(sets) and all(map(contains, sets, real))
        if not fits and (fields.text("Room"), frozenset(real)) not in self._combined:
            raise fields.refusal("Real_Room")
        return (self._combine(fields.text("Room"), tuple(real)),)

    def home(self, activity: Activity) -> Wish | None:
        """A home room serves the activities that have that teacher, or that students set, and no other."""
        owners = (only[0] for only in activity.people if len(only) == 1)
        wishes = [wish for owner in owners for wish in self.homes.get(owner, ())]
        return Wish(max(wish.percentage for wish in wishes), tuple(_common(wishes))) if wishes else None

    def role(self, activity: Activity) -> Role | None:
        """Home rooms are what is left to an activity when no preferred room is enforced."""
        wishes = self.preferred.get(activity.id, [])
        alone = (only if len(only) == 1 and only[0] in self.homes else () for only in activity.people)
        alike = (*map(id, wishes), *alone, activity.attendance)
        if alike not in self._known:
            self._known[alike] = self._role(activity, wishes)
        return self._known[alike]

    def _role(self, activity: Activity, wishes: list[Wish]) -> Role | None:
        rooms: Iterable[str]
        if hard := [wish for wish in wishes if wish.percentage == HARD]:
            rooms, optional = _common(hard), False
        else:
            wishes = [*wishes, *filter(None, [self.home(activity)])]
            if not wishes:
                return None
            rooms = dict.fromkeys(room for wish in wishes for room in wish.rooms)
            optional = wishes[-1].percentage < HARD
        sizes = ((room, self.school.resources[room].size) for room in rooms)
        key = (tuple(room for room, size in sizes if size is None or size >= activity.attendance), optional)
        if key not in self._roles:
            self._roles[key] = Role(Kind.ROOM, key[0], optional=optional)
        return self._roles[key]
