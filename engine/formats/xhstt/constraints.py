"""Turns each of the 16 types of constraint into rules."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from fractions import Fraction
from typing import Any
from xml.etree.ElementTree import Element

from engine.formats.safe_xml import ElementError, child, integer, lookup, value
from engine.formats.xhstt.instance import Instance, by_id, members, reference
from engine.i18n import _
from engine.weekly.model import Week
from engine.weekly.rules import advanced_courses as courses
from engine.weekly.rules import advanced_groups as groups
from engine.weekly.rules import advanced_resources as resources
from engine.weekly.rules.advanced_base import Slots
from engine.weekly.rules.always import AllPlaced, NoClashes
from engine.weekly.rules.base import Curve, Rule
from engine.weekly.rules.between import Together
from engine.weekly.rules.selection import Selection
from engine.weekly.rules.settings import LARGEST_NUMBER

CURVES = {"Linear": Curve.LINEAR, "Quadratic": Curve.QUADRATIC, "Step": Curve.STEP}


def _choice(element: Element, name: str, choices: dict[str, Any]) -> Any:
    if (text := value(element, name)) not in choices:
        raise ElementError(
            element,
            _('"{value}" is not possible for "{field}".').format(value=text[:60], field=name),
            _("Choose one of: {names}.").format(names=", ".join(choices)),
        )
    return choices[text]


def _limits(element: Element, least: str = "Minimum", most: str = "Maximum") -> tuple[int, int]:
    """Files write "no limit" as a huge number, which no count can tell from our largest."""
    low, high = integer(element, least, most=LARGEST_NUMBER), min(integer(element, most), LARGEST_NUMBER)
    if low > high:
        raise ElementError(
            element, _("The least, {least}, is more than the most, {most}.").format(least=low, most=high)
        )
    return low, high


class Constraints:
    """Every rule comes out with its events or resources listed by id."""

    def __init__(self, instance: Instance, week: Week) -> None:
        self.instance, self.week = instance, week
        self.rules: list[Rule] = []
        self.unsupported: list[str] = []
        self._days = tuple(self._slots_at(day) for day in week.by_day)
        for identity, element in by_id(instance.element.iterfind("Constraints/*")).items():
            common = {
                "hard": _choice(element, "Required", {"true": True, "false": False}),
                "weight": Fraction(integer(element, "Weight", most=LARGEST_NUMBER)),
                "curve": _choice(element, "CostFunction", CURVES),
                "note": identity,
                "stacks": True,
            }
            if element.tag in READERS:
                found = READERS[element.tag](self, element)
                self.rules += (replace(rule, **common) for rule in found if not rule.who.everyone)
            else:
                self._cannot(element)

    def _cannot(self, element: Element) -> None:
        self.unsupported.append(f"{element.tag} ({value(element, '@Id')})")

    def _slots_at(self, times: Iterable[int]) -> Slots:
        return frozenset(self.week.slots[time] for time in times)

    def _slots(self, element: Element) -> Slots:
        instance = self.instance
        return self._slots_at(
            map(instance.times.__getitem__, members(element, "Time", instance.times, instance.time_groups))
        )

    def _windows(self, element: Element) -> tuple[Slots, ...]:
        """None stands for the days, so a constraint with no time group gets an empty one."""
        instance = self.instance
        windows = tuple(
            self._slots_at(instance.times[time] for time in lookup(link, "@Reference", instance.time_groups))
            for link in element.iterfind("TimeGroups/*")
        )
        return () if windows == self._days else windows or (frozenset(),)

    def _events(self, element: Element) -> Selection:
        instance = self.instance
        return Selection(
            courses=members(child(element, "AppliesTo"), "Event", instance.events, instance.event_groups)
        )

    def _event_groups(self, element: Element) -> list[tuple[str, ...]]:
        known = self.instance.event_groups
        links = child(element, "AppliesTo").iterfind("EventGroups/*")
        return [tuple(known[group]) for group in dict.fromkeys(reference(link, known) for link in links)]

    def _resources(self, element: Element) -> tuple[str, ...]:
        return members(element, "Resource", self.instance.resources, self.instance.resource_groups)

    def _whom(self, element: Element) -> Selection:
        return Selection(resources=self._resources(child(element, "AppliesTo")))

    def _open_to(self, element: Element) -> tuple[Selection, str]:
        role, events = value(element, "Role"), self.instance.events
        return Selection(
            courses=tuple(x for x in self._events(element).courses if role in events[x].open)
        ), role

    def assign_time(self, element: Element) -> Iterator[Rule]:
        yield AllPlaced(who=self._events(element))

    def assign_resource(self, element: Element) -> Iterator[Rule]:
        who, role = self._open_to(element)
        yield courses.RoleAssigned(who=who, role=role)

    def split_events(self, element: Element) -> Iterator[Rule]:
        least, most = _limits(element, "MinimumAmount", "MaximumAmount")
        shortest, longest = _limits(element, "MinimumDuration", "MaximumDuration")
        who = self._events(element)
        yield courses.BlockLimits(who=who, least=least, most=most, shortest=shortest, longest=longest)

    def distribute_split_events(self, element: Element) -> Iterator[Rule]:
        least, most = _limits(element)
        length = integer(element, "Duration", least=1, most=LARGEST_NUMBER)
        yield courses.BlocksOfLength(who=self._events(element), least=least, most=most, length=length)

    def prefer_times(self, element: Element) -> Iterator[Rule]:
        length = integer(element, "Duration", 0, least=1, most=LARGEST_NUMBER) or None
        yield courses.BlockStarts(who=self._events(element), slots=self._slots(element), length=length)

    def prefer_resources(self, element: Element) -> Iterator[Rule]:
        who, role = self._open_to(element)
        yield courses.RoleChoices(who=who, role=role, choices=self._resources(element))

    def avoid_split_assignments(self, element: Element) -> Iterator[Rule]:
        role = value(element, "Role")
        alone: list[str] = []
        for group in self._event_groups(element):
            holders = (self.instance.events[event].holders.get(role) for event in group)
            fixed = tuple(dict.fromkeys(holder for holder in holders if holder is not None))
            if len(group) == 1 and not fixed and group[0] not in alone:
                alone += group
            else:
                yield groups.SameRoleHolder(who=Selection(courses=group), role=role, fixed=fixed)
        yield groups.SameRoleHolder(who=Selection(courses=tuple(alone)), role=role, separately=True)

    def spread_events(self, element: Element) -> Iterator[Rule]:
        each = [_limits(link) for link in element.iterfind("TimeGroups/*")] or [(0, 0)]
        least, most = zip(*(each[:1] if len(set(each)) == 1 else each), strict=True)
        rule = groups.BlocksPerRange(windows=self._windows(element), least=least, most=most)
        alone: dict[str, None] = {}
        for group in self._event_groups(element):
            if len(group) == 1 and group[0] not in alone:
                alone[group[0]] = None
            elif not group and any(least):
                self._cannot(element)
            else:
                yield replace(rule, who=Selection(courses=group))
        yield replace(rule, who=Selection(courses=tuple(alone)), separately=True)

    def link_events(self, element: Element) -> Iterator[Rule]:
        for group in self._event_groups(element):
            yield Together(who=Selection(courses=group))

    def order_events(self, element: Element) -> Iterator[Rule]:
        for pair in child(element, "AppliesTo").iterfind("EventPairs/EventPair"):
            events = tuple(
                reference(child(pair, x), self.instance.events) for x in ("FirstEvent", "SecondEvent")
            )
            if events[0] == events[1]:
                raise ElementError(pair, _("An event cannot come after itself."))
            least, most = integer(pair, "MinSeparation", 0, most=LARGEST_NUMBER), None
            if value(pair, "MaxSeparation", ""):
                most = min(integer(pair, "MaxSeparation", least=least), LARGEST_NUMBER)
            yield groups.WaitBetween(who=Selection(courses=events), least=least, most=most)

    def avoid_clashes(self, element: Element) -> Iterator[Rule]:
        yield NoClashes(who=self._whom(element))

    def avoid_unavailable_times(self, element: Element) -> Iterator[Rule]:
        yield resources.KeepFree(who=self._whom(element), slots=self._slots(element))

    def _over_ranges(self, element: Element, rule: type[resources.OverRanges]) -> resources.OverRanges:
        least, most = _limits(element)
        return rule(who=self._whom(element), windows=self._windows(element), least=least, most=most)

    def limit_idle_times(self, element: Element) -> Iterator[Rule]:
        rule = self._over_ranges(element, resources.GapsInRanges)
        if any(len({slot.day for slot in window}) > 1 for window in rule.windows):
            self._cannot(element)
        yield rule

    def cluster_busy_times(self, element: Element) -> Iterator[Rule]:
        yield self._over_ranges(element, resources.RangesUsed)

    def limit_busy_times(self, element: Element) -> Iterator[Rule]:
        yield self._over_ranges(element, resources.BusyInRanges)

    def limit_workload(self, element: Element) -> Iterator[Rule]:
        least, most = _limits(element)
        yield resources.WorkloadLimits(who=self._whom(element), least=least, most=most)


READERS: dict[str, Callable[[Constraints, Element], Iterator[Rule]]] = {
    "AssignTimeConstraint": Constraints.assign_time,
    "AssignResourceConstraint": Constraints.assign_resource,
    "SplitEventsConstraint": Constraints.split_events,
    "DistributeSplitEventsConstraint": Constraints.distribute_split_events,
    "PreferTimesConstraint": Constraints.prefer_times,
    "PreferResourcesConstraint": Constraints.prefer_resources,
    "AvoidSplitAssignmentsConstraint": Constraints.avoid_split_assignments,
    "SpreadEventsConstraint": Constraints.spread_events,
    "LinkEventsConstraint": Constraints.link_events,
    "OrderEventsConstraint": Constraints.order_events,
    "AvoidClashesConstraint": Constraints.avoid_clashes,
    "AvoidUnavailableTimesConstraint": Constraints.avoid_unavailable_times,
    "LimitIdleTimesConstraint": Constraints.limit_idle_times,
    "ClusterBusyTimesConstraint": Constraints.cluster_busy_times,
    "LimitBusyTimesConstraint": Constraints.limit_busy_times,
    "LimitWorkloadConstraint": Constraints.limit_workload,
}
