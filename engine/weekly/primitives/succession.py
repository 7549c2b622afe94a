"""Being busy at one time rules out other times: rest between days, or what may follow what."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from engine.weekly.model.week import Times
from engine.weekly.primitives.base import Breach, Layout, Primitive, Track, lessons_at


@dataclass(frozen=True, slots=True)
class Succession(Primitive):
    """Each time at which `first` is busy while `second` is busy at some time that it rules out."""

    first: Track
    second: Track
    ruled_out: tuple[Times, ...]
    """For each time of the week. Build it once for a rule: the kernel shares equal tables."""

    def breaches(self, layout: Layout) -> Iterator[Breach]:
        second = layout.on(self.second)
        for time, lessons in layout.on(self.first).items():
            if hit := [other for other in self.ruled_out[time] if other in second]:
                involved = tuple(dict.fromkeys((*lessons, *lessons_at(second, hit))))
                yield Breach(1, involved, (time, *hit), len(hit))

    def watched(self) -> tuple[Iterable[str], Iterable[str]]:
        (atoms, courses), (more_atoms, more_courses) = self.first.watched(), self.second.watched()
        return (*atoms, *more_atoms), (*courses, *more_courses)
