"""The constraints that are simply one of our rules, for the reader and the writer alike."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from engine.weekly.rules import advanced_day as day
from engine.weekly.rules import between, crowding, daily, days, gaps, moving, placing, rest, subjects
from engine.weekly.rules.base import Rule

PIN = "Placed by Horarium"
"""The comment on the constraints that only record our timetable. Stored files depend on it."""

INTERVAL, SELECTED = "Interval_Start_Hour", "Selected_Time_Slot"
"""The two ways in which a constraint gives a rule's `slots`."""
TAGS = ("Activity_Tag", "First_Activity_Tag", "Second_Activity_Tag")
FLAGS = {"Allow_Empty_Days": True, "Allow_Empty_Slots": False, "Circular": True}
EXCEPTION = "Allow_One_Day_Exception_of_Plus_One"
"""A flag in the file, and a count of 0 or 1 in the rule."""


@dataclass(frozen=True)
class Kind:
    rule: type[Rule]
    fields: Mapping[str, str] = field(default_factory=dict)
    """The tag that holds each field of the rule."""
    given: Mapping[str, Any] = field(default_factory=dict)
    """Fields that the kind itself settles."""
    may_be_soft: bool = False
    space: bool = False
    least: int = 0
    """The least number that FET takes."""
    ids: tuple[str, ...] = ()
    """The tags of its activities, if it has one for each."""


def _both(
    teachers: type[Rule], students: type[Rule], fields: Mapping[str, str], **more: Any
) -> tuple[Kind, Kind]:
    return Kind(teachers, fields, **more), Kind(students, fields, **more)


def _moves(what: str) -> dict[str, tuple[Kind, Kind]]:
    more = {"given": {"by_room": what == "Room"}, "space": True}
    return {
        f"Max{what}ChangesPerDay": _both(
            moving.TeacherBuildingChangesPerDay,
            moving.ClassBuildingChangesPerDay,
            {"most": f"Max_{what}_Changes_Per_Day"},
            **more,
        ),
        f"Max{what}ChangesPerWeek": _both(
            moving.TeacherBuildingChangesPerWeek,
            moving.ClassBuildingChangesPerWeek,
            {"most": f"Max_{what}_Changes_Per_Week"},
            **more,
        ),
        f"MinGapsBetween{what}Changes": _both(
            moving.TeacherTravelTime,
            moving.ClassTravelTime,
            {"least": f"Min_Gaps_Between_{what}_Changes"},
            **more,
        ),
    }


_GAPS: dict[str, Any] = {
    "fields": {"most": "Max_Gaps"},
    "given": {"by_run": False, "count_unavailable": False},
}
_DAILY, _IN_A_ROW, _ONLY = (
    {"most": "Maximum_Hours_Daily"},
    {"most": "Maximum_Hours_Continuously"},
    {"only": TAGS[0]},
)
_LEAST_DAILY = {"least": "Minimum_Hours_Daily", "allow_empty": "Allow_Empty_Days"}
_ROW: dict[str, Any] = {"given": {"across_breaks": True}, "may_be_soft": True, "least": 1}

ON_PEOPLE: dict[str, tuple[Kind | None, Kind | None]] = {
    "MaxDaysPerWeek": _both(days.TeacherMaxDays, days.ClassMaxDays, {"most": "Max_Days_Per_Week"}),
    "MinDaysPerWeek": (Kind(days.TeacherMinDays, {"least": "Minimum_Days_Per_Week"}), None),
    "IntervalMaxDaysPerWeek": _both(
        days.TeacherMaxDaysInPeriods,
        days.ClassMaxDaysInPeriods,
        {"slots": INTERVAL, "most": "Max_Days_Per_Week"},
        given={"shift": ""},
    ),
    "MaxGapsPerDay": _both(gaps.TeacherMaxGapsPerDay, gaps.ClassMaxGapsPerDay, **_GAPS),
    "MaxGapsPerWeek": _both(gaps.TeacherMaxGapsPerWeek, gaps.ClassMaxGapsPerWeek, **_GAPS),
    "EarlyMaxBeginningsAtSecondHour": (
        None,
        Kind(gaps.ClassStartsEarly, {"most": "Max_Beginnings_At_Second_Hour"}),
    ),
    "MaxHoursDaily": _both(daily.TeacherMaxDaily, daily.ClassMaxDaily, _DAILY, may_be_soft=True),
    "MinHoursDaily": _both(daily.TeacherMinDaily, daily.ClassMinDaily, _LEAST_DAILY),
    "MaxHoursContinuously": _both(daily.TeacherMaxInARow, daily.ClassMaxInARow, _IN_A_ROW, **_ROW),
    "MaxSpanPerDay": (
        Kind(daily.TeacherMaxSpan, {"most": "Max_Span", "exceptions": EXCEPTION}, least=1),
        Kind(daily.ClassMaxSpan, {"most": "Max_Span"}, {"exceptions": 0}, least=1),
    ),
    "MinRestingHours": _both(
        rest.TeacherRest,
        rest.ClassRest,
        {"least": "Minimum_Resting_Hours", "circular": "Circular"},
        given={"hours": 0},
    ),
    "ActivityTagMaxHoursDaily": _both(
        subjects.TeacherSubjectMaxDaily, subjects.SubjectMaxDaily, _ONLY | _DAILY, may_be_soft=True
    ),
    "ActivityTagMaxHoursContinuously": _both(
        subjects.TeacherSubjectMaxInARow, subjects.SubjectMaxInARow, _ONLY | _IN_A_ROW, **_ROW
    ),
    "ActivityTagMinHoursDaily": _both(day.TeacherSubjectMinDaily, day.SubjectMinDaily, _ONLY | _LEAST_DAILY),
    "MinGapsBetweenOrderedPairOfActivityTags": _both(
        subjects.TeacherNotStraightAfter,
        subjects.NotStraightAfter,
        {"first": TAGS[1], "second": TAGS[2], "least": "MinGaps"},
        least=1,
    ),
    "MinGapsBetweenActivityTag": _both(
        subjects.TeacherNotStraightAfter,
        subjects.NotStraightAfter,
        {"first": TAGS[0], "second": TAGS[0], "least": "MinGaps"},
        least=1,
    ),
    **_moves("Building"),
    **_moves("Room"),
}
"""By the end of the constraint's name: its kind for teachers, and for students."""

