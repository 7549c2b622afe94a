import pytest

import engine
from engine.formats.interface import OpenQuestions
from engine.formats.university import exam_list
from tests.support import spreadsheets
from tests.support.curricula import SESSION, sample

EXPECTED = {"Ana": {"Maths", "Law"}, "João": {"Maths", "Art"}}


def read(tmp_path, text, **answers):
    (tmp_path / "list.csv").write_text(text, encoding="utf-8")
    return engine.load(tmp_path / "list.csv", answers={**SESSION, **answers})


def sittings(project):
    problem = project.problem
    return {r.name: {problem.course[x].subject for x in problem.courses_on[r.id]} for r in problem.resources}


@pytest.mark.parametrize(
    "text",
    [
        "Student,Exam\nAna,Maths\nAna,Law\nJoão,Maths\nJoão,Art",
        "Finais\n\nProva;Nome do aluno;Turma\nMaths;Ana;A\n maths ;João;B\nLaw;ANA;A\nArt;João;B\n;Total;4",
        "Aluno;Disciplina\nAna;Maths\n;Law\nAluno;Disciplina\nJoão;Maths\n;Art",
        "Aluno;Prova\nAna;Maths\nIdem;Law\nJoão;Maths\nIDEM;Art",
        "Student,Exam 1,Exam 2,Exam 3\nAna,Maths,Law,\nJoão,Maths,-,Art",
        "Student,Exams\nAna,Maths,Law\nJoão,Maths,Art",
        'Student,Exams\nAna,Maths; Law\nJoão,"Maths\nArt"',
        "Student,Class,Maths,Law,Art\nAna,7A,X,x,\nJoão,7B,1,0,yes",
        "Matrícula;Nome;Código da prova;Prova\n1;Ana;M1;Maths\n1;Ana;L1;Law\n2;João;M1;Maths\n2;;A1;Art",
    ],
)
def test_layouts(tmp_path, text):
    assert sittings(read(tmp_path, text)) == EXPECTED


def test_commas_in_a_cell_are_asked_about(tmp_path):
    text = 'Student,Exams\nAna,"Maths, Law"\nJoão,"Maths, Art"'
    with pytest.raises(OpenQuestions, match="B2"):
        read(tmp_path, text)
    assert sittings(read(tmp_path, text, commas="split")) == EXPECTED
    assert sittings(read(tmp_path, text, commas="keep"))["Ana"] == {"Maths, Law"}


def test_an_unclear_mark_is_not_guessed(tmp_path):
    with pytest.raises(OpenQuestions, match="C3"):
        read(tmp_path, "Student,Maths,Law\nAna,X,X\nJoão,X,maybe\nRui,,X")


def test_a_column_of_unknown_marks_is_asked_about(tmp_path):
    with pytest.raises(OpenQuestions, match=r'E2.*"P"'):
        read(tmp_path, "Student,Class,Maths,Law,Art\nAna,A,X,X,P\nJoão,A,X,,\nRui,A,,X,P")


def test_a_column_of_yes_among_marks_is_pointed_out(tmp_path):
    (notice,) = read(tmp_path, "Aluno;Ativo;Maths;Law\nAna;Sim;X;X\nJoão;Não;X;").notices
    assert notice.message == '"Ativo" was taken for an exam.'
    assert not read(tmp_path, "Aluno;Art;Maths;Law\nAna;Sim;Sim;Sim\nJoão;Não;Sim;").notices


def test_namesakes_with_numbers_stay_apart(tmp_path):
    found = sittings(read(tmp_path, "Student id,Student,Exam\n1,Ana,Maths\n2,Ana,Law"))
    assert found == {"Ana (1)": {"Maths"}, "Ana (2)": {"Law"}}


@pytest.mark.parametrize(
    ("rows", "warning"),
    [("1,Ana,Maths\n7,Ana,Law", "several numbers"), ("1,Ana,Maths\n1,Rui,Law", 'both "Rui" and "Ana"')],
)
def test_numbers_and_names_that_disagree_are_told(tmp_path, rows, warning):
    (notice,) = read(tmp_path, f"Student id,Student,Exam\n{rows}").notices
    assert warning in notice.message
    assert "B3" in notice.place


def test_a_missing_number_is_taken_from_the_name(tmp_path):
    project = read(tmp_path, "Student id,Student,Exam\nn/a,Ana,Maths\n01,Ana,Law\n1,Ana,Art")
    assert sittings(project) == {"Ana": {"Maths", "Law", "Art"}}


@pytest.mark.parametrize("spelt", ["1.001", "1,001", "1 001", "1001.0", "1.001,00", "1,001E+03"])
def test_a_number_is_one_student_however_a_spreadsheet_wrote_it(tmp_path, spelt):
    found = sittings(read(tmp_path, f"Matrícula;Prova\n1001;Maths\n{spelt};Law\n10.01;Art"))
    assert found == {"1001": {"Maths", "Law"}, "10.01": {"Art"}}


def test_numbers_that_lost_their_digits_are_refused(tmp_path):
    with pytest.raises(engine.InputError, match=r"A2.*shortened"):
        read(tmp_path, "Matrícula;Prova\n2,02301E+11;Maths\n2,02301E+11;Law")


@pytest.mark.parametrize("row", ["2;#N/D", "#DIV/0!;Law"])
def test_the_text_of_a_failed_formula_is_asked_about(tmp_path, row):
    text = f"Matrícula;Prova\n1;Maths\n{row}"
    with pytest.raises(OpenQuestions, match=r"line 3.*formula"):
        read(tmp_path, text)
    assert sittings(read(tmp_path, text, unclear="skip")) == {"1": {"Maths"}}


