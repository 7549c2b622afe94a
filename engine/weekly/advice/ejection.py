"""A best-first search for short chains in which each lesson pushes out those in its way.

After Glover, "Ejection chains, reference structures and alternating path methods for traveling salesman
problems". No lesson moves twice, and none that is locked.
"""

import heapq
from collections.abc import Iterable, Iterator
from itertools import count
from typing import TYPE_CHECKING, NamedTuple

from engine.solving.score import Cost
from engine.solving.stop import Stop
from engine.weekly.advice.drops import broken_by, settled
from engine.weekly.model import Lesson, Slot

if TYPE_CHECKING:
    from engine.weekly.advice.board import WeeklyBoard

LONGEST = 14
MOST_WAITING = 4
MOST_STEPS = 2500
"""Bounds the search on a fast computer, where more time would only find longer chains."""


class Chain(NamedTuple):
    changes: dict[int, Lesson]
    waiting: tuple[int, ...] = ()
    """Lessons that must still move."""
    leave: frozenset[int] = frozenset()
    """Those of them that must go to another day."""


def pushing(board: "WeeklyBoard", changes: dict[int, Lesson], also: Iterable[int] = ()) -> Chain:
    """The chain that starts with some changes."""
    occupancy = board.occupancy
    hit = (occupancy.standing(occupancy.atoms(x), occupancy.times(x), changes) for x in changes.values())
    return Chain(changes, tuple(dict.fromkeys([*(x for lessons in hit for x in lessons), *also])))


def search(
    board: "WeeklyBoard", roots: Iterable[Chain], stop: Stop
) -> Iterator[tuple[dict[int, Lesson], Cost]]:
    """Finished chains that break no more hard rules than the timetable does, roughly the shortest first."""
    lessons, order = board.timetable.lessons, count()
    starts = {length: board.occupancy.starts(length) for length in {lesson.length for lesson in lessons}}
    queue = [
        (_promise(root), next(order), root)
        for root in roots
        if not any(lessons[x].locked for x in root.waiting)
    ]
    heapq.heapify(queue)
    for _step in range(MOST_STEPS):
        if not queue or stop.expired:
            return
        chain = heapq.heappop(queue)[2]
        if chain.waiting:
            for longer in _extensions(board, chain, starts[lessons[chain.waiting[0]].length]):
                heapq.heappush(queue, (_promise(longer), next(order), longer))
        elif broken_by(board, chain.changes, price := board.price(chain.changes)) <= 0:
            yield chain.changes, price


def _promise(chain: Chain) -> float:
    """A waiting lesson will move, and will probably push another."""
    return len(chain.changes) + 2.5 * len(chain.waiting)


def _extensions(board: "WeeklyBoard", chain: Chain, starts: list[Slot]) -> Iterator[Chain]:
    occupancy, lessons = board.occupancy, board.timetable.lessons
    position, rest = chain.waiting[0], chain.waiting[1:]
    lesson = lessons[position]
    fixed = occupancy.atoms(Lesson(lesson.course))
    barred = occupancy.away(fixed) | occupancy.taken(fixed, chain.changes, position)
    left = lesson.start.day if lesson.start and position in chain.leave else None
    for start in starts:
        time = occupancy.week.time(start)
        times = range(time, time + lesson.length)
        if start.day == left or not barred.isdisjoint(times) or (start == lesson.start and not lesson.chosen):
            continue
        changes = {**chain.changes, position: Lesson(lesson.course, start, lesson.length, lesson.chosen)}
        if lesson.chosen:
            changes = settled(board, changes, (position,))
        pushed = occupancy.standing(occupancy.atoms(changes[position]), times, changes)
        # Pushing out a lesson of the same course and length only puts its twin in its place.
        if changes[position] == lesson or any(
            lessons[x].locked or (lessons[x].course, lessons[x].length) == (lesson.course, lesson.length)
            for x in pushed
        ):
            continue
        waiting = (*rest, *(x for x in pushed if x not in rest))
        if len(waiting) <= max(MOST_WAITING, len(chain.waiting)) and len(changes) + len(waiting) <= LONGEST:
            yield Chain(changes, waiting, chain.leave)


def kempe(board: "WeeklyBoard", chain: Chain, here: range, there: range) -> Chain | None:
    """Finishes a chain by swapping all that it touches between two stretches of time, however much."""
    lessons, week, occupancy = board.timetable.lessons, board.layout.week, board.occupancy
    while chain.waiting:
        position = chain.waiting[0]
        lesson, times = lessons[position], board.layout.times(position)
        source, target = (here, there) if times[0] in here else (there, here)
        if lesson.locked or times[0] not in source or times[-1] not in source:
            return None
        start = week.slots[target[times[0] - source[0]]]
        moved = Lesson(lesson.course, start, lesson.length, lesson.chosen)
        changes = settled(board, {**chain.changes, position: moved}, (position,))
        pushed = occupancy.standing(occupancy.atoms(changes[position]), occupancy.times(moved), changes)
        chain = Chain(changes, tuple(dict.fromkeys((*chain.waiting[1:], *pushed))))
    return chain
