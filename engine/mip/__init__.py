"""Integer models in PuLP, solved in process. No solver is imported until it is used."""

from engine.mip.answer import Answer, Request, Values, Verdict
from engine.mip.linear import ONE, ZERO, Linear, total, weighted
from engine.mip.matrix import Matrix, Stopped
from engine.mip.model import Model, TooLarge
from engine.mip.solvers import SOLVERS, check_solver, export, installed_solvers, solve

__all__ = [
    "ONE",
    "SOLVERS",
    "ZERO",
    "Answer",
    "Linear",
    "Matrix",
    "Model",
    "Request",
    "Stopped",
    "TooLarge",
    "Values",
    "Verdict",
    "check_solver",
    "export",
    "installed_solvers",
    "solve",
    "total",
    "weighted",
]
