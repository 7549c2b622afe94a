"""Why no timetable keeps every hard rule: counts first, and then a conflict found by CP-SAT."""

from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace

from engine.mip import Stopped, TooLarge
from engine.mip.matrix import look
from engine.solving.job import Outcome
from engine.solving.stop import Stop
from engine.weekly.evaluator import violations
from engine.weekly.exact.causes.conflicts import Conflict, Trials, narrowed
from engine.weekly.exact.causes.requirements import as_cause
from engine.weekly.exact.counts import lock_causes, quick_causes
from engine.weekly.exact.domains import binding
from engine.weekly.exact.incumbent import WeeklyJob, WeeklyOutcome
from engine.weekly.exact.size import LARGEST, estimate
from engine.weekly.lowering import demands
from engine.weekly.model import Problem, Timetable
from engine.weekly.primitives import Layout

SMALL = 100_000
"""A model of this size is tried whole before any part of it is."""
PART_SECONDS = 1.0


def run(job: WeeklyJob, search: Callable[[WeeklyJob], Timetable] | None = None) -> WeeklyOutcome:
    """A valid timetable found on the way is returned.

    A start that is nearly valid shows where to look. `search` makes one, if the counts find nothing.
    """
    try:
        causes = lock_causes(job.problem, job.start) or quick_causes(job.problem, job.stop)
        if causes:
            return Outcome(infeasible=True, causes=tuple(causes))
        troubled = _troubled(job)
        if search and troubled is not None:
            job = replace(job, start=search(job))
            troubled = _troubled(job)
        if troubled is None:
            return Outcome(job.start)
        trials = Trials(job)
        found = _search(job, trials, troubled)
    except Stopped:
        return Outcome()
    if found is None or isinstance(found, Timetable):
        return Outcome(found)
    return Outcome(infeasible=True, causes=(as_cause(job.problem, narrowed(trials, found, job.stop)),))


def _troubled(job: WeeklyJob) -> Counter[str] | None:
    """By atom, how many of its lessons break hard rules in the start; none if it is valid."""
    layout, found, valid = Layout(job.problem, job.start), Counter[str](), True
    for demand in binding(demands(job.problem)):
        look(job.stop)
        for violation in violations(demand, layout):
            valid = False
            for lesson in violation.lessons:
                found.update(job.problem.atoms_in[job.start.lessons[lesson].course])
    return None if valid else found


def _search(job: WeeklyJob, trials: Trials, troubled: Counter[str]) -> Conflict | Timetable | None:
    stop, size = job.stop, estimate(job.problem, trials.hard)

    def whole(share: float) -> Conflict | Timetable | None:
        with suppress(Stopped, TooLarge):
            found = trials.whole(stop.part(stop.remaining * share))
            return found if isinstance(found, Timetable) else trials.everything if found else None
        return None

    if size <= SMALL and (found := whole(0.5)) is not None:
        return found
    if conflict := _in_parts(trials, troubled, stop.part(stop.remaining * (0.3 if size <= LARGEST else 0.8))):
        return conflict
    return whole(0.8) if size <= LARGEST else None


def _in_parts(trials: Trials, troubled: Counter[str], stop: Stop) -> Conflict | None:
    for courses in _parts(trials.problem, troubled):
        if stop.expired:
            break
        with suppress(Stopped, TooLarge):
            asked = trials.among(courses)
            if trials.refutes(asked, stop.part(PART_SECONDS)):
                return asked
    return None


def _parts(problem: Problem, troubled: Counter[str]) -> Iterator[frozenset[str]]:
    """The courses of each atom, the likeliest first; then of all whom it meets."""

    def tightness(atom: str) -> float:
        free = problem.week.size - len(problem.unavailable[atom])
        return sum(problem.course[x].periods for x in problem.courses_on[atom]) / max(1, free)

    atoms = sorted(problem.atom, key=lambda atom: (not troubled[atom], -tightness(atom)))
    own = dict.fromkeys(frozenset(problem.courses_on[atom]) for atom in atoms if problem.courses_on[atom])
    yield from own
    seen = set(own)
    for courses in own:
        met = {atom for course in courses for atom in problem.atoms_in[course]}
        wider = frozenset(course for atom in met for course in problem.courses_on[atom])
        if wider not in seen and 2 * len(wider) <= len(problem.courses):
            seen.add(wider)
            yield wider
