"""The rules on courses, on subjects and between lessons."""

from engine.weekly.rules.selection import Selection
from tests.support.notation import Case, courses, rule, slots, week_with

LUNCH = week_with(p3={"closed": True})
HARD = Selection(tags=("hard",))
SPORT, MATHS = Selection(subjects=("Sport",)), Selection(subjects=("Maths",))
AB, ABC = courses("A", "B"), courses("A", "B", "C")

COURSE = [
    Case(
        rule("missing-doubles"),
        {"Maths 7A": "Mon1! Mon2! Mon3! Tue1!", "Art 7A": "Wed1 Wed2"},
        1,
        "lacks 1 double.",
        changes={"Maths": {"doubles": 2}, "Art": {"doubles": 1}},
    ),
    Case(
        rule("course-max-daily", most=1),
        {"Maths 7A": "Mon1-2! Mon5! Tue1"},
        2,
        "Maths (7A) has 3 lessons on Mon",
    ),
    Case(
        rule("course-min-days", least=3),
        {"Maths 7A": "Mon1! Mon2! Mon3!", "Art 7A": "Tue1 Wed1 Thu1"},
        2,
        "Maths (7A) has lessons on 1 day",
    ),
    Case(
        rule("course-min-days-apart"),
        {"Maths 7A": "Mon1! Mon4! Tue1-2"},
        1,
        "on Mon should be at least 1 day apart",
    ),
    Case(
        rule("course-min-days-apart", least=3),
        {"Maths 7A": "Mon1! Tue1! Fri1"},
        2,
        "on Mon and Tue should be at least 3 days",
    ),
    Case(
        rule("course-max-days-apart", most=2),
        {"Maths 7A": "Mon1! Wed1 Fri1!"},
        2,
        "on Mon and Fri should be at most 2 days",
    ),
    Case(
        rule("same-day-adjacent"), {"Maths 7A": "Mon1! Mon3! Mon6! Tue1 Tue2"}, 2, "on Mon are not adjacent"
    ),
    Case(
        rule("block-lengths", most=1),
        {"Maths 7A": "Mon1-3! Tue1!", "Art 7A": "Wed1-2"},
        2,
        "blocks of 3+1",
        changes={"Maths": {"flexible": True}, "Art": {"flexible": True}},
    ),
    Case(rule("blocks-start-odd"), {"Maths 7A": "Mon2-3! Tue3-4 Wed2"}, 1, "even period: Mon, period 2"),
    Case(
        rule("blocks-start-odd"),
        {"Maths 7A": "Mon2! Mon3! Tue3! Tue4!", "Art 7A": "Wed2"},
        1,
        "lacks 1 double that",
        changes={"Maths": {"doubles": 2}},
    ),
    Case(
        rule("two-in-a-row"), {"Maths 7A": "Mon1! Mon2! Mon3! Tue1 Tue3"}, 2, "has 2 lessons in a row on Mon"
    ),
    Case(
        rule("two-in-a-row", by_teacher=True),
        {"Maths 7A Ana": "Mon1!", "Art 7A Ana": "Mon2!", "Sport 7A Rui": "Mon3"},
        1,
        "in a row on Mon",
    ),
    Case(
        rule("two-in-a-row", reward=True),
        {"Maths 7A": "Mon1! Mon2! Tue1! Wed1! Thu1!", "Art 7A": "Fri1 Fri2"},
        1,
        "more often (1 more)",
        changes={"Maths": {"max_per_day": 2}},
    ),
    Case(rule("three-in-a-row"), {"Maths 7A": "Mon1-4! Tue1-2"}, 2, "has 3 lessons in a row on Mon"),
    Case(
        rule("three-in-a-row", reward=True),
        {"Maths 7A": "Mon1-2! Tue1-2!", "Art 7A": "Fri1-3"},
        2,
        "(2 more)",
    ),
    Case(rule("two-on-a-day"), {"Maths 7A": "Mon1! Mon5! Tue1"}, 1, "has 2 or more lessons on Mon."),
    Case(
        rule("two-on-a-day"), {"Maths 7A": "Mon1-4! Tue1! Tue3!", "Art 7A": "Wed1 Thu1"}, 2, "on Mon and Tue."
    ),
    Case(rule("two-on-a-day", reward=True), {"Maths 7A": "Mon1! Tue1! Wed1! Thu1 Thu3"}, 1, "(1 more)"),
    Case(rule("three-on-a-day"), {"Maths 7A": "Mon1! Mon3! Mon5! Tue1-2"}, 1, "has 3 or more lessons on Mon"),
    Case(
        rule("preferred-periods", slots=slots("Mon1-2")),
        {"Maths 7A": "Mon2-4! Mon1"},
        2,
        "outside its preferred periods",
    ),
    Case(
        rule("preferred-starts", slots=slots("Mon2")),
        {"Maths 7A": "Mon2-4 Tue1-2!"},
        1,
        "starts on Tue, period 1",
    ),
    Case(
        rule("preferred-starts", slots=slots("Mon2"), length=2),
        {"Maths 7A": "Mon1 Tue1-2!"},
        1,
        "starts on Tue",
    ),
    Case(
        rule("course-avoid-periods", slots=slots("Mon1-2")),
        {"Maths 7A": "Mon2-4! Tue1"},
        1,
        "a period to avoid",
    ),
    Case(
        rule("ends-day", who=SPORT),
        {"Sport 7A 7B": "Mon2-3! Tue4 Tue5", "Art 7B": "Mon5! Tue1", "Maths Ana": "Tue6"},
        1,
        "should end the day on Mon, but is followed by Art (7B).",
    ),
]

