"""The complete integer model of a term as an `.lp` or `.mps` file, for any other solver."""

from engine.errors import InputError
from engine.formats.interface import Target
from engine.i18n import _
from engine.mip import Model, TooLarge, export
from engine.project import Project
from engine.semester.exact import ilp
from engine.semester.exact.formulation import LARGEST, Formulation
from engine.semester.locks import with_locks
from engine.semester.model import Problem, Timetable
from engine.semester.preprocess import DeadEnd, reduce


def write(project: Project[Problem, Timetable], target: Target) -> bytes:
    """Its objective is the soft cost. Locked classes stay."""
    problem, model = with_locks(project.problem, project.timetable.locks), Model(largest=LARGEST)
    everything = range(len(problem.classes)), range(len(problem.students))
    try:
        model.minimise(Formulation(model, reduce(problem), Timetable.empty(problem), *everything).soft_cost())
    except TooLarge:
        raise InputError(ilp.too_large(), _("Choose another format.")) from None
    except DeadEnd:
        raise InputError(_("No timetable can keep every hard rule.")) from None
    mps = target.path.suffix.lower() == ".mps"
    dialect = target.options.choice("dialect", ("mps", "lp") if mps else ("lp", "mps"))
    return export(model.problem, "mps" if dialect == "mps" else "lp")
