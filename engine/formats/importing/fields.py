"""The plain workbook's sheets and columns.

Each has an English and a Portuguese name, which are what Horarium writes. They stand here and not in the
translations because saved workbooks depend on them: a name may be added, never changed.
"""

import re
from enum import Enum
from functools import lru_cache
from typing import Self

from engine.formats.importing.words import fold, narrow
from engine.i18n import language
from engine.weekly.model import Kind


class Named(Enum):
    __hash__ = object.__hash__  # Several times as fast as Enum's, and every cell is looked up by one.

    def __init__(self, english: str, portuguese: str, others: str = "") -> None:
        self._written = {"en": english, "pt-BR": portuguese}
        self.spellings = tuple(
            dict.fromkeys(filter(None, map(fold, (english, portuguese, *others.split(",")))))
        )
        """The surest first."""

    @classmethod
    def named(cls, text: str) -> Self | None:
        folded = fold(text)
        return next((term for term in cls if folded in term.spellings), None)

    @property
    def label(self) -> str:
        return self._written.get(language(), self._written["en"])

    @property
    def key(self) -> str:
        """What an option calls it."""
        return self.name.lower().replace("_", "-")


class Field(Named):
    CLASS = (
        "Class",
        "Turma",
        "classes, turmas, classe, turma série, turma ano, grupo, grupos, group, form, clase, section, "
        "sección, série turma, "
        "ano turma, curso",
    )
    YEAR = "Year", "Série", "ano, grade, grado, ano série, série ano, nivel"
    PROGRAMME = "Programme", "Modalidade", "program, segmento, etapa, ensino"
    SUBJECT = (
        "Subject",
        "Disciplina",
        "subjects, disciplinas, componente curricular, componente, componentes curriculares, matéria, "
        "matérias, asignatura,"
        "asignaturas, unidade curricular, disc, comp curricular, course, activity, atividade",
    )
    TEACHER = (
        "Teacher",
        "Professor",
        "teachers, professores, professora, prof, profa, profo, docente, docentes, profesor, profesora, "
        "profesores, maestro,"
        "maestra, instructor, lecturer, educador, regente, staff",
    )
    LESSONS = (
        "Lessons",
        "Aulas",
        "periods, clases, lecciones, sesiones, tempos, horas aula, h a, hours, horas, ch, c h, chs, "
        "carga horária, carga,"
        "períodos, load, quantidade, qtd, qtde, cantidad, count, aula",
    )
    MAX_PER_DAY = (
        "Max per day",
        "Máximo por dia",
        "máx dia, máximo dia, maximum day, max day, máx aulas dia, máximo aulas dia, max lessons day, "
        "máximo diário, máx diário,"
        "max daily, daily max, daily limit, limite diário, limite dia, máximo horas día, máx horas día, "
        "máximo, max",
    )
    DOUBLES = (
        "Doubles",
        "Geminadas",
        "double, double lessons, double periods, aulas geminadas, geminada, duplas, aulas duplas, "
        "dobradinhas, dobles, horas dobles, clases dobles",
    )
    ROOM = "Room", "Sala", "rooms, salas, classroom, sala aula, salón, local, ambiente, aula"
    STUDENT = (
        "Student",
        "Aluno",
        "aluna, estudante, alumno, estudiante, pupil, candidato, candidate, student id, students, "
        "alunos, alumnos, matrícula, ra",
    )
    OTHER = "Other", "Outro", "others, outros, otros, equipment, equipamento"
    DAY = "Day", "Dia", "days, dias, weekday, dia semana, dias semana, day week"
    PERIOD = (
        "Period",
        "Aula",
        "lesson, tempo, hora, horário, horários, período, periods, aulas, períodos, tempos, horas, slot, "
        "time, sesión, módulo",
    )
    PERIODS = (
        "Periods",
        "Aulas",
        "lessons, períodos, tempos, horários, horas, sesiones, clases, aulas dia, periods day, lessons day",
    )
    SHIFT = "Shift", "Turno", "jornada, session, período"
    STATE = (
        "Status",
        "Situação",
        "state, estado, disponível, available, disponible, pode, disponibilidade, availability, "
        "indisponível, unavailable",
    )
    DAY_OFF = (
        "Day off",
        "Folga",
        "days off, dia folga, restrição, restrições, impedimentos, cannot, dias folga, día libre, "
        "dia livre, free day, indisponível, "
        "indisponibilidade, unavailable, não pode",
    )
    DAYS_FREE = (
        "Days available",
        "Dias disponíveis",
        "available days, availability, disponibilidade, días disponibles",
    )
    LOCKED = "Locked", "Fixa", "lock, fixed, fixada, fixo, travada, bloqueada, fija, fijo"
    RULE = "Rule", "Regra", "regla"
    WEIGHT = "Weight", "Peso", "cost, custo"

    NAME = "Name", "Nome", "nombre, full name, nome completo"
    COURSE = "Lessons id", "Código das aulas"
    COURSES = (
        "Lessons ids",
        "Códigos das aulas",
        "exam, exams, examination, prova, provas, exame, exames, examen, exámenes, paper, avaliação, "
        "course, courses,"
        "subject, subjects, disciplina, disciplinas, matéria, matérias, asignatura, asignaturas, module",
    )
    BLOCKS = "Blocks", "Blocos", "bloques"
    FLEXIBLE = "Flexible blocks", "Blocos flexíveis"
    CROSSES_BREAKS = "May cross breaks", "Pode atravessar intervalos"
    POSSIBLE_TEACHERS = "Possible teachers", "Professores possíveis", "profesores posibles"
    POSSIBLE_ROOMS = "Possible rooms", "Salas possíveis", "aulas posibles"
    TAGS = "Tags", "Etiquetas"
    SIZE = (
        "Size",
        "Tamanho",
        "students, alunos, pupils, alumnos, seats, lugares, capacity, capacidade, capacidad",
    )
    FEATURES = "Room needs", "A sala precisa de"
    WORKLOAD = "Workload", "Peso na carga"
    WORKLOADS = "Workload of each", "Peso na carga de cada um"
    BUILDING = "Building", "Prédio", "edificio"
    PARENT = "Part of", "Parte de"
    DIVISION = "Division", "Divisão"
    MEMBERS = "Members", "Membros"
    VACANT = "Vacant", "Vago"
    KIND = "Kind", "Tipo"
    CANDIDATES = "Candidates", "Candidatos"
    OPTIONAL = "Optional", "Opcional"
    LABEL = "Label", "Rótulo"
    STARTS = (
        "Starts",
        "Início",
        "start, from, start time, hora início, das, de, desde, entrada, horário, hora, time",
    )
    ENDS = "Ends", "Fim", "end, to, until, end time, término, hora fim, até, às, fin, hasta, saída"
    BREAK = "Break after", "Intervalo depois"
    BREAK_NAME = "Name of the break", "Nome do intervalo"
    CLOSED = "Closed", "Sem aulas"
    FOR = "For", "Para"
    SUBJECTS = "Subjects", "Disciplinas"
    HARD_WEIGHT = "Counts as", "Conta como"
    CURVE = "Curve", "Curva"
    ENABLED = "Enabled", "Ativa"
    STACKS = "Stacks", "Acumula"
    NOTE = "Note", "Observação", "notes, obs, observações, nota"
    MEANING = "Description", "Descrição"
    ITEM = "Item", "Item"
    VALUE = "Value", "Valor"


