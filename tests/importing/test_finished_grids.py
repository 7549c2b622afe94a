"""Last year's timetable as a way to start."""

import pytest

from tests.support.spreadsheets import away, loads, placed, read, said, workbook

WANTED = [
    (0, 0, "6A", "Matemática", "Ana"),
    (0, 0, "7A", "Artes", "Bia"),
    (0, 1, "6A", "Matemática", "Ana"),
    (1, 0, "6A", "Artes", "Bia"),
    (1, 1, "7A", "Matemática", "Ana"),
]
DAYS = "Segunda|Terça|Quarta|Quinta|Sexta"
BY_CLASS = rf"""
6A
Aula|{DAYS}
1ª|Matemática\Ana|Artes\Bia
2ª|Matemática\Ana

7A
Aula|{DAYS}
1ª|Artes\Bia
2ª||Matemática\Ana"""
BY_TEACHER = f"""
Professora: Ana
|{DAYS}
1|6A - Matemática
2|6A - Matemática|7A - Matemática

Professora: Bia
|{DAYS}
1|7A - Artes|6A - Artes
2"""

LAYOUTS = {
    "a block for each class": {"Horário": BY_CLASS},
    "a block for each teacher": {"Horário": BY_TEACHER},
    "both": {"Turmas": BY_CLASS, "Professores": BY_TEACHER},
    "a sheet for each class": {
        "6A": f"Horário|{DAYS}\n7:00|Matemática / Ana|Artes / Bia\n7:50|Matemática / Ana|---",
        "7A": f"Horário|{DAYS}\n7:00|Artes / Bia|vago\n7:50||Matemática / Ana",
    },
    "the teacher on a row of their own": {
        "6A": f"Aula|{DAYS}\n1|Matemática|Artes\n|Ana|Bia\n2|Matemática\n|Ana",
        "7A": f"Aula|{DAYS}\n1|Artes\n|Bia\n2||Matemática\n||Ana",
    },
    "classes across": {
        "P": (
            "Dia|Aula|6A|7A\nSeg|1|Matemática - Ana|Artes - Bia\n|2|Matemática - Ana\nTer|1|Artes - Bia\n"
            "|2||Matemática - Ana"
        )
    },
    "blank rows, and a column of remarks": {
        "P": (
            "Dia|Aula|6A|7A|Obs.\nSeg|1|Matemática - Ana|Artes - Bia|ok\n\n|2|Matemática - Ana\n\n"
            "Ter|1|Artes - Bia\n\n|2||Matemática - Ana"
        )
    },
    "abbreviations, beside the lessons": {
        "Aulas": (
            "Turma|Disciplina|Professor|Aulas\n6A|Matemática|Ana|2\n6A|Artes|Bia|1\n7A|Artes|Bia|1\n"
            "7A|Matemática|Ana|1"
        ),
        "Horário": "Dia|Aula|6A|7A\nSeg|1|MAT|ART\nSeg|2|Mat.\nTer|1|ART\nTer|2||MAT",
    },
    "classes down": {
        "P": (
            "Turma|Segunda||Terça|\n|1|2|1|2\n6A|Ana (Matemática)|Ana (Matemática)|Bia (Artes)\n"
            "7A|Bia (Artes)|||Ana (Matemática)"
        )
    },
    "teachers down, with their subject": {
        "P": "Professor|Disciplina|Segunda||Terça|\n||1|2|1|2\nAna|Matemática|6A|6A||7A\nBia|Artes|7A||6A"
    },
    "a block for each day": {
        "P": "SEGUNDA-FEIRA\nAula|6A|7A\n1|Matemática (Ana)|Artes (Bia)\n2|Matemática (Ana)\n\n"
        "TERÇA-FEIRA\nAula|6A|7A\n1|Artes (Bia)\n2||Matemática (Ana)"
    },
    "a sheet for each day": {
        "Segunda": "Horário|6A|7A\n07:00|Matemática (Ana)|Artes (Bia)\n07:50|Matemática (Ana)",
        "Terça": "Horário|6A|7A\n07:00|Artes (Bia)\n07:50||Matemática (Ana)",
    },
    "subjects, and a key to their teachers": {
        "6A": (
            f"Aula|{DAYS}\n1|Matemática|Artes\n2|Matemática\n\n\nDisciplina|Professor\nMatemática|Ana\n"
            f"Artes|Bia"
        ),
        "7A": f"Aula|{DAYS}\n1|Artes\n2||Matemática\n\n\nDisciplina|Professor\nMatemática|Ana\nArtes|Bia",
    },
    "a list": {
        "P": "Dia|Início|Turma|Disciplina|Professor\nSeg|7:00|6A|Matemática|Ana\nSeg|7:00|7A|Artes|Bia\n"
        "Seg|7:50|6A|Matemática|Ana\nTer|7:00|6A|Artes|Bia\nTer|7:50|7A|Matemática|Ana"
    },
    "teachers only, beside the lessons": {
        "Aulas": (
            "Turma|Disciplina|Professor|Aulas\n6A|Matemática|Ana|2\n6A|Artes|Bia|1\n7A|Artes|Bia|1\n"
            "7A|Matemática|Ana|1"
        ),
        "Horário": "Dia|Aula|6A|7A\nSeg|1|ANA|BIA\nSeg|2|ANA\nTer|1|BIA\nTer|2||ANA",
    },
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_a_grid_gives_the_lessons_and_their_places(name):
    project = read(LAYOUTS[name])
    assert placed(project) == WANTED
    assert sum(count for *_names, count in loads(project)) == len(WANTED)


def test_a_merged_double_is_two_periods():
    sheet = BY_CLASS.replace(r"2ª|Matemática\Ana", "2ª")
    assert placed(read(workbook({"H": sheet}, ["H!B3:B4"]))) == WANTED


def test_grids_of_two_shifts_make_one_week():
    project = read(
        {
            "6A": (
                f"|{DAYS}\n07:00-07:50|Artes (Bia)\n07:50-08:10|Intervalo|Intervalo\n08:10-09:00|Artes (Bia)"
            ),
            "9A": f"|{DAYS}\n13:00-13:50|Artes (Bia)\n13:50-14:40||Artes (Bia)",
        }
    )
    periods = project.problem.week.days[0].periods
    assert [(p.starts, p.break_after) for p in periods] == [
        (420, "Intervalo"),
        (490, None),
        (780, None),
        (830, None),
    ]
    assert [entry[:3] for entry in placed(project)] == [
        (0, 0, "6A"),
        (0, 1, "6A"),
        (0, 2, "9A"),
        (1, 3, "9A"),
    ]
    assert {period for _day, period in away(project)["9A"]} == {0, 1}


def test_one_teacher_with_two_classes_at_once_is_reported():
    project = read({"P": "Dia|Aula|6A|7A\nSeg|1|Artes (Bia)|Artes (Bia)\nSeg|2\nTer|1|Inglês (Rui)\nTer|2"})
    assert ("6A+7A", "Artes", "Bia", 1) in loads(project)
    assert "cell D2: A teacher has two classes at once" in said(project)
