"""Random schools that use every field of the model and of every rule, under names that are hard to keep."""

import random
from dataclasses import replace
from datetime import date
from fractions import Fraction

from engine.project import Details, Project, Version
from engine.weekly.model import Day, Kind, Period, Resource, Role, Timetable, Week
from engine.weekly.rules.base import Curve
from engine.weekly.rules.catalogue import RULES
from engine.weekly.rules.selection import Selection
from engine.weekly.rules.settings import Sort, settings_of
from tests.support.random_problems import random_problem, random_timetable

AWKWARD = (
    *(
        "=1+1",
        "+55",
        "@home",
        "-",
        "'quoted",
        '"a"; b',
        "a; b",
        "a",
        "A",
        " a ",
        "a  b",
        "two\nlines",
        "tab\there",
    ),
    *(
        "Total",
        "Teacher",
        "Class",
        "Monday",
        "Sem Professor",
        "1/2",
        "2027-02-01",
        "007",
        "1e5",
        "3.50",
        "TRUE",
        "#REF!",
    ),
    *(
        "_x0041_",
        "<b>&amp;",
        "\x01",
        "zero\u200bwidth",
        "e\u0301",
        "é",
        "6° A",
        "6º A",
        "😀",
        "Teacher: a",
        "a | b",
        "x = 2",
    ),
    *("Ana / Rui", "6A, 6B", "[[1]]", "idem", "no limit", "Recreio", "()", "a #2", "long " * 300, ""),
)


