"""Teachers, classes, rooms and courses that have more lessons than they have room for."""

from collections.abc import Iterator
from itertools import groupby, islice

from engine.i18n import _, listing, ngettext
from engine.solving.job import Cause, Remedy
from engine.weekly.exact.causes import remedies
from engine.weekly.exact.causes.census import Census
from engine.weekly.exact.causes.remedies import Mending
from engine.weekly.exact.causes.wording import atom_names, course_names, rule_name
from engine.weekly.lowering import Demand
from engine.weekly.model import Course, Kind, Problem
from engine.weekly.primitives import ChoiceCost, Edge, Measure, Tally, Track, Workload

MOST_ALIKE = 3
"""Remedies of one sort for one cause."""


def lessons(count: int) -> str:
    return ngettext("{count} lesson", "{count} lessons", count).format(count=count)


def periods(count: int) -> str:
    return ngettext("{count} period", "{count} periods", count).format(count=count)


def overloads(census: Census) -> Iterator[Cause[Problem]]:
    problem = census.problem
    named: set[str] = set()
    seen = set()
    for atom, load in census.load.items():
        if load and census.single(atom) and load > census.capacity(atom):
            named.add(atom)
            # The groups of a class repeat its overload in many combinations.
            if (whole := problem.atom[atom].owners[0]) not in seen:
                seen.add(whole)
                yield _overloaded(census, atom)
    for course in census.courses:
        if named.isdisjoint(problem.atoms_in[course.id]):
            yield from islice(_course_causes(census, course), 1)
    for demand in census.hard:
        yield from _shared_days(census, demand, named)
    yield from _contracts(census)


def _overloaded(census: Census, atom: str) -> Cause[Problem]:
    problem, load, free = census.problem, census.load[atom], len(census.free(atom))
    name, room, limits = problem.atom[atom].name, census.capacity(atom), census.limits_on(Track(atom))
    found: list[Mending] = []
    if load > free:
        text = ngettext(
            "{name} has {lessons} but only {count} free period.",
            "{name} has {lessons} but only {count} free periods.",
            free,
        ).format(name=name, lessons=lessons(load), count=free)
        found += _freeing(census, atom, load - free)
    else:
        rules = listing(list(dict.fromkeys(rule_name(x) for x in limits if not remedies.is_basic(x))))
        text = _("{name} has {lessons}, but there is room for only {count} under {rules}.").format(
            name=name, lessons=lessons(load), count=room, rules=rules
        )
    found += remedies.soften_all(problem, limits)
    excess = load - room
    longest = max(census.on[atom], key=lambda course: course.periods)
    if longest.periods > excess:
        found.append(remedies.shorten(problem, longest, longest.periods - excess))
    if problem.atom[atom].kind in (Kind.TEACHER, Kind.ROOM):
        advice = _("Move at least {lessons} of {name} to another teacher or room.")
    else:
        advice = _("Take at least {lessons} from {name}, or add periods to the week.")
    return Cause(text, (*found, Remedy(advice.format(lessons=lessons(excess), name=name))))


def _freeing(census: Census, atom: str, wanted: int) -> Iterator[Mending]:
    """Each day that has enough periods to free; failing that, the most useful periods of the week."""
    slots = census.week.slots
    use = {
        t: sum(x.periods for x in census.on[atom] if census.present(x, t, atom)) for t in census.absent(atom)
    }
    times = sorted((t for t in use if use[t]), key=lambda t: (slots[t].day, -use[t], t))
    days = [list(found)[:wanted] for _day, found in groupby(times, key=lambda t: slots[t].day)]
    ways = [x for x in days if len(x) == wanted] or [sorted(times, key=lambda t: -use[t])[:wanted]]
    for way in sorted(ways, key=lambda way: -sum(use[t] for t in way))[:MOST_ALIKE]:
        if len(way) == wanted:
            yield remedies.free(census.problem, [atom], way)


def _course_causes(census: Census, course: Course) -> Iterator[Cause[Problem]]:
    problem, domains, name = census.problem, census.domains, census.problem.course_name(course)
    for position in range(len(course.roles)):
        if not domains.choices(course, position):
            yield _no_candidate(census, course, position)
    unfit = [] if course.flexible else [x for x in domains.lengths(course) if not domains.starts(course, x)]
    if unfit and unfit[-1] > 1:
        text = _("A block of {count} lessons of {course} fits nowhere in the week.")
        softer = remedies.soften_all(problem, census.limits_of([course]))
        yield Cause(text.format(count=unfit[-1], course=name), (remedies.unblock(problem, course), *softer))
    usable, room = census.usable(course), census.room(course)
    if course.periods > sum(usable):
        text = _("{course} has {lessons}, but can be taught in only {periods}.")
        text = text.format(course=name, lessons=lessons(course.periods), periods=periods(sum(usable)))
        yield Cause(text, tuple(_widening(census, course, room)))
    elif course.periods > sum(room):
        yield _too_few_days(census, course, usable, room)


