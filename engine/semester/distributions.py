"""The plain reference for the 19 distribution types."""

from collections.abc import Callable, Iterator, Sequence

from engine.semester.model import Distribution, Kind, Placement, Problem, Time, bits


def _nested(a: int, b: int) -> bool:
    return a | b in (a, b)


def _precedes(a: Time, b: Time) -> bool:
    return (a.weeks & -a.weeks, a.days & -a.days, a.end) <= (b.weeks & -b.weeks, b.days & -b.days, b.start)


_TIME_TESTS: dict[Kind, Callable[[Time, Time, int], bool]] = {
    Kind.SAME_START: lambda a, b, _: a.start == b.start,
    Kind.SAME_TIME: lambda a, b, _: (a.start - b.start) * (a.end - b.end) <= 0,
    Kind.DIFFERENT_TIME: lambda a, b, _: a.gap(b) >= 0,
    Kind.SAME_DAYS: lambda a, b, _: _nested(a.days, b.days),
    Kind.DIFFERENT_DAYS: lambda a, b, _: not a.days & b.days,
    Kind.SAME_WEEKS: lambda a, b, _: _nested(a.weeks, b.weeks),
    Kind.DIFFERENT_WEEKS: lambda a, b, _: not a.weeks & b.weeks,
    Kind.OVERLAP: lambda a, b, _: a.overlaps(b),
    Kind.NOT_OVERLAP: lambda a, b, _: not a.overlaps(b),
    Kind.PRECEDENCE: lambda a, b, _: _precedes(a, b),
    Kind.WORK_DAY: lambda a, b, most: (
        not a.shares_day(b) or max(a.end, b.end) - min(a.start, b.start) <= most
    ),
    Kind.MIN_GAP: lambda a, b, least: not a.shares_day(b) or a.gap(b) >= least,
}


def can_attend(problem: Problem, first: Placement, second: Placement) -> bool:
    """Whether one person can be at both, travel included."""
    a, b = problem.times[first.time], problem.times[second.time]
    if not (a.days & b.days and a.weeks & b.weeks):
        return True
    return a.gap(b) >= problem.travel(first.room, second.room)


def passes(problem: Problem, rule: Distribution, first: Placement, second: Placement) -> bool:
    """Judges two classes of a pairwise rule, in the order in which it lists them."""
    if test := _TIME_TESTS.get(rule.kind):
        return test(problem.times[first.time], problem.times[second.time], rule.parameter)
    if rule.kind is Kind.SAME_ATTENDEES:
        return can_attend(problem, first, second)
    if first.room is None or second.room is None:
        return True
    return (first.room == second.room) == (rule.kind is Kind.SAME_ROOM)


def _blocks(times: list[Time], longest_break: int) -> list[tuple[int, int, int]]:
    """The start, end and number of classes of each block of one day."""
    blocks: list[tuple[int, int, int]] = []
    for time in sorted(times, key=lambda time: time.start):
        if blocks and time.start - blocks[-1][1] <= longest_break:
            start, end, count = blocks[-1]
            blocks[-1] = start, max(end, time.end), count + 1
        else:
            blocks.append((time.start, time.end, 1))
    return blocks


def _day_excess(rule: Distribution, times: list[Time]) -> int:
    if rule.kind is Kind.MAX_DAY_LOAD:
        return max(0, sum(time.length for time in times) - rule.parameter)
    blocks = _blocks(times, rule.parameters[1])
    if rule.kind is Kind.MAX_BREAKS:
        return max(0, len(blocks) - rule.parameter - 1)
    return sum(count > 1 and end - start > rule.parameter for start, end, count in blocks)


def days_used(times: Sequence[Time]) -> int:
    mask = 0
    for time in times:
        mask |= time.days
    return mask


def week_groups(times: Sequence[Time]) -> list[int]:
    """Masks of the weeks that these times do not tell apart."""
    groups: list[int] = []
    seen = 0
    for weeks in dict.fromkeys(time.weeks for time in times):
        parts = [part for group in groups for part in (group & weeks, group & ~weeks)]
        groups = [part for part in (*parts, weeks & ~seen) if part]
        seen |= weeks
    return groups


def daily_excesses(rule: Distribution, times: Sequence[Time]) -> Iterator[tuple[int, int, int]]:
    """A day, a mask of weeks and the excess in each of them, wherever there is one."""
    groups = week_groups(times)
    for day in bits(days_used(times)):
        today = [time for time in times if time.days >> day & 1]
        for weeks in groups:
            if amount := _day_excess(rule, [time for time in today if time.weeks & weeks]):
                yield day, weeks, amount


def excess(rule: Distribution, times: Sequence[Time]) -> int:
    """By how much the classes of a rule that is not pairwise go beyond it, over the whole term."""
    if rule.kind is Kind.MAX_DAYS:
        return max(0, days_used(times).bit_count() - rule.parameter)
    return sum(weeks.bit_count() * amount for _, weeks, amount in daily_excesses(rule, times))


def excess_cost(problem: Problem, rule: Distribution, amount: int) -> int:
    """What an excess costs, weighted; a required rule counts once however far it is exceeded."""
    if rule.penalty is None:
        return int(amount > 0)
    divisor = 1 if rule.kind is Kind.MAX_DAYS else problem.weeks
    return rule.penalty * amount // divisor * problem.weights.distribution
