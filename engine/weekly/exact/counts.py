"""Proofs by counting that no timetable exists. They load no solver, so they can run while data is typed."""

from collections.abc import Iterator
from itertools import islice

from engine.i18n import _
from engine.solving.job import Cause, Remedy
from engine.solving.stop import Stop
from engine.weekly.evaluator import violations
from engine.weekly.exact.causes import remedies
from engine.weekly.exact.causes.census import Census
from engine.weekly.exact.causes.loads import overloads
from engine.weekly.exact.causes.shortages import bare_periods, crowded_periods, short_days, small_pools
from engine.weekly.exact.domains import binding
from engine.weekly.exact.scope import only_grows
from engine.weekly.lowering import demands
from engine.weekly.model import Problem, Timetable
from engine.weekly.primitives import ChoiceCost, Layout

MOST_CAUSES = 20


def quick_causes(problem: Problem, stop: Stop | None = None) -> list[Cause[Problem]]:
    """Those of the plainest count that fails, since later counts would say the same less clearly.

    Raises `Stopped`.
    """
    census = Census(problem, stop)
    for count in (overloads, bare_periods, crowded_periods, short_days, small_pools):
        if causes := list(islice(count(census), MOST_CAUSES)):
            return causes
    return []


def lock_causes(problem: Problem, timetable: Timetable) -> list[Cause[Problem]]:
    """Hard rules that the locked lessons break, whatever is done with the others."""
    locked = any(lesson.locked for lesson in timetable.lessons)
    return list(islice(_broken_by_locks(problem, timetable), MOST_CAUSES)) if locked else []


def _broken_by_locks(problem: Problem, timetable: Timetable) -> Iterator[Cause[Problem]]:
    layout = Layout(problem, Timetable(tuple(lesson for lesson in timetable.lessons if lesson.locked)))
    for demand in binding(demands(problem)):
        primitive = demand.primitive
        for violation in violations(demand, layout) if only_grows(primitive) else ():
            lessons = [layout.lessons[x] for x in violation.lessons]
            # The generator may still fill a locked lesson's empty role.
            unfilled = isinstance(primitive, ChoiceCost) and any(
                x.chosen[primitive.role] is None for x in lessons
            )
            if lessons and not unfilled:
                yield Cause(
                    _("Locked lessons break a rule: {reason}").format(reason=violation.message),
                    (
                        Remedy(_("Unlock or move one of these lessons.")),
                        *remedies.soften_all(problem, [demand]),
                    ),
                )
