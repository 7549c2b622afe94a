import json
from dataclasses import fields, replace
from pathlib import Path

import pytest

import engine
from engine.errors import InputError
from engine.formats import project_file
from engine.formats.codec import TAG, Codec
from engine.weekly.model import Timetable
from engine.weekly.rules.catalogue import RULES
from tests.support.small_projects import full_school, plain_school

FROZEN = Path(__file__).parent / "frozen"


@pytest.fixture
def reopen(tmp_path):
    """Opens the frozen school after a change to its JSON."""

    def run(change):
        document = json.loads((FROZEN / "school-1.horarium").read_bytes())
        change(document)
        path = tmp_path / "changed.horarium"
        path.write_text(json.dumps(document), encoding="utf-8")
        return engine.load(path)

    return run


def test_the_whole_document_survives_and_always_gives_the_same_file(tmp_path):
    first, second = tmp_path / "a.horarium", tmp_path / "b.horarium"
    engine.save(full_school(), first)
    assert engine.load(first) == full_school()
    engine.save(engine.load(first), second)
    assert first.read_bytes() == second.read_bytes()
    assert "Conceição" in first.read_text(encoding="utf-8")


@pytest.mark.parametrize("version", range(1, project_file.format_version() + 1))
def test_a_school_of_every_released_version_opens(version):
    project = engine.load(FROZEN / f"school-{version}.horarium")
    assert (project, project.notices) == (full_school(), ())


@pytest.mark.parametrize("name", ["rich-school-1", "term-1"])
def test_a_released_project_and_its_workbook_hold_the_same(name):
    project, workbook = (engine.load(FROZEN / f"{name}.{ending}") for ending in ("horarium", "xlsx"))
    assert (project.notices, workbook.notices) == ((), ())
    assert workbook.problem == project.problem
    assert engine.check(workbook).score.cost == engine.check(project).score.cost != (0, 0)


def test_no_released_rule_or_setting_has_gone():
    for name, settings in json.loads((FROZEN / "rules-1.json").read_bytes()).items():
        assert set(settings) <= {field.name for field in fields(RULES[name])}


@pytest.mark.parametrize("rule", RULES.values(), ids=RULES)
def test_every_rule_can_be_stored(rule):
    form = Codec({}).form(rule)
    assert form.decode(json.loads(json.dumps(form.encode(rule())))) == rule()
    assert TAG not in [field.name for field in fields(rule)]


def test_an_older_file_passes_through_the_migrations(reopen, monkeypatch):
    monkeypatch.setattr(project_file, "MIGRATIONS", (lambda document: document | {"origin": "migrated"},))
    assert reopen(lambda document: None).origin == "migrated"
    assert reopen(lambda document: document.update(version=2)).origin == "workbook"


@pytest.mark.parametrize(
    ("change", "complaint"),
    [
        (lambda d: d.update(version=99), "newer version of Horarium. Update"),
        (lambda d: d.update(format="other"), "not a Horarium project"),
        (lambda d: d.update(kind="yearly"), "kind: The value 'yearly'"),
        (lambda d: d.pop("problem"), "problem: The value None"),
        (lambda d: d.update(versions=[1]), "versions: The file is damaged"),
        (
            lambda d: d["problem"]["courses"][1].update(periods="2"),
            "problem/courses/1/periods: The value '2'",
        ),
        (lambda d: d["problem"]["courses"][1].update(periods=True), "periods: The value True"),
        (lambda d: d["problem"]["courses"][1].update(periods=10**9), "the limit is"),
        (lambda d: d["problem"]["courses"][1].update(colour=1), "does not know 'colour'"),
        (lambda d: d["problem"]["courses"][1].pop("subject"), "subject is missing"),
        (lambda d: d["problem"]["courses"][1].update(resources=["nobody"]), '"nobody", which does not exist'),
        (lambda d: d["problem"]["rules"][0].update(rule="of-tomorrow"), "does not know 'of-tomorrow'"),
        (lambda d: d["problem"]["rules"][0].update(weight="1e999999999"), "rules/0/weight"),
        (lambda d: d["problem"]["rules"][0].update(weight="1/0"), "rules/0/weight"),
        (lambda d: d["versions"][1]["timetable"].update(lessons=3), "versions/1/timetable/lessons"),
        (lambda d: d["details"].update(logo="?"), "details/logo"),
    ],
)
def test_damage_is_named_with_its_place(reopen, change, complaint):
    with pytest.raises(InputError, match=f"changed.horarium.*{complaint}"):
        reopen(change)


@pytest.mark.parametrize("damage", [{"start": [9, 9]}, {"course": "gone"}, {"length": 10**9}])
def test_a_lesson_that_does_not_fit_is_unplaced_and_reported(reopen, damage):
    project = reopen(lambda document: document["timetable"]["lessons"][2].update(damage))
    assert [lesson.start for lesson in project.timetable.lessons if lesson.course == "i"] == [None, None]
    assert "did not match" in project.notices[0].message


@pytest.mark.parametrize(
    ("spoil", "complaint"),
    [
        (lambda data: data[: len(data) // 2], r"line \d+: The file is damaged"),
        (lambda data: bytes(len(data)), "damaged"),
        (lambda data: b"", "empty"),
        (lambda data: b'{"a":' + b"[" * 200_000, "levels of nesting"),
    ],
    ids=["cut", "zeroed", "empty", "nested"],
)
def test_a_ruined_file_gets_a_message(tmp_path, spoil, complaint):
    path = tmp_path / "ruined.horarium"
    path.write_bytes(spoil((FROZEN / "school-1.horarium").read_bytes()))
    with pytest.raises(InputError, match=complaint):
        engine.load(path)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_project_saved_again_by_a_text_editor_opens(tmp_path, encoding):
    path = tmp_path / "renamed.txt"
    path.write_text((FROZEN / "school-1.horarium").read_text(encoding="utf-8"), encoding, newline="\r\n")
    assert engine.load(path) == full_school()


def test_a_project_that_could_not_be_opened_is_not_saved(tmp_path):
    broken = replace(plain_school().problem, resources=())
    with pytest.raises(InputError, match="does not exist"):
        engine.save(engine.Project(broken, Timetable()), tmp_path / "a.horarium")
    assert not list(tmp_path.iterdir())
