"""Finds the table of students and their exams in a sheet, in any of its usual layouts."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

from engine.formats.importing import values, words
from engine.formats.importing.fields import Field
from engine.formats.importing.words import fold, phrases
from engine.formats.sheets import Cell, Sheet

_HEADER_ROWS = 20
_STUDENT = phrases(
    "student, students, pupil, candidate, aluno, alunos, aluna, aluno a, estudante, estudantes, discente, "
    "candidato, alumno, estudiante"
)
_STUDENTS = phrases("students, alunos, estudantes")
_NAME = phrases("name, full name, first name, given name, forename, nome, nome completo, nombre")
_SURNAME = phrases("surname, last name, family name, sobrenome, apelido, apellido, apellidos")
_NUMBER = phrases("id, number, no, n, code, matrícula, ra, registro, número, código, cod")
_EXAM = phrases(
    "exam, exams, examination, paper, papers, test, tests, prova, provas, exame, exames, avaliação, "
    "avaliações, examen, exámenes"
)
_SUBJECT = frozenset(Field.SUBJECT.spellings) | phrases("courses, module, modules, unit")
_COURSE = phrases("course, courses")
_ASIDE = phrases("of, the, do, da, de, s, a")


class Sitting(NamedTuple):
    """One row of the table."""

    number: Cell | None
    name: Cell | None
    exams: list[Cell]
    detail: Cell | None
    assumed: Cell | None = None
    """The empty cell that was taken for the exam above it."""


def _is_about(header: str, topics: frozenset[str]) -> bool:
    """Such as "Exam", "Exam 2", "Nome da prova" and "Exam code"."""
    rest = [word for word in header.split() if word not in _ASIDE and not re.fullmatch(r"\d+[oa]?", word)]
    return " ".join(rest) in topics or " ".join(w for w in rest if w not in _NAME | _NUMBER) in topics


def _is_number(header: str) -> bool:
    return not _NUMBER.isdisjoint(header.split())


@dataclass(frozen=True)
class Table:
    sheet: Sheet
    header: int
    number: int | None
    """The column of the students' numbers, as `name` is of their names. One may be absent."""
    name: int | None
    exams: tuple[int, ...]
    marked: bool
    """Each exam heads a column of marks."""
    certain: bool
    """A header says "exam" in so many words."""
    surname: int | None = None
    detail: int | None = None
    """The exam's subject or code, which may tell two exams of one name apart."""

    def rows(self) -> Iterator[Sitting]:
        sheet = self.sheet
        titles = {column: cell.text for column, cell in sheet.rows[self.header].items()}
        above = Sitting(None, None, [], None)
        for row, cells in sheet.rows.items():
            if row <= self.header or all(titles.get(at) == cell.text for at, cell in cells.items()):
                continue
            number, name = (_filled(sheet, row, column) for column in (self.number, self.name))
            if any(cell and words.is_total(cell.text) for cell in (number, name)):
                continue
            if name and (surname := _filled(sheet, row, self.surname)):
                name = (
                    name if name.text.lower() in words.DITTO else name.holding(f"{name.text} {surname.text}")
                )
            if self.marked:
                exams = [sheet.at(self.header, at) for at in self.exams if values.flag(sheet.at(row, at))]
            else:
                # A list may run on to the right of the last header.
                beyond = [at for at in cells if at > max(titles)] if max(titles) in self.exams else []
                exams = [cell for at in (*self.exams, *beyond) if (cell := _filled(sheet, row, at))]
                exams = [cell for cell in exams if words.fold(cell.text) not in words.NONE]
            above = self._continued(
                Sitting(number, name, exams, _filled(sheet, row, self.detail)), row, above
            )
            yield above

    def _continued(self, sitting: Sitting, row: int, above: Sitting) -> Sitting:
        """An exam that stands before its students may be named only beside the first of them."""
        student, cell = sitting.number or sitting.name, self.sheet.at(row, self.exams[0])
        if len(self.exams) > 1 or not (student and above.exams):
            return sitting
        blank = not cell.text and cell.column < student.column
        if not blank and cell.text.lower() not in words.DITTO:
            return sitting
        detail = sitting.detail or above.detail
        return sitting._replace(exams=above.exams, detail=detail, assumed=cell if blank else None)

    def head_count(self, rows: list[Sitting]) -> Cell | None:
        """The header of "Students", if all that stands under it is one number for each exam."""
        columns = [at for at in (self.number, self.name) if at is not None]
        header = self.sheet.at(self.header, columns[0])
        if len(columns) > 1 or len(self.exams) > 1 or _STUDENTS.isdisjoint(fold(header.text).split()):
            return None
        exams = [cell.text for sitting in rows for cell in sitting.exams]
        counts = [cell.text for sitting in rows if (cell := sitting.number or sitting.name)]
        return (
            header if counts and all(map(str.isdecimal, counts)) and len(set(exams)) == len(exams) else None
        )

    def _rows_of_marks(self) -> list[dict[int, Cell]]:
        return [cells for row, cells in self.sheet.rows.items() if row > self.header and self.marked]

    def odd_headers(self) -> list[Cell]:
        """Of the few columns that say "yes" among many that have an X, as one headed "Active" would."""
        rows = self._rows_of_marks()
        worded = [
            at
            for at in self.exams
            if (marks := [c[at] for c in rows if at in c and values.flag(c[at])])
            and all(len(cell.text) > 1 or cell.text.lower() in ("s", "y") for cell in marks)
        ]
        return [self.sheet.at(self.header, at) for at in worded if 2 * len(worded) < len(self.exams)]

    def unclear_marks(self) -> list[Cell]:
        rows = self._rows_of_marks()
        counted = (cells for cells in rows if not any(words.is_total(cell.text) for cell in cells.values()))
        return [c[at] for c in counted for at in self.exams if at in c and values.flag(c[at]) is None]


