"""Carter, Laporte and Lee's exams: a `.crs` of exams and sizes, and a `.stu` of each student's exams."""

from collections import Counter
from dataclasses import replace
from pathlib import Path

from engine.errors import InputError, Notice
from engine.formats import registry
from engine.formats.interface import OpenQuestions, Options, Question, Source, Target
from engine.formats.text import line_place
from engine.formats.university import building, exam_session, holding, lines, toronto_solution
from engine.formats.university.building import Weekly
from engine.formats.university.lines import Line
from engine.formats.university.toronto_solution import exam_key, exam_named
from engine.i18n import _
from engine.weekly.model import Resource

SIZES = "sizes"


def recognises(source: Source) -> bool:
    return lines.ends_with(source, ".crs", ".stu")


def read(source: Source) -> Weekly:
    if source.path.suffix.lower() == ".crs":
        return _read_pair(source, source.companion(".stu"))
    return _read_pair(source.companion(".crs"), source)


def _read_pair(crs: Source, stu: Source) -> Weekly:
    with registry.reading(crs):
        exams = _exams(crs)
    sitters: dict[str, list[str]] = {line.words[0]: [] for line in exams.values()}
    students: list[Resource] = []
    notices: list[Notice] = []
    repeats: Counter[str] = Counter()
    with registry.reading(stu):
        for line in lines.lines_of(stu):
            students.append(student := building.numbered_student(line.number))
            for word in line.words:
                exam = exam_named(line, word, exams).words[0]
                if student.id in sitters[exam][-1:]:
                    repeats[exam] += 1
                    notices.append(replace(line.notice(lines.counted_once(word)), file=str(stu.path)))
                else:
                    sitters[exam].append(student.id)

    questions = exam_session.questions(crs.options, days_too=False)
    for line in exams.values():
        exam, size = line.words[0], int(line.words[1])
        if size - len(sitters[exam]) not in (0, repeats[exam]) and crs.options.get(SIZES) != "ignore":
            message = _(
                "Exam {exam} should have {size} students, but {file} gives it {count}. "
                "That file may have been cut short."
            ).format(exam=exam, size=size, file=stu.path.name, count=len(sitters[exam]))
            choices = (("ignore", _("Go on with the students as listed")),)
            questions.append(Question(SIZES, message, choices, f"{crs.path.name}, {line_place(line.number)}"))
            break
    if questions:
        raise OpenQuestions(questions)
    week = exam_session.session(crs.options)
    return building.finished(exam_session.problem_of(crs.path.stem, week, students, sitters), notices)


def _exams(crs: Source) -> dict[str, Line]:
    exams: dict[str, Line] = {}
    for line in lines.lines_of(crs):
        line.expect(2, _("exam, students"))
        line.integer(1, _("The number of students"))
        if exams.setdefault(exam_key(line.words[0]), line) is not line:
            raise line.repeated(line.words[0])
    if not exams:
        raise InputError(_("The file is empty."), _("Use another copy of it, or save it again."))
    return exams


def write(project: Weekly, target: Target) -> dict[Path, bytes]:
    problem = project.problem
    holding.need_single_lessons(problem)
    word = toronto_solution.exam_words(problem)
    sittings = [problem.courses_on[student] for student in holding.pupils(problem)]
    sizes = Counter(exam for own in sittings for exam in own)
    contents = {
        target.path.with_suffix(".crs"): lines.joined([(word[exam], sizes[exam]) for exam in word]),
        target.path.with_suffix(".stu"): lines.joined(
            [tuple(word[exam] for exam in own) for own in sittings]
        ),
    }
    options = Options({exam_session.PERIODS: str(problem.week.size)})
    written = _read_pair(*(Source(path, content, options) for path, content in contents.items()))
    holding.warn_of_losses(problem, written.problem, target)
    target.warn(
        _("These files do not hold the number of periods, which is {count}.").format(count=problem.week.size),
        _("It is asked for when they are opened."),
    )
    return {**contents, **holding.beside(project, target, ".sol", toronto_solution.write)}
