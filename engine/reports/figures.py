"""The timetable and its statistics as plain records."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import pairwise
from typing import TYPE_CHECKING, NamedTuple

from engine.editing import Owner
from engine.reports.rulers import Ruler

if TYPE_CHECKING:
    from engine.weekly.model import Week


COUNTED = ("teacher", "class", "room", "course")
"""The perspectives that have statistics."""


class Load(NamedTuple):
    """One owner's week. A school counts periods; a term counts meetings, and has no gaps."""

    owner: Owner
    lessons: int
    unplaced: int
    days: int
    longest_day: int
    gaps: int | None
    hard: int
    soft: float


def loads(ruler: Ruler, owners: list[Owner]) -> Iterator[Load]:
    meetings = ruler.meetings
    project = meetings.project
    weekly = project.kind == "weekly"
    costs: dict[bool, Counter[str]] = {True: Counter(), False: Counter()}
    for violation in meetings.board.score.violations:
        costs[violation.hard].update(dict.fromkeys(violation.resources, violation.cost))
    unplaced: Counter[str] = Counter()
    for card in meetings.board.tray():
        length = sum(project.timetable.lessons[x].length for x in card.lessons) if weekly else 1
        unplaced.update(dict.fromkeys(meetings.board.owners(card.lessons[0]), length))
    for owner in owners:
        busy: dict[int, set[int]] = defaultdict(set)
        for span, _entry, _weeks in meetings.of(owner.id):
            busy[span.day].update(range(span.start, span.end) if weekly else [span.start])
        daily = [len(ticks) for ticks in busy.values()]
        yield Load(
            owner,
            sum(daily),
            unplaced[owner.id],
            len(daily),
            max(daily, default=0),
            _gaps(project.problem.week, busy) if weekly else None,
            int(costs[True][owner.id]),
            float(costs[False][owner.id]),
        )


def _gaps(week: "Week", busy: dict[int, set[int]]) -> int:
    times = {week.first_times[day] + tick for day, ticks in busy.items() for tick in ticks}
    taught = ([at for at, time in enumerate(shift) if time in times] for shift in week.by_shift)
    return sum(after - before - 1 for places in taught for before, after in pairwise(places))
