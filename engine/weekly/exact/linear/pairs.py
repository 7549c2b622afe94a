"""The linear face of `Pair`: a lesson that takes a start makes the other course pay by a row of a table."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache

from engine.mip import ZERO, Linear, Model, total, weighted
from engine.weekly.exact.linear.decisions import Decisions, Option
from engine.weekly.model import Week
from engine.weekly.primitives import Pair
from engine.weekly.primitives.relations import Relation


class Pairs:
    def __init__(self, decisions: Decisions) -> None:
        self._decisions = decisions
        week: Week = decisions.problem.week

        @lru_cache(maxsize=256)
        def table(relation: Relation, first_length: int, second_length: int) -> list[list[int]]:
            rows: list[list[int]] = relation.table(week, first_length, second_length).tolist()
            return rows

        self._table = table

    def excesses(self, pair: Pair, hard: bool) -> Iterator[Linear]:
        """Of a hard pair, only whether each is positive means anything."""
        firsts, seconds = self._placed(pair.first), self._placed(pair.second)
        if pair.outermost:
            yield from self._outermost(pair, firsts, seconds)
            return
        # Starts that have the same row, as those of one day often do, share a constraint.
        alike: dict[tuple[int, ...], list[Linear]] = defaultdict(list)
        for position, first in enumerate(firsts):
            row = self._row(pair, first, seconds)
            if pair.first == pair.second:
                row[: position + 1] = [0] * (position + 1)
            if any(row):
                alike[tuple(min(1, x) for x in row) if hard else tuple(row)].append(first.taken)
        most_firsts = self._most_lessons(pair.first)
        for amounts, takers in alike.items():
            paid = self._paid(pair.second, seconds, amounts)
            if len(takers) > 1 and (hard or most_firsts == 1):
                takers = [self._decisions.model.any_of([total(takers).within(high=most_firsts)])]
            for taken in takers:
                yield paid - (1 - taken) * paid.high

    def _placed(self, course: str) -> list[Option]:
        options = (x for x in self._decisions.options[course] if x.start is not None)
        return sorted(options, key=lambda x: (x.start, x.length))

    def _row(self, pair: Pair, first: Option, seconds: Sequence[Option]) -> list[int]:
        rows = {
            length: self._table(pair.relation, first.length, length)[first.times[0]]
            for length in {x.length for x in seconds}
        }
        return [rows[x.length][x.start or 0] for x in seconds]

    def _most_lessons(self, identity: str) -> int:
        course = self._decisions.problem.course[identity]
        return course.periods if course.flexible else len(course.lengths)

    def _paid(self, identity: str, seconds: Sequence[Option], amounts: Sequence[int]) -> Linear:
        top, lessons = max(amounts), self._most_lessons(identity)
        course = self._decisions.problem.course[identity]
        all_placed = len(seconds) == len(self._decisions.options[identity]) and not course.flexible
        if all_placed and amounts.count(top) > amounts.count(0):
            saved = weighted((x.taken, top - amount) for x, amount in zip(seconds, amounts, strict=True))
            return (top * lessons - saved).within(low=0)
        return weighted(zip((x.taken for x in seconds), amounts, strict=True)).within(high=top * lessons)

    def _outermost(self, pair: Pair, firsts: list[Option], seconds: list[Option]) -> Iterator[Linear]:
        model, options = self._decisions.model, self._decisions.options
        waiting = total(x.taken for x in (*options[pair.first], *options[pair.second]) if x.start is None)
        firsts = sorted(firsts, key=lambda x: (x.times.stop, x.start), reverse=True)
        earliest = _foremost(model, seconds)
        for first, latest in zip(firsts, _foremost(model, firsts), strict=True):
            row = self._row(pair, first, seconds)
            if top := max(row, default=0):
                paid = weighted(zip(earliest, row, strict=True)).within(high=top)
                yield paid - (1 - latest + waiting) * top


def _foremost(model: Model, options: Sequence[Option]) -> list[Linear]:
    """For each option, whether it is the first of them that is taken."""
    seen, found = ZERO, []
    for option in options:
        before, seen = seen, model.any_of([seen, option.taken])
        found.append((seen - before).within(0, 1))
    return found
