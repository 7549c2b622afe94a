"""The prominent sentences that name what is being placed: lessons, or exams."""

from collections.abc import Callable
from typing import NamedTuple

from engine.i18n import N_, ngettext
from gui.document import AnyBoard


class Wording(NamedTuple):
    to_place: Callable[[int], str]
    """Translated, with its count still to fill in. The others are passed to `_`."""
    none_left: str
    none_placed: str
    drag: str
    take_off: str
    locked: str
    locked_stay: str
    placing: str
    done: str


LESSONS = Wording(
    lambda count: ngettext("{count} lesson to place", "{count} lessons to place", count),
    N_("No lesson is left to place"),
    N_("No lesson is placed yet"),
    N_("Drag a lesson to move it. Right-click it for more."),
    N_("Drag a lesson here to take it off the timetable."),
    N_("This lesson is locked. Press L to unlock it."),
    N_("Locked lessons stay where they are. You can stop at any time and keep the best so far."),
    N_("Placing the lessons. Still to solve: {count}"),
    N_("Done: every lesson is placed and no required rule is broken. Cost of preferences: {cost}."),
)
EXAMS = Wording(
    lambda count: ngettext("{count} exam to place", "{count} exams to place", count),
    N_("No exam is left to place"),
    N_("No exam is placed yet"),
    N_("Drag an exam to move it. Right-click it for more."),
    N_("Drag an exam here to take it off the timetable."),
    N_("This exam is locked. Press L to unlock it."),
    N_("Locked exams stay where they are. You can stop at any time and keep the best so far."),
    N_("Placing the exams. Still to solve: {count}"),
    N_("Done: every exam is placed and no required rule is broken. Cost of preferences: {cost}."),
)


def wording(board: AnyBoard) -> Wording:
    return EXAMS if board.editor.places_exams() else LESSONS
