"""Where each lesson is. Unplaced lessons and broken rules are ordinary states."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from engine.weekly.model.course import Course
from engine.weekly.model.week import Slot

if TYPE_CHECKING:
    from engine.weekly.model.problem import Problem


@dataclass(frozen=True, slots=True)
class Lesson:
    course: str
    start: Slot | None = None
    length: int = 1
    chosen: tuple[str | None, ...] = ()
    """The resource in each of the course's roles."""
    locked: bool = False


@dataclass(frozen=True)
class Timetable:
    """Every lesson of a problem, placed or not: the lengths of a course's lessons add up to its periods."""

    lessons: tuple[Lesson, ...] = ()

    @staticmethod
    def empty(problem: "Problem") -> "Timetable":
        return Timetable().fitted(problem)

    def shape(self) -> list[tuple[str, int]]:
        """Equal for timetables whose positions hold the same lessons, wherever those are placed."""
        return [(lesson.course, lesson.length) for lesson in self.lessons]

    def changed(self, changes: Mapping[int, Lesson]) -> "Timetable":
        """With some lessons, given by position, replaced."""
        lessons = list(self.lessons)
        for position, lesson in changes.items():
            lessons[position] = lesson
        return Timetable(tuple(lessons))

    def only_locked(self) -> "Timetable":
        """With every lesson that is not locked taken off the grid."""
        return Timetable(
            tuple(
                lesson if lesson.locked else replace(lesson, start=None, chosen=(None,) * len(lesson.chosen))
                for lesson in self.lessons
            )
        )

    def fitted(self, problem: "Problem") -> "Timetable":
        """Keeps all that still makes sense after the data has changed, and adds what is missing, unplaced.

        Lessons come out grouped by course, in the problem's order. A reader must first refuse, or report,
        lessons beyond a course's periods, since they are dropped here.
        """
        by_course: dict[str, list[Lesson]] = defaultdict(list)
        for lesson in self.lessons:
            by_course[lesson.course].append(lesson)
        lessons: list[Lesson] = []
        for course in problem.courses:
            own = by_course[course.id] if course.flexible or course.blocks else _singles(by_course[course.id])
            lessons += _fit(course, [_mend(problem, course, lesson) for lesson in own])
        return Timetable(tuple(lessons))


def _mend(problem: "Problem", course: Course, lesson: Lesson) -> Lesson:
    week, start = problem.week, lesson.start
    if start is not None and not (week.has(start) and week.time(start) + lesson.length <= week.size):
        start = None
    padded = (*lesson.chosen, *(None,) * len(course.roles))
    chosen = tuple(
        choice if choice in problem.resource and problem.resource[choice].kind == role.kind else None
        for role, choice in zip(course.roles, padded, strict=False)
    )
    return Lesson(course.id, start, lesson.length, chosen, lesson.locked and start is not None)


def _fit(course: Course, lessons: list[Lesson]) -> list[Lesson]:
    missing, periods = Counter(course.lengths), course.periods
    kept = []
    for position, lesson in sorted(enumerate(lessons), key=lambda p: (not p[1].locked, p[1].start is None)):
        if 0 < lesson.length <= periods and (course.flexible or missing[lesson.length] > 0):
            missing[lesson.length] -= 1
            periods -= lesson.length
            kept.append(position)
    rest = list(missing.elements())
    if sum(rest) != periods:
        rest = [1] * periods
    unplaced = [Lesson(course.id, None, length, (None,) * len(course.roles)) for length in rest]
    return [lessons[position] for position in sorted(kept)] + unplaced


def _singles(lessons: Iterable[Lesson]) -> Iterable[Lesson]:
    for lesson in lessons:
        for step in range(lesson.length):
            start = lesson.start and Slot(lesson.start.day, lesson.start.period + step)
            yield replace(lesson, start=start, length=1) if lesson.length > 1 else lesson
