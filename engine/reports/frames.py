"""The timetable, its statistics and its violations as pandas frames. Their column names are promised."""

from collections.abc import Iterator
from typing import Any

import pandas

from engine.project import AnyProject
from engine.reports import figures
from engine.reports.contents import Contents
from engine.reports.shapes import clock

SCHOOL = ("day", "period", "starts", "ends", "class", "subject", "teacher", "room", "locked", "course")
TERM = ("day", "starts", "ends", "weeks", "course", "class", "room", "students", "locked")
STATISTICS = ("kind", "name", "lessons", "unplaced", "days", "longest_day", "gaps", "hard", "soft")
VIOLATIONS = ("rule", "hard", "cost", "message")


def frames(project: AnyProject) -> dict[str, Any]:
    contents = Contents(project)
    if project.kind == "weekly":
        days = [day.name for day in project.problem.week.days]
        timetable = pandas.DataFrame(list(_periods(project)), columns=SCHOOL).astype({"period": "Int64"})
    else:
        days = list(contents.meetings.frame.days)
        timetable = pandas.DataFrame(list(_meetings(project, days)), columns=TERM)
    timetable["day"] = pandas.Categorical(timetable["day"], list(dict.fromkeys(days)), ordered=True)
    loads = [
        (key, load.owner.name, *load[1:])
        for key in figures.COUNTED
        for load in figures.loads(contents.ruler, list(contents.owners(key)))
    ]
    violations = [
        (v.rule, v.hard, float(v.cost), v.message) for v in contents.meetings.board.score.violations
    ]
    return {
        "timetable": timetable.sort_values(["day", timetable.columns[1]], kind="stable", ignore_index=True),
        "statistics": pandas.DataFrame(loads, columns=STATISTICS).astype({"gaps": "Int64"}),
        "violations": pandas.DataFrame(violations, columns=VIOLATIONS),
    }


def _periods(project: AnyProject) -> Iterator[tuple[object, ...]]:
    problem, week = project.problem, project.problem.week
    for lesson in project.timetable.lessons:
        course = problem.course[lesson.course]
        held = [problem.resource[x] for x in (*course.resources, *lesson.chosen) if x is not None]
        group, teacher, room = (
            ", ".join(each.name for each in held if each.kind == kind) or None
            for kind in ("class", "teacher", "room")
        )
        for step in range(lesson.length):
            when: tuple[object, ...] = (None,) * 4
            if lesson.start is not None:
                time = week.time(lesson.start) + step
                period = week.periods[time]
                bells = clock(period.starts) or None, clock(period.ends) or None
                when = week.day_name(time), week.slots[time].period + 1, *bells
            yield *when, group, course.subject, teacher, room, lesson.locked, course.id


def _meetings(project: AnyProject, days: list[str]) -> Iterator[tuple[object, ...]]:
    from engine.semester.model import bits

    problem, timetable = project.problem, project.timetable
    for at, place in enumerate(timetable.placements):
        names = problem.courses[problem.course_of[at]].id, problem.classes[at].id
        students = len(timetable.rosters[at])
        if place is None:
            yield None, None, None, (), *names, None, students, False
            continue
        time = problem.times[place.time]
        bells = clock(problem.minutes(time.start)), clock(problem.minutes(time.end))
        weeks = tuple(week + 1 for week in bits(time.weeks))
        room = None if place.room is None else problem.rooms[place.room].id
        for day in bits(time.days):
            yield days[day], *bells, weeks, *names, room, students, place.locked
