"""The sheets and columns. Saved workbooks depend on these names: a spelling may be added, never removed."""

from typing import NamedTuple

from engine.formats.importing.fields import Named


class Page(Named):
    TERM = "Term", "Semestre"
    TIMETABLE = "Timetable", "Horário"
    SECTIONS = "Sections", "Turmas e disciplinas", "turmas e cursos"
    TIMES = "Allowed times", "Horários permitidos"
    CLASS_ROOMS = "Allowed rooms", "Salas permitidas"
    ROOMS = "Rooms", "Salas"
    UNAVAILABLE = "Unavailable", "Indisponível"
    TRAVEL = "Travel", "Deslocamento"
    DISTRIBUTIONS = "Distributions", "Distribuições"
    STUDENTS = "Students", "Alunos"
    ENROLMENTS = "Enrolments", "Matrículas"


class Column(Named):
    ITEM = "Item", "Item"
    VALUE = "Value", "Valor"
    COURSE = "Course", "Disciplina", "courses, disciplinas, curso, cursos"
    CONFIGURATION = "Configuration", "Configuração"
    SUBPART = "Subpart", "Parte"
    CLASS = "Class", "Turma", "classes, turmas"
    LIMIT = "Limit", "Vagas"
    PARENT = "Parent", "Turma-mãe"
    DAYS = "Days", "Dias", "day, dia"
    START = "Start", "Início"
    END = "End", "Fim"
    WEEKS = "Weeks", "Semanas"
    PENALTY = "Penalty", "Penalidade"
    ROOM = "Room", "Sala"
    SEATS = "Seats", "Lugares"
    OTHER_ROOM = "To room", "Até a sala"
    MINUTES = "Minutes", "Minutos"
    TYPE = "Type", "Tipo"
    STUDENT = "Student", "Aluno"
    LOCKED = "Locked", "Travada"


class Item(Named):
    NAME = "Name", "Nome"
    DAYS = "Days in a week", "Dias na semana"
    WEEKS = "Weeks", "Semanas"
    SLOTS = "Slots in a day", "Intervalos de tempo no dia"
    TIME = "Weight of time penalties", "Peso das penalidades de horário"
    ROOM = "Weight of room penalties", "Peso das penalidades de sala"
    DISTRIBUTION = "Weight of distribution penalties", "Peso das penalidades de distribuição"
    STUDENT = "Weight of student conflicts", "Peso dos conflitos de alunos"


class Word(Named):
    HARD = "hard", "obrigatória", "required, obrigatório"
    YES = "yes", "sim"
    ALL = "all", "todas"
    NONE = "none", "nenhum", "nenhuma"


class Layout(NamedTuple):
    needed: tuple[Column, ...]
    optional: tuple[Column, ...] = ()
    repeated: Column | None = None
    """Fills as many columns as it needs, after the others."""


WHEN = (Column.DAYS, Column.START, Column.END)
LAYOUTS = {
    Page.TERM: Layout((Column.ITEM, Column.VALUE)),
    Page.TIMETABLE: Layout((Column.CLASS, *WHEN), (Column.WEEKS, Column.ROOM, Column.LOCKED)),
    Page.SECTIONS: Layout(
        (Column.COURSE, Column.CONFIGURATION, Column.SUBPART, Column.CLASS, Column.LIMIT), (Column.PARENT,)
    ),
    Page.TIMES: Layout((Column.CLASS, *WHEN), (Column.WEEKS, Column.PENALTY)),
    Page.CLASS_ROOMS: Layout((Column.CLASS, Column.ROOM), (Column.PENALTY,)),
    Page.ROOMS: Layout((Column.ROOM,), (Column.SEATS,)),
    Page.UNAVAILABLE: Layout((Column.ROOM, *WHEN), (Column.WEEKS,)),
    Page.TRAVEL: Layout((Column.ROOM, Column.OTHER_ROOM, Column.MINUTES)),
    Page.DISTRIBUTIONS: Layout((Column.TYPE, Column.PENALTY), (), Column.CLASS),
    Page.STUDENTS: Layout((Column.STUDENT,), (), Column.COURSE),
    Page.ENROLMENTS: Layout((Column.STUDENT,), (), Column.CLASS),
}
