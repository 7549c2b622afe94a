"""Generating, and the other jobs for a solver: replanning, tidying up, choosing rooms, proving."""

import random
from functools import partial

from PySide6.QtWidgets import QMessageBox

from engine.i18n import N_, _
from engine.solving.job import Mode
from engine.solving.method import Method, choose
from gui.actions import Action, Menu, when_weekly
from gui.generating.causes import explain
from gui.generating.dialog import GenerateDialog, usual_seconds
from gui.generating.outcome import deliver
from gui.generating.runner import Request, runner_of
from gui.generating.strip import ProgressStrip
from gui.messages import ask
from gui.timetable import when_selected
from gui.timetable.page import timetable_page
from gui.timetable.session import session_of
from gui.window import Window

SHORT_SECONDS = 10
"""For jobs on a part of the timetable, which the user waits for."""
TIDY: Method[object, object] = Method("tidy", N_("Tidy up"), "engine.weekly.search.tidy")


def install(window: Window) -> None:
    runner_of(window).finished.connect(partial(deliver, window))
    window.guards.append(partial(_may_drop_run, window))
    window.add_strip(ProgressStrip)
    for action in ACTIONS:
        window.add_action(action)


def start(window: Window, request: Request) -> None:
    side = timetable_page(window).side
    side.dismiss()
    side.tabs.setCurrentWidget(side.quality)
    window.banner.hide()
    runner_of(window).start(request)


def _may_drop_run(window: Window) -> bool:
    run = runner_of(window).run
    if run is None or run.request.proving:
        return True
    question = _("Discard the timetable that is being generated?")
    detail = _("To keep the best so far, cancel and press Stop.")
    discard = QMessageBox.StandardButton.Discard
    return ask(window, question, detail, discard) == discard


def _generate(window: Window) -> None:
    if not window.document.board.lessons():
        timetable_page(window)
        return
    dialog = GenerateDialog(window)
    dialog.accepted.connect(lambda: start(window, dialog.request()))
    dialog.open()


def _method(window: Window, name: str | None = None) -> Method[object, object]:
    return choose(window.document.project.family.solvers, name)


def _regenerate(window: Window) -> None:
    free, seed = session_of(window).selection, random.randrange(2**31)
    title = _("Generate the selection again")
    start(window, Request(title, _method(window), SHORT_SECONDS / 2, seed=seed, free=free, whole=False))


def _replan(window: Window) -> None:
    """It has longer only where the timetable is large, since the user waits to see what moved."""
    seconds = max(SHORT_SECONDS, len(window.document.board.lessons()) / 50)
    start(
        window,
        Request(_("Replan with fewest changes"), _method(window), seconds, Mode.FEWEST_CHANGES),
    )


def _tidy(window: Window) -> None:
    start(window, Request(_("Tidy up"), TIDY, SHORT_SECONDS, Mode.IMPROVE, whole=False))


def _rooms(window: Window) -> None:
    start(
        window,
        Request(_("Choose rooms only"), _method(window, "rooms"), usual_seconds(), Mode.IMPROVE, whole=False),
    )


def _prove(window: Window) -> None:
    if window.document.board.score.hard:
        window.notify(_("First make a timetable that keeps every required rule."))
        window.banner.passing = True
    else:
        method = choose(window.document.project.family.bounds, None)
        start(window, Request(_("How much better could it be?"), method, usual_seconds(), proving=True))


def _running(window: Window) -> bool:
    return runner_of(window).run is not None


def _idle(window: Window) -> bool:
    return window.document.is_open and not _running(window)


def _idle_school(window: Window) -> bool:
    return _idle(window) and when_weekly(window)


def _has_rooms_to_choose(window: Window) -> bool:
    if not _idle_school(window):
        return False
    return any(role.kind == "room" for course in window.document.problem.courses for role in course.roles)


# fmt: off
ACTIONS = (
    Action("generate", N_("Generate…"), _generate, Menu.TIMETABLE, 100, "generate", "F5 Ctrl+G", _idle,
           toolbar=300),
    Action("stop", N_("Stop"), lambda w: runner_of(w).stop(), Menu.TIMETABLE, 110, "stop", "Shift+F5",
           _running),
    Action("replan", N_("Replan with fewest changes"), _replan, Menu.TIMETABLE, 200, "replan", "", _idle),
    Action("regenerate", N_("Generate the selection again"), _regenerate, Menu.TIMETABLE, 210, "generate",
           "Ctrl+R", when_selected),
    Action("tidy", N_("Tidy up"), _tidy, Menu.TIMETABLE, 220, "tidy", "", _idle_school),
    Action("choose-rooms", N_("Choose rooms only"), _rooms, Menu.TIMETABLE, 230, "room", "",
           _has_rooms_to_choose),
    Action("explain", N_("Why is there no timetable?"), explain, Menu.TIMETABLE, 240, "help", "", _idle),
    Action("prove", N_("How much better could it be?"), _prove, Menu.TIMETABLE, 250, "", "", _idle),
)
# fmt: on
