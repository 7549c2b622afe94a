"""One made-up school, in the layouts that schools keep."""

import pytest

from benchmarks.importing import load_sheet, with_stray_formatting
from tests.support.spreadsheets import away, loads, read, said, workbook

SCHOOL = [
    ("6º A", "Matemática", "Ana", 4),
    ("6º A", "Português", "Rui", 3),
    ("7º A", "Artes", "Bia", 2),
    ("7º A", "Matemática", "Ana", 5),
]
BODY = "6º A|Matemática|Ana|4\n6º A|Português|Rui|3\n7º A|Artes|Bia|2\n7º A|Matemática|Ana|5"

LAYOUTS = {
    "spanish": {"Hoja1": f"Grupo|Asignatura|Profesor/a|Horas semanales\n{BODY}"},
    "english": {"Load": f"Form|Subject name|Teacher's name|Periods per week\n{BODY}"},
    "long headers": {
        "Plan1": f"Turma/Série|Nome da disciplina|Nome do(a) professor(a)|Qtd. de aulas/semana\n{BODY}"
    },
    "abbreviated": {"Plan1": f"TURMA:|DISC.|PROFº|C.H. SEMANAL\n{BODY}"},
    "headers over two rows": {
        "Plan1": f"Turma|Componente|Professor|Aulas\n|curricular|responsável|semanais\n{BODY}"
    },
    "a band over the headers": {
        "Plan1": f"Identificação||Atribuição|\nTurma|Disciplina|Professor|Aulas\n{BODY}"
    },
    "far from the corner": {
        "Plan1": "x\n"
        + "\n" * 20
        + "\n".join("|||||" + line for line in f"Turma|Disciplina|Professor|Aulas\n{BODY}".split("\n"))
    },
    "headers repeated on each page": {
        "Plan1": """
Turma|Disciplina|Professor|Aulas
6º A|Matemática|Ana|4
6º A|Português|Rui|3
Página 1 de 2
Turma|Disciplina|Professor|Aulas
7º A|Artes|Bia|2
7º A|Matemática|Ana|5

Recife, 3 de fevereiro||Assinatura da direção"""
    },
    "numbered, with units and an empty column": {
        "Plan1": """
Nº|Professor|Matrícula||Disciplina|Turma|Carga horária|Obs
1|Ana|1234||Matemática|6º A|4 aulas
2|Rui|77||Português|6º A|3h|licença
3|Bia|901||Artes|7º A|02 h/a
4|ANA |1234||matemática|7ºA|cinco"""
    },
    "yearly hours beside weekly lessons": {
        "Plan1": """
Turma|Disciplina|Professor|CH anual|CH semanal
6º A|Matemática|Ana|160|4
6º A|Português|Rui|120|3
7º A|Artes|Bia|80|2
7º A|Matemática|Ana|200|5"""
    },
    "year and letter apart": {
        "Plan1": """
Série|Turma|Disciplina|Professor|Aulas
6º|A|Matemática|Ana|4
6º|A|Português|Rui|3
7º|A|Artes|Bia|2
7º|A|Matemática|Ana|5"""
    },
    "a name once for its rows": {
        "Plan1": """
Professor|Disciplina|Turma|Aulas
Ana|Matemática|6º A|4
||7º A|5
Rui|Português|6º A|3
Bia|Artes|7º A|2"""
    },
    "ditto marks": {
        "Plan1": """
Turma|Disciplina|Professor|Aulas
6º A|Português|Rui|3
"|Matemática|Ana|4
7º A|idem|idem|5
"|Artes|Bia|2"""
    },
    "section rows": {
        "Plan1": """
Disciplina|Professor|Aulas
6º A
Matemática|Ana|4
Português|Rui|3
Total||7
7º A
Artes|Bia|2
Matemática|Ana|5"""
    },
    "a sheet for each class": {
        "6º A": "Disciplina|Professor|Aulas\nMatemática|Ana|4\nPortuguês|Rui|3",
        "7º A": "ESCOLA MODELO\n\nDisciplina|Professor|Aulas\nArtes|Bia|2\nMatemática|Ana|5",
    },
    "a sheet for each teacher": {
        "Ana": "Turma|Disciplina|Aulas\n6º A|Matemática|4\n7º A|Matemática|5",
        "Rui": "Turma|Disciplina|Aulas\n6º A|Português|3",
        "Bia": "Turma|Disciplina|Aulas\n7º A|Artes|2",
    },
    "a sheet for each subject": {
        "Matemática": "Turma|Professor|Aulas\n6º A|Ana|4\n7º A|Ana|5",
        "Português": "Turma|Professor|Aulas\n6º A|Rui|3",
        "Artes": "Turma|Professor|Aulas\n7º A|Bia|2",
    },
    "a block for each teacher, with the subject": {
        "Plan1": """
Professor(a):|Ana|Disciplina:|Matemática
Turma|Aulas
6º A|4
7º A|5

Professor: Rui - Disciplina: Português
Turma|Aulas
6º A|3

Professora: Bia
Disciplina: Artes
Turma|Aulas
7º A|2"""
    },
    "blocks side by side": {
        "Plan1": """
Turma: 6º A||||Turma: 7º A
Disciplina|Professor|Aulas||Disciplina|Professor|Aulas
Matemática|Ana|4||Artes|Bia|2
Português|Rui|3||Matemática|Ana|5"""
    },
    "a summary beside the list": {
        "Aulas": f"Turma|Disciplina|Professor|Aulas\n{BODY}",
        "Resumo": "Professor|Total de aulas\nAna|9\nRui|3\nBia|2",
    },
    "teachers by classes": {
        "Plan1": (
            "Professor|Disciplina|6º A|7º A|Total\nAna|Matemática|4|5|9\nRui|Português|3|-|3\nBia|Artes|0|2|2"
        )
    },
    "teacher and subject in one cell": {
        "Plan1": "Professor|6º A|7º A\nAna (Matemática)|4|5\nRui - Português|3\nBia (Artes)||2"
    },
    "subjects by classes": {
        "Plan1": "Disciplina|6º A|7º A\nMatemática|Ana (4)|Ana (5)\nPortuguês|Rui - 3\nArtes||2 Bia"
    },
    "two columns for each class": {
        "Plan1": """
Disciplina|6º A||7º A|
|Professor|Aulas|Professor|Aulas
Matemática|Ana|4|Ana|5
Português|Rui|3
Artes|||Bia|2"""
    },
    "classes down": {
        "Plan1": "Turma|Matemática|Português|Artes\n6º A|Ana (4)|Rui (3)\n7º A|Ana (5)||Bia (2)"
    },
    "classes down, two headers": {
        "Plan1": "Professor|Ana|Rui|Bia\nDisciplina|Matemática|Português|Artes\n6º A|4|3\n7º A|5||2"
    },
    "years over letters": {
        "Plan1": "Professor|Disciplina|6º|7º\n||A|A\nAna|Matemática|4|5\nRui|Português|3\nBia|Artes||2"
    },
    "a curriculum and its staffing apart": {
        "Matriz": "Disciplina|6º A|7º A\nMatemática|4|5\nPortuguês|3\nArtes||2",
        "Atribuição": "Disciplina|6º A|7º A\nMatemática|Ana|Ana\nPortuguês|Rui\nArtes||Bia",
    },
    "a curriculum and a list of who teaches what": {
        "Matriz": "Disciplina|6º A|7º A\nMatemática|4|5\nPortuguês|3\nArtes||2",
        "Docentes": (
            "Professor|Disciplina|Turmas\nAna|Matemática|6º A, 7º A\nRui|Português|6º A\nBia|Artes|7º A"
        ),
    },
    "a curriculum and each teacher's subject": {
        "Matriz": (
            "Turma|Disciplina|Aulas\n6º A|Matemática|4\n6º A|Português|3\n7º A|Artes|2\n7º A|Matemática|5"
        ),
        "Professores": "Nome|Disciplina\nAna|Matemática\nRui|Português\nBia|Artes",
    },
    "counts beside the classes": {
        "Plan1": (
            "Professor|Disciplina|Turmas\nAna|Matemática|6º A (4), 7º A (5)\nRui|Português|6º A (3)\n"
            "Bia|Artes|7º A (2)"
        )
    },
    "slips of the keyboard": {
        "Plan1": (
            "Turma|Disciplina|Professor（a）|Aulas\n6º A|Matemática.|Ａｎａ|４\n6° a|Português|Rui|3E+00\n"
            "7º A|Artes|Bia|2,0\n7º A|Matemática|Ana|5"
        )
    },
    "the class last, and once": {
        "Plan1": (
            "Aulas|Professor|Disciplina|Turma\n4|Ana|Matemática|6º A\n3|Rui|Português\n2|Bia|Artes|7º A\n"
            "5|Ana|Matemática"
        )
    },
    "names to the right": {
        "Plan1": "6º A|7º A|Disciplina|Professor\n4|5|Matemática|Ana\n3||Português|Rui\n|2|Artes|Bia"
    },
    "weekdays beside the list": {"Plan1": f"Turma|Disciplina|Professor|Aulas|Seg|Ter|Qua\n{BODY}|X"},
    "turned on its side": {
        "Plan1": (
            "Turma|6º A|6º A|7º A|7º A\nDisciplina|Matemática|Português|Artes|Matemática\n"
            "Professor|Ana|Rui|Bia|Ana\nAulas|4|3|2|5"
        )
    },
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_a_layout_gives_the_school_without_a_question(name):
    assert loads(read(LAYOUTS[name])) == SCHOOL


def test_a_curriculum_by_year_serves_each_of_its_classes():
    sheets = {
        "Matriz": "Componente|6º ano|7º ano\nArtes|2|1",
        "Atribuição": "Professor|Disciplina|Turmas\nBia|Artes|6º A e B\nRui|Artes|7º A",
    }
    assert loads(read(sheets)) == [
        ("6º A", "Artes", "Bia", 2),
        ("6º B", "Artes", "Bia", 2),
        ("7º A", "Artes", "Rui", 1),
    ]


def test_merged_names_reach_every_row():
    sheet = (
        "Turma|Disciplina|Professor|Aulas\n6º A|Português|Rui|3\n|Matemática|Ana|4\n7º A|||5\n|Artes|Bia|2"
    )
    assert loads(read(workbook({"P": sheet}, ["P!A2:A3", "P!A4:A5", "P!B3:B4", "P!C3:C4"]))) == SCHOOL


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252", "mac-roman", "cp850"])
@pytest.mark.parametrize("separator", [",", ";", "\t"])
def test_text_in_any_encoding_and_separator(encoding, separator):
    text = f"Turma|Disciplina|Professor|Aulas\n{BODY}\n".replace("|", separator).replace("\n", "\r\n")
    assert loads(read(text.encode(encoding))) == SCHOOL


@pytest.mark.parametrize(
    "opening",
    [
        "<html><h1>Escola</h1><table>",
        "<table border=1>",
        "<!doctype html><html lang=pt><table>",
        '<!DOCTYPE html PUBLIC "-//W3C//DTD HTML 4.01//EN"><html><table>',
    ],
)
def test_a_web_page_under_the_name_of_a_workbook(opening):
    rows = f"Turma|Disciplina|Professor|Aulas\n{BODY}".replace("|", "<td>").replace("\n", "<tr><td>")
    assert loads(read(f"{opening}<tr><td>{rows}</table>".encode())) == SCHOOL


def test_excel_2003_xml():
    lines = (line.split("|") for line in f"Turma|Disciplina|Professor|Aulas\n{BODY}".split("\n"))
    rows = "".join(
        "<Row>" + "".join(f"<Cell><Data>{text}</Data></Cell>" for text in line) + "</Row>" for line in lines
    )
    text = f'<?xml version="1.0"?><Workbook><Worksheet><Table>{rows}</Table></Worksheet></Workbook>'
    assert loads(read(text.encode())) == SCHOOL


def test_a_field_padded_with_a_zero_byte():
    assert loads(read(f"Turma|Disciplina|Professor|Aulas\n{BODY}".replace("Rui", "Rui\0").encode())) == SCHOOL


def test_stray_formatting_down_to_the_last_row():
    assert len(loads(read(with_stray_formatting(load_sheet(20), step=50)))) == 20


def test_lessons_without_a_subject_or_a_teacher_are_reported():
    assert "no subject" in said(read({"P": "Turma|Professor|Aulas\n6A|Bia|2"}))
    assert "No teacher" in said(read({"P": "Turma|Disciplina|Aulas\n6A|Artes|2"}))


def test_what_was_not_used_is_reported():
    project = read(
        {
            "Aulas": f"Escola\nTurma|Disciplina|Professor|Aulas|Telefone\n{BODY}|555",
            "Merenda": "Arroz|10\nFeijão|5",
        }
    )
    for words in ("Row 1 was not used", '"Telefone" was not used', "sheet Merenda: No table was recognised"):
        assert words in said(project)


def test_shifts_keep_each_class_to_its_own_periods():
    project = read({"P": "Turma|Turno|Disciplina|Professor|Aulas\n6A|Manhã|Artes|Bia|20\n9A|T|Artes|Bia|15"})
    periods = project.problem.week.days[0].periods
    assert [period.shift for period in periods] == ["Morning"] * 4 + ["Afternoon"] * 3
    assert {slot.period for slot in project.problem.resource["class:9A"].unavailable} == {0, 1, 2, 3}


def test_a_band_of_shifts_over_a_matrix():
    project = read({"P": "||Manhã||Tarde\nProfessor|Disciplina|6A|7A|9A\nBia|Artes|1|1|1"})
    assert {name: {period for _day, period in slots} for name, slots in away(project).items()} == {
        "6A": {1},
        "7A": {1},
        "9A": {0},
    }


def test_namesakes_in_other_shifts_or_programmes_are_other_classes():
    sheet = "Turma|Disciplina|Professor|Aulas\n1A|Artes|Bia|2"
    assert [row[0] for row in loads(read({"Manhã": sheet, "Noite": sheet}))] == ["1A Evening", "1A Morning"]
    assert [row[0] for row in loads(read({"Manhã": sheet, "Tarde": sheet.replace("Artes", "Xadrez")}))] == [
        "1A",
        "1A",
    ]
    both = "Curso|Turma|Disciplina|Professor|Aulas\nQuímica|1A|Artes|Bia|2\nTurismo|1A|Artes|Bia|2"
    assert [row[0] for row in loads(read({"P": both}))] == ["1A Química", "1A Turismo"]


def test_school_years_are_not_weekdays():
    assert len(loads(read({"P": "Professor|Disciplina|2º|3º|4º|5º|6º\nBia|Artes|2|2|1|1|1"}))) == 5


def test_planning_hours_have_no_class_and_rooms_may_be_a_choice():
    project = read(
        {"P": "Turma|Disciplina|Professor|Aulas|Sala\n6A|Artes|Bia|2|Lab 1 ou Lab 2\n|Hora-atividade|Bia|2"}
    )
    assert ("", "Hora-atividade", "Bia", 2) in loads(project)
    assert project.problem.courses[0].roles[0].candidates == ("room:Lab 1", "room:Lab 2")


def test_the_defaults_of_a_bare_list():
    project = read({"Lessons": "Class|Subject|Teacher|Lessons\n6A|Art|Bia|3\n6A|Maths|Ana|13"})
    assert [(course.max_per_day, course.doubles) for course in project.problem.courses] == [(2, 0), (3, 0)]
    assert [len(day.periods) for day in project.problem.week.days] == [4] * 5
    assert "teacher-gaps" in [rule.name for rule in project.problem.rules]


def test_doubles_and_blocks_as_they_are_typed():
    project = read(
        {
            "P": (
                "Turma|Disciplina|Professor|Aulas|Geminadas\n6A|A|Bia|5|sim\n6A|B|Bia|2+1|não\n"
                "6A|C|Bia|5|2+2+1"
            )
        }
    )
    assert [(c.periods, c.doubles, c.blocks) for c in project.problem.courses] == [
        (5, 2, ()),
        (3, 0, (2, 1)),
        (5, 2, ()),
    ]


def test_several_teachers_in_a_cell():
    project = read(
        {
            "P": (
                "Turma|Disciplina|Professor|Aulas\n6A|A|Ana / Rui|1\n6A|B|Costa e Silva, Bia|1\n"
                "6A|C|Ana|1\n6A|D|Rui|1\n6A|E|Ana e Rui|1"
            )
        }
    )
    assert [teachers for _class, _subject, teachers, _count in loads(project)] == [
        "Ana+Rui",
        "Costa e Silva, Bia",
        "Ana",
        "Rui",
        "Ana+Rui",
    ]
