"""MaxDays, MaxDayLoad, MaxBreaks and MaxBlock, which judge all their classes together."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator

from engine.mip import Linear, Model, total, weighted
from engine.semester.distributions import days_used, week_groups
from engine.semester.exact.pairs import highest
from engine.semester.exact.places import Places
from engine.semester.model import Distribution, Kind, Time, bits

Option = tuple[int, Time, Linear]
"""A class, one of its times, and whether it is taken."""


def excess(places: Places, rule: Distribution) -> Linear:
    """At least that of the plain evaluator, and no more where it is pushed down."""
    model, times = places.model, places.problem.times
    options = [
        (c, times[time], chosen)
        for c in rule.classes
        if c in places
        for time, chosen in zip(places[c].times, places[c].at, strict=True)
    ]
    every_time = [time for _c, time, _chosen in options]
    days = [1 << day for day in bits(days_used(every_time))]
    if rule.kind is Kind.MAX_DAYS:
        whole = _Day(model, options)
        used = (highest(model, whole.each(lambda time: time.days & day)) for day in days)  # noqa: B023
        return model.positive(total(used) - rule.parameter)
    alike: Counter[tuple[int, ...]] = Counter()
    for weeks in week_groups(every_time):
        for day in days:
            today = tuple(i for i, time in enumerate(every_time) if time.days & day and time.weeks & weeks)
            alike[today] += weeks.bit_count()
    return weighted((_Day(model, [options[i] for i in today]).excess(rule), n) for today, n in alike.items())


class _Day:
    def __init__(self, model: Model, options: list[Option]) -> None:
        self.model, self.options = model, options

    def each(self, test: Callable[[Time], object]) -> list[Linear]:
        """For each class that can, whether it takes a time that passes the test."""
        passing: dict[int, list[Linear]] = defaultdict(list)
        for c, time, chosen in self.options:
            if test(time):
                passing[c].append(chosen)
        return [total(own).within(0, 1) for own in passing.values()]

    def excess(self, rule: Distribution) -> Linear:
        longest: dict[int, int] = defaultdict(int)
        for c, time, _chosen in self.options:
            longest[c] = max(longest[c], time.length)
        if rule.kind is Kind.MAX_DAY_LOAD:
            load = weighted((chosen, time.length) for _c, time, chosen in self.options)
            return self.model.positive(load.within(0, sum(longest.values())) - rule.parameter)
        most, pause = rule.parameters
        if len(longest) <= (most + 1 if rule.kind is Kind.MAX_BREAKS else 1):
            return Linear.of(0)
        slots = sorted({time.start for _c, time, _chosen in self.options})
        opens = {slot: self._opens(slot, pause) for slot in slots}
        if rule.kind is Kind.MAX_BREAKS:
            return self.model.positive(total(opens.values()) - most - 1)
        return total(highest(self.model, list(self._overlong(opens, slot, most, pause))) for slot in slots)

    def _opens(self, slot: int, pause: int) -> Linear:
        """A block opens where a class starts and no earlier one is still within reach."""
        starting = self.model.any_of(self.each(lambda time: time.start == slot))
        reached = self.model.any_of(self.each(lambda time: time.start < slot <= time.end + pause))
        return self.model.all_of([starting, 1 - reached])

    def _ending_after(self, start: int, end: int) -> list[Linear]:
        return self.each(lambda time: time.start == start and time.end > end)

    def _overlong(self, opens: dict[int, Linear], first: int, most: int, pause: int) -> Iterator[Linear]:
        """Triggers: the block that opens at `first` holds two classes or more, and one that ends too late."""
        alone = self._ending_after(first, first + most)
        several = []
        unbroken = opens[first]
        for slot in (slot for slot in opens if first < slot and opens[first].high):
            unbroken -= opens[slot]
            if slot <= first + most + pause:
                yield from (unbroken + late - 1 for late in self._ending_after(slot, first + most))
            if alone:
                several += [unbroken + joins - 1 for joins in self._ending_after(slot, 0)]
        if alone:
            together = self.model.positive(total(self._ending_after(first, 0)) - 1)
            shared = highest(self.model, [*several, self.model.any_of([together])])
            yield from (opens[first] + shared + late - 2 for late in alone)
