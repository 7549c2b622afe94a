"""Sets up a whole week from its days and shifts."""

from dataclasses import replace

from PySide6.QtCore import QTime
from PySide6.QtWidgets import QComboBox, QGridLayout, QTimeEdit, QWidget

from engine.errors import InputError
from engine.i18n import _
from engine.weekly.edits import Draft, week
from engine.weekly.edits.names import folded
from engine.weekly.edits.week import Shift
from engine.weekly.model import Week
from engine.weekly.model.week import MOST_PERIODS_A_DAY
from gui.entry.desk import Desk
from gui.entry.form_dialog import FormDialog, check_box, spin
from gui.entry.sheets.values import clock
from gui.widgets import column, label, row

MOST_WEEKS = 4


class ShiftRow:
    def __init__(self, shift: Shift, used: bool, headings: list[str]) -> None:
        self._name = shift.name
        self.used = check_box(shift.name, used)
        self.periods = spin(1, MOST_PERIODS_A_DAY, shift.periods, headings[0])
        self.starts = QTimeEdit(QTime(*divmod(shift.starts or 0, 60)))
        self.starts.setDisplayFormat("HH:mm")
        self.starts.setAccessibleName(headings[1])
        self.minutes = spin(1, 600, shift.minutes, headings[2])
        self.break_after = spin(0, MOST_PERIODS_A_DAY, shift.break_after, headings[3], _("no break"))
        self.break_minutes = spin(0, 600, shift.break_minutes, headings[4])
        self.fields = (self.periods, self.starts, self.minutes, self.break_after, self.break_minutes)
        self.ends = label(role="muted", wrap=False)
        self.used.toggled.connect(self._update)
        self.starts.timeChanged.connect(self._update)
        for box in (self.periods, self.minutes, self.break_after, self.break_minutes):
            box.valueChanged.connect(self._update)
        self._update()

    def shift(self) -> Shift:
        starts = 60 * self.starts.time().hour() + self.starts.time().minute()
        numbers = self.minutes.value(), self.break_after.value(), self.break_minutes.value()
        return Shift(self._name, self.periods.value(), starts, *numbers)

    def _update(self) -> None:
        for field in self.fields:
            field.setEnabled(self.used.isChecked())
        try:
            self.ends.setText(clock(week.bells([self.shift()])[-1].ends) if self.used.isChecked() else "")
        except InputError:
            self.ends.setText("?")


class WeekDialog(FormDialog):
    def __init__(self, parent: QWidget, desk: Desk) -> None:
        super().__init__(parent, desk, _("Set up the week"))
        current = desk.problem.week
        self._names, used = _weekdays(current)
        self.days = list(map(check_box, self._names, used))
        self.cycle = QComboBox()
        self.cycle.setAccessibleName(_("Week"))
        self.cycle.addItem(_("Every week is the same"))
        for count in range(2, MOST_WEEKS + 1):
            self.cycle.addItem(_("{count} weeks that take turns").format(count=count))
        self.cycle.setCurrentIndex(min(current.cycle, MOST_WEEKS) - 1)
        headings = [
            _("Periods"),
            _("Starts"),
            _("Minutes each"),
            _("Break after period"),
            _("Minutes of break"),
        ]
        self.shifts = [ShiftRow(shift, ticked, headings) for shift, ticked in _shifts(current)]
        grid = QGridLayout()
        grid.setHorizontalSpacing(12)
        for position, heading in enumerate([*headings, _("Ends")], 1):
            grid.addWidget(label(heading, "muted", wrap=False), 0, position)
        for line, shift in enumerate(self.shifts, 1):
            for position, widget in enumerate((shift.used, *shift.fields, shift.ends)):
                grid.addWidget(widget, line, position)
        text = _("Afterwards you can shorten a day, or change any period, in the tables of this page.")
        self.set_body(
            column(
                label(_("Days"), "heading"),
                *(row(*self.days[at : at + 7], None) for at in range(0, len(self.days), 7)),
                row(self.cycle, None),
                label(_("Shifts"), "heading"),
                grid,
                label(text, "muted"),
                spacing=12,
            )
        )

    def change(self, draft: Draft) -> None:
        names = [name for name, box in zip(self._names, self.days, strict=True) if box.isChecked()]
        shifts = sorted((s.shift() for s in self.shifts if s.used.isChecked()), key=lambda s: s.starts or 0)
        if not (names and shifts):
            raise InputError(_("The week has no periods."), _("Tick at least one day and one shift."))
        if len(shifts) == 1:
            # A lone shift needs no name, unless its periods are to be found again among several.
            named = {period.shift for period in draft.week.periods}
            shifts = [shift if shift.name in named else replace(shift, name="") for shift in shifts]
        week.replace_week(draft, week.standard_week(names, week.bells(shifts), self.cycle.currentIndex() + 1))


def _weekdays(current: Week) -> tuple[list[str], list[bool]]:
    """The school's own names for its days, completed to seven, and which of them it uses.

    An exam session may have more.
    """
    first = current.days[: max(len(current.days) // current.cycle, 1)]
    own = [day.name.rsplit(" ", 1)[0] if current.cycle > 1 else day.name for day in first]
    usual = [_(name) for name in week.WEEKDAYS]
    if {folded(name) for name in own} <= {folded(name) for name in usual}:
        return usual, [folded(name) in map(folded, own) for name in usual]
    names = own + usual[len(own) :]
    return names, [position < len(own) for position in range(len(names))]


def _shifts(current: Week) -> list[tuple[Shift, bool]]:
    """The shifts that the week has, then the usual ones that it lacks."""
    usual = [
        Shift(_("Morning"), 5, 7 * 60, 50, 3),
        Shift(_("Afternoon"), 5, 13 * 60, 50, 3),
        Shift(_("Evening"), 4, 19 * 60, 45, 2, 15),
    ]
    found = []
    for shift in week.shifts_of(current):
        if shift.starts is None:
            model = next((other for other in usual if other.name == shift.name), usual[0])
            shift = replace(model, name=shift.name or model.name, periods=shift.periods)
        nearest = min(usual, key=lambda other: abs((other.starts or 0) - (shift.starts or 0)), default=shift)
        usual = [other for other in usual if other is not nearest] or usual
        found.append((replace(shift, name=shift.name or nearest.name), True))
    taken = {shift.name for shift, _used in found}
    found += [(shift, False) for shift in usual if shift.name not in taken and len(taken) < 3]
    return sorted(found, key=lambda pair: pair[0].starts or 0)
