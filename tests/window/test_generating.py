"""Generating in the window. Where timing matters, the solver is one that waits to be stopped."""

import time
from dataclasses import replace
from fractions import Fraction

import pytest
from PySide6.QtCore import QCoreApplication, QPoint
from PySide6.QtWidgets import QLabel, QPushButton

import engine
from engine.project import Project
from engine.solving.job import Outcome, Progress
from engine.solving.method import Method, choose
from engine.solving.score import Cost
from engine.weekly.model import Slot, Timetable
from gui import generating
from gui.frame import files
from gui.generating.dialog import GenerateDialog
from gui.generating.runner import Request, runner_of
from gui.generating.strip import ProgressStrip
from gui.start import open_sample, sample_file
from tests.support.entering import Answers
from tests.support.notation import build, rule, slots
from tests.support.window import drag, places, settle


class Patient(Method):
    """Places the lesson in the tray, and claims the bound that it is given."""

    def run(self, job):
        found = job.start.changed({4: replace(job.start.lessons[4], start=Slot(4, 0))})
        job.report(Progress(Cost(0, Fraction(3)), found))
        while not job.stop.expired:
            time.sleep(0.005)
        return Outcome(found, Fraction(job.options["bound"]))


def start_patient(qtbot, window, page, bound="0"):
    generating.start(window, Request("Generate", Patient("", "", ""), 60, options={"bound": bound}))
    qtbot.waitUntil(lambda: not page.tray.stacks)


def with_unavailable(problem, who, when):
    resources = (replace(r, unavailable=slots(when)) if r.id == who else r for r in problem.resources)
    return replace(problem, resources=tuple(resources))


def generate(qtbot, window):
    window.trigger("generate")
    dialog = window.findChildren(GenerateDialog)[-1]
    dialog.first.setChecked(True)
    dialog.workers.setValue(1)
    dialog.seed.setValue(1)
    dialog.go.click()
    return settle(qtbot, window)


def journey(qtbot, window, source, target):
    assert window.open_file(source)
    assert source.name in window.windowTitle()
    page = generate(qtbot, window)
    generated, grid = window.document.timetable, page.first.grid
    assert page.side.verdict.text() == "No required rule is broken"
    piece = grid.pieces(0)[0]
    drag(grid, piece.span[:2], (3, 1))
    moved = window.document.timetable
    assert moved.lessons[piece.card.lessons[0]].start == (3, 1)
    window.trigger("undo")
    assert window.document.timetable == generated
    window.trigger("redo")
    files.export(window, target)
    before = window.document.board
    window.document.history.setClean()
    assert window.open_file(target)
    assert settle(qtbot, window).session.review.cost == before.score.cost
    assert not window.document.board.changes_from(before)


def test_open_generate_drag_undo_export_reopen(qtbot, window, tmp_path):
    sample = engine.load(sample_file())
    engine.save(sample.with_timetable(Timetable.empty(sample.problem)), tmp_path / "escola nº 1.xlsx")
    journey(qtbot, window, tmp_path / "escola nº 1.xlsx", tmp_path / "horário.xlsx")


def test_the_same_on_a_real_school(qtbot, window, tmp_path, shared_data):
    journey(qtbot, window, shared_data / "schools" / "souza-7.xlsx", tmp_path / "horário.xlsx")


def test_the_grid_fills_in_and_stop_keeps_the_best_as_one_step(qtbot, window, page):
    start_patient(qtbot, window, page)
    strip = window.findChild(ProgressStrip)
    qtbot.waitUntil(lambda: "the cost is now 3" in strip.text.text())
    drag(page.first.grid, (2, 0), (3, 0))
    assert not window.document.modified
    strip.stop.click()
    settle(qtbot, window)
    assert places(window, "Art") == "Mon3 Fri1"
    assert window.document.history.count() == 1
    assert strip.isHidden()


