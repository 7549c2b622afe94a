import zipfile

import openpyxl
import pytest

import engine
from engine.formats import grid_sheets
from engine.formats.sheets.writing import new_book
from engine.weekly.model import Timetable
from tests.support.printed_school import AWKWARD, crowded, school, term


@pytest.fixture
def saved(tmp_path):
    def save(project, **options):
        engine.save(project, tmp_path / "out.xlsx", format="grids", options=options)
        return openpyxl.load_workbook(tmp_path / "out.xlsx")

    return save


def test_the_workbook_is_ready_to_print(saved):
    book = saved(school())
    assert book.sheetnames[2:] == ["By class", "By teacher", "By room"]
    sheet = book["By class"]
    assert [sheet[at].value for at in ("A1", "B2", "B3", "A5")] == [
        "6A",
        "Monday",
        "Maths\nAna\nLab",
        "Recreio  08:40–09:00",
    ]
    assert {"B3:B4", "A5:C5"} <= set(map(str, sheet.merged_cells.ranges))
    assert sheet["B3"].fill.fgColor.rgb == sheet["B6"].fill.fgColor.rgb != sheet["C6"].fill.fgColor.rgb
    assert [each.id for each in sheet.row_breaks.brk] == [7]
    assert (sheet.page_setup.orientation, sheet.sheet_properties.pageSetUpPr.fitToPage) == ("landscape", True)
    assert sheet.oddHeader.left.text == "Made-up School"


def test_options_choose_whose_and_how(saved):
    book = saved(school(), by="teacher", only="rui", tabs="each", colours="no")
    assert book.sheetnames == ["Rui"]
    assert book["Rui"]["C3"].fill.fill_type is None
    assert not saved(school(), by="class", layout="several")["By class"].row_breaks.brk


def test_a_wide_school_is_cut_into_pages_that_repeat_the_headings(saved):
    sheet = saved(crowded(16), by="school").active
    assert (sheet.page_setup.fitToWidth, [each.id for each in sheet.col_breaks.brk]) == (2, [10])
    assert (sheet.print_title_rows, sheet.print_title_cols) == ("$1:$2", "$A:$B")


def test_text_stays_text(saved, tmp_path):
    book = saved(school(AWKWARD), by="class,teacher,school,rules,violations,statistics", tabs="each")
    assert book.sheetnames[:3] == ["<b>7-A<-b> & -x----", "<B>7-a<-B> & -x---- (2)", "=1+1"]
    assert book.worksheets[0]["B3"].value.startswith(AWKWARD["Maths"])
    assert {cell.data_type for sheet in book for row in sheet.iter_rows() for cell in row} <= {"s", "n"}
    sheet = zipfile.ZipFile(tmp_path / "out.xlsx").read("xl/worksheets/sheet1.xml").decode()
    assert "R&amp;&amp;D &lt;i&gt;School&lt;/i&gt; &amp;&amp;P" in sheet


def test_a_term_prints_by_course(saved):
    assert saved(term())["By course"]["D3"].value.startswith("Lecture\n08:00–09:30")


def test_nothing_placed_adds_no_sheet_and_is_refused_as_a_handout(saved, tmp_path):
    project, book = school(), new_book()
    project = project.with_timetable(Timetable.empty(project.problem))
    grid_sheets.add_grids(book, project)
    assert book.sheetnames == []
    with pytest.raises(engine.InputError, match="Generate the timetable first"):
        saved(project)
    assert list(tmp_path.iterdir()) == []
    assert saved(project, by="rules").sheetnames == ["Rules"]


@pytest.mark.parametrize(
    ("options", "remedy"),
    [({"by": "pupil"}, "teacher"), ({"only": "Bia"}, "Rui"), ({"colours": "1"}, "yes, no")],
)
def test_a_wrong_option_gets_the_choices(saved, options, remedy):
    with pytest.raises(engine.InputError, match=remedy):
        saved(school(), **options)
