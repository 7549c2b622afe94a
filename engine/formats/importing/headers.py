"""Tells from a row of headers what a list is about and what each of its columns holds."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from engine.formats.importing import values, words
from engine.formats.importing.fields import (
    COLUMNS,
    FIELD_OF,
    REPEATABLE,
    TOPIC_OF,
    Field,
    Topic,
    meanings,
)
from engine.formats.importing.inquiry import Inquiry, slug
from engine.formats.sheets import Cell
from engine.formats.sheets.cells import letters

F = Field
IGNORE = "ignore"
CORE = (F.CLASS, F.SUBJECT, F.TEACHER, F.LESSONS)

_SPANISH = words.phrases(
    "profesor, profesora, profesores, asignatura, asignaturas, maestro, clases, sesión, sesiones"
)
_BY_KEY = {field.key: field for field in Field}
_BY_TITLE_ONLY = (
    Topic.SCHOOL,
    Topic.CHOICES,
    Topic.PREFERENCES,
    Topic.TEACHERS,
    Topic.CLASSES,
    Topic.ROOMS,
    Topic.OTHERS,
)


@dataclass(frozen=True)
class Header:
    topic: Topic
    cells: Mapping[int, Cell]
    """By column, as are the fields. Where a list has no headers, these are blank."""
    fields: Mapping[int, Field]


def column_key(header: Cell) -> str:
    return f"column:{slug(header.text) or letters(header.column)}"


def assign(cells: Mapping[int, Cell], topic: Topic, inquiry: Inquiry) -> dict[int, Field]:
    """Gives each field to the column that names it most surely. The user's word comes first."""
    spanish = any(words.fold(cell.text) in _SPANISH for cell in cells.values())
    claims = []
    for column, cell in cells.items():
        answer = inquiry.answer(column_key(cell))
        if answer == IGNORE or (topic is Topic.RULES and cell.text.endswith("]")):
            continue
        found = meanings(cell.text)
        if answer in _BY_KEY and _BY_KEY[answer] in COLUMNS[topic]:
            found = {_BY_KEY[answer]: -100}
        elif spanish and words.fold(cell.text) == "aula":
            found = {F.ROOM: 1}
        claims += [
            (rank, COLUMNS[topic].index(field), column, field)
            for field, rank in found.items()
            if field in COLUMNS[topic]
        ]
    fields: dict[int, Field] = {}
    for rank, _order, column, field in sorted(claims):
        if column not in fields and (
            field not in fields.values() or (field in REPEATABLE and abs(rank) == 100)
        ):
            fields[column] = field
    for column, cell in cells.items():
        # "Curso" is the class only where no other column is.
        if (
            topic is Topic.LESSONS
            and words.fold(cell.text) == "curso"
            and inquiry.answer(column_key(cell)) is None
        ):
            fields.setdefault(column, F.PROGRAMME)
    return dict(sorted(fields.items()))


def _suffices(topic: Topic, have: set[Field], unknown: int, titled: bool) -> bool:
    someone = have & {*FIELD_OF.values(), F.NAME}
    match topic:
        case Topic.LESSONS:
            core = len(set(CORE) & {F.CLASS if field is F.YEAR else field for field in have})
            return core >= 3 or (core == 2 and (F.LESSONS in have or (F.CLASS not in have and not unknown)))
        case Topic.TIMETABLE:
            what = F.SUBJECT in have or {F.CLASS, F.TEACHER} <= have
            return F.DAY in have and bool(have & {F.PERIOD, F.STARTS}) and what
        case Topic.UNAVAILABLE | Topic.PREFERENCES:
            return F.DAY in have and bool(someone)
        case Topic.WEEK:
            return have == {F.DAY, F.PERIODS} and (titled or not unknown)
        case Topic.BELLS:
            return F.PERIOD in have and (titled or (F.STARTS in have and not unknown))
        case Topic.RULES:
            return F.RULE in have and (titled or F.WEIGHT in have)
        case Topic.SCHOOL:
            return have == {F.ITEM, F.VALUE}
        case Topic.CHOICES:
            return {F.COURSE, F.KIND} <= have
        case Topic.STUDENTS:
            return bool(someone) and (titled or {F.STUDENT, F.COURSES} <= have)
        case Topic.TEACHERS:
            return bool(someone) and (titled or bool(have & {F.DAY_OFF, F.DAYS_FREE}))
        case _:
            return bool(someone)


def heads_lessons(cells: Mapping[int, Cell]) -> bool:
    """All four columns of a list of lessons are there, whatever stands beside them."""
    found = [meanings(cell.text) for cell in cells.values() if words.fold(cell.text) != "aula"]
    return all(any(field in each for each in found) for field in CORE)


def recognise(cells: Mapping[int, Cell], inquiry: Inquiry, titles: Sequence[Cell] = ()) -> Header | None:
    sheet = next(iter(cells.values())).sheet
    titled = Topic.named(sheet)
    if titled is not None and titled in COLUMNS and (inquiry.own or titled is Topic.RULES):
        topics = [titled]
    else:
        strangers = (
            [] if heads_lessons(cells) else [cell for cell in cells.values() if not meanings(cell.text)]
        )
        if sum(bool(values.period(cell)) or words.weekday(cell.text) is not None for cell in strangers) > 1:
            return None  # A grid's.
        topics = [
            topic
            for topic in COLUMNS
            if topic is titled or topic is Topic.TEACHERS or topic not in _BY_TITLE_ONLY
        ]
        if any(F.DAY in meanings(cell.text) for cell in cells.values()):
            topics = [topic for topic in topics if F.DAY in COLUMNS[topic] or topic is Topic.STUDENTS]
        if any(map(words.is_about_availability, (sheet, *(title.text for title in titles)))):
            topics = [topic for topic in topics if topic is not Topic.TIMETABLE]
    found = []
    for topic in topics:
        fields = assign(cells, topic, inquiry)
        if _suffices(topic, set(fields.values()), len(cells) - len(fields), topic is titled):
            # A sheet named "Teachers" may well list their lessons.
            decisive = topic is titled and topic not in TOPIC_OF.values()
            found.append((decisive, len(fields), Header(topic, cells, fields)))
    return max(found, key=lambda entry: entry[:2])[2] if found else None


def find(cells: Mapping[int, Cell], inquiry: Inquiry, titles: Sequence[Cell]) -> list[Header]:
    """The lists that begin in a row. Several may stand side by side, and one may have empty columns."""
    runs: list[dict[int, Cell]] = []
    for column, cell in cells.items():
        repeated = (
            runs
            and not inquiry.own
            and any(cell.text == other.text for other in runs[-1].values() if meanings(other.text))
        )
        if not runs or column - 1 not in runs[-1] or repeated:
            runs.append({})
        runs[-1][column] = cell
    groups: list[dict[int, Cell]] = []
    for run in runs:
        if groups and _continues(groups[-1], run, inquiry, titles):
            groups[-1].update(run)
        else:
            groups.append(run)
    return [header for group in groups if (header := recognise(group, inquiry, titles))]


def _continues(
    left: Mapping[int, Cell], right: Mapping[int, Cell], inquiry: Inquiry, titles: Sequence[Cell]
) -> bool:
    """Whether the headers after a gap are more of the same list."""
    if {words.fold(cell.text) for cell in left.values()} & {words.fold(cell.text) for cell in right.values()}:
        return False
    first, second = recognise(left, inquiry, titles), recognise(right, inquiry, titles)
    if first and second and first.topic is not second.topic:
        return False
    return inquiry.own or not first or any(meanings(cell.text) for cell in right.values())
