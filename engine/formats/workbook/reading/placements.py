"""The timetable that a file shows, laid over the one that there was.

The list and each class's or teacher's grid are views of one timetable. Whatever a view shows differently
from the timetable before is an edit, so a lesson moved in one grid is moved though the others still show it
in its old place.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from engine.formats.importing.fields import Topic
from engine.formats.importing.inquiry import Inquiry, cell_key
from engine.formats.importing.tables import Table
from engine.formats.sheets import Cell
from engine.formats.workbook.reading.calendar import Calendar
from engine.formats.workbook.reading.matching import Matcher
from engine.formats.workbook.reading.sightings import Sighting
from engine.formats.workbook.taught import Taught, lessons_of, periods_of
from engine.i18n import _
from engine.weekly.model import Course, Kind, Lesson, Problem, Slot, Timetable

Lessons = dict[str, list[Lesson]]
"""By course."""


@dataclass
class Edit:
    """What one view changes in one course."""

    cell: Cell
    removed: Counter[Taught]
    added: Counter[Taught]


def by_course(timetable: Timetable) -> Lessons:
    lessons: Lessons = defaultdict(list)
    for lesson in timetable.lessons:
        lessons[lesson.course].append(lesson)
    return lessons


def with_courses(problem: Problem, timetable: Timetable, changed: Lessons) -> Timetable:
    """In the order that it had, as far as nothing changes."""
    lessons = [lesson for lesson in timetable.lessons if lesson.course not in changed]
    result = Timetable((*lessons, *(x for course in changed.values() for x in course))).fitted(problem)
    return timetable if Counter(result.lessons) == Counter(timetable.lessons) else result


class Placements:
    def __init__(self, problem: Problem, before: Timetable, calendar: Calendar, inquiry: Inquiry) -> None:
        self._problem, self._calendar, self._inquiry = problem, calendar, inquiry
        self._lessons = by_course(before)
        self._before = {course: periods_of(problem, lessons) for course, lessons in self._lessons.items()}
        self._matcher = Matcher(problem, self._before, inquiry)
        self._edits: dict[str, list[Edit]] = defaultdict(list)

    def changed(self, tables: Sequence[Table], sightings: Sequence[Sighting], whole: bool) -> Lessons:
        """The new lessons of each course that differs. A list that is `whole` unplaces what it lacks."""
        views: dict[tuple[str, str | None], list[Sighting]] = defaultdict(list)
        for seen in sightings:
            views[seen.table.corner.sheet if seen.owner else "", seen.owner].append(seen)
        listed = views.pop(("", None), [])
        found = self._matcher.match(listed)
        corner = next((t.corner for t in tables if t.topic is Topic.TIMETABLE), Cell("", 1, 1))
        for course in self._problem.course if whole else list(found):
            self._compare(course, self._before.get(course, []), found[course], corner)
        shown: dict[int, set[Slot]] = {}
        for (_sheet, owner), view in views.items():
            grids = {id(seen.table): seen.table for seen in view}
            shown |= {key: self._shown(table) for key, table in grids.items() if key not in shown}
            self._read_grid(owner or "", view, set().union(*(shown[key] for key in grids)))
        return {
            course: self._apply(self._problem.course[course], edits) for course, edits in self._edits.items()
        }

    def _shown(self, table: Table) -> set[Slot]:
        slots = set()
        for text, when in {(day.text, when) for day, when in table.periods}:
            day = self._calendar.day(text)
            if day is not None and (at := self._calendar.position(day, when)) is not None:
                slots.add(Slot(day, at))
        return slots

    def _read_grid(self, owner: str, view: Sequence[Sighting], shown: set[Slot]) -> None:
        found = self._matcher.match(view)
        for course in dict.fromkeys((*self._matcher.courses_of[owner], *found)):
            always = owner in self._matcher.involved[course]
            there = [
                p for p in self._before.get(course, ()) if p.slot in shown and (always or owner in p.chosen)
            ]
            self._compare(course, there, found[course], view[0].table.corner)

    def _compare(
        self, identity: str, before: Sequence[Taught], seen: Sequence[Sighting], corner: Cell
    ) -> None:
        course, spare = self._problem.course[identity], sorted(before)
        staying = {period.slot for period in before}
        now = []
        for one in sorted(seen, key=lambda one: (one.slot not in staying, one.slot)):
            fresh = self._taught(course, one, None)
            earlier = max(spare, key=lambda p: (p == fresh, p.slot == one.slot), default=None)
            if earlier is not None:
                spare.remove(earlier)
            now.append(self._taught(course, one, earlier))
        removed, added = Counter(before) - Counter(now), Counter(now) - Counter(before)
        if removed or added:
            arrived = {period.slot for period in added}
            cell = next((one.row.anchor for one in seen if one.slot in arrived), corner)
            self._edits[identity].append(Edit(cell, removed, added))

    def _taught(self, course: Course, seen: Sighting, earlier: Taught | None) -> Taught:
        """What the view does not show stays as it was in the `earlier` period."""
        resource, roles = self._problem.resource, {role.kind for role in course.roles}
        named = {x for names in seen.names.values() for x in names}.difference(course.resources)
        if any(resource[x].kind is Kind.ROOM for x in named) and Kind.ROOM not in roles:
            message = _("{course} has no choice of rooms, so the room named here was not used.")
            message = message.format(course=self._problem.course_name(course))
            self._inquiry.warn_once(seen.row.anchor.place, message, _("List its possible rooms."))
        chosen = {x for x in named if resource[x].kind in roles}
        if earlier and (seen.owner or seen.locked is None):
            silent = roles - {resource[x].kind for x in chosen}
            chosen.update(x for x in earlier.chosen if resource[x].kind in silent)
        was_locked = bool(earlier and earlier.locked)
        locked = bool(seen.locked) or (was_locked and (seen.locked is None or not self._inquiry.own))
        return Taught(seen.slot, tuple(sorted(chosen)), locked)

    def _apply(self, course: Course, edits: Sequence[Edit]) -> list[Lesson]:
        before, name = Counter(self._before.get(course.id, ())), self._problem.course_name(course)
        taught = _combined(before, edits)
        if len(taught) > course.periods:
            choices = {cell_key(edit.cell): edit.cell.place for edit in edits}
            message = _("The sheets disagree on where {course} is. Which is right?").format(course=name)
            cell = edits[-1].cell
            answer = self._inquiry.ask(f"moved:{cell_key(cell)}", message, cell.place, choices)
            taught = _combined(before, [edit for edit in edits if cell_key(edit.cell) == answer][:1])
        lessons, left = lessons_of(self._problem, course, taught[: course.periods], self._lessons[course.id])
        if left:
            message = _(
                "The periods of {course} do not make its blocks, {blocks}, so some were left unplaced."
            )
            blocks = "+".join(map(str, course.lengths))
            self._inquiry.warn(edits[0].cell.place, message.format(course=name, blocks=blocks))
        return lessons


def _combined(before: Counter[Taught], edits: Iterable[Edit]) -> list[Taught]:
    """Views that add a period in the same slot add it once, as the one that says most about it."""
    removed: Counter[Taught] = Counter()
    added: dict[Slot, list[Taught]] = {}
    for edit in edits:
        removed |= edit.removed
        for slot in {period.slot for period in edit.added}:
            here = [period for period in edit.added.elements() if period.slot == slot]
            added[slot] = max(added.get(slot, []), here, key=lambda ps: sum(1 + len(p.chosen) for p in ps))
    return [*(before - removed).elements(), *(period for slot in sorted(added) for period in added[slot])]


def displaced_locks(before: Mapping[str, Sequence[Lesson]], changed: Lessons) -> list[str]:
    """The courses that would have a locked lesson moved or unplaced."""
    return [
        course
        for course, lessons in changed.items()
        if not {x.start for x in before.get(course, ()) if x.locked} <= {x.start for x in lessons}
    ]
