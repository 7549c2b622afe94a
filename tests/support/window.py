"""The whole window, for tests. Import the fixture into a conftest."""

import pytest
from PySide6.QtCore import QCoreApplication, QEvent

from gui import jobs
from gui.parts import make_window


@pytest.fixture
def window(qtbot):
    made = make_window()
    made.show()
    yield made
    made.document.history.setClean()
    made.close()
    jobs.finish_all()
    made.deleteLater()
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
