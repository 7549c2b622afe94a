"""Intraturmas-Interturmas, on the examples of Santos and Souza's section 3.3 and as Tidy up."""

from dataclasses import replace
from fractions import Fraction

import pytest

from engine.solving.job import Job, Mode
from engine.solving.stop import Stop
from engine.weekly.evaluator import evaluate
from engine.weekly.rules.compact import TeacherDays, TeacherGaps
from engine.weekly.search import tidy
from tests.support.heuristics import as_grid, current, from_grid, full_school, worker_on

TABLE_3_1 = {"P1": "A.BB.", "P2": "BC.AA", "P3": ".BACB", "P4": "CACD-"}
TABLE_3_2 = {"P1": "..BBA", "P2": "BCAA.", "P3": "AB.CB", "P4": "CACD-"}


def only_class_a(rows):
    return {teacher: row.lower().replace("a", "A") for teacher, row in rows.items()}


def cost(problem, timetable):
    return tuple(evaluate(problem, timetable).cost)


def by_cycles(problem, start, repair_only=False):
    worker = worker_on(problem, start)
    worker.cycles.run(repair_only)
    return current(worker)


def tidied(problem, start):
    return tidy.run(Job(problem, start, Stop(iterations=10**6), Mode.IMPROVE)).timetable


def test_the_cycle_of_class_a_turns_table_3_1_into_table_3_2():
    problem, start = from_grid(only_class_a(TABLE_3_1))
    found = by_cycles(problem, start)
    assert as_grid(problem, found) == only_class_a(TABLE_3_2)
    assert (cost(problem, start), cost(problem, found)) == ((0, 2), (0, 1))


def test_with_every_class_free_to_move_table_3_1_ends_at_least_as_well():
    problem, start = from_grid(TABLE_3_1)
    assert cost(problem, tidied(problem, start)) <= (0, 1)


def test_the_false_cycle_from_table_3_3_to_3_4_is_not_taken():
    rules = (TeacherGaps(weight=Fraction(1)), TeacherDays(weight=Fraction(2)))
    rest = {"P4": ".......AA."}
    problem, start = from_grid({"P1": "A.A..A....", "P2": ".A.....bbA", "P3": "...AA.A...", **rest}, rules, 2)
    worse = from_grid({"P1": "A.....A..A", "P2": ".AA....bb.", "P3": "...AAA....", **rest}, rules, 2)
    assert (cost(problem, start), cost(*worse)) == ((0, 15), (0, 16))
    assert cost(problem, by_cycles(problem, start)) < (0, 15)


def test_a_teacher_trades_two_classes_when_no_class_can_gain_alone():
    rows = {"X": "A.c", "Y": "BA-", "Z": ".B-"}
    problem, start = from_grid(rows)
    assert as_grid(problem, by_cycles(problem, start)) == {"X": ".Ac", "Y": "AB-", "Z": "B.-"}
    problem, start = from_grid(rows | {"Z": "-B-"})
    assert by_cycles(problem, start) == start


def test_repair_comes_first_even_at_a_soft_cost():
    rules = (TeacherDays(weight=Fraction(9)),)
    problem, start = from_grid({"X": "AA..", "Y": "..AA"}, rules, days=2, max_per_day=1)
    assert cost(problem, start) == (2, 18)
    assert cost(problem, by_cycles(problem, start, repair_only=True)) == (0, 36)


def test_a_clash_is_mended_along_a_path_to_the_free_period():
    problem, start = from_grid({"X": "A--", "Y": "A.-", "Z": "-A."})
    assert as_grid(problem, by_cycles(problem, start)) == {"X": "A--", "Y": ".A-", "Z": "-.A"}


def test_blocks_move_whole():
    problem, start = from_grid({"X": "....b", "Y": "....."})
    x = replace(problem.courses[0], id="X A", periods=2, blocks=(2,), resources=("X", "A"))
    group = replace(problem.resources[-1], id="A", name="A")
    courses = (*problem.courses, x, replace(x, id="Y A", resources=("Y", "A")))
    problem = replace(problem, resources=(*problem.resources, group), courses=courses)
    start, slots = start.fitted(problem), problem.week.slots
    start = start.changed({n: replace(start.lessons[n], start=slots[2 * n - 2]) for n in (1, 2)})
    assert cost(problem, start) == (0, 2)
    assert cost(problem, by_cycles(problem, start)) == (0, 0)


@pytest.mark.parametrize("seed", range(3))
def test_tidy_up_improves_a_poor_timetable_and_ends_by_itself(seed):
    problem, start = full_school(seed)
    found = tidy.run(Job(problem, start, Stop(), Mode.IMPROVE)).timetable
    assert cost(problem, found) < (0, 0.9 * cost(problem, start)[1])


def test_tidy_up_moves_nothing_that_gains_nothing():
    problem, start = from_grid({"X": "AB..", "Y": "BA.."})
    assert tidied(problem, start) is start
