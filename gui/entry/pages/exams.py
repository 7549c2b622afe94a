"""The page that takes the place of the lessons in an exam session."""

from engine.i18n import _
from gui.entry.pages.step import StepPage
from gui.entry.sheets.exams import Exams
from gui.entry.table.panel import SheetPanel
from gui.widgets import EmptyState
from gui.window import Window


class ExamsPage(StepPage):
    def __init__(self, window: Window) -> None:
        super().__init__(window, "lessons", _("Each exam, and who sits it."))
        text = _("Type each exam and its students, or copy those columns in Excel and press Paste rows.")
        self.table = SheetPanel(Exams(), self.desk, empty=EmptyState("lesson", _("No exams yet"), text))
        self.followers.append(self.table.refresh)
        self.set_body(self.table)
        self.setFocusProxy(self.table)
