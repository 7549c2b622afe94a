"""A spreadsheet of students and their exams: a row for each enrolment or each student, or a grid of marks."""

import re
from collections import Counter, defaultdict

from engine.errors import InputError, Notice
from engine.formats import sheets
from engine.formats.importing import values, words
from engine.formats.importing.fields import Topic
from engine.formats.importing.inquiry import Inquiry
from engine.formats.importing.names import Spellings, loose_key, strict_key
from engine.formats.importing.values import split
from engine.formats.interface import OpenQuestions, Source
from engine.formats.sheets import Cell
from engine.formats.sheets.cells import sheet_place, tidy
from engine.formats.university import building, exam_session, student_numbers
from engine.formats.university.building import Weekly
from engine.formats.university.exam_tables import Sitting, Table, find_table, is_about_teaching
from engine.formats.university.toronto_solution import exam_key
from engine.i18n import _
from engine.weekly.model import Kind, Resource

COMMAS, NAMESAKES = "commas", "same-name"


def _tables(source: Source) -> list[Table]:
    found = sheets.read_sheets(source)
    if any(words.fold(sheet.name) in Topic.LESSONS.spellings for sheet in found):
        return []
    tables = [table for sheet in found if not sheet.hidden and (table := find_table(sheet))]
    certain = any(table.certain for table in tables)
    return tables if certain or (tables and not any(map(is_about_teaching, found))) else []


def recognises(source: Source) -> bool:
    return sheets.is_spreadsheet(source) and bool(_tables(source))


def read(source: Source) -> Weekly:
    inquiry, tables = Inquiry(source.options), _tables(source)
    reading = _Reading(inquiry, tables)
    for sheet in sheets.read_sheets(source):
        if sheet.rows and all(table.sheet is not sheet for table in tables):
            inquiry.warn(sheet_place(sheet.name), _("This sheet was not read."))
    questions = [*exam_session.questions(source.options, days_too=True), *inquiry.open.values()]
    if inquiry.faults:
        raise InputError.of(inquiry.faults)
    if not reading.sitters:
        raise InputError(_("No student has an exam here."), _("Fill in the rows under the headers."))
    if questions:
        raise OpenQuestions(questions)
    sitters = {exam: list(own) for exam, own in reading.sitters.items()}
    week = exam_session.session(source.options)
    return building.finished(
        exam_session.problem_of(source.path.stem, week, reading.students(), sitters), inquiry.notices
    )


def _number(sitting: Sitting) -> str:
    """Beside a name, a text with no digit, such as "n/a", is no number."""
    text = student_numbers.plain(sitting.number.text) if sitting.number else ""
    return "" if sitting.name and not any(map(str.isdigit, text)) else text


