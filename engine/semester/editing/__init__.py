"""A university term as the window edits it."""

from engine.semester.editing.term import TermEditor as editor

__all__ = ["editor"]
