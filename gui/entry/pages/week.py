"""The page of days, periods and bell times."""

from PySide6.QtWidgets import QComboBox

from engine.i18n import _
from engine.weekly.edits import week
from gui.entry.pages.step import StepPage
from gui.entry.sheets.week import Days, Periods
from gui.entry.table.panel import SheetPanel
from gui.entry.week_dialog import WeekDialog
from gui.widgets import button, row, tool
from gui.window import Window


class WeekPage(StepPage):
    def __init__(self, window: Window) -> None:
        text = _("The days, periods and bells. Most schools need only press Set up the week.")
        super().__init__(window, "week", text)
        self.set_up = button(
            _("Set up the week…"), lambda: WeekDialog(self, self.desk).open(), "clock", "primary"
        )
        earlier = tool("up", _("Move the day earlier"), lambda: self._move_day(-1))
        later = tool("down", _("Move the day later"), lambda: self._move_day(1))
        self.days = SheetPanel(Days(), self.desk, self.set_up, earlier, later)
        self._periods = Periods()
        self.scope = QComboBox(sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.scope.setAccessibleName(_("Day"))
        self.scope.activated.connect(self._refresh)
        insert = button(_("Insert a period above"), self.insert_period, "add")
        self.periods = SheetPanel(self._periods, self.desk, self.scope, insert)
        body = row(self.days, self.periods, spacing=16)
        body.setStretch(1, 1)
        self.set_body(body)
        self.followers.append(self._refresh)
        self.setFocusProxy(self.set_up)

    def _refresh(self) -> None:
        days = self.desk.problem.week.days
        names = [_("Periods of every day"), *(_("Only {day}").format(day=day.name) for day in days)]
        if names != [self.scope.itemText(position) for position in range(self.scope.count())]:
            self.scope.clear()
            self.scope.addItems(names)
        self._periods.day = self.scope.currentIndex() - 1 if self.scope.currentIndex() else None
        self.days.refresh()
        self.periods.refresh()

    def insert_period(self) -> None:
        position = max(self.periods.view.currentIndex().row(), 0)
        days = self._periods.days(self.desk.problem.week)
        self.desk.edit(_("Add a row"), lambda draft: week.insert_period(draft, days, position))

    def _move_day(self, step: int) -> None:
        order, day = list(range(len(self.desk.problem.week.days))), self.days.view.currentIndex().row()
        if day in order and day + step in order:
            order[day], order[day + step] = day + step, day
            self.desk.edit(_("Move a day"), lambda draft: week.arrange_days(draft, order))
            self.days.view.go_to(day + step)
