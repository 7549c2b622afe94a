"""One weekly timetable as the window sees it."""

from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING

from engine.editing import Board, Card, Change, Choices, Drop, Move, Span, Table
from engine.solving.score import Cost, Score, Violation
from engine.solving.stop import Stop
from engine.weekly.advice import chains, changes, choices, drops, statistics
from engine.weekly.advice.cards import EVERYTHING, make_card, paired, subject_owner
from engine.weekly.advice.judge import Changes
from engine.weekly.advice.occupancy import Occupancy
from engine.weekly.model import Problem, Timetable
from engine.weekly.primitives import Layout
from engine.weekly.rules.compact import TeacherDays
from engine.weekly.rules.days import fewest_days

if TYPE_CHECKING:
    from engine.weekly.advice.editor import WeeklyEditor


class WeeklyBoard(Board[Problem, Timetable]):
    editor: "WeeklyEditor"

    @cached_property
    def layout(self) -> Layout:
        return Layout(self.editor.problem, self.timetable)

    @cached_property
    def occupancy(self) -> Occupancy:
        return Occupancy(self.layout)

    @cached_property
    def _by_subject(self) -> dict[str, set[int]]:
        found = defaultdict(set)
        for course in self.editor.problem.courses:
            found[subject_owner(course.title)].update(self.layout.of_course[course.id])
        found[EVERYTHING] = set(self.lessons())
        return found

    def evaluate(self) -> Score:
        return self.editor.judge.score(self.timetable)

    def price(self, changes: Changes) -> Cost:
        return self.editor.judge.price(self.timetable, changes)

    def lessons(self) -> range:
        return range(len(self.timetable.lessons))

    def cards(self, owner: str, week: int = 0) -> Sequence[Card]:
        problem, layout = self.editor.problem, self.layout
        own = self.occupancy.lessons_of(owner) if owner in problem.resource else self._by_subject[owner]
        return [
            make_card(layout, positions, owner)
            for course in sorted({layout.lessons[x].course for x in own})
            for positions in paired(layout, problem.course[course])
            if positions[0] in own
        ]

    def tray(self) -> Sequence[Card]:
        return [make_card(self.layout, (x,)) for x, start in enumerate(self.layout.starts) if start is None]

    def card(self, lesson: int) -> Card:
        course = self.editor.problem.course[self.timetable.lessons[lesson].course]
        return make_card(
            self.layout, next((p for p in paired(self.layout, course) if lesson in p), (lesson,))
        )

    def part(self, card: Card, span: Span) -> Card:
        if len(card.lessons) == 1:
            return card
        whole = card.spans[0]
        step = min(max(span.start - whole.start, 0), whole.length - 1)
        return replace(card, lessons=(card.lessons[step],), spans=(Span(whole.day, whole.start + step),))

    def owners(self, lesson: int) -> Collection[str]:
        problem, held = self.editor.problem, self.timetable.lessons[lesson]
        found = {owner for atom in self.occupancy.atoms(held) for owner in problem.atom[atom].owners}
        return found | {EVERYTHING, subject_owner(problem.course[held.course].title)}

    def hosts(self, lesson: int) -> Collection[str]:
        held = self.timetable.lessons[lesson]
        empty = (role for role, chosen in enumerate(held.chosen) if chosen is None)
        return {*self.owners(lesson), *(x for role in empty for x in self.editor.suitable(held.course, role))}

    def drops(self, card: Card, owner: str, week: int = 0) -> Sequence[Drop[Timetable]]:
        return drops.drops(self, card, owner)

    def chains(self, card: Card, drop: Drop[Timetable], stop: Stop) -> Sequence[Move[Timetable]]:
        return chains.for_drop(self, card, drop, stop)

    def fixes(self, violation: Violation, stop: Stop) -> Sequence[Move[Timetable]]:
        return chains.for_violation(self, violation, stop)

    def choices(self, card: Card, owner: str) -> Sequence[Choices]:
        return [] if card.locked else list(choices.choices(self, card))

    def statistics(self) -> Table | None:
        return statistics.teachers(self.layout, self.score)

    def changes_from(self, before: Board[Problem, Timetable]) -> Sequence[Change]:
        return list(changes.between(Layout(before.editor.problem, before.timetable), self.layout))

    def unplaced(self, lessons: Collection[int]) -> Timetable:
        return self.timetable.changed({x: drops.taken_off(self.layout, x) for x in lessons})

    def locked(self, lessons: Collection[int], locked: bool) -> Timetable:
        held = self.timetable.lessons
        return self.timetable.changed({x: replace(held[x], locked=locked) for x in lessons if held[x].start})

    def relocked(self, solved: Timetable) -> Timetable:
        # A solver may put the lessons of a course in another order, and fill a locked lesson's empty role.
        own = Counter((x.course, x.start, x.length) for x in self.timetable.lessons if x.locked)
        lessons = []
        for lesson in solved.lessons:
            place = lesson.course, lesson.start, lesson.length
            own[place] -= lesson.locked
            lessons.append(replace(lesson, locked=False) if own[place] < 0 else lesson)
        return Timetable(tuple(lessons))

    def spots(self, violation: Violation) -> Sequence[Span]:
        taught = {time for x in violation.lessons for time in self.layout.times(x)}
        return [Span(*self.layout.week.slots[time]) for time in violation.times if time not in taught]

    def avoidable(self, violation: Violation) -> bool:
        if violation.rule != TeacherDays.name or violation.hard:
            return True
        days = {self.layout.week.slots[time].day for time in violation.times}
        problem = self.layout.problem
        return len(days) > fewest_days(problem, problem.atoms_of[violation.resources[0]][0])

    def marked(self, violation: Violation) -> Collection[int]:
        layout = self.layout
        if violation.hard:
            return violation.lessons
        if violation.rule == TeacherDays.name:
            return min(chains.by_day(layout, violation.lessons).values(), key=len, default=())
        gaps = {layout.week.first_times[spot.day] + spot.start for spot in self.spots(violation)}
        beside = [x for x in violation.lessons if any({t - 1, t + 1} & gaps for t in layout.times(x))]
        return beside or violation.lessons

    def subject(self, violation: Violation) -> object:
        courses = frozenset(self.timetable.lessons[x].course for x in violation.lessons)
        return violation.rule, violation.hard, violation.entry, violation.resources or courses
