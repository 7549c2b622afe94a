"""The words that schools use in Portuguese, English and Spanish. All are compared once folded."""

import re
import unicodedata
from enum import StrEnum
from functools import lru_cache

from engine.i18n import N_, _


@lru_cache(maxsize=1 << 16)
def fold(text: str) -> str:
    """Lower case with no accents, and a space for any punctuation: "Nº de Aulas" is "no de aulas"."""
    bare = unicodedata.normalize("NFKD", text.replace("°", "o").replace("˚", "o"))
    letters = "".join(letter for letter in bare if not unicodedata.combining(letter))
    return " ".join(re.findall(r"[^\W_]+", letters.casefold()))


_WIDE = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}


def narrow(text: str) -> str:
    """With plain letters, digits and signs for the full-width ones that some keyboards type."""
    return text if text.isascii() else text.translate(_WIDE)


def phrases(text: str) -> frozenset[str]:
    return frozenset(fold(phrase) for phrase in text.split(","))


_WEEKDAY = {
    spelling: day
    for day, spellings in enumerate(
        (
            "monday, mondays, mon, mo, segunda, segundas, seg, 2a feira, 2 feira, 2a f, 2f, lunes, lun, lu",
            "tuesday, tuesdays, tue, tues, tu, terça, terças, ter, 3a feira, 3 feira, 3a f, 3f, martes, "
            "mar, ma",
            "wednesday, wednesdays, wed, we, quarta, quartas, qua, 4a feira, 4 feira, 4a f, 4f, "
            "miércoles, mié, mi",
            "thursday, thursdays, thu, thur, thurs, th, quinta, quintas, qui, 5a feira, 5 feira, 5a f, "
            "5f, jueves, jue, ju",
            "friday, fridays, fri, fr, sexta, sextas, sex, 6a feira, 6 feira, 6a f, 6f, viernes, vie, vi",
            "saturday, saturdays, sat, sa, sábado, sábados, sáb",
            "sunday, sundays, sun, su, domingo, domingos, dom",
        )
    )
    for spelling in phrases(spellings)
}
INITIALS = ("stqqssd", "lmxjvsd", "lmmjvsd", "mtwtfss")
"""A week written with one letter a day."""


def weekday(text: str, ordinals: bool = False) -> int | None:
    """From 0 for Monday. With `ordinals`, "2ª" is Monday, as it is in Brazil."""
    folded = fold(text)
    if ordinals and re.fullmatch("[2-6] ?[ao]", folded):
        return int(folded[0]) - 2
    if folded[:1].isalpha():
        usual = re.sub(r" ?(feiras?|f)$", "", folded)
    else:
        usual = folded.replace("afeira", "a feira").replace("o feira", "a feira")
    return _WEEKDAY.get(folded, _WEEKDAY.get(usual))


class Shift(StrEnum):
    MORNING = N_("Morning")
    AFTERNOON = N_("Afternoon")
    EVENING = N_("Evening")

    @staticmethod
    def at(minutes: int) -> "Shift":
        return (
            Shift.MORNING
            if minutes < 12 * 60
            else Shift.AFTERNOON
            if minutes < 17 * 60 + 30
            else Shift.EVENING
        )

    @property
    def label(self) -> str:
        return _(self.value)


_SHIFT = {
    spelling: shift
    for shift, spellings in (
        (Shift.MORNING, "morning, mornings, manhã, manhãs, matutino, matutina, mañana, mañanas"),
        (Shift.AFTERNOON, "afternoon, afternoons, tarde, tardes, vespertino, vespertina"),
        (
            Shift.EVENING,
            "evening, evenings, night, noite, noites, noturno, noturna, noche, nocturno, nocturna",
        ),
    )
    for spelling in phrases(spellings)
}
SHIFT_INITIALS = {"m": Shift.MORNING, "t": Shift.AFTERNOON, "v": Shift.AFTERNOON, "n": Shift.EVENING}
FULL_TIME = phrases("integral, tempo integral, full time, all day, jornada completa, diurno")
_LINKING = phrases("a, de, da, do, pela, por, la, in, the, turno, periodo, e, y, and, toda") | {""}


