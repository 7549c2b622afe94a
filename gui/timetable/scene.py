"""What the grids of one screen show, and what is singled out in it."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

from PySide6.QtCore import QObject, Signal

from engine.editing import Card, Span
from engine.weekly.edits.names import folded
from gui.document import AnyBoard
from gui.timetable.hand import Hand

ZOOMS = (0.5, 0.65, 0.8, 1.0, 1.25, 1.6, 2.0, 2.5)


@dataclass(frozen=True)
class Spotlight:
    """Lessons that stand out while the rest fade, and empty times in some owners' weeks."""

    lessons: frozenset[int]
    owners: tuple[str, ...] = ()
    spots: tuple[Span, ...] = ()


class Scene(QObject):
    board_changed = Signal()
    look_changed = Signal()
    selected = Signal()
    revealed = Signal(Spotlight)
    """The grids should turn to where this can be seen."""

    def __init__(self, parent: QObject, board: AnyBoard) -> None:
        super().__init__(parent)
        self.board = board
        self.marks: Mapping[int, bool] = {}
        """By lesson in a violation: whether any of them is hard."""
        self.selection: frozenset[int] = frozenset()
        self.spotlight: Spotlight | None = None
        self.hand: Hand | None = None
        self.words: list[str] = []
        self.zoom = 1.0

    def select(self, lessons: Collection[int]) -> None:
        self.selection = frozenset(lessons)
        self.selected.emit()
        self.look_changed.emit()

    def point_at(self, spotlight: Spotlight | None) -> None:
        self.spotlight = spotlight
        if spotlight:
            self.revealed.emit(spotlight)
        self.look_changed.emit()

    def search(self, text: str) -> None:
        self.words = folded(text).split()
        self.look_changed.emit()

    def step_zoom(self, steps: int) -> None:
        """No steps means the size at which the week fits."""
        at = min(max(ZOOMS.index(self.zoom) + steps, 0), len(ZOOMS) - 1)
        self.zoom = ZOOMS[at] if steps else 1.0
        self.look_changed.emit()

    def matches(self, card: Card, owner_name: str = "") -> bool:
        text = folded(" ".join((card.title, *card.lines, owner_name))) if self.words else ""
        return all(word in text for word in self.words)

    def lights(self, card: Card) -> bool:
        """With no spotlight, every card is lit."""
        return not (self.spotlight and self.spotlight.lessons.isdisjoint(card.lessons))

    def mark(self, card: Card) -> bool | None:
        return max((self.marks[lesson] for lesson in card.lessons if lesson in self.marks), default=None)
