"""The dates that calendar files need: the term, its holidays and the time zone."""

from dataclasses import replace
from datetime import date, timedelta
from typing import Any

from PySide6.QtCore import QDate, QLocale, Qt, QTimeZone
from PySide6.QtWidgets import QCheckBox, QComboBox, QDateEdit, QFormLayout, QListWidget, QWidget

from engine.i18n import _, language
from gui.document import Document
from gui.widgets import button, label, row

USUAL_TERM = timedelta(weeks=20)
DAY = timedelta(days=1)


class DateField(QDateEdit):
    """Shows the month in letters, so that day and month cannot be taken for each other."""

    def __init__(self, name: str) -> None:
        super().__init__(QDate.currentDate())
        self.setCalendarPopup(True)
        self.setKeyboardTracking(False)
        self.setAccessibleName(name)
        self.setLocale(QLocale(language()))
        self.setDisplayFormat("d MMM yyyy")

    def day(self) -> date:
        return date(self.date().year(), self.date().month(), self.date().day())

    def show_day(self, day: date) -> None:
        self.blockSignals(True)
        self.setDate(QDate(day.year, day.month, day.day))
        self.blockSignals(False)

    def written(self, day: date) -> str:
        return self.locale().toString(QDate(day.year, day.month, day.day), self.displayFormat())


class TermForm(QWidget):
    """Each change is an undo step of the document. Call `refresh` when that has changed."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._runs: list[tuple[date, date]] = []
        self.dated = QCheckBox(_("Give the dates of the term"))
        self.first, self.last = DateField(_("First day")), DateField(_("Last day"))
        self.away_from, self.away_to = DateField(_("First day")), DateField(_("Last day"))
        self.holidays = QListWidget()
        self.holidays.setSelectionMode(QListWidget.SelectionMode.ExtendedSelection)
        self.holidays.setAccessibleName(_("Days without lessons"))
        self.holidays.setFixedHeight(7 * self.fontMetrics().height())
        self.add = button(_("Add"), self._add_holidays, "add")
        self.remove = button(_("Remove"), self._remove_holidays, "remove")
        self.zone = QComboBox(maxVisibleItems=20)
        self.zone.setStyleSheet("combobox-popup: 0")
        self.zone.addItem(_("That of whoever opens the calendar"), "")
        for name in (bytes(zone.data()).decode() for zone in QTimeZone.availableTimeZoneIds()):
            if "/" in name:
                self.zone.addItem(name, name)
        self.dated.clicked.connect(self._set_dated)
        self.first.dateChanged.connect(lambda: self._set_term(self.first.day(), self._end_from_first()))
        self.last.dateChanged.connect(lambda: self._set_term(self._start_from_last(), self.last.day()))
        self.away_from.dateChanged.connect(self.away_to.setDate)
        self.holidays.itemSelectionChanged.connect(self._selected)
        self.zone.activated.connect(lambda: self._set(time_zone=self.zone.currentData()))
        form = QFormLayout(self, labelAlignment=Qt.AlignmentFlag.AlignLeft)
        form.setContentsMargins(0, 0, 0, 0)
        form.setSpacing(12)
        form.addRow(self.dated)
        form.addRow(_("Term"), row(self.first, label("–"), self.last, None))
        form.addRow(_("Days without lessons"), row(self.away_from, label("–"), self.away_to, None))
        form.addRow("", row(self.add, self.remove, None))
        form.addRow("", self.holidays)
        form.addRow(_("Time zone"), self.zone)

    def refresh(self) -> None:
        details = self._document.project.details
        self.dated.setChecked(bool(details.term_start or details.term_end))
        first = details.term_start or date.today()
        self.first.show_day(first)
        self.last.show_day(details.term_end or first + USUAL_TERM)
        for field in (self.first, self.last):
            field.setEnabled(self.dated.isChecked())
        if details.term_start and not first <= self.away_from.day() <= self.last.day():
            self.away_from.show_day(first)
            self.away_to.show_day(first)
        self._runs = _runs(details.holidays)
        self.holidays.clear()
        self.holidays.addItems([" – ".join(map(self.first.written, dict.fromkeys(x))) for x in self._runs])
        if self.zone.findData(details.time_zone) < 0:
            self.zone.addItem(details.time_zone, details.time_zone)
        self.zone.setCurrentIndex(self.zone.findData(details.time_zone))
        self._selected()

    def _selected(self) -> None:
        self.remove.setEnabled(bool(self.holidays.selectedItems()))

    def _end_from_first(self) -> date:
        return self.last.day() if self.first.day() <= self.last.day() else self.first.day() + USUAL_TERM

    def _start_from_last(self) -> date:
        return min(self.first.day(), self.last.day())

    def _set_dated(self, dated: bool) -> None:
        self._set_term(*((self.first.day(), self.last.day()) if dated else (None, None)))

    def _set_term(self, first: date | None, last: date | None) -> None:
        self._set(term_start=first, term_end=last)

    def _add_holidays(self) -> None:
        first, last = sorted((self.away_from.day(), self.away_to.day()))
        added = {first + count * DAY for count in range((last - first).days + 1)}
        self._set(holidays=tuple(sorted(added.union(self._document.project.details.holidays))))

    def _remove_holidays(self) -> None:
        runs = [self._runs[index.row()] for index in self.holidays.selectedIndexes()]
        days = self._document.project.details.holidays
        self._set(holidays=tuple(day for day in days if not any(a <= day <= b for a, b in runs)))

    def _set(self, **fields: Any) -> None:
        project = self._document.project
        changed = replace(project, details=replace(project.details, **fields))
        self._document.change(_("Change the school's details"), changed)


def _runs(days: tuple[date, ...]) -> list[tuple[date, date]]:
    """The first and last of each stretch of days in a row."""
    runs: list[tuple[date, date]] = []
    for day in sorted(days):
        first = runs.pop()[0] if runs and day - runs[-1][1] <= DAY else day
        runs.append((first, day))
    return runs
