import json
import os
import signal
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

import engine
from engine.cli.main import main
from engine.errors import InputError
from engine.formats import files
from engine.weekly.model import Slot
from run import SAMPLE
from tests.support.small_projects import plain_school, spread_out

SOLVE = ("solve", "in.horarium", "-o", "out.horarium", "--iterations", "20000", "--workers", "1")


@pytest.fixture
def cli(tmp_path, monkeypatch, capsys):
    """Runs a command beside in.horarium, and gives its status, output and errors."""
    monkeypatch.chdir(tmp_path)

    def run(*words, project=None):
        engine.save(project or plain_school(), "in.horarium")
        status = main(list(words))
        out, err = capsys.readouterr()
        return status, json.loads(out) if "--json" in words and out else out, err

    return run


def test_solve_writes_what_it_reports(cli):
    status, report, _errors = cli(*SOLVE, "--json")
    assert (status, report["hard"], report["soft"]) == (0, 0, 18)
    assert report["status"] in ("feasible", "optimal")
    assert report["rules"]["teacher-days"] == {"hard": 0, "soft": 18}
    assert 0 <= report["first_feasible_seconds"] <= report["seconds"]
    assert cli("check", "in.horarium", "out.horarium", "--json")[1]["rules"] == report["rules"]


@pytest.mark.parametrize("method", ["ilp", "fix-and-optimize"])
def test_a_search_that_had_no_time_says_so_and_what_to_do(cli, method):
    status, out, _errors = cli(
        *SOLVE[:4], "--method", method, "--setting", "solver=highs", "--time-limit", "0.001"
    )
    assert status == 1
    assert out.startswith("The search ended before it found a timetable")
    assert "Allow more time" in out
    assert "Without --method" in out


def test_the_json_keeps_its_keys(cli):
    costs = {"status", "hard", "soft", "seconds", "rules"}
    valid = spread_out(plain_school())
    assert cli(*SOLVE, "--json")[1].keys() == costs | {"first_feasible_seconds", "output"}
    assert cli("bound", "in.horarium", "--json", project=valid)[1].keys() == costs | {"bound"}
    assert cli("explain", "in.horarium", "--json", project=valid)[1].keys() == costs | {"causes"}
    assert cli("convert", "in.horarium", "copy.horarium", "--json")[1].keys() == {"seconds", "output"}
    report = cli("check", "in.horarium", "--json")[1]
    assert report.keys() == costs | {"violations"}
    assert report["violations"][0].keys() == {"rule", "hard", "cost", "message"}


def test_fewest_changes_leaves_a_valid_timetable_alone(cli):
    project = spread_out(plain_school())
    assert cli(*SOLVE, "--fewest-changes", project=project)[0] == 0
    assert engine.load("out.horarium").timetable == project.timetable


def test_a_locked_lesson_stays(cli):
    project = plain_school()
    locked = replace(project.timetable.lessons[0], start=Slot(1, 2), locked=True)
    cli(*SOLVE, project=project.with_timetable(project.timetable.changed({0: locked})))
    assert locked in engine.load("out.horarium").timetable.lessons


def test_an_impossible_school_still_gets_its_best_written(cli):
    status, report, _errors = cli(*SOLVE, "--json", project=plain_school(periods=1))
    assert status == 1
    assert engine.check(engine.load("out.horarium")).score.hard == report["hard"] > 0


def test_explain_names_a_cause_or_finds_none(cli):
    status, report, _errors = cli("explain", "in.horarium", "--json", project=plain_school(periods=1))
    assert (status, report["status"]) == (1, "infeasible")
    assert report["causes"][0]["message"] and report["causes"][0]["remedies"]
    status, report, _errors = cli("explain", "in.horarium", "--json")
    assert (status, report["causes"]) == (0, [])


def test_bound_is_set_against_the_timetable_in_the_file(cli):
    status, report, _errors = cli("bound", "in.horarium", "--json", project=spread_out(plain_school()))
    assert (status, report["bound"]) == (0, 18)
    assert report["status"] == ("optimal" if report["soft"] == 18 else "feasible")


