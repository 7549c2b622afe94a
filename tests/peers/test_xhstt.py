"""XHSTT's 16 constraints at their exact costs, read and written."""

import random
from dataclasses import replace

import pytest

import engine
from benchmarks import xhstt
from engine.errors import InputError
from engine.formats.xhstt.constraints import READERS
from engine.project import Project
from engine.weekly.rules.advanced_courses import FixedStart
from tests.support import peers_fet as fet
from tests.support.notation import build, slots
from tests.support.peers_fet import tags
from tests.support.peers_xhstt import archive, constraint, event, links, piece
from tests.support.random_problems import random_problem, random_timetable

EVENTS = [event("A", 4, "7A", role="Helper"), event("B", 2, "7A", "Ana", more=tags(Workload=3))]
SOLUTION = [
    piece("A", 2, 4, Helper="Rui"),
    piece("A", 1, 0, Helper="Ana"),
    piece("A", 1),
    piece("B", 1, 0),
    piece("B", 1, 2),
]
A, ALL, ANA = links("Event", "A"), links("EventGroup", "all"), links("Resource", "Ana")
DAYS, HELPER = links("TimeGroup", "d0", "d1"), tags(Role="Helper")
DEVIATIONS = {
    "AssignTime": (A, "", 1),
    "AssignResource": (A, HELPER, 1),
    "SplitEvents": (A, tags(MinimumDuration=2, MaximumDuration=2, MinimumAmount=1, MaximumAmount=2), 3),
    "DistributeSplitEvents": (A, tags(Duration=1, Minimum=4, Maximum=9), 2),
    "PreferTimes": (A, links("Time", "t0"), 2),
    "PreferResources": (A, ANA + HELPER, 2),
    "AvoidSplitAssignments": (ALL, HELPER, 1),
    "SpreadEvents": (
        ALL,
        tags(TimeGroups=f'<TimeGroup Reference="d0">{tags(Minimum=0, Maximum=1)}</TimeGroup>'),
        2,
    ),
    "LinkEvents": (ALL, "", 3),
    "AvoidClashes": (ANA, "", 1),
    "AvoidUnavailableTimes": (ANA, links("Time", "t0", "t1", "t2"), 2),
    "LimitIdleTimes": (ANA, DAYS + tags(Minimum=3, Maximum=3), 2),
    "ClusterBusyTimes": (links("Resource", "7A"), DAYS + tags(Minimum=0, Maximum=0), 2),
    "LimitBusyTimes": (ANA, DAYS + tags(Minimum=4, Maximum=4), 2),
    "LimitWorkload": (ANA, tags(Minimum=0, Maximum=1), 3),
}


def cost(project):
    score = engine.check(project).score
    return score.hard, score.soft


def busy(project):
    """The days on which a lesson starts or runs."""
    week, placed = project.problem.week, [x for x in project.timetable.lessons if x.start is not None]
    return {week.slots[week.time(x.start) + step].day for x in placed for step in range(x.length)}


def test_no_constraint_lacks_a_case():
    assert {f"{kind}Constraint" for kind in (*DEVIATIONS, "OrderEvents")} == set(READERS)


@pytest.mark.parametrize("function", ["Linear", "Quadratic", "Step"])
@pytest.mark.parametrize("kind", DEVIATIONS)
def test_cost_as_read_and_as_written(kind, function, opened, saved):
    applies, body, deviation = DEVIATIONS[kind]
    amount = 7 * {"Linear": deviation, "Quadratic": deviation**2, "Step": 1}[function]
    for required, expected in ((False, (0, amount)), (True, (amount, 0))):
        project = opened(archive(EVENTS, [constraint(kind, applies, body, 7, function, required)], SOLUTION))
        assert cost(project) == expected
        path, warnings = saved(project, ".xml")
        assert (cost(engine.load(path)), warnings) == (expected, "")


@pytest.mark.parametrize(("start", "deviation"), [(None, 0), (0, 3), (3, 0), (5, 1)])
def test_order_of_events(start, deviation, opened, saved):
    pair = '<FirstEvent Reference="A"/><SecondEvent Reference="B"/>' + tags(MinSeparation=1, MaxSeparation=2)
    order = constraint("OrderEvents", tags(EventPairs=tags(EventPair=pair)))
    project = opened(
        archive([event("A", 2), event("B", 1)], [order], [piece("A", 2, 0), piece("B", 1, start)])
    )
    assert cost(project) == cost(engine.load(saved(project, ".xml")[0])) == (0, deviation)


def test_a_preassigned_event_is_locked(opened):
    project = opened(archive([event("A", 2, more='<Time Reference="t3"/>')], []))
    assert [(x.start, x.length, x.locked) for x in project.timetable.lessons] == [((1, 0), 2, True)]


@pytest.mark.parametrize("loose", [{"hard": False}, {"hard": True, "enabled": False}])
def test_a_start_that_is_not_required_neither_places_nor_locks(loose, saved):
    rules = [FixedStart(slots=slots("Tue1"), **loose)]
    project = Project(*build({"Maths Ana 7A": "-", "Art Rui 7B": "Tue1"}, rules)[:2])
    again = engine.load(saved(project, ".horarium")[0], solution=saved(project, ".xml")[0])
    assert again.timetable == project.timetable


