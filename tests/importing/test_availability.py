import pytest

from engine.formats.interface import OpenQuestions
from tests.support.spreadsheets import away, read, said

LESSONS = "Turma|Disciplina|Professor|Aulas\n6A|Matemática|Ana|8\n6A|Português|José|7"
WANTED = {"Ana": {(0, 0), (0, 1), (0, 2)}, "José": {(2, 0), (2, 1), (4, 2)}}
"""In a week of five days of three periods."""
BY_DAY = "Professor|" + "|".join(f"{day}||" for day in ("Seg", "Ter", "Qua", "Qui", "Sex"))

LAYOUTS = {
    "a list": (
        "Indisponibilidade",
        "Professor|Dia|Aula\nAna|segunda\nJosé|4ª feira|1ª e 2ª\nJosé|sex.|última",
    ),
    "a list in Spanish": (
        "Restricciones",
        "Profesor|Día|Hora\nAna|Lunes|todo el día\nJosé|Miércoles|1-2\nJosé|Viernes|3",
    ),
    "a list with names once": (
        "Unavailable",
        "Teacher|Day|Periods\nAna|Mon|all day\nJosé|Wed|1, 2\n|Fri|3rd",
    ),
    "first and last period": (
        "Bloqueios",
        "Docente|Dia|De|Até\nAna|Segunda|1|3\nJosé|Quarta|1|2\nJosé|Sexta|3|3",
    ),
    "other spellings of the names": (
        "Restrições",
        "Professor|Dia|Aula\nProfª ANA|segunda\nJose|quarta|1 a 2\njosé|sexta|3",
    ),
    "with a status": (
        "Plan2",
        "Professor|Dia|Aula|Disponível\nAna|Seg||não\nAna|Ter||sim\nJosé|Qua|1 a 2|não\nJosé|Sex|3|N",
    ),
    "in words": ("Restrições", "Professor|Não pode\nAna|segunda\nJosé|quarta 1ª e 2ª; sexta 3ª aula"),
    "in more words": (
        "Restrições",
        "Professor|Não pode\nAna|às segundas (o dia todo)\nJosé|4ª feira: 1ª a 2ª e sexta-feira, última aula",
    ),
    "days available": (
        "Docentes",
        "Nome|Dias disponíveis\nAna|terça a sexta\nJosé|seg, ter e qui; quarta 3ª aula; sexta 1ª e 2ª",
    ),
    "days by number": ("Unavailable", "Teacher|Day|Period\nAna|1\nJosé|3|1 to 2\nJosé|5|3"),
    "an online form": (
        "Respostas",
        "Carimbo de data/hora|Nome|Quando NÃO pode? [Segunda]|Quando NÃO pode? [Quarta]|"
        "Quando NÃO pode? [Sexta]\n"
        "hoje|Ana|1ª aula, 2ª aula, 3ª aula\nhoje|José||1ª aula, 2ª aula|3ª aula",
    ),
    "ticks and crosses": (
        "P",
        f"{BY_DAY}\n|"
        + "1|2|3|" * 5
        + "\nAna|✗|✗|✗"
        + "|✓" * 12
        + "\nJosé"
        + "|✓" * 6
        + "|✗|✗"
        + "|✓" * 6
        + "|✗",
    ),
    "days across, periods in the cells": (
        "Indisponibilidade",
        "Professor|Seg|Ter|Qua|Qui|Sex\nAna|dia todo\nJosé|||1ª e 2ª||3ª",
    ),
    "days over periods": (
        "Plan2",
        f"X = não pode\n{BY_DAY}\n|" + "1|2|3|" * 5 + "\nAna|x|x|x\nJosé|||||||X|X|||||||X",
    ),
    "day and period in one header": (
        "Indisponibilidade",
        "Professor|"
        + "|".join(f"{d} {p}" for d in ("Seg", "Ter", "Qua", "Qui", "Sex") for p in (1, 2, 3))
        + "\nAna|1|1|1\nJosé|||||||1|1|||||||1",
    ),
    "yes and no": (
        "Disponibilidade",
        """
Prof. Ana
Horário|Segunda|Terça|Quarta|Quinta|Sexta
1º|N|S|S|S|S
2º|N|S|S|S|S
3º|N|S|S|S|S

Prof. José
Horário|Segunda|Terça|Quarta|Quinta|Sexta
1º|S|S|N|S|S
2º|S|S|N|S|S
3º|S|S|S|S|N""",
    ),
    "days down, with a legend below": (
        "Plan2",
        """
Professor: Ana
Dia|1ª aula|2ª aula|3ª aula
Segunda|X|X|X
Terça
Quarta
Quinta
Sexta

Professor: José
Dia|1ª aula|2ª aula|3ª aula
Segunda
Terça
Quarta|X|X
Quinta
Sexta|||X

Legenda: X - indisponível""",
    ),
    "teachers across": (
        "Plan2",
        "Marque com X os horários em que NÃO pode\nDia|Aula|Ana|José\n"
        + "\n".join(
            f"{name}|{p + 1}|" + "|".join("X" * ((day, p) in WANTED[who]) for who in WANTED)
            for day, name in enumerate(("Seg", "Ter", "Qua", "Qui", "Sex"))
            for p in range(3)
        ),
    ),
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_a_layout_gives_the_availability_without_a_question(name):
    title, sheet = LAYOUTS[name]
    assert away(read({"Aulas": LESSONS, title: sheet})) == WANTED


def test_a_day_off_beside_the_lessons():
    project = read({"P": "Turma|Disciplina|Professor|Aulas|Folga\n6A|Artes|Bia|5|3ª e 5ª"})
    assert away(project) == {"Bia": {(1, 0), (3, 0)}}
    assert project.problem.courses[0].max_per_day == 2


def test_shifts_by_their_initials():
    lessons = "Turma|Turno|Disciplina|Professor|Aulas\n6A|M|Artes|Bia|2\n9A|T|Artes|Bia|2"
    project = read({"Aulas": lessons, "Indisponível": "Professor|Seg|Ter|Qua\nBia|M|T|M/T"})
    assert away(project)["Bia"] == {(0, 0), (1, 1), (2, 0), (2, 1)}


def test_days_numbered_from_two_are_asked_about():
    sheets = {"Aulas": LESSONS, "Restrições": "Professor|Dia\nAna|2"}
    with pytest.raises(OpenQuestions, match="How are the days numbered"):
        read(sheets)
    assert away(read(sheets, {"first-day": "2"})) == {"Ana": WANTED["Ana"]}


def test_friday_as_day_six_raises_no_second_question():
    with pytest.raises(OpenQuestions) as error:
        read({"Aulas": LESSONS, "Horário": "Dia|Aula|Turma|Disciplina\n2|1|6A|Português\n6|1|6A|Português"})
    assert [question.key for question in error.value.questions] == ["first-day"]


def test_clock_times_are_read_against_the_bells():
    bells = "Aula|Início|Fim\n1|07:00|07:50\n2|07:50|08:40\nRecreio|08:40|09:00\n3|09:00|09:50"
    listed = (
        "Professor|Dia|Horário\nAna|Seg|manhã\nAna|Ter|tarde\nJosé|Qua|7h às 8h30\nJosé|Sex|a partir das 9h"
    )
    project = read({"Aulas": LESSONS, "Horários": bells, "Restrições": listed})
    assert away(project) == WANTED
    assert project.problem.week.days[0].periods[1].break_after == "Recreio"


def test_shifts_in_a_school_with_two():
    lessons = (
        "Turma|Turno|Disciplina|Professor|Aulas\n6A|Manhã|Artes|Bia|10\n9A|Tarde|Artes|Bia|5\n"
        "9A|Tarde|Inglês|Rui|5"
    )
    listed = "Professor|Dia|Período\nBia|Seg|manhã\nBia|Ter|2ª aula da tarde\nRui|Qua|1"
    found = away(read({"Aulas": lessons, "Indisponibilidade": listed}))
    assert (found["Bia"], found["Rui"]) == ({(0, 0), (0, 1), (1, 3)}, {(2, 2)})


@pytest.mark.parametrize(("answer", "count"), [("cannot", 1), ("can", 14)])
def test_an_x_with_no_legend_is_asked_about(answer, count):
    sheets = {"Aulas": LESSONS, "Disponibilidade": "Professor: Ana\n|Seg|Ter|Qua|Qui|Sex\n1||X\n2\n3"}
    with pytest.raises(OpenQuestions) as raised:
        read(sheets)
    (question,) = raised.value.questions
    assert question.place == "sheet Disponibilidade, cell C3"
    assert len(away(read(sheets, {question.key: answer}))["Ana"]) == count


def test_a_name_that_is_like_a_teachers_is_asked_about():
    sheets = {"Aulas": LESSONS, "Restrições": "Professor|Dia\nAna Paula|Seg\nZacarias|Ter"}
    with pytest.raises(OpenQuestions) as raised:
        read(sheets)
    (question,) = raised.value.questions
    project = read(sheets, {question.key: "Ana"})
    assert away(project) == {"Ana": WANTED["Ana"]}
    assert '"Zacarias" has no lessons' in said(project)
