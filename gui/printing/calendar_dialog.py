"""Saves an iCalendar file for each teacher and class."""

from pathlib import Path

from PySide6.QtCore import QTime
from PySide6.QtWidgets import QFileDialog, QFormLayout, QMessageBox, QSpinBox, QTimeEdit

from engine.errors import InputError
from engine.formats import calendars
from engine.formats.calendars.term import Term
from engine.formats.interface import Options, Target
from engine.i18n import _
from engine.reports.contents import Contents
from gui import preferences
from gui.entry.term import TermForm
from gui.messages import ask, show_error
from gui.printing.chooser import Chooser
from gui.printing.saving import HandoutDialog
from gui.widgets import button, column, label, row
from gui.window import Window


class CalendarDialog(HandoutDialog):
    def __init__(self, window: Window) -> None:
        super().__init__(window, _("Calendars"))
        project = window.document.project
        contents = Contents(project)
        offered = contents.meetings.perspectives
        self.chooser = Chooser(contents, offered, contents.usual("class", "teacher", among=offered))
        self.first_bell = QTimeEdit(QTime(7, 30))
        self.first_bell.setDisplayFormat("HH:mm")
        self.minutes = QSpinBox(minimum=1, maximum=600, value=50)
        self.first_week = QSpinBox(minimum=1, maximum=1)
        form = QFormLayout()
        if project.kind == "weekly":
            week = project.problem.week
            if any(None in (each.starts, each.ends) and not each.closed for each in week.periods):
                form.addRow(
                    label(
                        _("Some periods have no times. Enter them on the Week page, or roughly here."),
                        "muted",
                    )
                )
                form.addRow(_("The first period starts at"), self.first_bell)
                form.addRow(_("Minutes in a period"), self.minutes)
            if week.cycle > 1:
                self.first_week.setMaximum(week.cycle)
                form.addRow(_("The term starts in week"), self.first_week)
        about = _("Each teacher and class gets a file that Google Calendar, Outlook and phones can import.")
        self.to_folder = button(_("Save in a folder…"), self._choose_folder, "open", "primary")
        ends = row(
            button(_("Close"), self.reject),
            None,
            button(_("Save as one file…"), self._save_file, "file"),
            self.to_folder,
        )
        self.term = TermForm(window.document)
        self.term.refresh()
        window.document.changed.connect(self.term.refresh)
        body = row(self.chooser, column(self.term, form, None), spacing=20)
        self.setLayout(column(self.banner, label(about, "muted"), body, ends, margin=14, spacing=12))
        self.resize(860, 480)

    def _options(self) -> dict[str, str]:
        return {
            "starts": self.first_bell.time().toString("HH:mm"),
            "minutes": str(self.minutes.value()),
            "first-week": str(self.first_week.value()),
        }

    def _has_dates(self) -> bool:
        """Asked before the user has gone looking for a folder."""
        self.setFocus()
        try:
            Term(self.main.document.project, Target(Path(), Options(self._options())))
        except InputError as error:
            details = self.main.document.project.details
            dated = details.term_start and details.term_end
            show_error(self, error if dated else InputError(error.notices[0].message))
            return False
        return True

    def _save_file(self) -> None:
        if self._has_dates() and (path := self.ask_path("calendar", _("Calendars"))):
            self.save(path)

    def _choose_folder(self) -> None:
        if not self._has_dates():
            return
        if name := QFileDialog.getExistingDirectory(self, _("Calendars"), str(preferences.last_folder())):
            yes = QMessageBox.StandardButton.Yes
            question = _("This folder already has calendars. Replace those of the same names?")
            if not any(Path(name).glob("*.ics")) or ask(self, question, "", yes) == yes:
                self.save(Path(name))

    def save(self, path: Path) -> None:
        contents, parts, only = Contents(self.main.document.project), self.chooser.parts, self.chooser.only
        self.write(path, lambda target: calendars.calendars(contents, target, parts, only), self._options())