def _too_few_days(census: Census, course: Course, usable: list[int], room: list[int]) -> Cause[Problem]:
    problem = census.problem
    most, days = max(room), sum(map(bool, room))
    if most and course.periods > most * days:
        atoms = problem.atoms_in[course.id]
        away = [x for x in atoms if len({census.week.slots[t].day for t in census.free(x)}) < len(usable)]
        text = _days_needed(problem, away, [course], course.periods, most, days)
    else:
        text = _("{course} has {lessons}, but at {most} a day only {count} can be placed.").format(
            course=problem.course_name(course),
            lessons=lessons(course.periods),
            most=lessons(most),
            count=sum(room),
        )
    found = list(_widening(census, course, room))
    enough = next(x for x in range(1, course.periods + 1) if sum(min(x, n) for n in usable) >= course.periods)
    if course.max_per_day is not None and course.max_per_day < enough:
        found.insert(0, remedies.allow_a_day(problem, course, enough))
    return Cause(text, tuple(found))


def _shared_days(census: Census, demand: Demand, named: set[str]) -> Iterator[Cause[Problem]]:
    """Several courses that have one most a day between them."""
    problem, week, tally = census.problem, census.week, demand.primitive
    if not isinstance(tally, Tally) or tally.measure is not Measure.LOAD or tally.track.atom is not None:
        return
    courses = [problem.course[x] for x in sorted(tally.track.courses or ()) if x in census.times]
    if len(courses) < 2 or any(not named.isdisjoint(problem.atoms_in[x.id]) for x in courses):
        return
    whole = tally.track.edge is Edge.WHOLE
    count = sum(x.periods if whole else 1 if x.flexible else len(x.lengths) for x in courses)
    usable = set[int]().union(*(census.times[course.id] for course in courses))
    days = {day for day, times in enumerate(week.by_day) if not usable.isdisjoint(times)}
    if count <= len(days):
        return
    most = max((census.domains.most_on(tally.track, day) for day in days), default=0)
    if not most or count <= most * len(days):
        return
    shared = [x for x in problem.atoms_in[courses[0].id] if all(x in problem.atoms_in[y.id] for y in courses)]
    away = [x for x in shared if len({week.slots[t].day for t in census.free(x)}) < len(week.days)]
    found = [remedies.soften(problem, demand)]
    for atom in away:
        closed = (times for day, times in enumerate(week.by_day) if day not in days)
        spare = [x for times in closed if (x := census.absent(atom).intersection(times))]
        if len(spare) >= (wanted := -(-count // most) - len(days)):
            found.append(remedies.free(problem, [atom], set[int]().union(*spare[:wanted])))
    yield Cause(_days_needed(problem, away, courses, count, most, len(days)), tuple(found))


def _days_needed(
    problem: Problem, away: list[str], courses: list[Course], count: int, most: int, days: int
) -> str:
    if away:
        text = _("{name} needs {needed} days for {course}, at {most} a day, but has only {days}.")
    else:
        text = _("{course} needs {needed} days, at {most} a day, but has only {days}.")
    names = {"name": atom_names(problem, away), "course": course_names(problem, courses)}
    return text.format(needed=-(-count // most), most=lessons(most), days=days, **names)


def _widening(census: Census, course: Course, room: list[int]) -> Iterator[Mending]:
    problem, missing = census.problem, course.periods - sum(room)
    limited = max(room) if room != census.usable(course) else course.periods
    most = min(limited, course.max_per_day or course.periods)
    for atom in problem.atoms_in[course.id]:
        absent, gained = census.absent(atom), list[int]()
        for day, times in sorted(enumerate(census.week.by_day), key=lambda pair: room[pair[0]]):
            more = [time for time in times if time in absent and census.present(course, time, atom)]
            gained += more[: max(0, most - room[day])]
        if len(gained) >= missing:
            yield remedies.free(problem, [atom], gained[:missing])
    yield from remedies.soften_all(problem, [*census.daily_limits(course), *census.limits_of([course])])
    if sum(room):
        yield remedies.shorten(problem, course, sum(room))
    else:
        yield Remedy(_("Give it periods in which its teachers, classes and rooms are all available."))


def _no_candidate(census: Census, course: Course, position: int) -> Cause[Problem]:
    if course.roles[position].kind is Kind.ROOM:
        text = _("{course} needs a room, and none of its rooms is allowed.")
    else:
        text = _("{course} needs someone to be chosen, and none of its candidates is allowed.")
    limits = (x for x in census.of_course[course.id] if isinstance(x.primitive, ChoiceCost))
    return Cause(
        text.format(course=census.problem.course_name(course)),
        (*remedies.soften_all(census.problem, limits), Remedy(_("Give it another candidate."))),
    )


def _contracts(census: Census) -> Iterator[Cause[Problem]]:
    problem = census.problem
    for demand in census.hard:
        if not isinstance(load := demand.primitive, Workload):
            continue
        least, most = load.limits
        highest = load.base + sum(share * problem.course[x].periods for x, _role, share in load.shares)
        if most is not None and load.base > most * load.unit:
            text, count = (
                _("{name} already has a load of {count}, which breaks {rule}."),
                -(-load.base // load.unit),
            )
        elif highest < least * load.unit:
            text, count = (
                _("{name} can reach a load of only {count}, which breaks {rule}."),
                highest // load.unit,
            )
        else:
            continue
        text = text.format(name=problem.resource[load.resource].name, count=count, rule=rule_name(demand))
        yield Cause(text, (remedies.soften(problem, demand),))
