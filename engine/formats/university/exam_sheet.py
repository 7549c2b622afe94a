"""Each student's exams with their times, for telling students. It opens again as an `exam_list`."""

import csv
import io

from engine.formats.importing.values import join
from engine.formats.interface import Target
from engine.formats.sheets import writing
from engine.formats.text import no_formula
from engine.formats.university import holding
from engine.formats.university.building import Weekly
from engine.i18n import _


def write(project: Weekly, target: Target) -> bytes:
    problem = project.problem
    holding.need_single_lessons(problem)
    when = {
        x.course: problem.week.describe(problem.week.time(x.start))
        for x in project.timetable.lessons
        if x.start
    }
    headers = [_("Student"), _("Exam"), _("When")]
    rows = [
        [problem.atom[student].name, _quoted(problem.course[exam].subject), when.get(exam, "")]
        for student in holding.pupils(problem)
        for exam in problem.courses_on[student]
    ]
    target.warn(_("This list holds no rules and no periods."), _("Save a Horarium project to keep them."))
    if target.path.suffix.lower() == ".csv":
        text = io.StringIO()
        csv.writer(text, delimiter=";").writerows([headers, *(map(no_formula, row) for row in rows)])
        return text.getvalue().encode("utf-8-sig")
    book = writing.new_book()
    writing.add_table(book, _("Exams"), headers, rows)
    return writing.to_bytes(book)


def _quoted(exam: str) -> str:
    return '"' + exam.replace('"', '""') + '"' if "," in exam else join([exam])
