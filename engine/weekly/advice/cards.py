"""Which lessons are drawn as one card, and what is written on it."""

from collections.abc import Iterable

from engine.editing import Card, Span
from engine.i18n import _, ngettext
from engine.weekly.model import Course, Kind, Lesson, Problem, Resource
from engine.weekly.primitives import Layout

WRITTEN = (Kind.CLASS, Kind.TEACHER, Kind.ROOM, Kind.OTHER)
"""Students are too many to name on a card, so they are counted."""
EVERYTHING = "\x1e"
"""The owner of every lesson: an id that no resource has."""


def subject_owner(subject: str) -> str:
    """An id that no resource has."""
    return f"\x1f{subject}"


def resources_of(problem: Problem, lesson: Lesson) -> list[Resource]:
    held = (*problem.course[lesson.course].resources, *lesson.chosen)
    return [problem.resource[each] for each in held if each is not None]


def paired(layout: Layout, course: Course) -> Iterable[tuple[int, ...]]:
    """The course's placed lessons, with two single ones that adjoin taken together as a double."""
    placed = sorted(
        (start, x) for x in layout.of_course[course.id] if (start := layout.starts[x]) is not None
    )
    at = 0
    while at < len(placed):
        pair = tuple(x for _start, x in placed[at : at + 2])
        if len(pair) < 2 or course.blocks or course.flexible or not _double(layout, course, *pair):
            pair = pair[:1]
        yield pair
        at += len(pair)


def _double(layout: Layout, course: Course, first: int, second: int) -> bool:
    a, b = layout.lessons[first], layout.lessons[second]
    if a.start is None or b.start != (a.start.day, a.start.period + 1):
        return False
    before, after = layout.week.days[a.start.day].periods[a.start.period : a.start.period + 2]
    parted = before.shift != after.shift or (before.break_after is not None and not course.crosses_breaks)
    return not parted and (a.chosen, a.locked) == (b.chosen, b.locked)


def make_card(layout: Layout, positions: tuple[int, ...], owner: str = "") -> Card:
    problem, lesson = layout.problem, layout.lessons[positions[0]]
    subject = problem.course[lesson.course].title
    others = [resource for resource in resources_of(problem, lesson) if resource.id != owner]
    names = {kind: ", ".join(r.name for r in others if r.kind is kind) for kind in WRITTEN}
    if count := sum(r.size or 1 for r in problem.fixed(problem.course[lesson.course], Kind.STUDENT)):
        names[Kind.STUDENT] = ngettext("{count} student", "{count} students", count).format(count=count)
    viewer = problem.resource.get(owner)
    by_class = viewer is not None and viewer.kind in (Kind.CLASS, Kind.STUDENT)
    length = sum(layout.lessons[x].length for x in positions)
    return Card(
        positions,
        subject,
        () if lesson.start is None else (Span(*lesson.start, length),),
        tuple(text for text in names.values() if text and text != subject),
        subject,
        lesson.locked,
        brief=subject if by_class or not owner else names[Kind.CLASS],
        note=_("{count} periods").format(count=length) if length > 1 else "",
    )