def shifts_in(text: str) -> list[Shift]:
    return list(dict.fromkeys(_SHIFT[word] for word in fold(text).split() if word in _SHIFT))


def without_shifts(text: str) -> str:
    """ "Segunda de manhã" is "Segunda"."""
    if not shifts_in(text):
        return text
    kept: list[str] = []
    for word in re.split(r"[\s/()]+", text):
        if not shifts_in(word):
            kept.append(word)
            continue
        while kept and fold(kept[-1]) in _LINKING:
            kept.pop()
    return " ".join(kept).strip(" ,:-–")


def shift(text: str) -> Shift | None:
    """Of a text that names a shift and nothing else."""
    rest = re.sub(r"\b(turno|periodo|shift|jornada|da|de|pela|a|la|por|in|the|toda|all)\b", "", fold(text))
    return _SHIFT.get(rest.strip())


YES = phrases("yes, y, true, sim, s, verdadeiro, sí, verdadero")
NO = phrases("no, n, false, não, falso")
NOTHING = frozenset({"-", "–", "—", "--", "---", "----", "_", ".", "/", "*"})
DITTO = frozenset({'"', "''", "”", "“", "〃", "idem", "ditto"})
SKIP = phrases("skip, ignore, pular, ignorar")
ALL_DAY = phrases(
    "all, all day, whole day, the whole day, full day, all periods, day off, todo, toda, todos, todas, "
    "tudo, dia todo,"
    "o dia todo, todo o dia, todo dia, dia inteiro, o dia inteiro, integral, todas as aulas, "
    "todos os horários, folga,"
    "todo el día, día completo, día entero, todas las horas"
)
EVERY_DAY = phrases(
    "all, every day, all days, daily, all week, todos, todos os dias, todo dia, diariamente, "
    "semana toda, todos los días"
)
EVERYONE = phrases("all, all classes, everyone, todas, todos, todas as turmas, todos los grupos")
NONE = phrases("none, n/a, nenhum, nenhuma, ninguno, ninguna")
ANY_ROOM = NONE | phrases(
    "any, any room, own room, classroom, qualquer, qualquer sala, própria, sala própria, própria sala, "
    "sala da turma, sala de aula, sala comum, comum, normal, cualquiera"
)
BREAKS = phrases(
    "recreio, intervalo, almoço, lanche, merenda, jantar, break, recess, lunch, recreo, descanso, "
    "almuerzo, receso, pausa"
)
FREE = phrases(
    "vago, vaga, livre, janela, aula vaga, horário vago, sem aula, folga, free, free period, off, libre, "
    "x, xx, xxx, 0"
)

