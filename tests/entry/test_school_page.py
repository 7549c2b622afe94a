from datetime import date

import pytest
from PySide6.QtCore import QDate
from PySide6.QtGui import QImage
from PySide6.QtTest import QTest

import engine


@pytest.fixture
def page(school):
    school.show_page("school")
    return school.page("school")


def test_the_term_never_ends_before_it_starts_and_can_be_taken_away(school, page):
    page.term.dated.click()
    page.term.first.setDate(QDate(2090, 2, 6))
    assert school.document.project.details.term_end > date(2090, 2, 6)
    page.term.last.setDate(QDate(2090, 6, 30))
    dated = school.document.project.details
    assert (dated.term_start, dated.term_end) == (date(2090, 2, 6), date(2090, 6, 30))
    page.term.dated.click()
    assert school.document.project.details.term_start is None
    school.document.history.undo()
    assert (school.document.project.details, page.term.last.text()) == (dated, "30 Jun 2090")


def test_a_date_that_is_being_typed_is_saved(school, page, tmp_path):
    page.term.dated.click()
    school.document.save(tmp_path / "school.horarium")
    page.term.last.setFocus()
    page.term.last.setSelectedSection(page.term.last.Section.YearSection)
    QTest.keyClicks(page.term.last, "2090")
    school.trigger("save")
    assert engine.load(tmp_path / "school.horarium").details.term_end.year == 2090


def test_holidays_are_added_and_removed_by_the_stretch(school, page):
    term = page.term
    term.away_from.setDate(QDate(2090, 4, 21))
    term.add.click()
    term.away_from.setDate(QDate(2090, 2, 27))
    term.away_to.setDate(QDate(2090, 3, 1))
    term.add.click()
    assert len(school.document.project.details.holidays) == 4
    assert [term.holidays.item(at).text() for at in (0, 1)] == ["27 Feb 2090 – 1 Mar 2090", "21 Apr 2090"]
    term.holidays.setCurrentRow(0)
    term.remove.click()
    assert school.document.project.details.holidays == (date(2090, 4, 21),)


def test_the_choice_of_a_holiday_starts_within_the_term(page):
    page.term.dated.click()
    page.term.first.setDate(QDate(2090, 2, 6))
    assert page.term.away_from.day() == page.term.away_to.day() == date(2090, 2, 6)


def test_a_time_zone_is_stored_by_its_name(school, page):
    page.term.zone.setCurrentText("America/Sao_Paulo")
    page.term.zone.activated.emit(page.term.zone.currentIndex())
    assert school.document.project.details.time_zone == "America/Sao_Paulo"


def test_a_large_logo_is_shrunk_and_what_is_no_picture_refused(school, page, tmp_path):
    path = tmp_path / "logo.png"
    QImage(1200, 300, QImage.Format.Format_Mono).save(str(path))
    page.set_logo(path)
    logo = school.document.project.details.logo
    assert QImage.fromData(logo).size().toTuple() == (600, 150)
    path.write_text("no picture")
    page.set_logo(path)
    assert "not a picture" in page.message.text.text()
    assert school.document.project.details.logo == logo
