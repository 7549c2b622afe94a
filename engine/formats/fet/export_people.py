"""Any school's teachers and students as FET lists them."""

from collections import defaultdict
from collections.abc import Iterator

from engine.formats.fet.export_names import Unique
from engine.formats.fet.markup import Children
from engine.formats.fet.school import COMMENTS, QUALIFIED, TARGET, extra
from engine.weekly.model import Kind, Problem, Resource
from engine.weekly.rules.lookups import PUPILS

STAFF = (Kind.TEACHER, Kind.OTHER)
"""FET has no equipment, and a teacher is what behaves most like it."""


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
        comments = extra(resource, COMMENTS)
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
            target, subjects = extra(resource, TARGET), extra(resource, QUALIFIED).splitlines()
            yield {
                "Name": name,
                "Target_Number_of_Hours": target if target.isdecimal() else 0,
                "Qualified_Subjects": {"Qualified_Subject": subjects},
                "Comments": extra(resource, COMMENTS),
            }
