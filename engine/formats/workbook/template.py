"""A workbook to fill in: the plain workbook with no lessons, drop-down lists and short instructions."""

from collections.abc import Iterable

from openpyxl.styles import Alignment, Font
from openpyxl.utils import get_column_letter, quote_sheetname
from openpyxl.workbook import Workbook
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.worksheet import Worksheet

from engine.formats.importing.fields import PROMISED, Topic
from engine.formats.importing.fields import Field as F
from engine.formats.sheets.writing import add_sheet, fit_to_page, new_book, put, to_bytes
from engine.formats.workbook.labels import Labels
from engine.formats.workbook.terms import Word
from engine.formats.workbook.writing.book import add_records
from engine.formats.workbook.writing.records import Records
from engine.i18n import N_, _
from engine.project import Project
from engine.weekly.edits import new_school
from engine.weekly.model import Timetable

ROWS = 2000
"""That have a drop-down list."""
TEXT = "@"
"""The number format that keeps Excel from making a date of a class named 1/2."""
INSTRUCTIONS = {
    Topic.LESSONS: N_(
        "One row for each subject of a class: 7A, Maths, Ana, "
        "5. Only this sheet is needed. Put a semicolon between "
        "teachers or classes that share the lessons. Max per day and Doubles may stay empty."
    ),
    Topic.UNAVAILABLE: N_(
        "When a teacher cannot come. Period is a number, a range such as 1 to 3, or empty for the whole day."
    ),
    Topic.WEEK: N_("The days of the week, and how many periods each has."),
    Topic.RULES: N_(
        "What makes a timetable good. A higher weight matters more; a hard rule is never broken."
    ),
    Topic.TIMETABLE: N_(
        "Leave it empty, or list the lessons that are already fixed and mark them as locked."
    ),
}


def blank() -> bytes:
    project = Project(new_school(), Timetable())
    records = Records(project, Labels(project.problem)).by_topic()
    book = new_book()
    _add_instructions(book)
    sheets = {topic: add_records(book, topic, records[topic], []) for topic in PROMISED}

    def column(topic: Topic, field: F) -> str:
        return get_column_letter(PROMISED[topic].index(field) + 1)

    def listed(topic: Topic, field: F) -> str:
        letter = column(topic, field)
        return f"{quote_sheetname(sheets[topic].title)}!${letter}$2:${letter}${ROWS}"

    for topic, sheet in sheets.items():
        for field in PROMISED[topic]:
            letter = column(topic, field)
            if field in (F.CLASS, F.SUBJECT, F.TEACHER, F.ROOM, F.PERIOD):
                sheet.column_dimensions[letter].number_format = TEXT
                sheet.column_dimensions[letter].width = 24 if field in (F.SUBJECT, F.TEACHER) else 14
            if field is F.DAY and topic is not Topic.WEEK:
                _offer(sheet, letter, listed(Topic.WEEK, F.DAY))
            elif field in PROMISED[Topic.LESSONS][:3] and topic is not Topic.LESSONS:
                _offer(sheet, letter, listed(Topic.LESSONS, field))
            elif field in (F.LESSONS, F.MAX_PER_DAY, F.DOUBLES, F.PERIOD, F.PERIODS):
                _offer(sheet, letter, _literal(range(field is not F.DOUBLES, 13)))
            elif field is F.LOCKED:
                _offer(sheet, letter, _literal((Word.YES.label, Word.NO.label)))
            elif field is F.WEIGHT:
                _offer(sheet, letter, _literal((Word.HARD.label, 1, 3, 9, 30, 100)))
    return to_bytes(book)


def _literal(choices: Iterable[object]) -> str:
    return '"' + ",".join(map(str, choices)) + '"'


def _offer(sheet: Worksheet, letter: str, choices: str) -> None:
    """Anything else may still be typed."""
    rule = DataValidation(type="list", formula1=choices, allow_blank=True, showErrorMessage=False)
    rule.add(f"{letter}2:{letter}{ROWS}")
    sheet.add_data_validation(rule)


def _add_instructions(book: Workbook) -> None:
    sheet = add_sheet(book, Topic.HELP.label)
    put(sheet, 1, 1, Topic.HELP.label).font = Font(name="Calibri", size=16, bold=True)
    lines = [(topic.label, _(text)) for topic, text in INSTRUCTIONS.items()]
    lines.append(("", _("Then save this file, and in Horarium choose File, Import a spreadsheet.")))
    for row, (title, text) in enumerate(lines, 3):
        heading = put(sheet, row, 1, title)
        heading.font, heading.alignment = Font(name="Calibri", size=11, bold=True), Alignment(vertical="top")
        put(sheet, row, 2, text).alignment = Alignment(wrap_text=True, vertical="top")
        sheet.row_dimensions[row].height = 15 * (len(text) // 80 + 2)
    sheet.column_dimensions["A"].width, sheet.column_dimensions["B"].width = 20, 85
    sheet.sheet_view.showGridLines = False
    fit_to_page(sheet)
