"""Changes to a school's data that keep its availability, rules and placed lessons right."""

from engine.weekly.edits.draft import Draft, Edited
from engine.weekly.edits.school import new_school

__all__ = ["Draft", "Edited", "new_school"]
