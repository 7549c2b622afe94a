"""The one interface through which the window reads and edits a timetable of either model."""

from engine.editing.board import Board, Editor
from engine.editing.shapes import (
    Band,
    Card,
    Change,
    Choices,
    Drop,
    Frame,
    Move,
    Owner,
    Perspective,
    Shade,
    Span,
    Table,
    Verdict,
)

__all__ = [
    "Band",
    "Board",
    "Card",
    "Change",
    "Choices",
    "Drop",
    "Editor",
    "Frame",
    "Move",
    "Owner",
    "Perspective",
    "Shade",
    "Span",
    "Table",
    "Verdict",
]
