"""The weekly problem and its timetable. Everything is immutable, so a snapshot costs nothing."""

from engine.weekly.model.course import Course, Role
from engine.weekly.model.problem import Problem
from engine.weekly.model.resource import Atom, Extras, Kind, Resource
from engine.weekly.model.timetable import Lesson, Timetable
from engine.weekly.model.week import Day, Period, Slot, Week

__all__ = [
    "Atom",
    "Course",
    "Day",
    "Extras",
    "Kind",
    "Lesson",
    "Period",
    "Problem",
    "Resource",
    "Role",
    "Slot",
    "Timetable",
    "Week",
]
