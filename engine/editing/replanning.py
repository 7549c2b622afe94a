"""A long chain of moves from the solver, for when a board finds no short one."""

from collections.abc import Collection

from engine.editing.board import Board
from engine.editing.shapes import Move
from engine.i18n import ngettext
from engine.solving.job import Job, Mode, P, T
from engine.solving.method import Method
from engine.solving.score import Cost
from engine.solving.stop import Stop


def replanned(
    method: Method[P, T], board: Board[P, T], wanted: T, held: Collection[int], stop: Stop
) -> list[Move[T]]:
    """The valid timetable nearest to `wanted` in which its `held` lessons stay, priced against the board.

    There is none while lessons wait in the tray, which the solver would place unasked.
    """
    editor, start = board.editor, board.editor.board(wanted)
    if start.tray() and board.tray():
        return []
    solved = method.run(Job(editor.problem, start.locked(held, True), stop, Mode.FEWEST_CHANGES)).timetable
    after = None if solved is None else editor.board(start.relocked(solved))
    if after is None or after.score.hard:
        return []
    changes = after.changes_from(board)
    return [
        Move(
            ngettext("Move {count} lesson", "Move {count} lessons", len(changes)).format(count=len(changes)),
            Cost(-board.score.hard, after.score.soft - board.score.soft),
            lambda: after.timetable,
            tuple(map(str, changes)),
            tuple(lesson for change in changes for lesson in change.lessons),
        )
    ]