_TOTAL = re.compile(r"(sub ?|grand )?(total|totais|totals|totales|soma|suma|sum)\b|.*\b(sub)?total$")
_VACANCY = re.compile(
    r"(sem|sin|no|falta) (professora?|prof|docente|profesora?|teacher|asignar)( a)?|(professor |"
    r"prof )?a (definir|contratar|"
    r"confirmar|atribuir)|vag[ao]|aulas? vagas?|contratar|contratacao|carencia|em aberto|vacante|vacancy|"
    r"vacant|tb[acd]|unassigned|"
    r"to be (hired|announced|decided|confirmed)|por (asignar|definir|contratar)|s prof(essor)?|indefinido|"
    r"pendente"
)
_PLANNING = re.compile(
    r"\b(horas? atividades?|planejamento|htpc|atpc|htpl|ha|ac|coordenacao|reuniao|planning|prep|"
    r"preparation|meeting|"
    r"planificacion|reunion|guardia)\b"
)
_SUBJECT = re.compile(
    r"\b(portug|lingua|lengua|matem|math|cienc|scien|histor|geogr|ingles|english|espanh|spanish|frances|"
    r"french|educa|"
    r"fisica|physic|quimic|chemis|biolog|filosof|philos|sociol|religi|redacao|literat|inform|comput|music|"
    r"projeto|"
    r"tecnol|leitura|eletiva|castell|subject|disciplina|materia)|\b(artes?|arts?|pe|ef|lp|port|mat|cie|"
    r"hist?|geo|ing|bio|fis|qui)\b"
)
_CLASS = re.compile(
    r"(?!\d{1,2}$|(19|20)\d\d$|\d{1,2} ?h ?\d*\b)\d.{0,24}|(turma|class|grupo|group|year|grade|form|serie|"
    r"ano|grado|curso|"
    r"maternal|jardim|pre|infantil|eja|em|ef|y) ?(\d.{0,12}|[a-z]|i+ ?[a-z]?)"
)
_GENERIC_TITLE = re.compile(
    r"\b(sheet|plan|planilha|hoja|folha|pagina|table|tabela|horarios?|timetable|escola|colegio|school|"
    r"escuela|aulas|lessons|"
    r"carga|atribuicao|grade|dados|data|semana|week|dias|(19|20)\d\d)\d*\b|disponib|availab|restri"
)


def is_total(text: str) -> bool:
    return _TOTAL.match(fold(text)) is not None


def is_break(text: str) -> bool:
    folded = fold(text)
    return folded.replace(" ", "") in BREAKS or not BREAKS.isdisjoint(folded.split()[:2])


def is_vacancy(text: str) -> bool:
    """Says that nobody holds the post, without telling one post from another."""
    return text.strip("? ").upper() in ("", "N/A") or _VACANCY.fullmatch(fold(text)) is not None


def is_vacant_post(text: str) -> bool:
    """Such as "Vaga 2" or "A contratar (Inglês)": one post, wherever it is named."""
    return _VACANCY.fullmatch(fold(re.sub(r"\s*(\(.*\)|\d+|[-–:] .*)$", "", text))) is not None


def is_planning(text: str) -> bool:
    return _PLANNING.search(fold(text)) is not None


def is_like_subject(text: str) -> bool:
    return _SUBJECT.search(fold(text)) is not None


def is_like_class(text: str) -> bool:
    return ":" not in text and _CLASS.fullmatch(fold(text)) is not None


def is_generic_title(text: str) -> bool:
    """A title that cannot be somebody's name."""
    return len(text) > 60 or bool(shifts_in(text)) or _GENERIC_TITLE.search(fold(text)) is not None


class State(StrEnum):
    """Of someone's period. The values are the answers to a question about marks."""

    FREE = "can"
    UNAVAILABLE = "cannot"
    DISLIKED = "dislikes"


_STATES = (
    (
        State.DISLIKED,
        r"pref[ei]+r\w* (nao|no|not|evitar)|rather not|dislike|evitar|avoid|indesej|se preciso|if needed",
    ),
    (
        State.UNAVAILABLE,
        r"indispon|unavail|\b(nao|no|not) (\w+ ){0,2}(pod|poss|pued|disp|avail)|\bsem disp|cannot|can t|"
        r"can not|ocupad|busy|bloque|"
        r"block|imped|folga|days? off|^off$|ausen|absent|^nd$|^n d$|outra escola",
    ),
    (State.FREE, r"dispon|avail|\b(pode|podem|posso|podera|puede|puedo|can|livre|libre|free|ok)\b"),
)


def state_in(text: str) -> State | None:
    folded = fold(text)
    return next((state for state, pattern in _STATES if re.search(pattern, folded)), None)


def is_about_availability(text: str) -> bool:
    return (
        re.search(r"dispon|availab|restri|imped|bloque|folga|days? off|time off|constraint", fold(text))
        is not None
    )
