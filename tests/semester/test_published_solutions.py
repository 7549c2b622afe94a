import csv

from engine.formats import registry
from engine.semester.evaluate import PARTS, evaluate

FAULTS = {
    "none": set(),
    "one hard MaxBlock": {"max-block"},
    "students listed twice in a class": {"student-listed-twice"},
    "students not enrolled": {"student-not-enrolled"},
}


def test_costs_and_faults_equal_the_published_ones(shared_data):
    folder = shared_data / "itc2019"
    rows = list(csv.DictReader((folder / "solutions/costs.csv").read_text("utf-8").splitlines()))
    projects = {name: registry.read(folder / name) for name in {row["instance"] for row in rows}}
    assert len(rows) == 18
    for row in rows:
        project = registry.read_solution(projects[row["instance"]], folder / "solutions" / row["solution"])
        score = evaluate(project.problem, project.timetable)
        expected = [
            int(row[part]) * getattr(project.problem.weights, part)
            for part in ("time", "room", "distribution", "student")
        ]
        assert [score.rules[part].soft for part in PARTS] == expected, row
        assert score.soft == int(row["total"])
        assert {name for name, cost in score.rules.items() if cost.hard} == FAULTS[row["hard"]], row
        assert all(violation.message for violation in score.violations[::20])
