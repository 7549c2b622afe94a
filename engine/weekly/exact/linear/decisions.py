"""The decision variables: a binary for each start that a lesson may take, and for each choice it may make.

Lessons of one course and length are alike, so they share their options.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from engine.mip import ONE, ZERO, Linear, Model, Values, total, weighted
from engine.weekly.exact.domains import Domains
from engine.weekly.model import Course, Lesson, Timetable
from engine.weekly.primitives import Track

Choices = dict[str | None, Linear]


class Option(NamedTuple):
    start: int | None
    length: int
    taken: Linear
    choices: tuple[Choices, ...]
    """For each role. They add up to `taken`."""
    kept: int | None = None
    """The position of the lesson, if it stays where it is."""

    @property
    def times(self) -> range:
        return range(0) if self.start is None else range(self.start, self.start + self.length)


class Decisions:
    def __init__(
        self,
        model: Model,
        domains: Domains,
        lessons: Sequence[Lesson],
        free: Collection[int] | None = None,
    ) -> None:
        """Lessons that are locked, or not among `free`, stay; a free one that is locked may fill empty roles.

        Leaving out whole courses gives a relaxation.
        """
        self.model = model
        self.domains = domains
        self.problem = domains.problem
        self.lessons = lessons
        self.options: dict[str, list[Option]] = defaultdict(list)
        self.open_courses: set[str] = set()
        """Those with something to decide."""
        self._numbers = {course: number for number, course in enumerate(self.problem.course, 1)}
        self._held: Counter[tuple[str, int]] = Counter()
        loose: dict[str, list[int]] = defaultdict(list)
        for position, lesson in enumerate(lessons):
            is_free = free is None or position in free
            if is_free and not lesson.locked:
                loose[lesson.course].append(lesson.length)
            else:
                self._keep(position, fill=is_free)
        for course, lengths in loose.items():
            self._offer(self.problem.course[course], lengths)

    def _keep(self, position: int, fill: bool) -> None:
        lesson, problem = self.lessons[position], self.problem
        course = problem.course[lesson.course]
        start = None if lesson.start is None else problem.week.time(lesson.start)
        option = Option(start, lesson.length, ONE, (), position)
        choices = tuple(
            self._choose(course, role, option) if choice is None and fill else {choice: ONE}
            for role, choice in enumerate(lesson.chosen)
        )
        self.options[course.id].append(option._replace(choices=choices))
        if fill and None in lesson.chosen:
            self.open_courses.add(course.id)
        chosen = [atom for x in lesson.chosen if x is not None for atom in problem.atoms_of[x]]
        self._held.update((atom, t) for atom in (*problem.atoms_in[course.id], *chosen) for t in option.times)

    def _room(self, atoms: Sequence[str], times: range, most: int) -> int:
        """How many more lessons fit on some atoms, beside those that stay."""
        for atom in atoms:
            at_once = self.domains.at_once(Track(atom))
            for time in times:
                most = min(most, at_once[time] - self._held.get((atom, time), 0))
        return most

    def _offer(self, course: Course, lengths: list[int]) -> None:
        model, periods = self.model, sum(lengths)
        self.open_courses.add(course.id)
        counts = Counter(lengths)
        if course.flexible:
            counts = Counter({x: periods // x for x in self.domains.lengths(course) if x <= periods})
        at_once = self.domains.at_once(Track.of(course.id))
        atoms = self.problem.atoms_in[course.id]
        offered: list[Option] = []
        for length, count in counts.items():
            places: list[tuple[int | None, int]] = [
                (x, self._room(atoms, range(x, x + length), min(count, *at_once[x : x + length])))
                for x in self.domains.starts(course, length)
            ]
            if course.id not in self.domains.required:
                places.append((None, count))
            for start, copies in places:
                for copy in range(copies):
                    option = Option(start, length, model.binary(self._name(course, start, length)), ())
                    if copy:
                        model.at_most(option.taken, offered[-1].taken)
                    if course.roles:
                        choices = (self._choose(course, role, option) for role in range(len(course.roles)))
                        option = option._replace(choices=tuple(choices))
                    offered.append(option)
            if not course.flexible:
                model.equal(total(x.taken for x in offered if x.length == length), count)
        if course.flexible:
            model.equal(weighted((x.taken, x.length) for x in offered), periods)
        self.options[course.id] += offered

    def _name(self, course: Course, start: int | None, length: int) -> str:
        """For whoever reads an exported model. Everything counts from 1."""
        slot = None if start is None else self.problem.week.slots[start]
        place = "unplaced" if slot is None else f"d{slot.day + 1}_p{slot.period + 1}"
        return f"x_c{self._numbers[course.id]}_{place}_n{length}"

    def _choose(self, course: Course, role: int, option: Option) -> Choices:
        allowed = [
            x
            for x in self.domains.choices(course, role, option.start is not None)
            if x is None or self._room(self.problem.atoms_of[x], option.times, 1) > 0
        ]
        if len(allowed) == 1:
            return {allowed[0]: option.taken}
        choices = {x: self.model.binary("y") for x in allowed}
        self.model.equal(total(choices.values()), option.taken)
        return choices

    def standing_for(self, lesson: Lesson) -> list[Linear]:
        """Each is 1 where a lesson of its course is where it is, with the resources that it has."""
        start = None if lesson.start is None else self.problem.week.time(lesson.start)
        found = []
        for option in self.options[lesson.course]:
            if (option.start, option.length) == (start, lesson.length):
                held = zip(option.choices, lesson.chosen, strict=True)
                found.append(self.model.all_of([option.taken, *(x.get(y, ZERO) for x, y in held if y)]))
        return found

    def matches(self, lessons: Sequence[Lesson]) -> list[tuple[Option, Lesson]]:
        """The option that stands for each of some lessons, where one does."""
        waiting: dict[tuple[str, Any, int], list[Lesson]] = defaultdict(list)
        for lesson in lessons:
            if lesson.course in self.open_courses:
                start = None if lesson.start is None else self.problem.week.time(lesson.start)
                waiting[lesson.course, start, lesson.length].append(lesson)
        found = []
        for course in sorted(self.open_courses):
            # Options that stay come first in the list, and so take their lessons first.
            for option in self.options[course]:
                if alike := waiting.get((course, option.start, option.length)):
                    kept = None if option.kept is None else self.lessons[option.kept]
                    stays = kept is not None and kept.locked
                    lesson = min(alike, key=lambda x: (x.locked != stays, not _suits(option, x)))
                    alike.remove(lesson)
                    found.append((option, lesson))
        return found

    def values_of(self, timetable: Timetable) -> dict[Any, int]:
        """The value of each decision variable in a timetable."""
        values: dict[Any, int] = {}
        for course in sorted(self.open_courses):
            for option in self.options[course]:
                for x in (option.taken, *(x for role in option.choices for x in role.values())):
                    values.update(dict.fromkeys(x.terms, 0))
        for option, lesson in self.matches(timetable.lessons):
            chosen = (role[x] for role, x in zip(option.choices, lesson.chosen, strict=False) if x in role)
            for x in (option.taken, *chosen):
                values.update(dict.fromkeys(x.terms, 1))
        return values

    def timetable(self, values: Values) -> Timetable:
        """A lesson that has not moved keeps its position, as do all others unless blocks were recut."""
        lessons: list[Lesson | None] = list(self.lessons)
        vacant: dict[str, list[int]] = defaultdict(list)
        for position, lesson in enumerate(self.lessons):
            if lesson.course in self.open_courses:
                vacant[lesson.course].append(position)
        extra = []
        for course, positions in vacant.items():
            moved = []
            for option in self.options[course]:
                if values[option.taken]:
                    chosen = tuple(next(x for x in role if values[role[x]]) for role in option.choices)
                    start = None if option.start is None else self.problem.week.slots[option.start]
                    if option.kept is None:
                        moved.append(Lesson(course, start, option.length, chosen))
                    else:
                        lessons[option.kept] = replace(self.lessons[option.kept], chosen=chosen)
                        positions.remove(option.kept)
            for same in (lambda x: (x.start, x.length), lambda x: x.length, lambda x: x.course):
                for position in list(positions):
                    if new := next((x for x in moved if same(x) == same(self.lessons[position])), None):
                        lessons[position] = new
                        moved.remove(new)
                        positions.remove(position)
            for position in positions:
                lessons[position] = None
            extra += moved
        timetable = Timetable((*filter(None, lessons), *extra))
        return timetable.fitted(self.problem) if extra else timetable


def _suits(option: Option, lesson: Lesson) -> bool:
    return all(x in role for role, x in zip(option.choices, lesson.chosen, strict=False))