AUDIENCES = (("Teacher", "Teachers"), ("StudentsSet", "Students"))
"""The beginning of that name for one teacher and all, and for one students set and all."""

_TWO = ("First_Activity_Id", "Second_Activity_Id")

ON_ACTIVITIES: dict[str, Kind] = {
    "ActivitiesSameStartingTime": Kind(between.SameStart, may_be_soft=True),
    "ActivitiesSameStartingDay": Kind(between.SameDay, may_be_soft=True),
    "ActivitiesSameStartingHour": Kind(between.SamePeriod, may_be_soft=True),
    "ActivitiesNotOverlapping": Kind(between.NotOverlapping, may_be_soft=True),
    "MaxDaysBetweenActivities": Kind(between.MaxDaysApart, {"most": "MaxDays"}, may_be_soft=True),
    "MinGapsBetweenActivities": Kind(between.MinGap, {"least": "MinGaps"}, may_be_soft=True),
    "TwoActivitiesConsecutive": Kind(between.Consecutive, may_be_soft=True, ids=_TWO),
    "TwoActivitiesGrouped": Kind(between.Adjacent, may_be_soft=True, ids=_TWO),
    "ThreeActivitiesGrouped": Kind(between.Adjacent, may_be_soft=True, ids=(*_TWO, "Third_Activity_Id")),
    "TwoActivitiesOrdered": Kind(between.Ordered, {}, {"only_same_day": False}, True, ids=_TWO),
    "TwoActivitiesOrderedIfSameDay": Kind(between.Ordered, {}, {"only_same_day": True}, True, ids=_TWO),
    "ActivitiesOccupyMaxTimeSlotsFromSelection": Kind(
        crowding.MaxPeriodsUsed, {"slots": SELECTED, "most": "Max_Number_of_Occupied_Time_Slots"}
    ),
    "ActivitiesOccupyMinTimeSlotsFromSelection": Kind(
        day.MinPeriodsUsed, {"slots": SELECTED, "least": "Min_Number_of_Occupied_Time_Slots"}
    ),
    "ActivitiesMaxSimultaneousInSelectedTimeSlots": Kind(
        crowding.MaxAtOnce, {"slots": SELECTED, "most": "Max_Number_of_Simultaneous_Activities"}
    ),
    "ActivitiesMinSimultaneousInSelectedTimeSlots": Kind(
        crowding.MinAtOnce,
        {
            "slots": SELECTED,
            "least": "Min_Number_of_Simultaneous_Activities",
            "allow_empty": "Allow_Empty_Slots",
        },
    ),
    "ActivitiesOccupyMaxDifferentRooms": Kind(
        moving.MaxRooms, {"most": "Max_Number_of_Different_Rooms"}, space=True, least=1
    ),
    "ActivitiesSameRoomIfConsecutive": Kind(moving.SameRoomIfConsecutive, space=True),
}

ON_DAY_EDGES: dict[tuple[str, str], Kind] = {
    ("ActivityEndsStudentsDay", "ActivitiesEndStudentsDay"): Kind(placing.EndsDay),
    ("ActivityBeginsStudentsDay", "ActivitiesBeginStudentsDay"): Kind(day.BeginsDay),
    ("ActivityEndsTeachersDay", "ActivitiesEndTeachersDay"): Kind(day.EndsTeacherDay),
    ("ActivityBeginsTeachersDay", "ActivitiesBeginTeachersDay"): Kind(day.BeginsTeacherDay),
}
"""By its name for one activity, and for those that match a filter."""

OLD_NAMES = {
    "MinNDaysBetweenActivities": "MinDaysBetweenActivities",
    "2ActivitiesConsecutive": "TwoActivitiesConsecutive",
    "2ActivitiesGrouped": "TwoActivitiesGrouped",
    "2ActivitiesOrdered": "TwoActivitiesOrdered",
    "3ActivitiesGrouped": "ThreeActivitiesGrouped",
    "ActivityPreferredTime": "ActivityPreferredStartingTime",
    "ActivityPreferredTimes": "ActivityPreferredStartingTimes",
    "ActivitiesPreferredTimes": "ActivitiesPreferredStartingTimes",
    "TeacherNotAvailable": "TeacherNotAvailableTimes",
    "StudentsSetNotAvailable": "StudentsSetNotAvailableTimes",
    "RoomNotAvailable": "RoomNotAvailableTimes",
    "Break": "BreakTimes",
    "SubjectSubjectTagPreferredRoom": "SubjectActivityTagPreferredRoom",
    "SubjectSubjectTagPreferredRooms": "SubjectActivityTagPreferredRooms",
}