F = Field
FIELD_OF = {
    Kind.CLASS: F.CLASS,
    Kind.TEACHER: F.TEACHER,
    Kind.ROOM: F.ROOM,
    Kind.OTHER: F.OTHER,
    Kind.STUDENT: F.STUDENT,
}
"""In the order in which resources are listed."""
ROLE_COLUMNS = {Kind.TEACHER: F.POSSIBLE_TEACHERS, Kind.ROOM: F.POSSIBLE_ROOMS}
REPEATABLE = (F.TEACHER, F.COURSES)
"""May have several columns: "Teacher 1", "Teacher 2"."""


class Topic(Named):
    LESSONS = "Lessons", "Aulas", "clases, lecciones"
    UNAVAILABLE = "Unavailable", "Indisponibilidade", "no disponible, indisponível, indisponibilidad"
    WEEK = "Week", "Semana"
    RULES = "Rules", "Regras", "reglas"
    TIMETABLE = "Timetable", "Horário"
    SCHOOL = "School", "Escola", "escuela"
    BELLS = "Periods", "Sinais", "bells"
    TEACHERS = "Teachers", "Professores", "profesores, docentes"
    CLASSES = "Classes", "Turmas", "grupos"
    ROOMS = "Rooms", "Salas", "salones"
    STUDENTS = "Students", "Alunos", "alumnos, estudantes, estudiantes"
    OTHERS = "Other resources", "Outros recursos"
    PREFERENCES = "Other restrictions", "Outras restrições"
    CHOICES = "Choices", "Escolhas"
    LONG_TEXTS = "Long texts", "Textos longos"
    HELP = "How to fill in", "Como preencher"


TOPIC_OF = dict(
    zip(FIELD_OF, (Topic.CLASSES, Topic.TEACHERS, Topic.ROOMS, Topic.OTHERS, Topic.STUDENTS), strict=True)
)

