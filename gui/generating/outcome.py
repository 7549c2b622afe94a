"""What becomes of a solver's result, and what the user is told of it."""

from collections.abc import Callable
from functools import partial
from typing import Any

from engine.i18n import _, number
from engine.solving.job import Mode
from engine.solving.result import Result, Status
from gui.document import AnyBoard
from gui.generating.causes import explain
from gui.generating.runner import Run, runner_of
from gui.timetable.page import timetable_page
from gui.timetable.session import PAGE, session_of
from gui.timetable.wording import wording
from gui.window import Window
from gui.year.changes import ChangesPanel
from gui.year.keeping import keep_version, use_timetable


def deliver(window: Window, run: Run, result: Result[Any, Any]) -> None:
    document, session, request = window.document, session_of(window), run.request
    if request.proving:
        _tell_proof(window, run, result)
        return
    solved = result.timetable
    if solved is not None and request.free is not None:
        solved = run.board.relocked(solved)
    if runner_of(window).is_stale(run):
        session.show(None)
        if solved is not None:
            _set_aside(window, run, solved)
        return
    if request.whole and _came_to_nothing(run, result):
        session.record.costs.clear()  # They are not those of the timetable in sight.
        session.show(None)
        _tell_nothing_found(window, run)
        return
    # A solver may hand back the same timetable with its lessons in another order.
    same_cost = solved is not None and result.score and result.score.cost == run.board.score.cost
    if same_cost and not run.board.editor.board(solved).changes_from(run.board):
        solved = run.board.timetable
    if request.whole:
        session.record.problem = document.problem
        session.record.only_for = solved if run.board.has_locks() else None
    if solved is not None:
        document.set_timetable(request.title, solved)
    session.show(None)
    if window.page_key == PAGE:
        side = timetable_page(window).side
        side.tabs.setCurrentWidget(side.problems)
    if result.score and not run.board.score.hard and run.board.score.cost < result.score.cost:
        back = partial(use_timetable, document, _("Go back to it"), document.problem, run.board.timetable)
        text = _("The timetable that you had before was better than this one.")
        window.notify(text, "warning", _("Go back to it"), partial(_once, window, back))
        window.banner.passing = True
    elif result.score is None or result.score.hard:
        _tell_failure(window, run, result)
        window.banner.passing = True
    elif document.timetable == run.board.timetable:
        window.notify(_("Nothing better was found, so the timetable stays as it was."))
        window.banner.passing = True
    else:
        cost = result.score.cost
        text = _(wording(run.board).done)
        proof = session.record.proof(document.board, cost)
        text, tone = f"{text.format(cost=number(cost.soft, 2))} {proof}".strip(), "good"
        if document.project.unsupported:
            text, tone = _("Done, but some of the file's requirements were not applied."), "warning"
        listed = request.mode is Mode.FEWEST_CHANGES or not request.whole
        offer = partial(show_changes, window, run.board) if listed and window.page_key != PAGE else None
        window.notify(text, tone, _("What moved"), offer)
        if listed and not offer:
            show_changes(window, run.board)


def _came_to_nothing(run: Run, result: Result[Any, Any]) -> bool:
    """An integer model has no partial timetable to show for a run that ends early."""
    if result.status not in (Status.INCOMPLETE, Status.UNKNOWN) or result.causes:
        return False
    if result.timetable is None:
        return True
    board = run.board.editor.board(result.timetable)
    cards = map(board.card, board.lessons())
    return bool(board.tray()) and all(card.locked or not card.spans for card in cards)


def _tell_nothing_found(window: Window, run: Run) -> None:
    if run.stop.cancelled:
        text = _("Stopped before any timetable was found, so nothing has changed.")
    else:
        text = _("No timetable was found in the time allowed, so nothing has changed.") + " "
        usual = run.request.method == window.document.project.family.solvers[0]
        text += _("Allow more time.") if usual else _("Allow more time, or choose the automatic method.")
    window.notify(text, "warning", _("Find out why"), partial(explain, window))
    window.banner.passing = True


def _tell_proof(window: Window, run: Run, result: Result[Any, Any]) -> None:
    document, record, board = window.document, session_of(window).record, run.board
    if runner_of(window).is_stale(run):
        return
    record.problem, record.only_for = document.problem, board.timetable if board.has_locks() else None
    text = record.proof(document.board, board.score.cost) or _("Nothing could be proven in that time.")
    if result.score and result.score.cost < board.score.cost:
        text = _("A better timetable was found on the way, with a cost of {cost}.")
        use = partial(document.set_timetable, _("Use it"), result.timetable)
        window.notify(text.format(cost=number(result.score.soft, 2)), "good", _("Use it"), use)
    else:
        window.notify(text)
        window.banner.passing = True


def _once(window: Window, offer: Callable[[], object]) -> None:
    window.banner.hide()
    offer()


def show_changes(window: Window, before: AnyBoard) -> None:
    timetable_page(window).side.receive(ChangesPanel(session_of(window), before))


def _tell_failure(window: Window, run: Run, result: Result[Any, Any]) -> None:
    why = partial(explain, window, result.causes)
    if result.causes and not run.request.whole:
        window.notify(_("Some required rules are still broken."), "warning", _("Find out why"), why)
        if window.page_key == PAGE:
            why()
    elif not run.request.whole:
        window.notify(
            _("Some required rules are still broken. Generating the whole timetable may mend them."),
            "warning",
        )
    elif run.stop.cancelled and result.status is not Status.INFEASIBLE:
        window.notify(
            _("Stopped while some required rules were still broken."), "warning", _("Find out why"), why
        )
    else:
        if result.status is Status.INFEASIBLE:
            text = _("No timetable can keep every required rule.")
        else:
            text = _("No timetable that keeps every required rule was found.")
        if result.timetable is not None:
            text += " " + _("This is the closest that was found.")
        window.notify(text, "warning", _("Find out why"), why)
        if window.page_key == PAGE:
            why()


def _set_aside(window: Window, run: Run, solved: Any) -> None:
    name = keep_version(window.document, _("Generated before the change"), run.board.editor.problem, solved)
    text = _('You made changes while generating, so the result was kept apart as the version "{name}".')
    use = partial(use_timetable, window.document, run.request.title, run.board.editor.problem, solved)
    window.notify(
        text.format(name=name), "warning", _("Use it with the new data"), partial(_once, window, use)
    )
