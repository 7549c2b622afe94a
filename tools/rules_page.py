"""Writes `docs/rules.md` from the rules' own fields: `python -m tools.rules_page`."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from engine.i18n import number
from engine.weekly.rules.base import CourseRule, GroupRule, ResourceRule, Rule
from engine.weekly.rules.catalogue import RULES, TOPICS
from engine.weekly.rules.presets import PRESETS
from engine.weekly.rules.selection import Selection
from engine.weekly.rules.settings import Sort, settings_of

PAGE = Path(__file__).resolve().parents[1] / "docs" / "rules.md"
HEAD = """\
# Rules

<!-- Written by `python -m tools.rules_page`. Change the rule or that program, not this page. -->

A school lists the rules that it wants. Each entry names a rule, selects whom it applies to, and is either
hard or has a weight. The rules under [Always](#always) apply, as hard rules, without being listed.

## Weights

An entry costs its weight for each unit that the rule counts; the tables below say what a unit is. A
timetable is valid when no hard entry costs anything, and among valid ones the lowest sum is the best. A
weight may have decimals. The cost can instead grow with the square of the count (`quadratic`), or be paid
once however large the count (`step`). Costs are never negative: a reward is counted as the shortfall from
the most that a course could have.

## Selections

An entry selects by teacher, class or room, by course, by subject or by tag. Every part that is filled must
match, by any of its values. With none filled, it selects everything of its kind.

| Applies to | Meaning |
|---|---|
| each teacher, class, student or room | Each by itself. A subject or course selects those who have it; a tag is the person's or room's own. A divided class is judged once for each combination of its groups, as one pupil would live it |
| each course | Each by itself. A course is one subject taught to one class. A teacher or class selects its courses; a tag is the course's own |
| courses together | Once, to all the selected courses, in the order in which they are named. A rule that ties lessons to each other asks for nothing until some are selected |

In a cycle of two weeks, limits on a teacher's or class's days and gaps hold in each week. A course's
periods and days, and a teacher's load, are those of the whole cycle.

## Overriding

Where several entries of one rule select the same teacher, class or course, the one that selects fewest wins,
and then the latest. So `teacher-gaps` at 3 for everyone and at 10 for Ana gives Ana 10, and a weight of 0
exempts her. An entry overrides a rule that always applies in the same way.

These all apply instead of overriding:

- a hard and a soft entry that select equally many, such as "at most 6" and "better 5";
- entries that differ in a setting marked † below;
- entries marked to stack, and entries for courses together.
"""  # noqa: E501
TYPES = {Sort.SLOTS: "periods", Sort.WINDOWS: "ranges", Sort.RESOURCES: "names", Sort.COURSES: "a selection"}


def _value(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, Selection):
        return "tag " + " or ".join(f"“{tag}”" for tag in value.tags)
    if isinstance(value, tuple):
        return " ".join(map(str, value))
    return "none" if value in (None, "") else str(value)


def _applies_to(rule: type[Rule]) -> str:
    if issubclass(rule, GroupRule):
        return "courses together"
    if issubclass(rule, CourseRule):
        return "each course"
    kinds = rule.kinds if issubclass(rule, ResourceRule) else ResourceRule.kinds
    return "anyone, any room" if kinds == ResourceRule.kinds else "each " + " or ".join(kinds)


def _row(rule: type[Rule]) -> str:
    settings = "<br>".join(
        f"`{x.name}`{'†' * x.distinguishes}: {x.label} ({TYPES.get(x.sort) or _value(x.default)})"
        for x in settings_of(rule)
    )
    return f"| {rule.title}<br>`{rule.name}` | {_applies_to(rule)} | {rule.summary} | {settings} |"


def _entry(rule: Rule) -> str:
    details = [] if rule.who.everyone else [_value(rule.who)]
    for setting in settings_of(type(rule)):
        if (value := getattr(rule, setting.name)) != setting.default:
            details.append(f"`{setting.name}`" + ("" if value is True else f" {_value(value)}"))
    text = f"`{rule.name}` {'hard' if rule.hard else number(rule.weight)}"
    return f"{text} ({', '.join(details)})" if details else text


def _lines() -> Iterator[str]:
    yield HEAD
    yield "## Presets\n\nA workbook with no Rules sheet gets the first.\n"
    yield "| Preset | Aim | Entries and weights |\n|---|---|---|"
    for preset in PRESETS.values():
        yield f"| {preset.title} | {preset.description} | {'<br>'.join(map(_entry, preset.rules))} |"
    for topic, heading in TOPICS.items():
        yield f"\n## {heading}\n\n| Rule | Applies to | Cost | Settings (default) |\n|---|---|---|---|"
        yield from (_row(rule) for rule in RULES.values() if rule.topic is topic)


def page() -> str:
    return "\n".join(_lines()) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8", newline="\n")