def _filled(sheet: Sheet, row: int, column: int | None) -> Cell | None:
    cell = None if column is None else sheet.get(row, column)
    return None if cell is None or values.is_blank(cell) else cell


def is_about_teaching(sheet: Sheet) -> bool:
    """It has a header of teachers or of lessons a week."""
    heads = (cell for cells in islice(sheet.rows.values(), _HEADER_ROWS) for cell in cells.values())
    return any(fold(cell.text) in (*Field.TEACHER.spellings, *Field.LESSONS.spellings) for cell in heads)


def find_table(sheet: Sheet) -> Table | None:
    for row, cells in islice(sheet.rows.items(), _HEADER_ROWS):
        headers = {column: fold(cell.text) for column, cell in cells.items()}
        students = [at for at, header in headers.items() if _is_about(header, _STUDENT)]
        exams = [at for at, header in headers.items() if _is_about(header, _EXAM)]
        numbers = [at for at in students if _is_number(headers[at])]
        numbers += [at for at, header in headers.items() if header in ("matricula", "ra", "n matricula")]
        names = [at for at in students if at not in numbers]
        names += [at for at, header in headers.items() if header in _NAME]
        if not (students or numbers or (names and exams)):
            continue
        if names and not numbers:
            bare = (at for at, header in headers.items() if header in _NUMBER)
            numbers = [at for at in bare if _numbers_students(sheet, row, at, names[0])]
        surnames = [at for at, header in headers.items() if header in _SURNAME]
        subjects = [at for at, header in headers.items() if _is_about(header, _SUBJECT)]
        # Beside a module, the course is the degree.
        subjects = [at for at in subjects if not _is_about(headers[at], _COURSE)] or subjects
        listed = exams or subjects
        # Beside an exam's name, its code would be a second exam.
        listed = [at for at in listed if not _is_number(headers[at])] or listed
        details = [at for at in (*subjects, *exams) if len(listed) == 1 and at not in listed]
        others = [at for at in headers if at not in (*numbers, *names, *surnames)]
        marked = [] if listed else [at for at in others if _heads_marks(sheet, cells[at])]
        # Among subjects, "QUI" is chemistry and not Thursday.
        weekdays = [at for at in marked if words.weekday(cells[at].text) is not None]
        if 2 * len(weekdays) > len(marked):
            marked = [at for at in marked if at not in weekdays]
        if listed or len(marked) > 1:
            number, name, surname, detail = (next(iter(x), None) for x in (numbers, names, surnames, details))
            columns = tuple(listed or marked)
            return Table(sheet, row, number, name, columns, bool(marked), bool(exams), surname, detail)
    return None


def _numbers_students(sheet: Sheet, top: int, column: int, names: int) -> bool:
    """A bare "ID" may count the rows or be the exam's. A student's recurs, and always beside one name."""
    pairs = [
        (cells[column].text, fold(cells[names].text))
        for row, cells in sheet.rows.items()
        if row > top and column in cells and names in cells
    ]
    return len(dict(pairs)) == len(set(pairs)) < len(pairs)


def _heads_marks(sheet: Sheet, header: Cell) -> bool:
    if values.is_date(header) or words.is_total(header.text):
        return False
    below = [
        cells[header.column]
        for row, cells in sheet.rows.items()
        if row > header.row and header.column in cells
    ]
    # One letter, here and there, is a mark of the school's own: it will be asked about.
    texts = {fold(cell.text) for cell in below}
    if len(texts) == 1 and len(min(texts)) <= 1 and len(below) < sum(row > header.row for row in sheet.rows):
        return True
    return 2 * sum(values.flag(cell) is not None for cell in below) >= len(below)
