"""The week, as its own sheets give it."""

from collections.abc import Sequence
from dataclasses import replace

from engine.formats.importing import values, words
from engine.formats.importing.fields import Field as F
from engine.formats.importing.fields import Topic
from engine.formats.importing.inquiry import Inquiry
from engine.formats.importing.tables import Row, Table, rows_of
from engine.formats.sheets import Cell
from engine.formats.workbook.labels import DAYS
from engine.formats.workbook.reading.calendar import Calendar
from engine.i18n import _
from engine.weekly.model import Day, Period, Week
from engine.weekly.model.week import MOST_PERIODS_A_DAY


def stated(tables: Sequence[Table], before: Week, inquiry: Inquiry) -> Calendar | None:
    """Periods keep the bells that they have in the week `before`, unless this file has all there is."""
    days: dict[str, Day] = {}
    earlier = {words.fold(day.name): day.periods for day in before.days if not inquiry.own}
    for row in rows_of(tables, Topic.WEEK):
        label = inquiry.name(row[F.DAY], DAYS)
        count = inquiry.count(row[F.PERIODS], 0, MOST_PERIODS_A_DAY)
        if label in days or label == "":
            inquiry.may_skip(row[F.DAY], _("Each day needs a name of its own, such as “Monday 2”."))
        elif label is not None:
            # While its length is in question, a day has room for whatever else names it.
            count = MOST_PERIODS_A_DAY if count is None and inquiry.is_open(row[F.PERIODS]) else count
            if count is not None:
                periods = (*earlier.get(words.fold(label), ()), *(Period(),) * count)[:count]
                days[label] = Day(inquiry.exact(label, DAYS), periods)
    return Calendar(Week(tuple(days.values()), before.cycle), list(days)) if days else None


def settle_day_numbers(calendar: Calendar, tables: Sequence[Table], inquiry: Inquiry) -> None:
    """Days given as bare numbers count from 1 or, as in Brazil, from 2 for Monday."""
    days = (row[F.DAY] for row in rows_of(tables, Topic.UNAVAILABLE, Topic.TIMETABLE))
    numbered = [cell for cell in days if cell.text.isdecimal() and cell.text not in calendar.labels]
    if not numbered:
        return
    lowest = min(numbered, key=lambda cell: int(cell.text)).text
    if lowest not in ("0", "1"):
        choices = {first: f"{first} = {calendar.labels[0]}" for first in ("1", "2")}
        # Meanwhile from 2, which puts the fewest rows past the end of the week.
        lowest = inquiry.ask("first-day", _("How are the days numbered?"), numbered[0].place, choices) or "2"
    calendar.count_days_from(int(lowest))


def with_bells(calendar: Calendar, tables: Sequence[Table], inquiry: Inquiry) -> Calendar:
    days = [list(day.periods) for day in calendar.week.days]
    for row in rows_of(tables, Topic.BELLS):
        named = calendar.days(row[F.DAY].text) if row[F.DAY].text else range(len(days))
        when = values.period(row[F.PERIOD])
        pause = when is None and words.is_break(row[F.PERIOD].text)
        if named is None or not (pause or (when and when.number)):
            cell = row[F.DAY if named is None else F.PERIOD]
            inquiry.may_skip(
                cell, _('"{text}" is not a day or a period of this week.').format(text=cell.text)
            )
            continue
        period = _period(row, inquiry)
        if period.starts is not None and period.ends is not None and period.ends <= period.starts:
            inquiry.warn(row[F.STARTS].place, _("It ends before it starts."), _("Check both times."))
        shift = words.shift(period.shift) if calendar.inferred else None
        for day in (day for day in named if day < len(days)):
            if pause:
                ended = [
                    at for at, p in enumerate(days[day]) if p.ends is not None and p.ends == period.starts
                ]
                for last in ended:
                    days[day][last] = replace(days[day][last], break_after=row[F.PERIOD].text.capitalize())
            elif when and (at := calendar.position(day, values.When(when.number, shift=shift))) is not None:
                days[day][at] = replace(period, shift=period.shift if F.SHIFT in row else days[day][at].shift)
    renewed = (Day(day.name, tuple(periods)) for day, periods in zip(calendar.week.days, days, strict=True))
    return replace(calendar, week=replace(calendar.week, days=tuple(renewed)))


def _period(row: Row, inquiry: Inquiry) -> Period:
    def clock(cell: Cell) -> int | None:
        message = _('"{text}" is not a time such as 07:30.').format(text=cell.text[:60])
        return None if values.is_blank(cell) else inquiry.settle(cell, values.clock, lambda: message)

    both = values.clocks(row[F.STARTS].text)
    name = inquiry.text(row[F.BREAK_NAME])
    return Period(
        inquiry.text(row[F.LABEL]),
        clock(row[F.STARTS]),
        both[1] if len(both) == 2 else clock(row[F.ENDS]),
        inquiry.text(row[F.SHIFT]),
        name if inquiry.flag(row[F.BREAK]) or name else None,
        inquiry.flag(row[F.CLOSED]),
    )
