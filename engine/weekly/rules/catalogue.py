"""Every rule by its name, found by scanning this package, so that a new rule touches one file."""

import importlib
import pkgutil
from collections.abc import Iterator

from engine.i18n import N_
from engine.weekly import rules
from engine.weekly.rules.base import Rule, Topic

TOPICS = {
    Topic.ALWAYS: N_("Always"),
    Topic.TEACHER: N_("Teachers"),
    Topic.CLASS: N_("Classes and students"),
    Topic.COURSE: N_("Doubles, days and periods of a course"),
    Topic.SUBJECT: N_("Subjects together"),
    Topic.BETWEEN: N_("Between lessons"),
    Topic.ROOM: N_("Rooms and buildings"),
    Topic.STAFFING: N_("Choosing teachers"),
    Topic.ADVANCED: N_("Advanced"),
}
"""The heading of each topic, in the order in which rules are listed."""


def _scan() -> Iterator[type[Rule]]:
    """A class without a `name` of its own only holds what several rules share."""
    for found in pkgutil.iter_modules(rules.__path__, f"{rules.__name__}."):
        if found.name != __name__:
            for item in vars(importlib.import_module(found.name)).values():
                defined_here = isinstance(item, type) and item.__module__ == found.name
                if defined_here and issubclass(item, Rule) and "name" in vars(item):
                    yield item


def _place(rule: type[Rule]) -> tuple[int, bool]:
    """Within a topic, those that few schools need come last."""
    return list(TOPICS).index(rule.topic), rule.__module__.startswith(f"{rules.__name__}.advanced")


def _by_name() -> dict[str, type[Rule]]:
    found: dict[str, type[Rule]] = {}
    for rule in sorted(_scan(), key=_place):
        if found.setdefault(rule.name, rule) is not rule:
            raise TypeError(f"Two rules are named {rule.name!r}.")
    return found


RULES = _by_name()
