"""Too many lessons at one time: clashes, and with a limit of none, unavailable periods."""

from collections.abc import Iterator
from dataclasses import dataclass

from engine.weekly.primitives.base import Breach, Layout, OnTrack


@dataclass(frozen=True, slots=True)
class AtOnce(OnTrack):
    """Each lesson beyond `most`, at each of `times`."""

    most: int = 1
    times: frozenset[int] | None = None
    """By default, the whole week."""

    def breaches(self, layout: Layout) -> Iterator[Breach]:
        for time, lessons in layout.on(self.track).items():
            if len(lessons) > self.most and (self.times is None or time in self.times):
                yield Breach(len(lessons) - self.most, tuple(dict.fromkeys(lessons)), (time,), len(lessons))
