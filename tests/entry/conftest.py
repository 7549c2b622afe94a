import pytest

from tests.support.entering import small_school
from tests.support.window import window  # noqa: F401


@pytest.fixture
def school(window):  # noqa: F811
    window.open_project(small_school())
    return window
