"""Between lessons and the single periods that a sheet lists."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from engine.weekly.model import Course, Lesson, Problem, Slot, Week
from engine.weekly.rules.always import stretches


class Taught(NamedTuple):
    """One period of a course."""

    slot: Slot
    chosen: tuple[str, ...] = ()
    """Sorted: the resources that it has beside the course's own."""
    locked: bool = False


def slots_of(week: Week, lesson: Lesson) -> tuple[Slot, ...]:
    if lesson.start is None or not week.has(lesson.start):
        return ()
    first = week.time(lesson.start)
    return week.slots[first : first + lesson.length]


def periods_of(problem: Problem, lessons: Iterable[Lesson]) -> list[Taught]:
    taught = []
    for lesson in lessons:
        fixed = problem.course[lesson.course].resources
        chosen = tuple(sorted({x for x in lesson.chosen if x is not None and x not in fixed}))
        taught += [Taught(slot, chosen, lesson.locked) for slot in slots_of(problem.week, lesson)]
    return taught


def lessons_of(
    problem: Problem, course: Course, taught: Sequence[Taught], before: Sequence[Lesson]
) -> tuple[list[Lesson], int]:
    """The periods joined into blocks, and how many fit none. Lessons of `before` stay if they can."""
    pool, kept = Counter(taught), []
    for lesson in before:
        periods = Counter(periods_of(problem, [lesson]))
        if periods and periods <= pool:
            pool -= periods
            kept.append(lesson)
    tries = _joined(problem, course, pool, kept), _joined(problem, course, Counter(taught), [])
    return min(tries, key=lambda tried: tried[1])


def _joined(
    problem: Problem, course: Course, pool: Counter[Taught], kept: list[Lesson]
) -> tuple[list[Lesson], int]:
    missing = Counter(course.lengths) - Counter(lesson.length for lesson in kept)
    lessons, left = list(kept), 0
    # A run that is one whole block has the first claim on it.
    for run in sorted(_runs(problem.week, course, pool), key=lambda run: not missing[len(run)]):
        while run:
            fits = [length for length in +missing if length <= len(run)]
            length = len(run) if course.flexible else max(fits, default=0)
            if not length:
                break
            missing[length] -= 1
            block, run = run[:length], run[length:]
            chosen, locked = _in_roles(problem, course, block[0].chosen), any(p.locked for p in block)
            lessons.append(Lesson(course.id, block[0].slot, length, chosen, locked))
        left += len(run)
    return lessons, left


def _runs(week: Week, course: Course, pool: Counter[Taught]) -> list[list[Taught]]:
    """Fixed blocks are joined across a break too: that is a broken rule, and no reason to lose them."""
    cuts = {times[0] for times in stretches(week, course)} if course.flexible else set()
    runs: list[list[Taught]] = []
    for period in sorted(pool.elements()):
        wanted = (Slot(period.slot.day, period.slot.period - 1), period.chosen)
        run = next((run for run in runs if run[-1][:2] == wanted), None)
        if run is None or week.time(period.slot) in cuts:
            runs.append([period])
        else:
            run.append(period)
    return runs


def _in_roles(problem: Problem, course: Course, names: Sequence[str]) -> tuple[str | None, ...]:
    """The role with the fewest candidates picks first; whoever is no candidate takes what is left."""
    spare, chosen = list(names), dict[int, str]()
    roles = sorted(enumerate(course.roles), key=lambda pair: len(pair[1].candidates))
    for strict in (True, False):
        for position, role in roles:
            fit = [
                x
                for x in spare
                if (x in role.candidates if strict else problem.resource[x].kind is role.kind)
            ]
            if fit and position not in chosen:
                chosen[position] = fit[0]
                spare.remove(fit[0])
    return tuple(chosen.get(position) for position in range(len(course.roles)))
