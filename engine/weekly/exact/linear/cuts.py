"""Inequalities that every valid timetable keeps, and that tighten the linear relaxation.

They are those of section 4.1 of Santos and Souza, "Programação de Horários em Instituições Educativas:
Formulações e Algoritmos", restated on tracks. Their 4.8 and 4.9 follow from our form of idle periods.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from engine.mip import ONE, Linear, total
from engine.weekly.exact.domains import fewest_days
from engine.weekly.exact.linear.tracks import Tracks
from engine.weekly.lowering import Demand
from engine.weekly.primitives import Measure, Tally, Track


class Cut(NamedTuple):
    name: str
    excess: Linear
    """At most 0."""


def add_cuts(tracks: Tracks, found: Iterable[Cut]) -> None:
    for cut in found:
        tracks.model.at_most(cut.excess, 0)


def _singles(tracks: Tracks) -> Iterator[tuple[Track, list[str]]]:
    """The undecided tracks that take one lesson at a time, each with its courses."""
    for atom in sorted(tracks.open_atoms):
        if max(tracks.decisions.domains.at_once(Track(atom))) <= 1:
            yield Track(atom), [x for x in tracks.problem.courses_on[atom] if tracks.decisions.options.get(x)]


def full_cuts(tracks: Tracks) -> Iterator[Cut]:
    """A class with as many lessons as periods is never free. The paper takes this for granted."""
    for track, courses in _singles(tracks):
        times = tracks.members(track)
        if _required_periods(tracks, courses) >= len(times):
            yield from (Cut("full", 1 - tracks.count(track, time)) for time in times)


def cost_cuts(tracks: Tracks, lowered: Iterable[Demand]) -> Iterator[Cut]:
    """Call it once the demands are stated. Days are cut for those whose days they count."""
    tallies = (x.primitive for x in lowered if isinstance(x.primitive, Tally))
    counted = {x.track for x in tallies if x.measure is Measure.USED}
    for track, courses in _singles(tracks):
        days = [tracks.used(track, day) if track in counted else ONE for day in tracks.problem.week.by_day]
        yield from _doubles(tracks, courses, days)
        if track in counted:
            yield from _days(tracks, track, courses, days)


def _required_periods(tracks: Tracks, courses: Iterable[str]) -> int:
    return sum(tracks.problem.course[x].periods for x in courses if x in tracks.decisions.domains.required)


def _doubles(tracks: Tracks, courses: Sequence[str], days: Sequence[Linear]) -> Iterator[Cut]:
    doubled = [tracks.doubles[x] for x in courses if tracks.doubles.get(x)]
    for day, times in enumerate(tracks.problem.week.by_day if doubled else ()):
        # Runs of an odd length hold one period that is in no double. The shorter ones suffice.
        for length in sorted({3, 5, len(times) - 1 + len(times) % 2}):
            for first in times[: max(0, len(times) - length + 1)]:
                inside = total(x[t] for x in doubled for t in range(first, first + length - 1) if t in x)
                yield Cut("4.2" if days[day] is ONE else "4.1", inside - days[day] * (length // 2))
        for course in courses if days[day] is not ONE else ():
            track, starts = Track.of(course), tracks.doubles.get(course)
            # Only with at most two periods a day does a lesson rule out every double that it is not in.
            if starts and _most_on(tracks, course, day) <= 2:
                for time in times:
                    others = total(starts[t] for t in times if t in starts and t not in (time, time - 1))
                    yield Cut("4.3", others + tracks.load(track, time) - days[day])


def _most_on(tracks: Tracks, course: str, day: int) -> int:
    return min(tracks.problem.course[course].periods, tracks.decisions.domains.most_on(Track.of(course), day))


def _days(tracks: Tracks, track: Track, courses: Sequence[str], days: Sequence[Linear]) -> Iterator[Cut]:
    week = tracks.problem.week.by_day
    room = {x: [_most_on(tracks, x, day) for day in range(len(week))] for x in courses}
    required = [x for x in courses if x in tracks.decisions.domains.required]
    together = [
        min(tracks.decisions.domains.most_on(track, day), sum(room[x][day] for x in required))
        for day in range(len(week))
    ]
    needs = [(_required_periods(tracks, required), together)]
    needs += [(tracks.problem.course[x].periods, room[x]) for x in required]
    fewest = max(fewest_days(periods, most) for periods, most in needs)
    yield Cut("4.5", fewest - total(days))
    for day, times in enumerate(week):
        others = (
            fewest_days(periods - most[day], [*most[:day], *most[day + 1 :]]) for periods, most in needs
        )
        if max(others) >= fewest > 0:
            yield Cut("4.6", fewest + days[day] - total(days))
        for course in courses:
            load = total(tracks.load(Track.of(course), time) for time in times)
            if room[course][day] < load.high:
                yield Cut("4.7", load - days[day] * room[course][day])
