from datetime import date

import pytest

from engine import api
from engine.errors import InputError
from engine.formats.interface import OpenQuestions
from tests.support.spreadsheets import away, loads, opened, read, rows, said, saved, workbook

HEAD = "Turma|Disciplina|Professor|Aulas"
PLAIN = {
    "Lessons": "Class|Subject|Teacher|Lessons\n6A|Art|Bia|2",
    "Week": "Day|Periods\nMonday|2\nTuesday|2",
}


def asked(sheets, answers=None):
    with pytest.raises(OpenQuestions) as raised:
        read(sheets, answers)
    return {question.key: question for question in raised.value.questions}


def test_all_questions_come_at_once_and_options_answer_them():
    sheet = [
        *rows(HEAD),
        ["6A", "Arte", "Bia", 2.5],
        [date(2027, 2, 1), "Arte", "Bia", 2],
        ["7A", "Arte", "Bia", "3 ou 4"],
        ["8A", "Arte", "Bia"],
    ]
    assert list(asked({"Aulas": sheet})) == ["aulas:D2", "aulas:A3", "aulas:D4", "aulas:D5"]
    answers = {"aulas:D2": "3", "aulas:A3": "1/2", "aulas:D4": "skip", "aulas:D5": "1"}
    assert [(row[0], row[3]) for row in loads(read({"Aulas": sheet}, answers))] == [
        ("1/2", 2),
        ("6A", 3),
        ("8A", 1),
    ]
    assert list(asked({"Aulas": sheet}, answers | {"aulas:D2": "many"})) == ["aulas:D2"]


def test_one_answer_leaves_out_all_that_is_unclear():
    project = read({"P": f"{HEAD}\n6A|Arte|Bia|?\n7A|Arte|Bia|2"}, {"unclear": "skip"})
    assert loads(project) == [("7A", "Arte", "Bia", 2)]
    assert "cell D2" in said(project)


def test_a_formula_without_a_result_is_asked_about():
    assert "formula" in asked({"P": f"{HEAD}\n6A|Arte|Bia|=1+1"})["p:D2"].message


def test_hours_of_a_whole_year_are_asked_about():
    sheets = {"P": f"{HEAD}\n6A|Arte|Bia|80\n6A|Matemática|Ana|200"}
    assert list(asked(sheets)) == ["weeks"]
    assert [row[3] for row in loads(read(sheets, {"weeks": "40"}))] == [2, 5]


def test_periodo_may_be_a_shift_or_a_period():
    sheets = {"Aulas": f"{HEAD}\n6A|Arte|Bia|10", "Restrições": "Professor|Dia|Período\nBia|Seg|1\nBia|Ter|2"}
    assert asked(sheets)["column:periodo"].place == "sheet Restrições, cell C1"
    assert away(read(sheets, {"column:periodo": "period"})) == {"Bia": {(0, 0), (1, 1)}}


def test_strange_headers_are_mapped_and_the_mapping_is_remembered():
    sheets = {"P": "Equipe|Tema|Responsável|Vezes\n6A|Arte|Bia|2"}
    answers = dict(zip(asked(sheets), ("class", "subject", "teacher", "lessons"), strict=True))
    project = read(sheets, answers)
    assert loads(project) == [("6A", "Arte", "Bia", 2)]
    assert project.answers == answers


def test_a_list_without_headers_is_asked_about():
    text = b"6A\tArte\tBia\t2\n7A\tArte\tBia\t3\n"
    answers = dict(zip(asked(text), ("class", "subject", "teacher", "lessons"), strict=True))
    assert len(loads(read(text, answers))) == 2


@pytest.mark.parametrize(("answer", "classes"), [("together", ["6º A+6º B"]), ("apart", ["6º A", "6º B"])])
def test_several_classes_in_a_cell(answer, classes):
    sheets = {"P": f"{HEAD}\n6º A e B|Arte|Bia|2"}
    assert list(asked(sheets)) == ["several-classes"]
    assert [row[0] for row in loads(read(sheets, {"several-classes": answer}))] == classes


def test_near_duplicates_stay_apart_until_merged():
    sheets = {"P": f"{HEAD}\n6A|Arte|João|2\n7A|Arte|Joao|2\n7A|Inglês|Marcelo|2\n6A|Inglês|Marcello|2"}
    assert len({row[2] for row in loads(read(sheets))}) == 4
    assert 'cell C3: "Joao" may be "João"' in said(read(sheets))
    assert "Marcel" in said(read(sheets))
    assert {row[2] for row in loads(read(sheets, {"same:teacher:Joao": "João"}))} == {
        "João",
        "Marcelo",
        "Marcello",
    }


def test_each_vacancy_is_a_post_of_its_own():
    project = read({"P": f"{HEAD}\n6A|Arte|Sem Professor|2\n7A|Arte|sem professor|2\n7A|Inglês|A definir|2"})
    assert sum(resource.vacant for resource in project.problem.resources) == 3


