"""Any number of changes that become the next problem in one step."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from itertools import count

from engine.weekly.edits import placements, references, slots
from engine.weekly.edits.names import Names
from engine.weekly.model import Course, Kind, Problem, Resource, Slot, Timetable, Week
from engine.weekly.model.validation import validate
from engine.weekly.rules.base import Rule


@dataclass(frozen=True)
class Edited:
    problem: Problem
    timetable: Timetable
    notes: tuple[str, ...]
    """What else had to change, for the user to read."""


class Draft:
    """Change `resources`, `courses` and `rules` freely: `finish` mends whatever referred to what is gone."""

    def __init__(self, problem: Problem, timetable: Timetable | None = None) -> None:
        self.before = problem
        self.name = problem.name
        self.week = problem.week
        self.resources = dict(problem.resource)
        self.courses = dict(problem.course)
        self.rules: list[Rule] = list(problem.rules)
        self.notes: list[str] = []
        self._timetable = timetable or Timetable()
        self._names: Names | None = None
        self._numbers = count(len(problem.courses) + 1)

    @property
    def names(self) -> Names:
        if self._names is None:
            self._names = Names(self.resources.values())
        return self._names

    def add_resource(self, kind: Kind, name: str, parent: str | None = None, division: str = "") -> Resource:
        stem = identity = f"{kind}:{name}"
        for number in count(2):
            if identity not in self.resources and identity not in self.before.resource:
                break
            identity = f"{stem}#{number}"
        return self.put_resource(Resource(identity, kind, name, parent=parent, division=division))

    def put_resource(self, resource: Resource) -> Resource:
        old = self.resources.get(resource.id)
        self.resources[resource.id] = resource
        if self._names is not None:
            if old is not None:
                self._names.discard(old)
            self._names.add(resource)
        return resource

    def add_course(self, subject: str = "", periods: int = 1, resources: tuple[str, ...] = ()) -> Course:
        identities = (f"c{number}" for number in self._numbers)
        identity = next(x for x in identities if x not in self.courses and x not in self.before.course)
        return self.put_course(Course(identity, subject, periods, resources))

    def put_course(self, course: Course) -> Course:
        self.courses[course.id] = course
        return course

    def remove_resources(self, identities: Iterable[str]) -> None:
        """A class takes its groups with it, and the courses that no other class attends."""
        references.remove_resources(self.resources, self.courses, set(identities), self.notes)
        self._names = None

    def remove_courses(self, identities: Iterable[str]) -> None:
        for identity in identities:
            self.courses.pop(identity, None)

    def change_week(self, week: Week, sources: Mapping[Slot, Slot] | None = None) -> None:
        """`sources` gives the old slot that each new one continues; by default, the same day and period."""
        if sources is None:
            sources = {slot: slot for slot in week.slots if self.week.has(slot)}
        move = slots.Move(self.week, week, sources)
        self.week = week
        if not move.changes_nothing:
            for resource in list(self.resources.values()):
                self.put_resource(move.resource(resource))
            self.rules = references.surviving(self.rules, move.rule, self.notes)
            self._timetable = move.timetable(self._timetable)

    def finish(self) -> Edited:
        """Raises `InputError` if the result contradicts itself."""
        problem = replace(
            self.before,
            name=self.name,
            week=self.week,
            resources=tuple(self.resources.values()),
            courses=tuple(self.courses.values()),
        )
        problem = replace(
            problem, rules=references.mended_rules(self.rules, self.before, problem, self.notes)
        )
        problem = references.with_preferred_subjects(self.before, problem)
        self.notes += references.lost_shifts(self.before, problem)
        validate(problem)
        problem.atom  # noqa: B018 (refuses groups that combine in too many ways)
        timetable = placements.carried(self.before, problem, self._timetable)
        self.notes += placements.lost_locks(problem, self._timetable, timetable)
        return Edited(problem, timetable, tuple(dict.fromkeys(self.notes)))