def test_check_tells_a_broken_timetable_from_a_valid_one(cli):
    status, report, _errors = cli("check", "in.horarium", "--json")
    assert (status, report["status"], report["hard"]) == (1, "incomplete", 6)
    assert "Matemática" in report["violations"][0]["message"]
    status, text, _errors = cli("--lang", "pt-BR", "check", "in.horarium", project=spread_out(plain_school()))
    assert (status, text.splitlines()[0]) == (0, "Nenhuma regra obrigatória foi violada.")


def test_a_file_with_a_rule_we_cannot_honour_is_never_valid(cli):
    project = replace(spread_out(plain_school()), unsupported=("ConstraintOfTomorrow",))
    for words in (SOLVE, ("check", "in.horarium")):
        status, report, errors = cli(*words, "--json", project=project)
        assert (status, report["status"], report["unsupported"]) == (
            1,
            "incomplete",
            ["ConstraintOfTomorrow"],
        )
        assert "ConstraintOfTomorrow" in errors


def test_convert_succeeds_whatever_the_timetable(cli):
    status, report, _errors = cli("convert", "in.horarium", "copy.dat", "--to", "horarium", "--json")
    assert (status, report["output"]) == (0, "copy.dat")
    assert engine.load("copy.dat").problem == plain_school().problem


@pytest.mark.parametrize(
    ("words", "complaint"),
    [
        ((), "required"),
        (("check", "absent.xlsx"), "absent.xlsx: There is no such file"),
        (("check", "."), "This is a folder"),
        ((*SOLVE, "--time-limit", "nan"), "not a number of seconds"),
        ((*SOLVE, "--workers", "0"), "whole number from 1"),
        ((*SOLVE, "--improve", "--fewest-changes"), "not allowed with"),
        ((*SOLVE, "--method", "magic"), 'no method "magic"'),
        ((*SOLVE, "--setting", "speed=9"), 'no setting "speed"'),
        ((*SOLVE, "--to", "parchment"), 'the format "parchment"'),
        ((*SOLVE, "-o", "out.docx"), ".horarium"),
        (("solve", "--lang=pt-BR"), "faltam estes argumentos"),
    ],
)
def test_bad_input_is_status_2_and_writes_nothing(cli, words, complaint):
    status, out, errors = cli(*words)
    assert (status, out) == (2, "")
    assert complaint in errors
    assert [path.name for path in Path().iterdir()] == ["in.horarium"]


def test_an_output_that_cannot_be_written_is_refused_before_solving(cli, monkeypatch):
    monkeypatch.delattr("engine.api.solve")
    status, _out, errors = cli(*SOLVE, "-o", "absent/out.horarium")
    assert status == 2
    assert "folder does not exist" in errors


def test_a_result_is_rescued_if_its_output_fails_in_the_end(cli, monkeypatch):
    write_files = files.write_files

    def in_use(contents):
        if Path("in.xlsx") in contents:
            raise InputError("In use.")
        write_files(contents)

    monkeypatch.setattr(files, "write_files", in_use)
    status, _out, errors = cli(*SOLVE, "-o", "in.xlsx", "--to", "horarium")
    assert (status, errors) == (2, "In use.\nThe timetable was kept in in (2).horarium instead.\n")
    assert engine.check(engine.load("in (2).horarium")).score.hard == 0


def test_a_fault_of_ours_is_not_mistaken_for_a_result(cli, monkeypatch):
    monkeypatch.delattr("engine.api.check")
    status, _out, errors = cli("check", "in.horarium")
    assert status == 3
    assert "AttributeError" in errors and "fault in Horarium" in errors


DEAF_SEARCH = """
import signal, sys, threading
from engine import api
from engine.cli import main, watch

def solve(*_arguments, **_keywords):
    signal.raise_signal(signal.SIGINT)
    threading.Event().wait()

api.solve, watch.PATIENCE_SECONDS = solve, -1
sys.exit(main.main())
"""


def test_a_search_that_does_not_listen_can_be_abandoned(tmp_path):
    engine.save(plain_school(), tmp_path / "in.horarium")
    environment = os.environ | {"PYTHONPATH": str(Path(engine.__file__).parents[1])}
    command = [sys.executable, "-c", DEAF_SEARCH, *SOLVE]
    done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, timeout=120)
    assert (done.returncode, done.stderr.strip()) == (130, b"Interrupted.")
    assert not (tmp_path / "out.horarium").exists()


