"""Lays lessons out in grids: one for each owner, or everybody side by side."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from engine.editing import Owner, Span
from engine.i18n import _, listing
from engine.reports.rulers import Ruler
from engine.reports.shapes import BETWEEN, Cell, Entry, Grid, Row, one_line


def owner_grid(ruler: Ruler, owner: Owner) -> Grid:
    days = ruler.days([owner.id])
    rows = ruler.rows({tick for _day, tick in ruler.ticks(owner.id)}, days, [owner.id])
    cells = [cell for column, day in enumerate(days) for cell in _column(ruler, owner.id, day, rows, column)]
    names = tuple(one_line(ruler.meetings.frame.days[day]) for day in days)
    missing = Counter(ruler.meetings.unplaced.get(owner.id, ()))
    subjects = [title if count == 1 else f"{title} ×{count}" for title, count in missing.items()]
    note = _("Not placed: {names}").format(names=listing(subjects)) if subjects else ""
    return Grid(one_line(owner.name), ruler.corner, names, tuple(rows), _in_order(cells), note, owner.id)


def overviews(ruler: Ruler, title: str, owners: Sequence[Owner], by_shift: bool) -> Iterator[Grid]:
    """A column for each owner and the days one below another; `by_shift`, a grid for each shift."""
    shifts: dict[tuple[str, ...], list[Owner]] = defaultdict(list)
    for owner in owners:
        shifts[ruler.shift(owner.id) if by_shift else ()].append(owner)
    for shift, together in shifts.items():
        name = one_line(" + ".join(filter(None, shift))) if len(shifts) > 1 else ""
        yield _overview(ruler, f"{title} · {name}" if name else title, together)


def _overview(ruler: Ruler, title: str, owners: Sequence[Owner]) -> Grid:
    ids = [owner.id for owner in owners]
    needed = set().union(*map(ruler.ticks, ids))
    rows: list[Row] = []
    cells: list[Cell] = []
    for day in ruler.days(ids):
        own = ruler.rows({tick for each, tick in needed if each == day}, [day], ids)
        for column, owner in enumerate(ids):
            cells += (
                cell._replace(row=cell.row + len(rows)) for cell in _column(ruler, owner, day, own, column)
            )
        name = one_line(ruler.meetings.frame.days[day]) or str(day + 1)
        # Two days of one name stay two sections.
        name += "\u00a0" * bool(rows and rows[-1].section == name)
        rows += (row._replace(section=name) for row in own)
    homes = [_home_room(ruler, owner) for owner in ids]
    names = tuple(
        BETWEEN.join(filter(None, (one_line(x.name), home))) for x, home in zip(owners, homes, strict=True)
    )
    cells = [
        cell._replace(entries=tuple(_brief(e, homes[cell.column]) for e in cell.entries)) for cell in cells
    ]
    return Grid(title, ruler.corner, names, tuple(rows), _in_order(cells))


def _home_room(ruler: Ruler, owner: str) -> str:
    """Where most of its lessons are, provided that each has a room: it is then written only once."""
    rooms = ruler.meetings.room_names
    used = Counter(each.entry.lines[-1] if each.entry.lines else "" for each in ruler.meetings.of(owner))
    if not used or not all(room.split(", ")[0] in rooms or room in rooms for room in used):
        return ""
    room, count = used.most_common(1)[0]
    return room if 2 * count > used.total() else ""


def _brief(entry: Entry, home: str) -> Entry:
    lines = entry.lines[:-1] if entry.lines[-1:] == (home,) else entry.lines
    return replace(entry, lines=(BETWEEN.join(lines),) if lines else ())


def _in_order(cells: list[Cell]) -> tuple[Cell, ...]:
    return tuple(sorted(cells, key=lambda cell: cell[:2]))


def _column(ruler: Ruler, owner: str, day: int, rows: Sequence[Row], column: int) -> Iterator[Cell]:
    """Rows that follow each other with the same lessons become one cell."""
    today = [(each.span, ruler.entry(each)) for each in ruler.meetings.of(owner) if each.span.day == day]
    filled = [(at, row.tick, _at(today, row.tick)) for at, row in enumerate(rows) if row.tick is not None]
    breaks_above = {at: at - count for count, (at, _tick, _entries) in enumerate(filled)}
    for _key, grouped in groupby(filled, lambda each: (breaks_above[each[0]], each[2] or each[0])):
        run = list(grouped)
        at, tick, entries = run[0]
        if not entries:
            yield Cell(at, column, closed=ruler.closed(day, tick))
            continue
        whole = tuple(
            replace(entry, lessons=tuple(dict.fromkeys(x for each in run for x in each[2][n].lessons)))
            for n, entry in enumerate(entries)
        )
        own_clock = ruler.own_clock(Span(day, tick, len(run)), rows[at : at + len(run)])
        yield Cell(at, column, len(run), whole, clock=own_clock)


def _at(today: list[tuple[Span, Entry]], tick: int) -> tuple[Entry, ...]:
    """Ordered by their second line, so that a split class's groups keep their sides."""
    found = (entry for span, entry in today if span.start <= tick < span.end)
    return tuple(sorted(found, key=lambda entry: (entry.lines, entry.title)))
