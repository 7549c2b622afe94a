"""The CP-SAT back end. Variables must be bounded integers, and the coefficients of constraints whole."""

import math
from collections.abc import Mapping
from typing import Any

from ortools.sat.python import cp_model

from engine.mip.answer import Findings
from engine.mip.matrix import ROWS_BETWEEN_LOOKS, Matrix, look
from engine.solving.stop import Stop


def run(findings: Findings, stop: Stop) -> None:
    matrix, request = findings.matrix, findings.request
    model = _translate(matrix, _by_column(matrix, request.fixed), stop)
    assumed = {matrix.column[x]: x for x in request.assumptions if x in matrix.column}
    model.proto.assumptions.extend(list(assumed))
    if start := _by_column(matrix, request.start):
        _hint(model, start)
        # CP-SAT takes a hint as its first solution only if the hint is complete.
        solver = _solver(findings, stop)
        solver.parameters.fix_variables_to_their_hinted_value = True
        solver.parameters.num_workers = 1
        if solver.solve(model) in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            numbers = list(solver.response_proto.solution)
            findings.solution(numbers)
            if request.first:
                return
            _hint(model, dict(enumerate(numbers)))
        look(stop)

    solver = _solver(findings, stop)
    for name, value in request.parameters.items():
        if isinstance(value, list | tuple):
            getattr(solver.parameters, name).extend(value)
        else:
            setattr(solver.parameters, name, value)
    if matrix.costs:
        solver.best_bound_callback = lambda bound: findings.bound(bound, exact=True)
    status = solver.solve(model, _Listener(findings))
    if status == cp_model.MODEL_INVALID:
        raise ValueError(f"CP-SAT refuses the model: {model.validate() or solver.solution_info()}")
    if status == cp_model.INFEASIBLE:
        findings.core = tuple(assumed[x] for x in solver.sufficient_assumptions_for_infeasibility())
        findings.infeasible = True
    elif status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        findings.solution(list(solver.response_proto.solution))
        findings.bound(solver.best_objective_bound if matrix.costs else matrix.offset, exact=True)


class _Listener(cp_model.CpSolverSolutionCallback):
    def __init__(self, findings: Findings) -> None:
        super().__init__()
        self._findings = findings

    def on_solution_callback(self) -> None:
        self._findings.solution(list(self.response_proto.solution))


def _solver(findings: Findings, stop: Stop) -> Any:
    request = findings.request
    solver = cp_model.CpSolver()
    parameters = solver.parameters
    parameters.num_workers = request.workers
    parameters.random_seed = request.seed % 2**31
    parameters.catch_sigint_signal = False
    parameters.stop_after_first_solution = request.first
    parameters.max_time_in_seconds = stop.remaining
    if request.effort is not None:
        parameters.max_deterministic_time = request.effort
    findings.interrupt = solver.stop_search
    return solver


def _by_column(matrix: Matrix, values: Mapping[Any, int]) -> dict[int, int]:
    return {matrix.column[x]: value for x, value in values.items() if x in matrix.column}


def _hint(model: Any, values: dict[int, int]) -> None:
    model.clear_hints()
    model.proto.solution_hint.vars.extend(list(values))
    model.proto.solution_hint.values.extend(list(values.values()))


def _whole(numbers: list[Any]) -> list[int]:
    whole = list(map(int, numbers))
    if whole != numbers:
        raise ValueError("CP-SAT takes only whole coefficients; scale them.")
    return whole


def _translate(matrix: Matrix, fixed: dict[int, int], stop: Stop) -> Any:
    model = cp_model.CpModel()
    proto = model.proto
    variables, constraints = proto.variables, proto.constraints
    for column, variable in enumerate(matrix.variables):
        if column % ROWS_BETWEEN_LOOKS == 0:
            look(stop)
        if variable.cat != "Integer" or variable.lowBound is None or variable.upBound is None:
            raise ValueError(f"CP-SAT takes only bounded integers, and {variable.name} is not one.")
        low, high = math.ceil(variable.lowBound), math.floor(variable.upBound)
        variables.add().domain.extend([fixed.get(column, low), fixed.get(column, high)])
    for position, row in enumerate(matrix.rows):
        if position % ROWS_BETWEEN_LOOKS == 0:
            look(stop)
        linear = constraints.add().linear
        linear.vars.extend(row.columns)
        linear.coeffs.extend(_whole(row.coefficients))
        linear.domain.extend(
            [
                cp_model.INT_MIN if row.low == -math.inf else math.ceil(row.low),
                cp_model.INT_MAX if row.high == math.inf else math.floor(row.high),
            ]
        )
    if matrix.costs:
        proto.objective.vars.extend(list(matrix.costs))
        proto.objective.coeffs.extend(_whole(list(matrix.costs.values())))
        proto.objective.offset = matrix.offset
    return model
