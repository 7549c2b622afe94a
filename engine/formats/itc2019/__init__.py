"""The XML of the International Timetabling Competition 2019, in which a term and its solution are apart."""

from engine.formats.interface import Source, Target
from engine.formats.itc2019 import instance, solution
from engine.formats.itc2019.reader import Reader
from engine.project import Project
from engine.semester.model import Problem, Timetable


def read(source: Source) -> Project[Problem, Timetable]:
    reader = Reader(source.xml)
    problem = reader.problem()
    return Project(problem, Timetable.empty(problem), notices=tuple(reader.notices))


def write(project: Project[Problem, Timetable], target: Target) -> bytes:
    """The solution, or the instance while there is no solution to write."""
    started = any(project.timetable.placements) or any(project.timetable.enrolments)
    return solution.write(project, target) if started else instance.write(project, target)
