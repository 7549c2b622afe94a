"""Which rows a grid has: a school's periods and breaks, or the times at which a term's classes start."""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import TYPE_CHECKING

from engine.editing import Span
from engine.i18n import _
from engine.reports.meetings import Meeting, Meetings
from engine.reports.shapes import Entry, Row, clock, one_line

if TYPE_CHECKING:
    from engine.weekly.model import Period, Week


class Ruler(ABC):
    def __init__(self, meetings: Meetings) -> None:
        self.meetings = meetings
        self.problem = meetings.project.problem

    @property
    @abstractmethod
    def corner(self) -> str: ...

    @abstractmethod
    def days(self, owners: Collection[str]) -> list[int]: ...

    @abstractmethod
    def ticks(self, owner: str) -> set[tuple[int, int]]:
        """The days and ticks for which an owner needs a row."""

    @abstractmethod
    def rows(self, ticks: Collection[int], days: Sequence[int], owners: Collection[str]) -> list[Row]:
        """For those ticks, as most of the days have them, with the breaks between."""

    @abstractmethod
    def minutes(self, span: Span) -> tuple[int | None, int | None]:
        """When it starts and ends on the clock, where that is known."""

    @abstractmethod
    def shift(self, owner: str) -> tuple[str, ...]:
        """Equal for owners that are best printed side by side."""

    def entry(self, meeting: Meeting) -> Entry:
        return meeting.entry

    def closed(self, day: int, tick: int) -> bool:
        return False

    def own_clock(self, span: Span, rows: Sequence[Row]) -> str:
        """A cell's times, if its rows do not give them."""
        return ""


class PeriodRuler(Ruler):
    def __init__(self, meetings: Meetings) -> None:
        super().__init__(meetings)
        self.week: Week = self.problem.week

    @property
    def corner(self) -> str:
        return _("Period")

    def days(self, owners: Collection[str]) -> list[int]:
        return list(range(len(self.week.days)))

    def _period(self, day: int, tick: int) -> "Period | None":
        periods = self.week.days[day].periods
        return periods[tick] if tick < len(periods) else None

    def _taught(self, owner: str) -> set[tuple[int, int]]:
        spans = (meeting.span for meeting in self.meetings.of(owner))
        return {(span.day, tick) for span in spans for tick in range(span.start, span.end)}

    def shift(self, owner: str) -> tuple[str, ...]:
        used = {period.shift for slot in self._taught(owner) if (period := self._period(*slot))}
        return tuple(shift for shift in dict.fromkeys(p.shift for p in self.week.periods) if shift in used)

    def ticks(self, owner: str) -> set[tuple[int, int]]:
        """Its shifts, less the periods at either end at which it can never be there.

        Schools that name no shifts mark a morning class as unavailable every afternoon instead.
        """
        shifts, taught = self.shift(owner), self._taught(owner)
        away = {shade.span[:2] for shade in self.meetings.editor.shades(owner) if shade.hard}
        periods = zip(self.week.slots, self.week.periods, strict=True)
        own = {slot: period for slot, period in periods if not shifts or period.shift in shifts}
        possible = [
            slot.period
            for slot, period in own.items()
            if slot in taught or not (period.closed or slot in away)
        ]
        first, last = min(possible, default=0), max(possible, default=self.week.size)
        return {slot for slot in own if first <= slot.period <= last}

    def rows(self, ticks: Collection[int], days: Sequence[int], owners: Collection[str]) -> list[Row]:
        taught = {tick for owner in owners for day, tick in self._taught(owner) if day in days}
        rows = []
        for before, tick in pairwise([-1, *sorted(ticks)]):
            periods = [period for day in days if (period := self._period(day, tick))]
            times = Counter(clock(period.starts, period.ends) for period in periods).most_common(1)[0][0]
            labels = {one_line(period.label) for period in periods}
            label = labels.pop() if len(labels) == 1 else ""
            if before >= 0 and (pause := self._pause(before, tick, days)):
                rows.append(pause)
            if all(period.closed for period in periods) and tick not in taught:
                rows.append(Row(label or _("Break"), times))
            else:
                rows.append(Row(label or self.meetings.frame.bands[tick].label, times, tick))
        return rows

    def _pause(self, before: int, after: int, days: Sequence[int]) -> Row | None:
        """What most days have between two periods: a break, a change of shift, or nothing."""
        found: Counter[Row | None] = Counter()
        for day in days:
            first, second = self._period(day, before), self._period(day, after)
            if not (first and second):
                continue
            if first.closed or second.closed:
                found[None] += 1
            elif first.break_after is not None and after == before + 1:
                known = first.ends is not None and second.starts is not None and first.ends < second.starts
                times = clock(first.ends, second.starts) if known else ""
                found[Row(one_line(first.break_after) or _("Break"), times)] += 1
            else:
                found[Row(one_line(second.shift)) if first.shift != second.shift else None] += 1
        return found.most_common(1)[0][0] if found else None

    def closed(self, day: int, tick: int) -> bool:
        period = self._period(day, tick)
        return period is None or period.closed

    def minutes(self, span: Span) -> tuple[int | None, int | None]:
        periods = self.week.days[span.day].periods[span.start : span.end]
        return (periods[0].starts, periods[-1].ends) if periods else (None, None)

    def own_clock(self, span: Span, rows: Sequence[Row]) -> str:
        own = [clock(*self.minutes(Span(span.day, tick))) for tick in range(span.start, span.end)]
        return "" if own == [row.clock for row in rows] else clock(*self.minutes(span))


class ClockRuler(Ruler):
    """A row for each time at which something starts, so that meetings share a row only if they overlap."""

    @property
    def corner(self) -> str:
        return _("From")

    def days(self, owners: Collection[str]) -> list[int]:
        used = {meeting.span.day for owner in owners for meeting in self.meetings.of(owner)}
        return [day for day in range(len(self.meetings.frame.days)) if day < 5 or day in used]

    def ticks(self, owner: str) -> set[tuple[int, int]]:
        return {meeting.span[:2] for meeting in self.meetings.of(owner)}

    def rows(self, ticks: Collection[int], days: Sequence[int], owners: Collection[str]) -> list[Row]:
        return [Row(clock(self.problem.minutes(tick)), "", tick) for tick in sorted(ticks)]

    def minutes(self, span: Span) -> tuple[int | None, int | None]:
        return self.problem.minutes(span.start), self.problem.minutes(span.end)

    def shift(self, owner: str) -> tuple[str, ...]:
        return ()

    def entry(self, meeting: Meeting) -> Entry:
        from engine.semester.words import week_names

        lines = [clock(*self.minutes(meeting.span)), *meeting.entry.lines]
        if meeting.weeks.bit_count() < len(self.meetings.frame.weeks):
            lines.append(week_names(meeting.weeks))
        return replace(meeting.entry, lines=tuple(dict.fromkeys(lines)))


def ruler_for(meetings: Meetings) -> Ruler:
    return PeriodRuler(meetings) if meetings.project.kind == "weekly" else ClockRuler(meetings)
