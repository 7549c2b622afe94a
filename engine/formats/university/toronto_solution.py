"""The `.sol` of exams: `exam period` for each, with periods counted from 0."""

from collections.abc import Mapping
from typing import TypeVar

from engine.formats.interface import Source, Target
from engine.formats.university import holding, lines
from engine.formats.university.building import Weekly
from engine.formats.university.lines import Line
from engine.i18n import _
from engine.weekly.model import Lesson, Problem, Timetable

V = TypeVar("V")


def exam_key(word: str) -> str:
    """Files write one exam as 0007 and as 7."""
    return word.lstrip("0") or "0" if word.isdecimal() else word


def exam_named(line: Line, word: str, exams: Mapping[str, V]) -> V:
    return line.known(
        key if (key := exam_key(word)) in exams else word, exams, _('There is no exam "{name}".')
    )


def exam_words(problem: Problem) -> dict[str, str]:
    """By course. No two have the same key."""
    words = holding.course_words(problem)
    keys = holding.single_words(map(exam_key, words))
    return {
        course.id: word if key == exam_key(word) else key
        for (word, course), key in zip(words.items(), keys, strict=True)
    }


def recognises(source: Source) -> bool:
    first = lines.opening(source)
    if lines.ends_with(source, ".sol"):
        return not first or len(first[0]) <= 2
    pairs = all(len(words) == 2 and lines.is_integer(words[1]) for words in first[:3])
    return bool(first) and pairs and not lines.ends_with(source, ".sln", ".crs", ".stu", ".csv", ".tsv")


def read_solution(source: Source, project: Weekly) -> Timetable:
    problem, slots = project.problem, project.problem.week.slots
    holding.need_single_lessons(problem)
    exams = {exam_key(word): course for course, word in exam_words(problem).items()}
    lessons: dict[str, Lesson] = {}
    for line in lines.lines_of(source):
        line.expect(2, _("exam, period"))
        exam = exam_named(line, line.words[0], exams)
        if exam in lessons:
            raise line.repeated(line.words[0])
        lessons[exam] = Lesson(exam, slots[line.integer(1, _("The period"), 0, len(slots) - 1)])
    return Timetable(tuple(lessons.values())).fitted(problem)


def write(project: Weekly, target: Target) -> bytes:
    problem, lessons = project.problem, project.timetable.lessons
    holding.need_single_lessons(problem)
    holding.warn_of_lost_choices(project, target, holds_room=False)
    word = exam_words(problem)
    return lines.joined(
        [(word[x.course], problem.week.time(x.start)) for x in lessons if x.start is not None]
    )
