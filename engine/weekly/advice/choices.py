"""What can be done to a card beside moving it: another room or teacher, a split, a join."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from engine.editing import Card, Choices, Move
from engine.i18n import N_, _
from engine.solving.score import Cost
from engine.weekly.advice.drops import drop_at, with_choice
from engine.weekly.model import Course, Kind, Lesson, Slot, Timetable

if TYPE_CHECKING:
    from engine.weekly.advice.board import WeeklyBoard

TITLES = {Kind.ROOM: N_("Change the room"), Kind.TEACHER: N_("Change the teacher")}


def choices(board: "WeeklyBoard", card: Card) -> Iterator[Choices]:
    problem, lesson = board.editor.problem, board.timetable.lessons[card.lessons[0]]
    course = problem.course[lesson.course]
    for at, role in enumerate(course.roles):
        title = _(TITLES.get(role.kind, N_("Change the resource")))
        yield Choices(f"{title} ({role.name})" if role.name else title, partial(_candidates, board, card, at))
    for kind in TITLES:
        for resource in problem.fixed(course, kind):
            text = _("Replace {name} in this course").format(name=resource.name)
            yield Choices(text, partial(_replacements, board, course, resource.id))
    if lesson.length > 1:
        yield Choices("", partial(_splits, board, card.lessons[0]))
    if lesson.start and len(card.lessons) == 1 and len(board.layout.of_course[course.id]) > 1:
        yield Choices(_("Join with another lesson"), partial(_joins, board, card.lessons[0]))


def _candidates(board: "WeeklyBoard", card: Card, at: int) -> list[Move[Timetable]]:
    problem, lessons = board.editor.problem, board.timetable.lessons
    first = lessons[card.lessons[0]]
    role = problem.course[first.course].roles[at]
    whole_course = tuple(board.layout.of_course[first.course])
    moves = []
    for candidate in (*role.candidates, *([None] if role.optional else [])):
        ways = [
            {x: with_choice(lessons[x], at, candidate) for x in group}
            for group in (card.lessons, whole_course)
            if not any(lessons[x].locked for x in group if x not in card.lessons)
        ]
        # Where a course must keep one teacher, changing one lesson's is never what is meant.
        changes = min(ways, key=lambda way: board.price(way).hard)
        text = problem.resource[candidate].name if candidate else _("None")
        if len(changes) > len(card.lessons):
            text = _("{name}, for the whole course").format(name=text)
        make = partial(board.timetable.changed, changes)
        current = candidate == first.chosen[at]
        moves.append(Move(text, board.price(changes), make, lessons=tuple(changes), current=current))
    return sorted(moves, key=lambda move: (not move.current, move.price))


def _replacements(board: "WeeklyBoard", course: Course, old: str) -> list[Move[Timetable]]:
    """These change the data, so they have no price; each says whether the newcomer is free."""
    problem, own = board.editor.problem, board.layout.of_course[course.id]
    placed = {x: board.timetable.lessons[x] for x in own}
    found = []
    for resource in problem.of_kind(problem.resource[old].kind):
        if resource.id not in course.resources:
            busy = not all(board.occupancy.is_free(resource.id, x, placed) for x in own)
            text = _("{name} (busy at these times)").format(name=resource.name) if busy else resource.name
            changed = replace(
                course,
                resources=tuple(resource.id if each == old else each for each in course.resources),
                workloads=tuple(
                    (resource.id if each == old else each, load) for each, load in course.workloads
                ),
            )
            data = partial(problem.with_course, changed)
            found.append(
                (busy, Move(text, Cost(), lambda: board.timetable, lessons=tuple(own), problem=data))
            )
    return [move for _busy, move in sorted(found, key=lambda pair: pair[0])]


def _splits(board: "WeeklyBoard", position: int) -> list[Move[Timetable]]:
    lesson = board.timetable.lessons[position]
    week, start = board.layout.week, board.layout.starts[position]
    moves = []
    for first in range(1, lesson.length):
        second = replace(
            lesson, start=None if start is None else week.slots[start + first], length=lesson.length - first
        )
        text = _("Split into {first} + {second}").format(first=first, second=second.length)
        moves.append(_reblocked(board, text, {position: (replace(lesson, length=first), second)}))
    return moves


def _joins(board: "WeeklyBoard", position: int) -> list[Move[Timetable]]:
    """Brings each other lesson of the course beside this one; one already there makes a block with it."""
    lessons = board.timetable.lessons
    lesson = lessons[position]
    course = board.editor.problem.course[lesson.course]
    assert lesson.start is not None
    day, period = lesson.start
    moves = []
    for other, at in {lessons[x]: x for x in board.layout.of_course[course.id] if x != position}.items():
        if other.locked:
            continue
        beside = Slot(day, period - other.length), Slot(day, period + lesson.length)
        text = board.editor.slot_name(other.start) if other.start else _("One that is not placed")
        if other.start in beside:
            if course.blocks or course.flexible:
                block = replace(
                    lesson, start=min(lesson.start, other.start), length=lesson.length + other.length
                )
                moves.append(_reblocked(board, text, {position: (block,), at: ()}))
        elif starts := set(beside) & set(board.occupancy.starts(other.length)):
            owner = next((r.id for r in board.editor.problem.fixed(course, Kind.CLASS)), "")
            ways = (drop_at(board, (at,), start, lesson.chosen, owner).move for start in sorted(starts))
            moves.append(replace(min(ways, key=lambda move: move.price), text=text))
    return sorted(moves, key=lambda move: move.price)


def _reblocked(board: "WeeklyBoard", text: str, parts: dict[int, tuple[Lesson, ...]]) -> Move[Timetable]:
    """Where a course's blocks are part of its data, they change with the timetable."""
    problem, old = board.editor.problem, board.timetable.lessons
    timetable = Timetable(tuple(part for x, lesson in enumerate(old) for part in parts.get(x, (lesson,))))
    course = problem.course[old[min(parts)].course]
    if course.flexible:
        before, after = board.score.cost, board.editor.judge.score(timetable).cost
        return Move(text, Cost(after.hard - before.hard, after.soft - before.soft), lambda: timetable)
    blocks = sorted(
        (lesson.length for lesson in timetable.lessons if lesson.course == course.id), reverse=True
    )
    data = partial(problem.with_course, replace(course, blocks=tuple(blocks)))
    return Move(text, Cost(), lambda: timetable, problem=data)
