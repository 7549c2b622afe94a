"""Whose a table is, where no column says: "Turma: 6º A" above it, a name by itself, or its sheet's name."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import zip_longest

from engine.formats.importing import values, words
from engine.formats.importing.fields import Field, is_header, meanings
from engine.formats.importing.names import loose_key
from engine.formats.sheets import Cell

OWNERS = (Field.TEACHER, Field.CLASS, Field.ROOM)

_LABELLED = re.compile(
    r"(?:^|\s)(?P<label>professor(?:a|\s?\(a\))?|prof[aª]?\.?|profesora?|docente|teacher|turma|class|"
    r"grupo|s[ée]rie|sala|room|disciplina|mat[ée]ria|componente curricular|subject|asignatura|"
    r"nome|name|nombre)"
    r"(?P<colon>\s*:\s*|\s+[-–]\s+|\s+)(?P<name>.+?)(?=\s+[-–—|·]\s+\w{2}|\s+\w+:|$)",
    re.IGNORECASE,
)


@dataclass
class Known:
    """The names met so far, by which a grid's texts are told apart."""

    days: set[str] = field(default_factory=set)
    """Folded."""
    periods: dict[str, set[int]] = field(default_factory=dict)
    """The numbers of the periods that have each folded label."""
    _fields: dict[str, set[Field]] = field(default_factory=dict)

    def add(self, kind: Field, names: Iterable[str]) -> None:
        for name in names:
            if key := loose_key(name):
                self._fields.setdefault(key, set()).add(kind)

    def add_period(self, label: str, number: int | None) -> None:
        if number and words.fold(label):
            self.periods.setdefault(words.fold(label), set()).add(number)

    def fields(self, text: str) -> set[Field]:
        return self._fields.get(loose_key(text), set())

    def is_class(self, text: str) -> bool:
        fields = self.fields(text)
        return Field.CLASS in fields if fields else words.is_like_class(text)


def label_field(text: str) -> Field | None:
    """What a header such as "Professor(a)" announces."""
    found = meanings(text)
    if Field.YEAR in found:
        return Field.CLASS
    return next(
        (
            kind
            for kind in (*OWNERS, Field.NAME, Field.SUBJECT)
            if kind in found and Field.PERIOD not in found
        ),
        None,
    )


def labelled(titles: Sequence[Cell], known: Known) -> dict[Field, Cell]:
    """The names that the titles announce with a label. The nearest of each kind wins."""
    found: dict[Field, Cell] = {}
    for cell, following in zip_longest(titles, titles[1:]):
        if kind := label_field(cell.text) if is_header(cell.text) or cell.text.endswith(":") else None:
            if following and following.row == cell.row and not is_header(following.text):
                found.setdefault(kind, following)
            continue
        for match in _LABELLED.finditer(cell.text):
            kind, name = label_field(match["label"]), match["name"].strip("_ ")
            if (
                kind is None
                or not name
                or (kind in (Field.NAME, Field.SUBJECT) and ":" not in match["colon"])
            ):
                continue
            if not match["colon"].strip():
                if kind in known.fields(cell.text) or re.fullmatch(r"\w|\d\d", name):
                    name = f"{match['label']} {name}"  # "Class 3" is the whole name.
                elif words.is_generic_title(name):
                    continue
            found.setdefault(kind, cell.holding(name))
    if name_cell := found.pop(Field.NAME, None):
        found.setdefault(Field.TEACHER, name_cell)
    return found


def candidates(titles: Sequence[Cell], corner: Cell) -> list[Cell]:
    """Each title and part of one that could be a bare name, and last the sheet's name."""
    whole = [*titles, corner.holding(corner.sheet)]
    parts = [
        cell.holding(part)
        for cell in whole
        for part in dict.fromkeys([cell.text, *re.split(r"\s[-–—|·]\s|:\s|\n", str(cell.value))])
    ]
    return [cell for cell in parts if cell.text and not is_header(cell.text) and not values.is_date(cell)]


def owner(
    titles: Sequence[Cell], corner: Cell, known: Known, kinds: Sequence[Field] = OWNERS
) -> tuple[Field, Cell] | None:
    """Someone named for certain: by a label, by a name met elsewhere, or by the look of a class's name."""
    sheet = corner.holding(corner.sheet)
    for places in (titles, [sheet]):
        for kind, cell in labelled(places, known).items():
            if kind in kinds:
                return kind, cell
        for cell in candidates(places, corner._replace(sheet="")):
            for kind in kinds:
                if kind in known.fields(cell.text):
                    return kind, cell
            if (
                Field.CLASS in kinds
                and known.is_class(cell.text)
                and not re.search(r"\s[-–—|·]\s\w{2}|semest|bimest|trimest", cell.text, re.IGNORECASE)
            ):
                return Field.CLASS, cell
    # A name may be spelt like a header.
    return next(
        ((kind, cell) for cell in titles[:1] for kind in kinds if kind in known.fields(cell.text)), None
    )


def bare_name(titles: Sequence[Cell], corner: Cell) -> Cell | None:
    """The nearest title that may be a name, though nothing says so."""
    return next(
        (
            cell
            for cell in candidates(titles, corner)
            if not words.is_generic_title(cell.text) and not words.state_in(cell.text)
        ),
        None,
    )


def shift_of(titles: Sequence[Cell], corner: Cell) -> words.Shift | None:
    for text in (*(cell.text for cell in titles), corner.sheet):
        if shifts := words.shifts_in(text):
            return shifts[0] if len(shifts) == 1 else None
    return None
