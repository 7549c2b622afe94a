"""What is generated from the rules and committed stays current."""

import pytest

import engine
from engine.weekly.rules.catalogue import RULES
from tools import rules_page, samples


def test_the_manual_is_current():
    text = rules_page.PAGE.read_text(encoding="utf-8")
    assert all(f"`{name}`" in text for name in RULES)
    assert text == rules_page.page(), "run python -m tools.rules_page"


@pytest.mark.parametrize("name", samples.SAMPLES)
def test_a_sample_is_current_and_declared_made_up(name):
    stored = engine.load(samples.FOLDER / f"{name}.horarium")
    assert stored.problem == samples.SAMPLES[name]().problem, "run python -m tools.samples"
    assert stored.problem.name.endswith(("(made up)", "(fictícia)"))


def test_the_sample_for_room_assignment_lacks_only_its_rooms():
    project = engine.load(samples.FOLDER / "rooms.horarium")
    assert {x.rule for x in engine.check(project).score.violations if x.hard} == {"roles-filled"}
    result = engine.solve(project, method="rooms", iterations=2000)
    assert result.status == "feasible"
    assert [x.start for x in result.timetable.lessons] == [x.start for x in project.timetable.lessons]
