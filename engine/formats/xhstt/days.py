"""Lays an instance's times out as days, keeping their order."""

from collections import Counter
from itertools import pairwise

from engine.formats.safe_xml import lookup, value
from engine.formats.xhstt.instance import Instance, name_of
from engine.i18n import _
from engine.weekly.model import Day, Period, Week
from engine.weekly.model.week import MOST_PERIODS_A_DAY


def read_week(instance: Instance) -> Week:
    """A day is a run of times of one Day. Days that a limit on idle times spans are joined if they fit."""
    times = list(instance.time_elements.values())
    links = [time.find("Day") for time in times]
    days = [None if link is None else value(link, "@Reference") for link in links]
    cuts = {time for time in range(1, len(times)) if days[time] != days[time - 1]}
    for link in instance.element.iterfind("Constraints/LimitIdleTimesConstraint/TimeGroups/*"):
        if group := [instance.times[time] for time in lookup(link, "@Reference", instance.time_groups)]:
            first = max((cut for cut in cuts if cut <= group[0]), default=0)
            end = min((cut for cut in cuts if cut > group[-1]), default=len(times))
            if end - first <= MOST_PERIODS_A_DAY:
                cuts.difference_update(range(first + 1, end))
    runs = [
        range(start, min(start + MOST_PERIODS_A_DAY, end))
        for first, end in pairwise([0, *sorted(cuts), len(times)])
        for start in range(first, end, MOST_PERIODS_A_DAY)
    ]
    seen: Counter[str] = Counter()
    found = []
    for number, run in enumerate(runs, 1):
        named = dict.fromkeys(name_of(instance.time_group_elements[day]) for t in run if (day := days[t]))
        name = " + ".join(named) or _("Day {number}").format(number=number)
        seen[name] += 1
        found.append(Day(name if seen[name] == 1 else f"{name} ({seen[name]})", (Period(),) * len(run)))
    return Week(tuple(found))
