"""Gurobi and CPLEX, through PuLP and their Python packages. They report only when they end."""

import math
from typing import Any

import pulp

from engine.errors import InputError
from engine.i18n import _
from engine.mip.answer import Findings
from engine.solving.stop import Stop

_INTERFACES = {"gurobi": ("GUROBI", "GUROBI_CMD"), "cplex": ("CPLEX_PY", "CPLEX_CMD")}
_NO_GAP = 1e-15
"""PuLP takes 0 for "not given", which leaves Gurobi its own gap of a ten-thousandth."""


def interface(solver: str) -> Any:
    """The PuLP class that reaches a solver on this computer, if any does."""
    classes = (getattr(pulp, name) for name in _INTERFACES[solver])
    return next((kind for kind in classes if kind(msg=False).available()), None)


def run(findings: Findings, stop: Stop) -> None:
    matrix, request = findings.matrix, findings.request
    problem = matrix.problem.copy()
    for variable, value in {**request.fixed, **dict.fromkeys(request.assumptions, 1)}.items():
        problem += variable == value
    for variable in matrix.variables:
        variable.varValue = request.start.get(variable)
    # They cannot be asked for their best while they run, so they must end by themselves, a little early.
    seconds = None if stop.remaining == math.inf else max(0.1, 0.9 * stop.remaining - 0.5)
    kind = interface(request.solver)
    solver = kind(msg=False, timeLimit=seconds, gapRel=_NO_GAP, warmStart=bool(request.start))
    findings.interrupt = lambda: getattr(getattr(problem, "solverModel", None), "terminate", lambda: None)()
    try:
        problem.solve(solver)
    except Exception as error:  # Each package has errors of its own, for a licence that has lapsed, say.
        raise InputError(
            _("The solver {name} failed: {error}").format(name=request.solver, error=error),
            _("Check its licence, or choose another solver."),
        ) from error
    # PuLP calls a search that was cut short infeasible or optimal, and of a command it cannot tell if it was.
    in_time = not stop.expired and (seconds is None or problem.solutionTime < seconds)
    proves = in_time and not kind.__name__.endswith("_CMD")
    if problem.status == pulp.LpStatusInfeasible:
        findings.infeasible = proves
        return
    numbers = [variable.varValue for variable in matrix.variables]
    if None not in numbers and problem.valid(1e-5):
        findings.solution(numbers)
        if proves and problem.sol_status == pulp.LpSolutionOptimal:
            findings.optimal()
