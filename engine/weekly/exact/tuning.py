"""CP-SAT's settings for the few cores that a school's computer has. Other solvers keep their own."""

from dataclasses import replace
from typing import Any

from engine.mip import Request

LIGHT_PRESOLVE = {"max_presolve_iterations": 1, "cp_model_probing_level": 0, "symmetry_level": 0}
"""Full presolve takes longer than the search on these models."""


def _tuned(request: Request, **parameters: Any) -> Request:
    return replace(request, parameters=parameters) if request.solver == "cp-sat" else request


def for_validity(request: Request) -> Request:
    """Where a timetable exists, clause learning alone finds it soonest."""
    return _tuned(request, linearization_level=0, **LIGHT_PRESOLVE)


def with_relaxation(request: Request) -> Request:
    """For small costs and for conflicts, which a linear programme sees and clause learning hardly does."""
    return _tuned(request, linearization_level=2, **LIGHT_PRESOLVE)


def for_proofs(request: Request) -> Request:
    """With few workers the default search leaves out the linear programme, which gives these bounds."""
    return _tuned(request, linearization_level=2) if request.workers <= 4 else request


def for_optimum(request: Request) -> Request:
    """Its searches of neighbourhoods find the good timetables, and one worker runs them only in turns."""
    if request.workers > 4:
        return request
    shared = {"subsolvers": ["max_lp"], "num_full_subsolvers": 1, "use_feasibility_jump": False}
    return _tuned(request, linearization_level=2, interleave_search=request.workers == 1, **shared)
