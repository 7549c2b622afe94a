"""A rule's selection and settings as short phrases."""

from collections import Counter, defaultdict
from collections.abc import Collection
from typing import Any, NamedTuple, Protocol

from engine.i18n import _, listing, ngettext
from engine.weekly.edits.names import Names
from engine.weekly.model import Kind, Problem, Slot, Week
from engine.weekly.rules.base import ResourceRule, Rule
from engine.weekly.rules.selection import Selection
from engine.weekly.rules.settings import Setting, Sort, settings_of

MOST_NAMED = 12


class Lookups(Protocol):
    @property
    def problem(self) -> Problem: ...

    @property
    def names(self) -> Names: ...


class Named(NamedTuple):
    problem: Problem
    names: Names


def kinds_of(rule: type[Rule]) -> tuple[Kind, ...] | None:
    """None for a rule about lessons."""
    return rule.kinds if issubclass(rule, ResourceRule) else None


def everyone(kinds: tuple[Kind, ...] | None) -> str:
    if kinds is None:
        return _("All lessons")
    named = {Kind.TEACHER: _("All teachers"), Kind.CLASS: _("All classes"), Kind.ROOM: _("All rooms")}
    main = [kind for kind in kinds if kind in named]
    return named[main[0]] if len(main) == 1 else _("Everyone")


def selection(lookups: Lookups, who: Selection) -> str:
    problem = lookups.problem
    courses = [
        problem.course_name(problem.course[x]) if at < MOST_NAMED else "" for at, x in enumerate(who.courses)
    ]
    if len(courses) <= MOST_NAMED:  # A FET file has a course for each lesson, all under one name.
        courses = [f"{count} × {name}" if count > 1 else name for name, count in Counter(courses).items()]
    parts = (list(who.subjects), courses, list(who.tags), [lookups.names.label(x) for x in who.resources])
    return " · ".join(listing(part, MOST_NAMED) for part in parts if part)


def slots(week: Week, chosen: Collection[Slot]) -> str:
    """Such as "Monday 1, 2; Friday"."""
    by_day: dict[int, list[Slot]] = defaultdict(list)
    for slot in sorted(filter(week.has, chosen)):
        by_day[slot.day].append(slot)
    periods = {day: ", ".join(map(week.period_name, listed)) for day, listed in by_day.items()}
    if len(periods) == len(week.days) > 1 and len(set(periods.values())) == 1:
        return _("every day: {periods}").format(periods=periods[0])
    return "; ".join(
        week.days[day].name + ("" if len(by_day[day]) == len(week.days[day].periods) else f" {text}")
        for day, text in periods.items()
    )


def settings(lookups: Lookups, rule: Rule) -> str:
    """Leaves out what is empty, and any option that is as it usually is."""
    phrases = []
    for field in settings_of(type(rule)):
        value, label = getattr(rule, field.name), _(field.label)
        if field.sort is Sort.FLAG:
            if value != field.default:
                phrases.append(label if value else f"{label}: {_('no')}")
        elif text := _value(lookups, field, value):
            phrases.append(f"{label}: {text}")
    return " · ".join(phrases)


def _value(lookups: Lookups, field: Setting, value: Any) -> str:
    match field.sort:
        case Sort.COUNT if value == field.default == 0 and field.name != "most":
            return ""
        case Sort.COUNTS:
            return ", ".join(map(str, value))
        case Sort.SLOTS:
            return slots(lookups.problem.week, value)
        case Sort.WINDOWS:
            text = ngettext("{count} range", "{count} ranges", len(value))
            return text.format(count=len(value)) if value else ""
        case Sort.RESOURCES:
            return selection(lookups, Selection(resources=value))
        case Sort.COURSES:
            return selection(lookups, value)
    return "" if value is None else str(value)
