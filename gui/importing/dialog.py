"""Shows what a file was understood to say, takes the user's answers, and reads it again after each."""

from dataclasses import replace
from functools import partial
from pathlib import PurePath

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QCheckBox, QComboBox, QDialog, QFrame, QTabWidget, QWidget

from engine.errors import Notice
from engine.formats.importing.inquiry import SKIP, UNCLEAR
from engine.formats.interface import OpenQuestions, Question
from engine.formats.workbook import School, importer, memory
from engine.formats.workbook.changes import ADDED, CHANGED, REMOVED
from engine.formats.workbook.importer import Material, Outcome
from engine.i18n import N_, _, ngettext
from engine.weekly.model import Kind
from gui import theme
from gui.importing import answering, preview, remembering
from gui.jobs import Latest
from gui.widgets import button, column, label, plain, row

TYPING_MS = 250
SIGNS = {ADDED: N_("Added"), REMOVED: N_("Removed"), CHANGED: N_("Changed")}


def _in_full(note: Notice) -> str:
    """Without a remedy that is an option to type: the window has a field for each."""
    return note.message if "=" in note.remedy else f"{note.message} {note.remedy}"


def _troubles(outcome: Outcome) -> tuple[dict[str, Question], list[Notice]]:
    """The questions that lack a good answer, and the faults that no answer mends."""
    inquiry, error = outcome.reading.inquiry, outcome.error
    unsettled, faults = dict(inquiry.open), []
    for notice in error.notices if error and not isinstance(error, OpenQuestions) else ():
        # A refusal begins with the words of its question.
        if question := next(
            (q for q in inquiry.asked.values() if notice.message.startswith(q.message)), None
        ):
            unsettled[question.key] = replace(question, message=_in_full(notice))
        else:
            faults.append(notice)
    return unsettled, inquiry.faults or faults


