"""The HiGHS back end, for integer and linear models. Its core is all the assumptions."""

import math
from itertools import accumulate, chain
from typing import Any

import highspy
import numpy as np

from engine.mip.answer import Findings
from engine.mip.matrix import Matrix, look
from engine.solving.stop import Stop


def quiet_highs() -> Any:
    """Set `threads` only on a new thread: HiGHS fails on one where it has run with another number."""
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    return highs


def run(findings: Findings, stop: Stop) -> None:
    matrix, request = findings.matrix, findings.request
    highs = quiet_highs()
    integer = load(highs, matrix, {**request.fixed, **dict.fromkeys(request.assumptions, 1)})
    look(stop)
    options = {
        "threads": request.workers,
        "random_seed": request.seed % 2**31,
        "time_limit": stop.remaining,
        "mip_rel_gap": 0.0,
        **({"mip_max_improving_sols": 1} if request.first else {}),
        **request.parameters,
    }
    for name, value in options.items():
        if highs.setOptionValue(name, value) == highspy.HighsStatus.kError:
            raise ValueError(f"HiGHS refuses {value!r} for {name}.")
    if start := {matrix.column[x]: value for x, value in request.start.items() if x in matrix.column}:
        highs.setSolution(len(start), np.array(list(start), np.int32), np.array(list(start.values()), float))

    def watch(event: Any) -> None:
        event.interrupt(stop.expired)

    def watch_search(event: Any) -> None:
        # HiGHS completes a partial start in a search of its own, whose bounds hold for that start alone.
        if not start:
            findings.bound(event.data_out.mip_dual_bound)
        watch(event)

    if integer:
        highs.cbMipInterrupt += watch_search
        highs.cbMipImprovingSolution += lambda event: findings.solution(list(event.data_out.mip_solution))
    else:
        highs.cbSimplexInterrupt += watch
        highs.cbIpmInterrupt += watch
    highs.run()

    status, info = highs.getModelStatus(), highs.getInfo()
    if status == highspy.HighsModelStatus.kInfeasible:
        findings.infeasible = True
    elif info.primal_solution_status == highspy.kSolutionStatusFeasible:
        findings.solution(highs.getSolution().col_value)
    if status == highspy.HighsModelStatus.kOptimal:
        findings.optimal()
    elif integer and not findings.infeasible and info.valid and (not start or info.mip_node_count > 0):
        findings.bound(info.mip_dual_bound)


def load(highs: Any, matrix: Matrix, fixed: dict[Any, int], relaxed: bool = False) -> bool:
    """Whether the model has an integer variable."""
    variables, rows = matrix.variables, matrix.rows
    lp = highspy.HighsLp()
    lp.num_col_, lp.num_row_, lp.offset_ = len(variables), len(rows), matrix.offset
    lp.col_cost_ = [matrix.costs.get(column, 0) for column in range(len(variables))]
    lp.col_lower_ = [fixed.get(x, -math.inf if x.lowBound is None else x.lowBound) for x in variables]
    lp.col_upper_ = [fixed.get(x, math.inf if x.upBound is None else x.upBound) for x in variables]
    lp.row_lower_, lp.row_upper_ = [row.low for row in rows], [row.high for row in rows]
    lp.a_matrix_.format_ = highspy.MatrixFormat.kRowwise
    lp.a_matrix_.start_ = list(accumulate((len(row.columns) for row in rows), initial=0))
    lp.a_matrix_.index_ = list(chain.from_iterable(row.columns for row in rows))
    lp.a_matrix_.value_ = list(chain.from_iterable(row.coefficients for row in rows))
    kinds = highspy.HighsVarType
    integer = not relaxed and any(x.cat == "Integer" for x in variables)
    if integer:
        lp.integrality_ = [kinds.kInteger if x.cat == "Integer" else kinds.kContinuous for x in variables]
    if highs.passModel(lp) == highspy.HighsStatus.kError:
        raise ValueError("HiGHS refuses the model.")
    return integer
