"""The rules that always apply, and those on the week of a teacher or a class."""

from engine.weekly.model import Kind, Role, Week
from tests.support.notation import DAYS, Case, people, rule, slots, week_with

LUNCH = week_with(p3={"closed": True})
BREAK = week_with(p2={"break_after": "Break"})
SHIFTS = week_with(**{f"p{number}": {"shift": "am" if number < 4 else "pm"} for number in range(1, 7)})
BELLS = week_with(p1={"starts": 420}, p2={"starts": 600}, p5={"ends": 1200}, p6={"ends": 1320})

ALWAYS = [
    Case(rule("all-placed"), {"Maths 7A": "-! -! Mon1"}, 2, "Maths (7A) has 2 lessons still to place."),
    Case(rule("all-placed", by_attendance=True), {"Maths 7A Leo": "-! Mon1"}, 31, "has 1 lesson still"),
    Case(
        rule("no-clashes"),
        {"Maths 7A Ana": "Mon1! Mon2", "Art 7B Ana": "Mon1!"},
        1,
        "Ana has 2 lessons at once on Mon, period 1: Maths (7A) and Art (7B).",
    ),
    Case(
        rule("unavailable"),
        {"Maths 7A Ana": "Mon1-2! Tue1"},
        2,
        "Ana is unavailable on Mon, period 2",
        changes={"Ana": {"unavailable": slots("Mon1-6")}},
    ),
    Case(rule("fits-the-day"), {"Maths 7A": "Mon2-3! Tue3-4"}, 1, "does not fit on Mon, period 2", BREAK),
    Case(
        rule("roles-filled"),
        {"Maths 7A": "Mon1@! Mon2@R2! Tue1@R1"},
        2,
        "needs one of its rooms",
        changes={"Maths": {"roles": (Role(Kind.ROOM, ("R1",)),)}},
    ),
    Case(
        rule("max-per-day"),
        {"Maths 7A": "Mon1! Mon2! Mon4! Tue1"},
        1,
        "has 3 lessons on Mon",
        changes={"Maths": {"max_per_day": 2}},
    ),
]


def for_either(kind, name):
    """The rules that teachers and classes share. Each form leaves the other's resource alone."""
    head, other = f"Maths {name}", "Art " + ("7B" if kind == "teacher" else "Rui")
    away = {name: {"unavailable": slots("Mon2")}}

    def case(suffix, fields, text, *rest, **more):
        lessons = {head: text, other: text.replace("!", "")}
        return Case(rule(f"{kind}-{suffix}", **fields), lessons, *rest, **more)

    return [
        case("days", {}, "Mon1! Mon2! Thu1!", 2, "on 2 days"),
        case("gaps", {}, "Mon1! Mon4! Mon6! Tue2 Tue3", 3, f"{name} has 3 gaps on Mon."),
        case("gaps", {"by_run": True}, "Mon1! Mon4! Mon6! Tue2", 2, "2 gaps on Mon"),
        case("gaps", {}, "Mon1! Mon4! Tue2 Tue4", 1, "1 gap on Mon", LUNCH),
        case("gaps", {}, "Mon1! Mon3! Tue1 Tue6", 1, "1 gap on Mon", SHIFTS),
        case("gaps", {"count_unavailable": True}, "Mon1! Mon4!", 2, "2 gaps", changes=away),
        case("gaps", {"count_unavailable": False}, "Mon1! Mon4!", 1, "1 gap", changes=away),
        case(
            "max-gaps-per-day",
            {"most": 1},
            "Mon1! Mon6! Tue1 Tue3",
            2,
            "3 gaps on Mon; the most allowed is 1",
            changes=away,
        ),
        case(
            "max-gaps-per-day", {"most": 1}, "Mon1! Mon3! Mon4! Mon6! Tue1 Tue3", 1, "2 gaps on Mon", SHIFTS
        ),
        case("max-gaps-per-week", {"most": 1}, "Mon1! Mon4! Tue1! Tue3! Wed1", 2, "3 gaps on Mon and Tue"),
        case("max-days", {"most": 1}, "Mon1! Tue1! Fri1!", 2, "on 3 days; the most allowed is 1"),
        case("min-days", {"least": 3}, "Mon1! Mon2!", 2, "on 1 day; the least wanted is 3"),
        case(
            "max-days-in-periods",
            {"most": 1, "slots": slots("Mon5-6 Tue5-6 Wed5-6")},
            "Mon5! Mon6! Tue6! Wed4",
            1,
            "on Mon and Tue",
        ),
        case("max-days-in-periods", {"most": 0, "shift": "pm"}, "Mon4! Tue3", 1, "on Mon;", SHIFTS),
        case(
            "rest",
            {"least": 2},
            "Mon6! Tue2! Tue6 Wed3 Fri6 Mon1",
            1,
            "between Mon, period 6 and Tue, period 2",
        ),
        case("rest", {"circular": True}, "Fri6! Mon1! Tue1", 1, "between Fri, period 6 and Mon, period 1"),
        case(
            "rest", {"least": 0, "hours": 11}, "Mon6! Tue1! Tue5 Wed1 Wed6 Thu2", 1, "too little rest", BELLS
        ),
        case("max-daily", {"most": 2}, "Mon1-3! Mon5! Tue1-2", 2, "4 lessons on Mon; the most allowed is 2"),
        case("min-daily", {"least": 3}, "Mon1! Tue1-3", 2, "1 lesson on Mon; the least wanted is 3"),
        case(
            "min-daily",
            {"least": 2, "allow_empty": False},
            "Mon1! Tue1-2 Wed1-2",
            3,
            "0 lessons on Thu",
            changes={name: {"unavailable": slots("Fri1-6")}},
        ),
        case("max-in-a-row", {"most": 2}, "Mon3-6! Tue1-2 Tue3-4", 2, "in a row on Mon", BREAK),
        case(
            "max-in-a-row",
            {"most": 3, "across_breaks": True},
            "Tue1-2! Tue3-4! Wed3-5",
            1,
            "in a row on Tue",
            BREAK,
        ),
        case("max-span", {"most": 3}, "Mon1! Mon5! Tue2 Tue4", 2, "too long on Mon"),
        case("max-span", {"most": 3, "exceptions": 1}, "Mon1! Mon4! Tue2! Tue5! Wed1", 1, "on Mon and Tue"),
        case("single-lesson", {}, "Mon3! Tue1 Tue6 Wed1-2", 1, "just one lesson on Mon"),
        case("avoid-periods", {"slots": slots("Fri5-6")}, "Fri5-6! Fri4", 2, "on Fri, period 5"),
    ]


