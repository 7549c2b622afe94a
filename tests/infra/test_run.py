"""When run.py redoes its set-up. The commands themselves run for real in .ci/run."""

import tomllib

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

import engine
import run


@pytest.fixture
def checkout(tmp_path, monkeypatch):
    (tmp_path / "engine").mkdir()
    (tmp_path / ".venv").mkdir()
    for name in ("requirements.lock", "pyproject.toml", "setup.py", "engine/a.pyx", "engine/a.so"):
        (tmp_path / name).touch()
    monkeypatch.setattr(run, "ROOT", tmp_path)
    monkeypatch.setattr(run, "VENV", tmp_path / ".venv")
    monkeypatch.setattr(run, "venv_works", lambda: True)
    return tmp_path


@pytest.fixture
def prepare(checkout, monkeypatch):
    """Sets up, and gives the last word of each command that it ran before byte-compiling."""

    def steps(status=0):
        commands = []
        monkeypatch.setattr(run, "call", lambda *command: commands.append(command[-1]) or status)
        run.prepare()
        assert commands.pop() == "gui"
        return commands

    assert steps() == ["requirements.lock", "."]
    return steps


def test_nothing_is_redone_while_nothing_changes(prepare):
    assert prepare() == []


def test_a_new_lock_is_installed(checkout, prepare):
    (checkout / "requirements.lock").write_bytes(b"new")
    assert prepare() == ["requirements.lock", "."]


def test_a_changed_or_missing_kernel_is_compiled(checkout, prepare):
    (checkout / "engine/a.pyx").write_bytes(b"new")
    assert prepare() == ["--inplace"]
    (checkout / "engine/a.so").unlink()
    assert prepare() == ["--inplace"]


def test_a_failed_build_stops_everything_and_is_tried_again(checkout, prepare):
    (checkout / "engine/a.pyx").write_bytes(b"broken")
    with pytest.raises(SystemExit, match="C compiler"):
        prepare(status=1)
    assert prepare() == ["--inplace"]


def test_the_lock_satisfies_the_declared_dependencies():
    project = tomllib.loads((run.ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    locked = [*map(Requirement, (run.ROOT / "requirements.lock").read_text(encoding="utf-8").splitlines())]
    for wanted in map(Requirement, project["dependencies"] + project["optional-dependencies"]["dev"]):
        pins = [
            pin.version
            for one in locked
            if one.name == canonicalize_name(wanted.name)
            for pin in one.specifier
        ]
        assert pins and all(pin in wanted.specifier for pin in pins), wanted


def test_with_no_command_the_window_opens_on_the_sample(qapp, monkeypatch):
    from PySide6.QtCore import QTimer

    from gui import main

    window, opened = main.make_window(), []
    window.started.disconnect()  # It would take over the reporting of errors.
    window.started.connect(lambda: (opened.append(window.document.project), QTimer.singleShot(0, qapp.exit)))
    monkeypatch.setattr(main, "make_window", lambda: window)
    monkeypatch.setattr(run, "call", lambda _program, *arguments: main.main(list(arguments)))
    assert run.show_sample([]) == 0
    window.close()
    assert opened[0].problem == engine.load(run.SAMPLE).problem
