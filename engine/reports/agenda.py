"""Everything in the order in which it happens, as an exam session is published."""

from collections.abc import Iterator

from engine.i18n import _
from engine.reports.rulers import Ruler
from engine.reports.shapes import BETWEEN, Listing, clock, one_line


def agenda(ruler: Ruler) -> Iterator[Listing]:
    meetings = ruler.meetings
    weekly = meetings.project.kind == "weekly"
    every = [
        each for owner in meetings.busy("subject" if weekly else "course") for each in meetings.of(owner.id)
    ]
    rows = []
    for span, entry, _weeks in sorted(every, key=lambda each: (each.span[:2], each.entry.texts)):
        times = clock(*ruler.minutes(span))
        if not times:
            bands = meetings.frame.bands[span.start : span.end]
            times = "–".join(dict.fromkeys((bands[0].label, bands[-1].label)))
        details = BETWEEN.join(line for line in entry.lines if line != times)
        rows.append((one_line(meetings.frame.days[span.day]), one_line(times), entry.title, details))
    if rows:
        width = None if any(row[-1] for row in rows) else -1
        columns = _("Day"), _("When"), _("What"), _("Details")
        yield Listing(_("List by day"), columns[:width], tuple(row[:width] for row in rows))
