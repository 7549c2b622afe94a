"""The document's timetable as it is being edited. It outlives the page that shows it."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from PySide6.QtCore import Signal

from engine.editing import Card, Editor, Move
from engine.i18n import _, ngettext
from engine.solving.score import Cost, Violation
from gui.document import AnyBoard
from gui.frame.pages import HOME
from gui.jobs import Latest, in_background
from gui.timetable.hand import Hand
from gui.timetable.record import Record
from gui.timetable.scene import Scene, Spotlight
from gui.timetable.wording import wording
from gui.window import Window

PAGE = HOME
PATIENCE = 0.05
"""Seconds for which an edit waits for its violations, so that both are painted at once."""


@dataclass(frozen=True)
class Review:
    board: AnyBoard
    cost: Cost
    violations: tuple[Violation, ...]
    """Those that some timetable might avoid."""
    marks: dict[int, bool]
    blank: bool


def review(board: AnyBoard) -> Review:
    violations = tuple(filter(board.avoidable, board.score.violations))
    ordered = sorted(violations, key=lambda violation: violation.hard)
    marks = {lesson: violation.hard for violation in ordered for lesson in board.marked(violation)}
    return Review(board, board.score.cost, violations, marks, board.is_blank())


class Session(Scene):
    reviewed = Signal()
    hand_changed = Signal()
    record_changed = Signal()

    def __init__(self, window: Window) -> None:
        super().__init__(window, window.document.board)
        self.window, self.document = window, window.document
        self.review: Review | None = None
        """None while the board in sight is being scored, and for a solver's passing timetables."""
        self.record = Record()
        self.generating = False
        self._stand_in: AnyBoard | None = None
        self._prepared: Editor[Any, Any] | None = None
        self._reviewer = Latest(self)
        self.document.opened.connect(self._opened)
        self.document.timetable_changed.connect(lambda: self.show(None))
        self.selected.connect(window.menus.refresh)
        window.page_changed.connect(self.catch_up)

    def _opened(self) -> None:
        self.record, self.words, self.selection = Record(), [], frozenset()
        self.record_changed.emit()

    def show(self, board: AnyBoard | None) -> None:
        """Shows a preview, or a solver's best so far, in place of the document's timetable."""
        self._stand_in = board
        self.catch_up()

    def catch_up(self) -> None:
        """Nothing is worked out while another page is in sight, where data is being typed."""
        self.let_go()
        if self.window.page_key != PAGE:
            return
        before, board = self.board, self._stand_in or self.document.board
        if board is before and self.review:
            return
        if board.editor is not before.editor or board.lessons() != before.lessons() or self.generating:
            self.selection = frozenset()
        self.board, self.review, self.marks, self.spotlight = board, None, {}, None
        self.board_changed.emit()
        self._reviewer.forget()
        if not (self.generating and self._stand_in):
            self._reviewer.ask(partial(review, board), self._take_review, PATIENCE)
        if self.review is None:
            self.reviewed.emit()

    def _take_review(self, found: Review) -> None:
        self.review, self.marks = found, found.marks
        self.reviewed.emit()
        self.look_changed.emit()
        editor = found.board.editor
        if editor is not self._prepared:
            self._prepared = editor
            in_background(self, partial(editor.prepare, found.board.timetable), lambda _nothing: None)

    @property
    def best_so_far(self) -> Any:
        """The timetable of a solver that is still running, or None."""
        return self._stand_in.timetable if self.generating and self._stand_in else None

    @property
    def previewing(self) -> bool:
        return self._stand_in is not None and not self.generating

    @property
    def editable(self) -> bool:
        return self.window.page_key == PAGE and self._stand_in is None and not self.generating

    def tell(self, text: str) -> None:
        self.window.statusBar().showMessage(text, 6000)

    def may_edit(self) -> bool:
        if self.generating:
            self.tell(_("Lessons can be moved again once generating has stopped."))
        elif not self.editable:
            self.tell(_("This is a preview. Apply it, or close the suggestions."))
        return self.editable

    def pick_up(self, card: Card) -> bool:
        if not self.may_edit():
            return False
        if card.locked:
            self.tell(_(wording(self.board).locked))
            return False
        self.hand, self.spotlight = Hand(self.board, card), None
        self.select(card.lessons)
        self.hand_changed.emit()
        return True

    def let_go(self) -> None:
        if self.hand:
            self.hand = None
            self.hand_changed.emit()
            self.look_changed.emit()

    def apply(self, move: Move[Any], text: str = "") -> None:
        project = self.document.project
        problem = move.problem() if move.problem else project.problem
        self.document.change(text or move.text, replace(project, problem=problem, timetable=move.timetable))
        self.show(None)

    def unplace(self, lessons: Collection[int]) -> None:
        """Locked lessons stay."""
        cards = {lesson: self.board.card(lesson) for lesson in lessons}
        free = [lesson for lesson, card in cards.items() if card.spans and not card.locked]
        if free and self.may_edit():
            text = ngettext("Take off {count} lesson", "Take off {count} lessons", len(free))
            self.document.set_timetable(text.format(count=len(free)), self.board.unplaced(free))
        elif any(card.locked for card in cards.values()):
            self.tell(_(wording(self.board).locked))

    def all_locked(self, lessons: Collection[int]) -> bool:
        placed = [card for card in map(self.board.card, lessons) if card.spans]
        return bool(placed) and all(card.locked for card in placed)

    def toggle_lock(self, lessons: Collection[int]) -> None:
        """Locks them all, unless all are locked."""
        if self.may_edit():
            lock = not self.all_locked(lessons)
            self.document.set_timetable(_("Lock") if lock else _("Unlock"), self.board.locked(lessons, lock))

    def point_at_violation(self, violation: Violation) -> None:
        spots = tuple(self.board.spots(violation))
        self.point_at(Spotlight(frozenset(violation.lessons), violation.resources, spots))


def session_of(window: Window) -> Session:
    return window.findChild(Session) or Session(window)
