"""A card that has been picked up, and where it can be put down."""

from collections import defaultdict
from itertools import pairwise
from typing import Any, NamedTuple

from engine.editing import Card, Drop, Span
from gui.document import AnyBoard


class Target(NamedTuple):
    """A stretch of the grid, and the drops that start there, best first."""

    span: Span
    drops: tuple[Drop[Any], ...]


class Hand:
    def __init__(self, board: AnyBoard, card: Card) -> None:
        self.board, self.card = board, card
        self.owners = board.owners(card.lessons[0])
        self.hosts = self.owners if card.spans else board.hosts(card.lessons[0])
        """In whose weeks it may be offered places."""
        self.priced: dict[tuple[str, int], list[Target]] = {}
        """By owner and week. Only those in which the card has been held are priced."""
        self.aim: tuple[str, Target] | None = None

    def targets(self, owner: str, week: int) -> list[Target]:
        """They do not overlap: each ends where the next begins."""
        if (owner, week) not in self.priced:
            starting: dict[tuple[int, int], list[tuple[int, Drop[Any]]]] = defaultdict(list)
            for drop in self.board.drops(self.card, owner, week):
                for span in drop.spans:
                    starting[span.day, span.start].append((span.length, drop))
            home = [(span.day, span.start) for span in self.card.spans if owner in self.owners]
            cuts = sorted({*starting, *home})
            following = dict(pairwise(cuts))
            found = []
            for (day, start), options in sorted(starting.items()):
                length = max(length for length, _drop in options)
                next_day, next_start = following.get((day, start), (-1, 0))
                drops = sorted((drop for _length, drop in options), key=_merit)
                span = Span(day, start, min(length, next_start - start) if next_day == day else length)
                found.append(Target(span, tuple(drops)))
            self.priced[owner, week] = found
        return self.priced[owner, week]

    def target_at(self, owner: str, week: int, span: Span) -> Target | None:
        return next((target for target in self.targets(owner, week) if target.span.overlaps(span)), None)


def _merit(drop: Drop[Any]) -> tuple[int, object]:
    return drop.verdict.value, drop.move.price
