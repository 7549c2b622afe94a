"""Says a problem's rules as FET's constraints: by name where FET has the rule, else by its primitives.

A hard rule is written only if FET then accepts the same timetables. FET's weights are percentages, with
which it insists rather than counts, so a soft rule keeps its direction but not its cost.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import combinations, pairwise, product
from typing import Any

from engine.formats.fet import kinds
from engine.formats.fet.export_activities import Activities
from engine.formats.fet.export_names import Grid
from engine.formats.fet.export_people import People
from engine.formats.fet.export_rooms import Places
from engine.formats.fet.export_shapes import Said, Shapes
from engine.formats.fet.fields import HARD
from engine.formats.fet.kinds import Kind
from engine.formats.fet.markup import Children, Markup, constraint, counted
from engine.formats.saying import Unsayable
from engine.weekly import model
from engine.weekly.lowering import in_force
from engine.weekly.model import Atom, Course, Slot
from engine.weekly.rules import always, between, courses, placing
from engine.weekly.rules.advanced_day import NotAtOnceWith
from engine.weekly.rules.advanced_rooms import RoomClosedTo
from engine.weekly.rules.base import Rule
from engine.weekly.rules.lookups import PUPILS, selected
from engine.weekly.rules.selection import Selection

USUAL_PERCENTAGE = Fraction(95)
"""What FET itself proposes for a wish."""
NEEDS_ONE_SHIFT = ("MaxGaps", "Early", "Continuously")
NEEDS_ONE_WEEK = ("PerWeek", "Early", "MaxSpan", "MinResting")


def _is_space(kind: str) -> bool:
    return "Room" in kind or "Building" in kind


class Export(Shapes):
    def __init__(
        self, activities: Activities, people: People, places: Places, grid: Grid, percentages: bool
    ) -> None:
        """`percentages` says that the soft weights came from FET."""
        super().__init__(activities, people, places, grid)
        self.time: list[Markup] = []
        self.space: list[Markup] = []
        self.left_out: dict[str, None] = {}
        """The titles of rules that FET cannot say."""
        self.reweighed = False
        self._percentages = percentages
        self._candidates = {
            atom
            for course in self.problem.courses
            for role in course.roles
            if role.kind is not model.Kind.ROOM
            for candidate in role.candidates
            for atom in self.problem.atoms_of[candidate]
        }
        entries = [(rule, targets) for _entry, rule, targets in in_force(self.problem) if rule.weight]
        self._on_one_day: dict[frozenset[str], bool] = defaultdict(bool)
        """By the courses of which at most two may share a day: whether those two must be adjacent."""
        self._implied: set[frozenset[str]] = set()
        for rule, targets in entries:
            if isinstance(rule, between.OnOneDay) and rule.hard and rule.most == 2:
                for group in targets:
                    self._on_one_day[frozenset(course.id for course in group)] |= rule.adjacent
        for rule, targets in sorted(entries, key=lambda entry: isinstance(entry[0], between.OnOneDay)):
            if targets:
                self._rule(rule, targets)

    def _rule(self, rule: Rule, targets: Sequence[Any]) -> None:
        try:
            self._add(rule, self._by_name(rule, targets))
        except Unsayable:
            for target in targets:
                try:
                    self._add(rule, (x for y in rule.lower(self.problem, target) for x in self._say(rule, y)))
                except Unsayable:
                    self.left_out[rule.title] = None

    def _add(self, rule: Rule, found: Iterable[Said]) -> None:
        own = self._percentages and rule.weight < HARD
        percentage = HARD if rule.hard else rule.weight if own else USUAL_PERCENTAGE
        for kind, children in list(found):
            self.reweighed |= not (rule.hard or own)
            # Whatever its weight, this constraint forbids three on a day.
            weight = 0 if isinstance(rule, between.OnOneDay) and "MinDays" in children else percentage
            (self.space if _is_space(kind) else self.time).append(
                constraint(kind, children, weight, rule.note)
            )

    def _by_name(self, rule: Rule, targets: Sequence[Any]) -> Iterator[Said]:
        if isinstance(rule, always.AllPlaced | always.NoClashes | always.RolesFilled) and rule.hard:
            return
        if isinstance(rule, always.Unavailable) and rule.hard:
            yield from self._unavailable(targets)
        elif found := [x for x in _ON_PEOPLE.get(type(rule), ()) if self._fits(rule, x[1], x[0])]:
            yield from self._on_people(rule, targets, *found[0])
        elif (
            type(rule) in _ON_EDGES and rule.hard and all(len(self.activities.of[x.id]) == 1 for x in targets)
        ):
            ids = self.activities.ids(course.id for course in targets)
            yield from ((_ON_EDGES[type(rule)], {"Activity_Id": identity}) for identity in ids)
        elif isinstance(rule, RoomClosedTo) and (teacher := self._one_teacher(rule.who)):
            times = self.grid.times("Not_Available_Time", rule.slots)
            for room in (self.places.name[real] for named in rule.rooms for real in self.places.real(named)):
                yield "TeacherRoomNotAvailableTimes", {"Teacher": teacher, "Room": room, **times}
        else:
            for target in targets:
                yield from self._on_courses(rule, target)

    def _fits(self, rule: Rule, kind: Kind, name: str) -> bool:
        week = self.problem.week
        if "second" in kind.fields:  # One set, or two that share no lesson.
            first, second = (selected(self.problem, getattr(rule, which)) for which in ("first", "second"))
            if not (first.isdisjoint(second) if "OrderedPair" in name else first == second):
                return False
        given = {key: x for key, x in kind.given.items() if getattr(rule, key) != x}
        if all(period.break_after is None for period in week.periods):
            given.pop("across_breaks", None)
        if not any(atom.kind in getattr(rule, "kinds", ()) for atom in self._away()):
            given.pop("count_unavailable", None)
        shifts = len(week.by_shift) > len(week.days) and any(word in name for word in NEEDS_ONE_SHIFT)
        cycle = week.cycle > 1 and any(word in name for word in NEEDS_ONE_WEEK)
        return (rule.hard or kind.may_be_soft) and not (given or shifts or cycle)

    def _away(self) -> Iterator[Atom]:
        return (self.problem.atom[atom] for atom, times in self.problem.unavailable.items() if times)

    def _fields(self, rule: Rule, kind: Kind) -> dict[str, object]:
        found: dict[str, object] = {}
        for name, tag in kind.fields.items():
            value = getattr(rule, name)
            if tag == kinds.INTERVAL:
                found |= self._interval(value)
            elif tag == kinds.SELECTED:
                found |= self._selected(value or self.problem.week.slots)
            elif tag in kinds.TAGS:
                if value.everyone:
                    raise Unsayable
                found[tag] = self.activities.tag(value)
            elif tag == kinds.EXCEPTION and value <= 1:
                found[tag] = bool(value)
            elif tag in kinds.FLAGS or (tag != kinds.EXCEPTION and value >= kind.least):
                found[tag] = value
            else:
                raise Unsayable
        return found

    def _interval(self, slots: frozenset[Slot]) -> Children:
        hours = range(
            min((x.period for x in slots), default=0), max((x.period for x in slots), default=-1) + 1
        )
        if not slots or {x for x in self.problem.week.slots if x.period in hours} != slots:
            raise Unsayable
        names = [*self.grid.hours, ""]
        return {kinds.INTERVAL: names[hours.start], "Interval_End_Hour": names[hours.stop]}

    def _sets(self, named: Sequence[str], atoms: Sequence[Atom]) -> Iterator[str]:
        """The names of students sets that hold just these atoms, those given first."""
        wanted = {atom.id for atom in atoms}
        covered: set[str] = set()
        for resource in named:
            own = self.problem.atoms_of[resource]
            if wanted.issuperset(own) and not covered.issuperset(own):
                covered.update(own)
                yield self.people.students[resource]
        yield from (self.people.students[atom.id] for atom in atoms if atom.id not in covered)

    def _on_people(self, rule: Rule, targets: Sequence[Atom], ending: str, kind: Kind) -> Iterator[Said]:
        problem, teachers = self.problem, targets[0].kind is model.Kind.TEACHER
        one, everyone = kinds.AUDIENCES[not teachers]
        fields = self._fields(rule, kind)
        # FET asks a least of those who have no lessons as well, and we do not.
        idle = [
            atom for atom in targets if not problem.courses_on[atom.id] and atom.id not in self._candidates
        ]
        if idle and (ending == "MinDaysPerWeek" or fields.get("Allow_Empty_Days") is False):
            targets = [atom for atom in targets if atom not in idle]
        pupils = sum(atom.kind in PUPILS for atom in problem.atom.values()) if rule.who.everyone else 0
        if teachers and ending.startswith("ActivityTag"):
            fields = {f"{tag}_Name" if tag == kinds.TAGS[0] else tag: x for tag, x in fields.items()}
        if rule.who.everyone and len(targets) == (len(self.people.teachers) if teachers else pupils):
            yield everyone + ending, fields
        elif teachers:
            tag = "Teacher" if kind.space or "MinGapsBetween" in ending else "Teacher_Name"
            yield from ((one + ending, {tag: self.people.teachers[x.id], **fields}) for x in targets)
        else:
            yield from (
                (one + ending, {"Students": x, **fields}) for x in self._sets(rule.who.resources, targets)
            )

    def _unavailable(self, targets: Sequence[Atom]) -> Iterator[Said]:
        problem, atoms = self.problem, {atom.id for atom in targets}
        for resource in (resource for resource in problem.resources if resource.unavailable):
            own = problem.atoms_of[resource.id]
            whole = resource.kind in PUPILS and atoms.issuperset(own)
            for identity in [resource.id] if whole else [atom for atom in own if atom in atoms]:
                yield self._not_available(identity, resource.unavailable)

    def _on_courses(self, rule: Rule, target: Any) -> Iterator[Said]:
        if isinstance(target, Atom):
            raise Unsayable
        group: tuple[Course, ...] = (target,) if isinstance(target, Course) else target
        ids = [course.id for course in group]
        parts, single = self.activities.ids(ids), all(len(self.activities.of[x]) == 1 for x in ids)
        if isinstance(rule, between.MinDaysApart | courses.CourseMinDaysApart):
            # A wish of this kind brings hard limits with it, so FET gets it only where we have them too.
            limit = self._on_one_day.get(frozenset(ids))
            if not rule.hard and len(parts) > 2 and limit is None and not self._two_a_day(group):
                raise Unsayable
            if limit is not None and not rule.hard and rule.least:
                self._implied.add(frozenset(ids))
            yield from self._min_days(ids, rule.least, bool(limit))
        elif isinstance(rule, between.OnOneDay) and rule.hard and rule.most == 2:
            if frozenset(ids) not in self._implied or rule.adjacent > self._on_one_day[frozenset(ids)]:
                yield from self._min_days(ids, 1, rule.adjacent)
        elif isinstance(rule, courses.CourseMaxDaysApart) and len(parts) > 1:
            yield "MaxDaysBetweenActivities", {**self.activities.listed(ids), "MaxDays": rule.most}
        elif isinstance(rule, placing.PreferredPeriods) and rule.slots:
            times = self.grid.times("Preferred_Time_Slot", rule.slots, "Preferred_")
            for identity, lesson in self.activities.of[target.id]:
                if rule.length in (None, lesson.length):
                    yield "ActivityPreferredTimeSlots", {"Activity_Id": identity, **times}
        elif isinstance(rule, between.Together) and len(ids) > 1:
            yield from self._together(ids)
        elif isinstance(rule, NotAtOnceWith) and not rule.others.everyone:
            if not selected(self.problem, rule.others).isdisjoint(ids):
                raise Unsayable
            tags = [self.activities.tag(rule.who), self.activities.tag(rule.others)]
            yield "ActivityTagsNotOverlapping", counted("Activity_Tag", tags)
        else:
            yield from self._on_activities(rule, ids, single)

    def _two_a_day(self, group: Sequence[Course]) -> bool:
        return len(group) == 1 and group[0].max_per_day is not None and group[0].max_per_day <= 2

    def _one_teacher(self, who: Selection) -> str | None:
        alone = len(who.resources) == 1 and who == Selection(who.resources)
        return self.people.teachers.get(who.resources[0]) if alone else None

    def _together(self, ids: Sequence[str]) -> Iterator[Said]:
        """Lessons of one length are alike, so the first of each course may be tied, then the second."""
        rows = [
            sorted(self.activities.of[course], key=lambda x: (x.lesson.length, x.lesson.start or (-1, -1)))
            for course in ids
        ]
        if len({tuple(part.lesson.length for part in row) for row in rows}) > 1:
            raise Unsayable
        for parts in zip(*rows, strict=True):
            yield "ActivitiesSameStartingTime", counted("Activity_Id", (x.id for x in parts), "Activities")

    def _on_activities(self, rule: Rule, ids: Sequence[str], single: bool) -> Iterator[Said]:
        parts = self.activities.ids(ids)
        for name, kind in _ON_ACTIVITIES.get(type(rule), ()):
            if not self._fits(rule, kind, "") or (isinstance(rule, between.SameStart) and not single):
                continue
            if not kind.ids:
                if len(parts) > (0 if "slots" in kind.fields else 1):
                    yield name, {**self.activities.listed(ids), **self._fields(rule, kind)}
                return
            if isinstance(rule, between.Ordered):
                sets = combinations([self.activities.ids([course]) for course in ids], 2)
                tuples: Iterable[Sequence[int]] = (x for pair in sets for x in product(*pair))
            elif isinstance(rule, between.Consecutive) and single:
                tuples = pairwise(parts)
            elif isinstance(rule, between.Adjacent) and len(parts) == len(kind.ids):
                tuples = [parts]
            else:
                continue
            yield from ((name, dict(zip(kind.ids, x, strict=True))) for x in tuples)
            return
        raise Unsayable


def _by_rule(named: Iterable[tuple[str, Kind | None]]) -> dict[type[Rule], list[tuple[str, Kind]]]:
    found = defaultdict(list)
    for name, kind in named:
        if kind:
            found[kind.rule].append((name, kind))
    return dict(found)


_ON_PEOPLE = _by_rule((ending, kind) for ending, both in kinds.ON_PEOPLE.items() for kind in both)
_ON_ACTIVITIES = _by_rule(kinds.ON_ACTIVITIES.items())
_ON_EDGES = {kind.rule: name for (name, _filtered), kind in kinds.ON_DAY_EDGES.items()}