def test_surnames_tell_students_apart(tmp_path):
    found = sittings(read(tmp_path, "Nome;Sobrenome;Prova\nAna;Lima;Maths\nAna;Reis;Law\nRui;Sá;nenhuma"))
    assert found == {"Ana Lima": {"Maths"}, "Ana Reis": {"Law"}}


@pytest.mark.parametrize(("ids", "students"), [("112", 2), ("123", 1)])
def test_a_bare_id_is_the_students_unless_it_counts_rows(tmp_path, ids, students):
    text = "ID,Name,Exam\n{},Ana,Maths\n{},Ana,Law\n{},Ana,Art".format(*ids)
    assert len(sittings(read(tmp_path, text))) == students


def test_an_exam_named_alike_in_several_subjects_is_asked_about(tmp_path):
    text = "Student,Course,Exam\nAna,Maths,Final\nAna,Law,Final\nAna,Art,Portfolio"
    with pytest.raises(OpenQuestions, match=r"C3.*Is it one exam"):
        read(tmp_path, text)
    apart, one = (sittings(read(tmp_path, text, **{"same-name": x}))["Ana"] for x in ("several", "one"))
    assert (apart, one) == ({"Maths Final", "Law Final", "Portfolio"}, {"Final", "Portfolio"})


def test_a_name_spelt_in_two_ways_is_told(tmp_path):
    (notice,) = read(tmp_path, "Student,Exam\nJoão,Maths\nJoao,Law\nJoao,Art\nJoana,Law").notices
    assert notice.message == '"Joao" may be "João".'


def test_what_may_be_two_exams_is_told(tmp_path):
    (notice,) = read(tmp_path, "Student,Exams\nAna,Maths / Law\nRui,Maths").notices
    assert notice.message == '"Maths / Law" was taken for one name.'


def test_a_sheet_without_a_table_is_told():
    project = spreadsheets.read({"May": "Student|Exam\nAna|Law", "June": "Who|What\nAna|Art"}, SESSION)
    assert "sheet June: This sheet was not read." in spreadsheets.said(project)


def test_a_refused_number_of_periods_is_told_by_its_question(tmp_path):
    with pytest.raises(engine.InputError, match=r'in all\? "nine" is not a possible answer'):
        read(tmp_path, "Student,Exam\nAna,Law", periods="nine")


def test_a_list_of_lessons_is_not_taken_for_exams(tmp_path):
    project = read(tmp_path, "Class,Students,Subject,Teacher,Lessons\n7A,30,Maths,Ana,3")
    assert [course.periods for course in project.problem.courses] == [3]


@pytest.mark.parametrize("name", ["list.xlsx", "list.csv"])
def test_the_list_is_written(tmp_path, name):
    project = sample("exams.csv")
    engine.save(project, tmp_path / name, format="exam-sheet")
    assert sittings(engine.load(tmp_path / name, answers=SESSION)) == sittings(project)


@pytest.mark.parametrize(
    "text",
    [
        "Aluno;Provas\nAna;Maths, Law, Art\nJoão;Maths, Law, Music",
        "Student,Exams\nAna,Maths;Law;Art\nJoão,Maths;Law;Music",
    ],
)
def test_lists_in_cells_are_not_taken_for_the_columns(tmp_path, text):
    assert sittings(read(tmp_path, text, commas="split"))["Ana"] == {"Maths", "Law", "Art"}


def test_an_exam_may_be_abbreviated_as_a_weekday_is(tmp_path):
    found = sittings(read(tmp_path, "Aluno;MAT;QUI;FIS\nAna;X;X;\nRui;;X;X"))
    assert found == {"Ana": {"MAT", "QUI"}, "Rui": {"QUI", "FIS"}}


def test_a_grid_of_weekdays_is_not_one_of_exams():
    assert not exam_list.recognises(spreadsheets.source({"P": "Aluno|SEG|TER|QUI\nAna|X|X|\nRui||X|X"}))


def test_a_course_beside_a_module_is_the_degree(tmp_path):
    text = "Student,Course,Module\nAna,BSc,Maths\nAna,BSc,Law\nJoão,BSc,Maths\nJoão,BSc,Art"
    assert sittings(read(tmp_path, text)) == EXPECTED


def test_an_exam_may_be_named_once_above_its_students(tmp_path):
    project = read(tmp_path, "Prova;Aluno\nMaths;Ana\n;João\nLaw;Ana\n-;Rui\n;Bia\nArt;João")
    assert sittings(project) == EXPECTED
    (notice,) = project.notices
    assert "A3: Empty cells in this column" in str(notice)


def test_a_ditto_repeats_the_exam_and_a_blank_after_a_student_does_not(tmp_path):
    project = read(tmp_path, "Aluno;Prova\nAna;Maths\nJoão;idem\nRui;\nAna;Law\nJoão;Art")
    assert (sittings(project), project.notices) == (EXPECTED, ())


def test_numbers_of_students_are_not_taken_for_students(tmp_path):
    with pytest.raises(engine.InputError, match=r"B1.*how many students"):
        read(tmp_path, "Prova;Nº de alunos\nMaths;30\nLaw;25\nArt;30")
    assert len(sittings(read(tmp_path, "Prova;Alunos\nMaths;30\nMaths;25\nArt;30"))) == 2


@pytest.mark.parametrize("names", ["Ana; Rui", "Ana, Rui, Bia"])
def test_what_may_be_several_students_is_told(tmp_path, names):
    (notice,) = read(tmp_path, f'Prova;Alunos\nMaths;"{names}"\nLaw;Lima, Ana').notices
    assert notice.message == f'"{names}" was taken for one name.'
