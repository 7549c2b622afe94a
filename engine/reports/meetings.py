"""Each owner's lessons over the whole term, read through the editing interface of either model."""

import importlib
from collections import defaultdict
from functools import cached_property
from typing import Any, NamedTuple

from engine.editing import Board, Editor, Owner, Perspective, Span
from engine.project import AnyProject
from engine.reports.shapes import Entry, one_line


class Meeting(NamedTuple):
    span: Span
    entry: Entry
    weeks: int
    """Bit 0 is the first week. A school has only that one, which stands for them all."""


class Meetings:
    def __init__(self, project: AnyProject) -> None:
        self.project = project
        editing = importlib.import_module(f"engine.{project.kind}.editing")
        self.editor: Editor[Any, Any] = editing.editor(project.problem)
        self.board: Board[Any, Any] = self.editor.board(project.timetable)
        self.frame = self.editor.frame()
        self._found: dict[str, list[Meeting]] = {}

    @cached_property
    def perspectives(self) -> dict[str, Perspective]:
        return {each.key: each for each in self.editor.perspectives()}

    @cached_property
    def room_names(self) -> frozenset[str]:
        rooms = self.perspectives.get("room")
        return frozenset(one_line(room.name) for room in (rooms.owners if rooms else ()))

    def of(self, owner: str) -> list[Meeting]:
        if owner not in self._found:
            weeks: dict[tuple[Span, Entry, tuple[int, ...]], int] = defaultdict(int)
            for week in range(len(self.frame.weeks) or 1):
                for card in self.board.cards(owner, week):
                    lines = tuple(filter(None, map(one_line, card.lines)))
                    # A school's card is briefly its class to a teacher, whose week one subject would fill.
                    colour = card.brief if card.brief and self.project.kind == "weekly" else card.colour
                    entry = Entry(one_line(card.title) or "?", lines, colour, card.lessons)
                    for span in card.spans:
                        weeks[span, entry, card.lessons] |= 1 << week
            found = (Meeting(span, entry, mask) for (span, entry, _lessons), mask in weeks.items())
            self._found[owner] = sorted(found, key=lambda each: (each.span, each.entry.texts))
        return self._found[owner]

    def busy(self, key: str, only: frozenset[str] | None = None) -> list[Owner]:
        """A perspective's owners that have a placed lesson, or those of them that are asked for."""
        owners = self.perspectives[key].owners if key in self.perspectives else ()
        return [owner for owner in owners if (self.of(owner.id) if only is None else owner.id in only)]

    @cached_property
    def unplaced(self) -> dict[str, list[str]]:
        """By owner: the title of each card in the tray."""
        found: dict[str, list[str]] = defaultdict(list)
        for card in self.board.tray():
            for owner in self.board.owners(card.lessons[0]):
                found[owner].append(one_line(card.title))
        return found
