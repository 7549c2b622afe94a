"""The kernel's numbers for lessons, courses and resources, and timetables to and from them."""

from array import array
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from engine.weekly.model import Lesson, Problem, Timetable

UNPLACED = -1


class Plan(NamedTuple):
    """A timetable as the kernel keeps it."""

    starts: "array[int]"
    lengths: "array[int]"
    choices: "array[int]"


def by_course(timetable: Timetable) -> dict[str, list[Lesson]]:
    lessons: dict[str, list[Lesson]] = defaultdict(list)
    for lesson in timetable.lessons:
        lessons[lesson.course].append(lesson)
    return lessons


class Numbering:
    def __init__(
        self, problem: Problem, lessons: Mapping[str, Sequence[Lesson]], resources: Iterable[str]
    ) -> None:
        """`lessons` has a course's every lesson, and spare ones of no length if it may be cut further."""
        self.problem = problem
        self.course = {course.id: number for number, course in enumerate(problem.courses)}
        self.resources: list[str | None] = [None, *resources]
        self.resource = {resource: number for number, resource in enumerate(self.resources)}
        self.lessons: list[Lesson] = []
        self.of_course: dict[str, range] = {}
        self.first_choice = [0]
        for course in problem.courses:
            first = len(self.lessons)
            self.lessons += lessons[course.id]
            self.of_course[course.id] = range(first, len(self.lessons))
            for _lesson in lessons[course.id]:
                self.first_choice.append(self.first_choice[-1] + len(course.roles))

    def start(self, lesson: Lesson) -> int:
        return UNPLACED if lesson.start is None else self.problem.week.time(lesson.start)

    def plan(self, lessons: Sequence[Lesson]) -> Plan:
        """Of lessons in the kernel's order."""
        return Plan(
            array("i", map(self.start, lessons)),
            array("i", (lesson.length for lesson in lessons)),
            array("i", (self.resource.get(choice, 0) for lesson in lessons for choice in lesson.chosen)),
        )

    def timetable(self, plan: Sequence[Sequence[int]]) -> Timetable:
        starts, lengths, choices = plan
        slots = (*self.problem.week.slots, None)
        chosen = [self.resources[choice] for choice in choices]
        firsts = self.first_choice
        return Timetable(
            tuple(
                Lesson(
                    x.course, slots[starts[i]], lengths[i], tuple(chosen[firsts[i] : firsts[i + 1]]), x.locked
                )
                for i, x in enumerate(self.lessons)
                if lengths[i]
            )
        )
