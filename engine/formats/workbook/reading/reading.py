"""One reading of one file, from its sheets to a school."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from engine import limits
from engine.errors import InputError
from engine.formats.importing.fields import TOPIC_OF, Topic
from engine.formats.importing.fields import Field as F
from engine.formats.importing.inquiry import Inquiry, is_lasting
from engine.formats.importing.names import Lookalike
from engine.formats.importing.search import find_tables
from engine.formats.importing.tables import Row, Table, rows_of
from engine.formats.importing.words import Shift
from engine.formats.sheets import Sheet
from engine.formats.stored_models import stored_model
from engine.formats.workbook import School
from engine.formats.workbook.labels import Labels
from engine.formats.workbook.memory import Memory, is_memory, recall
from engine.formats.workbook.reading import about, inference, placements, preparing, sightings, week
from engine.formats.workbook.reading.availability import Availability
from engine.formats.workbook.reading.calendar import Calendar
from engine.formats.workbook.reading.courses import Courses
from engine.formats.workbook.reading.entries import read_entries
from engine.formats.workbook.reading.roster import Roster
from engine.formats.workbook.reading.rules import Rules
from engine.formats.workbook.reading.sightings import Sighting
from engine.i18n import _, listing
from engine.project import Details, Project, Version
from engine.weekly.edits import Draft
from engine.weekly.model import Kind, Period, Problem, Timetable, Week
from engine.weekly.rules import presets
from engine.weekly.rules.base import Rule


class Reading:
    """After `school`, whether or not it raised, the attributes tell what was understood."""

    def __init__(
        self, sheets: Sequence[Sheet], options: Mapping[str, str], base: School | None = None
    ) -> None:
        """`base` is the open project. What the file does not speak of stays as it is there."""
        ours = any(map(is_memory, sheets))
        self.inquiry = Inquiry(options, base.answers if base and not ours else None)
        self.tables: list[Table] = []
        self.lookalikes: list[Lookalike] = []
        self.covered: set[str] = set()
        """The ids of those whose availability the file gives."""
        self._sheets = sheets
        recalled = recall(sheets, self.inquiry)
        self._memory = memory = recalled or Memory()
        self.inquiry.own, self.inquiry.written = recalled is not None, memory.spellings
        self._fresh = base is None or not base.problem.courses
        self._base = base or _remembered(memory)
        self.draft = Draft(self._base.problem, self._base.timetable)
        self._roster = Roster(self.draft, self.inquiry, memory)
        self._courses = Courses(self.draft, self._roster, self.inquiry, memory)
        self._shifts: dict[str, frozenset[Shift]] = defaultdict(frozenset)

    def school(self) -> School:
        """Raises `OpenQuestions` or `InputError`, with everything that there is to ask and to mend."""
        inquiry = self.inquiry
        sheets = preparing.to_search(self._sheets, self._memory)
        self.tables = find_tables(sheets, inquiry, preparing.known_in(self._base.problem))
        self._check_size()
        calendar, seen = self._read_data()
        try:
            edited = self.draft.finish()
        except InputError:
            inquiry.conclude()
            raise
        problem = replace(edited.problem, rules=self._rules(edited.problem, calendar))
        timetable = self._timetable(problem, edited.timetable, calendar, seen)
        school = about.described(
            replace(self._base, problem=problem, timetable=timetable), self.tables, inquiry
        )
        for note in edited.notes:
            inquiry.warn("", note)
        inquiry.conclude()
        remembered = {key: value for key, value in inquiry.answers.items() if is_lasting(key)}
        return replace(school, answers={**school.answers, **remembered}, notices=inquiry.warnings)

    def so_far(self) -> Problem:
        """What was understood while questions are open. It is for showing only."""
        return Problem(
            self.draft.week, tuple(self.draft.resources.values()), tuple(self.draft.courses.values())
        )

    def _check_size(self) -> None:
        """Roughly, before the slow work. A single mistyped number is asked about at its cell instead."""
        loads = (row[F.LESSONS].text for row in rows_of(self.tables, Topic.LESSONS))
        limits.LESSONS.check(sum(int(text) if text.isdecimal() and len(text) < 4 else 1 for text in loads))
        limits.LESSONS.check(sum(1 for _row in rows_of(self.tables, Topic.TIMETABLE)))

    def _read_data(self) -> tuple[Calendar, list[Sighting]]:
        inquiry, roster, tables = self.inquiry, self._roster, self.tables
        has_lessons = any(t.topic is Topic.LESSONS and (t.rows or inquiry.own) for t in tables)
        founding = self._fresh and not has_lessons
        self._refuse_if_empty(founding)
        roster.vote(rows_of(tables, Topic.TIMETABLE if founding else Topic.LESSONS, *TOPIC_OF.values()))
        listed = roster.read_lists(tables)
        self._courses.put(read_entries(tables, roster, inquiry))
        for identity, row in listed:
            roster.describe(identity, row)
        self._courses.read_choices(tables)
        self._courses.enrol(listed)
        self._note_shifts(listed)
        calendar = self._calendar()
        week.settle_day_numbers(calendar, tables, inquiry)
        self.draft.change_week(calendar.week)
        seen = list(sightings.read_sightings(tables, roster, calendar, self._shifts, inquiry, founding))
        if founding:
            seen = [replace(one, owner=None) for one in sightings.merged(seen, inquiry)]
            self._courses.put(sightings.entries_of(seen, inquiry))
        if calendar.inferred and len(set(calendar.shifts)) > 1:
            self._note_shifts_taught(seen, calendar)
        if has_lessons:
            self._remove_missing()
        availability = Availability(self.draft, roster, calendar, self._shifts, inquiry)
        availability.read(tables)
        self.covered = availability.covered
        self._courses.finish()
        self._put_in_order()
        roster.report_overlaps()
        for spellings in roster.spellings.values():
            spellings.report()
            self.lookalikes += spellings.lookalikes
        return calendar, seen

    def _refuse_if_empty(self, founding: bool) -> None:
        useful = any(rows_of(self.tables, Topic.TIMETABLE)) if founding else any(t.rows for t in self.tables)
        beside = founding and bool(self._base.problem.resources) and any(t.rows for t in self.tables)
        if not (useful or beside or (self.inquiry.own and not founding)):
            if not self.inquiry.open and not self.inquiry.faults:
                headers = ", ".join(field.label for field in (F.CLASS, F.SUBJECT, F.TEACHER, F.LESSONS))
                remedy = _("List them under the headers {headers}, one row for each subject of a class.")
                self.inquiry.fault(
                    "", _("No lessons were found in this file."), remedy.format(headers=headers)
                )
            self.inquiry.conclude()

    def _note_shifts(self, listed: Iterable[tuple[str, Row]]) -> None:
        rows: list[tuple[tuple[str, ...], Row]] = [((x,), row) for x, row in listed]
        rows += [((*e.of(Kind.CLASS), *e.of(Kind.TEACHER)), e.row) for e in self._courses.read.values()]
        for identities, row in rows:
            if row[F.SHIFT].text:
                shifts = self.inquiry.shifts(row[F.SHIFT])
                for identity in identities:
                    self._shifts[identity] |= shifts

    def _note_shifts_taught(self, seen: Iterable[Sighting], calendar: Calendar) -> None:
        for one in seen:
            if shift := calendar.shifts[one.slot.period]:
                for identity in one.of(Kind.CLASS) | one.of(Kind.TEACHER):
                    self._shifts[identity] |= {shift}

    def _calendar(self) -> Calendar:
        before, tables = self._base.problem.week, self.tables
        inference.tell_shifts_by_clock(tables)
        calendar = week.stated(tables, before, self.inquiry)
        untouched = self._fresh and set(before.periods) <= {Period()} and before.size in (0, 25)
        if calendar is None and untouched:
            loads: Counter[str] = Counter()
            for course in self.draft.courses.values():
                loads.update({x: course.periods for x in course.resources if self._is_class(x)})
            needs = [(load, self._shifts[identity]) for identity, load in loads.items()]
            if needs or any(rows_of(tables, Topic.TIMETABLE)) or not before.size:
                calendar = inference.infer(
                    tables, needs or [(25 * bool(self.draft.courses), frozenset())], self.inquiry
                )
        return week.with_bells(
            calendar or Calendar(before, Labels(self._base.problem).days), tables, self.inquiry
        )

    def _is_class(self, identity: str) -> bool:
        return self.draft.resources[identity].kind is Kind.CLASS

    def _remove_missing(self) -> None:
        """A file speaks for the classes that it names; one of ours, for all that it was written with."""
        inquiry, before, mentioned = self.inquiry, self._base.problem, self._roster.mentioned
        lacking = [course for course in before.courses if course.id not in self._courses.read]
        written = {kept.id for kept in self._memory.courses}
        if inquiry.own:
            gone = [course.id for course in lacking if course.id in written]
        else:
            gone = [c.id for c in lacking if any(r.id in mentioned for r in before.fixed(c, Kind.CLASS))]
        needed = mentioned.union(*(course.resources for course in lacking if course.id not in written))
        strangers = [
            kept.id for kept in self._memory.resources if kept.id in before.resource and kept.id not in needed
        ]
        message = _("Remove the lessons and people that the file lacks")
        if (gone or strangers) and inquiry.offer("missing", message, "remove", "keep", default=True):
            self.draft.remove_courses(gone)
            if strangers:
                self.draft.remove_resources(strangers)

    def _put_in_order(self) -> None:
        """Those known before stay in their order."""
        draft, kinds = self.draft, list(TOPIC_OF)
        earlier = dict.fromkeys((*self._base.problem.resource, *(kept.id for kept in self._memory.resources)))
        rank = {identity: at for at, identity in enumerate(earlier)}
        order = sorted(
            draft.resources.values(), key=lambda r: (rank.get(r.id, len(rank)), kinds.index(r.kind))
        )
        draft.resources = {resource.id: resource for resource in order}

    def _rules(self, problem: Problem, calendar: Calendar) -> tuple[Rule, ...]:
        if not any(table.topic is Topic.RULES for table in self.tables):
            return problem.rules
        rules = tuple(Rules(problem, self._roster, self._courses, calendar, self.inquiry).read(self.tables))
        if rules == problem.rules or (self._fresh and problem.rules == presets.DEFAULT.rules):
            return rules
        message = _("Take the file's rules, which differ from the project's")
        return rules if self.inquiry.offer("rules", message, "file", "keep", default=False) else problem.rules

    def _timetable(
        self, problem: Problem, kept: Timetable, calendar: Calendar, seen: Sequence[Sighting]
    ) -> Timetable:
        inquiry, own = self.inquiry, self.inquiry.own
        if not any(table.topic is Topic.TIMETABLE for table in self.tables):
            return kept if not self._fresh else kept.fitted(problem)
        seen = [one.among(problem.resource) for one in seen]
        before = stored_model("weekly").fit(problem, Timetable(self._memory.lessons)) if own else kept
        listed = any(table.topic is Topic.TIMETABLE and table.columns for table in self.tables)
        changed = placements.Placements(problem, before, calendar, inquiry).changed(
            self.tables, seen, own and listed
        )
        filed = placements.with_courses(problem, before, changed)
        if self._fresh:
            return filed
        present, shown = placements.by_course(kept), placements.by_course(filed)
        # The project may have moved on since the workbook was written.
        stale = [x for x in shown if x not in changed and Counter(shown[x]) != Counter(present[x])]
        message = _("Take the file's timetable, which differs from the project's")
        if any(lesson.start for x in stale for lesson in shown[x]):
            nothing_placed = not any(lesson.start for lesson in kept.lessons)
            if inquiry.offer("timetable", message, "file", "keep", default=nothing_placed):
                changed |= {course: shown[course] for course in stale}
        if locked := placements.displaced_locks(present, changed):
            names = listing([problem.course_name(problem.course[course]) for course in locked])
            message = _("The file moves locked lessons of {names}. Should they move?").format(names=names)
            choices = {"keep": _("Leave them where they are"), "move": _("Move them")}
            if inquiry.ask("locked", message, "", choices) != "move":
                changed = {course: lessons for course, lessons in changed.items() if course not in locked}
        return placements.with_courses(problem, kept, changed)


def _remembered(memory: Memory) -> School:
    """An empty school, with all that the hidden sheet holds beside the data."""
    model = stored_model("weekly")
    for version in memory.versions:
        model.validate(version.problem)
    versions = (
        Version(v.name, v.problem, model.fit(v.problem, v.timetable), v.saved) for v in memory.versions
    )
    return Project(
        Problem(Week(()), rules=presets.DEFAULT.rules, extras=memory.problem_extras),
        Timetable(),
        tuple(versions),
        origin=memory.origin,
        details=Details(logo=memory.logo),
        answers=memory.answers,
        extras=memory.extras,
    )
