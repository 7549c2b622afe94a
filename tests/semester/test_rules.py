"""Costs worked out by hand, where the published solutions do not tell right from wrong."""

from dataclasses import replace

import pytest

import engine
from engine import i18n
from engine.project import Project
from engine.semester.evaluate import evaluate
from engine.semester.model import (
    Class,
    Configuration,
    Course,
    Distribution,
    Kind,
    Placement,
    Problem,
    Room,
    Student,
    Subpart,
    Time,
    Timetable,
    Weights,
)
from engine.semester.preprocess import reduce

MON, TUE = 1, 2


def at(start, length=2, days=MON, weeks=0b111):
    return Time(days, weeks, start, length)


def term(options, rules=(), rooms=None, students=()):
    """A course for each class. `options` has each class's times, and `rooms` its rooms."""
    times = list(dict.fromkeys(time for own in options for time in own))
    classes = [
        Class(
            f"C{c}",
            2,
            tuple((times.index(time), 0) for time in own),
            tuple((r, 0) for r in (rooms[c] if rooms else ())),
        )
        for c, own in enumerate(options)
    ]
    courses = [Course(f"K{c}", (Configuration("f", (Subpart("s", (c,)),)),)) for c in range(len(classes))]
    halls = Room("R0", 9, (at(20),)), Room("R1", 9, (), ((0, 2),))
    people = tuple(Student(f"S{s}", wish) for s, wish in enumerate(students))
    return Problem(
        "", 7, 3, 24, Weights(), tuple(times), halls, tuple(classes), tuple(courses), tuple(rules), people
    )


def first_choices(problem):
    places = (
        Placement(each.times[0][0], each.rooms[0][0] if each.rooms else None) for each in problem.classes
    )
    return Timetable(tuple(places), tuple(student.courses for student in problem.students))


CASES = [
    (Kind.SAME_START, (), [at(1), at(1, 5, TUE), at(2)], 2, "start at the same"),
    (Kind.SAME_TIME, (), [at(1, 5), at(2, 2, TUE), at(3)], 1, "same time of day"),
    (Kind.DIFFERENT_TIME, (), [at(1), at(3), at(4, 2, TUE)], 1, "different times"),
    (Kind.SAME_DAYS, (), [at(1, days=3), at(1), at(1, days=TUE)], 1, "same days"),
    (Kind.DIFFERENT_DAYS, (), [at(1, weeks=1), at(5, weeks=2), at(1, days=TUE)], 1, "different days"),
    (Kind.SAME_WEEKS, (), [at(1), at(1, weeks=3), at(1, weeks=6)], 1, "same weeks"),
    (Kind.DIFFERENT_WEEKS, (), [at(1, weeks=1), at(1, weeks=2), at(1, 2, TUE, 6)], 1, "different weeks"),
    (Kind.OVERLAP, (), [at(1), at(2), at(3)], 1, "should overlap"),
    (Kind.NOT_OVERLAP, (), [at(1, weeks=1), at(2, weeks=2), at(3)], 1, "not overlap"),
    (Kind.SAME_ROOM, (), [at(1), at(3), at(5)], 2, "same room"),
    (Kind.DIFFERENT_ROOM, (), [at(1), at(3), at(5)], 1, "different rooms"),
    (Kind.SAME_ATTENDEES, (), [at(1), at(4), at(8)], 1, "trip between the rooms takes 2 h"),
    (Kind.PRECEDENCE, (), [at(9, 2, TUE, 1), at(5, weeks=2), at(6, weeks=6)], 1, "before"),
    (Kind.WORK_DAY, (6,), [at(1), at(5), at(6)], 1, "longer than 6 h"),
    (Kind.MIN_GAP, (2,), [at(1), at(5), at(8)], 1, "at least 2 h"),
    (Kind.MAX_DAYS, (1,), [at(1, weeks=1), at(1, 2, TUE, 2), at(5, days=5)], 2, "Mon/Tue/Wed"),
    (Kind.MAX_DAY_LOAD, (4,), [at(1), at(3), at(5, weeks=1)], 2 / 3, "Mon (week 1)"),
    (Kind.MAX_BREAKS, (0, 1), [at(1), at(4), at(8, weeks=3)], 2 / 3, "Mon (weeks 1–2)"),
    (Kind.MAX_BLOCK, (4, 1), [at(1), at(4, weeks=1), at(9, 6)], 1 / 3, "more than 4 h"),
]


