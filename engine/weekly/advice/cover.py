"""Who can stand in for an absent teacher."""

from collections.abc import Iterator
from typing import NamedTuple

from engine.i18n import _, ngettext
from engine.weekly.advice.statistics import busy_times, gaps
from engine.weekly.model import Course, Kind, Problem, Resource, Timetable
from engine.weekly.primitives import Layout, Track


class Substitute(NamedTuple):
    teacher: Resource
    reasons: tuple[str, ...]


class Vacancy(NamedTuple):
    """One period of a lesson that has lost its teacher."""

    time: int
    course: Course
    substitutes: tuple[Substitute, ...]
    """Everyone who is free and available then, best first."""


def cover(problem: Problem, timetable: Timetable, absent: str, day: int) -> list[Vacancy]:
    """Being at school that day counts most; then the subject, the class, little waiting and a light day."""
    layout = Layout(problem, timetable)
    tracks = [layout.on(Track(atom)) for atom in problem.atoms_of[absent]]
    colleagues = [
        _Colleague(layout, teacher, day)
        for teacher in problem.of_kind(Kind.TEACHER)
        if teacher.id != absent and not teacher.vacant and not teacher.members
    ]
    vacancies = []
    for time in problem.week.by_day[day]:
        for position in sorted({x for track in tracks for x in track.get(time, ())}):
            course = problem.course[timetable.lessons[position].course]
            free = sorted((c for c in colleagues if time not in c.barred), key=lambda c: c.rank(course, time))
            substitutes = tuple(Substitute(c.teacher, tuple(c.reasons(course, time))) for c in free)
            vacancies.append(Vacancy(time, course, substitutes))
    return vacancies


class _Colleague:
    def __init__(self, layout: Layout, teacher: Resource, day: int) -> None:
        self.problem, self.teacher = layout.problem, teacher
        busy = busy_times(layout, teacher.id)
        self.barred = busy | self.problem.unavailable[teacher.id]
        self.disliked = layout.week.times(teacher.disliked)
        self.today = busy.intersection(layout.week.by_day[day])
        self.gaps = gaps(layout, self.today)
        taught = {layout.lessons[x].course for at in layout.on(Track(teacher.id)).values() for x in at}
        courses = [self.problem.course[course] for course in taught]
        self.subjects = {course.subject for course in courses if course.subject}
        self.classes = {group for course in courses for group in self.problem.fixed(course, Kind.CLASS)}

    def knows_class(self, course: Course) -> bool:
        return not self.classes.isdisjoint(self.problem.fixed(course, Kind.CLASS))

    def waiting(self, time: int) -> int:
        """0 in a gap, 1 next to a lesson, and so on."""
        return 0 if time in self.gaps else min((abs(time - other) for other in self.today), default=0)

    def rank(self, course: Course, time: int) -> tuple[int, ...]:
        return (
            not self.today,
            time in self.disliked,
            course.subject not in self.subjects,
            not self.knows_class(course),
            self.waiting(time),
            len(self.today),
        )

    def reasons(self, course: Course, time: int) -> Iterator[str]:
        if course.subject in self.subjects:
            yield _("teaches this subject")
        if self.knows_class(course):
            yield _("knows this class")
        if time in self.gaps:
            yield _("has a gap then")
        if time in self.disliked:
            yield _("would rather not teach then")
        if count := len(self.today):
            yield ngettext("{count} lesson that day", "{count} lessons that day", count).format(count=count)
        else:
            yield _("not at school that day")
