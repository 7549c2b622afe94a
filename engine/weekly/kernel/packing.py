"""Writes encoded terms, rows, courses and lessons into the kernel's tables."""

from collections import defaultdict
from collections.abc import Iterable

from engine.weekly.kernel.bundles import later_times
from engine.weekly.kernel.encoder import Encoder, Term, needs_counts
from engine.weekly.kernel.guidance import Guidance
from engine.weekly.kernel.numbering import Numbering
from engine.weekly.kernel.records import NOWHERE, Counted, Shape, Tables, TermKind
from engine.weekly.kernel.rows import Row
from engine.weekly.model import Lesson

LAST_LOCK_BIT = 30


class Packer:
    def __init__(
        self,
        tables: Tables,
        numbering: Numbering,
        rows: list[Row],
        encoder: Encoder,
        guidance: Guidance | None,
    ) -> None:
        """Without guidance the instance can price timetables, but not search."""
        self._tables, self._pool = tables, tables.pool
        self._numbering, self._problem = numbering, numbering.problem
        self._rows, self._encoder, self._terms = rows, encoder, encoder.terms
        self._guidance = guidance
        self._cells_of: dict[int, list[int]] = defaultdict(list)
        self._row_courses: list[int] = []
        self._locked = [lesson for lesson in numbering.lessons if lesson.locked and any(lesson.chosen)]

    def pack(self) -> None:
        self._conflicts()
        for row in self._rows:
            self._row(row)
        self._resources()
        self._courses()
        self._lessons()
        for number, term in enumerate(self._terms):
            self._term(number, term)

    def _courses_list(self, courses: Iterable[str]) -> int:
        return self._pool.list(sorted({self._numbering.course[course] for course in courses}))

    def _conflicts(self) -> None:
        """Where a lesson has many pupils, one set of clashing lessons is quicker than a row for each."""
        of_course = self._numbering.of_course
        fixed = [row for row in self._rows if row.exclusive and not row.resources]
        lessons = len(self._numbering.lessons)
        words = (lessons + 63) // 64
        if sum(len(of_course[course]) for row in fixed for course in row.courses) <= lessons * (
            3 + words / 4
        ):
            return
        own = {course: ((1 << len(numbers)) - 1) << numbers.start for course, numbers in of_course.items()}
        clashing = dict.fromkeys(of_course, 0)
        for row in fixed:
            row.exclusive = False
            together = sum(own[course] for course in row.courses)
            for course in row.courses:
                clashing[course] |= together
        self._tables.words = words
        self._tables.conflicts = bytearray().join(
            bits.to_bytes(8 * words, "little") for bits in clashing.values()
        )

    def _row(self, row: Row) -> None:
        courses = set(row.courses)
        courses.update(
            c
            for r in row.resources
            for c, _role in self._problem.roles_for[r]
            if row.only is None or c in row.only
        )
        if row.resources and self._guidance is None:  # By hand, any room can be given to any lesson.
            courses.update(
                c.id for c in self._problem.courses if c.roles and (row.only is None or c.id in row.only)
            )
        elif row.resources:
            courses.update(x.course for x in self._locked_with(row))
        only = 0 if row.only is None else self._pool.table(c.id in row.only for c in self._problem.courses)
        self._row_courses.append(self._courses_list(courses))
        self._tables.row.add(row.edge, only, self._row_courses[-1])

        days: dict[int, list[tuple[Shape, int]]] = defaultdict(list)
        for day, shape, term in row.cells:
            days[day].append((shape, term))
        wholes = self._pool.list(dict.fromkeys(row.wholes))
        by_counts = row.counted
        for day, times in enumerate(self._problem.week.by_day):
            cells = days[day]
            counted = by_counts or any(needs_counts(shape) for shape, _term in cells)
            row.counted |= counted
            simple = [cell for cell in cells if self._terms[cell[1]].separable and not needs_counts(cell[0])]
            parts = tuple((shape, self._terms[term].weight) for shape, term in simple)
            table = self._tables.mask_table(len(times), parts) if parts else 0
            if table:
                cells = [cell for cell in cells if cell not in simple]
            first = len(self._tables.cell)
            hard = [cell for cell in cells if self._terms[cell[1]].hard]
            for shape, term in hard + [cell for cell in cells if not self._terms[cell[1]].hard]:
                self._cells_of[term].append(len(self._tables.cell))
                own = 0 if needs_counts(shape) else self._tables.mask_table(len(times), ((shape, 1),))
                self._cell(shape, term, row, day, own)
            self._tables.row_day.add(table, first, first + len(hard), first + len(cells), wholes, counted)
        row.counted |= row.exclusive or not row.single or bool(row.edge or row.resources)

    def _locked_with(self, row: Row) -> list[Lesson]:
        return [
            x
            for x in self._locked
            if not set(x.chosen).isdisjoint(row.resources) and (row.only is None or x.course in row.only)
        ]

    def _cell(self, shape: Shape, term: int, row: Row, day: int, table: int) -> None:
        self._tables.travels |= shape.measure == Counted.TRAVEL
        self._tables.cell.add(shape.window, term, *shape[1:6], row.number, day, table, shape.places)

    def _resources(self) -> None:
        rows: dict[str | None, list[Row]] = defaultdict(list)
        for row in self._rows:
            for name in row.resources if row.read or row.exclusive else ():
                rows[name].append(row)
        for resource in self._numbering.resources:
            away = 0
            for atom in self._problem.atoms_of[resource] if resource is not None and self._guidance else ():
                away |= self._guidance.invariants.away.get(atom, 0) if self._guidance else 0
            self._tables.resource.add(
                self._pool.list(row.number for row in rows[resource]),
                self._pool.list(row.number for row in rows[resource] if row.exclusive),
                self._pool.table(away >> time & 1 for time in range(self._problem.week.size)),
            )

    def _courses(self) -> None:
        tables, guidance = self._tables, self._guidance
        rows: dict[str, list[Row]] = defaultdict(list)
        for row in self._rows:
            for name in row.courses if row.read or row.exclusive else ():
                rows[name].append(row)
        for course in self._problem.courses:
            own, lessons = rows[course.id], self._numbering.of_course[course.id]
            watches = sorted(
                self._encoder.watches[course.id], key=lambda watch: not self._terms[watch[0]].hard
            )
            hard = [watch[0] for watch in watches if self._terms[watch[0]].hard]
            first, changes = len(tables.watch), 0
            for watch in watches:
                tables.watch.add(*watch)
                changes |= watch[2]
            tables.course.add(
                lessons.start,
                lessons.stop,
                self._pool.list(row.number for row in own if row.counted),
                self._pool.list(row.number for row in own if not row.counted),
                self._pool.list(row.number for row in own if row.exclusive),
                first,
                first + len(hard),
                first + len(watches),
                changes,
                len(tables.role),
                len(course.roles),
                guidance.domains(course) if guidance else 0,
                bool(guidance and guidance.bundles[course.id].allowed),
                guidance.companions(course) if guidance else 0,
                next((term for term in hard if self._terms[term].kind is TermKind.MISSING), -1),
            )
            for position in range(len(course.roles)):
                tables.role.add(*(guidance.role(course, position) if guidance else (0,) * 6))

    def _lessons(self) -> None:
        tables, numbering = self._tables, self._numbering
        movable = []
        for course in self._problem.courses:
            members = self._guidance.bundles[course.id].members if self._guidance else [(course, 0)]
            at = next(i for i, (member, _offset) in enumerate(members) if member is course)
            offset = members[at][1]
            later = self._pool.table(later_times(self._problem.week, offset)) if offset else 0
            for position, number in enumerate(numbering.of_course[course.id]):
                lesson = numbering.lessons[number]
                leader = numbering.of_course[members[0][0].id][position]
                mate = numbering.of_course[members[at + 1][0].id][position] if at + 1 < len(members) else -1
                kept = {min(LAST_LOCK_BIT, role + 1) for role, x in enumerate(lesson.chosen) if x is not None}
                locked = 1 + sum(1 << bit for bit in kept) if lesson.locked else 0
                if leader == number and (not locked or None in lesson.chosen):
                    movable.append(number)
                choices = numbering.first_choice[number]
                ranges = self._links(number)
                tables.lesson.add(numbering.course[course.id], leader, mate, later, locked, choices, *ranges)
        tables.choices = numbering.first_choice[-1]
        tables.movable = self._pool.list(movable)

    def _links(self, lesson: int) -> list[int]:
        groups: tuple[list[tuple[int, int, int, int]], ...] = ([], [], [])
        for other, table, number in self._encoder.links.get(lesson, ()):
            term = self._terms[number]
            fused = term.separable and term.weight < NOWHERE
            groups[2 if fused else not term.hard].append((other, table, number, term.weight if fused else 0))
        ranges = [len(self._tables.link)]
        for group in groups:
            for link in group:
                self._tables.link.add(*link)
            ranges.append(ranges[-1] + len(group))
        return ranges

    def _term(self, number: int, term: Term) -> None:
        data, row = term.data, term.row
        if row is not None and term.windows:
            windows = []
            for cells, limits in term.windows:
                first = len(self._tables.cell)
                for day, shape in cells:
                    self._cell(shape, number, row, day, 0)
                windows += [
                    first,
                    first + len(cells),
                    limits.least,
                    NOWHERE if limits.most is None else limits.most,
                ]
            data = self._pool.list(windows)
        elif term.kind is TermKind.SUM and term.hard:
            data = self._pool.list(self._cells_of.get(number, ()))
        culprits = self._courses_list(term.courses) if term.hard else 0
        if row is not None and (not culprits or row.resources):
            culprits = self._row_courses[row.number]
        self._tables.term.add(
            term.weight,
            term.base,
            *term.bounds(),
            term.unit,
            term.kind,
            term.hard,
            term.curve,
            data,
            culprits,
            -1 if row is None else row.number,
        )
