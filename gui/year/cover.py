"""For an absent teacher and a day: who is free for each lesson, best first."""

from datetime import date

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QApplication, QComboBox, QFrame, QWidget

from engine.i18n import _
from engine.weekly.advice.cover import Vacancy, cover
from engine.weekly.edits.names import folded
from engine.weekly.model import Kind, Problem
from gui import theme
from gui.timetable.panels.sentences import Entry, Sentences
from gui.widgets import EmptyState, button, column, label, row, scroller, searchable
from gui.window import Window

NARROWEST, WIDEST = 180, 290


class CoverPage(QWidget):
    def __init__(self, window: Window) -> None:
        super().__init__()
        self.document = window.document
        self.vacancies: list[Vacancy] = []
        self.lists: list[Sentences] = []
        self.teacher, self.day = searchable(QComboBox(maxVisibleItems=20)), QComboBox()
        self.teacher.setMinimumWidth(240)
        self.day.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.copy = button(_("Copy the plan"), lambda: QApplication.clipboard().setText(self.plan()), "copy")
        choices = row()
        for text, box in ((_("Absent teacher"), self.teacher), (_("Day"), self.day)):
            box.setAccessibleName(text)
            box.activated.connect(self._find)
            choices.addLayout(row(label(text, wrap=False), box))
            choices.addSpacing(12)
        self._scroll = scroller()
        note = label(
            _("Who is free for each lesson, best first. The timetable itself does not change."), "muted"
        )
        layout = column(label(_("Cover"), "title"), note, row(choices, None, self.copy), margin=16)
        layout.addWidget(self._scroll, 1)
        self.setLayout(layout)
        self.document.timetable_changed.connect(self._refill)

    def showEvent(self, _event: QShowEvent) -> None:
        self._refill()

    def _refill(self) -> None:
        problem = self.document.problem
        if not (self.isVisible() and isinstance(problem, Problem)):
            return
        teacher, day = self.teacher.currentData(), self.day.currentIndex()
        self.teacher.clear()
        for each in sorted(problem.of_kind(Kind.TEACHER), key=lambda each: folded(each.name)):
            self.teacher.addItem(each.name, each.id)
        self.teacher.setCurrentIndex(max(self.teacher.findData(teacher), 0))
        self.day.clear()
        self.day.addItems([each.name for each in problem.week.days])
        day = day if day >= 0 else date.today().weekday()
        self.day.setCurrentIndex(day if day < self.day.count() else 0)
        self._find()

    def _find(self) -> None:
        absent, day = self.teacher.currentData(), self.day.currentIndex()
        self.vacancies = (
            cover(self.document.problem, self.document.timetable, absent, day) if absent and day >= 0 else []
        )
        self.lists = []
        self.copy.setEnabled(bool(self.vacancies))
        if self.vacancies:
            content = QWidget()
            content.setLayout(row(*map(self._column, self.vacancies), None))
        elif not absent:
            content = EmptyState("cover", _("Nothing to cover"), _("There are no teachers in this project."))
        elif self.document.board.is_blank():
            content = EmptyState("cover", _("No lesson is placed yet"), _("Generate the timetable first."))
        else:
            content = EmptyState("ok", _("Nothing to cover"), _("This teacher has no lesson on this day."))
        self._scroll.setWidget(content)

    def _heading(self, vacancy: Vacancy) -> tuple[str, str]:
        problem = self.document.problem
        return problem.week.describe(vacancy.time), problem.course_name(vacancy.course)

    def _column(self, vacancy: Vacancy) -> QFrame:
        when, what = self._heading(vacancy)
        people = Sentences(f"{when}: {what}")
        entries = [Entry(s.teacher.name, ", ".join(s.reasons), s, bold=True) for s in vacancy.substitutes]
        people.fill(entries or [Entry(_("Nobody is free."), sign="warning", colour="warning")])
        if entries:
            people.setCurrentRow(0)
        self.lists.append(people)
        card = theme.styled(QFrame(), "card")
        card.setMinimumWidth(NARROWEST)
        card.setMaximumWidth(WIDEST)
        card.setLayout(column(label(when, "muted"), label(what, "strong"), people, margin=8, spacing=3))
        return card

    def plan(self) -> str:
        """With whoever is chosen for each lesson."""
        lines = [_("Cover for {name}").format(name=self.teacher.itemText(self.teacher.currentIndex()))]
        for vacancy, people in zip(self.vacancies, self.lists, strict=True):
            who = people.value.teacher.name if people.value else _("Nobody is free.")
            lines.append(f"{' · '.join(self._heading(vacancy))}: {who}")
        return "\n".join(lines)
