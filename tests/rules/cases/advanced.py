"""The generic rules that other programs' files ask for."""

from tests.support.notation import Case, courses, people, rule, slots

ANA, AB = people("Ana"), courses("A", "B")

CASES = [
    Case(rule("block-limits", most=1, longest=2), {"A": "Mon1-3! Tue1!", "B": "Wed1-2"}, 2, "3+1"),
    Case(rule("blocks-of-length", least=1), {"A": "Mon1! Tue1!", "B": "Wed1-2"}, 1, "at least 1"),
    Case(rule("block-starts", slots=slots("Mon1")), {"A": "Mon1-2 Tue1-2!"}, 2, "Tue, period 1"),
    Case(rule("fixed-start", slots=slots("Mon1")), {"A": "Mon1", "B": "Tue1-2! -!"}, 3, "B is not at"),
    Case(rule("role-assigned"), {"A": "Mon1@Ana Tue1-2@!"}, 2, "empty role"),
    Case(rule("role-choices", choices=("Ana",)), {"A": "Mon1@Ana Tue1-2@Rui!"}, 2, "Rui"),
    Case(rule("blocks-per-range", who=AB), {"A": "Mon1-2! Tue1", "B": "Mon4!"}, 1, "on Mon: 2"),
    Case(
        rule("same-role-holder", who=AB), {"A": "Mon1@Ana!", "B": "Tue1@Rui!", "C": "Wed1@Bia"}, 1, "A and B"
    ),
    Case(
        rule("wait-between", who=AB, least=3), {"A": "Mon1 Mon2!", "B": "Mon4!"}, 2, "B should come after A"
    ),
    Case(rule("keep-free", slots=slots("Mon1-2")), {"A Ana": "Mon2-3! Tue1"}, 1, "Mon, period 2"),
    Case(rule("gaps-in-ranges", most=1), {"A Ana": "Mon1! Mon5! Tue1"}, 2, "on Mon: 3"),
    Case(rule("ranges-used", most=1), {"A Ana": "Mon1! Tue1!", "B Rui": "Mon1"}, 1, "at most 1"),
    Case(rule("busy-in-ranges", least=2), {"A Ana": "Mon1! Tue1-2"}, 1, "on Mon: 1"),
    Case(rule("workload-limits", who=ANA, most=1), {"A": "Mon1-3@Ana! Tue1@Rui"}, 2, "Ana is 3"),
    Case(
        rule("begins-day", who=courses("A")),
        {"A 7A": "Mon3! Tue1", "B 7A": "Mon1! Tue2"},
        1,
        "first lesson on Mon",
    ),
    Case(
        rule("begins-teacher-day", who=courses("A")),
        {"A Ana": "Mon3-4! Tue1", "B Ana": "Mon1!"},
        1,
        "first lesson",
    ),
    Case(
        rule("ends-teacher-day", who=courses("A")),
        {"A Ana": "Mon1-2! Tue3", "B Ana": "Mon4! Tue1"},
        1,
        "last lesson",
    ),
    Case(
        rule("subject-min-daily", only=courses("A")), {"A 7A": "Mon1! Tue1-2", "B 7A": "Mon2"}, 1, "on Mon: 1"
    ),
    Case(
        rule("teacher-subject-min-daily", only=AB, least=3),
        {"A Ana": "Mon1! Tue1-2", "B Ana": "Tue4"},
        2,
        "at least 3",
    ),
    Case(
        rule("min-periods-used", who=AB, slots=slots("Mon1-4"), least=3),
        {"A": "Mon1! Tue1", "B": "Mon1!"},
        2,
        "A and B: 1",
    ),
    Case(
        rule("not-at-once-with", who=courses("A"), others=courses("B")),
        {"A": "Mon1-2! Tue1", "B": "Mon2! Tue2"},
        1,
        "Mon, period 2",
    ),
    Case(
        rule("room-closed-to", rooms=("Lab",), slots=slots("Mon1-2")),
        {"A": "Mon2-3@Lab! Mon1@R1 Tue1@Lab"},
        1,
        "closed to it",
    ),
]
