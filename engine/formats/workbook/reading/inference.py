"""The week of a file that has no sheet for it: what its grids show, and as much as its lessons need."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from engine.formats.importing import values, words
from engine.formats.importing.day_lines import NUMBERED_DAY
from engine.formats.importing.fields import Field as F
from engine.formats.importing.fields import Topic
from engine.formats.importing.inquiry import Inquiry
from engine.formats.importing.tables import Row, Table, rows_of
from engine.formats.importing.values import When
from engine.formats.importing.words import Shift
from engine.formats.workbook.reading.calendar import Calendar
from engine.i18n import _, ngettext
from engine.weekly.edits.week import WEEKDAYS
from engine.weekly.model import Day, Period, Week
from engine.weekly.model.week import MOST_PERIODS_A_DAY

WORKDAYS = 5
SHIFTS_APART = 4 * 60
"""Minutes between first periods that cannot be of one shift."""
Loads = Iterable[tuple[int, frozenset[Shift]]]
"""Each class's lessons in a week, with its shifts."""


def when_of(row: Row) -> When | None:
    """The one period that a row of a timetable names."""
    if row.when:
        return row.when
    found = [when for field in (F.PERIOD, F.STARTS, F.ENDS) if (when := values.period(row[field]))]
    for when in found[1:]:
        found[0] |= when
    return found[0] | When(shift=words.shift(row[F.SHIFT].text)) if found else None


def tell_shifts_by_clock(tables: Sequence[Table]) -> None:
    """Grids that name no shift, and begin hours apart, are of different ones."""
    firsts = [
        (table, min(starts))
        for table in tables
        if (starts := [when.starts for _day, when in table.periods if when.starts is not None])
    ]
    times = [first for _table, first in firsts]
    if times and max(times) - min(times) >= SHIFTS_APART:
        for table, first in firsts:
            shift = Shift.at(first)
            table.periods = [(day, replace(when, shift=when.shift or shift)) for day, when in table.periods]
            for row in table.rows:
                row.when = row.when and replace(row.when, shift=row.when.shift or shift)


def infer(tables: Sequence[Table], loads: Loads, inquiry: Inquiry) -> Calendar:
    loads = list(loads)
    taught = list(_periods(tables, Topic.TIMETABLE))
    offered = list(_periods(tables, Topic.UNAVAILABLE))
    bells = [when for row in rows_of(tables, Topic.BELLS) if (when := when_of(row))]
    shifts = _shifts(taught, offered, loads, tables, inquiry)
    seen: dict[Shift | None, dict[int, When]] = {shift: {} for shift in shifts}
    for when in _with_numbers([*(when for _day, when in taught or offered), *bells]):
        periods = seen.get(when.shift if when.shift and shifts != [None] else shifts[0])
        if periods is not None and when.number:
            first = periods.setdefault(when.number, when)
            periods[when.number] = first if first.starts is not None else when
    used = {row[F.DAY].text for row in rows_of(tables, Topic.TIMETABLE)}
    names = _day_names(used, {day for day, _when in offered}, loads, sum(map(len, seen.values())), inquiry)
    day, numbers, own = _day(seen, loads, len(names), inquiry)
    if not taught:
        message = ngettext(
            "The file does not give the week, so it was taken to be {days} days of {periods} period.",
            "The file does not give the week, so it was taken to be {days} days of {periods} periods.",
            len(day),
        )
        remedy = _("Change it in Horarium, or give the answers days=N and periods=N.")
        inquiry.warn("", message.format(days=len(names), periods=len(day)), remedy)
    calendar = Calendar(Week(tuple(Day(name, day) for name in names)), names, True, own, numbers)
    return _with_short_days(calendar, taught) if any(table.periods for table in tables) else calendar


def _periods(tables: Sequence[Table], topic: Topic) -> Iterator[tuple[str, When]]:
    for table in tables:
        if table.topic is topic:
            yield from dict.fromkeys((day.text, when) for day, when in table.periods)
            if topic is Topic.TIMETABLE and not table.periods:
                yield from dict.fromkeys((r[F.DAY].text, when) for r in table.rows if (when := when_of(r)))


