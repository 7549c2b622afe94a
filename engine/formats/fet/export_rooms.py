"""Any school's rooms as FET lists them, and the rooms that each lesson may take."""

from collections.abc import Iterable, Iterator, Sequence

from engine.formats.fet.export_activities import Part, room_pin
from engine.formats.fet.export_names import Unique
from engine.formats.fet.markup import Children, Markup, constraint, counted
from engine.formats.fet.school import COMMENTS, UNLIMITED, VIRTUAL, extra
from engine.weekly.model import Course, Kind, Problem, Resource
from engine.weekly.rules.lookups import roles_of


def overfull_rooms(problem: Problem) -> Iterator[str]:
    """FET never lets a lesson into a room that is too small, so such a room must not state its size."""
    for course in problem.courses:
        offered = (room for _position, role in roles_of(course, Kind.ROOM) for room in role.candidates)
        for room in (*problem.fixed(course, Kind.ROOM), *map(problem.resource.__getitem__, offered)):
            if room.size is not None and room.size < problem.attendance(course):
                yield room.id


class Places:
    """Real rooms, and a virtual one for each hall and for each lesson's need of several rooms at once."""

    def __init__(self, problem: Problem, overfull: Iterable[str] = ()) -> None:
        self.problem, self._overfull = problem, set(overfull)
        self.names = Unique()
        rooms = problem.of_kind(Kind.ROOM)
        self.name = {room.id: self.names(room.name) for room in rooms if not room.members}
        self._virtual: dict[str, tuple[Resource | None, list[dict[str, None]]]] = {}
        self._made: dict[tuple[tuple[str, ...], ...], str] = {}
        families: dict[tuple[str, int], str] = {}
        for room in (room for room in rooms if room.members):
            real, family = self.real(room.id), extra(room, VIRTUAL)
            key = (family or room.id, len(real))
            if key not in families:
                families[key] = self.names(family or room.name)
                self._virtual[families[key]] = (room, [{} for _member in real])
            self.name[room.id] = families[key]
            for choices, member in zip(self._virtual[families[key]][1], real, strict=True):
                choices[member] = None

    def real(self, room: str) -> tuple[str, ...]:
        members = self.problem.resource[room].members
        return tuple(dict.fromkeys(x for member in members for x in self.real(member))) or (room,)

    def joint(self, sets: Sequence[Sequence[str]]) -> str:
        """The name of a virtual room of one real room from each set."""
        key = tuple(map(tuple, sets))
        if key not in self._made:
            self._made[key] = self.names(" + ".join("/".join(map(self.name.__getitem__, x[:3])) for x in key))
            self._virtual[self._made[key]] = (None, [dict.fromkeys(choices) for choices in key])
        return self._made[key]

    def one(self, room: str) -> Children:
        """The children of a constraint that names this very room."""
        if not self.problem.resource[room].members:
            return {"Room": self.name[room]}
        return {"Room": self.name[room], **counted("Real_Room", map(self.name.__getitem__, self.real(room)))}

    def _room(self, name: str, room: Resource | None, virtual: bool) -> dict[str, object]:
        size = room.size if room and room.id not in self._overfull else None
        return {
            "Name": name,
            "Building": room.building if room else "",
            "Capacity": UNLIMITED if size is None else max(1, size),
            "Virtual": virtual,
        }

    def rooms(self) -> Iterator[Children]:
        for room in self.problem.of_kind(Kind.ROOM):
            if not room.members:
                yield self._room(self.name[room.id], room, False) | {"Comments": extra(room, COMMENTS)}
        for name, (model, sets) in self._virtual.items():
            listed = [counted("Real_Room", map(self.name.__getitem__, choices)) for choices in sets]
            yield {
                **self._room(name, model, True),
                **counted("Set_of_Real_Rooms", listed, "Sets_of_Real_Rooms"),
                "Comments": extra(model, COMMENTS),
            }


def preferred_rooms(identity: int, names: Iterable[str]) -> tuple[str, Children]:
    listed = list(dict.fromkeys(names))
    if len(listed) == 1:
        return "ActivityPreferredRoom", {
            "Activity_Id": identity,
            "Room": listed[0],
            "Permanently_Locked": True,
        }
    return "ActivityPreferredRooms", {"Activity_Id": identity, **counted("Preferred_Room", listed)}


def room_needs(problem: Problem, course: Course, parts: Sequence[Part], places: Places) -> Iterator[Markup]:
    """The rooms that each lesson may take, and the one that it has."""
    fixed = [room.id for room in problem.fixed(course, Kind.ROOM)]
    roles = list(roles_of(course, Kind.ROOM))
    for part in parts:
        chosen = [part.lesson.chosen[position] for position, _role in roles]
        if len(fixed) + len(roles) == 1:
            rooms = fixed or roles[0][1].candidates
            if rooms:
                kind, children = preferred_rooms(part.id, map(places.name.__getitem__, rooms))
                yield constraint(kind, children, 0 if roles and roles[0][1].optional else 100)
            if chosen and chosen[0] and part.lesson.start:
                yield room_pin(part, places.one(chosen[0]))
            continue
        # Of several rooms, a hall or an optional one is written as it has been chosen.
        held = [real for room in fixed for real in places.real(room)]
        sets: list[tuple[str, ...]] = [(real,) for real in held]
        for (_position, role), choice in zip(roles, chosen, strict=True):
            own = () if choice is None else places.real(choice)
            plain = not role.optional and not any(problem.resource[x].members for x in role.candidates)
            sets += [role.candidates] if plain and role.candidates else [(real,) for real in own]
            held += own
        if sets:
            names = [places.joint(sets)] if len(sets) > 1 else [places.name[room] for room in sets[0]]
            yield constraint(*preferred_rooms(part.id, names))
            if roles and part.lesson.start and len(set(held)) == len(held) == len(sets):
                real = [places.name[room] for room in held]
                room = (
                    {"Room": names[0], **counted("Real_Room", real)} if len(real) > 1 else {"Room": real[0]}
                )
                yield room_pin(part, room)
