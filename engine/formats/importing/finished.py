"""A finished timetable's grid: tells the subject, the teacher, the class and the room apart in each cell."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from engine.formats.importing import titles, values, words
from engine.formats.importing.fields import Field, Topic
from engine.formats.importing.inquiry import Inquiry, cell_key, slug
from engine.formats.importing.spots import LAYOUT, Grid
from engine.formats.importing.tables import Row, Table
from engine.formats.importing.titles import Known
from engine.formats.sheets import Cell
from engine.formats.sheets.cells import tidy
from engine.i18n import _

F = Field
_ROOM = re.compile(r"(sala|room|lab|laboratorio|quadra|gym|salon|auditorio|biblioteca)\b")
_TEACHER = re.compile(r"(prof|profa|professor|professora|profesor|profesora|teacher|mr|mrs|ms|dr|dra) \w")


def _parts(text: str, known: Known) -> list[str]:
    """The names in one lesson. A name that is known is never cut."""
    if known.fields(text) or not text.strip():
        return [tidy(text)] if text.strip() else []
    for pattern in (
        r"[\r\n]+",
        r"\s+[-–—·|]\s+",
        r"\s*[(\[](?=[^()]*[)\]]\s*$)|(?<=[^()])[)\]]\s*$",
        r"\s*/\s*",
        r"\s{2,}",
    ):
        pieces = [piece for piece in re.split(pattern, text) if piece.strip()]
        if len(pieces) > 1:
            return [part for piece in pieces for part in _parts(piece.strip(), known)]
    for pattern in (r"\s*[-–]\s*", r",\s*"):
        pieces = re.split(pattern, tidy(text))
        if len(pieces) > 1 and (
            all(map(known.fields, pieces))
            or all(map(known.is_class, pieces))
            or (
                len(pieces) == 2
                and pattern != r",\s*"
                and words.is_like_subject(pieces[0])
                and not words.is_like_subject(pieces[1])
            )
        ):
            return pieces
    return [tidy(text).strip("()[]")]


def _lessons(cell: Cell, beside: Sequence[Cell], known: Known) -> list[list[str]]:
    """A cell may hold the lessons of several groups: "Inglês (Ana) / Espanhol (Rui)"."""
    text = "\n".join(each.value if isinstance(each.value, str) else each.text for each in (cell, *beside))
    if text.startswith("•"):
        return [parts for line in text.split("•") if (parts := _parts(line.strip(), known))]
    pieces = [text] if known.fields(text) else re.split(r"(?<=\))\s*[/;+\n]\s*(?=[^()\n]+\()|\n\s*\n", text)
    return [parts for piece in pieces if (parts := _parts(piece.strip(), known))]


def _evident(text: str, owner: Field, known: Known) -> Field | None:
    fields = known.fields(text)
    folded = words.fold(text)
    for field in (F.SUBJECT, F.TEACHER, F.CLASS, F.ROOM):
        if field in fields and (field is not owner or len(fields) == 1):
            return field
    if _ROOM.match(folded) and not words.is_like_subject(text):
        return F.ROOM
    if _TEACHER.match(folded) or words.is_vacancy(text):
        return F.TEACHER
    if words.is_like_class(text):
        return F.CLASS if owner is not F.CLASS else F.ROOM if len(text) < 6 else None
    return F.SUBJECT if words.is_like_subject(text) or words.is_planning(text) else None


def _owner(
    grid: Grid, texts: Sequence[str], known: Known, inquiry: Inquiry
) -> tuple[Field, Cell | None] | None:
    owners = {spot.label.owner.text: spot.label.owner for spot in grid.spots if spot.label.owner}
    titled = None
    if not owners:
        if found := titles.owner(grid.titles, grid.corner, known):
            return found
        titled = titles.bare_name(grid.titles, grid.corner)
        if titled is None:
            message = _('Whose timetable is this? Give the name of the class or teacher, or "skip".')
            typed = inquiry.ask_or_skip(cell_key(grid.corner), message, grid.corner.place)
            if not typed:
                return None
            titled = grid.corner.holding(typed)
        owners = {titled.text: titled}
    elif grid.owners in titles.OWNERS:
        return grid.owners, None
    if 2 * sum(map(known.is_class, owners)) > len(owners):
        return F.CLASS, titled
    if any(F.TEACHER in known.fields(name) for name in owners) or 4 * sum(map(known.is_class, texts)) > len(
        texts
    ):
        return F.TEACHER, titled
    first = next(iter(owners.values()))
    message = _('Is "{name}" a class, a teacher or a room?').format(name=first.text[:60])
    answer = inquiry.ask(
        f"owners:{slug(first.sheet)}".rstrip(":"),
        message,
        first.place,
        {field.key: field.label for field in titles.OWNERS},
    )
    return (Field[answer.upper()], titled) if answer else None


def read_grids(grids: Sequence[Grid], known: Known, inquiry: Inquiry) -> Iterator[Table]:
    """A name that nothing gives away is what the other names in its position are, in all grids together."""
    read = []
    votes: dict[tuple[Field, int, int], Counter[Field]] = defaultdict(Counter)
    for grid in grids:
        lessons = [
            (spot, parts)
            for spot in grid.spots
            if spot.label.is_period and not _is_free(spot.cell, known)
            for parts in _lessons(spot.cell, [*spot.beside, *filter(None, [spot.label.subject])], known)
        ]
        if lessons and (
            owner := _owner(grid, [part for _spot, parts in lessons for part in parts], known, inquiry)
        ):
            read.append((grid, lessons, *owner))
            for _spot, parts in lessons:
                for position, part in enumerate(parts):
                    if field := _evident(part, owner[0], known):
                        votes[owner[0], len(parts), position][field] += 1
        elif not lessons:
            inquiry.warn(grid.corner.place, _("This grid has no lessons in it, and was not used."))
    for _grid, lessons, kind, _titled in read:
        for several in dict.fromkeys(tuple(parts) for _spot, parts in lessons if len(parts) > 1):
            for position, part in enumerate(several):
                if not known.fields(part) and (vote := votes[kind, len(several), position]):
                    known.add(vote.most_common(1)[0][0], [part])
        # Where other cells name a subject and more, a name by itself is a subject.
        if votes[kind, 2, 0][F.SUBJECT] and not votes[kind, 1, 0]:
            votes[kind, 1, 0][F.SUBJECT] += 1
    for grid, lessons, kind, titled in read:
        table = Table(Topic.TIMETABLE, grid.corner, LAYOUT, titles=grid.titles)
        table.periods = [
            (spot.day, spot.label.when) for spot in grid.spots if spot.label.is_period and spot.label.when
        ]
        rows: dict[object, Row] = {}
        for spot, parts in lessons:
            owner_cell = spot.label.owner or titled
            names = _sorted(
                parts,
                kind,
                known,
                [votes[kind, len(parts), position] for position in range(len(parts))],
                spot.cell,
                inquiry,
            )
            if names is None or owner_cell is None:
                continue
            # One cell merged over several classes is one lesson that they have together.
            key = (spot.cell, spot.day.text, spot.label.when, tuple(parts))
            if key in rows:
                rows[key].more.append((kind, owner_cell))
                continue
            cells = {
                field: spot.cell.holding(texts[0] if len(texts) == 1 else values.join(texts))
                for field, texts in names.items()
            }
            rows[key] = Row(
                spot.cell, cells | {kind: owner_cell, F.DAY: spot.day}, when=spot.label.when, owner=kind
            )
            if kind in cells:
                rows[key].more.append((kind, cells[kind]))
        table.rows = list(rows.values())
        yield table


def _is_free(cell: Cell, known: Known) -> bool:
    unknown = not known.fields(cell.text)
    return values.is_blank(cell) or (
        unknown
        and (words.fold(cell.text) in words.FREE or not words.fold(cell.text) or words.is_break(cell.text))
    )


def _sorted(
    parts: Sequence[str],
    owner: Field,
    known: Known,
    votes: Sequence[Counter[Field]],
    cell: Cell,
    inquiry: Inquiry,
) -> dict[Field, list[str]] | None:
    fields = [
        _evident(part, owner, known)
        if known.fields(part) or not vote or len(parts) == 1
        else vote.most_common(1)[0][0]
        for part, vote in zip(parts, votes, strict=True)
    ]
    if len(parts) == 1 and fields[0] is None and votes[0]:
        fields[0] = votes[0].most_common(1)[0][0]
    wanted = [
        field for field in (F.SUBJECT, F.TEACHER, F.CLASS) if field is not owner and field not in fields
    ]
    if owner is not F.ROOM:
        wanted = [field for field in wanted if field is not F.CLASS or owner is F.TEACHER]
    if None in fields and not any(fields):
        message = _('Is "{name}" a subject, a teacher or a class?').format(name=parts[0][:60])
        answer = inquiry.ask(
            f"cells:{slug(cell.sheet)}".rstrip(":"),
            message,
            cell.place,
            {field.key: field.label for field in wanted},
        )
        if answer is None:
            return None
        wanted.sort(key=lambda field: field.key != answer)
    names: dict[Field, list[str]] = {}
    for part, field in zip(parts, fields, strict=True):
        names.setdefault(field or (wanted.pop(0) if wanted else F.TEACHER), []).append(part)
    if len(names.get(F.SUBJECT, ())) > 1:
        names[F.SUBJECT] = [" - ".join(names[F.SUBJECT])]
    return names
