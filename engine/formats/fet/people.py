"""Any school's teachers, students and rooms as FET lists them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from engine.formats.fet.markup import Children, counted
from engine.formats.fet.school import COMMENTS, QUALIFIED, TARGET, UNLIMITED, VIRTUAL
from engine.weekly.model import Kind, Problem, Resource
from engine.weekly.rules.lookups import PUPILS

STAFF = (Kind.TEACHER, Kind.OTHER)
"""FET has no equipment, and a teacher is what behaves most like it."""


class Unique:
    """Hands out names that differ from each other."""

    def __init__(self, taken: Iterable[str] = ()) -> None:
        self.taken = dict.fromkeys(taken)

    def __call__(self, wanted: str) -> str:
        name, number = wanted or "-", 1
        while name in self.taken:
            number += 1
            name = f"{wanted} ({number})"
        self.taken[name] = None
        return name


def _extra(resource: Resource | None, key: str) -> str:
    return dict(resource.extras).get(key, "") if resource else ""


class People:
    """Years hold groups, and groups hold the atoms as subgroups, however deep our groups are nested."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self._staff, self._sets = Unique(), Unique()
        self.teachers = {
            atom.id: self._staff(atom.name) for atom in problem.atom.values() if atom.kind in STAFF
        }
        """By atom."""
        self.students: dict[str, str] = {}
        """By resource, and by atom."""
        pupils = [resource for resource in problem.resources if resource.kind in PUPILS]
        inner = {member for resource in pupils for member in resource.members}
        self._years = {x.id for x in pupils if x.parent is None and x.id not in inner}
        for resource in pupils:
            self.students[resource.id] = self._sets(self._full_name(resource))
        self.years = [self._year(resource) for resource in pupils if resource.id in self._years]

    def _full_name(self, resource: Resource) -> str:
        if resource.parent is None:
            return resource.name
        outer = self._full_name(self.problem.resource[resource.parent])
        return resource.name if resource.name.startswith(outer) else f"{outer} {resource.name}"

    def _set(self, identity: str) -> dict[str, object]:
        resource = self.problem.resource.get(identity)
        size = (resource.size or int(resource.kind is Kind.STUDENT)) if resource else 0
        comments = _extra(resource, COMMENTS)
        return {"Name": self.students[identity], "Number_of_Students": size, "Comments": comments}

    def _year(self, year: Resource) -> Children:
        problem = self.problem
        groups: dict[str, list[str]] = defaultdict(list)
        loose = []
        for atom in (problem.atom[x] for x in problem.atoms_of[year.id] if x != year.id):
            above = [x for x in atom.owners if x not in self._years and x != atom.id]
            if atom.id not in problem.resource:
                above = above or [atom.owners[0]]
                if len(above) == 1 and len(problem.atoms_of[above[0]]) == 1:
                    self.students[atom.id] = self.students[above[0]]
                    groups[above[0]] = []
                    continue
                if atom.id not in self.students:
                    self.students[atom.id] = self._sets(atom.name)
            elif not above:
                groups[atom.id] = []
                continue
            own = [x for x in above if self._within(x, year.id)]
            for group in own:
                groups[group].append(atom.id)
            if not own:
                loose.append(atom.id)
        order = {member: position for position, member in enumerate(year.members)}
        listed = [
            self._set(group) | {"Subgroup": list(map(self._set, groups[group]))}
            for group in sorted(groups, key=lambda group: order.get(group, len(order)))
        ]
        if loose:
            name = self._sets(self.students[year.id])
            listed.append({"Name": name, "Number_of_Students": 0, "Subgroup": list(map(self._set, loose))})
        return self._set(year.id) | {"Group": listed}

    def _within(self, identity: str, outer: str) -> bool:
        resource = self.problem.resource[identity]
        if resource.parent is not None:
            return resource.parent == outer or self._within(resource.parent, outer)
        members = self.problem.resource[outer].members
        return identity in members or any(self._within(identity, member) for member in members)

    def staff(self) -> Iterator[Children]:
        for identity, name in self.teachers.items():
            resource = self.problem.resource.get(identity)
            target, subjects = _extra(resource, TARGET), _extra(resource, QUALIFIED).splitlines()
            yield {
                "Name": name,
                "Target_Number_of_Hours": target if target.isdecimal() else 0,
                "Qualified_Subjects": {"Qualified_Subject": subjects},
                "Comments": _extra(resource, COMMENTS),
            }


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
            real, family = self.real(room.id), _extra(room, VIRTUAL)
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
        known = room is not None and room.size is not None and room.id not in self._overfull
        capacity = max(1, room.size or 0) if room and known else UNLIMITED
        return {
            "Name": name,
            "Building": room.building if room else "",
            "Capacity": capacity,
            "Virtual": virtual,
        }

    def rooms(self) -> Iterator[Children]:
        for room in self.problem.of_kind(Kind.ROOM):
            if not room.members:
                yield self._room(self.name[room.id], room, False) | {"Comments": _extra(room, COMMENTS)}
        for name, (model, sets) in self._virtual.items():
            listed = [counted("Real_Room", map(self.name.__getitem__, choices)) for choices in sets]
            yield {
                **self._room(name, model, True),
                **counted("Set_of_Real_Rooms", listed, "Sets_of_Real_Rooms"),
                "Comments": _extra(model, COMMENTS),
            }
