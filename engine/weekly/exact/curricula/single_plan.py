"""What the named methods share: one set of parts, which divide the time among them."""

import math
from collections.abc import Callable
from fractions import Fraction

from engine.errors import InputError
from engine.i18n import _
from engine.mip import Stopped
from engine.solving.job import Outcome
from engine.weekly.exact.curricula.facts import Facts
from engine.weekly.exact.curricula.parts import Part, Split
from engine.weekly.exact.curricula.prover import Prover, Turn, Work
from engine.weekly.exact.domains import Impossible
from engine.weekly.exact.incumbent import Incumbent, WeeklyJob, WeeklyOutcome
from engine.weekly.exact.size import too_large
from engine.weekly.model import Problem

COURSES_A_PART = 36
"""Parts of about this size are usually solved within a minute or two."""
_MOST_PARTS = 10_000

Finish = Callable[[Work, Incumbent], None]


def refusal(problem: Problem) -> str | None:
    facts = Facts(problem)
    costed = (
        lectures.least_days or lectures.most_rooms or any(lectures.rooms.values())
        for lectures in facts.courses.values()
    )
    if facts.curricula or any(costed):
        return None
    return _(
        "This method bounds the costs of lone lessons, of a course's days and of rooms, and there are none."
    )


def run_split(job: WeeklyJob, split: Split) -> WeeklyOutcome:
    """The option `parts` says how many."""
    given = job.options.get("parts")
    if given is not None and not (given.isdecimal() and len(given) < 9 and 1 <= int(given) <= _MOST_PARTS):
        raise InputError(
            _('The option {key} cannot be "{value}".').format(key="parts", value=given),
            _("Give a whole number from {least} to {most}.").format(least=1, most=_MOST_PARTS),
        )
    usual = max(2, math.ceil(len(job.problem.courses) / COURSES_A_PART))
    return run_parts(job, lambda facts: split(facts, int(given or usual)))


def run_parts(
    job: WeeklyJob, parts: Callable[[Facts], list[Part]], finish: Finish | None = None
) -> WeeklyOutcome:
    """`finish` makes a timetable of the first part's solution."""
    best = Incumbent(job)
    best.prove(Fraction(0))
    try:
        facts = Facts(job.problem, job.start, job.stop)
        plan = sorted(map(Work, parts(facts)), key=lambda work: len(work.part.shares))
        prover = Prover(job, facts, best.prove)
        prover.threads, prover.keeps_solutions = max(1, job.workers // max(1, len(plan))), finish is not None
        prover.add(plan)
        prover.run(lambda: _next_turn(plan, prover.stop.remaining, job.workers))
    except Stopped:
        return best.outcome()
    except Impossible:
        return Outcome(infeasible=True)
    if plan and all(work.too_large for work in plan):
        raise InputError(too_large(), _("Choose another method."))
    if finish and plan:
        finish(plan[0], best)
    return best.outcome()


def _next_turn(plan: list[Work], remaining: float, workers: int) -> Turn | None:
    """Each part has its share of what is left. One that ran out of time goes again if it can have more."""
    fresh = [work for work in plan if work.waiting and not work.tried]
    if fresh:
        return fresh[0], remaining * min(1, workers / len(fresh))
    return next(((work, remaining) for work in plan if work.waiting and work.tried < remaining), None)
