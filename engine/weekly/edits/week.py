"""Changes to days and periods."""

from collections import Counter
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, replace

from engine.errors import InputError
from engine.i18n import N_, _
from engine.weekly.edits.draft import Draft
from engine.weekly.edits.names import folded
from engine.weekly.model import Day, Period, Slot, Week
from engine.weekly.model.week import MINUTES_A_DAY

WEEKDAYS = (
    *(N_("Monday"), N_("Tuesday"), N_("Wednesday"), N_("Thursday"), N_("Friday")),
    *(N_("Saturday"), N_("Sunday")),
)

Kept = list[tuple[Period, int | None]]
"""A day's new periods, each with the position that it had."""


@dataclass(frozen=True)
class Shift:
    """Lessons of equal length, one after another, with at most one break."""

    name: str
    periods: int
    starts: int | None = None
    minutes: int = 50
    break_after: int = 0
    """The number of the lesson before the break; 0 for none."""
    break_minutes: int = 20


def bells(shifts: Sequence[Shift]) -> tuple[Period, ...]:
    periods: list[Period] = []
    for shift in shifts:
        clock = shift.starts
        if clock is not None and periods and clock < (periods[-1].ends or 0):
            raise InputError(
                _("{name} starts before the shift before it ends.").format(name=shift.name),
                _("Change its start, or shorten the earlier shift."),
            )
        for number in range(1, shift.periods + 1):
            pauses = number == shift.break_after and number < shift.periods
            ends = None if clock is None else clock + shift.minutes
            if ends is not None and ends >= MINUTES_A_DAY:
                raise InputError(_("The last lesson ends after midnight."), _("Look for a mistyped number."))
            periods.append(Period("", clock, ends, shift.name, _("Break") if pauses else None))
            clock = None if ends is None else ends + (shift.break_minutes if pauses else 0)
    return tuple(periods)


def shifts_of(week: Week) -> list[Shift]:
    """The shifts that come closest to the week's longest day."""
    by_name: dict[str, list[Period]] = {}
    for period in max((day.periods for day in week.days), key=len):
        if not period.closed:
            by_name.setdefault(period.shift, []).append(period)
    shifts = []
    for name, periods in by_name.items():
        first = periods[0]
        pause = next((at for at, period in enumerate(periods[:-1], 1) if period.break_after is not None), 0)
        shift = Shift(name, len(periods), first.starts, break_after=pause)
        if first.starts is not None and first.ends is not None:
            shift = replace(shift, minutes=first.ends - first.starts)
        if pause and (ends := periods[pause - 1].ends) is not None:
            shift = replace(shift, break_minutes=(periods[pause].starts or ends) - ends)
        shifts.append(shift)
    return shifts


def standard_week(names: Sequence[str], periods: tuple[Period, ...], cycle: int = 1) -> Week:
    """With a cycle, the days repeat as "Monday A", "Monday B" and so on."""
    if cycle > 1:
        names = [f"{name} {chr(ord('A') + turn)}" for turn in range(cycle) for name in names]
    return Week(tuple(Day(name, periods) for name in names), cycle)


def replace_week(draft: Draft, week: Week) -> None:
    """Days are matched by name, and periods by their place in their shift; failing that, by position."""
    old = draft.week
    sources = {}
    for day, source in enumerate(_matching_days(old, week)):
        if source is not None:
            pairs = _matching_periods(old.days[source].periods, week.days[day].periods)
            sources.update({Slot(day, new): Slot(source, before) for new, before in pairs})
    draft.change_week(week, sources)