def test_a_solution_fits_a_school_whose_name_ends_in_a_space(saved):
    problem, timetable, _marked = build({"Maths Ana 7A": "Mon1"})
    project = Project(replace(problem, name="Escola "), timetable)
    assert (
        engine.load(saved(project, ".horarium")[0], solution=saved(project, ".xml")[0]).timetable == timetable
    )


def test_solutions_are_picked_by_number(opened):
    text = archive(EVENTS, [constraint("AssignTime", ALL)], SOLUTION, [])
    assert [cost(opened(text, solution_number=number)) for number in (1, 2)] == [(0, 1), (0, 6)]
    with pytest.raises(InputError, match="from 1 to 2"):
        opened(text, solution_number=3)


def test_an_unknown_constraint_is_named_and_never_solved(opened):
    project = opened(archive(EVENTS, [constraint("LimitActiveIntervals", ANA)], SOLUTION))
    assert "LimitActiveIntervalsConstraint" in project.unsupported[0]
    assert engine.check(project).status == "incomplete"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (archive([event("A", 1, "Nobody")], []), ['<Resource Reference="Nobody">']),
        (archive([event("A", 1), event("A", 1)], []), ['<Event Id="A">', "twice"]),
        (archive(EVENTS, [constraint("AssignTime", A, function="Cubic")]), ["AssignTimeConstraint", "Cubic"]),
        (archive(EVENTS, [constraint("LimitWorkload", ANA, tags(Minimum=2, Maximum=1))]), ["LimitWorkload"]),
        (archive(EVENTS, [], [piece("B", 3, 0)]), ['<Event Reference="B">', "more than"]),
        (archive(EVENTS, [], [piece("B", 2, 5)]), ['<Event Reference="B">', "past the last"]),
        (archive(EVENTS, [], [piece("A", 4, 0, Helper="7A")]), ['"7A"', '"Teacher"']),
        (archive(EVENTS, [])[:-40], ["damaged"]),
    ],
    ids=lambda value: value[0] if isinstance(value, list) else "",
)
def test_a_fault_names_the_file_and_the_element(opened, text, words):
    with pytest.raises(InputError) as raised:
        opened(text)
    for word in ("given0.xml", "line 1", *words):
        assert word in str(raised.value)


@pytest.mark.parametrize("name", ["BrazilInstance1", "AustraliaTES99", "ItalyInstance1", "FinlandHighSchool"])
def test_published_costs_survive_every_round_trip(name, shared_data, saved):
    file = shared_data / "xhstt" / f"{name}.xml"
    number, known = max(xhstt.known_costs(file.parent)[file.name].items())
    project = engine.load(file, solution_number=number)
    assert cost(project) == known
    for ending in (".horarium", ".xlsx"):
        again = engine.load(saved(project, ending)[0])
        assert (again.problem, again.timetable) == (project.problem, project.timetable)
    path, _warnings = saved(again, ".xml")
    assert cost(engine.load(path)) == cost(engine.load(file, solution=path)) == known


def test_another_formats_rules_are_kept_or_named(opened, saved):
    wish = fet.constraint(
        "MinDaysBetweenActivities", 99.9999, Consecutive_If_Same_Day=True, **fet.ids(1, 2), MinDays=1
    )
    early = fet.constraint("StudentsEarlyMaxBeginningsAtSecondHour", Max_Beginnings_At_Second_Hour=0)
    for hour, hard in ((1, 0), (2, 1)):
        project = opened(
            fet.school(
                [fet.activity(1), fet.activity(2)], [wish, early, fet.pin(1, 0, 0), fet.pin(2, 0, hour)]
            )
        )
        path, warnings = saved(project, ".xml")
        assert cost(engine.load(path)) == (hard, 999_999)
        assert "left out: Classes start with the first period." in warnings
        assert "10000 times ours" in warnings


def test_a_plain_school_keeps_its_cost(shared_data, saved):
    project = engine.load(shared_data / "schools" / "souza-1.xlsx")
    result = engine.solve(project, iterations=50_000, workers=1)
    path, warnings = saved(project.with_timetable(result.timetable), ".xml")
    assert (cost(engine.load(path)), warnings) == ((0, result.score.soft), "")


@pytest.mark.parametrize(
    ("name", "ending"), [("xhstt", ".xml"), ("fet", ".fet"), ("asc", ".xml"), ("untis", ".txt")]
)
def test_any_school_can_be_written_and_read_again(name, ending, saved):
    for seed in range(25):
        problem = random_problem(seed)
        timetable = random_timetable(problem, random.Random(seed))
        again = engine.load(saved(Project(problem, timetable), ending, format=name)[0])
        started = {lesson.start.day for lesson in timetable.lessons if lesson.start}
        assert started <= busy(again) <= busy(Project(problem, timetable)), seed
        if name != "untis":  # It holds only what is placed.
            assert len(again.problem.courses) >= len(problem.courses)
            assert sum(x.periods for x in again.problem.courses) == sum(x.periods for x in problem.courses)
