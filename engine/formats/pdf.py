"""PDF. The engine decides what goes in it; a program that has a toolkit to draw with lends a painter."""

from collections.abc import Callable
from dataclasses import dataclass

from engine.errors import InputError
from engine.formats import handouts
from engine.formats.interface import Target
from engine.i18n import _
from engine.project import AnyProject
from engine.reports.contents import SCHOOL, Contents
from engine.reports.page_setup import LAYOUTS, MOST_PER_PAGE, ORIENTATIONS, PAPERS, Setup
from engine.reports.shapes import Report


@dataclass
class Studio:
    painter: Callable[[Report, Setup], bytes] | None = None


STUDIO = Studio()


def write(project: AnyProject, target: Target) -> bytes:
    if STUDIO.painter is None:
        raise InputError(
            _("PDF is drawn with Qt, which the library does not load by itself."),
            _("Use horarium-cli, or call gui.printing.enable_pdf() first."),
        )
    options = target.options
    per_page = options.integer("per-page", 1, MOST_PER_PAGE)
    layout = options.choice("layout", LAYOUTS)
    setup = Setup(
        "several" if per_page and layout == "page" else layout,
        per_page or Setup.per_page,
        options.choice("paper", ("auto", *PAPERS)),
        options.choice("orientation", ORIENTATIONS),
    )
    usual = (SCHOOL,) if layout == "poster" else ("class", "teacher")
    return STUDIO.painter(handouts.chosen_report(Contents(project), target, *usual), setup)