_ABOUT_A_RESOURCE = (F.NAME, F.SIZE, F.TAGS, F.BUILDING, F.PARENT, F.DIVISION, F.MEMBERS, F.VACANT)
_AVAILABILITY = (*FIELD_OF.values(), F.NAME, F.DAY, F.PERIOD, F.SHIFT, F.STARTS, F.ENDS, F.STATE)
PROMISED = {
    Topic.LESSONS: (F.CLASS, F.SUBJECT, F.TEACHER, F.LESSONS, F.MAX_PER_DAY, F.DOUBLES),
    Topic.UNAVAILABLE: (F.TEACHER, F.DAY, F.PERIOD),
    Topic.WEEK: (F.DAY, F.PERIODS),
    Topic.RULES: (F.RULE, F.WEIGHT),
    Topic.TIMETABLE: (F.DAY, F.PERIOD, F.CLASS, F.SUBJECT, F.TEACHER, F.ROOM, F.LOCKED),
}
"""The sheets and columns that are always written."""
COLUMNS: dict[Topic, tuple[Field, ...]] = {
    Topic.LESSONS: (
        *PROMISED[Topic.LESSONS],
        *(
            F.YEAR,
            F.PROGRAMME,
            F.SHIFT,
            F.DAY_OFF,
            F.DAYS_FREE,
            F.ROOM,
            F.OTHER,
            F.BLOCKS,
            F.FLEXIBLE,
            F.CROSSES_BREAKS,
        ),
        *(
            F.POSSIBLE_TEACHERS,
            F.POSSIBLE_ROOMS,
            F.TAGS,
            F.SIZE,
            F.FEATURES,
            F.WORKLOAD,
            F.WORKLOADS,
            F.COURSE,
        ),
    ),
    Topic.TIMETABLE: (*PROMISED[Topic.TIMETABLE], F.SHIFT, F.STARTS, F.ENDS, F.OTHER, F.STUDENT, F.COURSE),
    Topic.UNAVAILABLE: _AVAILABILITY,
    Topic.PREFERENCES: _AVAILABILITY,
    Topic.WEEK: PROMISED[Topic.WEEK],
    Topic.RULES: (
        *PROMISED[Topic.RULES],
        *(
            F.MEANING,
            F.FOR,
            F.SUBJECTS,
            F.TAGS,
            F.COURSES,
            F.HARD_WEIGHT,
            F.CURVE,
            F.ENABLED,
            F.STACKS,
            F.NOTE,
        ),
    ),
    Topic.BELLS: (F.DAY, F.PERIOD, F.LABEL, F.STARTS, F.ENDS, F.SHIFT, F.BREAK, F.BREAK_NAME, F.CLOSED),
    Topic.SCHOOL: (F.ITEM, F.VALUE),
    Topic.CHOICES: (F.COURSE, F.KIND, F.CANDIDATES, F.NAME, F.OPTIONAL, F.WORKLOAD),
    Topic.TEACHERS: (F.TEACHER, F.SUBJECT, F.DAY_OFF, F.DAYS_FREE, *_ABOUT_A_RESOURCE),
    Topic.CLASSES: (F.CLASS, F.SHIFT, *_ABOUT_A_RESOURCE),
    Topic.ROOMS: (F.ROOM, *_ABOUT_A_RESOURCE),
    Topic.OTHERS: (F.OTHER, *_ABOUT_A_RESOURCE),
    Topic.STUDENTS: (F.STUDENT, F.COURSES, *_ABOUT_A_RESOURCE),
}
"""What each kind of table may hold, in the order in which it is written."""

_MEANINGS: dict[str, dict[Field, int]] = {}
for _field in Field:
    for _rank, _spelling in enumerate(_field.spellings):
        _MEANINGS.setdefault(_spelling, {})[_field] = max(_rank, 1)

_FILLER = re.compile(
    r"\b(responsavel|titular|ministradas?|lecionadas?|atribuidas?|previstas?|assigned|taught|de|da|do|das|"
    r"dos|del|la|of|the|per|por|na|n|no|num|numero|number|qtde?|quant|quantidade|cantidad|"
    r"total|nome|nombre|name)\b"
)
_WEEKLY = re.compile(r"\b(a week|week|weekly|semana|semanal|semanais|semanales|sem)\b")
REMARKS = re.compile(
    r"(obs\w*|notes?|notas?|remarks?|comments?|comentarios?|e ?mail|telefone|phone|cpf|no?|item|id|cod\w*|"
    r"total\b.*|)"
)
"""Headers of columns that are never worth a question."""


def is_header(text: str) -> bool:
    """Exactly as one is spelt."""
    return fold(text) in _MEANINGS


@lru_cache(maxsize=1 << 14)
def meanings(header: str) -> dict[Field, int]:
    """The fields that a header may name, each with a rank: the lower, the surer."""
    plain = fold(re.sub(r"\(.*?\)|\[.*?\]|/as?\b|['’]s\b", " ", narrow(header)))
    short = " ".join(_FILLER.sub("", plain).split())
    for doubt, attempt in enumerate((fold(header), plain, short, " ".join(_WEEKLY.sub("", short).split()))):
        if attempt in _MEANINGS:
            # "Aulas semanais" says more than "Aulas" or "Carga horária".
            bonus = -50 if _WEEKLY.search(fold(header)) else doubt * 20
            return {field: rank + bonus for field, rank in _MEANINGS[attempt].items()}
    numbered = _MEANINGS.get(re.sub(r"^\d+[ao]? | ?\d+$", "", plain), {})
    return {field: 100 for field in numbered if field in REPEATABLE}
