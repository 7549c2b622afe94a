"""The methods that serve university terms."""

from engine.i18n import N_
from engine.semester.evaluate import evaluate
from engine.semester.model import Problem, Timetable
from engine.solving.method import Family, Method

SOLVER = ("solver",)

FAMILY: Family[Problem, Timetable] = Family(
    evaluate,
    solvers=(
        Method("auto", N_("Automatic (recommended)"), "engine.semester.search.auto", SOLVER),
        Method(
            "annealing", N_("Local search over times, rooms and students"), "engine.semester.search.annealing"
        ),
        Method(
            "forward-search", N_("Forward search: a first valid timetable"), "engine.semester.search.forward"
        ),
        Method("fix-and-optimize", N_("Fix-and-optimize"), "engine.semester.exact.fix_and_optimize", SOLVER),
        Method("ilp", N_("The complete integer model"), "engine.semester.exact.ilp", SOLVER),
    ),
    bounds=(
        Method(
            "auto",
            N_("Integer models of ever larger parts of the term"),
            "engine.semester.exact.bound",
            SOLVER,
        ),
        Method("ilp", N_("The complete integer model"), "engine.semester.exact.ilp", SOLVER),
    ),
    explainer=Method("auto", N_("Find why there is no timetable"), "engine.semester.exact.explain"),
)
