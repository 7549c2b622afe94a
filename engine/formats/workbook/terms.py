"""The fixed words that stand in cells. Like headers, they may gain spellings and never lose one."""

from engine.formats.importing.fields import Named


class Word(Named):
    YES = "yes", "sim"
    NO = "no", "não"
    HARD = "hard", "obrigatória", "required, must, obrigatório, rígida, obligatoria"
    NO_LIMIT = "no limit", "sem limite", "unlimited, any, livre, sin límite"
    UNAVAILABLE = "unavailable", "indisponível"
    DISLIKED = "would rather not", "prefere não"


class Growth(Named):
    """Named as the members of `Curve` are."""

    LINEAR = "linear", "linear"
    QUADRATIC = "quadratic", "quadrática"
    STEP = "step", "degrau"


class Item(Named):
    """The rows of the sheet School."""

    NAME = "Name", "Nome", "school, escola, nome da escola, school name, nombre"
    CYCLE = "Weeks in the cycle", "Semanas no ciclo"
    HEADING = "Heading", "Cabeçalho"
    FOOTER = "Footer", "Rodapé"
    TERM_START = "First day of term", "Primeiro dia letivo"
    TERM_END = "Last day of term", "Último dia letivo"
    HOLIDAY = "Holiday", "Feriado"
    TIME_ZONE = "Time zone", "Fuso horário"
    UNSUPPORTED = "Not honoured", "Não atendido"
