"""The methods that serve weekly problems."""

from engine.i18n import N_
from engine.solving.method import Family, Method
from engine.weekly.evaluator import evaluate
from engine.weekly.model import Problem, Timetable

FAMILY: Family[Problem, Timetable] = Family(
    evaluate,
    solvers=(
        Method("auto", N_("Automatic (recommended)"), "engine.weekly.search.auto"),
        Method("ilp", N_("The complete integer model"), "engine.weekly.exact.ilp"),
        Method("fix-and-optimize", N_("Fix-and-optimize"), "engine.weekly.exact.fix_and_optimize"),
        Method("tabu", N_("Tabu search (BT-PPTC)"), "engine.weekly.search.tabu"),
        Method("grasp-tabu", N_("Tabu search with restarts (GBT-II)"), "engine.weekly.search.grasp_tabu"),
        Method("sa-ils", N_("Annealing with iterated local search (SA-ILS)"), "engine.weekly.search.sa_ils"),
        Method("wdju", N_("Walk Down Jump Up (WDJU)"), "engine.weekly.search.wdju"),
        Method("hysst", N_("Hyper-heuristic (HySST)"), "engine.weekly.search.hysst"),
        Method("genetic", N_("Genetic algorithm"), "engine.weekly.search.genetic"),
        Method("tidy", N_("Tidy up (Intraturmas-Interturmas)"), "engine.weekly.search.tidy"),
        Method("rooms", N_("Only rooms, keeping the times"), "engine.weekly.search.rooms"),
    ),
    bounds=(
        Method("auto", N_("Automatic (recommended)"), "engine.weekly.exact.bound"),
        Method("ilp", N_("The complete integer model"), "engine.weekly.exact.ilp"),
        *(
            Method(name, title, f"engine.weekly.exact.curricula.{name.replace('-', '_')}")
            for name, title in (
                ("monolithic", N_("Curricula: times and rooms in one model")),
                ("two-stage", N_("Curricula: times first, then rooms")),
                ("u-partition", N_("Curricula: parts made of curricula")),
                ("c-partition", N_("Curricula: parts made of courses")),
                ("c-partition-null", N_("Curricula: parts with free copies of courses")),
                ("c-partition-org", N_("Curricula: parts that share the costs of courses")),
            )
        ),
    ),
    explainer=Method("auto", N_("Automatic (recommended)"), "engine.weekly.exact.explain"),
)
