"""The methods that serve weekly problems."""

from engine.i18n import N_
from engine.solving.method import Family, Method
from engine.weekly.evaluator import evaluate
from engine.weekly.model import Problem, Timetable

SOLVER = ("solver",)
PARTS = ("solver", "parts")
OWN = None

FAMILY: Family[Problem, Timetable] = Family(
    evaluate,
    solvers=(
        Method("auto", N_("Automatic (recommended)"), "engine.weekly.search.auto"),
        Method("ilp", N_("The complete integer model"), "engine.weekly.exact.ilp", SOLVER),
        Method("fix-and-optimize", N_("Fix-and-optimize"), "engine.weekly.exact.fix_and_optimize", SOLVER),
        Method("tabu", N_("Tabu search (BT-PPTC)"), "engine.weekly.search.tabu", OWN),
        Method(
            "grasp-tabu", N_("Tabu search with restarts (GBT-II)"), "engine.weekly.search.grasp_tabu", OWN
        ),
        Method(
            "sa-ils", N_("Annealing with iterated local search (SA-ILS)"), "engine.weekly.search.sa_ils", OWN
        ),
        Method("wdju", N_("Walk Down Jump Up (WDJU)"), "engine.weekly.search.wdju", OWN),
        Method("hysst", N_("Hyper-heuristic (HySST)"), "engine.weekly.search.hysst", OWN),
        Method("genetic", N_("Genetic algorithm"), "engine.weekly.search.genetic", OWN),
        Method("tidy", N_("Tidy up (Intraturmas-Interturmas)"), "engine.weekly.search.tidy", OWN),
        Method("rooms", N_("Only rooms, keeping the times"), "engine.weekly.search.rooms"),
    ),
    bounds=(
        Method("auto", N_("Automatic (recommended)"), "engine.weekly.exact.bound", SOLVER),
        Method("ilp", N_("The complete integer model"), "engine.weekly.exact.ilp", SOLVER),
        *(
            Method(name, title, f"engine.weekly.exact.curricula.{name.replace('-', '_')}", settings)
            for name, title, settings in (
                ("monolithic", N_("Curricula: times and rooms in one model"), SOLVER),
                ("two-stage", N_("Curricula: times first, then rooms"), SOLVER),
                ("u-partition", N_("Curricula: parts made of curricula"), PARTS),
                ("c-partition", N_("Curricula: parts made of courses"), PARTS),
                ("c-partition-null", N_("Curricula: parts with free copies of courses"), PARTS),
                ("c-partition-org", N_("Curricula: parts that share the costs of courses"), PARTS),
            )
        ),
    ),
    explainer=Method("auto", N_("Automatic (recommended)"), "engine.weekly.explaining"),
)
