"""What a change to a timetable would cost, in microseconds."""

from collections import defaultdict
from collections.abc import Mapping

from engine.solving.score import Cost
from engine.weekly.kernel.compiler import compile_for_pricing
from engine.weekly.kernel.state import State
from engine.weekly.model import Lesson, Problem, Timetable


class Pricer:
    """Build one for a problem and `load` each timetable. One thread may use it at a time."""

    def __init__(self, problem: Problem) -> None:
        self._compiled = compile_for_pricing(problem)
        self._numbering = self._compiled.numbering
        self._state = State(self._compiled.instance, self._compiled.empty)
        self._numbers: list[int] = []

    @property
    def cost(self) -> Cost:
        return self._compiled.cost(self._state.hard, self._state.soft)

    def load(self, timetable: Timetable) -> None:
        numbering = self._numbering
        course = numbering.problem.course
        waiting: dict[tuple[str, int], list[int]] = defaultdict(list)
        for number, lesson in reversed(list(enumerate(numbering.lessons))):
            waiting[lesson.course, 0 if course[lesson.course].flexible else lesson.length].append(number)
        self._numbers = [
            waiting[x.course, 0 if course[x.course].flexible else x.length].pop() for x in timetable.lessons
        ]
        lessons = list(numbering.lessons)
        for (name, _length), spare in waiting.items():
            for number in spare:
                lessons[number] = Lesson(name, None, 0, lessons[number].chosen)
        for number, lesson in zip(self._numbers, timetable.lessons, strict=True):
            lessons[number] = lesson
        self._state.load(numbering.plan(lessons))

    def price(self, changes: Mapping[int, Lesson]) -> Cost:
        """The change in cost if the lessons at these positions took new starts and choices."""
        return self._try(changes, keep=False)

    def apply(self, changes: Mapping[int, Lesson]) -> Cost:
        """As `price`, and later prices start from the result."""
        return self._try(changes, keep=True)

    def _try(self, changes: Mapping[int, Lesson], keep: bool) -> Cost:
        numbering = self._numbering
        moves = [
            (self._numbers[position], numbering.start(lesson), [numbering.resource[x] for x in lesson.chosen])
            for position, lesson in changes.items()
        ]
        return self._compiled.cost(*self._state.price(moves, keep))
