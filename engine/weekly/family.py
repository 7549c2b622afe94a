"""The methods that serve weekly problems."""

from engine.i18n import N_
from engine.solving.method import Family, Method
from engine.weekly.evaluator import evaluate
from engine.weekly.model import Problem, Timetable

FAMILY: Family[Problem, Timetable] = Family(
    evaluate,
    solvers=(Method("auto", N_("Automatic (recommended)"), "engine.weekly.search.auto"),),
    bounds=(Method("auto", N_("Automatic (recommended)"), "engine.weekly.exact.bound"),),
    explainer=Method("auto", N_("Automatic (recommended)"), "engine.weekly.exact.explain"),
)
