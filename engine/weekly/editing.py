"""Where the window finds this model's side of `engine.editing`."""

from engine.weekly.advice.editor import WeeklyEditor as editor

__all__ = ["editor"]
