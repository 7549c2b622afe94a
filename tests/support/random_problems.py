"""Tiny random problems that use every primitive, with every option."""

import random
from dataclasses import dataclass, replace
from fractions import Fraction

from engine.weekly import primitives as p
from engine.weekly.model import Course, Day, Kind, Lesson, Period, Problem, Resource, Role, Timetable, Week
from engine.weekly.primitives import relations as r
from engine.weekly.rules.base import Curve, GroupRule, Topic


@dataclass(frozen=True, kw_only=True)
class Bare(GroupRule):
    """A rule that is one given primitive."""

    name = "bare"
    title = summary = "A primitive"
    topic = Topic.ADVANCED

    primitive: p.Primitive

    def lower(self, problem, target):
        yield self.primitive

    def explain(self, layout, target, breach):
        return repr(self.primitive)


def random_problem(
    seed, days=3, periods=4, courses=5, rules=6, kinds=None, hard_share=0.3, roles=True, flexible=True
):
    """`days` and `periods` are upper limits; `kinds` picks among the keys of `MAKERS`."""
    rng = random.Random(seed)
    week = Week(tuple(_day(rng, day, periods) for day in range(rng.randint(min(2, days), days))))
    resources = _resources(rng, week)
    problem = Problem(week, resources, tuple(_course(rng, n, roles, flexible) for n in range(courses)))
    entries = []
    for _ in range(rules):
        primitive = MAKERS[rng.choice(list(kinds or MAKERS))](rng, problem)
        if primitive is not None:
            hard = rng.random() < hard_share
            weight = Fraction(rng.randint(1, 5), 1 if hard else rng.choice([1, 1, 2, 3]))
            curve = rng.choice([Curve.LINEAR, Curve.LINEAR, *Curve])
            primitive = replace(primitive, factor=rng.choice([1, 1, 2]))
            entries.append(Bare(primitive=primitive, hard=hard, weight=weight, curve=curve))
    return replace(problem, rules=tuple(entries))


def random_lesson(problem, lesson, rng):
    """The lesson anywhere at all, with any resources of the right kinds."""
    starts = problem.week.slots[: max(0, problem.week.size - lesson.length + 1)]
    start = rng.choice(starts) if starts and rng.random() < 0.85 else None
    roles = problem.course[lesson.course].roles
    chosen = tuple(
        rng.choice([None, *role.candidates * 2, *(x.id for x in problem.of_kind(role.kind))])
        for role in roles
    )
    return replace(lesson, start=start, chosen=chosen)


def random_timetable(problem, rng):
    lessons = []
    for course in problem.courses:
        for length in _blocks(rng, course.periods) if course.flexible else course.lengths:
            lessons.append(random_lesson(problem, Lesson(course.id, None, length), rng))
    return Timetable(tuple(lessons))


def _day(rng, number, periods):
    def period():
        return Period(break_after="" if rng.random() < 0.1 else None, closed=rng.random() < 0.04)

    return Day(f"Day {number + 1}", tuple(period() for _ in range(rng.randint(max(1, periods - 1), periods))))


def _resources(rng, week):
    def make(name, kind, **details):
        return Resource(name, kind, name, frozenset(s for s in week.slots if rng.random() < 0.05), **details)

    return (
        *(make(name, Kind.TEACHER) for name in ("t1", "t2", "t3")),
        *(make(name, Kind.CLASS) for name in ("c1", "c2")),
        *(make(name, Kind.CLASS, parent="c2", division=name[0]) for name in ("a1", "a2", "b1", "b2")),
        *(make(name, Kind.ROOM) for name in ("r1", "r2", "r3")),
        make("hall", Kind.ROOM, members=("r1", "r2")),
    )


def _blocks(rng, periods):
    blocks = []
    while sum(blocks) < periods:
        blocks.append(rng.randint(1, min(2, periods - sum(blocks))))
    return tuple(blocks)


def _course(rng, number, roles, flexible):
    periods = rng.randint(1, 3)
    fixed, open_roles = [rng.choice(["c1", "c1", "c2", "a1", "a2", "b1"])], []
    if roles and rng.random() < 0.25:
        open_roles.append(Role(Kind.TEACHER, tuple(rng.sample(["t1", "t2", "t3"], 2))))
    else:
        fixed.append(rng.choice(["t1", "t2", "t3"]))
    if roles and rng.random() < 0.5:
        open_roles.append(
            Role(Kind.ROOM, tuple(rng.sample(["r1", "r2", "r3", "hall"], 2)), optional=rng.random() < 0.3)
        )
    elif rng.random() < 0.4:
        fixed.append(rng.choice(["r1", "r2", "r3"]))
    return Course(
        f"k{number}",
        f"Subject {number}",
        periods,
        tuple(fixed),
        tuple(open_roles),
        blocks=_blocks(rng, periods) if rng.random() < 0.4 else (),
        flexible=flexible and rng.random() < 0.3,
        max_per_day=rng.choice([None, None, 2]),
    )