def _with_numbers(whens: Sequence[When]) -> Iterator[When]:
    """Periods known only by the clock are counted in its order."""
    starts: dict[Shift | None, list[int]] = defaultdict(list)
    for shift, start in sorted(
        {(w.shift, w.starts) for w in whens if w.starts is not None}, key=lambda p: p[1]
    ):
        starts[shift].append(start)
    for when in dict.fromkeys(whens):
        untold = when.number is None and when.starts is not None
        yield replace(when, number=starts[when.shift].index(when.starts or 0) + 1) if untold else when


def _shifts(
    taught: Sequence[tuple[str, When]],
    offered: Sequence[tuple[str, When]],
    loads: Loads,
    tables: Sequence[Table],
    inquiry: Inquiry,
) -> list[Shift | None]:
    named = {when.shift for _day, when in taught} | {shift for _load, shifts in loads for shift in shifts}
    if not any(named) and not taught:
        named = {when.shift for _day, when in offered}
        if len(named - {None}) > 1:
            choices = {shift.name.lower(): shift.label for shift in Shift if shift in named}
            place = next(t.corner.place for t in tables if t.topic is Topic.UNAVAILABLE and t.periods)
            message = _("The availability covers several shifts. In which do the classes meet?")
            answer = inquiry.ask("shift", message, place, choices | {"all": _("In any of them")})
            named = {Shift[answer.upper()]} if answer in choices else named
    return [shift for shift in Shift if shift in named] or [None]


def _day_names(used: set[str], offered: set[str], loads: Loads, periods: int, inquiry: Inquiry) -> list[str]:
    numbered = {int(m[1]): text for text in sorted(used) if (m := NUMBERED_DAY.fullmatch(words.fold(text)))}
    if numbered:
        return [numbered.get(n) or _("Day {number}").format(number=n) for n in range(1, max(numbered) + 1)]
    days = {*range(WORKDAYS), *(words.weekday(text, ordinals=True) for text in used)}
    if max((load for load, _shifts in loads), default=0) > WORKDAYS * periods:
        days |= {words.weekday(text, ordinals=True) for text in offered}
    if count := inquiry.number("days", len(WEEKDAYS)):
        days = set(range(count))
    return [_(name) for day, name in enumerate(WEEKDAYS) if day in days]


def _day(
    seen: Mapping[Shift | None, Mapping[int, When]], loads: Loads, days: int, inquiry: Inquiry
) -> tuple[tuple[Period, ...], dict[tuple[Shift | None, int], int], list[Shift | None]]:
    needed: Counter[Shift | None] = Counter()
    for load, shifts in loads:
        for shift in shifts or seen:
            needed[shift] = max(needed[shift], -(-load // (days * len(shifts or seen))))
    asked = inquiry.number("periods", MOST_PERIODS_A_DAY)
    periods: list[Period] = []
    numbers: dict[tuple[Shift | None, int], int] = {}
    own: list[Shift | None] = []
    for shift, whens in seen.items():
        first = min(whens) if periods and min(whens, default=0) == len(periods) + 1 else 1
        count = asked or max(max(whens, default=0) - first + 1, needed[shift], 1)
        for number in range(first, first + min(count, MOST_PERIODS_A_DAY // len(seen))):
            when = whens.get(number, When())
            numbers[shift, number] = len(periods)
            name = shift.label if shift and len(seen) > 1 else ""
            periods.append(Period("", when.starts, when.ends, name, when.break_after))
            own.append(shift)
    return tuple(periods), numbers, own


def _with_short_days(calendar: Calendar, taught: Sequence[tuple[str, When]]) -> Calendar:
    """A day whose grids all end early has fewer periods."""
    lengths: Counter[int] = Counter()
    for text, when in taught:
        if (day := calendar.day(text)) is not None and (at := calendar.position(day, when)) is not None:
            lengths[day] = max(lengths[day], at + 1)
    if len(set(lengths.values())) < 2:
        return calendar
    days = (Day(day.name, day.periods[: lengths[at] or None]) for at, day in enumerate(calendar.week.days))
    return replace(calendar, week=Week(tuple(days)))
