"""What is written on a card that is too small for its names."""

import pytest
from PySide6.QtGui import QFont, QFontMetricsF

from gui.timetable.artist import _fitting

NAME = "Laboratório de Ciências"


@pytest.mark.parametrize("width", [40, 52, 64, 80])
def test_a_name_that_is_cut_ends_in_an_ellipsis(qapp, width):
    shown = _fitting(NAME, QFont(), width, small=True)
    assert shown.endswith("…")
    assert QFontMetricsF(QFont()).horizontalAdvance(shown) <= width


def test_the_narrowest_card_spends_its_room_on_letters(qapp):
    assert NAME.startswith(_fitting(NAME, QFont(), 27, small=True))