def _matching_days(old: Week, new: Week) -> list[int | None]:
    def stem(week: Week, day: Day) -> str:
        return folded(day.name.rsplit(" ", 1)[0] if week.cycle > 1 else day.name)

    named = {stem(old, day): position for position, day in reversed(list(enumerate(old.days)))}
    named.update({folded(day.name): position for position, day in enumerate(old.days)})
    found = [named.get(folded(day.name), named.get(stem(new, day))) for day in new.days]
    if any(position is not None for position in found):
        return found
    length = max(len(new.days) // new.cycle, 1) if old.cycle == 1 else len(new.days)
    return [day % length if day % length < len(old.days) else None for day in range(len(new.days))]


def _matching_periods(old: Sequence[Period], new: Sequence[Period]) -> list[tuple[int, int]]:
    old = _named_as_in(new, old)

    def places(periods: Sequence[Period]) -> Iterator[tuple[str, bool, int]]:
        seen: Counter[tuple[str, bool]] = Counter()
        for period in periods:
            key = folded(period.shift), period.closed
            seen[key] += 1
            yield *key, seen[key]

    known = {place: position for position, place in enumerate(places(old))}
    pairs = [(position, known[place]) for position, place in enumerate(places(new)) if place in known]
    return pairs or [(position, position) for position in range(min(len(old), len(new)))]


def _named_as_in(new: Sequence[Period], old: Sequence[Period]) -> Sequence[Period]:
    """A shift with no name, or the only one, becomes the new shift that starts nearest to it."""
    had, has = ({folded(p.shift): p for p in reversed(day) if not p.closed} for day in (old, new))
    name = next(iter(had)) if len(had) == 1 else ""
    added = [has[folded(period.shift)] for period in new if folded(period.shift) in has.keys() - had.keys()]
    if name not in had or name in has or not added:
        return old
    starts = had[name].starts
    heir = min(added, key=lambda first: 0 if starts is None else abs((first.starts or 0) - starts))
    return [replace(period, shift=heir.shift) if folded(period.shift) == name else period for period in old]


def add_day(draft: Draft, name: str) -> None:
    days = draft.week.days
    draft.change_week(replace(draft.week, days=(*days, Day(name, days[-1].periods))))


def arrange_days(draft: Draft, order: Sequence[int]) -> None:
    """Keeps the days at these positions, in this order."""
    if not order:
        raise InputError(_("The week has no periods."), _("Give it at least one day with one period."))
    week = replace(draft.week, days=tuple(draft.week.days[day] for day in order))
    draft.change_week(week, {slot: Slot(order[slot.day], slot.period) for slot in week.slots})


def rename_day(draft: Draft, day: int, name: str) -> None:
    days = list(draft.week.days)
    days[day] = replace(days[day], name=name)
    draft.change_week(replace(draft.week, days=tuple(days)))


def resize_day(draft: Draft, day: int, count: int) -> None:
    """Added periods are those of the longest day, or else follow on from the last."""
    longest = max((other.periods for other in draft.week.days), key=len)

    def resize(kept: Kept) -> Kept:
        for position in range(len(kept), count):
            kept.append((longest[position] if position < len(longest) else _following(kept), None))
        return kept[:count]

    _rework(draft, [day], resize)


def insert_period(draft: Draft, days: Collection[int], position: int) -> None:
    """On each of the days that reaches so far."""

    def insert(kept: Kept) -> Kept:
        if position == len(kept):
            kept.append((_following(kept), None))
        elif position < len(kept):
            kept.insert(position, (Period(shift=kept[position][0].shift), None))
        return kept

    _rework(draft, days, insert)


def remove_periods(draft: Draft, days: Collection[int], positions: Collection[int]) -> None:
    _rework(draft, days, lambda kept: [pair for pair in kept if pair[1] not in positions])


def change_period(
    draft: Draft, days: Collection[int], position: int, change: Callable[[Period], Period]
) -> None:
    _rework(draft, days, lambda kept: [(change(p) if at == position else p, at) for p, at in kept])


def _following(kept: Kept) -> Period:
    last = kept[-1][0] if kept else Period()
    if last.starts is None or last.ends is None or 2 * last.ends - last.starts >= MINUTES_A_DAY:
        return Period(shift=last.shift)
    return Period("", last.ends, 2 * last.ends - last.starts, last.shift)


def _rework(draft: Draft, chosen: Collection[int], change: Callable[[Kept], Kept]) -> None:
    days, sources = [], {}
    for position, day in enumerate(draft.week.days):
        kept: Kept = [(period, at) for at, period in enumerate(day.periods)]
        if position in chosen:
            kept = change(kept)
            if day.periods and not kept:
                raise InputError(
                    _("{name} would have no periods.").format(name=day.name), _("Remove the day instead.")
                )
        days.append(replace(day, periods=tuple(period for period, _at in kept)))
        sources.update(
            {Slot(position, new): Slot(position, at) for new, (_p, at) in enumerate(kept) if at is not None}
        )
    draft.change_week(replace(draft.week, days=tuple(days)), sources)
