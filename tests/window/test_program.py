"""The program as it is started, and a drag with a real mouse."""

import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

import pytest

import engine
from engine.project import Project
from gui import self_test
from tests.support.notation import build

ROOT = Path(__file__).resolve().parents[2]
TELLING = """
import sys
from PySide6.QtCore import QTimer
from gui import main
from tests.support.window import spot, timetable_page

def start(window, file, _sample):
    window.open_file(file)
    window.activateWindow()
    grid = timetable_page(window).first.grid
    points = lambda: (grid.viewport().mapToGlobal(spot(grid, *cell)).toTuple() for cell in ((0, 0), (2, 3)))
    QTimer.singleShot(200, lambda: print(*(n for point in points() for n in point), flush=True))

main._start = start
main.main(sys.argv[1:])
"""


def test_the_self_test_passes(qapp, capsys):
    assert self_test.self_test() == 0
    assert "ok  export a PDF" in capsys.readouterr().out


def test_the_self_test_fails_when_a_part_is_missing(qapp, monkeypatch, capsys):
    monkeypatch.setattr(self_test, "SMALL_SAMPLE", "absent.horarium")
    assert self_test.self_test() == 1
    assert "absent.horarium" in capsys.readouterr().err


@pytest.fixture
def screen():
    if not (shutil.which("Xvfb") and shutil.which("xdotool")):
        pytest.skip("Xvfb and xdotool are not installed")
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1366x768x24"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        yield os.environ | {"DISPLAY": f":{server.stdout.readline().strip()}", "QT_QPA_PLATFORM": "xcb"}
        server.terminate()


def test_a_real_mouse_drags_a_lesson(screen, tmp_path):
    path = tmp_path / "school.horarium"
    engine.save(Project(*build({"Maths Ana 7A": "Mon1"})[:2]), path)
    command = [sys.executable, "-c", TELLING, path]
    with subprocess.Popen(command, cwd=ROOT, env=screen, stdout=subprocess.PIPE, text=True) as program:
        try:
            x, y, to_x, to_y = program.stdout.readline().split()
            gesture = (
                f"mousemove {x} {y} mousedown 1 mousemove_relative 20 5 mousemove {to_x} {to_y} mouseup 1"
            )
            subprocess.run(["xdotool", *gesture.split()], env=screen, check=True)
            deadline = time.monotonic() + 20
            while engine.load(path).timetable.lessons[0].start == (0, 0) and time.monotonic() < deadline:
                subprocess.run(["xdotool", "key", "ctrl+s", "sleep", "0.2"], env=screen, check=True)
        finally:
            program.kill()
    assert engine.load(path).timetable.lessons[0].start == (2, 3)
