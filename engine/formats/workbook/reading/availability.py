"""Marks when each teacher, class and room cannot come, or would rather not."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from engine.formats.importing import values, words
from engine.formats.importing.fields import FIELD_OF, Topic
from engine.formats.importing.fields import Field as F
from engine.formats.importing.inquiry import Inquiry, slug
from engine.formats.importing.tables import Row, Table
from engine.formats.importing.values import When
from engine.formats.importing.words import Shift, State
from engine.formats.sheets import Cell
from engine.formats.workbook.reading.calendar import Calendar
from engine.formats.workbook.reading.roster import Roster, is_plain
from engine.i18n import _
from engine.weekly.edits import Draft
from engine.weekly.model import Kind, Slot

_LINKS = words.phrases("e, y, and, a, até, to, feira, feiras")


def _phrases(text: str) -> Iterator[tuple[str, str]]:
    """Each run of weekdays, with what follows it up to the next."""
    pieces: list[tuple[list[str], list[str]]] = []
    for word in re.sub(r"[():]", " ", re.sub(r"(?<=\d[ªa]) (?=feira)", "-", text)).split():
        if words.weekday(word) is not None and (len(words.fold(word)) > 2 or not pieces):
            if (
                not pieces
                or pieces[-1][0][-1].endswith(";")
                or any(words.fold(x) not in (*_LINKS, "") for x in pieces[-1][1])
            ):
                pieces.append(([], []))
            pieces[-1][0].extend((*pieces[-1][1], word))
            pieces[-1][1].clear()
        elif pieces:
            pieces[-1][1].append(word)
        elif words.fold(word) not in ("na", "nas", "as", "on", "toda", "todas", "de"):
            return
    for days, rest in pieces:
        yield (
            " ".join(days).strip(",;. "),
            re.sub(r"^feiras?\b|\s(e|y|and)$", "", " ".join(rest)).strip(",;.-– "),
        )


class Availability:
    def __init__(
        self,
        draft: Draft,
        roster: Roster,
        calendar: Calendar,
        shifts: Mapping[str, frozenset[Shift]],
        inquiry: Inquiry,
    ) -> None:
        """`shifts` are those in which each class or teacher has lessons, where the file tells."""
        self._draft, self._roster, self._calendar = draft, roster, calendar
        self._shifts, self._inquiry = shifts, inquiry
        self._unavailable: dict[str, set[Slot]] = defaultdict(set)
        self._disliked: dict[str, set[Slot]] = defaultdict(set)
        self.covered: set[str] = set()
        """The ids of those whom the file says something about."""

    def read(self, tables: Sequence[Table]) -> None:
        """A list replaces what was known of those in it; a grid, the periods that it shows."""
        resources = self._draft.resources
        tables = [table for table in tables if table.topic in (Topic.UNAVAILABLE, Topic.PREFERENCES)]
        rows = [(t, r, list(self._owners(r))) for t in tables for r in t.rows]
        renewed = {x for t, r, owners in rows for x in owners if t.columns and r.state is not State.DISLIKED}
        if any(is_plain(table, Topic.UNAVAILABLE) and table.columns for table in tables):
            renewed |= {x for x in self._roster.mentioned if resources[x].kind is Kind.TEACHER}
        for resource in resources.values():
            if not (self._inquiry.own and resource.id in self._roster.mentioned):
                self._disliked[resource.id] |= resource.disliked
                self._unavailable[resource.id] |= (
                    frozenset() if resource.id in renewed else resource.unavailable
                )
        grids: dict[tuple[str, object, str], Table] = {}
        for table, row, owners in rows:
            for owner in owners:
                self.covered.add(owner)
                if row.when and grids.setdefault((owner, row.when, row[F.DAY].text), table) is not table:
                    message = _("There is more than one grid for {name}. The last counts.")
                    self._inquiry.warn_once(table.corner.place, message.format(name=resources[owner].name))
                for part in self._in_parts(row):
                    self._mark(owner, row, self._slots(part, owner))
        for identity, resource in list(resources.items()):
            if resource.kind is Kind.CLASS and self._shifts.get(identity):
                self._keep_to_shifts(identity)
            unavailable, disliked = (
                frozenset(self._unavailable[identity]),
                frozenset(self._disliked[identity]),
            )
            if (unavailable, disliked) != (resource.unavailable, resource.disliked):
                self._draft.put_resource(replace(resource, unavailable=unavailable, disliked=disliked))

    def _keep_to_shifts(self, identity: str) -> None:
        calendar = self._calendar
        for day, periods in enumerate(calendar.week.by_day):
            inside = {at for shift in self._shifts[identity] for at in calendar.in_shift(day, shift) or ()}
            if inside:
                self._unavailable[identity] |= {
                    Slot(day, at) for at in range(len(periods)) if at not in inside
                }

    def _mark(self, owner: str, row: Row, slots: Sequence[Slot]) -> None:
        for state, marked in ((State.UNAVAILABLE, self._unavailable), (State.DISLIKED, self._disliked)):
            if row.state is state:
                marked[owner].update(slots)
            elif row.state is State.FREE or row.when:
                marked[owner].difference_update(slots)

    def _owners(self, row: Row) -> Iterator[str]:
        named = [(kind, row[field]) for kind, field in FIELD_OF.items() if row[field].text]
        if not named and not row[F.NAME].text:
            self._inquiry.may_skip(row.anchor, _("This row has no name."))
            return
        # Beside a teacher, a class is only a remark.
        kind, cell = min(named or [(Kind.TEACHER, row[F.NAME])], key=lambda pair: pair[0] is not Kind.TEACHER)
        if (whole := self._roster.find(kind, cell.text)) is not None:
            yield whole
            return
        for name, _cell in self._roster.names(kind, [cell]) or ():
            if (found := self._roster.insist(kind, name, cell)) is not None:
                yield found

    def _in_parts(self, row: Row) -> list[Row]:
        """From days and periods in one cell: "segunda de manhã; quarta, 1ª e 2ª"."""
        cell, parts = row[F.DAY], []
        if self._calendar.days(cell.text) is not None:
            return [row]
        for days, rest in _phrases(cell.text):
            if self._calendar.days(days) is None or (row[F.PERIOD].text and words.shift(rest) is None):
                return [row]
            field = F.SHIFT if row[F.PERIOD].text else F.PERIOD
            parts.append(
                replace(row, cells=row.cells | {F.DAY: cell.holding(days), field: cell.holding(rest)})
            )
        return parts or [row]

    def _slots(self, row: Row, owner: str) -> list[Slot]:
        calendar, inquiry = self._calendar, self._inquiry
        day_cell, cell = row[F.DAY], self._periods_cell(row)
        shift = (row.when.shift if row.when else None) or words.shift(row[F.SHIFT].text)
        message = _('"{text}" is not a day of the week.')
        days = inquiry.settle(
            day_cell, lambda c: calendar.days(c.text), lambda: message.format(text=day_cell.text)
        )
        if row[F.SHIFT].text and shift is None:
            whole = words.fold(row[F.SHIFT].text) in words.ALL_DAY
            if not whole and not values.is_blank(row[F.SHIFT]):
                shift = inquiry.shift(row[F.SHIFT])
        numbered = (row.when and row.when.number) or values.period_ranges(cell.text)
        if shift is None and numbered and calendar.restarts and not (row.when and row.when.starts):
            shift = self._shift_meant(owner, row)
        slots = []
        for day in days or ():
            if row.when and (row.when.number or row.when.starts is not None):
                found = calendar.position(day, row.when | When(shift=shift))
                positions = [-1 if found is None else found]
            else:
                positions = self._positions(day, cell, shift, row)
            if (-1 in positions or day >= len(calendar.week.days)) and row.state is not State.FREE:
                self._report_outside(row, cell if day < len(calendar.week.days) and cell.text else day_cell)
            slots += [Slot(day, at) for at in positions if at >= 0]
        return slots

    def _periods_cell(self, row: Row) -> Cell:
        starts, ends = row[F.STARTS], row[F.ENDS]
        if (row[F.PERIOD].text and not ends.text) or not (starts.text or ends.text):
            return row[F.PERIOD]
        starts = starts if starts.text else row[F.PERIOD]
        return starts.holding(" a ".join(filter(None, (starts.text, ends.text))))

    def _positions(self, day: int, cell: Cell, shift: Shift | None, row: Row) -> list[int]:
        calendar = self._calendar
        shifts = words.shifts_in(cell.text) or ([shift] if shift else [])
        if shifts and calendar.in_shift(day, shifts[0]) is None and not values.clocks(cell.text):
            choices = {one.name.lower(): one.label for one in Shift}
            message = _("A shift is named here, and the week has none. In which shift does the school meet?")
            answer = self._inquiry.ask("shift", message, (cell if cell.text else row.anchor).place, choices)
            if answer is None or Shift[answer.upper()] not in shifts:
                return []
            cell, shift = cell.holding(words.without_shifts(cell.text)), None

        def trouble() -> str:
            if values.clocks(cell.text) and any(period.starts is None for period in calendar.week.periods):
                return _('The week has no clock times, so "{text}" names no period.').format(text=cell.text)
            if values.clocks(cell.text):
                message = _('"{text}" is not a time such as "7:00-9:00" or "after 10:00".')
                return message.format(text=cell.text[:60])
            return _('"{text}" is not a period such as 3, 1-5 or "all day".').format(text=cell.text[:60])

        return self._inquiry.settle(cell, lambda c: calendar.positions(day, c, shift), trouble) or []

    def _shift_meant(self, owner: str, row: Row) -> Shift | None:
        if len(own := self._shifts.get(owner, frozenset())) == 1:
            return next(iter(own))
        choices = {shift.name.lower(): shift.label for shift in self._calendar.shifts if shift}
        message = _("Of which shift are the periods on this sheet?")
        choices["day"] = _("They are counted through the whole day")
        answer = self._inquiry.ask(f"shift:{slug(row.anchor.sheet)}", message, row.anchor.place, choices)
        return Shift[answer.upper()] if answer and answer != "day" else None

    def _report_outside(self, row: Row, cell: Cell) -> None:
        if self._calendar.inferred or row.when:
            message = _("Periods that the week does not have were not used.")
            self._inquiry.warn_once(row.anchor.place, message)
        else:
            self._inquiry.may_skip(
                cell, _('"{text}" is not a day or a period of this week.').format(text=cell.text)
            )
