import os
import re
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest
from PySide6.QtCore import QSize
from PySide6.QtGui import QColor, QImage, QPainter

import engine
from engine.formats import pdf
from engine.reports.contents import Contents
from engine.reports.page_setup import Setup
from gui.printing import enable_pdf
from gui.printing.lettering import Lettering, Text, tall
from gui.printing.pages import Booklet
from tests.support.printed_school import AWKWARD, crowded, school, term


@pytest.fixture
def printed(qapp, tmp_path, pdf_pages):
    def save(project, **options):
        enable_pdf()
        engine.save(
            project, tmp_path / "out.pdf", options={k.replace("_", "-"): v for k, v in options.items()}
        )
        return pdf_pages(tmp_path / "out.pdf")

    return save


def test_each_class_and_teacher_gets_a_page_with_the_school_on_it(printed):
    pages = printed(school())
    assert [page.split()[0] for page in pages] == ["6A", "7B", "Ana", "Rui"]
    assert all("Made-up School" in page and "The office" in page for page in pages)
    assert "Recreio" in pages[0] and "Not placed: Art" in pages[1]


@pytest.mark.parametrize(
    ("options", "least", "most"),
    [
        ({}, 16, 16),
        ({"per_page": "6"}, 3, 3),
        ({"by": "school"}, 2, 4),
        ({"layout": "poster"}, 1, 1),
        ({"layout": "poster", "paper": "a4"}, 4, 12),
    ],
)
def test_every_layout_shows_every_lesson_once(printed, options, least, most):
    project = crowded(16)
    pages = printed(project, **options)
    assert least <= len(pages) <= most
    assert sorted(re.findall(r"Sc\d+x\d+z", "".join(pages))) == sorted(project.problem.course)


def test_a_very_long_day_goes_on_over_the_page(printed):
    project = crowded(1, periods=60)
    pages = printed(project)
    assert len(pages) > 1 and len(re.findall(r"Sc\d+x\d+z", "".join(pages))) == 300


def test_text_stays_text(printed):
    first, second = printed(school(AWKWARD), by="class")
    assert AWKWARD["6A"] in first and AWKWARD["Made-up School"] in first and AWKWARD["Art"] in second


def test_rules_and_violations_print_for_either_model(printed):
    rules, broken = printed(school(), by="rules,violations")
    assert "All teachers" in rules and "Art" in broken
    assert "weeks 1, 3" in printed(term(), by="course,rules,violations,statistics")[0]


@pytest.mark.parametrize("colours", [True, False])
def test_the_logo_is_drawn_and_black_and_white_has_no_colour(qapp, tmp_path, colours):
    logo = QImage(8, 8, QImage.Format.Format_RGB32)
    logo.fill(QColor("red"))
    logo.save(str(tmp_path / "logo.png"))
    project = replace(school(), details=replace(school().details, logo=(tmp_path / "logo.png").read_bytes()))
    booklet = Booklet(Contents(project).report(["class"], colours=colours), Setup())
    page = QImage(QSize(842, 595), QImage.Format.Format_ARGB32)
    page.fill(QColor("white"))
    with QPainter(page) as painter:
        booklet.draw(painter, 0)
    assert page.pixelColor(45, 45).lightness() < 200
    assert page.allGray() != colours


@pytest.mark.parametrize("text", ["Maths", "Laboratório de Ciências " * 40, "x" * 300])
def test_text_never_leaves_its_box(qapp, text):
    lettering = Lettering()
    lines, size = lettering.fitted([Text(text, True), Text("Ana")], 60, 30, 12)
    assert tall(lines, size) <= 30 and max(lettering.width(line, size) for line in lines) <= 60
    assert lines[-1].text == "Ana" or lines[-1].text.endswith("…")


def test_the_library_alone_says_how_to_get_pdf(monkeypatch, tmp_path):
    monkeypatch.setattr(pdf.STUDIO, "painter", None)
    with pytest.raises(engine.InputError, match="enable_pdf"):
        engine.save(school(), tmp_path / "out.pdf")


def test_the_command_line_needs_no_display_and_loads_qt_only_for_pdf(tmp_path):
    engine.save(school(), tmp_path / "in.horarium")
    script = """import sys
from gui.command_line import main
for ending in ("html", "pdf"):
    status = main(["convert", sys.argv[1] + "/in.horarium", sys.argv[1] + "/out." + ending])
    print(status, "PySide6" in sys.modules)
"""
    bare = {k: v for k, v in os.environ.items() if k not in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")}
    root = Path(engine.__file__).parents[1]
    done = subprocess.run([sys.executable, "-c", script, tmp_path], env=bare, cwd=root, capture_output=True)
    assert (done.returncode, done.stdout.decode().splitlines()[1::2]) == (0, ["0 False", "0 True"])
    assert (tmp_path / "out.pdf").read_bytes().startswith(b"%PDF")
