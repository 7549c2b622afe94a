"""FET refers to everything by its name, so no two of a sort may share one."""

from collections.abc import Iterable

from engine.formats.fet.markup import Children, counted
from engine.weekly.model import Problem, Slot


class Unique:
    """Hands out names that differ from each other."""

    def __init__(self, taken: Iterable[str] = ()) -> None:
        self.taken = dict.fromkeys(taken)

    def __call__(self, wanted: str) -> str:
        name, number = wanted or "-", 1
        while name in self.taken:
            number += 1
            name = f"{wanted} ({number})"
        self.taken[name] = None
        return name


class Grid:
    """The names of days and hours. Shorter days are filled up with breaks."""

    def __init__(self, problem: Problem) -> None:
        week = problem.week
        longest = max(range(len(week.days)), key=lambda day: len(week.days[day].periods))
        hours = range(len(week.days[longest].periods))
        self.days = list(map(Unique(), (day.name for day in week.days)))
        self.hours = list(map(Unique(), (week.period_name(Slot(longest, hour)) for hour in hours)))
        every = (Slot(day, hour) for day in range(len(week.days)) for hour in hours)
        self.breaks = [slot for slot in every if not week.has(slot) or week.time(slot) in week.closed]

    def times(self, tag: str, slots: Iterable[Slot], prefix: str = "") -> Children:
        inside = (x for x in sorted(slots) if 0 <= x.day < len(self.days) and 0 <= x.period < len(self.hours))
        listed = ({f"{prefix}Day": self.days[day], f"{prefix}Hour": self.hours[hour]} for day, hour in inside)
        return counted(tag, listed)
