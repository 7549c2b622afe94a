"""A rule's row, made from its fields."""

from collections.abc import Iterator
from typing import Any

from engine.formats.importing.fields import Field as F
from engine.formats.importing.values import join
from engine.formats.sheets.writing import Content
from engine.formats.workbook.labels import SUBJECTS, Labels
from engine.formats.workbook.terms import Growth, Word
from engine.formats.workbook.writing import cells
from engine.i18n import _
from engine.weekly.rules.base import Curve, Rule
from engine.weekly.rules.selection import Selection
from engine.weekly.rules.settings import Setting, Sort, settings_of


def record(rule: Rule, labels: Labels) -> cells.Record:
    who = rule.who
    row: dict[F | str, Content] = {
        F.RULE: rule.name,
        F.WEIGHT: Word.HARD.label if rule.hard else cells.number(rule.weight),
        F.MEANING: _(rule.title),
        F.FOR: join(map(labels.anyone, who.resources)),
        F.SUBJECTS: join(labels.item(subject, SUBJECTS) for subject in who.subjects),
        F.TAGS: join(map(labels.item, who.tags)),
        F.COURSES: join(map(labels.course, who.courses)),
        F.HARD_WEIGHT: cells.number(rule.weight) if rule.hard and rule.weight != 1 else None,
        F.CURVE: None if rule.curve is Curve.LINEAR else Growth[rule.curve.name].label,
        F.ENABLED: None if rule.enabled else Word.NO.label,
        F.STACKS: cells.flag(rule.stacks),
        F.NOTE: labels.text(rule.note),
    }
    kind: type = type(rule)
    for setting in settings_of(kind):
        value = getattr(rule, setting.name)
        # A number is written even if it is the usual one, so that a changed default cannot alter old files.
        if value != setting.default or type(value) is int or (setting.sort is Sort.COUNTS and value):
            content = _content(setting, value, labels)
            row[f"{_(setting.label)} [{setting.name}]"] = "-" if content == "" else content
    return row


def _content(setting: Setting, value: Any, labels: Labels) -> Content:
    match setting.sort:
        case Sort.COUNT | Sort.OPTIONAL_COUNT:
            return Word.NO_LIMIT.label if value is None else int(value)
        case Sort.COUNTS:
            return "; ".join(map(str, value))
        case Sort.FLAG:
            return (Word.YES if value else Word.NO).label
        case Sort.TEXT:
            return labels.text(value)
        case Sort.SLOTS:
            return cells.slots(labels, value)
        case Sort.WINDOWS:
            return " | ".join(cells.slots(labels, window) or "()" for window in value)
        case Sort.RESOURCES:
            return join(map(labels.anyone, value))
    return join(_selection(value, labels))


def _selection(selection: Selection, labels: Labels) -> Iterator[str]:
    yield from map(labels.in_full, selection.resources)
    yield from (f"{F.SUBJECT.label}: {labels.item(subject, SUBJECTS)}" for subject in selection.subjects)
    yield from (f"{F.TAGS.label}: {labels.item(tag)}" for tag in selection.tags)
    yield from (f"{F.COURSE.label}: {labels.course(course)}" for course in selection.courses)
