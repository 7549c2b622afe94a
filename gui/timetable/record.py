"""How the last run of a solver went, and what it proved."""

import math
from dataclasses import dataclass, field
from fractions import Fraction

from engine.i18n import _, number
from engine.solving.score import Cost
from gui.document import AnyBoard

NEAR = Fraction(1, 10)
"""Of the cost. A wider gap is as likely to be the bound's fault as the timetable's."""


@dataclass
class Record:
    costs: list[tuple[float, Cost]] = field(default_factory=list)
    """With the seconds since the start, as are `bounds`."""
    bounds: list[tuple[float, Fraction]] = field(default_factory=list)
    seconds: float = 0
    problem: object = None
    """That for which the last bound holds; none if it holds for less than the user would think."""
    only_for: object = None
    """The resulting timetable, if the bound rests on its locked lessons."""

    proving: bool = False
    """The run only looks for a bound, and leaves the timetable as it is."""

    def bound(self, board: AnyBoard) -> Fraction:
        holds = self.problem is board.editor.problem and self.only_for in (None, board.timetable)
        return self.bounds[-1][1] if self.bounds and holds else Fraction(0)

    def proof(self, board: AnyBoard, cost: Cost) -> str:
        """What is known of the room for improvement, if anything."""
        if cost.hard:
            return ""
        if not cost.soft:
            return _("This timetable is the best possible.")
        bound = self.bound(board)
        if not 0 < bound <= cost.soft:
            return ""
        if bound == cost.soft and self.only_for is None:
            return _("This timetable is the best possible.")
        if bound == cost.soft:
            return _("This timetable is the best possible with these lessons locked.")
        if cost.soft - bound > NEAR * cost.soft:
            return self._loose_proof(bound)
        # Rounded up, or the sentence would claim more than was proved.
        percent = number(Fraction(math.ceil(1000 * (cost.soft - bound) / cost.soft), 10))
        if self.only_for is None:
            return _("No timetable can be more than {percent}% better.").format(percent=percent)
        text = _("With these lessons locked, no timetable can be more than {percent}% better.")
        return text.format(percent=percent)

    def _loose_proof(self, bound: Fraction) -> str:
        if self.only_for is None:
            text = _("It is proven that no timetable costs less than {cost}.")
        else:
            text = _("With these lessons locked, it is proven that no timetable costs less than {cost}.")
        caveat = _("That cost may be out of reach: this timetable may already be the best, or close to it.")
        return f"{text.format(cost=number(Fraction(math.floor(100 * bound), 100)))} {caveat}"
