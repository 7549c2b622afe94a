"""On which dates each day of the timetable falls."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from datetime import date, timedelta
from itertools import accumulate, pairwise
from typing import NamedTuple

from engine.errors import InputError
from engine.formats.importing import words
from engine.formats.interface import Options, Target, refused_option
from engine.i18n import _
from engine.project import AnyProject, Details

LONGEST_TERM = timedelta(days=5 * 366)


class Series(NamedTuple):
    """Dates that are so many weeks apart, but for some that are skipped."""

    dates: list[date]
    weeks_apart: int


class Term:
    def __init__(self, project: AnyProject, target: Target) -> None:
        self.details = details = _with_options(project.details, target.options)
        self._weekly = project.kind == "weekly"
        if details.term_start is None or (details.term_end is None and self._weekly):
            raise InputError(
                _("Calendars need the first and last day of the term."),
                _(
                    "Enter them under File > Calendars, "
                    "or give the options from=2027-02-01 and until=2027-07-02."
                ),
            )
        self.start, self.end = details.term_start, details.term_end or details.term_start + LONGEST_TERM
        if not timedelta(0) <= self.end - self.start <= LONGEST_TERM:
            raise InputError(
                _("The term must end after it starts, and within five years."), _("Check its dates.")
            )
        self._holidays = set(details.holidays)
        if self._weekly:
            week = project.problem.week
            self._weekdays = _weekdays([day.name for day in week.days], week.cycle, target)
            self._weeks = _weeks(self._weekdays, week.cycle)
            self._cycle = max(week.cycle, max(self._weeks) + 1)
            self._first = (target.options.integer("first-week", 1, self._cycle) or 1) - 1
        else:
            self._weekdays = list(range(5))
        # A week opens on the timetable's first day. A term that starts at a weekend starts in the next.
        self._opening = self.start - timedelta(self._into_week(self.start.weekday()))
        if self._into_week(self.start.weekday()) > max(map(self._into_week, self._weekdays)):
            self._opening += timedelta(weeks=1)

    def _into_week(self, weekday: int) -> int:
        return (weekday - self._weekdays[0]) % 7

    def series(self, day: int, weeks: int) -> Series:
        """For a day of the timetable, and the weeks of a university term as a mask."""
        if self._weekly:
            count = (self.end - self._opening).days // 7 + 1
            numbers = list(range((self._weeks[day] - self._first) % self._cycle, count, self._cycle))
            weekday, apart = self._into_week(self._weekdays[day]), self._cycle
        else:
            numbers, weekday, apart = [at for at in range(weeks.bit_length()) if weeks >> at & 1], day, 1
        dates = (self._opening + timedelta(weekday, weeks=number) for number in numbers)
        return Series([x for x in dates if self.start <= x <= self.end and x not in self._holidays], apart)


def _with_options(details: Details, options: Options) -> Details:
    holidays = list(details.holidays)
    for text in options.get("holidays", "").replace(",", " ").split():
        first, _dots, last = text.partition("..")
        start, end = _date("holidays", first), _date("holidays", last or first)
        if not timedelta(0) <= end - start <= LONGEST_TERM:
            raise _bad_date("holidays", text)
        holidays += (start + timedelta(step) for step in range((end - start).days + 1))
    return replace(
        details,
        term_start=_date("from", options["from"]) if "from" in options else details.term_start,
        term_end=_date("until", options["until"]) if "until" in options else details.term_end,
        holidays=tuple(holidays),
        time_zone=options.get("time-zone", details.time_zone),
    )


def _date(key: str, text: str) -> date:
    try:
        found = date.fromisoformat(text)
    except ValueError:
        raise _bad_date(key, text) from None
    if not 1900 < found.year < 3000:
        raise _bad_date(key, text)
    return found


def _bad_date(key: str, text: str) -> InputError:
    return refused_option(key, text, _("Write a date as year-month-day, such as 2027-02-01."))


def _weekday(name: str) -> int | None:
    """Of a name such as "Mon", "2ª" or "Segunda (semana B)"."""
    whole = words.weekday(name, ordinals=True)
    named = (words.weekday(word) for word in re.findall(r"[^\W\d_]+", name))
    return whole if whole is not None else next((day for day in named if day is not None), None)


def _weekdays(names: Sequence[str], cycle: int, target: Target) -> list[int]:
    given = target.options.get("weekdays")
    found = [_weekday(name) for name in (names if given is None else given.split(","))]
    known = [day for day in found if day is not None]
    if len(known) == len(found) == len(names):
        return known
    remedy = _("Name the days after the weekdays, or list one for each in the option weekdays=mon,tue,…")
    if given is not None or len(names) > 7 * cycle or len(names) % cycle:
        raise InputError(_("It is not clear on which weekday each of the timetable's days falls."), remedy)
    target.warn(
        _('"{name}" was taken to be a Monday, and the other days to follow it.').format(name=names[0]), remedy
    )
    return [at % (len(names) // cycle) for at in range(len(names))]


def _weeks(weekdays: Sequence[int], cycle: int) -> list[int]:
    """The week of the cycle that each day is in. Two Mondays in a row of one week are its two shifts."""
    if cycle > 1 and set(Counter(weekdays).values()) == {cycle}:
        return [weekdays[:at].count(day) for at, day in enumerate(weekdays)]
    since_first = [(day - weekdays[0]) % 7 for day in weekdays]
    return list(accumulate((after < before for before, after in pairwise(since_first)), initial=0))
