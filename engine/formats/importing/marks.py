"""Availability: what a grid's marks mean, and what a list's rows do."""

import re
from collections.abc import Iterable, Iterator, Sequence

from engine.formats.importing import titles, values, words
from engine.formats.importing.fields import Field, Topic
from engine.formats.importing.inquiry import Inquiry, cell_key, slug
from engine.formats.importing.spots import LAYOUT, Grid, Spot
from engine.formats.importing.tables import Page, Row, Table
from engine.formats.importing.titles import Known
from engine.formats.importing.words import State, fold
from engine.formats.sheets import Cell
from engine.i18n import _

F = Field
_PERIODS = "periods"
"""Stands for any cell that names periods, where a grid has none of its own."""
_LEGEND = re.compile(
    r"(?:^|[\s(\[;,|])[\"“']?([^\s=:\"“”'(]{1,3}|em branco|vazio|blank|empty)[\"”']?\s*(?:=|:|→|\s[-–]\s|"
    r"\b(?:significa|indica|means)\b)",
    re.IGNORECASE,
)
_TICKS, _CROSSES = frozenset("✓✔✅☑"), frozenset("✗✘❌✖×Xx")
_BLANK = words.phrases("em branco, vazio, blank, empty")


def _choices() -> dict[str, str]:
    return {
        State.UNAVAILABLE.value: _("Cannot come"),
        State.FREE.value: _("Can come"),
        State.DISLIKED.value: _("Would rather not"),
    }


def _opposite(state: State) -> State:
    return State.UNAVAILABLE if state is State.FREE else State.FREE


def _mark(text: str) -> str:
    folded = fold(text)
    return "x" if set(folded) == {"x"} else folded or text


def _spelt_out(text: str) -> str:
    """ "M/T" is morning and afternoon."""
    letters = re.sub(r"\be\b| ", "", fold(text))
    if 0 < len(letters) <= 3 and set(letters) <= words.SHIFT_INITIALS.keys() and letters not in ("n", "v"):
        return ", ".join(words.SHIFT_INITIALS[letter].value for letter in letters)
    return text


def _names_periods(text: str) -> bool:
    text = _spelt_out(text)
    return bool(
        fold(text) in words.ALL_DAY
        or words.shifts_in(text)
        or values.clocks(text)
        or values.period_ranges(text)
    )


def sort_grids(grids: Sequence[Grid], known: Known) -> tuple[list[Grid], list[Grid]]:
    """One sheet's grids of availability, and its timetables. An empty one among timetables is one too."""
    kinds = [_is_availability(grid, known) for grid in grids]
    filled = [any(spot.cell.text for spot in grid.spots) for grid in grids]
    if (False, True) in zip(kinds, filled, strict=True):
        kinds = [kind and full for kind, full in zip(kinds, filled, strict=True)]
    marked = [grid for grid, kind in zip(grids, kinds, strict=True) if kind]
    return marked, [grid for grid, kind in zip(grids, kinds, strict=True) if not kind]


def _is_availability(grid: Grid, known: Known) -> bool:
    cells = [spot.cell for spot in grid.spots if spot.cell.text]
    if any(
        words.is_about_availability(text)
        for text in (grid.corner.sheet, *(cell.text for cell in grid.titles))
    ):
        return True
    whole_days = not any(spot.label.is_period for spot in grid.spots)
    marks = sum(
        (whole_days and _names_periods(cell.text))
        or (
            not known.fields(cell.text)
            and (len(cell.text) == 1 or values.flag(cell) is not None or bool(words.state_in(cell.text)))
        )
        for cell in cells
    )
    if not cells:
        found = titles.owner(grid.titles, grid.corner, known)
        return (grid.owners or (found and found[0])) is F.TEACHER and "horario" not in fold(grid.corner.sheet)
    return marks > 0.8 * len(cells)