SUBJECT = [
    Case(
        rule("not-last", who=HARD, periods=2),
        {"Maths 7A #hard": "Mon5-6! Tue4", "Art 7A": "Tue6"},
        2,
        "end of the day",
    ),
    Case(rule("not-last", by_attendance=True), {"Maths Leo Mia": "Mon6! Mon5"}, 2, "Mon, period 6"),
    Case(
        rule("subject-max-daily", most=1),
        {"Maths 7A": "Mon1!", "Maths/2 7A": "Mon4! Tue1", "Art 7A": "Mon2"},
        1,
        "7A has 2 lessons of Maths on Mon",
    ),
    Case(
        rule("not-same-day", first=SPORT, second=MATHS),
        {"Sport 7A": "Mon5-6! Tue1", "Maths 7A": "Mon1! Wed1", "Maths/2 7B": "Tue2"},
        1,
        "7A has Sport and Maths on the same day, Mon.",
    ),
    Case(
        rule("max-at-once", who=SPORT),
        {"Sport 7A": "Mon1-2!", "Sport/2 7B": "Mon2! Mon3", "Art Ana": "Mon3"},
        1,
        "at once on Mon, period 2",
    ),
    Case(
        rule("max-at-once", most=0, slots=slots("Mon1")),
        {"Sport 7A": "Mon1! Mon2"},
        1,
        "The most allowed is 0",
    ),
    Case(
        rule("min-at-once", least=2, slots=slots("Mon1-3")),
        {"A 7A": "Mon1 Mon2! Tue1", "B 7B": "Mon1"},
        3,
        "Mon, period 3: 0 of the 2",
    ),
    Case(
        rule("min-at-once", least=2, allow_empty=True),
        {"A 7A": "Mon1 Mon2!", "B 7B": "Mon1"},
        1,
        "1 of the 2",
    ),
    Case(
        rule("max-periods-used", slots=slots("Mon1 Tue1 Wed1")),
        {"A 7A": "Mon1! Tue1! Wed2", "B 7B": "Mon1!"},
        1,
        "take 2 of the limited periods",
    ),
]


def for_either(prefix, name):
    maths, physics, art = f"Maths {name} #hard", f"Physics {name} #hard", f"Art {name}"
    return [
        Case(
            rule(f"{prefix}subject-max-daily", only=HARD),
            {maths: "Mon1-2! Tue1", physics: "Mon5!", art: "Mon3"},
            1,
            f"{name} has 3 lessons of Maths and Physics on Mon",
        ),
        Case(
            rule(f"{prefix}subject-max-in-a-row", only=HARD),
            {maths: "Mon1-2! Tue1-2", physics: "Mon3-4! Tue4", art: "Tue3"},
            2,
            "in a row on Mon",
        ),
        Case(
            rule(f"{prefix}not-straight-after", first=SPORT, second=MATHS, least=2),
            {f"Sport {name}": "Mon1-2! Tue1 Wed2", maths: "Mon4! Tue4 Wed1"},
            1,
            f"{name} has Maths too soon after Sport on Mon.",
        ),
    ]


