"""The course hierarchy: which sets of classes a student may take."""

from collections.abc import Collection, Iterator
from graphlib import TopologicalSorter

from engine.semester.model import Configuration, Course, Problem, Subpart


def parents_first(problem: Problem, configuration: Configuration) -> list[Subpart]:
    """Raises `graphlib.CycleError` if subparts are each other's parents."""
    order: TopologicalSorter[Subpart] = TopologicalSorter()
    for subpart in configuration.subparts:
        parents = (problem.classes[c].parent for c in subpart.classes)
        order.add(subpart, *(problem.subpart_of[parent] for parent in parents if parent is not None))
    return list(order.static_order())


def choices(problem: Problem, course: Course) -> Iterator[tuple[int, ...]]:
    """Every way to take a course, whatever the limits."""

    def extend(taken: tuple[int, ...], rest: list[Subpart]) -> Iterator[tuple[int, ...]]:
        if not rest:
            yield taken
            return
        for c in rest[0].classes:
            if problem.classes[c].parent in (None, *taken):
                yield from extend((*taken, c), rest[1:])

    for configuration in course.configurations:
        yield from extend((), parents_first(problem, configuration))


def fills_configuration(course: Course, taken: Collection[int]) -> bool:
    """Whether these classes of a course are one from every subpart of one configuration."""
    return any(
        len(taken) == len(configuration.subparts)
        and all(any(c in subpart.classes for c in taken) for subpart in configuration.subparts)
        for configuration in course.configurations
    )


def orphans(problem: Problem, taken: Collection[int]) -> list[int]:
    """The classes that are taken without their parent."""
    return [c for c in taken if (parent := problem.classes[c].parent) is not None and parent not in taken]


def unavoidable(course: Course) -> list[int]:
    """The classes that every student of the course takes."""
    if len(course.configurations) != 1:
        return []
    return [subpart.classes[0] for subpart in course.configurations[0].subparts if len(subpart.classes) == 1]


def most_students(problem: Problem, course: Course) -> int:
    """The limits cannot seat more. They can seat so many if each subpart has its parents in one other."""

    def seats(configuration: Configuration) -> int:
        room = {c: problem.classes[c].limit for subpart in configuration.subparts for c in subpart.classes}
        for subpart in reversed(parents_first(problem, configuration)):
            parents = {c: problem.classes[c].parent for c in subpart.classes}
            above = {None if up is None else problem.subpart_of[up] for up in parents.values()}
            if len(above) == 1 and (upper := above.pop()):
                for up in upper.classes:
                    room[up] = min(room[up], sum(room[c] for c in subpart.classes if parents[c] == up))
        return min(sum(room[c] for c in subpart.classes) for subpart in configuration.subparts)

    return sum(map(seats, course.configurations))
