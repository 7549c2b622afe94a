"""What a model implements so that the window can edit it: `engine.<kind>.editing.editor(problem)`."""

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Collection, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Generic

from engine.editing.shapes import Card, Change, Choices, Drop, Frame, Move, Perspective, Shade, Span, Table
from engine.solving.job import P, T
from engine.solving.score import Score, Violation
from engine.solving.stop import Stop


class Editor(ABC, Generic[P, T]):
    """What depends on the problem alone. Making one is cheap; the slow part is `prepare`."""

    def __init__(self, problem: P) -> None:
        self.problem = problem

    @abstractmethod
    def frame(self) -> Frame: ...

    @abstractmethod
    def perspectives(self) -> tuple[Perspective, ...]:
        """Those that have owners. The first is shown first."""

    @abstractmethod
    def rule_title(self, name: str) -> str: ...

    @abstractmethod
    def board(self, timetable: T) -> "Board[P, T]":
        """Cheap: a board works things out when asked."""

    def prepare(self, timetable: T) -> None:
        """Builds what scores and prices need, on a background thread. They must work without it too."""

    def places_exams(self) -> bool:
        """Whether the user would call its lessons exams."""
        return False

    def colours(self) -> Sequence[str]:
        """The cards' colour keys. Those listed get colours far apart; any other gets one by chance."""
        return ()

    def shades(self, owner: str, week: int = 0) -> Sequence[Shade]:
        return ()


class Board(ABC, Generic[P, T]):
    """One timetable, read only: every edit returns another timetable.

    `score`, `chains` and `fixes` may be called from a background thread while the window uses the rest.
    """

    def __init__(self, editor: Editor[P, T], timetable: T) -> None:
        self.editor = editor
        self.timetable = timetable

    @cached_property
    def score(self) -> Score:
        return self.evaluate()

    @abstractmethod
    def evaluate(self) -> Score:
        """Called after each drop and on hovering over one, so it should look only at what changed."""

    @abstractmethod
    def cards(self, owner: str, week: int = 0) -> Sequence[Card]:
        """The placed cards of one owner. It is asked only about the rows in sight."""

    @abstractmethod
    def tray(self) -> Sequence[Card]:
        """The unplaced cards."""

    @abstractmethod
    def card(self, lesson: int) -> Card:
        """The card that holds a lesson, with all its lines."""

    @abstractmethod
    def owners(self, lesson: int) -> Collection[str]:
        """In whose weeks a lesson is drawn, or would be once placed."""

    @abstractmethod
    def lessons(self) -> range: ...

    @abstractmethod
    def drops(self, card: Card, owner: str, week: int = 0) -> Sequence[Drop[T]]:
        """Wherever the card can go in an owner's week. The window asks which, where spans are equal.

        The owner may be one that the card does not have yet, such as another of its possible rooms.
        """

    @abstractmethod
    def unplaced(self, lessons: Collection[int]) -> T: ...

    @abstractmethod
    def locked(self, lessons: Collection[int], locked: bool) -> T:
        """Unplaced lessons are passed over."""

    @abstractmethod
    def relocked(self, solved: T) -> T:
        """A solver's timetable with only this board's locks, after a run for which more was locked."""

    @abstractmethod
    def changes_from(self, before: "Board[P, T]") -> Sequence[Change]:
        """The other board may be of an earlier state of the problem."""

    def hosts(self, lesson: int) -> Collection[str]:
        """Its owners, and the rooms or teachers that it may take where it has none yet."""
        return self.owners(lesson)

    def is_blank(self) -> bool:
        """Whether nothing is placed."""
        return not any(self.card(lesson).spans for lesson in self.lessons())

    def has_locks(self) -> bool:
        return self.locked(self.lessons(), False) != self.timetable

    def choices(self, card: Card, owner: str) -> Sequence[Choices]:
        """What else can be done to a card: another room, a split, another section for this student."""
        return ()

    def part(self, card: Card, span: Span) -> Card:
        """The smallest piece of a card, at a span, that can move by itself."""
        return card

    def chains(self, card: Card, drop: Drop[T], stop: Stop) -> Sequence[Move[T]]:
        """Ways to make a forbidden drop possible by moving other cards too, best first."""
        return ()

    def fixes(self, violation: Violation, stop: Stop) -> Sequence[Move[T]]:
        """Ways to mend or lessen a violation, best first."""
        return ()

    def statistics(self) -> Table | None:
        return None

    def weeks(self, lesson: int) -> Collection[int]:
        """The weeks in which a placed lesson is drawn."""
        return (0,)

    def spots(self, violation: Violation) -> Sequence[Span]:
        """Times to point at in the weeks of the violation's resources, such as a gap."""
        return ()

    def avoidable(self, violation: Violation) -> bool:
        """False for a cost that every timetable has, which is counted but neither listed nor marked."""
        return True

    def marked(self, violation: Violation) -> Collection[int]:
        """The lessons whose cards carry a violation's mark."""
        return violation.lessons

    def consequences(self, move: Move[T]) -> tuple[list[Violation], list[Violation]]:
        """The violations that a move brings or worsens, and those that it ends or lessens."""
        before, after = self.score.violations, self.editor.board(move.timetable).score.violations
        kept = set(map(id, before)) & set(map(id, after))
        old, new = ([v for v in side if id(v) not in kept] for side in (before, after))
        same = {self._essence(v) for v in old} & {self._essence(v) for v in new}
        old, new = ([v for v in side if self._essence(v) not in same] for side in (old, new))
        growth: dict[object, Fraction] = defaultdict(Fraction)
        for sign, side in ((-1, old), (1, new)):
            for violation in side:
                growth[self.subject(violation)] += sign * violation.cost
        return (
            [violation for violation in new if growth[self.subject(violation)] > 0],
            [violation for violation in old if growth[self.subject(violation)] < 0],
        )

    def _essence(self, violation: Violation) -> object:
        return self.subject(violation), violation.cost, violation.times

    def subject(self, violation: Violation) -> object:
        """Equal for violations, before and after a move, that are the same complaint."""
        return violation.rule, violation.hard, violation.entry, violation.resources or violation.lessons
