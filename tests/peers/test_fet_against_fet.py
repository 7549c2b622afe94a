"""fet-cl accepts what we call valid, and we accept what it generates."""

import random
from dataclasses import replace
from pathlib import Path

import pytest

import engine
from benchmarks import fet_cl
from engine.formats.fet import room_constraints, time_constraints
from tests.support.peers_fet_kinds import random_file

SAMPLES = Path(engine.__file__).parents[1] / "resources" / "samples"


def edited(project):
    return replace(project, problem=replace(project.problem, name="Another name"))


def solved(project, iterations=20_000):
    result = engine.solve(project, iterations=iterations, workers=1, first=True)
    return None if result.score.hard else project.with_timetable(result.timetable)


@pytest.mark.parametrize(
    "kind", [x for x in (*time_constraints.READERS, *room_constraints.READERS) if not x.startswith("Basic")]
)
def test_each_kind_means_the_same_to_both(kind, opened, saved, fet_accepts, tmp_path):
    attempts = (opened(random_file(random.Random(f"{kind}{seed}"), kind), ".fet") for seed in range(20))
    project = next(filter(None, map(solved, attempts)))
    assert not project.unsupported
    assert fet_accepts(saved(project, ".fet")[0])

    # Written from the model, it must still be a problem whose timetables are ours.
    unplaced = project.with_timetable(project.timetable.only_locked())
    path, warnings = saved(edited(unplaced), ".fet")
    assert not warnings
    # With an unlucky seed, it never finishes even a tiny school.
    assert any(fet_cl.succeeded(fet_cl.generate(path, tmp_path, 10, seed)) for seed in range(3))
    theirs = engine.load(fet_cl.timetable_in(tmp_path))
    if not any(room and room.startswith("rooms:") for x in theirs.timetable.lessons for room in x.chosen):
        assert engine.check(project.with_timetable(theirs.timetable.fitted(project.problem))).score.hard == 0


@pytest.mark.parametrize("name", ["school", "evening-college"])
def test_our_own_schools_are_accepted(name, saved, fet_accepts):
    project = solved(engine.load(SAMPLES / f"{name}.horarium"), 5_000_000)
    path, warnings = saved(project, ".fet")
    assert fet_accepts(path)
    assert "left out" in warnings
    again = engine.load(path)
    assert engine.check(again).score.hard == 0
    assert sorted(x.start for x in again.timetable.lessons) == sorted(
        x.start for x in project.timetable.lessons
    )


@pytest.mark.parametrize("name", ["ET2012-2013-S1", "timetable_July_Nov_09_9"])
def test_a_real_school(name, saved, fet_accepts, tmp_path):
    file = next((x for x in fet_cl.official_files() if x.stem == name), None)
    if file is None:
        pytest.skip("fet-data is not installed")
    assert fet_cl.succeeded(fet_cl.generate(file, tmp_path, 120))
    project = engine.load(fet_cl.timetable_in(tmp_path))
    assert engine.check(project).status == "feasible"
    path, warnings = saved(edited(project), ".fet")
    assert not warnings
    assert fet_accepts(path)
    assert engine.check(engine.load(path)).score.soft == engine.check(project).score.soft
