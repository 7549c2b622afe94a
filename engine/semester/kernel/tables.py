"""Everything that the search reads and never changes, shared by all its threads."""

from collections.abc import Collection, Mapping, Sequence
from itertools import combinations, pairwise, permutations

import numpy as np

from engine.semester import sections
from engine.semester.kernel.arrays import CODES, FOLLOWS, Array, flat, ints, offsets, starts
from engine.semester.model import Kind, Placement, Problem, Timetable
from engine.semester.preprocess import Reduced

CHOICE = np.dtype([("cost", "i8"), ("id", "i4")], align=True)
LINK = np.dtype([("cost", "i8"), ("other", "i4"), ("kind", "i2"), ("parameter", "i2")])
GROUP = np.dtype([("penalty", "i8"), ("kind", "i4"), ("most", "i4"), ("pause", "i4")], align=True)
TYING = (Kind.SAME_DAYS, Kind.SAME_TIME, Kind.SAME_START, Kind.SAME_ROOM, Kind.OVERLAP)
HARD = -1
"""Stands for the cost of a required rule."""


class Tables:
    def __init__(
        self,
        reduced: Reduced,
        locked: Collection[int] = (),
        homes: Mapping[int, Placement] | None = None,
        move_cost: int = 0,
    ) -> None:
        """A class that leaves its place in `homes` costs `move_cost`."""
        self.problem = problem = reduced.problem
        self.campus = reduced.campus
        self.move_cost = move_cost
        self._choices(problem, homes or {})
        self.pinned = np.array(
            [len(each.times) == 1 and len(each.rooms) <= 1 for each in problem.classes], np.uint8
        )
        self.locked = [c for c in locked if self.pinned[c]]
        self._masks()
        self._links(problem)
        self._ties(problem)
        self._groups(problem)
        self._courses(reduced)
        self._steps(problem)

    def _choices(self, problem: Problem, homes: Mapping[int, Placement]) -> None:
        """Each class's times and rooms, the cheapest first."""
        weights = problem.weights
        times, rooms = [], []
        for c, section in enumerate(problem.classes):
            away = {time for time, _ in section.times if c in homes and time != homes[c].time}
            times.append(
                sorted((p * weights.time + self.move_cost * (t in away), t) for t, p in section.times)
            )
            rooms.append(sorted((p * weights.room, r) for r, p in self.campus.rooms_of(section.rooms)))
        self.time_start, self.room_start = starts(times), starts(rooms)
        self.time_choices = np.array([each for own in times for each in own], CHOICE)
        self.room_choices = np.array([each for own in rooms for each in own], CHOICE)
        self.floor = np.array([t[0][0] + r[0][0] for t, r in zip(times, rooms, strict=True)], np.int64)
        self.home_time, self.home_room = self.encode([homes.get(c) for c in range(len(times))])
        demand = np.bincount(self.room_choices["id"], minlength=self.campus.no_room + 1)
        self.occupant_start = offsets(np.repeat(demand[:-1], problem.days))

    def _masks(self) -> None:
        """For each 64 of a class's times, a row of masks of those that share a day pattern, share a week
        pattern, end after a start and start before an end. A time's four keys pick the masks whose
        intersection is what it overlaps; key 0 is the empty mask, for an unplaced class.
        """
        times = self.campus.times
        fields = [np.unique(times[name], return_inverse=True) for name in ("days", "weeks", "start", "end")]
        first = 1 + offsets(len(values) for values, _ in fields)
        self.keys = np.stack([first[i] + fields[i][1] for i in range(4)], axis=1).astype(np.int32)
        self.row_width = int(first[-1])
        days, weeks, begins, ends = (values[:, None] for values, _ in fields)
        rows: list[Array] = []
        known: dict[bytes, int] = {}
        self.row_of = np.zeros(len(self.problem.classes), np.int32)
        for c in range(len(self.row_of)):
            ids = self.time_choices["id"][self.time_start[c] : self.time_start[c + 1]]
            if ids.tobytes() not in known:
                known[ids.tobytes()] = len(rows)
                for start in range(0, len(ids), 64):
                    own = times[ids[start : start + 64]]
                    flags = np.zeros((self.row_width, 64), np.bool_)
                    flags[1:, : len(own)] = np.concatenate(
                        [own["days"] & days, own["weeks"] & weeks, own["end"] > begins, own["start"] < ends]
                    )
                    rows.append(np.packbits(flags, axis=1, bitorder="little").view("<u8"))
            self.row_of[c] = known[ids.tobytes()]
        self.rows = np.array(rows, np.uint64)

    def _links(self, problem: Problem) -> None:
        """Each class's pairs in four runs: required overlaps, required others, soft overlaps, soft others."""
        runs: list[list[tuple[int, int, int, int]]] = [[] for _ in range(4 * len(problem.classes))]
        for rule in problem.distributions:
            cost = HARD if rule.penalty is None else rule.penalty * problem.weights.distribution
            if cost and rule.kind.pairwise:
                code, parameter = CODES[rule.kind], min(rule.parameter, 2 * problem.slots)
                run = 2 * (cost != HARD) + (rule.kind not in (Kind.SAME_ATTENDEES, Kind.NOT_OVERLAP))
                for a, b in combinations(rule.classes, 2):
                    runs[4 * a + run].append((cost, b, code, parameter))
                    runs[4 * b + run].append(
                        (cost, a, FOLLOWS if rule.kind is Kind.PRECEDENCE else code, parameter)
                    )
        self.link_start = starts(runs)
        self.links = np.array([link for run in runs for link in run], LINK)

    def _ties(self, problem: Problem) -> None:
        """For each class, those that a rule wants on the same days, at the same time or in the same room."""
        tied: list[set[int]] = [set() for _ in problem.classes]
        for rule in problem.distributions:
            if rule.kind in TYING:
                for a, b in permutations(rule.classes, 2):
                    tied[a].add(b)
        self.tie_start, self.ties = starts(tied), flat(map(sorted, tied))

    def _groups(self, problem: Problem) -> None:
        rules = [rule for rule in problem.distributions if not rule.kind.pairwise]
        self.groups = np.array(
            [
                (HARD if r.penalty is None else r.penalty, CODES[r.kind], r.parameter, r.parameters[-1])
                for r in rules
            ],
            GROUP,
        )
        members = [rule.classes for rule in rules]
        self.member_start, self.members = starts(members), flat(members)
        memberships: list[list[int]] = [[] for _ in problem.classes]
        for group, classes in enumerate(members):
            for c in classes:
                memberships[c].append(group)
        self.membership_start, self.memberships = starts(memberships), flat(memberships)

    def _courses(self, reduced: Reduced) -> None:
        """A request is a student's wish for a course. It owns a seat for each subpart."""
        problem = reduced.problem
        count = len(problem.classes)
        courses = [
            [sections.parents_first(problem, each) for each in k.configurations] for k in problem.courses
        ]
        configurations = [configuration for course in courses for configuration in course]
        subparts = [subpart.classes for configuration in configurations for subpart in configuration]
        self.configuration_start, self.subpart_start = starts(courses), starts(configurations)
        self.section_start, self.sections = starts(subparts), flat(subparts)
        self.seat_offset = {
            c: i for each in configurations for i, part in enumerate(each) for c in part.classes
        }
        self.parent = ints(-1 if section.parent is None else section.parent for section in problem.classes)
        self.limit = ints(section.limit for section in problem.classes)
        self.rigid = np.zeros(count + 1, np.uint8)
        self.rigid[flat(map(sections.unavoidable, problem.courses))] = 1

        widths = [max(map(len, course)) for course in courses]
        self.widest = max(widths, default=1)
        wishes = [student.courses for student in problem.students]
        self.request_start, self.request_course = starts(wishes), flat(wishes)
        self.request_student = np.repeat(ints(range(len(wishes))), np.diff(self.request_start))
        self.seat_start = offsets(widths[course] for course in self.request_course.tolist())
        self.seat_request = np.repeat(ints(range(len(self.request_course))), np.diff(self.seat_start))
        has_choice = np.array(
            [not self.rigid[list(course.classes)].all() for course in problem.courses], bool
        )
        self.request_has_choice = has_choice[self.request_course].astype(np.uint8)
        # Students with the same courses are enrolled one after another, and so come to share their classes.
        alike = sorted(range(len(wishes)), key=lambda student: sorted(wishes[student]))
        self.enrolment_order = flat(range(*self.request_start[s : s + 2]) for s in alike)

        course_of = [problem.course_of[c] for c in range(count)]
        self.roster_start = offsets(len(problem.students_of[course]) for course in course_of)
        reach = [sum(len(problem.courses[k].classes) for k in each) for each in reduced.course_partners]
        longest = int(np.diff(self.seat_start[self.request_start]).max(initial=0))
        self.neighbour_start = offsets(
            min(reach[course], longest * len(problem.students_of[course])) for course in course_of
        )

    def _steps(self, problem: Problem) -> None:
        """The least and the most by which one choice or one broken rule changes the soft cost."""
        weights = problem.weights
        steps = {weights.student if problem.students else 0}
        steps |= {(rule.penalty or 0) * weights.distribution for rule in problem.distributions}
        for weight, name in ((weights.time, "time_penalties"), (weights.room, "room_penalties")):
            for penalties in {frozenset(getattr(section, name).values()) for section in problem.classes}:
                steps |= {weight * (high - low) for low, high in pairwise(sorted(penalties))}
        steps = steps - {0} or {1}
        self.cheapest_step, self.dearest_step = min(steps), max(steps)

    def encode(self, placements: Sequence[Placement | None]) -> tuple[Array, Array]:
        """The position of each class's time and room among all choices; -1 where it has no such choice."""
        times, rooms = np.full((2, len(placements)), -1, np.int32)
        for c, place in enumerate(placements):
            if place:
                room = self.campus.no_room if place.room is None else place.room
                times[c] = _position(self.time_choices, self.time_start, c, place.time)
                rooms[c] = _position(self.room_choices, self.room_start, c, room)
        return times, rooms

    def encode_seats(self, enrolments: Sequence[tuple[int, ...]]) -> Array:
        """Leaves out each enrolment in a course that breaks its hierarchy."""
        problem = self.problem
        seats = np.full(self.seat_start[-1], len(problem.classes), np.int32)
        for position, classes in enumerate(enrolments):
            wishes = problem.students[position].courses if classes else ()
            for request, course in enumerate(wishes, self.request_start[position]):
                own = {c for c in classes if problem.course_of[c] == course}
                if sections.fills_configuration(problem.courses[course], own) and not sections.orphans(
                    problem, own
                ):
                    for c in own:
                        seats[self.seat_start[request] + self.seat_offset[c]] = c
        return seats

    def decode(self, times: Array, rooms: Array, seats: Array, locks: Mapping[int, Placement]) -> Timetable:
        nobody, no_room = len(times), self.campus.no_room
        chosen = zip(
            self.time_choices["id"][times].tolist(), self.room_choices["id"][rooms].tolist(), strict=True
        )
        placements = tuple(
            Placement(time, None if room == no_room else room, c in locks) if times[c] >= 0 else locks.get(c)
            for c, (time, room) in enumerate(chosen)
        )
        taken, bounds = seats.tolist(), self.seat_start[self.request_start].tolist()
        enrolments = (
            tuple(sorted([c for c in taken[bounds[s] : bounds[s + 1]] if c != nobody]))
            for s in range(len(bounds) - 1)
        )
        return Timetable(placements, tuple(enrolments))


def _position(choices: Array, start: Array, c: int, wanted: int) -> int:
    ids = choices["id"][start[c] : start[c + 1]].tolist()
    return int(start[c] + ids.index(wanted)) if wanted in ids else -1
