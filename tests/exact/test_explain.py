import random
from dataclasses import replace

import pytest

import engine
import resources
from engine import i18n
from engine.weekly.evaluator import evaluate
from engine.weekly.exact import explain
from engine.weekly.exact.causes.conflicts import Trials, narrowed
from engine.weekly.exact.counts import lock_causes, quick_causes
from engine.weekly.model import Course, Kind, Lesson, Problem, Resource, Role, Slot, Timetable, Week
from engine.weekly.model.validation import validate
from tests.support.brute_force import job, keeping, listed, seeds, some_locked, tiny_school, with_primitives
from tests.support.notation import courses, people, rule, slots
from tests.support.random_problems import random_problem

WEEK = Week.regular(["Mon", "Tue"], 2)


def school(*taught, away=None, rules=(), week=WEEK):
    """Names that start with a digit are classes, and with R rooms. `away` says when each is unavailable."""
    names = {
        x for course in taught for x in (*course.resources, *(y for r in course.roles for y in r.candidates))
    }
    kinds = {
        x: Kind.CLASS if x[0].isdigit() else Kind.ROOM if x[0] == "R" else Kind.TEACHER for x in sorted(names)
    }
    resources = tuple(Resource(x, kind, x, slots((away or {}).get(x, ""))) for x, kind in kinds.items())
    return Problem(week, resources, taught, tuple(rules))


def course(text, periods, **details):
    subject, *resources = text.split()
    return Course(subject, subject, periods, tuple(resources), **details)


ROOMS = (Role(Kind.ROOM, ("R1", "R2")),)
STAFF = (Role(Kind.TEACHER, ("Ana", "Bia")),)
COUNTED = {
    "Ana has 4 lessons but only 3 free periods.": school(
        course("Art Ana 7A", 2), course("Maths Ana 7B", 2), away={"Ana": "Mon1"}
    ),
    "Ana has 3 lessons, but there is room for only 2 under “Most working days” (at most: 1).": school(
        course("Art Ana 7A", 3),
        course("Maths Bia 7B", 2),
        rules=[rule("teacher-max-days", most=1, hard=True)],
    ),
    "Ana needs 2 days for Art (7A), at 1 lesson a day, but has only 1.": school(
        course("Art Ana 7A", 2, max_per_day=1), away={"Ana": "Mon1-2"}
    ),
    "Art (7A) needs 3 days, at 1 lesson a day, but has only 2.": school(
        course("Art Ana 7A", 3, max_per_day=1)
    ),
    "Art (7A) has 3 lessons, but can be taught in only 2 periods.": school(
        course("Art Ana 7A", 3), away={"Ana": "Mon1", "7A": "Tue1"}
    ),
    "A block of 2 lessons of Art (7A) fits nowhere in the week.": school(
        course("Art Ana 7A", 2, blocks=(2,)), away={"Ana": "Mon1 Tue2"}
    ),
    "7A must have a lesson in every period. On Tue, period 2 no teacher can come.": school(
        course("Art Ana 7A", 2), course("Maths Bia 7A", 2), away={"Ana": "Tue2", "Bia": "Tue2"}
    ),
    "7A and 7B must each have a lesson in every period. "
    "On Mon, period 1 that takes 2 rooms, and the only ones available are: R2.": school(
        course("Art Ana 7A", 4, roles=ROOMS), course("Maths Bia 7B", 4, roles=ROOMS), away={"R1": "Mon1"}
    ),
    "7A has 3 lessons of Maths (7A) and Art (7A), "
    "and between them only 2 periods to have them in: Tue.": school(
        course("Maths Bia 7A", 1), course("Art Ana 7A", 2), away={"Ana": "Mon1-2", "Bia": "Mon1-2"}
    ),
    "5 lessons of Art (7A) and Maths (7B) must be shared out among Ana and Bia, "
    "with only 4 periods to spare.": school(
        course("Art 7A", 3, roles=STAFF),
        course("Maths 7B", 2, roles=STAFF),
        rules=[rule("contract-hours", most=2, hard=True)],
    ),
    "7A needs 2 lessons on Tue, but with those who can come then, and each course's most a day, "
    "only 1 can be given.": school(
        course("Art Ana 7A", 1),
        course("Maths Bia 7A", 2, max_per_day=1),
        course("Music Eva 7A", 1),
        away={"Ana": "Tue1-2", "Eva": "Tue1-2"},
    ),
    "Ana needs 2 days for Art (7A), at 2 lessons a day, but has only 1.": school(
        course("Art Ana 7A", 3),
        away={"Ana": "Mon1-3"},
        rules=[rule("on-one-day", who=courses("Art"), most=2, adjacent=False, hard=True)],
        week=Week.regular(["Mon", "Tue"], 3),
    ),
    "Ana needs 2 days for Art (7A) and Music (7A), at 1 lesson a day, but has only 1.": school(
        course("Art Ana 7A", 1),
        course("Music Ana 7A", 1),
        away={"Ana": "Mon1-2"},
        rules=[rule("on-one-day", who=courses("Art", "Music"), most=1, hard=True)],
    ),
    "Ana already has a load of 3, which breaks “Contract hours” (at most: 2).": school(
        course("Art Ana 7A", 3), rules=[rule("contract-hours", most=2, hard=True)]
    ),
    "Art (7A) needs a room, and none of its rooms is allowed.": school(
        course("Art Ana 7A", 1, roles=ROOMS, features=frozenset({"sink"})),
        rules=[rule("room-features", hard=True)],
    ),
}