@pytest.mark.parametrize("width", [900, 1366])
def test_the_grid_stays_put_as_progress_and_news_come_and_go(qtbot, window, page, width):
    def place():
        for _nested_layout in range(5):
            QCoreApplication.processEvents()
        grid = page.first.grid
        return grid.mapTo(window, QPoint()), grid.size(), window.size()

    window.resize(width, 700)
    before = place()
    start_patient(qtbot, window, page)
    assert place() == before
    window.notify("A great deal of news. " * 30, "warning", "Find out why", print)
    assert place() == before
    page.session.may_edit()
    assert place() == before
    strip = window.findChild(ProgressStrip)
    assert strip.stop.isVisible() and strip.x() > width / 3, "The message needs room beside it."
    window.trigger("stop")
    settle(qtbot, window)
    assert place() == before
    window.banner.dismiss.click()
    assert place() == before
    page.carrier.pick_up(page.first.grid.pieces(0)[0].card, page.first.grid)
    assert place() == before


@pytest.mark.parametrize(
    ("bound", "locked", "sentence"),
    [
        ("3", [], "This timetable is the best possible."),
        ("2.9639", [], "No timetable can be more than 1.3% better."),
        ("1.009", [], "no timetable costs less than 1. That cost may be out of reach"),
        ("1", [0], "With these lessons locked, it is proven that no timetable costs less than 1."),
        ("3", [0], "This timetable is the best possible with these lessons locked."),
    ],
)
def test_a_bound_is_said_plainly_while_it_holds(qtbot, window, page, bound, locked, sentence):
    page.session.toggle_lock(locked)
    start_patient(qtbot, window, page, bound)
    window.trigger("stop")
    assert sentence in settle(qtbot, window).side.detail.text()
    window.document.set_problem("Rename", replace(window.document.problem, name="Other"))
    assert sentence not in settle(qtbot, window).side.detail.text()


def test_a_late_result_never_overwrites_a_change(qtbot, window, page):
    start_patient(qtbot, window, page)
    document = window.document
    document.set_problem("Drop Music", replace(document.problem, courses=document.problem.courses[:-1]))
    changed = document.project
    window.trigger("stop")
    settle(qtbot, window)
    assert (document.problem, document.timetable) == (changed.problem, changed.timetable)
    assert len(document.project.versions) == 1
    window.banner.button.click()
    assert (places(window, "Art"), places(window, "Music")) == ("Mon3 Fri1", "")
    assert document.problem is changed.problem


def test_a_worse_result_offers_the_way_back(qtbot, window, page):
    lessons = window.document.timetable.lessons
    better = {4: replace(lessons[4], start=Slot(1, 3)), 6: replace(lessons[6], start=Slot(4, 0))}
    window.document.set_timetable("Move", window.document.timetable.changed(better))
    before = window.document.timetable
    window.document.set_problem("Busy", with_unavailable(window.document.problem, "Rui", "Fri1"))
    generating.start(window, Request("Generate", Patient("", "", ""), 0.01, options={"bound": "0"}))
    assert settle(qtbot, window).session.review.cost.hard
    window.banner.button.click()
    assert window.document.timetable == before
    generating.start(window, Request("Generate", Patient("", "", ""), 0.01, options={"bound": "0"}))
    settle(qtbot, window)
    assert window.banner.isVisible()
    window.trigger("undo")
    assert window.banner.isHidden()


def test_opening_another_project_drops_the_run(qtbot, window, page):
    project = window.document.project
    start_patient(qtbot, window, page)
    run = runner_of(window).run
    window.open_project(project)
    assert run.stop.cancelled
    qtbot.wait(50)
    assert not window.document.modified
    assert page.session.editable


def test_closing_asks_before_it_drops_a_run(qtbot, window, page):
    start_patient(qtbot, window, page)
    with Answers("Cancel"):
        assert not window.close()
    assert not runner_of(window).run.stop.cancelled
    with Answers("Discard"):
        window.trigger("close")
    assert runner_of(window).run is None


