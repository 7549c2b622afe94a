import pytest

from engine.errors import InputError
from engine.formats.text import decode

ENCODINGS = [
    "utf-8",
    "utf-8-sig",
    "utf-16",
    "utf-16-le",
    "utf-16-be",
    "utf-32",
    "cp1252",
    "cp850",
    "mac_roman",
]


@pytest.mark.parametrize("encoding", ENCODINGS)
@pytest.mark.parametrize(
    "text",
    [
        "Turma;Disciplina;Professor\n6º A;Educação Física;João\n",
        "TURMA;MATÉRIA\n1ª SÉRIE;EDUCAÇÃO FÍSICA\n",
        "Grupo,Asignatura\n3º B,Español\n3º B,Matemáticas\n",
    ],
)
def test_text_comes_back_however_it_was_saved(text, encoding):
    assert decode(text.encode(encoding)) == text


@pytest.mark.parametrize(
    "name", ["José", "André", "Inês", "Ângela", "D’Ávila", "Müller", "Hélène", "Aula – 1"]
)
def test_one_accent_is_read_as_windows_wrote_it(name):
    assert decode(f"Teacher\n{name}\n".encode("cp1252")) == f"Teacher\n{name}\n"


def test_another_alphabet_is_detected():
    text = "Класс;Предмет;Учитель\nПятый;Математика;Иванова Мария\nШестой;Русский язык;Петров Сергей\n" * 3
    assert decode(text.encode("cp1251")) == text


def test_a_wrong_encoding_names_the_line():
    with pytest.raises(InputError, match=r"line 2.*utf-8"):
        decode("a\nJoão".encode("cp1252"), "utf-8")


@pytest.mark.parametrize("name", ["klingon", "hex", "a\0b"])
def test_an_unknown_encoding_is_refused(name):
    with pytest.raises(InputError, match="not known"):
        decode(b"abcd", name)