CASES = [
    *ALWAYS,
    *for_either("teacher", "Ana"),
    *for_either("class", "7A"),
    Case(
        rule("teacher-days-together"),
        {"Maths Ana": "Mon1! Thu1!", "Art Rui": "Tue1 Wed1"},
        2,
        "Ana is free on Tue and Wed, between",
    ),
    Case(
        rule("teacher-days-together", by_run=True),
        {"Maths Ana": "Mon1! Wed1! Fri1!", "Art Rui": "Tue1 Tue2"},
        2,
        "Tue and Thu",
    ),
    Case(
        rule("teacher-planning-hours", most=1),
        {"Planning Ana": "Mon1! Mon2! Tue1", "Maths 7A Ana": "Tue2 Tue3"},
        1,
        "Ana has 2 planning hours on Mon",
    ),
    Case(
        rule("disliked-periods"),
        {"Maths 7A Ana": "Mon1! Mon2! Mon3"},
        3,
        "7A has Maths (7A) on Mon, period 2",
        changes={"Ana": {"disliked": slots("Mon1-2")}, "7A": {"disliked": slots("Mon2")}},
    ),
    Case(
        rule("class-starts-early"),
        {"Maths 7A": "Mon3! Tue1 Wed2"},
        2,
        "7A starts late on Mon.",
        changes={"7A": {"unavailable": slots("Wed1")}},
    ),
    Case(
        rule("class-starts-early", most=1),
        {"Maths 7A": "Mon2! Tue2! Wed1", "Art 7B": "Mon2"},
        1,
        "late on Mon and Tue",
    ),
    Case(rule("class-starts-early", most=4), {"Maths 7A": "Mon3! Wed1"}, 1, "late on Mon"),
    Case(
        rule("class-lone-lessons"),
        {"Maths 7A": "Mon1! Mon3! Tue6 Tue5 Wed1-2"},
        2,
        "2 lessons with no neighbour on Mon",
    ),
    Case(rule("class-last-period"), {"Maths Leo Mia": "Mon6! Mon5"}, 2, "Leo has Maths on Mon, period 6"),
    Case(
        rule("class-last-period", who=people("7A")),
        {"Maths 7A": "Mon4! Tue4"},
        1,
        "period 4",
        changes={"7A": {"unavailable": slots("Mon5-6")}},
    ),
    Case(rule("class-disliked-day"), {"Maths 7A": "Sat1-2! Fri1"}, 2, "on Sat", Week.regular(DAYS, 4)),
]
