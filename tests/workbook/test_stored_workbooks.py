"""Workbooks that were saved earlier, or by another program. The frozen files must never be written again."""

import shutil
import subprocess
from pathlib import Path

import pytest

from engine import api
from engine.errors import InputError
from tests.support.spreadsheets import loads, opened, read, said, saved, written

FROZEN = Path(__file__).parent / "frozen"
ENGLISH = FROZEN / "version-1-en.xlsx"


@pytest.fixture(scope="module")
def school():
    return api.load(FROZEN / "version-1.horarium")


@pytest.mark.parametrize("language", ["en", "pt-BR"])
def test_version_1_opens(school, language):
    assert api.load(FROZEN / f"version-1-{language}.xlsx") == school


def test_a_newer_version_is_refused():
    book = opened(ENGLISH.read_bytes())
    book["Horarium"]["B1"] = 2
    with pytest.raises(InputError, match="newer version"):
        read(saved(book))


def test_a_damaged_hidden_sheet_loses_no_lessons():
    before = api.load("resources/samples/evening-college.horarium")
    book = opened(written(before))
    book["Horarium"]["A2"] = "#spoilt"
    after = read(saved(book))
    assert loads(after) == loads(before)
    assert "damaged" in said(after)


@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")
@pytest.mark.parametrize("ending", ["xlsx", "ods", "xls"])
def test_what_libreoffice_saves_is_the_same_school(school, tmp_path, tmp_path_factory, ending):
    profile = (tmp_path_factory.getbasetemp() / "libreoffice").as_uri()
    command = ["soffice", f"-env:UserInstallation={profile}", "--headless", "--convert-to", ending]
    subprocess.run([*command, "--outdir", tmp_path, ENGLISH], check=True, capture_output=True, timeout=180)
    back = api.load(tmp_path / f"{ENGLISH.stem}.{ending}")
    assert (back, said(back)) == (school, "")