def test_a_result_never_takes_the_user_from_another_page(qtbot, window):
    lessons = {"Maths Ana 7A": "Mon1 Mon3", "Art Rui 7A": "Mon2"}
    window.open_project(Project(*build(lessons, [rule("teacher-gaps")])[:2]))
    window.trigger("tidy")
    window.show_page("teachers")
    qtbot.waitUntil(lambda: not runner_of(window).run, timeout=60_000)
    assert window.page_key == "teachers"
    window.banner.button.click()
    assert settle(qtbot, window).side.visitor.changes


def test_a_run_that_ends_out_of_sight_leaves_no_preview(qtbot, window):
    window.open_project(Project(*build({"Maths Ana 7A": "Mon1 Tue1"})[:2]))
    settle(qtbot, window)
    generating.start(window, Request("Generate", Shuffler("", "", ""), 1))
    window.show_page("teachers")
    qtbot.waitUntil(lambda: not runner_of(window).run)
    assert settle(qtbot, window).side.verdict.text() == "No required rule is broken"


def test_problems_listed_during_a_run_can_be_fixed_after_it(qtbot, window):
    window.open_project(Project(*build({"Maths Ana 7A": "Mon1 Mon3"}, [rule("teacher-gaps", weight=1)])[:2]))
    window.show_page("teachers")
    window.document.set_problem("Rename", replace(window.document.problem, name="Other"))
    runner_of(window).start(Request("Generate", Shuffler("", "", ""), 1))
    window.show_page("timetable")
    assert settle(qtbot, window).side.problems.fix.isEnabled()


def test_only_the_selection_is_generated_again(qtbot, window, page, monkeypatch):
    monkeypatch.setattr(generating, "SHORT_SECONDS", 1)
    page.session.toggle_lock([0])
    page.session.select([4, 6])
    window.trigger("regenerate")
    settle(qtbot, window)
    assert window.document.board.score.cost == (0, 0)
    assert (places(window, "Maths"), places(window, "Music")) == ("Mon1 Mon2 Wed1", "Tue2")
    assert sum(lesson.locked for lesson in window.document.timetable.lessons) == 1


def test_a_refusal_is_shown_before_starting(qtbot, window, page, monkeypatch):
    monkeypatch.setattr(Method, "refusal", lambda self, problem: None if self.name == "auto" else "Too big.")
    window.trigger("generate")
    dialog = window.findChild(GenerateDialog)
    dialog.method.setCurrentIndex(dialog.method.findData("ilp"))
    qtbot.waitUntil(lambda: dialog.refusal.text() == "Too big.")
    assert not dialog.go.isEnabled()
    dialog.method.setCurrentIndex(0)
    qtbot.waitUntil(dialog.go.isEnabled)
    dialog.reject()


def test_an_impossible_school_is_explained_and_remedied_in_one_step(qtbot, window):
    away = slots("Mon3-6 Tue1-6 Wed1-6 Thu1-6 Fri1-6")
    problem, timetable, _marked = build({"Maths Ana 7A": "- - -"}, changes={"Ana": {"unavailable": away}})
    window.open_project(Project(problem, timetable))
    window.trigger("generate")
    dialog = window.findChild(GenerateDialog)
    qtbot.waitUntil(lambda: "Ana" in dialog.doubt.text())
    dialog.seconds.setValue(1)
    dialog.go.click()
    panel = settle(qtbot, window).side.visitor
    qtbot.waitUntil(lambda: panel.causes is not None, timeout=30_000)
    assert "Ana" in panel.causes[0].message
    panel.findChild(QPushButton).click()
    assert window.document.problem != problem
    window.trigger("undo")
    assert window.document.problem == problem


def test_replanning_lists_what_moved_and_for_whom(qtbot, window, monkeypatch):
    monkeypatch.setattr(generating, "SHORT_SECONDS", 1)
    lessons = {"Maths Ana 7A": "Mon1 Tue1", "Art Rui 7A": "Mon2"}
    problem, timetable, _marked = build(lessons, changes={"Ana": {"unavailable": slots("Tue1")}})
    window.open_project(Project(problem, timetable))
    window.trigger("replan")
    (change,) = settle(qtbot, window).side.visitor.changes
    assert (change.what, change.before, change.whom) == ("Maths (7A)", "Tue, period 1", ("Ana", "7A"))


