"""Where a new school starts from."""

from engine.i18n import _
from engine.weekly.edits.week import WEEKDAYS
from engine.weekly.model import Problem, Week
from engine.weekly.rules import presets


def new_school() -> Problem:
    """Monday to Friday with five periods, and the rules that suit most schools."""
    return Problem(Week.regular([_(day) for day in WEEKDAYS[:5]], 5), rules=tuple(presets.DEFAULT.rules))