BETWEEN = [
    Case(rule("together", who=AB), {"A 7A": "Mon1 Tue1!", "B 7B": "Mon1 Wed1!"}, 2, "are not on Tue and Wed"),
    Case(
        rule("same-start", who=AB),
        {"A 7A": "Mon1-2!", "B 7B": "Mon2!", "C": "Tue1"},
        1,
        "should start together",
    ),
    Case(rule("same-day", who=AB), {"A 7A": "Mon1!", "B 7B": "Wed2!", "C": "Tue1"}, 2, "are on Mon and Wed"),
    Case(
        rule("same-period", who=AB),
        {"A 7A": "Mon1! Tue1!", "B 7B": "Wed2!", "C": "Tue3"},
        2,
        "in the same period",
    ),
    Case(
        rule("not-overlapping", who=AB),
        {"A 7A": "Mon1-2!", "B 7B": "Mon2! Mon3"},
        1,
        "overlap on Mon, period 2",
    ),
    Case(
        rule("consecutive", who=ABC),
        {"A": "Mon1-2", "B": "Mon4!", "C": "Mon6!"},
        1,
        "B and C on Mon should follow",
        LUNCH,
    ),
    Case(rule("consecutive", who=courses("B", "A")), {"A": "Mon3! Mon4", "B": "Mon1!"}, 1, "B and A on Mon"),
    Case(rule("adjacent", who=AB), {"A": "Mon6!", "B": "Tue1!", "C": "Tue2"}, 1, "in any order"),
    Case(
        rule("adjacent", who=ABC),
        {"A": "Mon4!", "B": "Mon2!", "C": "Mon6!", "D": "Mon5"},
        1,
        "in any order",
        LUNCH,
    ),
    Case(
        rule("adjacent", who=ABC), {"A": "Mon1!", "B": "Mon1!", "C": "Tue1!", "D": "Mon5"}, 2, "in any order"
    ),
    Case(
        rule("ordered", who=AB),
        {"A": "Mon1 Wed1!", "B": "Tue1! Thu1"},
        1,
        "A and B on Tue and Wed should come in that order",
    ),
    Case(rule("ordered", who=AB, only_same_day=True), {"A": "Tue3! Wed1", "B": "Tue1!"}, 1, "on Tue should"),
    Case(
        rule("min-gap", who=AB, least=3),
        {"A": "Mon4-5! Tue1", "B": "Mon2! Tue5"},
        2,
        "too close together on Mon",
    ),
    Case(
        rule("min-days-apart", who=ABC, least=2),
        {"A": "Mon1-2!", "B": "Mon4!", "C": "Wed1"},
        2,
        "A and B on Mon should be at least 2 days",
    ),
    Case(
        rule("max-days-apart", who=ABC, most=2),
        {"A": "Mon1!", "B": "Tue1", "C": "Thu1!"},
        1,
        "A and C on Mon and Thu",
    ),
    Case(
        rule("on-one-day", who=AB),
        {"A 7A": "Mon1! Mon2! Tue1-2", "B 7A": "Mon3! Tue3"},
        1,
        "too many lessons of A (7A) and B (7A) on Mon",
    ),
    Case(
        rule("on-one-day", who=AB),
        {"A": "Mon1! Tue1! Wed2", "B": "Mon3! Tue1! Wed1"},
        2,
        "on Mon are not adjacent",
    ),
    Case(
        rule("spread-exams"),
        {"A Leo Mia": "Mon1!", "B Leo Mia": "Mon3!", "C Mia Ana": "Tue2!", "D Ana": "Tue3"},
        2 * 8 + 1,
        "only 2 periods apart",
    ),
    Case(
        rule("spread-exams", costs=(3,)), {"A 7B": "Mon1!", "B 7B": "Mon2! Mon3"}, 60, "only 1 period apart"
    ),
]

CASES = [*COURSE, *SUBJECT, *for_either("", "7A"), *for_either("teacher-", "Ana"), *BETWEEN]
