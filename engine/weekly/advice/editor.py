"""What the window needs of a weekly problem, whatever the timetable."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import cached_property, partial

from engine.editing import Band, Editor, Frame, Owner, Perspective, Shade, Span
from engine.i18n import N_, _
from engine.weekly.advice.board import WeeklyBoard
from engine.weekly.advice.cards import EVERYTHING, subject_owner
from engine.weekly.advice.judge import Judge
from engine.weekly.advice.year_groups import regrouped
from engine.weekly.lowering import demands
from engine.weekly.model import Kind, Period, Problem, Resource, Slot, Timetable
from engine.weekly.primitives import ChoiceCost, Unplaced
from engine.weekly.rules.catalogue import RULES
from engine.weekly.rules.wording import holds_exams

REQUIRED = 1e9
"""What a hard rule weighs against the soft ones, in ranking candidates."""
PERSPECTIVES = {
    "everything": (N_("All lessons"), N_("All lessons in a row")),
    "class": (N_("Class"), N_("All classes")),
    "teacher": (N_("Teacher"), N_("All teachers")),
    "room": (N_("Room"), N_("All rooms")),
    "group": (N_("Group"), N_("All groups")),
    "subject": (N_("Subject"), N_("All subjects")),
    "student": (N_("Student"), N_("All students")),
    "other": (N_("Resource"), N_("All resources")),
}
EXAM_PERSPECTIVES = PERSPECTIVES | {"everything": (N_("All exams"), N_("All exams in a row"))}


class WeeklyEditor(Editor[Problem, Timetable]):
    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self.judge = Judge(problem)

    def board(self, timetable: Timetable) -> WeeklyBoard:
        return WeeklyBoard(self, timetable)

    def prepare(self, timetable: Timetable) -> None:
        self.judge.price(timetable, {})
        self.preferred, self.unplaced_weight  # noqa: B018 (fills the caches)

    def rule_title(self, name: str) -> str:
        return _(RULES[name].title) if name in RULES else name

    def places_exams(self) -> bool:
        return holds_exams(self.problem)

    def frame(self) -> Frame:
        week = self.problem.week
        longest = max((day.periods for day in week.days), key=len, default=()) or (Period(),)
        bands = []
        for at, period in enumerate(longest):
            alike = [day.periods[at] for day in week.days if at < len(day.periods)]
            same_clock = all((p.starts, p.ends) == (period.starts, period.ends) for p in alike)
            label = period.label if all(p.label == period.label for p in alike) else ""
            after = longest[at + 1] if at + 1 < len(longest) else None
            parted = after is not None and (period.break_after is not None or period.shift != after.shift)
            bands.append(Band(at, 1, label or str(at + 1), _clock(period) if same_clock else "", parted))
        closed = (
            Span(number, at)
            for number, day in enumerate(week.days)
            for at in range(len(longest))
            if at >= len(day.periods) or day.periods[at].closed
        )
        return Frame(tuple(day.name for day in week.days), tuple(bands), tuple(closed))

    def perspectives(self) -> tuple[Perspective, ...]:
        owners: dict[str, list[Owner]] = defaultdict(list)
        for resource in self.problem.resources:
            if resource.parent is not None:
                owners["group"].append(Owner(resource.id, self._group_name(resource)))
            elif not (resource.members and resource.kind is Kind.CLASS):
                owners[resource.kind.value].append(Owner(resource.id, resource.name))
        owners["subject"] = [Owner(subject_owner(subject), subject) for subject in self.colours()]
        titles = EXAM_PERSPECTIVES if self.places_exams() else PERSPECTIVES
        if self.problem.courses and not (owners["class"] or owners["teacher"] or owners["room"]):
            # Exams with only students: no one's own week shows the session.
            owners["everything"] = [Owner(EVERYTHING, _(titles["everything"][0]))]
        known = {
            key: Perspective(key, _(title), _(everyone), tuple(owners[key]))
            for key, (title, everyone) in titles.items()
            if owners[key]
        }
        return tuple(regrouped(self.problem, known).values())

    def _group_name(self, group: Resource) -> str:
        parent = self.problem.resource[group.parent or ""].name
        return group.name if parent in group.name else f"{parent} · {group.name}"

    def colours(self) -> Sequence[str]:
        return sorted({course.title for course in self.problem.courses})

    def shades(self, owner: str, week: int = 0) -> Sequence[Shade]:
        problem = self.problem
        if not problem.atoms_of.get(owner):
            return ()
        away = frozenset.intersection(*(problem.unavailable[atom] for atom in problem.atoms_of[owner]))
        disliked = set(problem.week.times(problem.resource[owner].disliked))
        return [Shade(Span(*problem.week.slots[time]), time in away) for time in away | disliked]

    def slot_name(self, slot: Slot) -> str:
        return self.problem.week.describe(self.problem.week.time(slot))

    @cached_property
    def unplaced_weight(self) -> Counter[str]:
        """By course: the hard cost of each of its periods that is off the grid."""
        found: Counter[str] = Counter()
        for demand in demands(self.problem):
            if isinstance(demand.primitive, Unplaced) and demand.rule.hard:
                found[demand.primitive.course] += int(demand.weight)
        return found

    @cached_property
    def _choice_costs(self) -> dict[tuple[str, int], list[tuple[ChoiceCost, float]]]:
        costs: dict[tuple[str, int], list[tuple[ChoiceCost, float]]] = defaultdict(list)
        for demand in demands(self.problem):
            if isinstance(shape := demand.primitive, ChoiceCost):
                weight = float(demand.weight) * (REQUIRED if demand.rule.hard else 1)
                costs[shape.course, shape.role].append((shape, weight))
        return dict(costs)

    def _choice_cost(self, course: str, role: int, candidate: str) -> float:
        shapes = self._choice_costs.get((course, role), ())
        return sum(shape.cost(candidate) * weight for shape, weight in shapes)

    def suitable(self, course: str, role: int) -> list[str]:
        """The candidates that break no hard rule in themselves."""
        return [x for x in self.preferred[course, role] if self._choice_cost(course, role, x) < REQUIRED]

    @cached_property
    def preferred(self) -> dict[tuple[str, int], list[str]]:
        """By course and role: the candidates, those that cost least in themselves first."""
        return {
            (course.id, at): sorted(role.candidates, key=partial(self._choice_cost, course.id, at))
            for course in self.problem.courses
            for at, role in enumerate(course.roles)
        }


def _clock(period: Period) -> str:
    times = (minutes for minutes in (period.starts, period.ends) if minutes is not None)
    return "–".join(f"{minutes // 60:02}:{minutes % 60:02}" for minutes in times)
