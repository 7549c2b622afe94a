"""Writes the made-up faculty of `resources/samples`: `python -m tools.sample_term`."""

from dataclasses import replace
from random import Random

import engine
import resources
from engine.project import Details, Project
from engine.semester.model import (
    Class,
    Configuration,
    Course,
    Distribution,
    Kind,
    Problem,
    Room,
    Student,
    Subpart,
    Time,
    Timetable,
    Weights,
)

HOUR = 12
EVERY_WEEK, ODD_WEEKS, EVEN_WEEKS = 0b111111111111, 0b010101010101, 0b101010101010
HALL, A1, A2, LAB, COMPUTERS = range(5)
ROOMS = (
    Room("Main hall", 80, (Time(0b10000, EVERY_WEEK, 13 * HOUR, 5 * HOUR),)),
    Room("Room A1", 40),
    Room("Room A2", 24),
    Room("Science lab", 16, (Time(0b00001, EVERY_WEEK, 8 * HOUR, 4 * HOUR),), ((HALL, 4), (A1, 4), (A2, 4))),
    Room("Computer lab", 20),
)
# Name, code, teacher, and the groups under the lecture: their name, number and room.
COURSES = (
    ("Calculus", "CAL", 0, ("Tutorial", 3, A2)),
    ("Linear Algebra", "ALG", 0, None),
    ("Physics", "PHY", 1, ("Lab", 4, LAB)),
    ("Chemistry", "CHE", 2, ("Lab", 3, LAB)),
    ("Biology", "BIO", 2, ("Lab", 2, LAB)),
    ("Programming", "PRO", 3, ("Lab", 3, COMPUTERS)),
    ("Databases", "DAT", 3, ("Lab", 2, COMPUTERS)),
    ("Statistics", "STA", 1, ("Tutorial", 2, A2)),
    ("Economics", "ECO", 4, None),
    ("Academic Writing", "WRI", 4, None),
)
# Students, the courses that they all take, and those of which each takes one.
PROGRAMMES = ((24, (0, 1, 2, 5), (3, 8, 9)), (20, (0, 5, 6, 7), (1, 8, 9)), (20, (2, 3, 4, 7), (0, 8, 9)))


def term() -> Problem:
    random = Random(1)
    wishes = [(*core, random.choice(free)) for size, core, free in PROGRAMMES for _ in range(size)]
    times: dict[Time, int] = {}
    classes: list[Class] = []
    courses, rules = [], []
    teaching: dict[int, list[int]] = {}

    def add(
        name: str, limit: int, options: list[Time], rooms: dict[int, int], parent: int | None = None
    ) -> int:
        late = (2 * (time.start >= 16 * HOUR) + (time.start < 9 * HOUR) for time in options)
        allowed = tuple(
            (times.setdefault(time, len(times)), p) for time, p in zip(options, late, strict=True)
        )
        classes.append(Class(name, limit, allowed, tuple(rooms.items()), parent))
        return len(classes) - 1

    lectures = [Time(days, EVERY_WEEK, hour * HOUR, 20) for days in (5, 10, 20) for hour in (8, 10, 14, 16)]
    for position, (name, code, teacher, groups) in enumerate(COURSES):
        size = sum(position in wish for wish in wishes)
        lecture = add(f"{code} Lecture", size + 4, lectures, {HALL: 0} if size > 36 else {A1: 0, HALL: 2})
        teaching.setdefault(teacher, []).append(lecture)
        subparts = [Subpart("Lecture", (lecture,))]
        if groups:
            kind, count, room = groups
            patterns = (ODD_WEEKS, EVEN_WEEKS) if room == LAB else (EVERY_WEEK,)
            options = [
                Time(1 << day, w, hour * HOUR, 22)
                for day in range(5)
                for hour in (8, 10, 14, 16)
                for w in patterns
            ]
            rooms = {room: 0, A1: 1} if room == A2 else {room: 0}
            own = tuple(
                add(f"{code} {kind} {n + 1}", size // count + 2, options, rooms, lecture)
                for n in range(count)
            )
            subparts.append(Subpart(kind, own))
            rules += [
                Distribution(Kind.SAME_ATTENDEES, (lecture, *own)),
                Distribution(Kind.MAX_DAYS, own, (2,), 1),
            ]
            rules += [Distribution(Kind.PRECEDENCE, (lecture, c), (), 1) for c in own]
        courses.append(Course(name, (Configuration("Standard", tuple(subparts)),)))
    for taught in map(tuple, teaching.values()):
        rules += [
            Distribution(Kind.SAME_ATTENDEES, taught),
            Distribution(Kind.WORK_DAY, taught, (7 * HOUR,), 2),
        ]
    students = tuple(Student(str(2001 + number), wish) for number, wish in enumerate(wishes))
    parts = tuple(times), ROOMS, tuple(classes), tuple(courses), tuple(rules), students
    return Problem("Made-up Faculty of Science", 7, 12, 24 * HOUR, Weights(2, 1, 5, 3), *parts)


def main() -> None:
    problem = term()
    project = Project(problem, Timetable.empty(problem), details=Details(heading="A made-up term"))
    result = engine.solve(project, iterations=300_000, workers=1, seed=1)
    assert result.score and result.timetable and not result.score.hard
    engine.save(
        replace(project, timetable=result.timetable),
        resources.FOLDER / "samples" / "university-term.horarium",
    )


if __name__ == "__main__":
    main()
