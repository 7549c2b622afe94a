"""What putting a card down does: whom it swaps with, which room it takes, and the price."""

from collections.abc import Collection
from dataclasses import replace
from functools import partial
from itertools import islice
from typing import TYPE_CHECKING

from engine.editing import Card, Drop, Move, Span, Verdict
from engine.i18n import _, listing
from engine.solving.score import Cost
from engine.weekly.advice.judge import Changes
from engine.weekly.model import Kind, Lesson, Slot, Timetable
from engine.weekly.primitives import Layout

if TYPE_CHECKING:
    from engine.weekly.advice.board import WeeklyBoard

ROOMS_TRIED = 3
"""Free candidates that are priced for each role, beside the one that a lesson has."""


def drops(board: "WeeklyBoard", card: Card, owner: str) -> list[Drop[Timetable]]:
    lessons, problem = board.timetable.lessons, board.editor.problem
    first = lessons[card.lessons[0]]
    chosen = first.chosen
    if owner not in board.owners(card.lessons[0]):
        roles = [at for course, at in problem.roles_for.get(owner, ()) if course == first.course]
        if not roles:
            return []
        chosen = with_choice(first, roles[0], owner).chosen
    starts = board.occupancy.starts(sum(lessons[x].length for x in card.lessons))
    return [
        drop_at(board, card.lessons, start, chosen, owner)
        for start in starts
        if (start, chosen) != (first.start, first.chosen)
    ]


def drop_at(
    board: "WeeklyBoard", positions: tuple[int, ...], start: Slot, chosen: tuple[str | None, ...], owner: str
) -> Drop[Timetable]:
    """Swaps with what the owner has there. Nothing out of sight moves: that is for chains."""
    lessons, occupancy = board.timetable.lessons, board.occupancy
    moved, period = {}, start.period
    for x in positions:
        moved[x] = Lesson(lessons[x].course, Slot(start.day, period), lessons[x].length, chosen)
        period += lessons[x].length
    target = Span(*start, period - start.period)
    times = [time for lesson in moved.values() for time in occupancy.times(lesson)]
    held = occupancy.atoms(moved[positions[0]])
    seen = held.intersection(board.editor.problem.atoms_of.get(owner, ()))
    displaced = [x for x in occupancy.standing(seen, times, moved) if not lessons[x].locked]
    changes = moved | {x: _swapped(board.layout, x, positions[0], target) for x in displaced}
    for group in (positions, *((x,) for x in displaced)):
        changes = settled(board, changes, group, owner if group is positions else "")
    return _drop(board, changes, positions, target)


def with_choice(lesson: Lesson, role: int, resource: str | None) -> Lesson:
    chosen = (*lesson.chosen[:role], resource, *lesson.chosen[role + 1 :])
    return Lesson(lesson.course, lesson.start, lesson.length, chosen, lesson.locked)


def taken_off(layout: Layout, position: int) -> Lesson:
    """A lesson in the tray keeps its teacher but gives up its room."""
    lesson = layout.lessons[position]
    roles = layout.problem.course[lesson.course].roles
    chosen = tuple(
        None if role.kind is Kind.ROOM else x for role, x in zip(roles, lesson.chosen, strict=True)
    )
    return Lesson(lesson.course, None, lesson.length, chosen)


def settled(
    board: "WeeklyBoard", changes: dict[int, Lesson], group: Collection[int], keep: str = ""
) -> dict[int, Lesson]:
    """Gives lessons that moved together a free room or teacher, where they have none or theirs is busy."""
    lesson = changes[next(iter(group))]

    def free(resource: str) -> bool:
        return all(board.occupancy.is_free(resource, x, changes) for x in group)

    for role, current in enumerate(lesson.chosen if lesson.start else ()):
        if current is None or not (current == keep or free(current)):
            candidates = board.editor.preferred[lesson.course, role]
            siblings = {
                board.timetable.lessons[x].chosen[role] for x in board.layout.of_course[lesson.course]
            }
            ranked = sorted(candidates, key=lambda each: each not in siblings)
            options = [*islice(filter(free, ranked), ROOMS_TRIED), current]
            ways = [changes | {x: with_choice(changes[x], role, each) for x in group} for each in options]
            changes = min(ways, key=board.price) if len(ways) > 1 else changes
    return changes


def _swapped(layout: Layout, position: int, mover: int, target: Span) -> Lesson:
    """A displaced lesson goes where the card has left room; if the card was in the tray, there."""
    lesson, source = layout.lessons[position], layout.lessons[mover].start
    if source is None or lesson.start is None:
        return taken_off(layout, position)
    shift = source.period - target.start
    if source.day == target.day and 0 < abs(shift) < target.length:
        shift = target.length if shift > 0 else -target.length
    last = len(layout.week.days[source.day].periods) - lesson.length
    if last < 0:
        return taken_off(layout, position)
    return replace(lesson, start=Slot(source.day, min(max(lesson.start.period + shift, 0), last)))


def broken_by(board: "WeeklyBoard", changes: Changes, price: Cost) -> int:
    """The change in hard cost, apart from that of lessons entering or leaving the tray."""
    lessons, weight = board.timetable.lessons, board.editor.unplaced_weight
    return price.hard - sum(
        ((new.start is None) - (lessons[x].start is None)) * new.length * weight[new.course]
        for x, new in changes.items()
    )


def _drop(
    board: "WeeklyBoard", changes: Changes, positions: tuple[int, ...], target: Span
) -> Drop[Timetable]:
    problem, lessons = board.editor.problem, board.timetable.lessons
    price = board.price(changes)
    others = [lesson for x, lesson in changes.items() if x not in positions]
    names = listing(list(dict.fromkeys(problem.course_name(problem.course[x.course]) for x in others)))
    evicts = any(lesson.start is None for lesson in others)
    if not others:
        text = _("Move to {when}")
    else:
        text = (
            _("Move to {when}, taking off {lessons}")
            if evicts
            else _("Move to {when}, swapping with {lessons}")
        )
    was, now = lessons[positions[0]], changes[positions[0]]
    pairs = zip(now.chosen, was.chosen, strict=True)
    news = [problem.resource[new].name for new, old in pairs if new and new != old]
    if now.start != was.start or not news:
        news.insert(0, board.editor.slot_name(Slot(target.day, target.start)))
    text = " · ".join([text.format(when=news[0], lessons=names), *news[1:]])
    if broken_by(board, changes, price) > 0:
        verdict = Verdict.FORBIDDEN
    else:
        verdict = Verdict.WORSE if evicts else Verdict.of(price)
    make = partial(board.timetable.changed, changes)
    return Drop((target,), Move(text, price, make, lessons=tuple(changes)), verdict)