class Meanings:
    """Of the marks on one sheet: from its legend, from the words themselves, or from the user."""

    def __init__(self, page: Page, inquiry: Inquiry) -> None:
        self._inquiry, self._sheet = inquiry, page.sheet.name
        self._legend: dict[str, State] = {}
        used = {cell.text for cell in page.sheet.cells()}
        if used & _TICKS and used & _CROSSES:
            self._legend = {
                _mark(x): State.FREE if x in _TICKS else State.UNAVAILABLE for x in _TICKS | _CROSSES
            }
        for row in page.sheet.rows:
            cells = list(page.free(row).values())
            if self._read_legend(cells):
                page.take(cells)

    def _read_legend(self, cells: Sequence[Cell]) -> bool:
        found: dict[str, State | None] = {}
        for cell, following in zip(cells, [*cells[1:], None], strict=False):
            parts = _LEGEND.split(cell.text)
            for mark, meaning in zip(parts[1::2], parts[2::2], strict=True):
                found["" if fold(mark) in _BLANK else _mark(mark)] = words.state_in(meaning)
            # "Marque com X os horários em que não pode", unless the sentence goes on to the blank ones.
            if len(parts) == 1 and (
                sentence := re.search(
                    r"(?:^|\b(?:marque|mark|assinale|put|coloque)\b.*?)\bx\b(.*)",
                    fold(re.split(r"[.;]|,? (?:e deixe|and leave)", cell.text)[0]),
                )
            ):
                found["x"] = words.state_in(
                    sentence[0] + (following.text if following and not sentence[1] else "")
                )
        self._legend |= {mark: state for mark, state in found.items() if state}
        return any(found.values())

    @property
    def explains_blank(self) -> bool:
        return "" in self._legend

    def _theme(self, above: Iterable[Cell]) -> State | None:
        """Whether the table's titles speak of being available or of being unavailable."""
        texts = (*(cell.text for cell in above), self._sheet)
        return next(
            (state for text in texts if not _LEGEND.search(text) and (state := words.state_in(text))), None
        )

    def _ask(self, mark: str, message: str, cell: Cell) -> State | None:
        key = ":".join(filter(None, ("mark", slug(self._sheet), slug(mark) or mark)))
        answer = self._inquiry.ask(key, message, cell.place, _choices())
        return State(answer) if answer else None

    def of(self, cell: Cell, above: Sequence[Cell], periods: bool = False) -> State | None:
        mark = _PERIODS if periods else _mark(cell.text)
        theme = self._theme(above)
        if found := self._legend.get(mark) or words.state_in(cell.text):
            return found
        if periods:
            return self.of_listed(cell, above)
        if "" in self._legend and mark == "x":
            return _opposite(self._legend[""])
        if theme and (mark in words.YES or mark == "1"):
            return theme
        if theme and (mark in words.NO or mark == "0"):
            return _opposite(theme)
        if theme is State.FREE and mark in ("d", "i", "✓", "✔"):
            return State.UNAVAILABLE if mark == "i" else State.FREE
        if theme in (State.UNAVAILABLE, State.DISLIKED) and mark == "x":
            return theme
        return self._ask(
            mark,
            _('Does "{mark}" mean that they can come, or that they cannot?').format(mark=cell.text[:40]),
            cell,
        )

    def of_listed(self, cell: Cell, above: Sequence[Cell]) -> State | None:
        """Of the periods that a table spells out."""
        theme = self._theme(above)
        if theme in (State.UNAVAILABLE, State.DISLIKED):
            return theme
        if theme is None and any(
            map(words.is_about_availability, (self._sheet, *(title.text for title in above)))
        ):
            return State.UNAVAILABLE
        return self._ask(_PERIODS, _("Are these the times when they can come, or when they cannot?"), cell)

    def of_blank(self, used: set[State | None], cell: Cell) -> State | None:
        """The opposite of the marks."""
        if "" in self._legend:
            return self._legend[""]
        states = used or set(self._legend.values())
        if State.FREE in states and State.UNAVAILABLE in states:
            return self._ask(
                "blank", _("Does an empty cell mean that they can come, or that they cannot?"), cell
            )
        return State.UNAVAILABLE if State.FREE in states else State.FREE


