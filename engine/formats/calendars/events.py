"""One calendar, with a repeating event for each lesson."""

import hashlib
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import UTC, date, datetime, time, timedelta
from zoneinfo import ZoneInfo

from icalendar import Calendar, Event, Timezone

from engine.editing import Span
from engine.errors import InputError
from engine.formats.calendars.term import Term
from engine.formats.interface import Options, refused_option
from engine.i18n import _
from engine.reports.contents import Contents
from engine.reports.meetings import Meeting
from engine.reports.shapes import BETWEEN, clock, one_line
from engine.weekly.model.week import MINUTES_A_DAY


class Writer:
    def __init__(self, contents: Contents, term: Term, options: Options) -> None:
        self.contents, self.term = contents, term
        self.zone = _zone(term.details.time_zone)
        self._zone_rules = self.zone and Timezone.from_tzinfo(
            self.zone, first_date=term.start - timedelta(366), last_date=term.end + timedelta(2)
        )
        self._first_bell = _first_bell(options["starts"]) if "starts" in options else None
        self._length = options.integer("minutes", 1, 600) or 50
        self._stamp = datetime.now(UTC).replace(microsecond=0)
        self._rooms = {owner.id: one_line(owner.name) for owner in contents.owners("room")}

    def calendar(self, name: str, owner: str, meetings: Iterable[Meeting]) -> bytes:
        calendar = Calendar()
        calendar.add("prodid", "-//Horarium//Horarium//EN")
        calendar.add("version", "2.0")
        calendar.add("x-wr-calname", name)
        if self._zone_rules:
            calendar.add_component(self._zone_rules)
        seen: Counter[object] = Counter()
        for meeting in self._joined(meetings):
            # The same for whatever stands at this time, so that a calendar imported again is updated.
            place = self.contents.project.problem.name, self.term.start.isoformat(), owner, *meeting.span[:2]
            seen[place] += 1
            identity = hashlib.sha256(ascii((place, seen[place])).encode()).hexdigest()[:32]
            if event := self._event(meeting, f"{identity}@horarium"):
                calendar.add_component(event)
        content: bytes = calendar.to_ical()
        return content

    def _joined(self, meetings: Iterable[Meeting]) -> Iterator[Meeting]:
        """Lessons of one course that follow each other without a pause become one event."""
        joined: list[Meeting] = []
        ending: dict[object, int] = {}
        for meeting in sorted(meetings, key=lambda each: each.span):
            span, entry, weeks = meeting
            start, end = self._minutes(span)
            at = ending.pop((entry, weeks, span.day, start), len(joined))
            if at == len(joined):
                joined.append(meeting)
            else:
                first = joined[at]
                both = replace(entry, lessons=first.entry.lessons + entry.lessons)
                joined[at] = Meeting(first.span._replace(length=span.end - first.span.start), both, weeks)
            ending[entry, weeks, span.day, end] = at
        return iter(joined)

    def _event(self, meeting: Meeting, identity: str) -> Event | None:
        dates, apart = self.term.series(meeting.span.day, meeting.weeks)
        if not dates:
            return None
        start, end = self._minutes(meeting.span)
        board, entry = self.contents.meetings.board, meeting.entry
        rooms = [self._rooms[x] for x in board.owners(entry.lessons[0]) if x in self._rooms]
        place = ", ".join(sorted(room for room in rooms if any(room in line for line in entry.lines)))
        others = [line for line in entry.lines if line not in (place, clock(start, end))]
        event = Event()
        event.add("uid", identity)
        event.add("dtstamp", self._stamp)
        event.add("summary", BETWEEN.join([entry.title, *others[:2]]))
        event.add("description", "\n".join(entry.texts))
        if place:
            event.add("location", place)
        event.add("dtstart", self._moment(dates[0], start))
        event.add("dtend", self._moment(dates[0], end if end > start else end + MINUTES_A_DAY))
        every = [dates[0] + timedelta(step) for step in range(0, (dates[-1] - dates[0]).days + 1, 7 * apart)]
        if len(every) > 1:
            event.add("rrule", {"freq": "weekly", "interval": apart, "count": len(every)})
        for skipped in sorted(set(every) - set(dates)):
            event.add("exdate", self._moment(skipped, start))
        return event

    def _moment(self, day: date, minutes: int) -> datetime:
        return datetime.combine(day, time(), self.zone) + timedelta(minutes=minutes)

    def _minutes(self, span: Span) -> tuple[int, int]:
        start, end = self.contents.ruler.minutes(span)
        if start is not None and end is not None:
            return start, end
        if self._first_bell is None:
            raise InputError(
                _("Calendars need the time at which each period starts and ends."),
                _("Enter the times on the Week page, or give the options starts=07:30 and minutes=50."),
            )
        return self._first_bell + self._length * span.start, self._first_bell + self._length * span.end


def _first_bell(text: str) -> int:
    if found := re.fullmatch(r"([01]?[0-9]|2[0-3])[:h]([0-5][0-9])", text):
        return 60 * int(found[1]) + int(found[2])
    raise refused_option("starts", text, _("Write a time such as 07:30."))


def _zone(name: str) -> ZoneInfo | None:
    try:
        return ZoneInfo(name) if name else None
    except (KeyError, ValueError, OSError):
        raise InputError(
            _('"{name}" is not a known time zone.').format(name=name),
            _("Use a name such as America/Sao_Paulo."),
        ) from None
