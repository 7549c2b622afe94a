"""The rows of each sheet."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from fractions import Fraction

from engine.formats.importing.fields import FIELD_OF, ROLE_COLUMNS, TOPIC_OF, Topic
from engine.formats.importing.fields import Field as F
from engine.formats.importing.values import join
from engine.formats.sheets.writing import Content
from engine.formats.workbook import School
from engine.formats.workbook.labels import SUBJECTS, Labels
from engine.formats.workbook.taught import slots_of
from engine.formats.workbook.terms import Item, Word
from engine.formats.workbook.writing import cells, rules
from engine.formats.workbook.writing.cells import Record
from engine.reports.shapes import clock
from engine.weekly.model import Course, Kind, Period, Resource, Role


class Records:
    def __init__(self, project: School, labels: Labels) -> None:
        self._project, self._problem, self._labels = project, project.problem, labels

    def by_topic(self) -> dict[Topic, list[Record]]:
        """In the order of the sheets."""
        problem = self._problem
        records: dict[Topic, Iterable[Record]] = {
            Topic.LESSONS: map(self._course, problem.courses),
            Topic.UNAVAILABLE: self._unavailable(),
            Topic.WEEK: (
                {F.DAY: label, F.PERIODS: len(day.periods)}
                for label, day in zip(self._labels.days, problem.week.days, strict=True)
            ),
            Topic.RULES: (rules.record(rule, self._labels) for rule in problem.rules),
            Topic.TIMETABLE: self._timetable(),
            Topic.SCHOOL: self._school(),
            Topic.BELLS: self._bells(),
            **{topic: self._resources(kind) for kind, topic in TOPIC_OF.items()},
            Topic.PREFERENCES: self._other_restrictions(),
            Topic.CHOICES: self._choices(),
        }
        return {topic: list(rows) for topic, rows in records.items()}

    def _names(self, identities: Iterable[str | None]) -> dict[F | str, Content]:
        """By the column of their kind."""
        names: dict[Kind, list[str]] = defaultdict(list)
        for identity in dict.fromkeys(identities):
            if identity is not None:
                names[self._problem.resource[identity].kind].append(self._labels.resource[identity])
        return {FIELD_OF[kind]: join(labels) for kind, labels in names.items()}

    def _fixed(self, course: Course) -> list[str]:
        """Students list their own courses."""
        return [x for x in course.resources if self._problem.resource[x].kind is not Kind.STUDENT]

    def _tags(self, tags: Iterable[str]) -> str:
        return join(map(self._labels.item, sorted(tags)))

    def _has_plain_roles(self, course: Course) -> bool:
        kinds = [role.kind for role in course.roles]
        return kinds == [kind for kind in ROLE_COLUMNS if kind in kinds] and all(
            role == Role(role.kind, tuple(dict.fromkeys(role.candidates)))
            and {self._problem.resource[x].kind for x in role.candidates} == {role.kind}
            for role in course.roles
        )

    def _course(self, course: Course) -> Record:
        labels = self._labels
        roles = course.roles if self._has_plain_roles(course) else ()
        candidates: Record = {
            ROLE_COLUMNS[r.kind]: join(labels.resource[x] for x in r.candidates) for r in roles
        }
        return {
            F.CLASS: "-",
            F.TEACHER: "-",
            **self._names(self._fixed(course)),
            F.SUBJECT: labels.text(course.subject, SUBJECTS) or "-",
            F.LESSONS: course.periods,
            F.MAX_PER_DAY: Word.NO_LIMIT.label if course.max_per_day is None else course.max_per_day,
            F.DOUBLES: course.doubles,
            F.BLOCKS: "+".join(map(str, course.blocks)),
            F.FLEXIBLE: cells.flag(course.flexible),
            F.CROSSES_BREAKS: cells.flag(course.crosses_breaks),
            **candidates,
            F.TAGS: self._tags(course.tags),
            F.SIZE: course.size,
            F.FEATURES: self._tags(course.features),
            F.WORKLOAD: cells.number(course.workload),
            F.WORKLOADS: join(f"{labels.anyone(x)} = {Fraction(load)}" for x, load in course.workloads),
            F.COURSE: labels.course(course.id),
        }

    def _choices(self) -> Iterator[Record]:
        for course in self._problem.courses:
            for role in () if self._has_plain_roles(course) else course.roles:
                yield {
                    F.COURSE: self._labels.course(course.id),
                    F.KIND: FIELD_OF[role.kind].label,
                    F.CANDIDATES: join(map(self._labels.anyone, role.candidates)),
                    F.NAME: self._labels.text(role.name),
                    F.OPTIONAL: cells.flag(role.optional),
                    F.WORKLOAD: cells.number(role.workload),
                }

    def _periods(self, resource: Resource, word: Word) -> Iterator[dict[F | str, Content]]:
        name: Record = {FIELD_OF[resource.kind]: self._labels.resource[resource.id]}
        slots = resource.unavailable if word is Word.UNAVAILABLE else resource.disliked
        for slot in sorted(filter(self._problem.week.has, slots)):
            yield {**name, F.DAY: self._labels.days[slot.day], F.PERIOD: slot.period + 1}

    def _unavailable(self) -> Iterator[Record]:
        for teacher in self._problem.of_kind(Kind.TEACHER):
            yield from self._periods(teacher, Word.UNAVAILABLE)

    def _other_restrictions(self) -> Iterator[Record]:
        for resource in self._problem.resources:
            for word in (Word.UNAVAILABLE, Word.DISLIKED)[resource.kind is Kind.TEACHER :]:
                yield from (row | {F.STATE: word.label} for row in self._periods(resource, word))

    def _timetable(self) -> Iterator[Record]:
        """A row names its course by id only where its class and subject do not."""
        problem, labels = self._problem, self._labels
        classes = {course.id: [c.id for c in problem.fixed(course, Kind.CLASS)] for course in problem.courses}
        alike = Counter((course.subject, x) for course in problem.courses for x in classes[course.id])
        rows = []
        for lesson in self._project.timetable.lessons:
            course = problem.course[lesson.course]
            evident = course.subject and {alike[course.subject, x] for x in classes[course.id]} == {1}
            row = {
                **self._names((*self._fixed(course), *lesson.chosen)),
                F.SUBJECT: labels.text(course.subject, SUBJECTS),
                F.LOCKED: cells.flag(lesson.locked),
                F.COURSE: None if evident and not _chooses_class(course) else labels.course(course.id),
            }
            rows += [(slot, str(row.get(F.CLASS, "")), row) for slot in slots_of(problem.week, lesson)]
        for slot, _class, row in sorted(rows, key=lambda entry: entry[:2]):
            yield {F.DAY: labels.days[slot.day], F.PERIOD: slot.period + 1, **row}

    def _school(self) -> Iterator[Record]:
        text, details, cycle = self._labels.text, self._project.details, self._problem.week.cycle
        items: list[tuple[Item, Content]] = [
            (Item.NAME, text(self._problem.name)),
            (Item.CYCLE, cycle if cycle > 1 else None),
            (Item.HEADING, text(details.heading)),
            (Item.FOOTER, text(details.footer)),
            (Item.TERM_START, details.term_start),
            (Item.TERM_END, details.term_end),
            *((Item.HOLIDAY, day) for day in details.holidays),
            (Item.TIME_ZONE, text(details.time_zone)),
            *((Item.UNSUPPORTED, text(wish)) for wish in self._project.unsupported),
        ]
        return ({F.ITEM: item.label, F.VALUE: value} for item, value in items if value)

    def _bells(self) -> Iterator[Record]:
        """A row with no day holds for every day."""
        days = self._problem.week.days
        longest = max((day.periods for day in days), key=len, default=())
        alike = all(day.periods == longest[: len(day.periods)] for day in days)
        rows = [("", longest)] if alike else zip(self._labels.days, (d.periods for d in days), strict=True)
        for label, periods in rows:
            for number, period in enumerate(periods, 1):
                if period != Period():
                    yield {
                        F.DAY: label,
                        F.PERIOD: number,
                        F.LABEL: self._labels.text(period.label),
                        F.STARTS: clock(period.starts),
                        F.ENDS: clock(period.ends),
                        F.SHIFT: self._labels.text(period.shift),
                        F.BREAK: cells.flag(period.break_after is not None),
                        F.BREAK_NAME: self._labels.text(period.break_after or ""),
                        F.CLOSED: cells.flag(period.closed),
                    }

    def _resources(self, kind: Kind) -> list[Record]:
        """None where the lessons say all that there is to say."""
        labels = self._labels
        attended: dict[str, list[str]] = defaultdict(list)
        for course in self._problem.courses:
            for identity in course.resources:
                attended[identity].append(course.id)
        resources = self._problem.of_kind(kind)
        rows: list[Record] = [
            {
                F.COURSES: join(map(labels.course, attended[r.id])) if kind is Kind.STUDENT else None,
                F.SIZE: r.size,
                F.TAGS: self._tags(r.tags),
                F.BUILDING: labels.text(r.building),
                F.PARENT: None if r.parent is None else labels.anyone(r.parent),
                F.DIVISION: labels.text(r.division),
                F.MEMBERS: join(map(labels.anyone, r.members)),
                F.VACANT: cells.flag(r.vacant),
            }
            for r in resources
        ]
        silent = all(value in (None, "") for row in rows for value in row.values())
        if silent and all(attended[r.id] for r in resources):
            return []
        return [
            {FIELD_OF[kind]: labels.resource[r.id], **row} for r, row in zip(resources, rows, strict=True)
        ]


def _chooses_class(course: Course) -> bool:
    return any(role.kind is Kind.CLASS for role in course.roles)