def solvable(problem):
    validate(problem)
    found = explain.run(job(problem)).timetable
    return found is not None and not evaluate(problem, found).hard


@pytest.mark.parametrize("message", COUNTED)
def test_a_count_names_its_cause_and_every_remedy_mends_it(message):
    problem = COUNTED[message]
    (cause,) = quick_causes(problem)
    assert cause.message == message
    mended = [remedy.apply(problem) for remedy in cause.remedies if remedy.apply]
    assert mended
    assert all(map(solvable, mended))
    with i18n.speaking("pt-BR"):
        assert quick_causes(problem)[0].message != message


def test_a_rule_is_softened_only_for_the_one_who_cannot_keep_it():
    problem = school(
        course("Art Ana 7A", 3),
        course("Maths Bia 7B", 2),
        rules=[rule("teacher-max-days", most=1, hard=True)],
    )
    general, exception = quick_causes(problem)[0].remedies[0].apply(problem).rules
    assert general == problem.rules[0]
    assert (exception.who, exception.hard) == (people("Ana"), False)


def test_classes_taught_together_need_only_one_teacher():
    assert quick_causes(school(course("Art Ana 7A 7B", 4))) == []


def test_a_conflict_holds_only_what_it_needs():
    problem = school(
        course("Art Ana 7A", 1),
        course("Maths Bia 7A", 1),
        course("Music Eva 7B", 2),
        away={"Ana": "Tue1-2", "Bia": "Mon1-2", "Eva": "Mon1"},
        rules=[rule("same-day", who=courses("Art", "Maths"), hard=True)],
    )
    assert quick_causes(problem) == []
    (cause,) = explain.run(job(problem)).causes
    assert cause.message == (
        "These cannot all hold together: Art (7A): 1 lesson with Ana. Maths (7A): 1 lesson with Bia. "
        "Ana is unavailable on Tue. Bia is unavailable on Mon. "
        "The rule “Lessons on the same day” applies to Art (7A) and Maths (7A)."
    )
    assert solvable(cause.remedies[0].apply(problem))
    assert "Make Ana available on Tue, period 1." in [remedy.message for remedy in cause.remedies]


def test_locked_lessons_that_clash_are_named():
    problem = school(course("Art Ana 7A", 1), course("Maths Ana 7B", 1))
    start = Timetable(tuple(Lesson(x.id, Slot(0, 0), locked=True) for x in problem.courses))
    (cause,) = lock_causes(problem, start)
    assert cause.message.startswith("Locked lessons break a rule: Ana has 2 lessons at once on Mon, period 1")


