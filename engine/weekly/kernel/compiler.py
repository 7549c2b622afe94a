"""Compiles a problem for the kernel, either to price any timetable or to search among clash-free ones."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

from engine.errors import InputError
from engine.i18n import _
from engine.solving.score import Cost
from engine.weekly.evaluator import violations
from engine.weekly.kernel.bundles import Bundle, Bundler
from engine.weekly.kernel.encoder import Encoder, Term
from engine.weekly.kernel.guidance import Guidance
from engine.weekly.kernel.instance import Instance
from engine.weekly.kernel.invariants import Invariants
from engine.weekly.kernel.numbering import Numbering, Plan, by_course
from engine.weekly.kernel.packing import Packer
from engine.weekly.kernel.records import Tables
from engine.weekly.kernel.rows import Rows
from engine.weekly.lowering import Demand, demands, soft_scale
from engine.weekly.model import Course, Lesson, Problem, Timetable
from engine.weekly.primitives import Layout, Track
from engine.weekly.rules.base import Curve

HEAVIEST_WEIGHT = 2**44
"""Of a term, in the kernel's units, so that sums stay within 64 bits."""
_CURVES = {Curve.LINEAR: 0, Curve.QUADRATIC: 1, Curve.STEP: 2}


@dataclass(frozen=True)
class Compiled:
    instance: Instance
    numbering: Numbering
    scale: int
    """The kernel's units of soft cost in one of the user's."""
    empty: Plan
    """Only the locked lessons placed."""
    wish: Plan
    """The timetable to start from, which may have clashes."""
    locked_hard: int = 0
    """What the locked lessons break of the rules that search does not count."""

    def cost(self, hard: int, soft: int) -> Cost:
        return Cost(hard + self.locked_hard, Fraction(soft, self.scale))


def compile_for_pricing(problem: Problem) -> Compiled:
    """Every demand is counted, and any lesson can go anywhere."""
    lessons = by_course(Timetable.empty(problem))
    flexible = {course.id: range(1, course.periods + 1) for course in problem.courses if course.flexible}
    for course in flexible:
        lessons[course] = _with_spares(problem.course[course], lessons[course])
    kinds = {role.kind for course in problem.courses for role in course.roles}
    numbering = Numbering(problem, lessons, (r.id for r in problem.resources if r.kind in kinds))
    lowered = demands(problem)
    tables, scale = Tables(problem.week.first_times), soft_scale(lowered)
    rows, encoder = _encode(tables, numbering, lowered, scale, flexible, (), trusted=False)
    Packer(tables, numbering, rows.all, encoder, None).pack()
    plan = numbering.plan(numbering.lessons)
    return Compiled(Instance(tables), numbering, scale, plan, plan)


def compile_for_search(
    problem: Problem, start: Timetable, lowered: Sequence[Demand] | None = None
) -> Compiled:
    """Clashes and forbidden starts are never made, so they are not counted. Locked lessons stay."""
    lowered = demands(problem) if lowered is None else lowered
    invariants = Invariants(problem, lowered, start)
    given = by_course(start)
    bundler = Bundler(problem, invariants, given)
    lessons = {c.id: _lessons(c, bundler.of[c.id], given[c.id]) for c in problem.courses}
    chosen = {x for lesson in start.lessons if lesson.locked for x in lesson.chosen}
    numbering = Numbering(
        problem, lessons, (r.id for r in problem.resources if problem.roles_for[r.id] or r.id in chosen)
    )
    tables, scale = Tables(problem.week.first_times), soft_scale(lowered)
    counted = [demand for demand in invariants.counted if id(demand) not in bundler.kept]
    flexible = {course: bundle.allowed for course, bundle in bundler.of.items() if bundle.allowed}
    rows, encoder = _encode(
        tables, numbering, counted, scale, flexible, invariants.exclusive, not invariants.locks_clash
    )
    Packer(
        tables, numbering, rows.all, encoder, Guidance(invariants, bundler, numbering, tables.pool, scale)
    ).pack()

    locked = Timetable(tuple(numbering.lessons)).only_locked()
    broken = 0
    if any(lesson.locked for lesson in start.lessons):
        layout = Layout(problem, locked)
        broken = sum(int(v.cost) for demand in invariants.guaranteed for v in violations(demand, layout))
    return Compiled(
        Instance(tables),
        numbering,
        scale,
        numbering.plan(locked.lessons),
        numbering.plan(numbering.lessons),
        broken,
    )


def _with_spares(course: Course, lessons: list[Lesson]) -> list[Lesson]:
    return lessons + [Lesson(course.id, None, 0, (None,) * len(course.roles))] * (
        course.periods - len(lessons)
    )


def _lessons(course: Course, bundle: Bundle, given: list[Lesson]) -> list[Lesson]:
    """A course's lessons in its bundle's cut, in an order that pairs them with those of its mates."""
    lengths = bundle.lengths if course.periods == bundle.members[0][0].periods else (course.periods,)
    free = sorted((x for x in given if not x.locked), key=lambda x: (x.start is None, x.start or ()))
    lessons = [lesson for lesson in given if lesson.locked]
    for length in lengths:
        match = next((i for i, lesson in enumerate(free) if lesson.length == length), None)
        lessons.append(
            Lesson(course.id, None, length, (None,) * len(course.roles)) if match is None else free.pop(match)
        )
    return _with_spares(course, lessons) if bundle.allowed else lessons


def _encode(
    tables: Tables,
    numbering: Numbering,
    counted: Iterable[Demand],
    scale: int,
    flexible: Mapping[str, Iterable[int]],
    exclusive: Iterable[Track],
    trusted: bool,
) -> tuple[Rows, Encoder]:
    size = numbering.problem.week.size
    lengths = {
        course: frozenset(
            {
                1,
                *(numbering.lessons[x].length for x in numbers),
                *(x for x in flexible.get(course, ()) if x <= size),
            }
            - {0}
        )
        for course, numbers in numbering.of_course.items()
    }
    rows = Rows(numbering, {course for course, own in lengths.items() if max(own) > 1}, exclusive, trusted)
    encoder = Encoder(numbering, rows, tables.pool, lengths, set(flexible))
    encode = encoder.encode
    for primitive, rule, _entry, _target in counted:
        weight = (
            rule.weight.numerator * primitive.factor * (1 if rule.hard else scale // rule.weight.denominator)
        )
        if weight > HEAVIEST_WEIGHT:
            raise InputError(
                _("The weights of the rules are too far apart to add up exactly."),
                _("Use weights with fewer digits."),
            )
        if weight:
            encode(primitive, Term(weight, rule.hard, _CURVES[rule.curve]))
    return rows, encoder