@pytest.mark.skipif(os.name != "posix", reason="needs a pseudo-terminal")
@pytest.mark.parametrize("ending", ["SIGINT", "SIGKILL"])
def test_a_terminal_shows_progress_and_an_interrupted_run_loses_nothing(tmp_path, ending):
    import pty
    import termios

    output = tmp_path / "out.horarium"
    engine.save(plain_school(), output)
    screen, terminal = pty.openpty()
    termios.tcsetwinsize(terminal, (24, 100))
    command = [sys.executable, "-m", "engine.cli", "solve", SAMPLE, "-o", output, "--workers", "1", "--json"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=terminal) as child:
        os.close(terminal)
        shown = b""
        while b"hard 0" not in shown:
            shown += os.read(screen, 1000)
        child.send_signal(getattr(signal, ending))
        out = child.communicate()[0]
    os.close(screen)
    assert b"%" in shown
    if ending == "SIGKILL":
        assert engine.load(output).problem == plain_school().problem
    else:
        assert child.returncode == 0
        assert float(engine.check(engine.load(output)).score.soft) == json.loads(out)["soft"]


def test_a_failed_search_does_not_write_over_the_timetable_that_it_read(tmp_path):
    project, path = engine.load(SAMPLE), tmp_path / "school.horarium"
    engine.save(project.with_timetable(engine.solve(project, first=True).timetable), path)
    saved = path.read_bytes()
    command = [sys.executable, "-m", "engine.cli", "solve", path, "-o", path, "--workers", "1", "--json"]
    failed = subprocess.run([*command, "--iterations", "1"], capture_output=True)
    assert (failed.returncode, path.read_bytes()) == (1, saved)
    assert json.loads(failed.stdout)["output"] == str(tmp_path / "school (2).horarium")
    assert subprocess.run([*command, "--first", "--seed", "5"], capture_output=True).returncode == 0
    assert path.read_bytes() != saved


@pytest.mark.parametrize(
    ("sample", "name", "written", "words"),
    [
        ("university-term", "a.xml", "itc2019-instance", ("solve", "a.xml", "--first", "-o", "a.xml")),
        ("rooms", "a.xlsx", "workbook", ("convert", "a.xlsx", "a.xlsx", "--to", "grids")),
    ],
)
def test_the_input_is_not_replaced_by_a_file_without_its_data(cli, sample, name, written, words):
    engine.save(engine.load(SAMPLE.with_stem(sample)), name, format=written)
    before = Path(name).read_bytes()
    status, _out, errors = cli(*words)
    assert (status, Path(name).read_bytes()) == (2, before)
    assert "would lose its data" in errors


@pytest.mark.parametrize("name", ["workbook", "toronto"])
def test_a_folder_is_refused_at_once_for_a_format_that_is_a_file(cli, monkeypatch, name):
    monkeypatch.delattr("engine.api.solve")
    exams = (str(SAMPLE.with_name("exams.crs")), "--answer", "periods=9", "--to", name)
    for words in (("solve", *exams, "-o", "."), ("convert", exams[0], ".", *exams[1:])):
        status, _out, errors = cli(*words)
        assert status == 2
        assert "This is a folder" in errors


def test_a_name_that_is_too_long_is_bad_input(cli):
    name = "a" * 300 + ".xlsx"
    assert cli("template", name)[0] == cli(*SOLVE, "-o", name, "--to", "forms")[0] == 2


def test_import_tells_what_its_input_left_out_and_how_to_answer_for_it(cli):
    head = "Class;Subject;Teacher;Lessons\n"
    Path("new.csv").write_text(f"{head}7C;Maths;Ana;3", encoding="utf-8")
    Path("old.csv").write_text(f"{head}7A;Maths;Ana;3\n7A;Art;Rui;0", encoding="utf-8")
    status, report, _errors = cli("import", "old.csv", "new.csv", "--json")
    assert status == 0
    assert "old.csv, line 3, cell D3: This row has no lessons, and was not used." in report["warnings"]
    Path("old.csv").write_text(f"{head}7A, 7B;Maths;Ana;3", encoding="utf-8")
    status, _out, errors = cli("import", "old.csv", "new.csv", "--answer", "several-classes=apart")
    assert status == 2
    assert "horarium-cli convert" in errors and "--answer" not in errors