def test_a_lock_takes_part_in_a_conflict():
    problem = school(course("Art Ana 7A", 1), course("Maths Bia 7A", 1), away={"Bia": "Mon2 Tue1-2"})
    start = Timetable((Lesson("Art", Slot(0, 0), locked=True), Lesson("Maths")))
    (cause,) = explain.run(job(problem, start)).causes
    assert "Art (7A) is locked on Mon, period 1." in cause.message


FAMILIES = {"school": tiny_school, "any": with_primitives(rules=3, hard_share=0.8)}


@pytest.mark.parametrize("family", FAMILIES)
def test_a_school_is_called_impossible_exactly_when_it_is(family):
    verdicts = set()
    for seed in seeds(15):
        problem, valid = listed(FAMILIES[family], seed, solvable=seed % 3 == 0)
        start, rng = None, random.Random(seed)
        if valid and seed % 2:
            # Locks from two timetables may or may not agree.
            one, other = rng.choice(valid)[0], rng.choice(valid)[0]
            first = problem.courses[0].id
            mixed = [x for x in one.lessons if x.course == first] + [
                x for x in other.lessons if x.course != first
            ]
            start = some_locked(Timetable(tuple(mixed)), rng, 0.6).only_locked()
            valid = keeping(valid, start)
        outcome = explain.run(job(problem, start))
        assert outcome.infeasible == bool(outcome.causes) == (not valid), seed
        assert outcome.infeasible or not evaluate(problem, outcome.timetable).hard, seed
        verdicts.add(outcome.infeasible)
    assert verdicts == {True, False}


def test_no_count_fails_in_a_school_that_has_a_timetable():
    """Each school is tightened around a timetable, by every random hard rule that the timetable keeps."""
    for seed in seeds(40):
        problem = random_problem(
            seed, 3, 3, 4, 40, ["tally", "at-once", "start-cost", "choice-cost", "workload", "pair"], 1
        )
        timetable = explain.run(job(replace(problem, rules=()))).timetable
        if timetable is not None:
            broken = {violation.entry for violation in evaluate(problem, timetable).violations}
            tight = replace(problem, rules=tuple(x for n, x in enumerate(problem.rules) if n not in broken))
            assert quick_causes(tight) == [], seed
            assert lock_causes(tight, some_locked(timetable, random.Random(seed), 0.7)) == [], seed


@pytest.mark.parametrize("family", FAMILIES)
def test_a_narrowed_conflict_is_one_and_needs_every_part(family):
    tried = 0
    for seed in seeds(6):
        problem, valid = listed(FAMILIES[family], seed)
        if not valid:
            given = job(problem)
            trials = Trials(given)
            conflict = narrowed(trials, trials.everything, given.stop)
            assert trials.refutes(conflict, given.stop), seed
            for part in conflict[:3]:
                assert not trials.refutes([x for x in conflict if x is not part], given.stop), seed
            tried += 1
    assert tried


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("teacher-overloaded", "João has 10 lessons but only 8 free periods"),
        ("too-few-days", "André needs 3 days"),
        ("nobody-for-a-period", "On Friday, period 5 no teacher can come"),
        ("three-classes-two-teachers", "On Friday, period 5 that takes 3 teachers"),
    ],
)
def test_the_impossible_schools_get_their_causes(shared_data, name, words):
    result = engine.explain(engine.load(shared_data / "impossible" / f"{name}.xlsx"))
    assert result.status == "infeasible"
    assert all(words in cause.message for cause in result.causes)
    assert result.causes


def test_a_possible_school_is_settled_without_an_integer_model(monkeypatch):
    monkeypatch.delattr(explain, "Trials")
    result = engine.explain(engine.load(resources.FOLDER / "samples" / "school.horarium"), workers=1)
    assert (result.status, result.causes) == ("feasible", ())
