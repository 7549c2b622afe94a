"""What the tables work out from one problem, each when it is first wanted."""

from collections import Counter
from functools import cached_property

from engine.weekly.edits import availability
from engine.weekly.edits.loads import Load, loads
from engine.weekly.edits.names import Names, folded
from engine.weekly.model import Problem, Slot


class Lookups:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem

    @cached_property
    def names(self) -> Names:
        return Names(self.problem.resources)

    @cached_property
    def loads(self) -> dict[str, Load]:
        return loads(self.problem)

    @cached_property
    def shifts(self) -> dict[str, frozenset[Slot]]:
        return availability.shifts(self.problem.week)

    @cached_property
    def subjects(self) -> dict[str, int]:
        """The periods of each."""
        periods: Counter[str] = Counter()
        for course in self.problem.courses:
            periods[course.subject] += course.periods
        return {subject: periods[subject] for subject in sorted(periods, key=folded) if subject}

    @cached_property
    def resource_tags(self) -> list[str]:
        return sorted({tag for resource in self.problem.resources for tag in resource.tags}, key=folded)

    @cached_property
    def course_tags(self) -> list[str]:
        return sorted({tag for course in self.problem.courses for tag in course.tags}, key=folded)
