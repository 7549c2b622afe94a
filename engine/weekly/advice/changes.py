"""What moved between two timetables, and whom it concerns."""

from collections import Counter
from collections.abc import Iterator
from itertools import zip_longest

from engine.editing import Change
from engine.i18n import _, ngettext
from engine.weekly.advice.cards import resources_of
from engine.weekly.model import Kind, Lesson, Problem, Resource
from engine.weekly.primitives import Layout

NOTHING = "—"


def between(before: Layout, after: Layout) -> Iterator[Change]:
    """Lessons of one course are alike, so two that merely changed places with each other have not moved."""
    for course in {**after.of_course, **before.of_course}:
        old, new = _unmatched(before, after, course), _unmatched(after, before, course)
        for was, now in zip_longest(old, new):
            first = None if was is None else before.lessons[was]
            second = None if now is None else after.lessons[now]
            if (first and first.start) or (second and second.start):
                change = describe(before.problem, first, after.problem, second)
                yield change._replace(lessons=() if now is None else (now,))


def describe(earlier: Problem, old: Lesson | None, later: Problem, new: Lesson | None) -> Change:
    """A lesson that only one of the problems has is none in the other."""
    had, has = _named(earlier, old), _named(later, new)
    problem, lesson = (later, new) if new else (earlier, old)
    assert lesson is not None
    what = problem.course_name(problem.course[lesson.course])
    before, after = [_when(earlier, old)], [_when(later, new)]
    if old and new:
        before += _particulars(old, new, had, has)
        after += _particulars(new, old, has, had)
    if before[0] == after[0] and before != after:  # It stays at its time, which is then said once.
        what, before, after = f"{what}, {before[0]}", before[1:], after[1:]
    whom = (r.name for kind in (Kind.TEACHER, Kind.CLASS) for r in (had | has).values() if r.kind is kind)
    return Change(what, " · ".join(before) or NOTHING, " · ".join(after) or NOTHING, tuple(whom))


def _named(problem: Problem, lesson: Lesson | None) -> dict[str, Resource]:
    held = resources_of(problem, lesson) if lesson else []
    return {resource.id: resource for resource in held if resource.kind is not Kind.STUDENT}


def _when(problem: Problem, lesson: Lesson | None) -> str:
    if lesson is None:
        return NOTHING
    return problem.week.describe(problem.week.time(lesson.start)) if lesson.start else _("not placed")


def _particulars(
    lesson: Lesson, other: Lesson, own: dict[str, Resource], others: dict[str, Resource]
) -> Iterator[str]:
    """What the lesson has and the other lacks."""
    if lesson.length != other.length:
        yield ngettext("{count} period", "{count} periods", lesson.length).format(count=lesson.length)
    yield from (resource.name for key, resource in own.items() if key not in others)


def _periods(layout: Layout, position: int) -> Counter[object]:
    lesson = layout.lessons[position]
    held = frozenset(_named(layout.problem, lesson))
    return Counter((layout.week.slots[time], held) for time in layout.times(position)) or Counter([None])


def _unmatched(layout: Layout, other: Layout, course: str) -> list[int]:
    """The lessons with a period that the other timetable does not have, placed ones first and in order."""
    theirs: Counter[object] = sum((_periods(other, x) for x in other.of_course.get(course, ())), Counter())
    found = []
    for position in layout.of_course.get(course, ()):
        own = _periods(layout, position)
        if own <= theirs:
            theirs -= own
        else:
            found.append(position)
    return sorted(found, key=lambda x: (layout.starts[x] is None, layout.starts[x] or 0))