class Schools:
    def __init__(self, seed, awkward=True):
        self.rng, self.seed, self.awkward = random.Random(seed), seed, awkward
        self.count = 0

    def text(self):
        self.count += 1
        return self.rng.choice(AWKWARD) if self.awkward else f"Nome ç {self.count}"

    def maybe(self, value, otherwise=None):
        return value if self.rng.random() < 0.3 else otherwise

    def some(self, items, most=3):
        items = list(items)
        return tuple(self.rng.sample(items, self.rng.randint(0, min(most, len(items)))))

    def tags(self):
        return frozenset(self.text() for _ in range(self.rng.choice([0, 0, 2])))

    def extras(self):
        return self.maybe(((self.text(), self.text()),), ()) if self.awkward else ()

    def fraction(self):
        return Fraction(self.rng.randint(0, 5000), self.rng.choice([1, 2, 3, 1000]))

    def slots(self, week):
        return frozenset(self.some(week.slots, 5))

    def period(self, period):
        starts = self.maybe(self.rng.randrange(1380))
        return replace(
            period,
            label=self.maybe(self.text(), ""),
            starts=starts,
            ends=starts and starts + 50,
            shift=self.maybe(self.text(), ""),
            break_after=self.maybe(self.text(), period.break_after),
        )

    def resource(self, resource, week):
        return replace(
            resource,
            name=self.text(),
            disliked=self.slots(week),
            tags=self.tags(),
            size=self.maybe(self.rng.randint(0, 40)),
            building=self.maybe(self.text(), ""),
            vacant=self.maybe(True, False),
            extras=self.extras(),
        )

    def course(self, course, resources):
        ids = [resource.id for resource in resources]
        kind = self.rng.choice(list(Kind))
        among = self.some(resource.id for resource in resources if resource.kind is kind)
        role = Role(
            kind, among, self.maybe(self.text(), ""), self.maybe(True, False), self.maybe(self.fraction())
        )
        fixed = tuple(dict.fromkeys((*self.some(ids, 2), *self.maybe((), course.resources))))
        return replace(
            course,
            id=course.id + (self.maybe(self.text(), "") if self.awkward else ""),
            subject=self.maybe("Same", self.text()),
            resources=fixed,
            roles=(*course.roles, *self.maybe((role,), ())),
            crosses_breaks=self.maybe(True, False),
            doubles=self.rng.randint(0, 2),
            tags=self.tags(),
            size=self.maybe(self.rng.randint(0, 40)),
            features=self.tags(),
            workload=self.maybe(self.fraction()),
            workloads=tuple((x, self.fraction()) for x in self.maybe(fixed, ())),
            extras=self.extras(),
        )

    def selection(self, problem):
        return Selection(
            self.maybe(self.some(problem.resource), ()),
            self.maybe(self.some(problem.course), ()),
            self.maybe(self.some(sorted({course.subject for course in problem.courses})), ()),
            tuple(sorted(self.tags())),
        )

    def value(self, setting, problem):
        rng, week = self.rng, problem.week
        number = setting.least + rng.randint(0, 4)
        return {
            Sort.COUNT: lambda: number,
            Sort.OPTIONAL_COUNT: lambda: self.maybe(None, number),
            Sort.COUNTS: lambda: tuple(number + step for step in range(rng.randint(0, 2))),
            Sort.FLAG: lambda: rng.random() < 0.5,
            Sort.TEXT: self.text,
            Sort.SLOTS: lambda: self.slots(week),
            Sort.WINDOWS: lambda: tuple(self.slots(week) for _ in range(rng.randint(0, 3))),
            Sort.RESOURCES: lambda: self.some(
                r.id for r in problem.resources if setting.kind in ("", r.kind)
            ),
            Sort.COURSES: lambda: self.selection(problem),
        }[setting.sort]()

    def rule(self, kind, problem):
        for _attempt in range(200):
            hard = self.maybe(True, False)
            rule = kind(
                who=self.selection(problem),
                hard=hard,
                weight=Fraction(self.rng.randint(0, 3)) if hard else self.fraction(),
                curve=self.rng.choice(list(Curve)),
                enabled=self.maybe(False, True),
                stacks=self.maybe(True, False),
                note=self.maybe(self.text(), ""),
                **{setting.name: self.value(setting, problem) for setting in settings_of(kind)},
            )
            if not any(rule.faults(problem)):
                return rule
        raise AssertionError(f"No valid {kind.name} was found.")

    def problem(self, share):
        problem = random_problem(self.seed, days=4, periods=5, courses=6, rules=0)
        bells = self.rng.random() < 0.7
        days = (
            Day(self.text(), tuple(self.period(p) if bells else Period() for p in day.periods))
            for day in problem.week.days
        )
        week = Week(tuple(days), self.maybe(2, 1))
        further = (
            Resource(f"x{n}", kind, "") for n, kind in enumerate((Kind.STUDENT, Kind.STUDENT, Kind.OTHER))
        )
        resources = [self.resource(resource, week) for resource in (*problem.resources, *further)]
        self.rng.shuffle(resources)
        courses = tuple(self.course(course, resources) for course in problem.courses)
        problem = replace(
            problem,
            week=week,
            resources=tuple(resources),
            courses=courses,
            name=self.text(),
            extras=self.extras(),
        )
        kinds = list(RULES.values())[self.seed % share :: share]
        return replace(problem, rules=tuple(self.rule(kind, problem) for kind in kinds))

    def project(self, share=10):
        """Any `share` consecutive seeds have every rule between them."""
        problem = self.problem(share)
        lessons = [
            replace(x, locked=bool(x.start) and self.maybe(True, False))
            for x in random_timetable(problem, self.rng).lessons
        ]
        self.rng.shuffle(lessons)
        details = Details(
            self.text(),
            self.text(),
            b"",
            date(2027, 2, 1),
            date(2027, 12, 9),
            (date(2027, 4, 21),),
            "America/Recife",
        )
        project = Project(
            problem,
            Timetable(tuple(lessons)),
            details=details,
            origin="workbook",
            unsupported=self.maybe(("A wish",), ()),
        )
        if not self.awkward:
            return project
        return replace(
            project,
            versions=(
                Version(self.text(), problem, random_timetable(problem, self.rng), "2027-01-05T10:00"),
            ),
            details=replace(details, logo=self.rng.randbytes(self.rng.choice([0, 40_000]))),
            answers={"column:x": "teacher"},
            extras={"fet.rest": self.text()},
        )
