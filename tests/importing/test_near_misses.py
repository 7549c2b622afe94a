"""Cells that look like something simpler than they are."""

import pytest

from engine.errors import InputError
from engine.formats.importing.values import clocks
from engine.formats.interface import OpenQuestions
from tests.support.spreadsheets import away, loads, read, said

HEADERS = "Turma|Disciplina|Professor|Aulas|Sala\n"
LESSONS = HEADERS + "6A|Arte|Ana|2\n6B|Inglês|Rui|3\n"
BELLS = "Aula|Início|Fim\n1|07:00|07:50\n2|07:50|08:40\n3|09:00|09:50\n4|13:00|13:50\n5|14:00|14:50"


def periods_away(text):
    sheets = {"Aulas": LESSONS, "Semana": "Dia|Aulas\nSegunda|5\nTerça|5", "Sinais": BELLS}
    project = read(sheets | {"Indisponibilidade": f"Professor|Dia|Aula\nAna|Segunda|{text}"})
    return sorted(slot.period + 1 for slot in away(project)["Ana"])


def test_a_period_that_ends_before_it_starts_is_pointed_out():
    sheets = {"Aulas": LESSONS, "Semana": "Dia|Aulas\nSegunda|5\nTerça|5"}
    assert "ends before" not in said(read(sheets | {"Sinais": BELLS}))
    assert "B4: It ends before" in said(read(sheets | {"Sinais": BELLS.replace("09:50", "08:50")}))


@pytest.mark.parametrize(
    ("text", "periods"),
    [
        ("das 7 às 9h", [1, 2]),
        ("7-9h", [1, 2]),
        ("7@h às 9h", [1, 2]),
        ("entre 7h e 9h", [1, 2]),
        ("só até 9h", [1, 2]),
        ("somente depois das 9h", [3, 4, 5]),
        ("9h em diante", [3, 4, 5]),
        ("depois das 2h", [5]),
        ("até 7h50 e depois das 14h", [1, 5]),
        ("7h e 13h", [1, 4]),
        ("1-3pm", [4, 5]),
        ("de tarde até 14h", [4]),
        ("2 - 7h50", [2]),
    ],
)
def test_stretches_of_the_day(text, periods):
    assert periods_away(text) == periods


@pytest.mark.parametrize("text", ["exceto 7h às 9h", "1ª aula e depois das 10h", "10h às 9h"])
def test_a_time_that_is_only_partly_understood_is_asked_about(text):
    with pytest.raises(OpenQuestions, match=r"C2.*is not a time"):
        periods_away(text)


@pytest.mark.parametrize(
    ("text", "hours"),
    [
        ("1:30-2:30", [13.5, 14.5]),
        ("5:30-6:30", [17.5, 18.5]),
        ("12h30-1h30", [12.5, 13.5]),
        ("6:00-6:30 PM", [18, 18.5]),
        ("11:30-12:30 pm", [11.5, 12.5]),
        ("01:30", [1.5]),
        ("1:30 am", [1.5]),
    ],
)
def test_the_twelve_hour_clock(text, hours):
    assert [minutes / 60 for minutes in clocks(text)] == hours


def test_names_on_lines_of_one_cell_are_several():
    project = read({"Aulas": LESSONS + "6A\\6B|Teatro|Ana\\Rui|1"}, {"several-classes": "together"})
    assert ("6A+6B", "Teatro", "Ana+Rui", 1) in loads(project)


@pytest.mark.parametrize("cell", ["Bia e Leo", "Bia\\Leo"])
def test_what_may_be_two_teachers_is_told(cell):
    assert "was taken for one name" in said(read({"Aulas": LESSONS + f"6A|Teatro|{cell}|1"}))


@pytest.mark.parametrize("name", ["6A a 6C", "6A-6B", "6AB", "6º ano", "Todas", "6A (meninas)"])
def test_a_class_that_seems_to_share_pupils_is_told(name):
    assert f'A4: "{name}" was taken for a class' in said(read({"Aulas": LESSONS + f"{name}|Teatro|Bia|1"}))


@pytest.mark.parametrize("name", ["6C", "16A", "7º ano", "EJA 6"])
def test_another_class_is_not(name):
    assert "class of its own" not in said(read({"Aulas": LESSONS + f"{name}|Teatro|Bia|1"}))


def test_any_room_is_no_room_unless_the_school_lists_it():
    sheets = {"Aulas": HEADERS + "6A|Arte|Ana|2|Sala de aula\n6B|Inglês|Rui|3|Sala de aula"}
    assert "Sala de aula" not in [resource.name for resource in read(sheets).problem.resources]
    listed = read(sheets | {"Salas": "Sala|Lugares\nSala de aula|30"}).problem
    assert all("room:Sala de aula" in course.resources for course in listed.courses)


@pytest.mark.parametrize(
    ("rows", "answers", "question"),
    [
        ("6A|Arte|Ana|2.5", {"aulas:D2": "muitas"}, "whole number of lessons"),
        ("6A/6B|Arte|Ana|2", {"several-classes": "muitas"}, "together"),
        ("6A|Arte|Ana|80\n6A|Inglês|Rui|40", {"weeks": "muitas"}, "How many weeks"),
    ],
)
def test_a_refused_answer_is_told_in_the_words_of_its_question(rows, answers, question):
    with pytest.raises(InputError, match=f'{question}.* "muitas" is not a possible answer'):
        read({"Aulas": HEADERS + rows}, answers)


def test_a_column_of_totals_may_be_headed_in_the_lower_row_of_a_matrix():
    project = read(
        {"Carga": "Disciplina|Professor||6º ano|7º ano\n||Aulas|A|A\nArte|Ana|5|2|3\nInglês|Rui|2|1|1"}
    )
    assert [load[-1] for load in loads(project)] == [2, 1, 3, 1]
    assert 'C2: The column "Aulas" was not used' in said(project)


@pytest.mark.parametrize(("sheet", "cell"), [("Plan2", "Arte"), ("Indisponibilidade", "X")])
def test_a_grid_that_is_nobodys_is_left_out_with_all_that_is_unclear(sheet, cell):
    sheets = {"Aulas": LESSONS, sheet: f"|Segunda|Terça|Quarta\n1|{cell}||\n2||{cell}|"}
    with pytest.raises(OpenQuestions, match="Whose"):
        read(sheets)
    assert "B1: This was unclear, and was left out" in said(read(sheets, {"unclear": "skip"}))