class ImportDialog(QDialog):
    def __init__(self, parent: QWidget, material: Material, project: School | None) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Import {name}").format(name=PurePath(material.name).name))
        self._material, self._project = material, project
        self.answers = remembering.mapping_for(material.sheets)
        self.outcome: Outcome | None = None
        """Of the answers as they stand; none while it is being worked out."""
        self._latest, self._first = Latest(self), True
        self._soon = QTimer(self, singleShot=True, interval=TYPING_MS)
        self._soon.timeout.connect(self._read)
        self.questions, self.columns, self.names = (
            answering.Questions(),
            answering.Columns(),
            answering.Names(),
        )
        self.changes, self.lessons = preview.Listing(_("Changes")), preview.Listing(_("Lessons"))
        self.people, self.notes = preview.Listing(_("Teachers and classes")), preview.Listing(_("Notes"))
        self.tabs = QTabWidget()
        for tab in (
            self.questions,
            self.changes,
            self.lessons,
            self.people,
            self.columns,
            self.names,
            self.notes,
        ):
            self.tabs.addTab(tab, tab.accessibleName())
            if isinstance(tab, answering.Tab):
                tab.answered.connect(self.answer)
        self.tabs.setTabText(self.tabs.indexOf(self.columns), _("Sheets and columns"))
        self.summary, self._strip = label(_("Reading…")), theme.styled(QFrame(), "info")
        self._strip.setLayout(row(self.summary, margin=12))
        self.target = QComboBox()
        self.target.addItems([_("Update the open project"), _("Start a new project")])
        self.target.setAccessibleName(_("Where to import"))
        self.target.currentIndexChanged.connect(self._read)
        self.offers: dict[str, QCheckBox] = {}
        self._offers = column(spacing=2)
        self.skip = QCheckBox(_("Leave out the rows that are unclear"))
        self.skip.toggled.connect(lambda on: self.answer(UNCLEAR, SKIP if on else ""))
        self.finish = button(_("Import"), self.accept, role="primary")
        buttons = row(self.target, self.skip, None, button(_("Cancel"), self.reject), self.finish, spacing=10)
        self.setLayout(column(self._strip, self.tabs, self._offers, buttons, margin=14, spacing=10))
        self.target.setVisible(project is not None)
        self.skip.hide()
        self.resize(980, 640)
        self._read()

    @property
    def merging(self) -> bool:
        return self._project is not None and self.target.currentIndex() == 0

    def rebase(self, project: School) -> None:
        """The open project has changed behind the dialog, as when a solver ends."""
        self._project = project
        self._read()

    def answer(self, key: str, value: str) -> None:
        if value:
            self.answers[key] = value
        else:
            self.answers.pop(key, None)
        self._wait()
        self._soon.start()

    def _wait(self) -> None:
        self.outcome = None
        self._latest.forget()
        self.finish.setEnabled(False)

    def _read(self) -> None:
        self._wait()
        base = self._project if self.merging else None
        self._latest.ask(
            partial(importer.attempt, self._material, dict(self.answers), base), self._show, patience=0.3
        )

    def accept(self) -> None:
        if self.outcome and self.outcome.school:
            remembering.remember(self._material.sheets, self.outcome.reading.inquiry.answers)
            super().accept()

    def _show(self, outcome: Outcome) -> None:
        self.outcome = outcome
        reading, inquiry = outcome.reading, outcome.reading.inquiry
        unsettled, faults = _troubles(outcome)
        self.questions.fill(list(inquiry.asked.values()), unsettled, faults, self.answers)
        sheets = [sheet for sheet in self._material.sheets if sheet.rows and not memory.is_memory(sheet)]
        self.columns.fill(sheets, reading.tables, self.answers)
        self.names.fill(reading.lookalikes, inquiry.answers)
        problem = outcome.school.problem if outcome.school else reading.so_far()
        self.lessons.fill(*preview.lessons(problem))
        self.people.fill(*preview.people(problem))
        self.changes.fill(
            ("", _("What"), _("Change")), [(_(SIGNS[c.sign]), c.topic.label, c.text) for c in outcome.changes]
        )
        notes = outcome.school.notices if outcome.school else inquiry.warnings
        elsewhere = [PurePath(note.file).name if note.file != self._material.name else "" for note in notes]
        lines = [(file or note.place, _in_full(note)) for file, note in zip(elsewhere, notes, strict=True)]
        self.notes.fill((_("Where"), _("Note")), lines)
        self._show_offers(outcome)
        waiting = len(unsettled) + len(faults)
        self._title(self.questions, _("Questions"), waiting, bool(inquiry.asked or faults))
        self._title(self.changes, _("Changes"), len(outcome.changes), self.merging)
        self._title(self.names, _("Similar names"), len(reading.lookalikes), bool(reading.lookalikes))
        self._title(self.notes, _("Notes"), len(notes), bool(notes))
        self.skip.setVisible(self.skip.isChecked() or len(inquiry.open) > 2)
        self.finish.setEnabled(outcome.school is not None and (bool(outcome.changes) or not self.merging))
        self._summarise(outcome, len(unsettled), bool(faults))
        if self._first:
            self._first = False
            self.tabs.setCurrentWidget(
                self.questions if waiting else self.changes if self.merging else self.lessons
            )

    def _title(self, tab: QWidget, title: str, count: int, shown: bool) -> None:
        position = self.tabs.indexOf(tab)
        self.tabs.setTabText(position, f"{title} ({count})" if count else title)
        self.tabs.setTabVisible(position, shown)

    def _show_offers(self, outcome: Outcome) -> None:
        offers = outcome.reading.inquiry.offers
        for key, offer in offers.items():
            if key not in self.offers:
                self.offers[key] = box = QCheckBox(plain(offer.message))
                box.clicked.connect(
                    lambda on, offer=offer: self.answer(offer.key, offer.yes if on else offer.no)
                )
                self._offers.addWidget(box)
            self.offers[key].setChecked(offer.taken)
        for key, box in self.offers.items():
            box.setVisible(key in offers)

    def _summarise(self, outcome: Outcome, waiting: int, faulty: bool) -> None:
        school = outcome.school
        if faulty:
            tone, text = "bad", _("This cannot be imported as it is. Correct the file, or the columns.")
        elif school is None:
            text = ngettext(
                "{count} question needs your answer.", "{count} questions need your answer.", waiting
            )
            tone, text = "warning", text.format(count=waiting)
        elif self.merging:
            count = len(outcome.changes)
            text = ngettext(
                "Importing makes {count} change, which Undo takes back.",
                "Importing makes {count} changes, which one Undo takes back.",
                count,
            )
            tone, text = "info", text.format(count=count) if count else _("Nothing changes.")
        else:
            problem = school.problem
            text = _(
                "Classes: {classes}. Teachers: {teachers}. Lessons a week: {lessons}, "
                "of which placed: {placed}. Days: {days}, of up to {periods} periods."
            )
            tone, text = (
                "good",
                text.format(
                    classes=len(problem.of_kind(Kind.CLASS)),
                    teachers=len(problem.of_kind(Kind.TEACHER)),
                    lessons=sum(course.periods for course in problem.courses),
                    placed=sum(lesson.length for lesson in school.timetable.lessons if lesson.start),
                    days=len(problem.week.days),
                    periods=max(len(day.periods) for day in problem.week.days),
                ),
            )
        self.summary.setText(text)
        theme.styled(self._strip, tone).update()
