"""Moving from one place to another during a day."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import pairwise

from engine.weekly.primitives.base import Breach, Layout, OnTrack, lessons_at


@dataclass(frozen=True, slots=True)
class Travel(OnTrack):
    """Changes of place beyond `most_a_day` on each day, added up, beyond `most`.

    A lesson's place is the lowest among those of its resources, fixed and chosen; a lesson with none is
    passed over. Where lessons clash, the lowest of their places counts.
    """

    places: Mapping[str, int]
    """A number from 0 for each room that has a place: its building's, or its own. Build it once a rule."""
    within: int | None = None
    """Only changes with fewer than so many periods to make them in are counted."""
    most_a_day: int = 0
    most: int = 0

    def breaches(self, layout: Layout) -> Iterator[Breach]:
        on = layout.on(self.track)
        found = []
        for day in layout.week.by_day:
            stops = [(t, min(at)) for t in day if t in on and (at := self._places(layout, on[t]))]
            changes = [
                (left, reached)
                for (left, here), (reached, there) in pairwise(stops)
                if here != there and (self.within is None or reached - left - 1 < self.within)
            ]
            if len(changes) > self.most_a_day:
                times = tuple(sorted({time for change in changes for time in change}))
                found.append(
                    Breach(len(changes) - self.most_a_day, lessons_at(on, times), times, len(changes))
                )
        total = sum(breach.amount for breach in found)
        if self.most == 0:
            yield from found
        elif total > self.most:
            times = tuple(time for breach in found for time in breach.times)
            yield Breach(total - self.most, lessons_at(on, times), times, total)

    def _places(self, layout: Layout, lessons: list[int]) -> list[int]:
        return [
            self.places[resource]
            for lesson in map(layout.lessons.__getitem__, lessons)
            for resource in (*layout.problem.course[lesson.course].resources, *lesson.chosen)
            if resource is not None and resource in self.places
        ]
