"""Several lessons that compete for too few teachers, rooms or periods."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import accumulate, islice, product

from engine.i18n import _, ngettext
from engine.mip.matrix import look
from engine.solving.job import Cause, Remedy
from engine.weekly.exact.causes import remedies
from engine.weekly.exact.causes.census import Census
from engine.weekly.exact.causes.loads import MOST_ALIKE, lessons, periods
from engine.weekly.exact.causes.matching import Matching
from engine.weekly.exact.causes.remedies import Mending
from engine.weekly.exact.causes.wording import atom_names, course_names, when
from engine.weekly.model import Course, Kind, Problem
from engine.weekly.primitives import Track, Workload

MOST_POOLS = 300
MOST_TO_FREE = 8


def bare_periods(census: Census) -> Iterator[Cause[Problem]]:
    """Classes that are never free each need a teacher, and a room, of their own in every period."""
    full, taken = [], set[str]()
    for atom in census.problem.atom.values():
        courses = {course.id for course in census.on[atom.id]}
        is_full = atom.kind is Kind.CLASS and census.load[atom.id] == len(census.free(atom.id))
        # One lesson can serve two classes, so only classes that share no course are counted.
        if courses and is_full and census.single(atom.id) and taken.isdisjoint(courses):
            full.append(atom.id)
            taken |= courses
    for kind in (Kind.TEACHER, Kind.ROOM):
        needs = {x: _needs(census, census.problem.course[x], kind) for x in taken}
        for time in range(census.week.size):
            look(census.domains.stop)
            yield from _bare_period(census, full, needs, kind, time)


def _needs(census: Census, course: Course, kind: Kind) -> list[str] | None:
    """Atoms of a kind, of which each of its lessons occupies one. With none, it can do without."""
    problem = census.problem
    for atom in problem.atoms_in[course.id]:
        if problem.atom[atom].kind is kind and census.single(atom):
            return [atom]
    pools = (_pool(census, course, position) for position, x in enumerate(course.roles) if x.kind is kind)
    return next(filter(None, pools), None)


def _pool(census: Census, course: Course, role: int) -> list[str] | None:
    """One atom of each candidate for a role that must be filled."""
    atoms = [x and census.problem.atoms_of[x] for x in census.domains.choices(course, role)]
    firsts = [x[0] for x in atoms if x and census.single(x[0])]
    return list(dict.fromkeys(firsts)) if len(firsts) == len(atoms) else None


def _bare_period(
    census: Census, full: list[str], needs: dict[str, list[str] | None], kind: Kind, time: int
) -> Iterator[Cause[Problem]]:
    problem, at_once = census.problem, census.domains.at_once
    options = {}
    for group in full:
        possible = [needs[x.id] for x in census.on[group] if time in census.times[x.id]]
        # With no course possible, the blame may lie with another kind.
        possible = possible or [needs[x.id] for x in census.on[group]]
        if at_once(Track(group))[time] and time not in census.shut and None not in possible:
            options[group] = [x for atoms in possible for x in atoms or () if at_once(Track(x))[time]]
    matching = Matching(options)
    unserved = [group for group in options if not matching.ask(group)]
    if not unserved:
        return
    crowd, able = [x for x in full if x in matching.crowd], matching.contested
    first = ngettext(
        "{classes} must have a lesson in every period.",
        "{classes} must each have a lesson in every period.",
        len(crowd),
    )
    if kind is Kind.ROOM:
        second = _("On {when} no room is available for that.")
        if able:
            second = _("On {when} that takes {needed} rooms, and the only ones available are: {names}.")
    elif able:
        second = _("On {when} that takes {needed} teachers, and the only ones who can come are: {names}.")
    else:
        second = _("On {when} no teacher can come.")
    text = f"{first} {second}".format(
        classes=atom_names(problem, crowd),
        when=census.week.describe(time),
        needed=len(crowd),
        names=atom_names(problem, able),
    )
    away = {
        group: [
            x
            for course in census.on[group]
            for x in needs[course.id] or ()
            if time in census.absent(x) and census.present(course, time, x)
        ]
        for group in crowd
    }
    found = list(_stand_ins(census, matching, unserved, away, time))
    closing = census.limits_of(
        x for group in crowd for x in census.on[group] if time not in census.times[x.id]
    )
    found += islice(remedies.soften_all(problem, closing), MOST_ALIKE)
    advice = _("Take a lesson from {count} of these classes, so that they are free then.")
    yield Cause(text, (*found, Remedy(advice.format(count=len(unserved)))))


def _stand_ins(
    census: Census, matching: Matching[str, str], unserved: list[str], away: dict[str, list[str]], time: int
) -> Iterator[Mending]:
    """Where one is lacking, any one who is away will do; otherwise, one set that is enough."""
    everyone = dict.fromkeys(x for atoms in away.values() for x in atoms)
    if len(unserved) == 1:
        yield from (remedies.free(census.problem, [x], [time]) for x in islice(everyone, MOST_TO_FREE))
        return
    for group, atoms in away.items():
        matching.options[group] += atoms
    if all(map(matching.ask, unserved)):
        yield remedies.free(census.problem, [x for x in everyone if x in matching.holder], [time])


def crowded_periods(census: Census) -> Iterator[Cause[Problem]]:
    """Some courses of one teacher or class that have too few periods between them."""
    problem, seen = census.problem, set()
    for atom, courses in census.on.items():
        look(census.domains.stop)
        courses = sorted(courses, key=lambda x: len(census.times[x.id]))
        loads = accumulate(x.periods for x in courses)
        if all(
            n <= len(census.times[x.id]) for x, n in zip(courses, loads, strict=True)
        ) or not census.single(atom):
            continue
        matching = Matching({x.id: sorted(census.times[x.id]) for x in courses})
        for course in courses:
            for _period in range(course.periods):
                matching.ask(course.id)
        if not matching.short or (key := frozenset(matching.crowd)) in seen:
            continue
        seen.add(key)
        crowd, times = [x for x in courses if x.id in key], matching.contested
        text = _(
            "{name} has {lessons} of {courses}, and between them only {periods} to have them in: {when}."
        )
        text = text.format(
            name=problem.atom[atom].name,
            lessons=lessons(sum(x.periods for x in crowd)),
            courses=course_names(problem, crowd),
            periods=periods(len(times)),
            when=when(census.week, times),
        )
        found = list(islice(_openings(census, crowd, set(times), matching.short), MOST_TO_FREE))
        found += islice(remedies.soften_all(problem, census.limits_of(crowd)), MOST_ALIKE)
        advice = _("Take at least {lessons} from these courses.").format(lessons=lessons(matching.short))
        yield Cause(text, (*found, Remedy(advice)))


def _openings(census: Census, crowd: list[Course], held: set[int], wanted: int) -> Iterator[Mending]:
    atoms = dict.fromkeys(x for course in crowd for x in census.problem.atoms_in[course.id])
    for atom in atoms:
        own = [course for course in crowd if atom in census.problem.atoms_in[course.id]]
        times = [
            t for t in sorted(census.absent(atom) - held) if any(census.present(x, t, atom) for x in own)
        ]
        if min(len(times), sum(x.periods for x in own)) >= wanted:
            yield remedies.free(census.problem, [atom], times[:wanted])


def short_days(census: Census) -> Iterator[Cause[Problem]]:
    """A day that the courses of a class or teacher cannot fill, each having a most a day."""
    problem, seen = census.problem, set()
    for atom, courses in census.on.items():
        look(census.domains.stop)
        if not courses or not census.single(atom) or (whole := problem.atom[atom].owners[0]) in seen:
            continue
        free = [len(set(day).intersection(census.free(atom))) for day in census.week.by_day]
        offered = [sum(day) for day in zip(*map(census.room, courses), strict=True)]
        missing = census.load[atom] - sum(map(min, free, offered))
        if missing <= 0:
            continue
        seen.add(whole)
        days = [day for day, count in enumerate(offered) if count < free[day]]
        times, held = {t for day in days for t in census.week.by_day[day]}, sum(offered[day] for day in days)
        text = _(
            "{name} needs {lessons} on {when}, but with those who can come then, "
            "and each course's most a day, only {count} can be given."
        ).format(
            name=problem.atom[atom].name,
            lessons=lessons(held + missing),
            when=when(census.week, times),
            count=held,
        )
        yield Cause(text, tuple(_filling(census, atom, days, missing)))


def _filling(census: Census, atom: str, days: list[int], wanted: int) -> Iterator[Mending]:
    problem, free = census.problem, set(census.free(atom))
    freeing, raising = [], []
    for course, day in product(census.on[atom], days):
        room, most = census.room(course)[day], min(course.periods, course.max_per_day or course.periods)
        times = free.intersection(census.week.by_day[day])
        for other in problem.atoms_in[course.id] if room + wanted <= most else ():
            more = [t for t in sorted(census.absent(other) & times) if census.present(course, t, other)]
            if len(more) >= wanted:
                freeing.append(remedies.free(problem, [other], more[:wanted]))
        if room == most and room + wanted <= min(course.periods, census.usable(course)[day]):
            raising.append(remedies.allow_a_day(problem, course, room + wanted))
    yield from list(dict.fromkeys(freeing))[:MOST_TO_FREE]
    yield from list(dict.fromkeys(raising))[:MOST_ALIKE]
    limits = (demand for course in census.on[atom] for demand in census.daily_limits(course))
    yield from islice(remedies.soften_all(problem, limits), MOST_ALIKE)
    yield Remedy(_("Take at least {lessons} from these courses.").format(lessons=lessons(wanted)))


def small_pools(census: Census) -> Iterator[Cause[Problem]]:
    """Rooms or teachers that together have less time than the lessons that must choose among them."""
    problem = census.problem
    asking: dict[frozenset[str], list[Course]] = defaultdict(list)
    whole: dict[Kind, frozenset[str]] = defaultdict(frozenset)
    for course in census.courses:
        for position, role in enumerate(course.roles):
            if atoms := frozenset(_pool(census, course, position) or ()):
                asking[atoms].append(course)
                whole[role.kind] |= atoms
    spare = _spare(census, frozenset[str]().union(*whole.values()))
    named: list[frozenset[str]] = []
    for pool in dict.fromkeys([*sorted(asking, key=len)[:MOST_POOLS], *whole.values()]):
        look(census.domains.stop)
        courses = [x for atoms, found in asking.items() if atoms <= pool for x in found]
        times = set[int]().union(*(census.times[x.id] for x in courses))
        wanted = sum(x.periods for x in courses)
        supply = sum(min(spare[x], len(times.intersection(census.free(x)))) for x in pool)
        if wanted > supply and not any(smaller <= pool for smaller in named):
            named.append(pool)
            members = [x for x in problem.atom if x in pool]
            text = _("{lessons} of {courses} must be shared out among {names}, with only {periods} to spare.")
            text = text.format(
                lessons=lessons(wanted),
                courses=course_names(problem, courses),
                names=atom_names(problem, members),
                periods=periods(supply),
            )
            yield Cause(text, tuple(_enlarging(census, members, times, wanted - supply)))


def _spare(census: Census, atoms: frozenset[str]) -> dict[str, int]:
    """How many periods each can be chosen for, within its capacity and its contract."""
    problem = census.problem
    spare = {atom: max(0, census.capacity(atom) - census.load[atom]) for atom in atoms}
    for load in (demand.primitive for demand in census.hard):
        if isinstance(load, Workload) and load.resource in spare and load.limits.most is not None:
            shares = {(course, role): share for course, role, share in load.shares}
            roles = [(x.id, n) for x in census.courses for n in range(len(x.roles))]
            held = [x for x in roles if load.resource in census.domains.choices(problem.course[x[0]], x[1])]
            least = min((shares.get(role, 0) for role in held), default=0)
            if least > 0 and problem.atom[load.resource].owners == (load.resource,):
                left = max(0, load.limits.most * load.unit - load.base) // least
                spare[load.resource] = min(spare[load.resource], left)
    return spare


def _enlarging(census: Census, pool: list[str], times: set[int], wanted: int) -> Iterator[Mending]:
    problem = census.problem
    absences = ((atom, sorted(census.absent(atom) & times)[:wanted]) for atom in pool)
    yield from islice((remedies.free(problem, [x], t) for x, t in absences if len(t) == wanted), MOST_ALIKE)
    limits = [x for x in census.hard if isinstance(x.primitive, Workload) and x.primitive.resource in pool]
    limits += (x for atom in pool for x in census.limits_on(Track(atom)))
    yield from islice(remedies.soften_all(problem, limits), MOST_ALIKE)
    yield Remedy(_("Give these courses more rooms or teachers to choose from."))