class _Reading:
    def __init__(self, inquiry: Inquiry, tables: list[Table]) -> None:
        self.inquiry = inquiry
        self.sitters: dict[str, dict[str, None]] = {}
        self._labels: dict[str, tuple[str, str]] = {}
        """By id: a student's number and name."""
        self._numbers: dict[str, dict[str, str]] = defaultdict(dict)
        """By name: each number that it has, by its key."""
        self._first_seen: dict[str, Cell] = {}
        self._alike: dict[str, str] = {}
        """By `loose_key`: the first name of a student without a number."""
        self._doubts: set[str] = set()
        self._spellings = Spellings(inquiry, "exam")
        rows = [(table, list(table.rows())) for table in tables]
        self._commas = self._commas_separate([x for table, own in rows if not table.marked for x in own])
        self._shared = self._shared_names(rows)
        for table, own in rows:
            for sitting in own:
                if sitting.name and (number := _number(sitting)):
                    self._numbers[strict_key(sitting.name.text)][exam_key(number)] = number
                for cell in sitting.exams:
                    for exam in self._exams(table, sitting, cell):
                        self._spellings.vote(exam)
        for table, own in rows:
            self._read(table, own)
        self._spellings.report()
        self._report_lists()

    def _commas_separate(self, rows: list[Sitting]) -> bool:
        cells = [cell for sitting in rows for cell in sitting.exams]
        doubtful = next((cell for cell in cells if "," in cell.text and not cell.text.startswith('"')), None)
        if doubtful is None or any(";" in cell.text for cell in cells):
            return False
        message = _('Is "{text}" several exams?').format(text=doubtful.text[:60])
        choices = {"split": _("Yes, commas separate exams"), "keep": _("No, commas are part of a name")}
        return self.inquiry.ask(COMMAS, message, doubtful.place, choices) == "split"

    def _shared_names(self, rows: list[tuple[Table, list[Sitting]]]) -> set[str]:
        """The keys of the names that stand for several exams, such as the "Final" of each subject."""
        details: dict[str, dict[str, Cell]] = defaultdict(dict)
        for _table, own in rows:
            for sitting in own:
                if sitting.detail and sitting.exams:
                    found = details[strict_key(sitting.exams[0].text)]
                    found.setdefault(strict_key(sitting.detail.text), sitting.detail)
                    if len(found) == 2:
                        self._ask_of_name(sitting.exams[0], *found.values())
        several = self.inquiry.answer(NAMESAKES) == "several"
        return {name for name, found in details.items() if several and len(found) > 1}

    def _ask_of_name(self, exam: Cell, first: Cell, second: Cell) -> None:
        message = _('"{exam}" stands beside both "{first}" and "{second}". Is it one exam?').format(
            exam=exam.text[:60], first=first.text[:60], second=second.text[:60]
        )
        choices = {"several": _("No, each has its own exam"), "one": _("Yes, all sit it together")}
        self.inquiry.ask(NAMESAKES, message, exam.place, choices)

    def _report_lists(self) -> None:
        """An exam called "Maths / Law" would hide its students' clashes with both."""
        for exam, cell in self._first_seen.items():
            parts = re.split(r"\s*[/+&]\s*| (?:e|y|and) ", exam)
            if len(parts) > 1 and any(map(self._spellings.has, parts)):
                message = _('"{text}" was taken for one name.').format(text=exam[:60])
                self.inquiry.warn(cell.place, message, _("Put a semicolon between two names."))

    def _exams(self, table: Table, sitting: Sitting, cell: Cell) -> list[str]:
        if sitting.detail and strict_key(cell.text) in self._shared:
            return [f"{sitting.detail.text} {cell.text}"]
        if table.marked:
            return [cell.text]
        # A cell's text has lost its line breaks, which also separate exams.
        text = ";".join(map(tidy, cell.value.splitlines())) if isinstance(cell.value, str) else cell.text
        return split(text.replace(",", ";") if self._commas else text)

    def _read(self, table: Table, rows: list[Sitting]) -> None:
        for cell in table.unclear_marks():
            self.inquiry.may_skip(cell, _('"{text}" is not a mark such as X.').format(text=cell.text[:60]))
        for cell in table.odd_headers():
            message = _('"{text}" was taken for an exam.').format(text=cell.text[:60])
            self.inquiry.warn(cell.place, message, _("If it is not one, delete its column."))
        self._refuse_shortened(rows)
        self._report_layout(table, rows)
        student, lists = None, table.marked or len(table.exams) > 1
        seen: set[str] = set()
        for sitting in rows:
            cells = [cell for cell in (sitting.number, sitting.name, *sitting.exams) if cell]
            if broken := next(filter(values.is_error, cells), None):
                message = _("The formula here has no result ({text}).").format(text=broken.text[:60])
                self.inquiry.may_skip(broken, message)
                continue
            named = sitting.number or sitting.name
            if named and named.text.lower() not in words.DITTO:
                student = self._student(sitting)
                if lists and student in seen and not sitting.number:
                    message = _('"{name}" has several rows, which were taken for one student.')
                    remedy = _("If they are namesakes, add a column of student numbers.")
                    self.inquiry.notices.append(
                        Notice(message.format(name=named.text), remedy, place=named.place)
                    )
                seen.add(student)
            if student is None:
                if sitting.exams:
                    self.inquiry.may_skip(sitting.exams[0], _("This exam has no student beside or above it."))
                continue
            for cell in sitting.exams:
                for exam in self._exams(table, sitting, cell):
                    name = self._spellings.best(exam, cell)
                    self._first_seen.setdefault(name, cell)
                    self.sitters.setdefault(name, {})[student] = None

    def _report_layout(self, table: Table, rows: list[Sitting]) -> None:
        """Clashes show only where each student is named singly."""
        remedy = _("Give each student of an exam a row.")
        if header := table.head_count(rows):
            self.inquiry.fault(
                header.place, _("This column says how many students there are, and not who they are."), remedy
            )
        names = (sitting.name for sitting in rows if sitting.name)
        if cell := next((cell for cell in names if ";" in cell.text or cell.text.count(",") > 1), None):
            message = _('"{text}" was taken for one name.').format(text=cell.text[:60])
            self.inquiry.warn(cell.place, message, remedy)
        if cell := next((sitting.assumed for sitting in rows if sitting.assumed), None):
            self.inquiry.warn(
                cell.place, _("Empty cells in this column were taken to repeat the name above them.")
            )

    def _refuse_shortened(self, rows: list[Sitting]) -> None:
        """Students whose numbers start alike would become one."""
        numbers = (sitting.number for sitting in rows if sitting.number)
        if cell := next((cell for cell in numbers if student_numbers.is_shortened(cell.text)), None):
            self.inquiry.fault(
                cell.place,
                _("The spreadsheet has shortened this number to {text}.").format(text=cell.text[:60]),
                _("In the original, format the column to show every digit, and save it again."),
            )

    def _student(self, sitting: Sitting) -> str:
        """A mistyped number would hide a student's clashes, so a number and a name that disagree are told."""
        number, name = _number(sitting), sitting.name.text if sitting.name else ""
        known = self._numbers.get(strict_key(name), {})
        if not number and len(known) == 1:
            (number,) = known.values()
        identity = building.identity(Kind.STUDENT, exam_key(number) if number else strict_key(name))
        other = self._labels.get(identity, ("", ""))[1]
        if sitting.name and other and loose_key(other) != loose_key(name):
            message = _('Student {number} is called both "{name}" and "{other}".')
            self._doubt(sitting.name, message.format(number=number, name=name, other=other))
        elif sitting.name and not other and len(known) > 1 and exam_key(number) != next(iter(known)):
            message = _('"{name}" has several numbers, and was taken for several students.')
            self._doubt(sitting.name, message.format(name=name))
        elif sitting.name and not number and not other and (loose := loose_key(name)):
            first = self._alike.setdefault(loose, name)
            if first != name:
                message = _('"{name}" may be "{other}".').format(name=name, other=first)
                self.inquiry.warn(sitting.name.place, message, _("Check the spelling."))
        if not other:
            self._labels[identity] = number, name
        return identity

    def _doubt(self, cell: Cell, message: str) -> None:
        if message not in self._doubts:
            self._doubts.add(message)
            self.inquiry.warn(cell.place, message, _("Check the student numbers."))

    def students(self) -> list[Resource]:
        """Those who have an exam. Namesakes are told apart by their numbers."""
        sitting = {student for own in self.sitters.values() for student in own}
        uses = Counter(name for _number, name in self._labels.values())
        return [
            Resource(
                identity,
                Kind.STUDENT,
                f"{name} ({number})" if name and number and uses[name] > 1 else name or number,
            )
            for identity, (number, name) in self._labels.items()
            if identity in sitting
        ]