def read_grids(grids: Sequence[Grid], meanings: Meanings, known: Known, inquiry: Inquiry) -> Iterator[Table]:
    """All those of one sheet, since an empty one means what the marks in the others do not."""
    states = [[_state(spot, grid, meanings) for spot in grid.spots] for grid in grids]
    used = {
        state
        for grid, found in zip(grids, states, strict=True)
        for spot, state in zip(grid.spots, found, strict=True)
        if not values.is_blank(spot.cell)
    }
    for grid, found in zip(grids, states, strict=True):
        table = Table(Topic.UNAVAILABLE, grid.corner, LAYOUT, titles=grid.titles)
        kind, titled = _owner(grid, known, inquiry)
        if all(values.is_blank(spot.cell) for spot in grid.spots) and not meanings.explains_blank:
            inquiry.warn(
                grid.corner.place,
                _("This grid has no marks."),
                _("Colours are not read: type an X in the cells."),
            )
        for spot, state in zip(grid.spots, found, strict=True):
            if spot.label.is_period and spot.label.when:
                table.periods.append((spot.day, spot.label.when))
            state = meanings.of_blank(used, spot.cell) if values.is_blank(spot.cell) else state
            if state and (owner := spot.label.owner or titled):
                listed = spot.cell.holding(_spelt_out(spot.cell.text) if _lists_periods(spot) else "")
                table.rows.append(
                    Row(
                        spot.cell,
                        {kind: owner, F.DAY: spot.day, F.PERIOD: listed},
                        when=spot.label.when,
                        state=state,
                    )
                )
                if listed.text and state is State.FREE:
                    table.rows.insert(
                        0,
                        Row(
                            spot.cell,
                            {kind: owner, F.DAY: spot.day},
                            when=spot.label.when,
                            state=State.UNAVAILABLE,
                        ),
                    )
        yield table


def _lists_periods(spot: Spot) -> bool:
    return not spot.label.is_period and not values.is_blank(spot.cell) and _names_periods(spot.cell.text)


def _state(spot: Spot, grid: Grid, meanings: Meanings) -> State | None:
    return None if values.is_blank(spot.cell) else meanings.of(spot.cell, grid.titles, _lists_periods(spot))


def _owner(grid: Grid, known: Known, inquiry: Inquiry) -> tuple[Field, Cell | None]:
    owners = {spot.label.owner.text for spot in grid.spots if spot.label.owner}
    if owners:
        classes = all(map(known.is_class, owners))
        return grid.owners if grid.owners in titles.OWNERS else F.CLASS if classes else F.TEACHER, None
    if found := titles.owner(grid.titles, grid.corner, known):
        return found
    if name := titles.bare_name(grid.titles, grid.corner):
        return F.TEACHER, name
    message = _('Whose availability is this? Give the teacher\'s name, or "skip".')
    typed = inquiry.ask_or_skip(cell_key(grid.corner), message, grid.corner.place)
    return F.TEACHER, grid.corner.holding(typed) if typed else None


def read_list(table: Table, meanings: Meanings) -> None:
    """Gives each row its state. Whoever lists when they can come cannot at other times."""
    headers = [column.header for column in table.columns if column.field is F.STATE]
    above = (
        *headers,
        *(column.header for column in table.columns if column.field in (F.DAY, F.PERIOD)),
        *table.titles,
    )
    for row in table.rows:
        cell = row[F.STATE]
        row.state = (
            meanings.of(cell, above) if cell.text else meanings.of_listed(row[F.DAY], above[len(headers) :])
        )
    table.rows = [row for row in table.rows if row.state]
    if not any(row.state is State.UNAVAILABLE for row in table.rows) and table.topic is Topic.UNAVAILABLE:
        people = [row for row in table.rows if row.state is State.FREE]
        whole_weeks = [
            Row(
                row.anchor,
                {kind: row[kind] for kind in (*titles.OWNERS, F.NAME) if kind in row}
                | {F.DAY: row.anchor.holding("all")},
                state=State.UNAVAILABLE,
            )
            for row in people
        ]
        table.rows = whole_weeks + table.rows