def _some_course(rng, problem):
    return rng.choice(problem.courses).id


def _some_times(rng, times, share=0.5):
    return tuple(time for time in times if rng.random() < share)


def _limits(rng, high=3):
    least = rng.choice([0, 0, rng.randint(0, high - 1)])
    return p.Limits(least, rng.choice([None, least, least + rng.randint(0, high)]))


def _track(rng, problem):
    atom = rng.choice(list(problem.atom))
    courses = frozenset(_some_course(rng, problem) for _ in range(rng.randint(1, 4)))
    edge = rng.choice([p.Edge.WHOLE] * 3 + list(p.Edge))
    return p.Track(*rng.choice([(atom, None), (atom, None), (None, courses), (atom, courses)]), edge)


def _roles(problem):
    return [(course.id, role) for course in problem.courses for role in range(len(course.roles))]


def _tally(rng, problem):
    week = problem.week
    windows = rng.choice(
        [
            week.by_day,
            week.by_stretch,
            tuple(_some_times(rng, day, 0.75) for day in week.by_day),
            tuple(_some_times(rng, range(week.size), 0.6) for _ in range(rng.randint(1, 2))),
        ]
    )
    each = rng.choice([p.NONE, _limits(rng), tuple(_limits(rng) for _ in windows) or p.NONE])
    total = rng.choice([p.NONE, _limits(rng)])
    measure = rng.choice(list(p.Measure))
    return p.Tally(_track(rng, problem), measure, windows, each, total, rng.randint(1, 3), rng.random() < 0.5)


def _at_once(rng, problem):
    times = rng.choice([None, frozenset(_some_times(rng, range(problem.week.size), 0.3))])
    return p.AtOnce(_track(rng, problem), rng.randint(int(times is None), 2), times)


def _start_cost(rng, problem):
    costs = tuple(rng.choice([0, 0, 0, 1, 3]) for _ in range(problem.week.size))
    return p.StartCost(
        _some_course(rng, problem), costs, rng.choice(list(p.Basis)), rng.choice([None, None, 1, 2])
    )


def _block_count(rng, problem):
    sizes = rng.choice([p.ANY, p.Limits(1, 1), p.Limits(2, 3)])
    return p.BlockCount(_some_course(rng, problem), _limits(rng), rng.choice([None, 1, 2]), sizes)


def _choice_cost(rng, problem):
    if not _roles(problem):
        return None
    course, role = rng.choice(_roles(problem))
    costs = {x: rng.randint(0, 2) for x in problem.course[course].roles[role].candidates[: rng.randint(1, 2)]}
    return p.ChoiceCost(
        course, role, costs, rng.randint(0, 2), rng.randint(0, 2), rng.random() < 0.5, rng.random() < 0.5
    )


def _distinct(rng, problem):
    roles = tuple(role for role in _roles(problem) if rng.random() < 0.6)
    return p.Distinct(roles, frozenset(rng.sample(["r1", "t1", "c1"], rng.randint(0, 1))), rng.randint(1, 2))


def _workload(rng, problem):
    shares = tuple((course, role, rng.randint(1, 3)) for course, role in _roles(problem))
    return p.Workload(
        rng.choice(["t1", "t2", "r1", "r3"]), _limits(rng), rng.randint(0, 2), shares, rng.randint(1, 3)
    )


def _pair(rng, problem):
    relation = rng.choice(
        [
            r.SameStart(),
            r.SamePeriod(),
            r.DaysApart(rng.randint(0, 2)),
            r.Consecutive(),
            r.Adjacent(),
            r.Ordered(rng.random() < 0.5),
            r.Separation(*_limits(rng)),
            r.LeastGap(rng.randint(1, 2)),
            r.Proximity((0, 4, 2, 1)),
        ]
    )
    first, second = _some_course(rng, problem), _some_course(rng, problem)
    return p.Pair(first, second, relation, first != second and rng.random() < 0.2)


def _succession(rng, problem):
    times = range(problem.week.size)
    return p.Succession(
        _track(rng, problem), _track(rng, problem), tuple(_some_times(rng, times, 0.2) for _ in times)
    )


def _travel(rng, problem):
    places = {room: rng.randint(0, 2) for room in rng.sample(["r1", "r2", "r3", "hall"], 3)}
    return p.Travel(
        _track(rng, problem), places, rng.choice([None, 1, 2]), rng.choice([0, 0, 1]), rng.choice([0, 0, 1])
    )


MAKERS = {
    "unplaced": lambda rng, problem: p.Unplaced(_some_course(rng, problem)),
    "start-cost": _start_cost,
    "block-count": _block_count,
    "choice-cost": _choice_cost,
    "distinct": _distinct,
    "workload": _workload,
    "at-once": _at_once,
    "tally": _tally,
    "pair": _pair,
    "linked": lambda rng, problem: p.Linked(
        tuple(c.id for c in rng.sample(problem.courses, min(len(problem.courses), rng.randint(2, 3))))
    ),
    "succession": _succession,
    "travel": _travel,
}
