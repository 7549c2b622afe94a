"""The small files that are past a limit. `bench limits` tries the large ones, with a clock and a cap."""

import pytest

import engine
from benchmarks.oversized import HEADERS, QUICK, many, with_rows
from engine import limits
from engine.errors import InputError


def refusal(path, content):
    path.write_bytes(content)
    with pytest.raises(InputError) as refused:
        engine.load(path)
    assert refused.value.notices[0].file == str(path)
    return refused.value.notices[0].message


@pytest.mark.parametrize("name", QUICK)
def test_the_refusal_names_the_file_and_the_limit(tmp_path, name):
    message = refusal(tmp_path / name, QUICK[name]())
    assert "limit" in message or "must be a whole number from" in message


@pytest.mark.parametrize(
    ("limit", "name", "content"),
    [
        ("ROWS", "a.csv", lambda: HEADERS + many(b"c%d;Maths;Ana;1\r", 200)),
        ("ROWS", "a.html", lambda: b"<table>" + b"<TR><TD>x" * 200),
        ("ROWS", "a.xlsx", lambda: with_rows(b"<row><c><v>1</v></c></row>" * 200)),
        ("ROWS", "GPU001.TXT", lambda: many(b'%d,"7A","Ana","Maths","",1,1,,\n', 200)),
        ("CELLS", "a.csv", lambda: HEADERS + many(b"c%d;Maths;Ana;1\n", 50)),
        ("CELLS", "a.xlsx", lambda: with_rows(b"")),
        ("WORDS", "a.tim", lambda: b"20 1 1 10\n5\n" + b"0\n" * 200),
        ("LESSON_ROWS", "a.csv", lambda: HEADERS + many(b"c%d;Maths;Ana;1\n", 200)),
        ("LESSONS", "a.csv", lambda: HEADERS + many(b"c%d;Maths;Ana;30\n", 6)),
    ],
)
def test_a_lowered_limit_is_kept(tmp_path, monkeypatch, limit, name, content):
    data, what = content(), getattr(limits, limit).what
    monkeypatch.setattr(limits, limit, limits.Limit(150, what))
    assert f"150 {what}" in refusal(tmp_path / name, data)
