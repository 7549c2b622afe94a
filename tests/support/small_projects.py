"""A made-up school that fills every part of a project, and a plain one that is quick to solve."""

from dataclasses import replace
from datetime import date
from fractions import Fraction

from engine.project import Details, Project, Version
from engine.weekly.model import (
    Course,
    Day,
    Kind,
    Lesson,
    Period,
    Problem,
    Resource,
    Role,
    Slot,
    Timetable,
    Week,
)
from engine.weekly.rules.catalogue import RULES
from engine.weekly.rules.selection import Selection


def plain_school(periods=3):
    """Two days. Each teacher can give both classes their lessons on one day, so the best cost is 18."""
    teachers = tuple(Resource(name, Kind.TEACHER, name) for name in ("Ana", "João"))
    classes = tuple(Resource(name, Kind.CLASS, name) for name in ("6º A", "6º B"))
    courses = tuple(
        Course(f"{subject} {group.id}", subject, count, (teacher.id, group.id))
        for teacher, subject in zip(teachers, ("Matemática", "Português"), strict=True)
        for group, count in zip(classes, (2, 1), strict=True)
    )
    rules = (RULES["teacher-days"](weight=Fraction(9)),)
    problem = Problem(Week.regular(("Segunda", "Terça"), periods), teachers + classes, courses, rules)
    return Project(problem, Timetable.empty(problem))


def spread_out(project):
    """The plain school with a valid timetable in which both teachers come on both days: cost 36."""
    starts = [(0, 0), (1, 0), (0, 1), (0, 1), (1, 1), (1, 0)]
    lessons = zip(project.timetable.lessons, starts, strict=True)
    return project.with_timetable(Timetable(tuple(replace(one, start=Slot(*at)) for one, at in lessons)))


def full_school():
    """Its frozen copy is tests/infra/frozen/school-1.horarium. Neither may change."""
    periods = (
        Period("1ª", 420, 470, "Manhã"),
        Period("2ª", 470, 520, "Manhã", break_after="Recreio"),
        Period(shift="Manhã", break_after=""),
        Period("Almoço", closed=True),
    )
    resources = (
        Resource("t1", Kind.TEACHER, "Conceição", frozenset({Slot(1, 0)}), frozenset({Slot(0, 2)})),
        Resource("t2", Kind.TEACHER, "Vaga", tags=frozenset({"novo", "inglês"}), vacant=True),
        Resource("c", Kind.CLASS, '7º "A"', size=30, extras=(("note", "kept"),)),
        Resource("g", Kind.CLASS, "Grupo 1", parent="c", division="Línguas"),
        Resource("r", Kind.ROOM, "Laboratório", size=35, building="Anexo"),
    )
    courses = (
        Course("m", "Ciências", 3, ("t1", "c"), (Role(Kind.ROOM, ("r",)),), (2, 1), max_per_day=2),
        Course("i", "Inglês", 2, ("t2", "g"), doubles=1, workload=Fraction(5, 2)),
    )
    rules = (
        RULES["teacher-days"](weight=Fraction(4667, 1000)),
        RULES["teacher-gaps"](who=Selection(resources=("t1",)), hard=True, note="pedido dela"),
    )
    week = Week((Day("Segunda", periods), Day("Terça", periods[:3])))
    problem = Problem(week, resources, courses, rules, "Escola Inventada")
    placed = (Lesson("m", Slot(0, 0), 2, ("r",), True), Lesson("i", Slot(1, 1)))
    earlier = replace(problem, courses=courses[:1])
    return Project(
        problem,
        Timetable(placed).fitted(problem),
        (
            Version("Rascunho", problem, Timetable.empty(problem), "2026-02-02T08:00:00"),
            Version("Sem inglês", earlier, Timetable.empty(earlier)),
        ),
        unsupported=("A rule of another program",),
        origin="workbook",
        details=Details("1º semestre", "Secretaria", b"\x89PNG", date(2026, 2, 2), date(2026, 7, 3)),
        answers={"mark": "cannot"},
        extras={"other.key": "<kept/>"},
    )
