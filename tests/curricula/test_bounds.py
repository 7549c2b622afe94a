import random
from collections import Counter
from dataclasses import replace
from fractions import Fraction

import pytest

import engine
from engine.errors import InputError
from engine.project import Project
from engine.solving.result import Status
from engine.weekly.exact.curricula import graphs, parts
from engine.weekly.exact.curricula.facts import Facts
from engine.weekly.model import Course, Kind, Lesson, Problem, Resource, Role, Timetable, Week
from engine.weekly.rules.always import AllPlaced, NoClashes, RolesFilled
from engine.weekly.rules.base import Curve
from engine.weekly.rules.compact import TeacherDays
from engine.weekly.rules.days import TeacherMinDays
from engine.weekly.rules.placing import NotLast
from engine.weekly.rules.rooms import EmptySeats, RoomCapacity
from engine.weekly.rules.selection import Selection
from tests.support.curricula import optimum, sample, tiny

PARTITIONS = ("u-partition", "c-partition", "c-partition-null", "c-partition-org")
METHODS = ("auto", "monolithic", "two-stage", *PARTITIONS)


def bounds(problem, locked=()):
    project = Project(problem, Timetable(tuple(locked)).fitted(problem))
    return {method: engine.bound(project, method=method, workers=1) for method in METHODS}


@pytest.mark.parametrize("seed", range(8))
def test_no_method_passes_the_optimum_and_the_whole_models_reach_it(seed):
    problem = tiny(seed)
    best, found = optimum(problem), bounds(problem)
    if best is None:
        assert found["monolithic"].status is found["auto"].status is Status.INFEASIBLE
        return
    assert all(result.bound <= best for result in found.values())
    assert found["monolithic"].status is Status.OPTIMAL
    assert found["monolithic"].bound == found["auto"].bound == best
    assert found["two-stage"].score.hard == 0
    assert all(found[method].bound <= found["two-stage"].bound for method in PARTITIONS)
    assert found["c-partition"].bound <= found["c-partition-null"].bound


def test_a_teacher_who_is_no_candidate_may_be_chosen_where_that_rule_is_off():
    teachers = tuple(Resource(name, Kind.TEACHER, name) for name in ("Ana", "Rui"))
    courses = Course("a", "Art", 1, ("Ana",)), Course("b", "Maths", 1, (), (Role(Kind.TEACHER, ("Rui",)),))
    rules = RolesFilled(weight=Fraction(0)), TeacherMinDays(who=Selection(("Ana",)), least=2)
    facts = Facts(Problem(Week.regular("MT", 1), teachers, courses, rules))
    assert [demand.rule for demand in facts.left_out] == [rules[1]]


def with_rules(*rules):
    return lambda problem: replace(problem, rules=(*problem.rules, *rules))


def each_soft_rule(**changes):
    return lambda p: replace(p, rules=tuple(r if r.hard else replace(r, **changes) for r in p.rules))


def with_block(problem):
    return replace(problem, courses=(replace(problem.courses[0], blocks=(2,)), *problem.courses[1:]))


def with_room_away(problem):
    room = replace(problem.resources[-1], unavailable=frozenset(problem.week.slots[:4]))
    return replace(problem, resources=(*problem.resources[:-1], room))


EDITS = {
    "fractions": each_soft_rule(weight=Fraction(7, 3)),
    "steps": each_soft_rule(curve=Curve.STEP),
    "empty seats": with_rules(EmptySeats(), NotLast()),
    "hard capacity": with_rules(RoomCapacity(hard=True, who=Selection(courses=("c",)))),
    "another rule": with_rules(TeacherDays()),
    "optional course": with_rules(AllPlaced(who=Selection(courses=("c",)))),
    "soft clashes": with_rules(NoClashes(who=Selection(resources=("q0", "q1")))),
    "a block": with_block,
    "a room away": with_room_away,
}


@pytest.mark.parametrize("edit", EDITS)
def test_bounds_hold_for_the_problem_as_edited(edit):
    problem = EDITS[edit](tiny(1))
    best = optimum(problem, optional=("c",) if edit == "optional course" else ())
    project = Project(problem, Timetable.empty(problem))
    for method in ("auto", "monolithic", "two-stage", "c-partition-org"):
        if edit == "steps" and method != "auto":
            with pytest.raises(InputError, match="there are none"):
                engine.bound(project, method=method)
        else:
            bound = engine.bound(project, method=method, workers=1).bound
            exact = method == "monolithic" and edit in (
                "fractions",
                "empty seats",
                "hard capacity",
                "a room away",
            )
            assert bound == best if exact else bound <= best


def test_locks_are_kept_and_can_raise_the_bound():
    problem = tiny(1)
    locks = ([Lesson("c", slot, 1, ("r0",), True)] for slot in problem.week.slots)
    best, locked = max(((optimum(problem, lock) or 0, lock) for lock in locks), key=lambda pair: pair[0])
    found = bounds(problem, locked)
    assert best > optimum(problem)
    assert found["monolithic"].bound == best
    assert locked[0] in found["monolithic"].timetable.lessons
    assert all(result.bound <= best for result in found.values())


@pytest.mark.parametrize(
    "split", [parts.by_curricula, parts.by_courses, parts.with_free_copies, parts.with_shared_costs]
)
@pytest.mark.parametrize("count", [1, 3, 50])
def test_nothing_is_charged_twice(split, count):
    facts = Facts(sample("curricula.ectt").problem)
    found = split(facts, count)
    assert {sum(part.shares.get(course, 0) for part in found) for course in facts.courses} == {1}
    charged = Counter(curriculum for part in found for curriculum in part.curricula)
    assert set(charged.values()) <= {1}
    assert split is parts.by_courses or charged.keys() == set(facts.curricula)
    assert all(set(u.courses) <= part.shares.keys() for part in found for u in part.curricula)


def test_stopping_at_the_first_gain_leaves_a_valid_bound():
    project, stop, reported = sample("curricula.ectt"), engine.Stop(), []

    def watch(progress):
        if progress.bound:
            reported.append(progress.bound)
            stop.cancel()

    early = engine.bound(project, method="c-partition-org", workers=2, stop=stop, progress=watch)
    full = engine.bound(project, method="c-partition-org", workers=2)
    assert 0 < early.bound == reported[-1] < full.bound


@pytest.mark.parametrize("with_metis", [True, False])
def test_both_partitioners_find_planted_parts(with_metis, monkeypatch):
    if with_metis:
        pytest.importorskip("pymetis")
    else:
        monkeypatch.setattr(graphs.importlib.util, "find_spec", lambda _name: None)
    chance = random.Random(0)
    pairs = [(a, b) for a in range(60) for b in range(a)]
    links = {(a, b): 1 for a, b in pairs if chance.random() < (0.5 if a % 3 == b % 3 else 0.02)}
    found = graphs.partition(60, links, 3)
    assert sorted(len(set(found[first::3])) for first in range(3)) == [1, 1, 1]
    assert len(set(found)) == 3
    assert sorted(graphs.partition(3, {}, 7)) == [0, 1, 2]


def test_a_bad_number_of_parts_and_a_school_are_refused():
    with pytest.raises(InputError, match="parts"):
        engine.bound(sample("curricula.ectt"), method="c-partition", settings={"parts": "0"})
    with pytest.raises(InputError, match="there are none"):
        engine.bound(sample("exams.crs"), method="u-partition")
