import pytest

from engine.errors import InputError
from gui.entry.sheets import entering, values


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        *(("7:30", "07:30"), ("07h30", "07:30"), ("730", "07:30"), ("1330", "13:30"), ("7", "07:00")),
        *(
            ("13h", "13:00"),
            ("13", "13:00"),
            ("07:30:00", "07:30"),
            ("1:30 PM", "13:30"),
            ("12:10 am", "00:10"),
        ),
    ],
)
def test_times_are_read_as_people_write_them(text, shown):
    assert values.clock(values.minutes(text)) == shown


@pytest.mark.parametrize("text", ["25:00", "7:60", "7:3", "soon", "13 pm", "0.3125"])
def test_what_is_no_time_is_refused(text):
    with pytest.raises(InputError, match="not a time"):
        values.minutes(text)


@pytest.mark.parametrize("text", ["2.5", "-1", "1.000", "1e3", "²", "9" * 5000, ""])
def test_what_is_no_whole_number_is_refused(text):
    with pytest.raises(InputError, match="whole number"):
        values.whole(text)


def test_the_clipboard_is_read_as_excel_writes_it():
    assert entering.from_clipboard('7A\t"Ana\nRui"\r\n\r\n8A\t\r\n') == [["7A", "Ana; Rui"], [""], ["8A", ""]]
    assert entering.from_clipboard('"Zeca" Lima\t2\n') == [['"Zeca" Lima', "2"]]
    cells = [['say "hi"', ""], ["a", "b"]]
    assert entering.from_clipboard(entering.to_clipboard(cells)) == cells
