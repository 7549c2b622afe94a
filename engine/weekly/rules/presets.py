"""Sets of rules that give a newcomer a good start in one click."""

from dataclasses import dataclass
from fractions import Fraction

from engine.i18n import N_
from engine.weekly.rules.always import AllPlaced
from engine.weekly.rules.base import Rule
from engine.weekly.rules.compact import MissingDoubles, TeacherDays, TeacherGaps
from engine.weekly.rules.courses import BlocksStartOdd, CourseMaxDaily, CourseMinDays
from engine.weekly.rules.crowding import SpreadExams
from engine.weekly.rules.daily import ClassLoneLessons, ClassMaxInARow, ClassSingleLesson
from engine.weekly.rules.days import ClassDays
from engine.weekly.rules.disliked import ClassDislikedDay, DislikedPeriods
from engine.weekly.rules.gaps import ClassGaps, ClassStartsEarly
from engine.weekly.rules.moving import ClassOneRoom, CourseOneRoom
from engine.weekly.rules.patterns import ThreeOnADay, TwoInARow, TwoOnADay
from engine.weekly.rules.placing import NotLast
from engine.weekly.rules.rest import TeacherDaysTogether
from engine.weekly.rules.rooms import AvoidRooms, EmptySeats, RoomCapacity, RoomCleaning, RoomFeatures
from engine.weekly.rules.selection import Selection
from engine.weekly.rules.staffing import OneTeacher, PreferredSubjects, WantedHours
from engine.weekly.rules.subjects import SubjectMaxDaily

DEMANDING = Selection(tags=("demanding", "difícil"))
"""A school tags its courses in its own language."""


@dataclass(frozen=True)
class Preset:
    name: str
    title: str
    """Marked with `N_`, as is `description`."""
    description: str
    rules: tuple[Rule, ...]


COMPACT_TEACHERS = Preset(
    "compact-teachers",
    N_("Compact teachers"),
    N_("Teachers come on few days and have few gaps; then the doubles that you asked for."),
    (TeacherDays(weight=Fraction(9)), TeacherGaps(weight=Fraction(3)), MissingDoubles()),
)

DEFAULT = Preset(
    "default",
    N_("Recommended"),
    N_("Compact teachers, classes without gaps, and respect for disliked periods and the needs of rooms."),
    (
        *COMPACT_TEACHERS.rules,
        ClassGaps(weight=Fraction(20)),
        ClassStartsEarly(weight=Fraction(10)),
        DislikedPeriods(weight=Fraction(4)),
        RoomCapacity(weight=Fraction(30), by_seat=False),
        RoomFeatures(weight=Fraction(30)),
        OneTeacher(hard=True),
    ),
)

DOUBLES_FIRST = Preset(
    "doubles-first",
    N_("Doubles first"),
    N_("No gaps for teachers above all; then as many doubles as can be; then seldom three on a day."),
    (
        TeacherGaps(weight=Fraction(100_000), by_run=True),
        TwoInARow(weight=Fraction(100), reward=True, by_teacher=True),
        ThreeOnADay(by_teacher=True),
    ),
)

SPREAD_OUT = Preset(
    "spread-out",
    N_("Spread-out subjects"),
    N_("Never three lessons of a course on a day, and seldom two; then few gaps for teachers."),
    (
        ThreeOnADay(hard=True, by_teacher=True),
        TwoOnADay(weight=Fraction(100), by_teacher=True),
        TeacherGaps(by_run=True),
    ),
)

EVENING_COLLEGE = Preset(
    "evening-college",
    N_("Evening college"),
    N_("Teachers are chosen, Saturdays avoided, and courses tagged “demanding” kept apart and early."),
    (
        ClassGaps(weight=Fraction(2), by_run=True),
        TeacherDaysTogether(weight=Fraction("1.5"), by_run=True),
        ClassDays(weight=Fraction("3.5")),
        ClassDislikedDay(weight=Fraction("4.667")),
        CourseMaxDaily(weight=Fraction(4)),
        SubjectMaxDaily(weight=Fraction("2.5"), only=DEMANDING),
        NotLast(weight=Fraction("2.333"), who=DEMANDING, periods=2),
        PreferredSubjects(weight=Fraction("3.167")),
        WantedHours(weight=Fraction("1.667")),
        OneTeacher(hard=True),
        BlocksStartOdd(hard=True),
    ),
)

EXAMS = Preset(
    "exams",
    N_("Exams"),
    N_("Each student's exams are as far apart as can be, in rooms that are large enough."),
    (SpreadExams(), RoomCapacity(hard=True, by_seat=False)),
)

CURRICULA = Preset(
    "curricula",
    N_("University curricula"),
    N_("Seats for all, courses on several days and in one room, and no lone lecture in a curriculum."),
    (
        RoomCapacity(),
        CourseMinDays(weight=Fraction(5)),
        ClassLoneLessons(weight=Fraction(2)),
        CourseOneRoom(),
    ),
)

POST_ENROLMENT = Preset(
    "post-enrolment",
    N_("Enrolled students"),
    N_(
        "Rooms must suit. Students are spared the last period, three events in a row and a day with just one."
    ),
    (
        AllPlaced(hard=True, by_attendance=True),
        RoomCapacity(hard=True, by_seat=False),
        RoomFeatures(hard=True),
        NotLast(by_attendance=True),
        ClassMaxInARow(most=2),
        ClassSingleLesson(),
    ),
)

ROOMS = Preset(
    "rooms",
    N_("Room assignment"),
    N_("Rooms must be large enough. Then features, few changes of room, time to clean and few empty seats."),
    (
        RoomCapacity(hard=True, by_seat=False),
        RoomFeatures(weight=Fraction(200)),
        AvoidRooms(weight=Fraction(100)),
        CourseOneRoom(weight=Fraction(50)),
        ClassOneRoom(weight=Fraction(30)),
        RoomCleaning(weight=Fraction(20)),
        EmptySeats(),
    ),
)

PRESETS = {
    preset.name: preset
    for preset in (
        DEFAULT,
        COMPACT_TEACHERS,
        DOUBLES_FIRST,
        SPREAD_OUT,
        EVENING_COLLEGE,
        CURRICULA,
        POST_ENROLMENT,
        EXAMS,
        ROOMS,
    )
}
