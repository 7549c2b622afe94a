"""The integer model of a whole problem. Locked lessons stay."""

from collections.abc import Sequence
from dataclasses import replace

from engine.mip import Answer, Matrix, Model, Request, Verdict, solve
from engine.solving.stop import Stop
from engine.weekly.exact.domains import Domains, binding
from engine.weekly.exact.linear.cuts import add_cuts, cost_cuts, full_cuts
from engine.weekly.exact.linear.formulation import Formulation, shaped_tracks
from engine.weekly.exact.size import LARGEST
from engine.weekly.exact.tuning import for_validity, with_relaxation
from engine.weekly.lowering import Demand, demands, soft_scale
from engine.weekly.model import Problem, Timetable

FIRST_EFFORT = 0.15
RELAXATION_SECONDS = 4.0


def hard_model(
    problem: Problem,
    start: Timetable,
    stop: Stop | None = None,
    hard: Sequence[Demand] | None = None,
    largest: int = LARGEST,
) -> Formulation:
    """With no objective yet. By default it has every hard demand."""
    lowered = demands(problem)
    hard = binding(lowered) if hard is None else hard
    formulation = Formulation(
        Model(stop, largest), Domains(problem, hard, stop), start.lessons, None, shaped_tracks(lowered)
    )
    formulation.state(hard, 1)
    add_cuts(formulation.tracks, full_cuts(formulation.tracks))
    return formulation


def any_solution(formulation: Formulation, stop: Stop, request: Request) -> Answer:
    """Of a model with no objective. The search that finds and the one that refutes take ever longer turns.

    The request's effort, if it has one, limits the longest turn.
    """
    matrix = Matrix(formulation.model.problem, stop)
    request = replace(request, solver="cp-sat")  # Whichever solver is to go on from it.
    effort = FIRST_EFFORT
    while True:
        for tuned in (for_validity, with_relaxation):
            answer = solve(matrix, stop, replace(tuned(request), effort=effort))
            if answer.verdict is not Verdict.UNKNOWN or stop.expired:
                return answer
            if (tuned, effort) == (for_validity, FIRST_EFFORT) and _refuted(matrix, stop):
                return Answer(Verdict.INFEASIBLE)
        effort *= 3
        if request.effort is not None and effort > 3 * request.effort:
            return answer


def _refuted(matrix: Matrix, stop: Stop) -> bool:
    from engine.mip.refuter import Refuter

    return Refuter(matrix).core((), stop.part(min(RELAXATION_SECONDS, stop.remaining / 2))) is not None


def add_costs(formulation: Formulation) -> None:
    """The objective is the soft cost times `soft_scale`."""
    lowered = demands(formulation.decisions.problem)
    formulation.model.minimise(
        formulation.state((x for x in lowered if not x.rule.hard), soft_scale(lowered))
    )
    add_cuts(formulation.tracks, cost_cuts(formulation.tracks, lowered))