def test_tidying_up_closes_a_gap(qtbot, window):
    lessons = {"Maths Ana 7A": "Mon1 Mon3", "Art Rui 7A": "Mon2"}
    window.open_project(Project(*build(lessons, [rule("teacher-gaps")])[:2]))
    window.trigger("tidy")
    assert settle(qtbot, window).session.review.cost == (0, 0)


def test_choosing_rooms_keeps_every_time(qtbot, window):
    window.open_project(Project(*build({"Maths Ana 7A": "Mon1@R1", "Art Rui 7B": "Mon1@R1"})[:2]))
    window.trigger("choose-rooms")
    assert settle(qtbot, window).session.review.cost == (0, 0)
    assert places(window, "Maths") == places(window, "Art") == "Mon1"


def test_a_lesson_left_without_a_room_is_explained_until_the_timetable_changes(qtbot, window):
    lessons = {f"Talk/{who} {who}": "Mon1@R1" for who in ("Ana", "Rui", "Bia", "7A")}
    problem, timetable, _marked = build(lessons)
    window.open_project(Project(problem, timetable))
    window.trigger("choose-rooms")
    assert settle(qtbot, window).side.visitor.causes
    assert window.banner.isVisible()
    window.document.set_timetable("", window.document.board.unplaced([0]))
    assert not window.banner.isVisible()


class Shuffler(Method):
    def run(self, job):
        return Outcome(job.start.changed({0: job.start.lessons[1], 1: job.start.lessons[0]}))


def test_the_same_timetable_in_another_order_is_no_change(qtbot, window):
    window.open_project(Project(*build({"Maths Ana 7A": "Mon1 Tue1"})[:2]))
    generating.start(window, Request("Generate", Shuffler("", "", ""), 1))
    settle(qtbot, window)
    assert not window.document.modified
    assert "Nothing better" in window.banner.text.text()


def test_a_bound_is_proven_for_the_timetable_in_sight_and_changes_nothing(qtbot, window):
    problem, timetable, _marked = build({"Maths Ana 7A": "Mon1 Tue1"}, [rule("teacher-days", weight=1)])
    window.open_project(Project(problem, timetable))
    window.trigger("prove")
    page = settle(qtbot, window)
    assert not window.document.modified
    assert "no timetable costs less than 1." in page.side.detail.text()


def test_nothing_is_proven_of_a_timetable_that_breaks_a_rule(window, page):
    window.trigger("prove")
    assert runner_of(window).run is None
    assert "keeps every required rule" in window.banner.text.text()


def test_exams_are_called_exams_until_a_school_is_opened(qtbot, window):
    open_sample(window, "exams.csv")
    page = settle(qtbot, window)

    def shown():
        labels = (page.unplaced, page.advice, page.side.problems.blank.title)
        return [label.text() for label in labels]

    assert all("exam" in text for text in (*shown(), page.first.view.currentText()))
    assert any("Locked exams" in label.text() for label in GenerateDialog(window).findChildren(QLabel))
    method = window.document.project.family.solvers[0]
    generating.start(window, Request("Generate", method, 5, workers=1, first=True))
    settle(qtbot, window)
    assert "every exam is placed" in window.banner.text.text()
    window.document.history.setClean()
    open_sample(window)
    settle(qtbot, window)
    assert all("lesson" in text for text in shown())


@pytest.mark.parametrize("name", ["ilp", "fix-and-optimize"])
def test_a_run_that_had_no_time_leaves_the_timetable_and_says_what_to_do(qtbot, window, page, name):
    page.session.toggle_lock([0])
    before = window.document.timetable
    method = choose(window.document.project.family.solvers, name)
    generating.start(window, Request("Generate", method, 1e-6, workers=1, options={"solver": "highs"}))
    settle(qtbot, window)
    assert window.document.timetable is before
    assert page.side.quality.plot.isHidden()
    assert "nothing has changed. Allow more time, or choose the automatic" in window.banner.text.text()
