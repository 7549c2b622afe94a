import errno
import os
import subprocess
import sys
import threading
from dataclasses import replace
from pathlib import Path

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QFileDialog

from engine.formats import registry
from gui import jobs
from gui.parts import make_window
from gui.safety import errors, store
from gui.safety.autosave import Autosave
from gui.start import sample_file
from tests.support.entering import Answers, small_school

DOOMED = """
import os, sys, time
from dataclasses import replace
from pathlib import Path
from gui.main import application
from gui.parts import make_window
from gui.safety.autosave import Autosave
from gui import jobs

app = application()
window = make_window()
window.open_file(Path(sys.argv[1]))
window.document.set_problem("", replace(window.document.problem, name="Unsaved"))
window.findChild(Autosave).timer.timeout.emit()
jobs.finish_all(60)

def hang(_file):
    print("saving", flush=True)
    time.sleep(120)

os.fsync = hang
window.save()
"""
SOLVING = """
import sys, time
from pathlib import Path
from gui.generating.runner import Request, runner_of
from gui.main import application
from gui.parts import make_window
from gui.safety import store

app = application()
window = make_window()
window.open_file(Path(sys.argv[1]))
runner = runner_of(window)
runner.start(Request("", window.document.project.family.solvers[0], 120, workers=1))
while runner.run and not any(store.folder("unsaved").glob("*.horarium")):
    app.processEvents()
    time.sleep(0.02)
print("solving" if runner.run else "finished", flush=True)
time.sleep(120)
"""


@pytest.fixture
def file(tmp_path):
    path = tmp_path / "pasta com acentuação" / "escola.horarium"
    path.parent.mkdir()
    registry.write(small_school(), path)
    return path


@pytest.fixture
def second(qtbot):
    other = make_window()
    qtbot.addWidget(other, before_close_func=lambda w: w.document.history.setClean())
    return other


def rename(window, name):
    window.document.set_problem("Rename", replace(window.document.problem, name=name))


def autosave(window):
    timer = window.findChild(Autosave).timer
    assert timer.isActive()
    timer.stop()
    timer.timeout.emit()
    jobs.finish_all()


def copies():
    return list(store.folder("unsaved").glob("*.horarium"))


def abandon(file, name):
    project = small_school()
    project = replace(project, problem=replace(project.problem, name=name))
    origin = store.Origin(file.name, str(file), store.stamp(file))
    store.SafetyCopy(store.folder("unsaved") / "left.horarium").write(project, origin)


def save_dialog_gives(monkeypatch, path):
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_arguments: (str(path), ""))


def test_killed_while_saving_the_file_is_whole_and_the_work_is_recovered(window, file):
    root = Path(__file__).parents[2]
    with subprocess.Popen(
        [sys.executable, "-c", DOOMED, str(file)], cwd=root, stdout=subprocess.PIPE
    ) as doomed:
        try:
            assert doomed.stdout.readline().strip() == b"saving"
            assert not list(store.abandoned())
        finally:
            doomed.kill()
    assert registry.read(file).problem == small_school().problem
    with Answers("Recover") as answers:
        window.trigger("recover")
    assert "escola.horarium" in answers.asked[0]
    assert (window.document.problem.name, window.document.path, window.document.modified) == (
        "Unsaved",
        file,
        True,
    )
    assert window.save()
    assert registry.read(file).problem.name == "Unsaved"
    assert not copies()


def test_killed_while_solving_the_file_is_whole_and_the_best_so_far_is_recovered(window, file):
    file.write_bytes(before := sample_file().read_bytes())
    command = [sys.executable, "-c", SOLVING, str(file)]
    with subprocess.Popen(command, cwd=Path(__file__).parents[2], stdout=subprocess.PIPE) as doomed:
        try:
            assert doomed.stdout.readline().strip() == b"solving"
        finally:
            doomed.kill()
    assert file.read_bytes() == before
    with Answers("Recover"):
        window.trigger("recover")
    assert window.document.problem == registry.read(file).problem
    assert window.document.timetable != registry.read(file).timetable
    assert any(lesson.start for lesson in window.document.timetable.lessons)


def test_the_copy_lasts_only_while_there_is_unsaved_work(window, file):
    window.open_file(file)
    rename(window, "One")
    autosave(window)
    assert [registry.read(copy).problem.name for copy in copies()] == ["One"]
    window.trigger("undo")
    autosave(window)
    assert not copies()
    rename(window, "Two")
    autosave(window)
    with Answers("Cancel"):
        window.close()
    assert copies()
    with Answers("Discard"):
        window.close()
    assert not copies()