def test_every_type_has_a_case():
    assert {case[0] for case in CASES} == set(Kind)


@pytest.mark.parametrize(("kind", "parameters", "times", "amount", "words"), CASES)
def test_cost_and_sentence(kind, parameters, times, amount, words):
    rooms = [(0,), (1,), (0,)] if kind in (Kind.SAME_ROOM, Kind.DIFFERENT_ROOM, Kind.SAME_ATTENDEES) else None
    rule = Distribution(kind, (0, 1, 2), parameters, 10)
    problem = term([[time] for time in times], [rule], rooms)
    score = evaluate(problem, first_choices(problem))
    assert score.cost == (0, int(10 * amount))
    english = score.violations[0].message
    assert words in english
    with i18n.speaking("pt-BR"):
        assert score.violations[0].message != english
    required = replace(problem, distributions=(replace(rule, penalty=None),))
    assert evaluate(required, first_choices(problem)).cost == (len(score.violations), 0)


def test_each_step_of_preprocessing_reports_what_it_removed():
    rules = [
        Distribution(Kind.NOT_OVERLAP, (0, 1, 2)),
        Distribution(Kind.NOT_OVERLAP, (0, 1)),
        Distribution(Kind.SAME_DAYS, (1, 2), (), 1),
        Distribution(Kind.SAME_DAYS, (2, 1), (), 2),
    ]
    options = [[at(1), at(20)], [at(2), at(5), at(5, days=TUE)], [at(5), at(9)]]
    reduced = reduce(term(options, rules, [(0,), (), ()], [(0, 1, 2)]))
    assert [count for _step, count in reduced.report()] == [1, 1, 1, 3, 2]
    assert [(rule.classes, rule.penalty) for rule in reduced.problem.distributions] == [
        ((1, 2), None),
        ((1, 2), 3),
    ]


def causes(problem, timetable=None):
    project = Project(problem, timetable or Timetable.empty(problem))
    result, solved = (
        engine.explain(project, workers=1),
        engine.solve(project, workers=1, time_limit=20, iterations=100),
    )
    assert result.status == solved.status == "infeasible"
    assert solved.causes == result.causes
    (cause,) = result.causes
    for remedy in cause.remedies:
        if remedy.apply:
            assert (
                engine.explain(replace(project, problem=remedy.apply(problem)), workers=1).status
                == "feasible"
            )
    return cause


def test_too_many_classes_for_a_room():
    cause = causes(term([[at(1), at(3)]] * 4, rooms=[(0,), (1,), (0,), (0,)]))
    assert cause.message.startswith("The rooms allowed for C0, C2 and C3 are not free")


def test_a_room_that_is_never_open():
    assert "Every room allowed for C1" in causes(term([[at(1)], [at(20)]], rooms=[(0,), (0,)])).message


def test_rules_that_contradict_each_other():
    rules = [Distribution(kind, (0, 2)) for kind in (Kind.SAME_DAYS, Kind.SAME_WEEKS, Kind.DIFFERENT_DAYS)]
    cause = causes(term([[at(1), at(1, days=TUE)]] * 3, rules))
    assert cause.message.endswith("SameDays (C0 and C2); DifferentDays (C0 and C2).")
    assert sum(bool(remedy.apply) for remedy in cause.remedies) == 2


def test_too_few_seats():
    cause = causes(term([[at(1)]], students=[(0,)] * 3))
    assert "more students (3)" in cause.message
    assert cause.remedies[0].apply


def test_locks_that_leave_no_way():
    problem = term([[at(1), at(5)], [at(1)], [at(1), at(9)]], rooms=[(0,), (0,), (1,)])
    locked = Timetable.empty(problem).placing({0: Placement(0, 0, True), 2: Placement(0, 1, True)})
    assert causes(problem, locked).remedies[0].message == "Unlock C0."
    assert "same room" in causes(problem, locked.placing({1: Placement(0, 0, True)})).message
