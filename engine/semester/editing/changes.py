"""The differences between two timetables, whose terms may differ too. Things are matched by their ids."""

from collections import defaultdict
from collections.abc import Iterator

from engine.editing import Change
from engine.i18n import _
from engine.semester import sentences, words
from engine.semester.model import Problem, Timetable


def between(old_problem: Problem, old: Timetable, problem: Problem, new: Timetable) -> list[Change]:
    before, after = _places(old_problem, old), _places(problem, new)
    found = []
    for name in before | after:
        (was, old_c), (now, c) = before.get(name, ((), 0)), after.get(name, ((), -1))
        if was != now:
            about, timetable, position = (problem, new, c) if now else (old_problem, old, old_c)
            whom = tuple(words.student_name(about, student) for student in timetable.rosters[position])
            what = words.class_name(about, position)
            if was[:1] == now[:1]:  # It stays at its time, which is then said once.
                what, was, now = f"{what}, {was[0]}", was[1:] or ("—",), now[1:] or ("—",)
            found.append(Change(what, ", ".join(was), ", ".join(now), whom, (c,) if now else ()))
    return [*found, *_enrolments(old_problem, old, problem, new)]


def _places(problem: Problem, timetable: Timetable) -> dict[str, tuple[tuple[str, ...], int]]:
    return {
        section.id: (words.time_and_room(problem, place) if place else (_("Not placed"),), c)
        for c, (section, place) in enumerate(zip(problem.classes, timetable.placements, strict=True))
    }


def _enrolments(old_problem: Problem, old: Timetable, problem: Problem, new: Timetable) -> Iterator[Change]:
    """Students who make the same change within a course share a line."""
    earlier = {student.id: taken for student, taken in zip(old_problem.students, old.enrolments, strict=True)}
    alike: dict[tuple[tuple[int, ...], tuple[int, ...]], list[int]] = defaultdict(list)
    for position, (student, taken) in enumerate(zip(problem.students, new.enrolments, strict=True)):
        had = {old_problem.classes[c].id: c for c in earlier.get(student.id, ())}
        has = {problem.classes[c].id: c for c in taken}
        courses: dict[str, tuple[list[int], list[int]]] = defaultdict(lambda: ([], []))
        for side, (about, own, other) in enumerate(((old_problem, had, has), (problem, has, had))):
            for c in (c for name, c in own.items() if name not in other):
                courses[about.courses[about.course_of[c]].id][side].append(c)
        for left, joined in courses.values():
            alike[tuple(left), tuple(joined)].append(position)
    for (gone, come), students in alike.items():
        whom = tuple(words.student_name(problem, student) for student in students)
        before, after = words.class_names(old_problem, gone), words.class_names(problem, come)
        yield Change(sentences.student_names(problem, students), before, after, whom, come)
