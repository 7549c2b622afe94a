"""The registry, tried on a small format made up here: a pair of text files that needs one answer."""

import sys
from dataclasses import replace
from types import SimpleNamespace

import pytest

import engine
from engine.cli.main import main
from engine.errors import InputError
from engine.formats import catalogue, registry
from engine.formats.interface import Format, OpenQuestions, Question
from tests.support.small_projects import plain_school, spread_out
from tests.support.spreadsheets import opened, written


def read(source):
    name = source.companion(".two").text
    periods = source.options.integer("periods")
    if periods is None:
        raise OpenQuestions([Question("periods", "How many periods?", (("3", "Three"), ("4", "Four")), "A1")])
    project = plain_school(periods)
    return replace(project, problem=replace(project.problem, name=name))


def write(project, target):
    target.warn("Rules were left out.")
    return {target.path: b"PAIR", target.path.with_suffix(".two"): project.problem.name.encode()}


@pytest.fixture
def pair(tmp_path, monkeypatch):
    module = SimpleNamespace(recognises=lambda source: source.head == "PAIR", read=read, write=write)
    monkeypatch.setitem(sys.modules, "engine.formats.pair", module)
    formats = (catalogue.FORMATS[0], Format("rival", "", "pair", (".one",), reads=False))
    monkeypatch.setattr(registry, "FORMATS", (*formats, Format("pair", "Pair", "pair", (".one",))))
    (tmp_path / "in.TWO").write_text("Escola", encoding="utf-8")
    (tmp_path / "in.any").write_text("PAIR", encoding="utf-8")
    return tmp_path / "in.any"


def test_a_pair_is_told_by_content_and_written_by_ending(pair):
    project = engine.load(pair, answers={"periods": "4"})
    assert (project.origin, project.problem.week.size) == ("pair", 8)
    notices = engine.save(project, pair.with_name("out.ONE"))
    assert pair.with_name("out.two").read_bytes() == b"Escola"
    assert [notice.message for notice in notices] == ["Rules were left out."]


def test_a_shared_ending_follows_the_origin_unless_a_format_is_named(pair):
    path, project = pair.with_suffix(".one"), plain_school()
    assert registry.output_format(project, path).name == "rival"
    assert registry.output_format(replace(project, origin="pair"), path).name == "pair"
    assert registry.output_format(project, path, "horarium").name == "horarium"


def test_an_open_question_shows_the_option_that_answers_it(pair, capsys):
    assert main(["check", str(pair)]) == 2
    told = capsys.readouterr().err
    assert told.startswith(f'{pair}, A1: How many periods?\n    --answer "periods=3"  Three\n')
    assert main(["check", str(pair), "--answer", "periods=3"]) == 1


def test_a_mistyped_option_is_reported(pair):
    project = engine.load(pair, answers={"periods": "3", "perods": "4"})
    assert [str(notice) for notice in project.notices] == [f"{pair}: The option perods was not used."]
    with pytest.raises(InputError, match='periods cannot be "x"'):
        engine.load(pair, answers={"periods": "x"})


def test_half_a_pair_names_the_other_half(pair):
    pair.with_suffix(".TWO").unlink()
    with pytest.raises(InputError, match=r"in\.two is missing"):
        engine.load(pair)


def test_unknown_content_lists_what_is_read(pair):
    with pytest.raises(InputError, match="It reads: Horarium project, Pair"):
        engine.load(pair.with_suffix(".TWO"))


def test_what_was_left_out_of_a_copy_is_told(tmp_path):
    engine.save(plain_school(), tmp_path / "a.horarium")
    book = opened(written(spread_out(plain_school())))
    book["Timetable"]["D2"] = "Alchemy"
    book.save(tmp_path / "b.xlsx")
    (notice,) = engine.load(tmp_path / "a.horarium", solution=tmp_path / "b.xlsx").notices
    assert 'b.xlsx, sheet Timetable, cell A2: No row of lessons matches "Alchemy' in str(notice)


def test_a_timetable_is_taken_only_from_a_copy_of_the_same_problem(tmp_path):
    empty, solved, other = (tmp_path / f"{name}.horarium" for name in "abc")
    engine.save(plain_school(), empty)
    engine.save(spread_out(plain_school()), solved)
    engine.save(plain_school(periods=4), other)
    assert engine.check(engine.load(empty, solution=solved)).score.cost == (0, 36)
    with pytest.raises(InputError, match=r"c\.horarium: This timetable belongs to other data"):
        engine.load(empty, solution=other)
    with pytest.raises(InputError, match="several solutions"):
        engine.load(solved, solution_number=2)


@pytest.mark.parametrize("known", catalogue.FORMATS, ids=lambda known: known.name)
def test_every_format_keeps_its_promises(known):
    promised = {"read": known.reads, "write": known.writes, "read_solution": known.reads_solutions}
    promised["recognises"] = (known.reads or known.reads_solutions) and not known.xml_roots
    assert [name for name, needed in promised.items() if needed and not hasattr(known.code, name)] == []
    assert [other.name for other in catalogue.FORMATS].count(known.name) == 1