def test_a_copy_is_kept_until_it_is_thrown_away(window, file):
    abandon(file, "Left")
    with Answers("Decide later"):
        window.trigger("recover")
    assert copies()
    with Answers("Throw it away"):
        window.trigger("recover")
    assert not list(store.folder("unsaved").iterdir())


def test_recovered_work_never_overwrites_a_file_that_has_changed_since(window, file):
    abandon(file, "Left")
    file.write_bytes(file.read_bytes() + b"\n")
    with Answers("Recover"):
        window.trigger("recover")
    assert (window.document.problem.name, window.document.path) == ("Left", None)


def test_a_project_that_is_open_elsewhere_opens_as_a_copy_until_it_is_closed(window, second, file):
    window.open_file(file)
    with Answers("Open a copy"):
        second.open_file(file)
    assert (second.document.problem, second.document.path) == (window.document.problem, None)
    window.trigger("close")
    with Answers():
        second.open_file(file)
    assert second.document.path == file


def test_saving_over_the_work_of_another_window_is_asked_about(window, second, file, monkeypatch):
    window.open_file(file)
    with Answers("Open it anyway"):
        second.open_file(file)
    rename(second, "Theirs")
    assert second.save()
    rename(window, "Ours")
    save_dialog_gives(monkeypatch, file.with_name("ours.horarium"))
    with Answers("Save somewhere else…"):
        assert window.save()
    assert [registry.read(path).problem.name for path in (file, window.document.path)] == ["Theirs", "Ours"]


@pytest.mark.parametrize(("number", "reason"), [(errno.ENOSPC, "disk is full"), (errno.EROFS, "read-only")])
def test_a_failed_save_keeps_the_file_and_offers_another_place(
    window, file, tmp_path, monkeypatch, number, reason
):
    window.open_file(file)
    rename(window, "New")
    before, really_open = file.read_bytes(), Path.open

    def refuse(path, mode="r", *arguments, **keywords):
        if path.parent == file.parent and mode == "xb":
            raise OSError(number, os.strerror(number))
        return really_open(path, mode, *arguments, **keywords)

    monkeypatch.setattr(Path, "open", refuse)
    with Answers("Cancel") as answers:
        assert not window.save()
    assert reason in answers.asked[0]
    assert window.document.modified
    assert copies()
    save_dialog_gives(monkeypatch, tmp_path / "other.horarium")
    with Answers("Save somewhere else…"):
        assert window.save()
    assert file.read_bytes() == before
    assert registry.read(tmp_path / "other.horarium").problem.name == "New"


def test_a_safety_copy_that_cannot_be_written_is_warned_of(qtbot, window, file, monkeypatch):
    def full(_file):
        raise OSError(errno.ENOSPC, "No space left on device")

    window.open_file(file)
    monkeypatch.setattr(os, "fsync", full)
    rename(window, "New")
    autosave(window)
    qtbot.waitUntil(window.banner.isVisible)


def test_a_damaged_project_offers_newer_work_and_then_its_last_good_copy(window, file):
    window.open_file(file)
    rename(window, "Good")
    window.save()
    window.trigger("close")
    abandon(file, "Newer")
    file.write_bytes(damaged := file.read_bytes()[:200])
    with Answers("Cancel", "Open the last good copy") as answers:
        window.open_file(file)
    assert "damaged" in answers.asked[0]
    assert (window.document.problem.name, window.document.path) == ("Good", None)
    with Answers("Discard", "Recover"):
        window.open_file(file)
    assert window.document.problem.name == "Newer"
    assert file.read_bytes() == damaged


@pytest.mark.qt_no_exception_capture
@pytest.mark.parametrize("on_a_thread", [False, True])
def test_an_unexpected_error_is_shown_and_logged_and_the_document_kept(
    qtbot, school, monkeypatch, on_a_thread
):
    def fail():
        raise ZeroDivisionError("on purpose")

    for module in (sys, threading):
        monkeypatch.setattr(module, "excepthook", module.excepthook)
    monkeypatch.setattr(errors.faulthandler, "enable", lambda _file: None)
    school.started.emit()
    catcher = school.findChild(errors.ErrorCatcher)
    rename(school, "Kept")
    if on_a_thread:
        threading.Thread(target=fail).start()
    else:
        QTimer.singleShot(0, fail)
    qtbot.waitUntil(lambda: catcher.box is not None)
    assert "on purpose" in catcher.box.detailedText()
    assert "ZeroDivisionError: on purpose" in errors.log_file().read_text(encoding="utf-8")
    assert (
        [registry.read(copy).problem.name for copy in copies()] == [school.document.problem.name] == ["Kept"]
    )
    catcher.box.accept()
