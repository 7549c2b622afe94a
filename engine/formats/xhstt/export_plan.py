"""Says a problem's primitives as XHSTT constraints.

A soft cost is written only where XHSTT counts the same. A hard one may be counted otherwise, provided that
the same timetables are valid.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import pairwise
from typing import Any, NamedTuple, TypeVar

from engine.formats.saying import Unsayable, courses_of
from engine.formats.xhstt.originals import role_name
from engine.formats.xhstt.splits import allowed_splits
from engine.weekly import primitives as p
from engine.weekly.lowering import Demand, demands
from engine.weekly.model import Course, Problem
from engine.weekly.model.week import Times
from engine.weekly.primitives import Basis, Edge, Limits, Measure, Track, relations
from engine.weekly.rules.advanced_courses import FixedStart
from engine.weekly.rules.advanced_groups import SameRoleHolder
from engine.weekly.rules.always import AllPlaced
from engine.weekly.rules.base import Curve, Rule

K = TypeVar("K")

Fields = tuple[tuple[str, Any], ...]
"""A constraint's own children, in the format's order."""


class Said(NamedTuple):
    """A constraint at one point of application."""

    tag: str
    point: Any
    fields: Fields = ()
    factor: Fraction = Fraction(1)


class Heading(NamedTuple):
    """What the points of one constraint share."""

    name: str
    tag: str
    hard: bool
    weight: Fraction
    curve: Curve
    fields: Fields


def _limits(limits: Limits, least: str = "Minimum", most: str = "Maximum") -> Fields:
    return (least, limits.least), (most, limits.most)


def _layers(costs: Mapping[K, Fraction], demand: Demand) -> Iterator[tuple[tuple[K, ...], Fraction]]:
    """Graded costs as a sum of flat ones: for each step up, the keys that do not pay it."""
    steps = sorted({Fraction(0), *costs.values()})
    if demand.rule.hard and len(steps) > 2:
        steps = steps[:2]
    if steps[0] < 0 or (
        len(steps) > 1 and demand.rule.curve is not Curve.LINEAR and steps != [0, 1] and not demand.rule.hard
    ):
        raise Unsayable
    for low, high in pairwise(steps):
        yield tuple(key for key, cost in costs.items() if cost <= low), high - low


@dataclass
class Plan:
    problem: Problem
    constraints: dict[Heading, list[Any]] = field(default_factory=lambda: defaultdict(list))
    left_out: dict[str, None] = field(default_factory=dict)
    """The titles of rules that XHSTT cannot say."""
    counters: dict[frozenset[str], int] = field(default_factory=dict)
    """Made-up resources that attend some courses, so that limits on resources can count their lessons."""
    preassigned: dict[str, int] = field(default_factory=dict)
    doubled: dict[str, Times] = field(default_factory=dict)
    """Courses of singles whose adjoining pairs are written as one piece, with where those may start."""

    def __post_init__(self) -> None:
        lowered = demands(self.problem)
        for demand in lowered:
            self._note_special(demand)
        for demand in lowered:
            if isinstance(demand.rule, FixedStart) and demand.target.id in self.preassigned:
                continue
            try:
                found = list(self._say(demand))
            except Unsayable:
                self.left_out[demand.rule.title] = None
            else:
                self._add(demand.rule, demand.weight, found)
        self._keep_blocks(lowered)

    def _add(self, rule: Rule, weight: Fraction, found: Iterable[Said], name: str = "") -> None:
        for tag, point, fields, factor in found:
            scaled = weight * (max(1, round(factor)) if rule.hard else factor)
            heading = Heading(name or rule.note or rule.name, tag, rule.hard, scaled, rule.curve, fields)
            self.constraints[heading].append(point)

    def _note_special(self, demand: Demand) -> None:
        rule, tally = demand.rule, demand.primitive
        if isinstance(rule, FixedStart) and rule.hard and len(demand.target.lengths) == 1:
            times = self.problem.week.times(rule.slots)
            if len(times) == 1 and times[0] + demand.target.periods <= self.problem.week.size:
                self.preassigned.setdefault(demand.target.id, times[0])
        elif isinstance(tally, p.Tally) and (course := self._wants_doubles(tally)) and _singles(course):
            self.doubled[course.id] = tuple(a for w in tally.windows for a, b in pairwise(w) if b == a + 1)

    def _wants_doubles(self, tally: p.Tally) -> Course | None:
        atom, courses, _edge = tally.track
        if (tally.measure, tally.size, tally.each, tally.total.most) != (Measure.BLOCKS, 2, p.NONE, None):
            return None
        return self.problem.course[min(courses)] if not atom and courses and len(courses) == 1 else None

    def _lengths(self, course: Course) -> list[int]:
        if course.id in self.doubled:
            return [1, 2]
        return list(range(1, course.periods + 1)) if course.flexible else sorted(set(course.lengths))

    def _keep_blocks(self, lowered: Iterable[Demand]) -> None:
        """XHSTT lets any event split in any way, unless a constraint forbids it."""
        hard: dict[str, list[p.BlockCount]] = defaultdict(list)
        for demand in lowered:
            if isinstance(demand.primitive, p.BlockCount) and demand.rule.hard:
                hard[demand.primitive.course].append(demand.primitive)
        sensitive = {
            course
            for heading, points in self.constraints.items()
            if heading.tag in ("PreferTimes", "SpreadEvents", "SplitEvents", "DistributeSplitEvents")
            for point in points
            for course in ([point] if isinstance(point, str) else point)
        }
        for course in self.problem.courses:
            lengths = tuple(sorted(course.lengths, reverse=True))
            settled = course.flexible or course.periods < 2 or course.id in self.preassigned
            if settled or (_singles(course) and course.id not in sensitive):
                continue
            if allowed_splits(course.periods, tuple(hard[course.id])) != ([lengths], True):
                self._add(AllPlaced(hard=True), Fraction(1), self._blocks(course, lengths), "blocks")

    def _blocks(self, course: Course, lengths: tuple[int, ...]) -> Iterator[Said]:
        if course.id in self.doubled:
            yield _split(course.id, Limits(1, 2), Limits(1))
            yield Said("PreferTimes", course.id, (("Times", self.doubled[course.id]), ("Duration", 2)))
            return
        yield _split(course.id, Limits(lengths[-1], lengths[0]), Limits(len(lengths), len(lengths)))
        for length, count in Counter(lengths).items() if lengths[0] - lengths[-1] > 1 else ():
            yield _distribute(course.id, length, Limits(count, count))

    def _say(self, demand: Demand) -> Iterator[Said]:
        match primitive := demand.primitive:
            case p.Unplaced():
                yield Said("AssignTime", primitive.course)
            case p.StartCost():
                yield from self._starts(demand, primitive)
            case p.BlockCount() if primitive.course not in self.doubled:
                if primitive.length is not None:
                    yield _distribute(primitive.course, primitive.length, primitive.count)
                if primitive.length is None or primitive.sizes != p.ANY:
                    count = p.ANY if primitive.length else primitive.count
                    yield _split(primitive.course, primitive.sizes, count)
            case p.ChoiceCost():
                yield from self._choices(demand, primitive)
            case p.Distinct(most=1):
                yield self._distinct(demand, primitive)
            case p.Workload() if primitive.resource in self.problem.atom:
                yield Said("LimitWorkload", primitive.resource, _limits(primitive.limits))
            case p.Linked():
                yield Said("LinkEvents", primitive.courses)
            case p.AtOnce(most=1, times=None):
                yield Said("AvoidClashes", self._resource(primitive.track))
            case p.AtOnce(most=0):
                times = range(self.problem.week.size) if primitive.times is None else sorted(primitive.times)
                yield Said(
                    "AvoidUnavailableTimes", self._resource(primitive.track), (("Times", tuple(times)),)
                )
            case p.Tally():
                yield from self._tally(demand, primitive)
            case p.Pair():
                yield self._pair(demand, primitive)
            case _:
                raise Unsayable

    def _starts(self, demand: Demand, cost: p.StartCost) -> Iterator[Said]:
        course, size = self.problem.course[cost.course], self.problem.week.size
        vectors: dict[int | None, list[Fraction]] = {}
        if course.id in self.doubled:
            single = [Fraction(cost.cost(time, 1)) for time in range(size)]
            vectors = {1: single, 2: [(a + b) / 2 for a, b in pairwise([*single, single[-1]])]}
        elif cost.basis is Basis.START_BY_LENGTH:
            vectors[cost.length] = list(map(Fraction, cost.costs))
            if not any(cost.costs):
                yield Said(
                    "PreferTimes", course.id, (("Times", tuple(range(size))), ("Duration", cost.length))
                )
        else:
            for length in self._lengths(course):
                vectors[length] = [Fraction(cost.cost(time, length), length) for time in range(size)]
        for duration, vector in vectors.items():
            for free, step in _layers(dict(enumerate(vector)), demand):
                yield Said("PreferTimes", course.id, (("Times", free), ("Duration", duration)), step)

    def _choices(self, demand: Demand, cost: p.ChoiceCost) -> Iterator[Said]:
        problem = self.problem
        course = problem.course[cost.course]
        role, name = course.roles[cost.role], ("Role", role_name(course, cost.role))
        per_period = cost.by_length or demand.rule.hard or _singles(course)
        if not per_period and (course.flexible or len(set(course.lengths)) > 1):
            raise Unsayable
        share = Fraction(1, 1 if per_period else course.lengths[0])
        if cost.empty:
            yield Said("AssignResource", course.id, (name,), cost.empty * share)
        if any(candidate not in problem.atom for candidate in role.candidates):
            self.left_out[demand.rule.title] = None
        costs = {x.id: cost.cost(x.id) * share for x in problem.of_kind(role.kind) if x.id in problem.atom}
        for free, step in _layers(costs, demand):
            yield Said("PreferResources", course.id, (("Resources", free), name), step)

    def _distinct(self, demand: Demand, distinct: p.Distinct) -> Said:
        names = {role_name(self.problem.course[course], role) for course, role in distinct.roles}
        if isinstance(demand.rule, SameRoleHolder) and demand.rule.role:
            courses = tuple(course.id for course in demand.target)
            return Said("AvoidSplitAssignments", courses, (("Role", demand.rule.role),))
        if len(names) != 1 or distinct.fixed:
            raise Unsayable
        return Said(
            "AvoidSplitAssignments",
            tuple(course for course, _role in distinct.roles),
            (("Role", names.pop()),),
        )

    def _resource(self, track: Track) -> str | int:
        """An atom's id, or a counter's number."""
        if track.edge is not Edge.WHOLE and not self._all_singles(track):
            raise Unsayable
        if track.atom is not None and track.courses is None:
            return track.atom
        return self.counters.setdefault(frozenset(courses_of(self.problem, track)), len(self.counters) + 1)

    def _all_singles(self, track: Track) -> bool:
        return all(_singles(self.problem.course[course]) for course in courses_of(self.problem, track))

    def _never_overlap(self, track: Track) -> bool:
        if track.atom is not None:
            return True
        atoms = [set(self.problem.atoms_in[course]) for course in track.courses or ()]
        return not atoms or bool(set.intersection(*atoms))

    def _tally(self, demand: Demand, tally: p.Tally) -> Iterator[Said]:
        track, measure, windows = tally.track, tally.measure, tally.windows
        each = [tally.limits(window) for window in range(len(windows))]
        groups, additive = ("TimeGroups", windows), demand.rule.hard or demand.rule.curve is Curve.LINEAR
        if (course := self._wants_doubles(tally)) and course.id in self.doubled:
            yield _distribute(course.id, 2, tally.total)
        elif measure is Measure.LOAD and tally.total == p.NONE and self._counts_pieces(tally):
            spread = (("Spread", tuple(zip(windows, each, strict=True))),)
            yield Said("SpreadEvents", tuple(sorted(courses_of(self.problem, track))), spread)
        elif measure in (Measure.USED, Measure.IDLE) and tally.each == p.NONE:
            tag = "ClusterBusyTimes" if measure is Measure.USED else "LimitIdleTimes"
            yield Said(tag, self._resource(track), (groups, *_limits(tally.total)))
        elif tally.total != p.NONE or not (additive or len(set(each)) == 1):
            raise Unsayable
        elif measure is Measure.BUSY or (measure is Measure.LOAD and self._never_overlap(track)):
            yield from self._busy(tally, each, additive)
        elif measure is Measure.IDLE and additive and not any(limits.least for limits in each):
            for window, limits in zip(windows, each, strict=True):
                yield Said(
                    "LimitIdleTimes", self._resource(track), (("TimeGroups", (window,)), *_limits(limits))
                )
        elif (
            measure is Measure.RUNS and tally.each == Limits(0, 1) and demand.rule.hard and self._daily(tally)
        ):
            yield Said("LimitIdleTimes", self._resource(track), (groups, *_limits(p.NONE)))
        elif measure is Measure.BEYOND_RUN and demand.rule.hard and tally.each == p.NONE:
            reach = tally.size
            runs = [
                w[i : i + reach + 1]
                for w in windows
                for i in range(len(w) - reach)
                if w[i + reach] - w[i] == reach
            ]
            days = self.problem.week.slots
            runs = [run for run in runs if days[run[0]].day == days[run[-1]].day]
            fields = (("TimeGroups", tuple(runs)), *_limits(Limits(0, reach)))
            yield Said("LimitBusyTimes", self._resource(track), fields)
        else:
            raise Unsayable

    def _daily(self, tally: p.Tally) -> bool:
        return tally.windows == self.problem.week.by_day

    def _counts_pieces(self, tally: p.Tally) -> bool:
        track = tally.track
        if (
            track.atom is not None
            or tally.skip_empty
            or not self.doubled.keys().isdisjoint(track.courses or ())
        ):
            return False
        return track.edge is Edge.FIRST or self._all_singles(track)

    def _busy(self, tally: p.Tally, each: list[Limits], additive: bool) -> Iterator[Said]:
        resource = self._resource(tally.track)
        if each == [p.NONE]:
            yield Said("AvoidUnavailableTimes", resource, (("Times", tally.windows[0]),))
            return
        for limits in dict.fromkeys(each):
            windows = tuple(window for window, own in zip(tally.windows, each, strict=True) if own == limits)
            yield Said("LimitBusyTimes", resource, (("TimeGroups", windows), *_limits(limits)))
            if limits.least and not tally.skip_empty:
                if not additive:
                    raise Unsayable
                fields = (("TimeGroups", windows), *_limits(Limits(len(windows), len(windows))))
                yield Said("ClusterBusyTimes", resource, fields, Fraction(limits.least))

    def _pair(self, demand: Demand, pair: p.Pair) -> Said:
        ids = tuple(dict.fromkeys((pair.first, pair.second)))
        courses = [self.problem.course[course] for course in ids]
        whole = len(ids) == 2 and all(len(x.lengths) == 1 and not x.flexible for x in courses)
        match pair.relation:
            case relations.Separation(least, most) if pair.outermost or whole:
                return Said("OrderEvents", (*ids, least, most))
            case _ if not demand.rule.hard or pair.outermost or not self.doubled.keys().isdisjoint(ids):
                pass
            case relations.Ordered(only_same_day=False) if len(ids) == 2:
                return Said("OrderEvents", (*ids, 0, None))
            case relations.SameStart() if whole and courses[0].periods == courses[1].periods:
                return Said("LinkEvents", ids)
        raise Unsayable


def _singles(course: Course) -> bool:
    return not course.flexible and set(course.lengths) <= {1}


def _split(course: str, sizes: Limits, count: Limits) -> Said:
    lengths = _limits(Limits(max(1, sizes.least), sizes.most), "MinimumDuration", "MaximumDuration")
    return Said("SplitEvents", course, (*lengths, *_limits(count, "MinimumAmount", "MaximumAmount")))


def _distribute(course: str, length: int, count: Limits) -> Said:
    return Said("DistributeSplitEvents", course, (("Duration", length), *_limits(count)))
