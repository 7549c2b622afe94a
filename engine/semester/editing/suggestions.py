"""Ways to make a forbidden drop possible, and to mend a violation."""

from collections.abc import Iterator
from itertools import islice
from typing import TYPE_CHECKING

from engine.editing import Move
from engine.i18n import _, ngettext
from engine.semester import words
from engine.semester.editing import sectioning
from engine.semester.evaluate import ENROLMENT_RULES, STUDENT, class_violations
from engine.semester.model import Timetable
from engine.semester.rescoring import price
from engine.solving.score import Violation
from engine.solving.stop import Stop

if TYPE_CHECKING:
    from engine.semester.editing.board import TermBoard

MOST_SUGGESTED = 5
LONGEST_CHAIN = 5
BRANCHES = 4
MOST_TRIED = 150
"""Places of one class, in mending a violation."""


def chains(board: "TermBoard", c: int, dropped: Timetable, stop: Stop) -> list[Move[Timetable]]:
    for longest in range(2, LONGEST_CHAIN + 1):
        found = islice(_cleared(board, dropped, (c,), longest, stop), 4 * MOST_SUGGESTED)
        if moves := [_as_move(board, timetable, moved) for timetable, moved in found if len(moved) > 1]:
            return _best(moves)
    return []


def _cleared(
    board: "TermBoard", timetable: Timetable, moved: tuple[int, ...], longest: int, stop: Stop
) -> Iterator[tuple[Timetable, tuple[int, ...]]]:
    """Moves other classes until those that have moved break no hard rule."""
    broken = [
        v for v in class_violations(board.problem, timetable, moved) if v.hard and v.rule != "class-limit"
    ]
    if not broken:
        yield timetable, moved
        return
    culprits = [[c for c in v.lessons if c not in moved and c not in board.timetable.locks] for v in broken]
    if not all(culprits) or len(moved) + max(1, len({own[0] for own in culprits if len(own) == 1})) > longest:
        return
    for c in min(culprits, key=len):
        prices = board.prices(c, timetable)
        for cell in islice(prices.ranked(), BRANCHES):
            if stop.expired:
                return
            yield from _cleared(
                board, timetable.placing({c: prices.place(*cell)}), (*moved, c), longest, stop
            )


def _as_move(board: "TermBoard", timetable: Timetable, moved: tuple[int, ...]) -> Move[Timetable]:
    problem = board.problem
    steps = [
        _("Move {name} to {place}").format(
            name=words.class_name(problem, c), place=words.where(problem, place)
        )
        for c in moved
        if (place := timetable.placements[c])
    ]
    text = (
        steps[0] if len(steps) == 1 else _("Move {classes}").format(classes=words.class_names(problem, moved))
    )
    return _priced(board, text, timetable, moved, tuple(steps) if len(steps) > 1 else ())


def _priced(
    board: "TermBoard", text: str, timetable: Timetable, classes: tuple[int, ...], steps: tuple[str, ...] = ()
) -> Move[Timetable]:
    return Move(text, price(board.problem, board.timetable, timetable), lambda: timetable, steps, classes)


def _best(moves: list[Move[Timetable]]) -> list[Move[Timetable]]:
    distinct = {move.timetable: move for move in moves}
    return sorted(distinct.values(), key=lambda move: (move.price, len(move.lessons)))[:MOST_SUGGESTED]


def fixes(board: "TermBoard", violation: Violation, stop: Stop) -> list[Move[Timetable]]:
    moves: list[Move[Timetable]] = []
    if violation.rule in (STUDENT, "class-limit", *ENROLMENT_RULES):
        moves += _reseatings(board, violation, stop)
    if violation.rule not in ("class-limit", *ENROLMENT_RULES):
        for c in violation.lessons:
            if c not in board.timetable.locks and not stop.expired:
                moves += _escapes(board, violation, c, stop)
    return _best([move for move in moves if move.price.hard <= (-1 if violation.hard else 0)])


def _lessens(board: "TermBoard", violation: Violation, timetable: Timetable) -> bool:
    subject = board.subject(violation)
    left = class_violations(board.problem, timetable, violation.lessons)
    return sum(each.cost for each in left if board.subject(each) == subject) < violation.cost


def _escapes(board: "TermBoard", violation: Violation, c: int, stop: Stop) -> Iterator[Move[Timetable]]:
    prices, found = board.prices(c), 0
    for cell in islice(prices.ranked(staying=True), MOST_TRIED):
        timetable = board.timetable.placing({c: prices.place(*cell)})
        if stop.expired or found >= MOST_SUGGESTED:
            return
        if _lessens(board, violation, timetable):
            for cleared, moved in islice(_cleared(board, timetable, (c,), 3, stop), 2):
                found += 1
                yield _as_move(board, cleared, moved)


def _reseatings(board: "TermBoard", violation: Violation, stop: Stop) -> Iterator[Move[Timetable]]:
    problem, rosters = board.problem, board.timetable.rosters
    if violation.lessons:
        courses = sorted({problem.course_of[c] for c in violation.lessons})
        students = sorted(set.intersection(*(set(rosters[c]) for c in violation.lessons)))
    else:
        courses = [board.editor.owners.find(owner)[1] for owner in violation.resources]
        enrolled = {student for c in problem.courses[courses[0]].classes for student in rosters[c]}
        students = [student for student in problem.students_of[courses[0]] if student not in enrolled]
    for timetable in sectioning.reseatings(board, courses, students, stop):
        pairs = list(zip(board.timetable.enrolments, timetable.enrolments, strict=True))
        joined = sorted({c for old, new in pairs if old is not new for c in new if c not in old})
        count = sum(old is not new for old, new in pairs)
        text = ngettext("Enrol {count} student in {classes}", "Enrol {count} students in {classes}", count)
        if not joined:
            text = ngettext(
                "Mend the enrolment of {count} student", "Mend the enrolments of {count} students", count
            )
        if violation.hard or _lessens(board, violation, timetable):
            text = text.format(count=count, classes=words.class_names(problem, joined))
            yield _priced(board, text, timetable, tuple(joined))
