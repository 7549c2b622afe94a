"""What the constraints of a file add up to, whichever list they stand in."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable
from fractions import Fraction
from typing import Any
from xml.etree.ElementTree import Element

from engine.formats.fet.fields import HARD, Fields
from engine.formats.fet.school import School
from engine.weekly.model import Slot
from engine.weekly.rules.base import GroupRule, Rule
from engine.weekly.rules.selection import Selection

ONE = Fraction(1)


class Unsupported(Exception):
    """The constraint is well formed, but no rule says it."""


class Findings:
    def __init__(self, school: School) -> None:
        self.school = school
        self.unavailable: dict[str, frozenset[Slot]] = defaultdict(frozenset)
        self.placements: list[Element] = []
        """The constraints that say no more than the timetable does."""
        self.inactive: list[Element] = []
        self.unsupported: list[Element] = []
        self.percentage, self.note = Fraction(HARD), ""
        """Of the constraint being read."""
        self._entries: dict[Hashable, tuple[type[Rule], dict[str, Any], list[Selection]]] = {}
        self._repeats: Counter[Hashable] = Counter()

    @property
    def hard(self) -> bool:
        return self.percentage == HARD

    def add(
        self, rule: type[Rule], who: Selection, percentage: Fraction | None = None, **settings: Any
    ) -> None:
        """Entries that differ only in whom they name are joined, which shortens the list of rules."""
        weight = self.percentage if percentage is None else percentage
        if not weight:
            return
        hard = weight == HARD
        key: Hashable = (rule, weight.numerator, weight.denominator, *settings.values())
        if issubclass(rule, GroupRule) or who.subjects or who.tags or who.everyone:
            key = (key, who)
        else:
            key = (key, bool(who.resources), self.note)
        if not hard:
            self._repeats[key, who] += 1
            key = (key, self._repeats[key, who])
        if key not in self._entries:
            settings.update(hard=hard, weight=ONE if hard else weight, stacks=True, note=self.note)
            self._entries[key] = (rule, settings, [])
        self._entries[key][2].append(who)

    def add_plain(
        self, rule: type[Rule], courses: Iterable[str], percentage: Fraction, **settings: Any
    ) -> None:
        """For what several constraints imply together."""
        self.note = ""
        for course in courses:
            self.add(rule, Selection(courses=(course,)), percentage, **settings)

    def add_away(self, fields: Fields, resource: str, soft: type[Rule]) -> None:
        slots = self.school.listed_slots(fields)
        if self.hard:
            self.unavailable[resource] |= slots
        else:
            self.add(soft, Selection((resource,)), slots=slots)

    def rules(self) -> list[Rule]:
        found = []
        for rule, settings, whom in self._entries.values():
            who = whom[0]
            if any(other != who for other in whom[1:]):
                resources = dict.fromkeys(x for other in whom for x in other.resources)
                who = Selection(
                    tuple(resources), tuple(dict.fromkeys(x for other in whom for x in other.courses))
                )
            found.append(rule(who=who, **settings))
        return found
