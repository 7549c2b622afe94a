"""A widget for each sort of setting."""

import re
from collections.abc import Callable
from typing import Any, NamedTuple

from PySide6.QtWidgets import QComboBox, QLineEdit, QWidget

from engine.i18n import _
from engine.weekly.model import Kind, Slot, Week
from engine.weekly.rules.selection import Selection
from engine.weekly.rules.settings import LARGEST_NUMBER, Setting, Sort
from gui import theme
from gui.entry.form_dialog import check_box, spin
from gui.entry.rules.picker import Scope, SelectionField
from gui.entry.sheets import values
from gui.entry.sheets.lookups import Lookups
from gui.entry.week_grid import Look, WeekGrid
from gui.widgets import button, column, row

Slots = frozenset[Slot]


class Field(NamedTuple):
    widget: QWidget
    value: Callable[[], Any]
    """May raise `InputError`."""


def field_for(setting: Setting, value: Any, lookups: Lookups) -> Field:
    title, week = _(setting.label), lookups.problem.week
    match setting.sort:
        case Sort.COUNT:
            count = spin(setting.least, LARGEST_NUMBER, value, title)
            return Field(count, count.value)
        case Sort.OPTIONAL_COUNT:
            none = setting.least - 1
            limit = spin(none, LARGEST_NUMBER, none if value is None else value, title, _("any"))
            return Field(limit, lambda: None if limit.value() == none else limit.value())
        case Sort.COUNTS:
            line = QLineEdit(", ".join(map(str, value)), placeholderText=_("numbers, with commas"))
            return Field(
                line,
                lambda: tuple(values.whole(x, setting.least) for x in re.findall(r"[^\s,;]+", line.text())),
            )
        case Sort.FLAG:
            box = check_box(title, value)
            return Field(box, box.isChecked)
        case Sort.TEXT:
            text = QComboBox(editable=True)
            roles = (role.name for course in lookups.problem.courses for role in course.roles)
            text.addItems(
                list(dict.fromkeys(["", *{"shift": lookups.shifts, "role": roles}.get(setting.name, ())]))
            )
            text.setEditText(value)
            return Field(text, lambda: text.currentText().strip())
        case Sort.SLOTS:
            grid = SlotsField(week, value, title)
            return Field(grid, lambda: grid.slots)
        case Sort.WINDOWS:
            ranges = RangesField(week, value, title)
            return Field(ranges, ranges.value)
        case Sort.RESOURCES:
            scope = Scope((Kind(setting.kind),) if setting.kind else tuple(Kind), True, _("None chosen"))
            named = SelectionField(lookups, scope, Selection(resources=value), title)
            return Field(named, lambda: named.who.resources)
        case Sort.COURSES:
            lessons = SelectionField(lookups, Scope(None, False, _("All lessons")), value, title)
            return Field(lessons, lambda: lessons.who)


class SlotsField(WeekGrid):
    def __init__(self, week: Week, slots: Slots, title: str) -> None:
        super().__init__(title)
        self.slots = slots
        colours = theme.colours()
        looks = Look(_("no")), Look(_("yes"), "check", colours.accent, colours.accent_tint)
        self.show_week(week, lambda slot: looks[slot in self.slots])
        self.setFixedHeight(32 + 25 * min(self.model().rowCount(), 12))
        self.stroked.connect(self._stroke)

    def _stroke(self, slots: Slots) -> None:
        self.show_slots(self.slots - slots if slots <= self.slots else self.slots | slots)

    def show_slots(self, slots: Slots) -> None:
        self.slots = slots
        self.viewport().update()


class RangesField(QWidget):
    """Several sets of periods, painted one at a time."""

    def __init__(self, week: Week, ranges: tuple[Slots, ...], title: str) -> None:
        super().__init__()
        self._week = week
        self.grid = SlotsField(week, frozenset(), title)
        self.grid.stroked.connect(self._painted)
        self.which = QComboBox()
        self.which.setAccessibleName(title)
        self.which.currentIndexChanged.connect(self._show)
        buttons = (
            button(_("Add"), lambda: self._fill([*self._ranges, frozenset()], len(self._ranges))),
            button(_("Remove"), self._remove),
            button(_("One for each day"), self._by_day),
        )
        self.setLayout(column(row(self.which, *buttons, None), self.grid))
        self._fill(list(ranges), 0)
        self._untouched: tuple[Slots, ...] | None = ranges

    def value(self) -> tuple[Slots, ...]:
        return tuple(filter(None, self._ranges)) if self._untouched is None else self._untouched

    def _fill(self, ranges: list[Slots], current: int) -> None:
        self._ranges, self._untouched = ranges or [frozenset()], None
        self.which.clear()
        self.which.addItems([_("Range {number}").format(number=n + 1) for n in range(len(self._ranges))])
        self.which.setCurrentIndex(current)

    def _show(self, position: int) -> None:
        self.grid.show_slots(self._ranges[position])

    def _painted(self) -> None:
        self._ranges[self.which.currentIndex()], self._untouched = self.grid.slots, None

    def _remove(self) -> None:
        at = self.which.currentIndex()
        self._fill(self._ranges[:at] + self._ranges[at + 1 :], max(at - 1, 0))

    def _by_day(self) -> None:
        self._fill([frozenset(self._week.slots[time] for time in day) for day in self._week.by_day], 0)
