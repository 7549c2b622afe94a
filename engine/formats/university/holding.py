"""How a weekly problem is told to formats that hold less than it, and what is lost on the way."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from engine.errors import InputError
from engine.formats import files
from engine.formats.interface import Target
from engine.formats.university.building import Weekly
from engine.i18n import _, listing
from engine.weekly.kernel.invariants import Invariants
from engine.weekly.lowering import demands
from engine.weekly.model import Course, Kind, Lesson, Problem, Resource, Timetable
from engine.weekly.primitives import AtOnce
from engine.weekly.rules.always import ALWAYS, MaxPerDay
from engine.weekly.rules.base import Rule
from engine.weekly.rules.lookups import PUPILS, roles_of
from engine.weekly.rules.selection import Selection


def single_words(names: Iterable[str]) -> list[str]:
    """Each name without spaces, and numbered where it would repeat an earlier one."""
    words: dict[str, None] = {}
    repeats: Counter[str] = Counter()
    for name in names:
        word = stem = "_".join(name.split()) or "_"
        while word in words:
            repeats[stem] += 1
            word = f"{stem}_{repeats[stem] + 1}"
        words[word] = None
    return list(words)


def course_words(problem: Problem) -> dict[str, Course]:
    names = single_words(course.title for course in problem.courses)
    return dict(zip(names, problem.courses, strict=True))


def resource_words(problem: Problem, kind: Kind) -> dict[str, Resource]:
    resources = problem.of_kind(kind)
    return dict(zip(single_words(resource.name for resource in resources), resources, strict=True))


def pupils(problem: Problem) -> list[str]:
    """The atoms of classes and students."""
    return [atom.id for atom in problem.atom.values() if atom.kind in PUPILS]


def open_times(problem: Problem) -> dict[str, int]:
    """By course, a bit for each time that no hard rule bars."""
    invariants = Invariants(problem, demands(problem), Timetable())
    return {course.id: invariants.starts(course.id, 1) for course in problem.courses}


def need_single_lessons(problem: Problem) -> None:
    for course in problem.courses:
        if course.periods != 1:
            raise InputError(
                _("This format holds only courses of one period, and {course} has {count}.").format(
                    course=problem.course_name(course), count=course.periods
                ),
                _("Use another format."),
            )


def room_of(problem: Problem, lesson: Lesson) -> str | None:
    course = problem.course[lesson.course]
    chosen = (lesson.chosen[position] for position, _role in roles_of(course, Kind.ROOM))
    return next(filter(None, (*chosen, *(room.id for room in problem.fixed(course, Kind.ROOM)))), None)


def choosing(course: Course, room: Resource | None) -> tuple[str | None, ...]:
    """A lesson's choices, with the room in the first role that takes one."""
    first = next((position for position, _role in roles_of(course, Kind.ROOM)), None)
    return tuple(room.id if room and position == first else None for position in range(len(course.roles)))


def warn_of_lost_choices(project: Weekly, target: Target, holds_room: bool = True) -> None:
    """A solution has no locks, and at most one room for a lesson."""
    lessons, remedy = project.timetable.lessons, _("Save a Horarium project to keep them.")
    if any(lesson.locked for lesson in lessons):
        target.warn(_("This format does not hold locks."), remedy)
    if any(set(x.chosen) - {None, room_of(project.problem, x) if holds_room else None} for x in lessons):
        what = _("which rooms and teachers a course takes")
        target.warn(_("This format does not hold all of: {what}.").format(what=what), remedy)


def warn_of_losses(problem: Problem, written: Problem, target: Target) -> None:
    """Compares a problem with what its file gives when it is read again."""
    bars = any(course_times + 1 != 1 << problem.week.size for course_times in open_times(problem).values())
    kept_bars = any(
        course_times + 1 != 1 << written.week.size for course_times in open_times(written).values()
    )
    before, after = _in_force(problem), _in_force(written)
    changed = dict.fromkeys(_(rule.title) for rule in (*(before - after), *(after - before)))
    if changed:
        target.warn(
            _("This format has fixed rules, so these will differ: {rules}.").format(
                rules=listing(list(changed))
            ),
            _("Save a Horarium project to keep them."),
        )
    lost = {
        _("unavailable periods"): (bars and not kept_bars)
        or any(room.unavailable for room in problem.of_kind(Kind.ROOM)),
        _("blocks of several periods"): any(
            c.flexible or max(c.lengths, default=1) > 1 for c in problem.courses
        ),
        _("which rooms and teachers a course takes"): any(
            own[0] != new[0] or own[1] > new[1]
            for own, new in zip(_staffing(problem), _staffing(written), strict=True)
        ),
    }
    if names := [name for name, is_lost in lost.items() if is_lost]:
        target.warn(
            _("This format does not hold all of: {what}.").format(what=listing(names)),
            _("Save a Horarium project to keep them."),
        )


def _in_force(problem: Problem) -> Counter[Rule]:
    """How many primitives each rule brings, whomever it selects. Barred periods are judged apart."""
    lowered = demands(problem)
    absorbed = Invariants(problem, lowered, Timetable()).guaranteed
    bars = {id(d) for d in absorbed if not (isinstance(d.primitive, AtOnce) and d.primitive.most)}
    counts = Counter(id(demand.rule) for demand in lowered if id(demand) not in bars)
    found: Counter[Rule] = Counter()
    for rule in (*problem.rules, *(rule for rule in ALWAYS if isinstance(rule, MaxPerDay))):
        found[replace(rule, who=Selection(), note="", stacks=False)] += counts.pop(id(rule), 0)
    return +found


def _staffing(problem: Problem) -> Iterable[tuple[Sequence[tuple[Kind, int]], int]]:
    """By course: its open roles, and how many fixed resources it has that are not pupils."""
    for course in problem.courses:
        roles = [(role.kind, len(role.candidates)) for role in course.roles]
        yield roles, sum(problem.resource[x].kind not in PUPILS for x in course.resources)


def beside(
    project: Weekly, target: Target, ending: str, write: Callable[[Weekly, Target], bytes]
) -> dict[Path, bytes]:
    """The timetable, if there is one, in a new file next to data that cannot hold it."""
    if all(lesson.start is None for lesson in project.timetable.lessons):
        return {}
    path = files.unused_path(target.path.with_suffix(ending))
    target.warn(_("This format holds no timetable, so that was saved as {name}.").format(name=path.name))
    return {path: write(project, target)}
