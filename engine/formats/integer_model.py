"""The integer model of a weekly problem as an `.lp` or `.mps` file, for any other solver."""

from engine.errors import InputError
from engine.formats.interface import Target
from engine.i18n import _
from engine.mip import TooLarge, export
from engine.project import Project
from engine.weekly.exact.linear.whole import add_costs, hard_model
from engine.weekly.exact.size import refusal, too_large
from engine.weekly.lowering import demands, soft_scale
from engine.weekly.model import Problem, Timetable


def write(project: Project[Problem, Timetable], target: Target) -> bytes:
    """The ending picks the dialect."""
    try:
        if refusal(project.problem):
            raise TooLarge
        formulation = hard_model(project.problem, project.timetable)
        add_costs(formulation)
    except TooLarge:
        raise InputError(too_large(), _("Choose another format.")) from None
    if (scale := soft_scale(demands(project.problem))) > 1:
        target.warn(_("The model's objective is the soft cost times {scale}.").format(scale=scale))
    by_ending = ("mps", "lp") if target.path.suffix.lower() == ".mps" else ("lp", "mps")
    dialect = target.options.choice("dialect", by_ending)
    return export(formulation.model.problem, "mps" if dialect == "mps" else "lp")
