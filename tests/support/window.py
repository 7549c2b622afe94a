"""The whole window, for tests. Import the fixture into a conftest."""

import pytest
from PySide6.QtCore import QCoreApplication, QEvent, QPoint, QPointF, Qt
from PySide6.QtGui import QMouseEvent

from engine.editing import Span
from gui import jobs
from gui.generating.runner import runner_of
from gui.parts import make_window
from gui.timetable.geometry import Cell
from gui.timetable.page import timetable_page
from tests.support.notation import DAYS


@pytest.fixture
def window(qtbot):
    made = make_window()
    made.show()
    yield made
    made.may_discard = lambda: True
    made.close()
    jobs.finish_all()
    made.deleteLater()
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


def settle(qtbot, window):
    """Waits for the solver, and then for the violations."""
    page = timetable_page(window)
    qtbot.waitUntil(lambda: not runner_of(window).run and page.session.review is not None, timeout=60_000)
    QCoreApplication.processEvents()
    return page


def spot(grid, day, period, row=0):
    """The middle of a cell, counted from 0, in the grid's viewport."""
    return grid.rect_of(Cell(row, Span(day, period))).center().toPoint()


def hold(source, start, target, end, modifiers=Qt.KeyboardModifier.NoModifier):
    """Presses in one grid or tray and moves to a point of another. Returns the release."""
    port, left = source.viewport(), Qt.MouseButton.LeftButton

    def send(kind, point, button, buttons):
        event = QMouseEvent(
            kind, QPointF(point), QPointF(port.mapToGlobal(point)), button, buttons, modifiers
        )
        QCoreApplication.sendEvent(port, event)

    end = port.mapFromGlobal(target.viewport().mapToGlobal(end))
    send(QEvent.Type.MouseButtonPress, start, left, left)
    for point in (start + QPoint(12, 0), end):
        send(QEvent.Type.MouseMove, point, Qt.MouseButton.NoButton, left)
    return lambda: send(QEvent.Type.MouseButtonRelease, end, left, Qt.MouseButton.NoButton)


def drag(grid, start, end, **how):
    hold(grid, spot(grid, *start), grid, spot(grid, *end), **how)()


def places(window, course):
    """As "Mon1 Tue2 -", in order."""
    starts = sorted((x.start or (9, 0)) for x in window.document.timetable.lessons if x.course == course)
    return " ".join(f"{DAYS[day]}{period + 1}" if day < 9 else "-" for day, period in starts)
