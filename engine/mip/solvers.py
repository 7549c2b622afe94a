"""The one way to solve or to export a PuLP model."""

import importlib
import tempfile
import threading
import time
from pathlib import Path
from typing import Any, Literal

from engine.errors import InputError
from engine.i18n import _
from engine.mip.answer import Answer, Findings, Request, Verdict
from engine.mip.matrix import Matrix, Stopped
from engine.solving.stop import Stop

SOLVERS = {"cp-sat": "cp_sat", "highs": "highs", "gurobi": "commercial", "cplex": "commercial"}
"""Each name and its module."""

_POLL_SECONDS = 0.02
_GRACE_SECONDS = 0.1
_LEAST_SECONDS = 2.0


def _back_end(solver: str) -> Any:
    return importlib.import_module(f"engine.mip.{SOLVERS[solver]}")


def _installed(solver: str) -> bool:
    return solver in SOLVERS and (
        SOLVERS[solver] != "commercial" or bool(_back_end(solver).interface(solver))
    )


def installed_solvers() -> list[str]:
    return list(filter(_installed, SOLVERS))


def check_solver(solver: str) -> str:
    if not _installed(solver):
        raise InputError(
            _('The solver "{name}" was not found on this computer.').format(name=solver),
            _("Choose one of: {names}.").format(names=", ".join(installed_solvers())),
        )
    return solver


def load_solver(solver: str = "cp-sat") -> None:
    """For those who give each of many models little time, which the first would spend on importing."""
    _back_end(solver)


def solve(problem: Any, stop: Stop, request: Request | None = None) -> Answer:
    """Minimises a `pulp.LpProblem`, or a `Matrix` made of one.

    The solver has a thread of its own, because it can be deaf for seconds while it presolves. Once the
    stop rule has fired, its best so far is returned and it is left to wind down.
    """
    request = request or Request()
    check_solver(request.solver)
    try:
        matrix = problem if isinstance(problem, Matrix) else Matrix(problem, stop)
    except Stopped:
        return Answer(Verdict.UNKNOWN)
    findings = Findings(matrix, request)
    if matrix.contradictory:
        findings.infeasible, findings.core = True, ()
    elif not matrix.variables:
        findings.solution([])
        findings.optimal()
    elif not stop.expired:
        timed = request.effort is not None and request.solver != "cp-sat"
        _supervise(findings, stop.part(max(_LEAST_SECONDS, request.effort or 0) if timed else None))
    return findings.close()


def _supervise(findings: Findings, stop: Stop) -> None:
    errors: list[Exception] = []

    def work() -> None:
        try:
            _back_end(findings.request.solver).run(findings, stop)
        except Stopped:
            pass
        except Exception as error:
            errors.append(error)

    def nag() -> None:
        # A request that comes just before the solver starts is lost, so it is repeated.
        while thread.is_alive():
            findings.interrupt()
            time.sleep(_POLL_SECONDS)

    thread = threading.Thread(target=work, name="integer solver")
    thread.start()
    try:
        while thread.is_alive() and not stop.expired:
            thread.join(min(_POLL_SECONDS, stop.remaining))
    finally:
        stop.cancel()
        if thread.is_alive():
            threading.Thread(target=nag, name="integer solver's stop").start()
            thread.join(_GRACE_SECONDS)
    if errors:
        raise errors[0]


def export(problem: Any, dialect: Literal["lp", "mps"]) -> bytes:
    """The model as a file. PuLP drops an objective's constant, so a fixed variable carries it."""
    import pulp

    problem = problem.copy()
    objective = pulp.LpAffineExpression(problem.objective)
    objective[problem.add_variable("constant", 1, 1)] = objective.constant
    objective.constant = 0
    problem.setObjective(objective)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / f"model.{dialect}"
        (problem.writeLP if dialect == "lp" else problem.writeMPS)(str(path))
        return path.read_bytes()
