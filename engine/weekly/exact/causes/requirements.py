"""What a school asks for, in the pieces that it could give up, and the words for a set of them."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain, islice, zip_longest

from engine.i18n import _, listing, ngettext
from engine.solving.job import Cause, Remedy
from engine.weekly.exact.causes import remedies
from engine.weekly.exact.causes.loads import lessons
from engine.weekly.exact.causes.remedies import Mending
from engine.weekly.exact.causes.wording import atom_names, course_names, rule_name, target_name, when
from engine.weekly.lowering import Demand
from engine.weekly.model import Course, Kind, Lesson, Problem
from engine.weekly.primitives import AtOnce
from engine.weekly.rules.always import AllPlaced, FitsTheDay, MaxPerDay, NoClashes, RolesFilled, Unavailable

MOST_REMEDIES = 12
MOST_TEACHERS = 6
"""Courses are listed by teacher up to so many."""


@dataclass(frozen=True, eq=False)
class Requirement:
    """One hard rule for one target, or else one locked lesson."""

    demands: tuple[Demand, ...] = ()
    lock: Lesson | None = None

    def of(self, rule: type) -> bool:
        return bool(self.demands) and isinstance(self.demands[0].rule, rule)

    def pieces(self) -> Iterator["Requirement"]:
        """Unavailability can be given up a period at a time."""
        limit = self.demands[0].primitive if self.of(Unavailable) else None
        if isinstance(limit, AtOnce) and limit.times:
            for time in sorted(limit.times):
                yield Requirement(
                    (self.demands[0]._replace(primitive=replace(limit, times=frozenset([time]))),)
                )
        else:
            yield self


def goes_without_saying(demand: Demand) -> bool:
    """No school would give it up, so it always holds and is never named."""
    return isinstance(demand.rule, NoClashes | FitsTheDay | RolesFilled)


def requirements(hard: Iterable[Demand], timetable: Iterable[Lesson]) -> list[Requirement]:
    grouped: dict[Hashable, list[Demand]] = defaultdict(list)
    for demand in hard:
        if not goes_without_saying(demand):
            grouped[id(demand.rule), id(demand.target)].append(demand)
    found = [Requirement(tuple(group)) for group in grouped.values()]
    return found + [Requirement(lock=lesson) for lesson in timetable if lesson.locked]


def as_cause(problem: Problem, conflict: Sequence[Requirement]) -> Cause[Problem]:
    courses = [x.demands[0].target for x in conflict if x.of(AllPlaced)]
    limited = [x.demands[0].target for x in conflict if x.of(MaxPerDay)]
    rules = [x.demands[0] for x in conflict if x.demands and not remedies.is_basic(x.demands[0])]
    locks = [x.lock for x in conflict if x.lock]
    away: dict[str, set[int]] = defaultdict(set)
    for demand in (x.demands[0] for x in conflict if x.of(Unavailable)):
        away[demand.target.id].update(getattr(demand.primitive, "times", ()))

    facts = [
        *_teaching(problem, courses),
        *_absences(problem, away),
        *_daily_limits(problem, limited),
        *_rules(problem, rules),
        *_locks(problem, locks),
    ]
    sorts: list[Iterable[Mending]] = [
        remedies.soften_all(problem, rules),
        _in_turn([remedies.free(problem, [x], [t]) for t in sorted(times)] for x, times in away.items()),
        (remedies.allow_a_day(problem, x, x.max_per_day + 1) for x in limited),
    ]
    found = list(islice(_in_turn(sorts), MOST_REMEDIES))
    if locks:
        found.append(Remedy(_("Unlock or move one of these lessons.")))
    if courses:
        found.append(Remedy(_("Take lessons from one of these courses, or give it another teacher or room.")))
    lead = _("These cannot all hold together:") if len(conflict) > 1 else _("No timetable can keep this:")
    return Cause(" ".join([lead, *facts]), tuple(found))


def _in_turn(sorts: Iterable[Iterable[Mending]]) -> Iterator[Mending]:
    return filter(None, chain.from_iterable(zip_longest(*sorts)))


def _teaching(problem: Problem, courses: Sequence[Course]) -> Iterator[str]:
    """A class or teacher whose every course takes part is named in their place."""
    involved = {course.id for course in courses}
    left = dict.fromkeys(course.id for course in courses)
    by_load: dict[int, list[str]] = defaultdict(list)
    for atom, own in sorted(
        problem.courses_on.items(), key=lambda pair: problem.atom[pair[0]].kind is not Kind.CLASS
    ):
        if len(own) > 2 and involved.issuperset(own) and sum(x in left for x in own) > 1:
            by_load[sum(problem.course[x].periods for x in own)].append(atom)
            left = {x: None for x in left if x not in own}
    for count, atoms in by_load.items():
        text = ngettext("{names} has {lessons}.", "{names} have {lessons} each.", len(atoms))
        yield text.format(names=atom_names(problem, atoms), lessons=lessons(count))
    by_teachers: dict[str, list[Course]] = defaultdict(list)
    for course in map(problem.course.__getitem__, left):
        by_teachers[listing([x.name for x in problem.fixed(course, Kind.TEACHER)])].append(course)
    if len(by_teachers) > MOST_TEACHERS:
        by_teachers = {"": [course for taught in by_teachers.values() for course in taught]}
    for names, taught in by_teachers.items():
        text = _("{courses}: {lessons} with {names}.") if names else "{courses}: {lessons}."
        count = sum(course.periods for course in taught)
        yield text.format(courses=course_names(problem, taught), lessons=lessons(count), names=names)


def _absences(problem: Problem, away: dict[str, set[int]]) -> Iterator[str]:
    alike: dict[frozenset[int], list[str]] = defaultdict(list)
    for atom, times in away.items():
        alike[frozenset(times)].append(atom)
    for shared, atoms in alike.items():
        text = ngettext("{names} is unavailable on {when}.", "{names} are unavailable on {when}.", len(atoms))
        yield text.format(names=atom_names(problem, atoms), when=when(problem.week, shared))


def _daily_limits(problem: Problem, courses: Sequence[Course]) -> Iterator[str]:
    for most in sorted({course.max_per_day or 0 for course in courses}):
        names = course_names(problem, (x for x in courses if (x.max_per_day or 0) == most))
        yield _("At most {lessons} a day of {courses}.").format(lessons=lessons(most), courses=names)


def _rules(problem: Problem, hard: Sequence[Demand]) -> Iterator[str]:
    targets: dict[str, dict[str, None]] = defaultdict(dict)
    for demand in hard:
        targets[rule_name(demand)][target_name(problem, demand)] = None
    for rule, names in targets.items():
        yield _("The rule {rule} applies to {names}.").format(rule=rule, names=listing(list(names)))


def _locks(problem: Problem, locks: Sequence[Lesson]) -> Iterator[str]:
    times: dict[str, list[int]] = defaultdict(list)
    for lesson in locks:
        if lesson.start is not None:
            times[lesson.course].append(problem.week.time(lesson.start))
    for course, starts in times.items():
        name = problem.course_name(problem.course[course])
        yield _("{course} is locked on {when}.").format(course=name, when=when(problem.week, set(starts)))
