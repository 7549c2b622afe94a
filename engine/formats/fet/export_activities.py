"""Any school's lessons as FET's activities, and the constraints that pin them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import count
from typing import NamedTuple

from engine.formats.fet import kinds
from engine.formats.fet.export_names import Unique
from engine.formats.fet.export_people import STAFF, People
from engine.formats.fet.markup import Children, Markup, constraint, counted
from engine.formats.fet.school import COMMENTS, GROUP
from engine.formats.safe_xml import LARGEST_INTEGER
from engine.weekly.model import Lesson, Problem, Timetable
from engine.weekly.rules.lookups import PUPILS
from engine.weekly.rules.selection import Selection


class Part(NamedTuple):
    """A lesson, with its activity's id."""

    id: int
    lesson: Lesson


def _number(text: str) -> int | None:
    fits = text.isascii() and text.isdecimal() and len(text) < 11 and text == str(int(text))
    return int(text) if fits and int(text) <= LARGEST_INTEGER else None


@lru_cache(maxsize=1024)
def _pin(kind: str, note: str, *where: tuple[str, object]) -> tuple[str, str, str]:
    """Cut where the id goes, since thousands of pins differ in nothing else."""
    children = {tag: list(x) if isinstance(x, tuple) else x for tag, x in where}
    text = constraint(kind, {"Activity_Id": "", **children, "Permanently_Locked": False}, note=note)
    return text.partition("</Activity_Id>")


def time_pin(part: Part, day: str, hour: str) -> Markup:
    note = "" if part.lesson.locked else kinds.PIN
    before, end, after = _pin(
        "ActivityPreferredStartingTime", note, ("Preferred_Day", day), ("Preferred_Hour", hour)
    )
    return Markup(f"{before}{part.id}{end}{after}")


def room_pin(part: Part, room: Children) -> Markup:
    where = ((tag, tuple(x) if isinstance(x, list) else x) for tag, x in room.items())
    before, end, after = _pin("ActivityPreferredRoom", kinds.PIN, *where)
    return Markup(f"{before}{part.id}{end}{after}")


class Activities:
    """A course that came from FET keeps its id. Any other is split into an activity for each lesson."""

    def __init__(self, problem: Problem, timetable: Timetable, reserved: Iterable[int] = ()) -> None:
        self.problem = problem
        lessons: dict[str, list[Lesson]] = {course.id: [] for course in problem.courses}
        for lesson in timetable.lessons:
            lessons[lesson.course].append(lesson)
        numbers = {course: _number(course) for course, own in lessons.items() if len(own) == 1}
        taken = set(reserved)
        kept = {course: n for course, n in numbers.items() if n is not None and n not in taken}
        taken.update(kept.values())
        fresh = count(max(taken, default=0) + 1)
        self.of = {
            course: [Part(kept[course] if course in kept else next(fresh), lesson) for lesson in own]
            for course, own in lessons.items()
        }
        self.kept = kept
        """The ids that courses brought with them."""
        self.tags = Unique(sorted({tag for course in problem.courses for tag in course.tags}))
        self._made: dict[frozenset[str], str] = {}

    def ids(self, courses: Iterable[str]) -> list[int]:
        return [part.id for course in courses for part in self.of[course]]

    def listed(self, courses: Iterable[str]) -> Children:
        return counted("Activity_Id", self.ids(courses), "Activities")

    def tag(self, selection: Selection) -> str:
        """A tag that just these courses have, made up if there is none."""
        if len(selection.tags) == 1 and selection == Selection(tags=selection.tags):
            self.tags.taken[selection.tags[0]] = None
            return selection.tags[0]
        chosen = selection.pick_courses(self.problem)
        courses = frozenset(course.id for course in chosen)
        if courses not in self._made:
            self._made[courses] = self.tags(", ".join(list(dict.fromkeys(x.subject for x in chosen))[:3]))
        return self._made[courses]

    def _groups(self, others: Sequence[tuple[int, int, int]]) -> dict[int, tuple[int, int]]:
        """By id: its group and the group's length. FET wants a group's ids to run on from the group's own."""
        members: dict[int, dict[int, int]] = defaultdict(dict)
        for identity, group, length in others:
            members[group][identity] = length
        for course in self.problem.courses:
            parts = self.of[course.id]
            if course.id in self.kept:
                group = _number(dict(course.extras).get(GROUP, "")) or 0
            else:
                group = parts[0].id if len(parts) > 1 else 0
            members[group].update((part.id, part.lesson.length) for part in parts)
        found: dict[int, tuple[int, int]] = {}
        for group, lengths in members.items():
            if group and len(lengths) > 1 and sorted(lengths) == list(range(group, group + len(lengths))):
                found.update(dict.fromkeys(lengths, (group, sum(lengths.values()))))
        return found

    def written(self, people: People, others: Sequence[tuple[int, int, int]]) -> Iterator[dict[str, object]]:
        """`others` are the id, group and length of each inactive activity."""
        problem, groups = self.problem, self._groups(others)
        made: dict[str, list[str]] = defaultdict(list)
        for courses, tag in self._made.items():
            for tagged in courses:
                made[tagged].append(tag)
        for course in problem.courses:
            for identity, lesson in self.of[course.id]:
                held = [problem.resource[x] for x in (*course.resources, *lesson.chosen) if x is not None]
                staff = dict.fromkeys(a for x in held if x.kind in STAFF for a in problem.atoms_of[x.id])
                group, total = groups.get(identity, (0, lesson.length))
                yield {
                    "Teacher": [people.teachers[atom] for atom in staff if atom in people.teachers],
                    "Subject": course.title,
                    "Activity_Tag": [*sorted(course.tags), *made[course.id]],
                    "Students": list(dict.fromkeys(people.students[x.id] for x in held if x.kind in PUPILS)),
                    "Duration": lesson.length,
                    "Total_Duration": total,
                    "Id": identity,
                    "Activity_Group_Id": group,
                    "Number_Of_Students": [] if course.size is None else course.size,
                    "Active": True,
                    "Comments": dict(course.extras).get(COMMENTS, ""),
                }
