"""Sets of rules that give a newcomer a good start in one click."""

from dataclasses import dataclass
from fractions import Fraction

from engine.i18n import N_
from engine.weekly.rules.base import Rule
from engine.weekly.rules.compact import MissingDoubles, TeacherDays, TeacherGaps


@dataclass(frozen=True)
class Preset:
    name: str
    title: str
    """Marked with `N_`, as is `description`."""
    description: str
    rules: tuple[Rule, ...]


COMPACT_TEACHERS = Preset(
    "compact-teachers",
    N_("Compact teachers"),
    N_("Teachers come on few days and have few gaps; then the doubles that you asked for."),
    (TeacherDays(weight=Fraction(9)), TeacherGaps(weight=Fraction(3)), MissingDoubles()),
)

DEFAULT = Preset(
    "default",
    N_("Recommended"),
    N_("Compact teachers, classes without gaps, and respect for disliked periods and the needs of rooms."),
    COMPACT_TEACHERS.rules,
)

PRESETS = {preset.name: preset for preset in (DEFAULT, COMPACT_TEACHERS)}
