"""Ranked chains of swaps: to make a blocked move possible, or to mend a violation."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import partial
from itertools import islice
from typing import TYPE_CHECKING

from engine.editing import Card, Drop, Move
from engine.i18n import ngettext
from engine.solving.score import Cost, Violation
from engine.solving.stop import Stop
from engine.weekly.advice.changes import describe
from engine.weekly.advice.drops import with_choice
from engine.weekly.advice.ejection import Chain, kempe, pushing, search
from engine.weekly.evaluator import violations
from engine.weekly.lowering import demands
from engine.weekly.model import Lesson, Timetable
from engine.weekly.primitives import Layout

if TYPE_CHECKING:
    from engine.weekly.advice.board import WeeklyBoard

OFFERED = 6
SEARCH_SECONDS = 0.5
CHECK_SECONDS = 0.3
MOST_SUSPECTS = 30

Found = tuple[dict[int, Lesson], Cost]


def for_drop(board: "WeeklyBoard", card: Card, drop: Drop[Timetable], stop: Stop) -> list[Move[Timetable]]:
    budget = stop.part(SEARCH_SECONDS)
    lessons, after = board.timetable.lessons, drop.move.timetable.lessons
    wanted = {x: after[x] for x in card.lessons}
    occupancy = board.occupancy
    roots = [pushing(board, wanted)]
    if card.spans:
        here = [time for x in card.lessons for time in occupancy.times(lessons[x])]
        there = [time for lesson in wanted.values() for time in occupancy.times(lesson)]
        stretches = range(here[0], here[-1] + 1), range(there[0], there[-1] + 1)
        if set(here).isdisjoint(there) and (swap := kempe(board, roots[0], *stretches)):
            roots.append(swap)
    # Where a rule other than a clash is in the way, one of the lessons that it names must move too.
    blamed = dict.fromkeys(x for v in board.consequences(drop.move)[0] if v.hard for x in v.lessons)
    suspects = [x for x in blamed if x not in wanted and x not in roots[0].waiting]
    roots += (pushing(board, wanted, (x,)) for x in suspects[:MOST_SUSPECTS])
    # A long Kempe chain would never reach the front of the queue.
    found = [
        *search(board, (root for root in roots if not root.waiting), stop),
        *search(board, roots, budget),
    ]
    return _offers(board, _ranked(found))


def for_violation(board: "WeeklyBoard", violation: Violation, stop: Stop) -> list[Move[Timetable]]:
    problem = board.editor.problem
    found = list(search(board, _roots(board, violation), stop.part(SEARCH_SECONDS)))
    akin = (d for d in demands(problem) if (d.rule.name, d.entry) == (violation.rule, violation.entry))
    demand = next((d for d in akin if violation in violations(d, board.layout)), None)
    if demand is None:
        return []
    budget = stop.part(CHECK_SECONDS)

    def cost(layout: Layout) -> Fraction:
        return sum((each.cost for each in violations(demand, layout)), Fraction(0))

    def mending(candidates: Iterable[Found]) -> Iterator[Found]:
        before = cost(board.layout)
        for changes, price in candidates:
            if budget.expired:
                return
            if price.hard < 0 or not violation.hard:
                after = Layout(problem, board.timetable.changed(changes))
                if cost(after) < before and violation not in violations(demand, after):
                    yield changes, price

    return _offers(board, mending(_ranked(found)))


def by_day(layout: Layout, lessons: Iterable[int]) -> dict[int, list[int]]:
    found = defaultdict(list)
    for position in lessons:
        if start := layout.lessons[position].start:
            found[start.day].append(position)
    return found


def _roots(board: "WeeklyBoard", violation: Violation) -> Iterator[Chain]:
    lessons = board.timetable.lessons
    # A rule that wants more lessons at some time names none, so any of its resource's may have to move.
    suspects = list(violation.lessons) or [
        x for r in violation.resources[:1] for x in board.occupancy.lessons_of(r)
    ]
    unlike = {lessons[x]: x for x in suspects if not lessons[x].locked}
    for lesson, position in islice(unlike.items(), MOST_SUSPECTS):
        yield Chain({}, (position,))
        for role, current in enumerate(lesson.chosen if lesson.start else ()):
            for other in board.editor.preferred[lesson.course, role][:MOST_SUSPECTS]:
                if other != current:
                    yield pushing(board, {position: with_choice(lesson, role, other)})
    for day in by_day(board.layout, violation.lessons).values():
        if not violation.hard and 1 < len(day) <= 3:
            yield Chain({}, tuple(day), frozenset(day))


def _ranked(found: list[Found]) -> list[Found]:
    """Fewest broken rules first; then cheapest, where each further lesson moved counts as a small cost."""
    sizes = sorted(abs(price.soft) for _changes, price in found if price.soft)
    nuisance = sizes[len(sizes) // 2] / 6 if sizes else Fraction(1)
    return sorted(found, key=lambda pair: (pair[1].hard, float(pair[1].soft + nuisance * len(pair[0]))))


def _offers(board: "WeeklyBoard", ranked: Iterable[Found]) -> list[Move[Timetable]]:
    moves: list[Move[Timetable]] = []
    kept: list[tuple[frozenset[Lesson], Cost]] = []
    for changes, price in ranked:
        result = frozenset(changes.values())
        if any(other <= result and cheaper <= price for other, cheaper in kept):
            continue
        kept.append((result, price))
        text = ngettext("Move {count} lesson", "Move {count} lessons", len(changes)).format(
            count=len(changes)
        )
        steps = tuple(_step(board, board.timetable.lessons[x], lesson) for x, lesson in changes.items())
        moves.append(Move(text, price, partial(board.timetable.changed, changes), steps, tuple(changes)))
        if len(moves) == OFFERED:
            break
    return moves


def _step(board: "WeeklyBoard", old: Lesson, new: Lesson) -> str:
    problem = board.editor.problem
    return str(describe(problem, old, problem, new))
