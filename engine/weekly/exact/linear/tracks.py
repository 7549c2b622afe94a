"""How busy each track is at each time, as linear expressions that all primitives share."""

from collections import defaultdict
from collections.abc import Collection
from itertools import combinations
from typing import NamedTuple

from engine.mip import ZERO, Linear, total
from engine.weekly.exact.linear.decisions import Decisions, Option
from engine.weekly.model.week import Times
from engine.weekly.primitives import Track

MOST_PATTERN_TIMES = 6
"""A frame with more undecided times than this has too many patterns."""

Patterns = dict[Times, Linear]
"""A binary for each set of times that may be the busy ones. Exactly one of them is 1."""


class Member(NamedTuple):
    course: str
    option: Option
    present: Linear


class Tracks:
    def __init__(self, decisions: Decisions, patterned: Collection[Track] = ()) -> None:
        """The days of `patterned` tracks are chosen whole, which gives the tightest linear relaxation."""
        self.decisions = decisions
        self.model = decisions.model
        self.problem = decisions.problem
        self.doubles: dict[str, dict[int, Linear]] = defaultdict(dict)
        """By course and start: doubles that share no period, where some rule counts them."""
        self._patterned = patterned
        self._chosen: dict[str, list[Member]] = defaultdict(list)
        self._members: dict[Track, dict[int, list[Member]]] = {}
        self._loads: dict[tuple[Track, int], Linear] = {}
        self._used: dict[tuple[Track, Times], Linear] = {}
        self._patterns: dict[tuple[Track, Times], Patterns | None] = {}
        self.open_atoms = {atom for x in decisions.open_courses for atom in self.problem.atoms_in[x]}
        """Those on which something is undecided."""
        for course, options in decisions.options.items():
            for option in options:
                for role in option.choices:
                    for resource, chosen in role.items():
                        for atom in () if resource is None else self.problem.atoms_of[resource]:
                            self._chosen[atom].append(Member(course, option, chosen))
                            if course in decisions.open_courses:
                                self.open_atoms.add(atom)

    def members(self, track: Track) -> dict[int, list[Member]]:
        """By time: what may be on the track."""
        if track not in self._members:
            options = self.decisions.options
            courses = (
                sorted(track.courses or ()) if track.atom is None else self.problem.courses_on[track.atom]
            )
            members = [Member(x, option, option.taken) for x in courses for option in options.get(x, ())]
            members += self._chosen.get(track.atom or "", ())
            found: dict[int, list[Member]] = {}
            for member in members:
                if track.courses is None or member.course in track.courses:
                    times = member.option.times
                    for time in (times, times[:1], times[-1:])[track.edge]:
                        found.setdefault(time, []).append(member)
            self._members[track] = found
        return self._members[track]

    def count(self, track: Track, time: int) -> Linear:
        """The lessons at a time, with nothing assumed of their number."""
        return total(member.present for member in self.members(track).get(time, ()))

    def load(self, track: Track, time: int) -> Linear:
        """The same, within what hard rules allow."""
        if (track, time) not in self._loads:
            count = self.count(track, time).within(high=self.decisions.domains.at_once(track)[time])
            self._loads[track, time] = self.model.named(count) if count.high else ZERO
        return self._loads[track, time]

    def busy(self, track: Track, time: int) -> Linear:
        return self.used(track, (time,))

    def used(self, track: Track, window: Times) -> Linear:
        """1 if there is a lesson in the window."""
        if (track, window) not in self._used:
            if len(window) == 1:
                used = self.model.any_of([self.load(track, window[0])])
            elif patterns := self.patterns(track, window):
                empty = (x for busy, x in patterns.items() if set(window).isdisjoint(busy))
                used = 1 - total(empty).within(0, 1)
            else:
                used = self.model.any_of(self.busy(track, time) for time in window)
            self._used[track, window] = used
        return self._used[track, window]

    def patterns(self, track: Track, window: Times) -> Patterns | None:
        """Of the window's day or, if that is too long, of the window itself."""
        week = self.problem.week
        if track not in self._patterned or not window:
            return None
        day = week.by_day[week.slots[window[0]].day]
        if window[-1] > day[-1]:
            return None
        for frame in (day, window):
            if (track, frame) not in self._patterns:
                self._patterns[track, frame] = self._enumerate(track, frame)
            if patterns := self._patterns[track, frame]:
                return patterns
        return None

    def _enumerate(self, track: Track, frame: Times) -> Patterns | None:
        loads = {time: self.load(track, time) for time in frame}
        certain = [time for time, load in loads.items() if load.low]
        undecided = [time for time, load in loads.items() if load.low < load.high]
        if not 2 <= len(undecided) <= MOST_PATTERN_TIMES or any(load.high > 1 for load in loads.values()):
            return None
        courses = {member.course for time in frame for member in self.members(track).get(time, ())}
        most = sum(self.problem.course[course].periods for course in courses)
        patterns = {
            tuple(sorted((*certain, *busy))): self.model.binary("p")
            for count in range(min(most, len(undecided)) + 1)
            for busy in combinations(undecided, count)
        }
        self.model.equal(total(patterns.values()), 1)
        for time in undecided:
            self.model.equal(total(x for busy, x in patterns.items() if time in busy), loads[time])
        return patterns
