"""What the window needs of a term, whatever the timetable."""

import threading
from collections import deque
from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise

from engine.editing import Band, Editor, Frame, Perspective, Shade, Span
from engine.i18n import N_, _
from engine.semester import words
from engine.semester.distributions import days_used
from engine.semester.editing.board import TermBoard
from engine.semester.editing.owners import COURSE, ROOM, STUDENT, Owners
from engine.semester.evaluate import RULE_NAMES, evaluate
from engine.semester.kernel.arrays import Campus
from engine.semester.model import Kind, Problem, Timetable, bits
from engine.semester.rescoring import affected, rescore
from engine.solving.score import Score

PERSPECTIVES = {
    COURSE: (N_("Course"), N_("All courses")),
    ROOM: (N_("Room"), N_("All rooms")),
    STUDENT: (N_("Student"), N_("All students")),
}
TITLES = {
    "time-penalty": N_("Less wanted times"),
    "room-penalty": N_("Less wanted rooms"),
    "distribution-penalty": N_("Preferred distributions"),
    "student-conflicts": N_("Student conflicts"),
    "unplaced": N_("Classes with no time"),
    "no-room": N_("Classes with no room"),
    "forbidden-time": N_("Times that are not allowed"),
    "forbidden-room": N_("Rooms that are not allowed"),
    "room-unavailable": N_("Rooms used while unavailable"),
    "room-clash": N_("Two classes in one room"),
    "class-limit": N_("Classes over their limit"),
    "student-listed-twice": N_("Students listed twice"),
    "course-not-requested": N_("Enrolments that nobody asked for"),
    "student-not-enrolled": N_("Students not yet enrolled"),
    "course-configuration": N_("Incomplete enrolments"),
    "parent-class": N_("Enrolments without the parent class"),
    RULE_NAMES[Kind.SAME_ATTENDEES]: N_("Classes with the same people"),
    RULE_NAMES[Kind.NOT_OVERLAP]: N_("Classes that do not overlap"),
    RULE_NAMES[Kind.SAME_ROOM]: N_("Classes in the same room"),
    RULE_NAMES[Kind.DIFFERENT_ROOM]: N_("Classes in different rooms"),
    RULE_NAMES[Kind.SAME_START]: N_("Classes that start together"),
    RULE_NAMES[Kind.SAME_TIME]: N_("Classes at the same time of day"),
    RULE_NAMES[Kind.DIFFERENT_TIME]: N_("Classes at different times of day"),
    RULE_NAMES[Kind.SAME_DAYS]: N_("Classes on the same days"),
    RULE_NAMES[Kind.DIFFERENT_DAYS]: N_("Classes on different days"),
    RULE_NAMES[Kind.SAME_WEEKS]: N_("Classes in the same weeks"),
    RULE_NAMES[Kind.DIFFERENT_WEEKS]: N_("Classes in different weeks"),
    RULE_NAMES[Kind.OVERLAP]: N_("Classes that overlap"),
    RULE_NAMES[Kind.PRECEDENCE]: N_("Classes in order"),
    RULE_NAMES[Kind.WORK_DAY]: N_("Length of the working day"),
    RULE_NAMES[Kind.MIN_GAP]: N_("Least time between classes"),
    RULE_NAMES[Kind.MAX_DAYS]: N_("Most days with classes"),
    RULE_NAMES[Kind.MAX_DAY_LOAD]: N_("Most hours in a day"),
    RULE_NAMES[Kind.MAX_BREAKS]: N_("Most breaks in a day"),
    RULE_NAMES[Kind.MAX_BLOCK]: N_("Longest stretch without a break"),
}
WORKING_DAYS = 5
REMEMBERED_SCORES = 3


class TermEditor(Editor[Problem, Timetable]):
    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self._scored: deque[tuple[Timetable, Score]] = deque(maxlen=REMEMBERED_SCORES)
        self._lock = threading.Lock()

    @cached_property
    def owners(self) -> Owners:
        return Owners(self.problem)

    @cached_property
    def campus(self) -> Campus:
        return Campus(self.problem)

    def board(self, timetable: Timetable) -> TermBoard:
        return TermBoard(self, timetable)

    def prepare(self, timetable: Timetable) -> None:
        self.campus, self.problem.distributions_of  # noqa: B018 (fills the caches)
        self.score(timetable)

    def score(self, timetable: Timetable) -> Score:
        """Worked out from that of the nearest timetable scored lately."""
        with self._lock:
            known = min(self._scored, key=lambda pair: len(affected(pair[0], timetable)), default=None)
        if known and known[0] is timetable:
            return known[1]
        score = rescore(self.problem, *known, timetable) if known else evaluate(self.problem, timetable)
        with self._lock:
            # The one that served stays too: moves that are only tried all start from it.
            self._scored.extend([*([known] if known else []), (timetable, score)])
        return score

    def rule_title(self, name: str) -> str:
        return _(TITLES[name]) if name in TITLES else name

    def frame(self) -> Frame:
        problem = self.problem
        patterns = {time.weeks for time in problem.times}
        patterns |= {time.weeks for room in problem.rooms for time in room.unavailable}
        weeks = range(problem.weeks if patterns - {(1 << problem.weeks) - 1} else 0)
        return Frame(
            tuple(words.day_name(problem, day) for day in range(self._days)),
            tuple(
                Band(start, end - start, words.clock(problem, start)) for start, end in pairwise(self._hours)
            ),
            weeks=tuple(_("Week {number}").format(number=week + 1) for week in weeks),
            clock=True,
        )

    @cached_property
    def _days(self) -> int:
        """A weekend is shown only if some class may meet then."""
        return max(days_used(self.problem.times).bit_length(), min(self.problem.days, WORKING_DAYS))

    @cached_property
    def _hours(self) -> list[int]:
        """The slots at which the hours begin, from before the first class to after the last."""
        problem = self.problem
        first = min((time.start for time in problem.times), default=0)
        last = max((time.end for time in problem.times), default=1)
        hours = sorted({hour * problem.slots // 24 for hour in range(49)})
        return [
            h for h in hours if max(x for x in hours if x <= first) <= h <= min(x for x in hours if x >= last)
        ]

    def perspectives(self) -> tuple[Perspective, ...]:
        return tuple(
            Perspective(kind, _(title), _(everyone), owners)
            for kind, (title, everyone) in PERSPECTIVES.items()
            if (owners := self.owners.all(kind))
        )

    def colours(self) -> Sequence[str]:
        return [course.id for course in self.problem.courses]

    def shades(self, owner: str, week: int = 0) -> Sequence[Shade]:
        kind, room = self.owners.find(owner)
        shown = (1 << self._days) - 1
        found = []
        for time in self.problem.rooms[room].unavailable if kind == ROOM else ():
            start, end = max(time.start, self._hours[0]), min(time.end, self._hours[-1])
            if time.weeks >> week & 1 and start < end:
                found += [Shade(Span(day, start, end - start)) for day in bits(time.days & shown)]
        return found