def test_a_repeated_row_counts_once_unless_wanted():
    sheets = {"P": f"{HEAD}\n6A|Arte|Bia|2\n6A|Arte|Bia|2"}
    assert len(loads(read(sheets))) == 1
    assert "Row 3 repeats row 2" in said(read(sheets))
    assert len(loads(read(sheets, {"repeats": "count"}))) == 2


def test_a_hidden_sheet_is_reported_and_not_read():
    book = opened(workbook({"2027": f"{HEAD}\n6A|Arte|Bia|2", "2026": f"{HEAD}\n5A|Arte|Bia|2"}))
    book["2026"].sheet_state = "hidden"
    assert len(loads(read(saved(book)))) == 1
    assert "hidden" in said(read(saved(book)))
    assert len(loads(read(saved(book), {"sheet:2026": "use"}))) == 2


@pytest.mark.parametrize(
    ("sheet", "content", "place", "remedy"),
    [
        ("Unavailable", "Teacher|Day|Period\nBia|Monday|9", "C2", "Correct it"),
        ("Unavailable", "Teacher|Day|Period\nBia|Monday|0", "C2", "Correct it"),
        ("Unavailable", "Teacher|Day|Period\nBia|Someday|1", "B2", "Give the right value"),
        ("Unavailable", "Teacher|Day|Period\nBia|Friday|1", "B2", "Correct it"),
        ("Week", "Day|Periods\nMonday|five and a half", "B2", "Give the right value"),
        ("Week", "Day|Periods\nMonday|5\nMonday|5", "A3", "name of its own"),
        ("Rules", "Rule|Weight\nteacher-gap|3", "A2", 'Is it "teacher-gaps"?'),
        ("Rules", "Rule|Weight\nteacher-gaps|-3", "B2", "hard"),
        ("Rules", "Rule|Weight\nteacher-gaps", "B2", "hard"),
        ("Rules", "Rule|Weight\nteacher-gaps|99999999", "A2", "Correct or remove"),
        ("Rules", "Rule|Weight|For\nteacher-gaps|3|Nobody", "C2", "Give the right value"),
        ("Timetable", "Day|Period|Class|Subject\nMonday|3|6A|Art", "B2", "Correct it"),
        ("Timetable", "Day|Period|Class|Subject\nMonday||6A|Art", "B2", "Correct it"),
        ("Timetable", "Day|Period|Class|Subject|Locked\nMonday|1|6A|Art|maybe", "E2", "Give the right value"),
        ("Lessons", "Class|Subject|Teacher|Lessons\n6A|Art|Bia|-2", "D2", "Give the right value"),
        ("Lessons", "Class|Subject|Teacher|Lessons\n6A|Art|Bia|1e9", "D2", "Give the right value"),
        (
            "Lessons",
            "Class|Subject|Teacher|Lessons\n6A|Art|Bia|2\n6B|Art|Bia|2\n6C|Art|Bia|2\n6D|Art|Bia|2\n"
            "|Art|Bia|2",
            "A6",
            "Give the class",
        ),
        ("Lessons", "Class|Subject|Teacher\n6A|Art|Bia", "A1", "Add a column"),
    ],
)
def test_an_error_names_file_sheet_cell_and_remedy(sheet, content, place, remedy):
    with pytest.raises(InputError) as raised:
        read(PLAIN | {sheet: content})
    assert str(raised.value).startswith(f"school.xlsx, sheet {sheet}, cell {place}: ")
    assert remedy in str(raised.value.notices[0])


@pytest.mark.parametrize(
    "sheets", [{"P": "Arroz|Feijão"}, {"Lessons": "Class|Subject|Teacher|Lessons"}, {"P": []}]
)
def test_a_file_without_lessons_says_so(sheets):
    with pytest.raises(InputError, match="No lessons were found"):
        read(sheets)


def test_the_rules_sheet_replaces_the_preset():
    project = read(PLAIN | {"Rules": "Rule|Weight|At most\nteacher-gaps|4,667\nteacher-max-days|HARD|1"})
    gaps, days = project.problem.rules
    assert (float(gaps.weight), days.hard, days.most) == (4.667, True, 1)
    assert read(PLAIN | {"Rules": "Rule|Weight"}).problem.rules == ()


@pytest.mark.parametrize(
    "name",
    [
        "titles-and-merged-cells.xlsx",
        "matrix.xlsx",
        "availability-blocks.xlsx",
        "semicolons-windows-1252.csv",
        "finished-grid.xlsx",
    ],
)
def test_the_public_samples_give_the_plain_school(shared_data, name):
    plain, other = (api.load(shared_data / "spreadsheets" / each) for each in ("plain.xlsx", name))
    assert loads(other) == loads(plain)
    assert away(other) == ({} if name.startswith(("semi", "fin")) else away(plain))
