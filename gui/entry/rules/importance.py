"""How much a rule matters, in words."""

import re
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from engine.i18n import N_, _, number
from engine.weekly.rules.base import Rule
from gui.entry.sheets import values


class Level(NamedTuple):
    word: str
    hard: bool
    weight: int
    meaning: str


LEVELS = (
    Level(N_("Required"), True, 1, N_("A timetable that breaks it is not finished.")),
    Level(N_("Almost required"), False, 30, N_("Given up only to gain a great deal elsewhere.")),
    Level(N_("Very important"), False, 9, N_("Worth three that are important.")),
    Level(N_("Important"), False, 3, N_("Worth three that are nice to have.")),
    Level(N_("Nice to have"), False, 1, N_("Kept where it costs nothing more important.")),
    Level(N_("Exempt"), False, 0, N_("Frees those that it applies to from a wider rule of this kind.")),
)


def level_of(hard: bool, weight: Fraction) -> Level:
    """The highest that the weight reaches."""
    if not weight:
        return LEVELS[-1]
    return (
        LEVELS[0] if hard else next((level for level in LEVELS[1:-1] if weight >= level.weight), LEVELS[-2])
    )


def words() -> list[str]:
    return [_(level.word) for level in LEVELS]


def text(rule: Rule) -> str:
    level = level_of(rule.hard, rule.weight)
    return _(level.word) if rule.weight == level.weight else f"{_(level.word)} ({number(rule.weight, 6)})"


def entered(rule: Rule, typed: str) -> Rule:
    """Takes a word, a number, or both as `text` writes them."""
    found = re.fullmatch(r"(\D*?)\s*\(?([0-9][0-9.,]*)\)?", typed)
    word, weight = (found[1], values.decimal(found[2])) if found else (typed, None)
    level = LEVELS[words().index(values.one_of(word, words()))] if word or weight is None else LEVELS[-2]
    return replace(rule, hard=level.hard, weight=Fraction(level.weight) if weight is None else weight)
