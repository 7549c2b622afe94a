"""Integer models in PuLP, solved in process. No solver is imported until it is used."""

from engine.mip.answer import Answer, Request, Values, Verdict, effort_of
from engine.mip.linear import ONE, ZERO, Linear, total, weighted
from engine.mip.matrix import Matrix, Stopped
from engine.mip.model import Model, TooLarge
from engine.mip.solvers import SOLVERS, check_solver, export, installed_solvers, load_solver, solve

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
    "effort_of",
    "export",
    "installed_solvers",
    "load_solver",
    "solve",
    "total",
    "weighted",
]
