"""Curriculum-based timetabling, track 3 of the International Timetabling Competition 2007."""

from pathlib import Path

from engine.formats.interface import Source, Target
from engine.formats.university import curriculum_solution, holding, lines
from engine.formats.university.building import Weekly
from engine.formats.university.curriculum_reader import Reader, header_in
from engine.weekly.lowering import demands
from engine.weekly.model import Kind, Problem, Slot
from engine.weekly.rules.courses import CourseMinDays, SameDayAdjacent
from engine.weekly.rules.daily import ClassMaxDaily, ClassMinDaily
from engine.weekly.rules.rooms import AvoidRooms

Rows = list[tuple[object, ...]]


def recognises(source: Source) -> bool:
    first = lines.opening(source)
    headers = [words for words in first if ":" in "".join(words) and header_in(words)]
    return len(headers) >= 3 or lines.ends_with(source, ".ctt", ".ectt")


def read(source: Source) -> Weekly:
    return Reader(lines.lines_of(source)).project()


def write(project: Weekly, target: Target) -> dict[Path, bytes]:
    problem = project.problem
    content = lines.joined(_Writer(problem, target.path.suffix.lower() == ".ectt").rows())
    holding.warn_of_losses(problem, read(Source(target.path, content)).problem, target)
    return {target.path: content, **holding.beside(project, target, ".sol", curriculum_solution.write)}


class _Writer:
    def __init__(self, problem: Problem, extended: bool) -> None:
        self._problem, self._extended = problem, extended
        self._word = {course.id: word for word, course in holding.course_words(problem).items()}
        self._rooms = holding.resource_words(problem, Kind.ROOM)
        self._periods = max(len(day.periods) for day in problem.week.days)

    def rows(self) -> Rows:
        problem = self._problem
        curricula, barred = self._curricula(), self._barred()
        head: Rows = [
            ("Name:", "_".join(problem.name.split()) or "Horarium"),
            ("Courses:", len(problem.courses)),
            ("Rooms:", len(self._rooms)),
            ("Days:", len(problem.week.days)),
            ("Periods_per_day:", self._periods),
            ("Curricula:", len(curricula)),
        ]
        sections = {
            "COURSES:": self._courses(),
            "ROOMS:": self._room_rows(),
            "CURRICULA:": curricula,
            "UNAVAILABILITY_CONSTRAINTS:": barred,
        }
        if self._extended:
            unsuitable = sections["ROOM_CONSTRAINTS:"] = self._unsuitable()
            least = next((r.least for r in problem.rules if isinstance(r, ClassMinDaily)), 0)
            most = next((r.most for r in problem.rules if isinstance(r, ClassMaxDaily)), self._periods)
            head += [
                ("Min_Max_Daily_Lectures:", least, most),
                ("UnavailabilityConstraints:", len(barred)),
                ("RoomConstraints:", len(unsuitable)),
            ]
        else:
            head.append(("Constraints:", len(barred)))
        return [
            *head,
            *(row for title, rows in sections.items() for row in ((), (title,), *rows)),
            (),
            ("END.",),
        ]

    def _courses(self) -> Rows:
        problem = self._problem
        least = {d.target.id: d.rule.least for d in demands(problem) if isinstance(d.rule, CourseMinDays)}
        grouped = {c.id for r in problem.rules if isinstance(r, SameDayAdjacent) for c in r.targets(problem)}
        teachers = problem.of_kind(Kind.TEACHER)
        # The format needs a teacher for every course, so one with none gets its own.
        untaught = [course.id for course in problem.courses if not problem.fixed(course, Kind.TEACHER)]
        names = holding.single_words([*(t.name for t in teachers), *(self._word[x] for x in untaught)])
        of_teacher = dict(zip((teacher.id for teacher in teachers), names, strict=False))
        stand_ins = dict(zip(untaught, names[len(teachers) :], strict=True))
        return [
            (
                self._word[course.id],
                stand_ins.get(course.id) or of_teacher[problem.fixed(course, Kind.TEACHER)[0].id],
                course.periods,
                least.get(course.id, 0),
                problem.attendance(course),
                *([int(course.id in grouped)] if self._extended else []),
            )
            for course in problem.courses
        ]

    def _room_rows(self) -> Rows:
        largest = max(map(self._problem.attendance, self._problem.courses), default=0)
        sites = dict.fromkeys(room.building for room in self._rooms.values())
        number = {site: site if all(map(str.isdecimal, sites)) else at for at, site in enumerate(sites)}
        return [
            (word, largest if room.size is None else room.size, *([number[room.building]] * self._extended))
            for word, room in self._rooms.items()
        ]

    def _curricula(self) -> Rows:
        problem, atoms = self._problem, holding.pupils(self._problem)
        names = holding.single_words(problem.atom[atom].name for atom in atoms)
        return [
            (name, len(problem.courses_on[atom]), *(self._word[x] for x in problem.courses_on[atom]))
            for name, atom in zip(names, atoms, strict=True)
        ]

    def _barred(self) -> Rows:
        week = self._problem.week
        grid = [Slot(day, period) for day in range(len(week.days)) for period in range(self._periods)]
        return [
            (self._word[course], *slot)
            for course, times in holding.open_times(self._problem).items()
            for slot in grid
            if not (week.has(slot) and times >> week.time(slot) & 1)
        ]

    def _unsuitable(self) -> Rows:
        avoided: dict[str, set[str]] = {course: set() for course in self._word}
        for rule in self._problem.rules:
            if isinstance(rule, AvoidRooms):
                for course in rule.targets(self._problem):
                    avoided[course.id].update(rule.rooms)
        return [
            (self._word[course], word)
            for course, rooms in avoided.items()
            for word, room in self._rooms.items()
            if room.id in rooms
        ]
