"""The rules on rooms and on the choice of teachers."""

from fractions import Fraction

from engine.weekly.model import Kind, Role
from engine.weekly.rules.selection import Selection
from tests.support.notation import Case, courses, people, rule, slots

NEEDS_SINK = {"Science": {"features": frozenset({"sink"})}}
OPTIONAL_ROOM = {"Maths": {"roles": (Role(Kind.ROOM, ("R1", "R2"), optional=True),)}}

ROOMS = [
    Case(
        rule("room-capacity"),
        {"Maths 7A": "Mon1-2@R2! Tue1@R1"},
        10,
        "R2 is too small for the 30 students of Maths (7A) on Mon, period 1.",
    ),
    Case(
        rule("room-capacity", by_seat=False),
        {"Maths 7A R2": "Mon1! -", "Art 7A 7B R1 R2": "Tue1"},
        1,
        "R2 is too small",
    ),
    Case(
        rule("empty-seats"),
        {"Maths 7A": "Mon1@Lab! Tue1@R1 Wed1@R2"},
        10,
        "Lab is larger than Maths (7A) needs",
    ),
    Case(
        rule("room-features"),
        {"Science 7A": "Mon1@R1! Tue1@Lab", "Art 7A": "Wed1@R1"},
        1,
        "needs a room with sink",
        changes=NEEDS_SINK,
    ),
    Case(
        rule("avoid-rooms", rooms=("Lab",)),
        {"Maths 7A": "Mon1@Lab! Tue1@R1", "Art 7A Lab": "Wed1-2!"},
        3,
        "is in Lab, a room to avoid",
    ),
    Case(
        rule("preferred-rooms", rooms=("R1",)),
        {"Maths 7A": "Mon1-2@R2! Tue1@! Wed1@R1", "Art 7A R2": "Thu1!", "Sport 7A": "Fri1"},
        3,
        "not in one of its rooms: R1.",
        changes=OPTIONAL_ROOM,
    ),
    Case(
        rule("home-room", who=people("7A"), rooms=("R1",)),
        {"Maths 7A": "Mon1@R2! Tue1@R1", "Science 7A": "Wed1@Lab", "Art 7B": "Thu1@R2"},
        1,
        "Maths (7A) on Mon",
        changes=NEEDS_SINK,
    ),
    Case(
        rule("room-cleaning"),
        {"Maths 7A": "Mon1-5@R1! Tue1-5@R1"},
        1,
        "R1 has too little free time for cleaning on Mon",
        changes={"R1": {"unavailable": slots("Mon6")}},
    ),
    Case(
        rule("room-avoid-periods", slots=slots("Mon1")),
        {"Maths 7A": "Mon1@R1! Tue1@R1", "Art 7B": "Mon1"},
        1,
        "R1 has Maths (7A) on Mon",
    ),
    Case(
        rule("course-one-room"),
        {"Maths 7A": "Mon1@R1! Tue1@R2! Wed1@Lab!", "Art 7A": "Thu1@R2 Fri1@R2"},
        2,
        "in 3 different rooms",
    ),
    Case(
        rule("max-rooms", who=courses("A", "B"), most=2),
        {"A": "Mon1@R1! Tue1@R2!", "B Lab": "Wed1", "C": "Thu1@R1"},
        1,
        "A and B are in 3 different rooms",
    ),
    Case(
        rule("same-room-if-consecutive", who=courses("A", "B")),
        {"A": "Mon1@R1! Tue1@R1 Wed1@R1", "B": "Mon2@R2! Tue3@R2 Wed2@R1"},
        1,
        "A and B on Mon are in different rooms",
    ),
]


def for_either(kind, name):
    maths, science = f"Maths {name}", f"Science {name}"
    return [
        Case(
            rule(f"{kind}-one-room"),
            {maths: "Mon1@R1!", f"Art {name}": "Mon2@R2!", science: "Mon3@Lab"},
            1,
            f"{name} are in 2 different rooms",
            changes=NEEDS_SINK,
        ),
        Case(
            rule(f"{kind}-building-changes-per-day"),
            {maths: "Mon1@R1! Mon3@Lab! Mon6@R2! Tue1@R1 Tue2@R2 Tue3@Lab"},
            1,
            f"{name} moves too often on Mon",
        ),
        Case(
            rule(f"{kind}-building-changes-per-day", most=0, by_room=True),
            {maths: "Mon1@R1! Mon2@R2! Tue1@R1"},
            1,
            "between R1 and R2",
        ),
        Case(
            rule(f"{kind}-building-changes-per-week", most=1),
            {maths: "Mon1@R1! Mon3@Lab! Tue1@Lab! Tue2@R2! Wed1@Lab"},
            1,
            "on Mon and Tue",
        ),
        Case(
            rule(f"{kind}-travel-time", least=2),
            {maths: "Mon1@R1! Mon3@Lab! Tue1@R1 Tue2@R2 Tue5@Lab"},
            1,
            "too little time on Mon to move between R1 and Lab",
        ),
    ]


STAFFING = [
    Case(
        rule("qualified-teachers", teachers=("Ana", "Bia")),
        {"Maths 7A": "Mon1@Rui! Tue1@Ana"},
        1,
        "one of its teachers: Ana and Bia.",
    ),
    Case(
        rule("one-teacher"),
        {"Maths 7A": "Mon1@Ana! Tue1@Rui!", "Art 7A": "Wed1@Ana Thu1@Ana"},
        1,
        "shared between Ana and Rui",
    ),
    Case(
        rule("contract-hours", most=3),
        {"Maths 7A": "Mon1-3@Ana! Tue1@Rui", "Art 7A Ana": "Wed1-2"},
        2,
        "Ana has a load of 5; the most allowed is 3.",
    ),
    Case(
        rule("contract-hours", most=1),
        {"Maths 7A": "Mon1@Ana! Tue1@Ana! Wed1@Rui"},
        1,
        "the most allowed is 1",
        changes={"Maths": {"workload": Fraction(2)}},
    ),
    Case(
        rule("wanted-hours", who=people("Ana"), least=4, most=6),
        {"Maths 7A": "Mon1@Ana! Tue1@Rui"},
        3,
        "Ana has a load of 1; the least wanted is 4.",
    ),
    Case(
        rule("preferred-subjects", who=people("Ana"), liked=Selection(subjects=("Maths",))),
        {"Maths 7A": "Mon1@Ana", "Art 7A": "Tue1-2@Ana! Wed1@Rui"},
        2,
        "Ana has Art (7A) on Tue, period 1",
    ),
    Case(
        rule("preferred-subjects"),
        {"Maths 7A": "Mon1@Ana", "Art 7A": "Tue1@Ana! Wed1@Rui"},
        1,
        "not a preferred subject",
        changes={"Ana": {"tags": frozenset({"Maths"})}, "Rui": {"tags": frozenset({"part-time"})}},
    ),
]

CASES = [*ROOMS, *for_either("teacher", "Ana"), *for_either("class", "7A"), *STAFFING]
