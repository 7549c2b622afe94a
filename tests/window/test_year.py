from dataclasses import replace

import pytest
from PySide6.QtCore import QCoreApplication
from PySide6.QtWidgets import QInputDialog

from engine import i18n
from gui.start import sample_file
from gui.widgets import EmptyState
from gui.year.keeping import keep_version
from tests.support.window import drag, places


@pytest.fixture
def versions(qtbot, window, page, monkeypatch):
    """A version is kept, and then Maths moves from Wednesday to Thursday."""
    monkeypatch.setattr(QInputDialog, "getText", lambda *_args, **_keys: ("March", True))
    window.trigger("keep-version")
    drag(page.first.grid, (2, 0), (3, 0))
    window.show_page("versions")
    shown = window.page("versions")
    qtbot.waitUntil(lambda: shown.summary.text() == "1 lesson has moved.")
    return shown


def test_versions_are_compared_side_by_side(versions):
    assert versions.changes.as_text() == "Maths (7A): Wed, period 1 → Thu, period 1 (Ana, 7A)"
    versions.left.pane.show_view("teacher", False, "Ana")
    days = [{p.span.day for p in half.pane.grid.pieces(0)} for half in (versions.left, versions.right)]
    assert days == [{0, 1, 2}, {0, 1, 3}]


def test_restoring_keeps_the_data_unless_asked(window, versions):
    document, old = window.document, window.document.problem
    document.set_problem("Drop Music", replace(old, courses=old.courses[:-1]))
    versions.restore()
    assert (places(window, "Maths"), places(window, "Music")) == ("Mon1 Mon2 Wed1", "")
    window.banner.button.click()
    assert (document.problem, places(window, "Music")) == (old, "Tue2")


def test_versions_have_names_of_their_own_and_deleting_is_undone(window, versions):
    def names():
        return [version.name for version in window.document.project.versions]

    window.trigger("keep-version")
    assert names() == ["March", "March (2)"]
    versions.delete()
    versions.delete()
    assert names() == []
    window.trigger("undo")
    assert names() == ["March"]


def test_cover_lists_who_is_free_for_each_lesson(window, page):
    window.show_page("cover")
    cover = window.page("cover")
    cover.day.setCurrentIndex(0)
    cover.day.activated.emit(0)
    cover.lists[0].setCurrentRow(1)
    assert cover.plan().splitlines() == [
        "Cover for Ana",
        "Mon, period 1 · Maths (7A): Bia",
        "Mon, period 2 · Maths (7A): Rui",
        "Mon, period 4 · Maths (7B): Rui",
    ]


def test_cover_says_when_there_are_no_teachers(window):
    window.open_file(sample_file().with_name("enrolments.tim"))
    window.show_page("cover")
    assert "no teachers" in window.page("cover").findChild(EmptyState).text.text()


@pytest.mark.parametrize("height", [640, 560])
def test_the_side_bar_gives_way_on_a_short_screen(window, page, height):
    window.resize(1280, height)
    for _nested_layout in range(5):
        QCoreApplication.processEvents()
    assert window.height() == height
    for each in window.pages.buttons.values():
        assert each.height() >= each.sizeHint().height()
        assert each.geometry().bottom() < window.pages.height()


def test_every_page_survives_another_language_and_theme_and_fits_a_small_screen(qtbot, window, versions):
    window.trigger("theme:dark")
    window.trigger("language:pt-BR")
    window.show_page("timetable")
    window.trigger("two-views")
    for key in ("versions", "cover", "timetable"):
        window.show_page(key)
        assert window.grab().toImage().pixelColor(2, 300).lightness() < 60
    assert window.page("timetable").first.view.currentText() == "Turma"
    assert window.minimumSizeHint().width() <= 1366
    assert window.minimumSizeHint().height() <= 700
    window.trigger("language:en")
    window.trigger("theme:")


@pytest.mark.parametrize("code", ["en", "pt-BR"])
def test_two_timetables_side_by_side_fit_a_narrow_window(window, code):
    i18n.set_language(code)
    window.rebuild()
    window.trigger("sample")
    keep_version(window.document, "March", window.document.problem, window.document.timetable)
    window.trigger("two-views")
    window.show_page("versions")
    QCoreApplication.processEvents()
    assert window.minimumSizeHint().width() <= 1000


def test_both_versions_scroll_together(qtbot, window, versions):
    window.resize(900, 600)
    left, right = (half.pane.grid.horizontalScrollBar() for half in (versions.left, versions.right))
    qtbot.waitUntil(lambda: min(left.maximum(), right.maximum()) >= 20)
    left.setValue(20)
    assert right.value() == 20
